import tracemalloc

import numpy as np
import pytest

from hts_cli.evaluation import dtw


def least_cost(first, second):
    """Over every path."""
    if not len(first) or not len(second):
        return np.inf
    here = np.linalg.norm(first[0] - second[0])
    if len(first) == len(second) == 1:
        return here
    return here + min(least_cost(first[i:], second[j:]) for i, j in ((1, 1), (1, 0), (0, 1)))


@pytest.mark.parametrize("lengths", [(1, 1), (1, 5), (5, 1), (6, 4), (5, 7)])
def test_the_path_is_the_cheapest(lengths):
    first, second = (np.random.default_rng(length).normal(size=(length, 3)) for length in lengths)
    rows, columns = dtw.warping_path(first, second)
    assert np.linalg.norm(first[rows] - second[columns], axis=1).sum() == pytest.approx(
        least_cost(first, second)
    )
    assert set(zip(np.diff(rows), np.diff(columns), strict=True)) <= {(1, 1), (1, 0), (0, 1)}
    assert (rows[0], columns[0], rows[-1] + 1, columns[-1] + 1) == (0, 0, *lengths)


def test_long_files_find_a_known_path_far_from_the_diagonal_in_little_memory():
    random = np.random.default_rng(0)
    first = random.normal(size=(30_001, 4)).cumsum(axis=0)
    slowed = np.repeat(np.arange(len(first)), np.where(np.arange(len(first)) < 9000, 3, 1))
    dtw.warping_path(first[:2], first[:2])
    tracemalloc.start()
    rows, _ = dtw.warping_path(first, first[slowed])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.array_equal(rows, slowed)
    assert peak < 50 * 2**20
