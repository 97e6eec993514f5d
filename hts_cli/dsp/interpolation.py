"""Tracks with gaps."""

import numpy as np


def interpolated(values: np.ndarray, known: np.ndarray, default: float) -> np.ndarray:
    """Straight lines through the unknown frames of each column; `default` if no frame is known."""
    if not known.any():
        return np.full_like(values, default)
    frames = np.arange(len(values))
    at = np.flatnonzero(known)
    out = np.empty_like(values)
    for column in range(values.shape[1]):
        out[:, column] = np.interp(frames, at, values[at, column])
    return out
