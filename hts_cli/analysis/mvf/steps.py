"""The 500 Hz grid on which the published schemes and the search work."""

import numpy as np

STEP_HZ = 500.0


def on_steps(mvf_hz: np.ndarray, rate: int) -> np.ndarray:
    """The nearest step from 500 Hz up; Nyquist is the last one at any rate."""
    stepped_hz = np.clip(np.round(mvf_hz / STEP_HZ) * STEP_HZ, STEP_HZ, rate / 2)
    return np.where(mvf_hz >= rate / 2, rate / 2, stepped_hz)
