"""Pitch tracking, and the speaker's range."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hts_cli.dsp.frames import frame_length, windows_at
from hts_cli.dsp.libraries import pysptk, pyworld
from hts_cli.formats.audio import FULL_SCALE
from hts_cli.grid import Grid

CANDIDATES = 5
WIDE_RANGE_HZ = (55.0, 700.0)
_RANGE_STEPS_PER_OCTAVE = 4
_RAPT_WINDOW_S = 0.0075
_SILENCE_THRESHOLD = 0.03  # Praat's default
_BLOCK_S = 0.02  # holds a pitch period
_LASTING_BLOCKS = 4
_CLICK_RATIO = 2.0
# The low band that Praat is given, if the analysis is thinned
_LOW_RATE = 4000
_LOW_RATE_OVER_CEILING = 8
_LEAST_CORRELATION = 0.1  # of the whole band, a period apart


@dataclass(frozen=True)
class Pitch:
    f0_hz: np.ndarray  # (frames,), 0 where unvoiced
    candidates_hz: np.ndarray  # (frames, CANDIDATES), the strongest first, padded with 0


def _speech_peak(samples: np.ndarray, rate: int) -> float:
    """The highest sample, but for clicks: events that are short, and far above anything that lasts."""
    block = round(_BLOCK_S * rate)
    peaks = np.abs(np.pad(samples, (0, -len(samples) % block))).reshape(-1, block).max(axis=1)
    if len(peaks) < _LASTING_BLOCKS:
        return float(peaks.max())
    lasting = sliding_window_view(peaks, _LASTING_BLOCKS).min(axis=1).max()
    return float(peaks[peaks <= _CLICK_RATIO * lasting].max() or peaks.max())


def _praat(samples: np.ndarray, grid: Grid, floor_hz: float, ceiling_hz: float) -> Pitch:
    import parselmouth

    # Praat centres its frames in the sound, half a sample off the sample times. Padding by the same amount
    # beyond the first and last grid frame, with an odd count of frames fitting, puts them on the grid.
    frames = grid.frames(len(samples))
    margin = int(np.ceil(1.5 * grid.rate / floor_hz)) + 1
    padded = np.pad(samples, (margin, margin + grid.shift))[: 2 * margin + (frames - 1) * grid.shift + 1]
    # Praat's threshold of silence is a share of the highest sample, so one click would unvoice all soft speech.
    peak = np.abs(padded).max()
    silence = _SILENCE_THRESHOLD * (_speech_peak(padded, grid.rate) / peak if peak else 1)
    pitch = parselmouth.Sound(padded, grid.rate).to_pitch_ac(
        grid.shift_s, floor_hz, silence_threshold=silence, pitch_ceiling=ceiling_hz
    )
    first = round(((margin + 0.5) / grid.rate - pitch.x1) / pitch.dx)
    rows = np.clip(first + np.arange(frames), 0, pitch.n_frames - 1)
    table = pitch.to_array().T[rows]
    frequency = np.nan_to_num(table["frequency"])
    frequency[(frequency > ceiling_hz) | (frequency < floor_hz)] = 0
    ranks = np.argsort(np.where(frequency > 0, -table["strength"], np.inf), axis=1, kind="stable")
    best = np.take_along_axis(frequency, ranks[:, :CANDIDATES], axis=1)
    candidates = np.pad(best, ((0, 0), (0, CANDIDATES - best.shape[1])))
    return Pitch(pitch.selected_array["frequency"][rows], candidates)


def _correlations(samples: np.ndarray, frames: np.ndarray, f0_hz: np.ndarray, grid: Grid) -> np.ndarray:
    """Of the stretches half a period before and after each of these frames."""
    periods = np.rint(grid.rate / f0_hz).astype(int)
    earlier = np.maximum(frames * grid.shift - periods // 2, 0)
    stretches = windows_at(
        samples.astype(np.float32), np.r_[earlier, earlier + periods], frame_length(grid.rate)
    )
    before, after = np.split(stretches, 2)
    power = np.sqrt(np.vecdot(before, before) * np.vecdot(after, after))
    return np.asarray(np.vecdot(before, after) / np.maximum(power, np.finfo(np.float32).tiny))


def _praat_on_low_band(samples: np.ndarray, grid: Grid, floor_hz: float, ceiling_hz: float) -> Pitch:
    """A hum or an echo under a hiss makes the low band periodic too, so the whole band has the last word."""
    import soxr

    low_shift = math.ceil(max(_LOW_RATE, _LOW_RATE_OVER_CEILING * ceiling_hz) * grid.shift_s)
    if low_shift >= grid.shift:
        return _praat(samples, grid, floor_hz, ceiling_hz)
    whole_frames = np.pad(samples, (0, -len(samples) % grid.shift))
    low_band = soxr.resample(whole_frames, grid.shift, low_shift)
    low_grid = Grid(round(grid.rate * low_shift / grid.shift), low_shift)
    pitch = _praat(low_band, low_grid, floor_hz, ceiling_hz)
    voiced = np.flatnonzero(pitch.f0_hz)
    pitch.f0_hz[voiced] *= _correlations(samples, voiced, pitch.f0_hz[voiced], grid) > _LEAST_CORRELATION
    return pitch


def _rapt(samples: np.ndarray, grid: Grid, floor_hz: float, ceiling_hz: float) -> np.ndarray:
    """RAPT sets a window that starts at the frame against the same one a period later.

    So its value belongs half a window and half a period after the frame, and is moved onto the grid from there.
    """
    scaled = np.pad(samples * FULL_SCALE, (0, grid.rate // 10)).astype(np.float32)  # it aborts on short input
    f0_hz = np.asarray(pysptk().rapt(scaled, grid.rate, grid.shift, min=floor_hz, max=ceiling_hz), float)
    voiced = f0_hz > 0
    frames = np.arange(len(f0_hz))
    if not voiced.any():
        return f0_hz
    unbroken_hz = np.interp(frames, frames[voiced], f0_hz[voiced])
    places = np.maximum.accumulate(frames + (_RAPT_WINDOW_S + 1 / unbroken_hz) / 2 / grid.shift_s)
    nearest = np.rint(np.interp(frames, places, frames)).astype(int)
    return np.where(voiced[nearest], np.interp(frames, places, unbroken_hz), 0.0)


def _other(samples: np.ndarray, grid: Grid, tracker: str, floor_hz: float, ceiling_hz: float) -> np.ndarray:
    if tracker == "rapt":
        return _rapt(samples, grid, floor_hz, ceiling_hz)
    settings = {"f0_floor": floor_hz, "f0_ceil": ceiling_hz, "frame_period": 1000 * grid.shift_s}
    if tracker == "harvest":
        return np.asarray(pyworld().harvest(samples, grid.rate, **settings)[0])
    rough, times_s = pyworld().dio(samples, grid.rate, **settings)
    return np.asarray(pyworld().stonemask(samples, rough, times_s, grid.rate))


def track_pitch(
    samples: np.ndarray, grid: Grid, tracker: str, floor_hz: float, ceiling_hz: float, thinned: bool = False
) -> Pitch:
    """F0 from the named tracker. The candidates are always Praat's: the others do not show theirs."""
    praat = (_praat_on_low_band if thinned else _praat)(samples, grid, floor_hz, ceiling_hz)
    if tracker == "praat":
        return praat
    f0_hz = _other(samples, grid, tracker, floor_hz, ceiling_hz)
    return Pitch(np.pad(f0_hz, (0, len(praat.f0_hz)))[: len(praat.f0_hz)], praat.candidates_hz)


def voiced_sample_hz(samples: np.ndarray, rate: int) -> np.ndarray:
    """A coarse look at a recording's F0 values, over any human range."""
    f0_hz = _praat(samples, Grid.at(rate, 0.02), *WIDE_RANGE_HZ).f0_hz
    return f0_hz[f0_hz > 0]


def speaker_range_hz(voiced_hz: Iterable[np.ndarray]) -> tuple[float, float]:
    """A floor and a ceiling from the quartiles, which octave errors do not move.

    They are rounded to quarter octaves, so that one more recording seldom changes them.
    """
    values = np.concatenate([np.empty(0), *voiced_hz])
    if len(values) < 10:
        return WIDE_RANGE_HZ
    octaves = np.log2(np.percentile(values, [25, 75]) * [0.62, 1.9])
    floor_hz, ceiling_hz = 2 ** (np.round(octaves * _RANGE_STEPS_PER_OCTAVE) / _RANGE_STEPS_PER_OCTAVE)
    return float(round(max(floor_hz, 45))), float(round(ceiling_hz))
