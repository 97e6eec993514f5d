"""Static features to the observations that each distribution scores."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from hts_cli.formats.parameters import is_voiced
from hts_cli.model.streams import ABSENT, PRESENT, Stream

# The wide Gaussian that pseudo log F0 is drawn from, and the preset of the globally tied one.
_PSEUDO_MEAN, _PSEUDO_DEVIATION = np.log(180.0), 0.6


@dataclass(frozen=True)
class Observations:
    values: np.ndarray  # (frames, columns) float32
    alternative: np.ndarray  # (frames, parts) float32


@njit(cache=True, nogil=True)
def with_deltas(static: np.ndarray) -> np.ndarray:
    """`streams.WINDOWS` applied to (frames, width) float32; the end frames repeat."""
    frames, width = static.shape
    out = np.empty((frames, 3 * width), np.float32)
    for t in range(frames):
        before, here, after, row = static[max(t - 1, 0)], static[t], static[min(t + 1, frames - 1)], out[t]
        for d in range(width):
            row[d] = here[d]
            row[width + d] = np.float32(0.5) * (after[d] - before[d])
            row[2 * width + d] = (before[d] - here[d]) + (after[d] - here[d])
    return out


def interpolated(values: np.ndarray, known: np.ndarray, default: float) -> np.ndarray:
    """Straight lines through the unknown frames of each column; `default` if no frame is known."""
    if not known.any():
        return np.full_like(values, default)
    frames, at = np.arange(len(values)), np.flatnonzero(known)
    out = np.empty_like(values)
    for column in range(values.shape[1]):
        out[:, column] = np.interp(frames, at, values[at, column])
    return out


def filled(log_f0: np.ndarray, candidates_hz: np.ndarray, fill: str, seed: int) -> np.ndarray:
    """Log F0 with a value in every unvoiced frame, in one of the GTD paper's three ways.

    A frame with no candidate takes a random value whatever the way.
    """
    voiced = is_voiced(log_f0[:, 0])
    values = np.random.default_rng(seed).normal(_PSEUDO_MEAN, _PSEUDO_DEVIATION, log_f0.shape)
    if fill != "random":
        logs = np.log(np.maximum(candidates_hz, 1))
        choice = np.zeros(len(logs), int)
        if fill == "nearest":
            distance = np.abs(logs - interpolated(log_f0, voiced, _PSEUDO_MEAN))
            choice = np.where(candidates_hz > 0, distance, np.inf).argmin(axis=1)
        values = np.where(candidates_hz[:, :1] > 0, np.take_along_axis(logs, choice[:, None], 1), values)
    return np.where(voiced[:, None], log_f0, values).astype(np.float32)


def preset_unvoiced() -> np.ndarray:
    """The mean and variance, as two rows, of independent pseudo values seen through the three windows."""
    return np.array([[_PSEUDO_MEAN, 0, 0], np.array([1, 0.5, 6]) * _PSEUDO_DEVIATION**2])


def _certain(present: np.ndarray) -> np.ndarray:
    return np.where(present, np.float32(PRESENT), np.float32(ABSENT))


def observe(stream: Stream, static: np.ndarray, voiced: np.ndarray) -> Observations:
    """Only an MSD stream's `static` may lack values in unvoiced frames.

    A GTD stream is given the tracker's hard decision here; `softened` replaces it.
    """
    if stream.distribution == "msd":
        inner = np.zeros_like(voiced)
        inner[1:-1] = voiced[:-2] & voiced[1:-1] & voiced[2:]
        values = with_deltas(np.where(voiced[:, None], static, np.float32(0)))
        return Observations(values, _certain(np.column_stack([voiced, inner, inner])))
    return Observations(with_deltas(static), _certain(voiced[:, None] | ~stream.weighted))


def softened(observations: Observations, unvoiced: np.ndarray) -> Observations:
    """With each frame's density under the globally tied Gaussian, given as rows of mean and variance."""
    mean, variance = unvoiced
    density = -0.5 * ((observations.values - mean) ** 2 / variance + np.log(2 * np.pi * variance)).sum(axis=1)
    return Observations(observations.values, density[:, None].astype(np.float32))
