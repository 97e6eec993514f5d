"""numba's `njit`, with a word to the user when a kernel is not in the cache yet."""

import logging
from functools import cache

from numba import njit
from numba.core import event

__all__ = ["njit"]


@cache
def _announce() -> None:
    logging.getLogger(__name__).info("Compiling this step's kernels. It takes a few seconds, and only once.")


class _Listener(event.Listener):
    def on_start(self, _: event.Event) -> None:
        _announce()

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Listener())
