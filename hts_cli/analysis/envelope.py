"""The spectral envelope as a mel-cepstrum, on the 16-bit sample scale that hts_engine plays."""

from functools import cache

import numpy as np

from hts_cli.analysis.libraries import pysptk, pyworld
from hts_cli.formats.audio import FULL_SCALE
from hts_cli.grid import Grid

_WINDOW_S = 0.025
_HIGHEST_FLOOR_HZ = 100.0
_POWER_FLOOR = 0.01  # under 16-bit rounding noise; digital silence would otherwise have no finite log


@cache
def _to_mel_cepstrum(bins: int, order: int, alpha: float) -> np.ndarray:
    """The matrix that does sp2mc, which is linear in the log power spectrum."""
    cepstra = np.fft.irfft(np.eye(bins))[:, :bins]
    cepstra[:, 0] /= 2
    return np.asarray(pysptk().freqt(np.ascontiguousarray(cepstra), order, alpha))


def world_mel_cepstrum(samples: np.ndarray, f0_hz: np.ndarray, grid: Grid, order: int) -> np.ndarray:
    """(frames, order + 1) from CheapTrick. `f0_hz` is 0 where unvoiced."""
    times_s = np.arange(len(f0_hz)) * grid.shift_s
    # The floor sets the FFT size, and so the time: a high voice needs half of what a low one does.
    floor_hz = f0_hz[f0_hz > 0].min(initial=_HIGHEST_FLOOR_HZ)
    size = 1 << int(np.ceil(np.log2(3 * grid.rate / floor_hz + 4)))
    power = pyworld().cheaptrick(samples * FULL_SCALE, f0_hz, times_s, grid.rate, fft_size=size)
    return np.log(power + _POWER_FLOOR) @ _to_mel_cepstrum(power.shape[1], order, grid.alpha)


def sptk_mel_cepstrum(samples: np.ndarray, grid: Grid, order: int) -> np.ndarray:
    """(frames, order + 1) from SPTK's mcep on 25 ms Hamming windows, as in the HTS demo."""
    length = round(_WINDOW_S * grid.rate)
    padded = np.pad(samples * FULL_SCALE, (length // 2, length))
    frames = np.lib.stride_tricks.sliding_window_view(padded, length)[:: grid.shift]
    window = np.hamming(length) / np.linalg.norm(np.hamming(length))
    windowed = np.zeros((grid.frames(len(samples)), 1 << (length - 1).bit_length()))
    windowed[:, :length] = frames[: len(windowed)] * window
    return np.asarray(pysptk().mcep(windowed, order, grid.alpha, etype=1, eps=_POWER_FLOOR))
