"""Smoothing and sharpening along time, which a network's tracks get in place of deltas and MLPG."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hts_cli.dsp.interpolation import with_ends_held

SOURCE_FRAMES = 5  # for F0 and the excitation, which in speech have none of the decoder's small steps
VOICING_FRAMES = 5  # so that voicing does not flicker
SHARPENING_FRAMES = 5


@cache
def hann_weights(frames: int) -> tuple[float, ...]:
    window = np.hanning(frames + 2)[1:-1]
    return tuple((window / window.sum()).tolist())


def smoothed(track: np.ndarray, frames: int) -> np.ndarray:
    """(frames, width) through a Hann window of an odd number of frames. The ends are held."""
    padded = with_ends_held(track, frames // 2)
    result = np.zeros(track.shape)
    for start, weight in enumerate(hann_weights(frames)):
        result += weight * padded[start : start + len(track)]
    return result


def sharpened(track: np.ndarray, amount: float, overshoot: float) -> np.ndarray:
    """Unsharp masking of (frames, width). No value ends more than `overshoot` beyond those around it."""
    around = sliding_window_view(with_ends_held(track, SHARPENING_FRAMES // 2), SHARPENING_FRAMES, axis=0)
    steeper = track + amount * (track - smoothed(track, SHARPENING_FRAMES))
    return np.asarray(steeper.clip(around.min(axis=2) - overshoot, around.max(axis=2) + overshoot))
