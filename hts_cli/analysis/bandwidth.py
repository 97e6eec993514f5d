"""How high a recording's speech really reaches, which may be far under half its sampling rate."""

from functools import cache

import numpy as np

HIGHEST_RATE = 24000
# The widest band that each lower rate is given. These pass the Nyquist frequency, because recordings that were
# resampled from that rate have a skirt there.
_WIDEST_HZ = {8000: 4750, 12000: 6250, 16000: 9250, 22050: 11250}
_BAND_HZ = 250
_WINDOW_S = 0.032
_LOUD_PERCENTILE = 98  # over time; fricatives fill only a few frames in a hundred
_QUIET_PERCENTILE = 20
_EMPTY_DB = 55.0  # under the strongest band: only what a resampler or a codec leaves
_FAINT_DB = 45.0  # a band this weak is empty too, unless it comes and goes as speech does
_STEADY_DB = 9.0  # steady noise has about 6 dB between the two percentiles


@cache
def _window(size: int) -> np.ndarray:
    """Kaiser's keeps the strong low bands from leaking into the empty ones."""
    return np.kaiser(size, 12).astype(np.float32)


def _band_levels_db(samples: np.ndarray, rate: int) -> np.ndarray:
    """(frames, bands), without the frames of digital silence."""
    size = round(_WINDOW_S * rate)
    frames = np.pad(samples.astype(np.float32), (0, -len(samples) % size)).reshape(-1, size)
    frames = frames[np.ptp(frames, axis=1) > 0]
    frames = frames - frames.mean(axis=1, keepdims=True)
    spectra = np.fft.rfft(frames * _window(size), norm="ortho")
    power = spectra.real**2 + spectra.imag**2
    bins = round(_BAND_HZ * _WINDOW_S)
    bands = power.shape[1] // bins
    return np.asarray(10 * np.log10(power[:, : bands * bins].reshape(-1, bands, bins).mean(axis=2) + 1e-20))


def bandwidth_hz(samples: np.ndarray, rate: int) -> float:
    """The top of the highest band that holds speech, to 250 Hz; 0 for silence. Give it a sentence or more."""
    levels_db = _band_levels_db(samples, rate)
    if not len(levels_db):
        return 0.0
    loud_db, quiet_db = np.percentile(levels_db, [_LOUD_PERCENTILE, _QUIET_PERCENTILE], axis=0)
    depth_db = loud_db.max() - loud_db
    is_floor = (depth_db > _FAINT_DB) & (loud_db - quiet_db < _STEADY_DB)
    filled = np.flatnonzero((depth_db < _EMPTY_DB) & ~is_floor)
    return float((filled[-1] + 1) * _BAND_HZ)


def rate_for(bandwidth_hz: float) -> int:
    """The lowest of the usual rates that holds this bandwidth, up to `HIGHEST_RATE`."""
    return next((rate for rate, widest_hz in _WIDEST_HZ.items() if bandwidth_hz <= widest_hz), HIGHEST_RATE)
