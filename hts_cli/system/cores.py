"""The cores that this process may use. Only Linux lets it choose among them."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def _allowed() -> list[int]:
    if sys.platform == "linux":
        with suppress(OSError):
            return sorted(os.sched_getaffinity(0))
    return []


def _confine(cores: list[int], thread: int = 0) -> None:
    if sys.platform == "linux" and cores:
        with suppress(OSError, AttributeError):
            os.sched_setaffinity(thread, cores)


def all_cores() -> int:
    return len(_allowed()) or os.cpu_count() or 1


def move_to_core(number: int) -> None:
    """Linux may leave new workers on one core for longer than a short task lasts. They stay free to move."""
    if cores := _allowed():
        _confine([cores[number % len(cores)]])
        _confine(cores)


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """A library that counts the cores within this block finds no more than `count`."""
    cores = _allowed()
    _confine(cores[:count])
    try:
        yield
    finally:
        _confine(cores)
        for thread in Path("/proc/self/task").glob("*"):  # the new ones have inherited those few
            _confine(cores, int(thread.name))
