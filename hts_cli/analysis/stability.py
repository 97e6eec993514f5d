"""The point of maximum spectral stability in each final, where NIF units are cut."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hts_cli.analysis.lsf import line_spectral_frequencies
from hts_cli.analysis.residual import analysis_window, inverse_filters, windowed_spectra, windows_at
from hts_cli.grid import Grid

_RATE = 16000  # the paper's; LSFs above 8 kHz say nothing of a vowel
_PUBLISHED_HALF_WIDTHS = range(2, 9)  # M, in frames

_WINDOW_S = 0.035
_PRE_EMPHASIS = 0.97
_BLUR_HZ = 120.0  # or the LSFs of a high voice follow its harmonics, and so its tone
_FORMANT_LSFS = 8  # the lower half, which follow the first four formants
_HALF_WIDTHS_S = (0.02, 0.01)
_MARGIN = 0.12  # of the final, at each end
_VOWEL_BAND_HZ = (500, 4000)  # a nasal murmur or a high glide has little power here
_DB_PER_LOG_STM = 3.0
_LATE_PENALTY = 3.0


@dataclass(frozen=True)
class Cut:
    time_s: float
    fell_back: bool  # no stable point was found, and this is the final's centre


def spectral_transition(lsfs: np.ndarray, half_width: int) -> np.ndarray:
    """STM(n): the mean square slope of the LSFs' regression lines over frames n - M to n + M."""
    offsets = np.arange(-half_width, half_width + 1)
    padded = np.pad(lsfs, ((half_width, half_width), (0, 0)), mode="edge")
    windows = np.lib.stride_tricks.sliding_window_view(padded, len(offsets), axis=0)
    return np.asarray(np.mean((windows @ offsets / (offsets @ offsets)) ** 2, axis=1))


def _local_minima(stm: np.ndarray, frames: range) -> np.ndarray:
    """The frames lower than both neighbours. The first and last have only one in range, and never count."""
    part = stm[frames.start : frames.stop]
    return frames.start + 1 + np.flatnonzero((part[1:-1] < part[:-2]) & (part[1:-1] < part[2:]))


def four_step_search(stms: Sequence[np.ndarray], frames: range) -> int | None:
    """The paper's search, over the STM at M = 2, 3 and so on: widen the window until one minimum is left."""
    for stm in stms:
        minima = _local_minima(stm, frames)
        if len(minima) <= 1:
            return int(minima[0]) if len(minima) else None
    return None


def _deepest(
    stms: Sequence[np.ndarray], level_db: np.ndarray, voiced: np.ndarray, frames: range
) -> int | None:
    """The deepest voiced minimum, with a handicap for weak and for late ones, which lie in codas."""
    margin = int(_MARGIN * len(frames))
    for stm in stms:
        minima = _local_minima(stm, frames[margin : len(frames) - margin])
        minima = minima[voiced[minima]]
        if len(minima):
            lateness = np.maximum((minima - frames.start) / len(frames) - 0.5, 0) * 2
            cost = np.log(stm[minima] + 1e-12) - level_db[minima] / _DB_PER_LOG_STM + _LATE_PENALTY * lateness
            return int(minima[np.argmin(cost)])
    return None


def _lsfs(samples: np.ndarray, centres: np.ndarray, window: np.ndarray, blur_hz: float) -> np.ndarray:
    filters = inverse_filters(samples, centres, window, _RATE, np.full(len(centres), blur_hz))
    return line_spectral_frequencies(filters)


def _vowel_level_db(samples: np.ndarray, centres: np.ndarray) -> np.ndarray:
    power = windowed_spectra(windows_at(samples, centres, len(analysis_window(_RATE))), _RATE)
    low, high = (round(2 * hz / _RATE * (power.shape[1] - 1)) for hz in _VOWEL_BAND_HZ)
    return np.asarray(10 * np.log10(power[:, low:high].sum(axis=1) + 1e-12))


def stable_points(
    samples: np.ndarray,
    grid: Grid,
    finals_s: Sequence[tuple[float, float]],
    voiced: np.ndarray,
    method: Literal["published", "deepest"] = "deepest",
) -> list[Cut]:
    """A cut inside each final, given as (start, end). Only "deepest" reads `voiced`, a bool a frame."""
    count = grid.frames(len(samples))
    centres = np.rint(np.arange(count) * grid.shift_s * _RATE).astype(int)
    if grid.rate != _RATE:
        import soxr

        samples = soxr.resample(samples, grid.rate, _RATE)
    ranges = [range(max(grid.frame(start), 0), min(grid.frame(end) + 1, count)) for start, end in finals_s]
    if method == "published":
        lsfs = _lsfs(samples, centres, analysis_window(_RATE), blur_hz=0.0)
        stms = [spectral_transition(lsfs, half_width) for half_width in _PUBLISHED_HALF_WIDTHS]
        found = [four_step_search(stms, frames) for frames in ranges]
    else:
        emphasised = np.append(samples[:1], samples[1:] - _PRE_EMPHASIS * samples[:-1])
        lsfs = _lsfs(emphasised, centres, np.hanning(round(_WINDOW_S * _RATE)), _BLUR_HZ)[:, :_FORMANT_LSFS]
        stms = [spectral_transition(lsfs, max(grid.frame(width_s), 1)) for width_s in _HALF_WIDTHS_S]
        level_db = _vowel_level_db(emphasised, centres)
        voiced = np.pad(np.asarray(voiced, bool), (0, max(count - len(voiced), 0)))
        found = [_deepest(stms, level_db, voiced, frames) for frames in ranges]
    return [
        Cut((start_s + end_s) / 2, True) if frame is None else Cut(frame * grid.shift_s, False)
        for frame, (start_s, end_s) in zip(found, finals_s, strict=True)
    ]
