"""Static features to the observations that each distribution scores."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np

from hts_cli.hmm.distributions import ABSENT, PRESENT, WINDOWS, Stream
from hts_cli.streams import Windows
from hts_cli.system.kernels import njit


@dataclass(frozen=True)
class Observations:
    values: np.ndarray  # (frames, columns) float32
    alternative: np.ndarray  # (frames, parts) float32

    @property
    def wholly_present(self) -> np.ndarray:
        """The frames in which every part has a value. Under MSD, those whose whole window is voiced."""
        return np.asarray((self.alternative == np.float32(PRESENT)).all(axis=1))


class Source(Protocol):
    def observations(self, streams: Sequence[Stream], edges: np.ndarray) -> list[Observations]:
        """For the run of utterances that `edges` bound, in frames from the start of the training set."""


@njit()
def _windowed(frames: np.ndarray, first: int, width: int, edges: np.ndarray, taps: np.ndarray) -> np.ndarray:
    """A delta's taps add up to 0, so it is a sum of differences, which lose less to rounding than the values would."""
    out = np.empty((len(frames), (1 + len(taps)) * width), np.float32)
    reach = taps.shape[1] // 2
    columns = range(np.uint64(width))  # unsigned indices let the loops vectorise
    start = np.uint64(first)
    for u in range(len(edges) - 1):
        for t in range(edges[u], edges[u + 1]):
            for d in columns:
                out[t, d] = frames[t, start + d]
            for w in range(len(taps)):
                delta = np.uint64((1 + w) * width)
                for d in columns:
                    out[t, delta + d] = 0
                for k in range(1, reach + 1):
                    earlier = max(t - k, edges[u])
                    later = min(t + k, edges[u + 1] - 1)
                    odd = np.float32(0.5 * (taps[w, reach + k] - taps[w, reach - k]))
                    even = np.float32(0.5 * (taps[w, reach + k] + taps[w, reach - k]))
                    for d in columns:
                        before = frames[earlier, start + d]
                        here = frames[t, start + d]
                        after = frames[later, start + d]
                        out[t, delta + d] += odd * (after - before) + even * (
                            (before - here) + (after - here)
                        )
    return out


@cache
def _delta_taps(windows: Windows) -> np.ndarray:
    span = max(map(len, windows))
    return np.array([np.pad(window, (span - len(window)) // 2) for window in windows])[1:]


def with_deltas(
    frames: np.ndarray, first: int, width: int, edges: np.ndarray, windows: Windows = WINDOWS
) -> np.ndarray:
    """The windows applied to `width` float32 columns from `first`.

    `edges` bound the utterances, whose end frames repeat.
    """
    return _windowed(frames, first, width, edges, _delta_taps(windows))


def _voiced_throughout(voiced: np.ndarray, edges: np.ndarray, reach: int) -> np.ndarray:
    """The frames that have `reach` voiced frames of their own utterance on each side, and are voiced."""
    utterance = np.arange(len(edges) - 1).repeat(np.diff(edges))
    stretch = np.pad(np.where(voiced, utterance, -1), reach, constant_values=-1)
    return np.asarray(
        np.all([stretch[k : k + len(voiced)] == utterance for k in range(2 * reach + 1)], axis=0)
    )


def observe(streams: Sequence[Stream], frames: np.ndarray, edges: np.ndarray) -> list[Observations]:
    """From rows of [1 if voiced, each stream's static features], for the utterances that `edges` bound.

    A GTD stream is given the tracker's hard decision here; `gtd.with_unvoiced_density` replaces it.
    """
    voiced = frames[:, 0] > 0
    first = 1
    result = []
    for stream in streams:
        alternative = np.full((len(frames), stream.parts), PRESENT, np.float32)
        for part in np.flatnonzero(stream.weighted):
            present = voiced
            # A delta is unvoiced if its window touches an unvoiced frame.
            if stream.distribution == "msd" and part:
                present = _voiced_throughout(voiced, edges, len(stream.windows[part]) // 2)
            alternative[~present, part] = ABSENT
        values = with_deltas(frames, first, stream.width, edges, stream.windows)
        result.append(Observations(values, alternative))
        first += stream.width
    return result
