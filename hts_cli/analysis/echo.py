"""A room's echo, measured from the speech itself.

A closing mouth silences each band of frequencies within a few hundredths of a second. A room keeps them ringing. So the
steepest falls in a recording are the room's, unless it is dry.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

_STEP_S = 0.01
_WINDOW_STEPS = 2
_FALL_STEPS = 4
_LASTING_STEPS = 4  # before its fall, unlike a tap on the microphone, which no room echoes
_BAND_EDGES_HZ = np.array([300, 700, 1200, 1800, 2500, 3300, 4200, 5500, 7500])
_NOISE_PERCENTILE, _LOUD_PERCENTILE = 5, 98  # of a band, over time
_STEEP_PERCENTILE = 95
# A fall counts if it starts this far over its band's noise, and no further than this under its loud level.
_OVER_NOISE = 10 ** (18 / 10)
_UNDER_LOUD = 10 ** (-25 / 10)
_LEAST_NOISE_SHARE = 0.5  # that is left when the noise is subtracted
_FEWEST_FALLS = 100  # about one word's
_LONGEST_S = 30  # that are looked at
_SILENT_POWER = 1e-12


def _band_power(samples: np.ndarray, rate: int) -> np.ndarray:
    """(frames, bands), each frame summed with the next to steady it."""
    step = round(_STEP_S * rate)
    length = _WINDOW_STEPS * step
    frames = sliding_window_view(samples.astype(np.float32), length)[::step]
    edges = np.rint(_BAND_EDGES_HZ[rate > 2 * _BAND_EDGES_HZ] * length / rate).astype(int)
    # With a norm, numpy stays in single precision.
    spectra = np.fft.rfft(frames * (length * np.hanning(length)).astype(np.float32), norm="forward")[
        :, : edges[-1]
    ]
    power = np.add.reduceat(spectra.real**2 + spectra.imag**2, edges[:-1], axis=1)
    return np.asarray(power[:-1] + power[1:] + _SILENT_POWER)


def steepest_fall_db(samples: np.ndarray, rate: int) -> float | None:
    """How far the speech can fall in 40 ms. None if too little of it stands out from the noise."""
    if len(samples) < (_WINDOW_STEPS + _LASTING_STEPS + _FALL_STEPS + 2) * _STEP_S * rate:
        return None
    power = _band_power(samples[: _LONGEST_S * rate], rate)
    noise, loud = np.percentile(power, [_NOISE_PERCENTILE, _LOUD_PERCENTILE], axis=0)
    spans = sliding_window_view(power, _LASTING_STEPS + _FALL_STEPS + 1, axis=0)
    earlier, before, after = spans[..., 0], spans[..., _LASTING_STEPS], spans[..., -1]
    counts = np.minimum(earlier, before) > np.maximum(_OVER_NOISE * noise, _UNDER_LOUD * loud)
    if counts.sum() < _FEWEST_FALLS:
        return None
    falls = before / np.maximum(after - noise, _LEAST_NOISE_SHARE * noise)
    return round(float(10 * np.log10(np.percentile(falls[counts], _STEEP_PERCENTILE))), 1)
