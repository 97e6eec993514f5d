"""Values for a track's gaps, and beyond its ends."""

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


def with_ends_held(track: np.ndarray, reach: int) -> np.ndarray:
    """With its first and last rows repeated `reach` more times."""
    return track.take(np.arange(-reach, len(track) + reach), axis=0, mode="clip")
