"""What the aligner sees of a recording: a few cepstra, smoothed, with their deltas."""

import numpy as np

from hts_cli.dsp.interpolation import with_ends_held
from hts_cli.hmm.observations import with_deltas

CEPSTRA = 13
ONE_FRAME_IN = 50  # is louder than a recording's loud level, and one is quieter than its quiet level
_SMOOTHING = (1, 2, 2, 2, 1)
_LOWEST_C0 = -30  # keeps the weight of digital silence above zero


def levelled(mel_cepstrum: np.ndarray) -> np.ndarray:
    """The first cepstra, with c0 counted from the loud frames, so that the recording level does not matter."""
    static = mel_cepstrum[:, :CEPSTRA].copy()
    static[:, 0] -= np.sort(static[:, 0])[-1 - len(static) // ONE_FRAME_IN]
    return static


def _smoothed(static: np.ndarray) -> np.ndarray:
    """Averaged over time, loud frames counting most, so that the gaps between creaky pulses are no silence."""
    amplitude = np.exp(np.maximum(static[:, :1], _LOWEST_C0))
    weighted = np.hstack([amplitude, amplitude * static])
    reach = len(_SMOOTHING) // 2
    padded = with_ends_held(weighted, reach)
    total = np.asarray(sum(tap * padded[i : i + len(static)] for i, tap in enumerate(_SMOOTHING)))
    return np.divide(total[:, 1:], total[:, :1], dtype=np.float32)


def moments_of(static: np.ndarray) -> np.ndarray:
    """Columns [1, o, o squared], so that densities and statistics are one matrix product each."""
    values = with_deltas(_smoothed(static), 0, static.shape[1], np.array([0, len(static)]))
    return np.hstack([np.ones((len(values), 1), np.float32), values, values**2])
