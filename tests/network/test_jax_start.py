"""XLA gets two threads for its sums, by either way of asking alone."""

import os
import sys

import pytest

from tests.building import run

PROGRAM = """
import os, pathlib
from hts_cli.network import jax_start
for name in jax_start.THREAD_VARIABLES:
    os.environ.pop(name, None)
{}
cores = os.sched_getaffinity(0)
jax_start.start_jax()
threads = list(pathlib.Path("/proc/self/task").iterdir())
assert all(os.sched_getaffinity(int(thread.name)) == cores for thread in threads)
print(sum("XLAEigen" in (thread / "comm").read_text() for thread in threads))
"""
NO_VARIABLES = "jax_start.THREAD_VARIABLES = ()"
NO_AFFINITY = "del os.sched_setaffinity"

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs Linux and two cores"
)


def summing_threads(*changes):
    return int(run([sys.executable, "-c", PROGRAM.format("\n".join(changes))]).stdout)


@pytest.mark.parametrize("without", [NO_VARIABLES, NO_AFFINITY])
def test_either_way_gives_two_threads(without):
    assert summing_threads(without) == 2


def test_one_core_gets_two_threads_too():
    assert summing_threads("os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])") == 2


def test_with_neither_jax_still_starts():
    assert summing_threads(NO_VARIABLES, NO_AFFINITY) == len(os.sched_getaffinity(0))
