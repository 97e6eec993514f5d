"""The MVF from the likeness of neighbouring pitch periods, which does not depend on the speaker's pitch."""

import numpy as np

from hts_cli.analysis.periodicity import measure_periodicity, voiced_neighbours
from hts_cli.grid import Grid

_THRESHOLD = 0.3
_LOWEST_HZ = 1000.0
_FEWEST_HARMONICS = 3.5
_MEDIAN_REACH_S = 0.015
_MEAN_REACH_S = 0.01


def adaptive_mvf(samples: np.ndarray, f0_hz: np.ndarray, grid: Grid) -> np.ndarray:
    """One value in Hz for each voiced frame."""
    frames = np.flatnonzero(f0_hz > 0)
    periodicity = measure_periodicity(samples, f0_hz, grid)
    # The best single split of the whole spectrum. Stopping at the first weak spot, as the published
    # schemes do, would end the voiced band at any valley between formants.
    evidence = np.cumsum(np.maximum(periodicity.shared / periodicity.total, -_THRESHOLD) - _THRESHOLD, axis=1)
    splits_hz = np.append(periodicity.edges_hz[1:-1], grid.rate / 2)
    lowest_hz = np.clip(_FEWEST_HARMONICS * f0_hz[frames], _LOWEST_HZ, grid.rate / 2)
    mvf_hz = np.maximum(splits_hz[np.argmax(evidence, axis=1)], lowest_hz)
    mvf_hz = np.median(mvf_hz[voiced_neighbours(frames, round(_MEDIAN_REACH_S / grid.shift_s))], axis=1)
    return np.asarray(mvf_hz[voiced_neighbours(frames, round(_MEAN_REACH_S / grid.shift_s))].mean(axis=1))
