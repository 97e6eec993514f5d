"""The share of noise in each of five bands, for mixed excitation."""

import numpy as np

from hts_cli.analysis.periodicity import measure_periodicity
from hts_cli.grid import Grid

_LOWEST_SHARE = 1e-4
_RUMBLE_END = 0.7  # of F0


def band_aperiodicity_db(samples: np.ndarray, f0_hz: np.ndarray, grid: Grid) -> np.ndarray:
    """(frames, 5) from -40 dB (periodic) to 0 dB (all noise, as in unvoiced frames)."""
    periodicity = measure_periodicity(samples, f0_hz, grid)
    centres_hz = (periodicity.edges_hz[:-1] + periodicity.edges_hz[1:]) / 2
    starts = np.searchsorted(centres_hz, grid.band_edges_hz[:-1])
    # The shares are of the speech's power, not the residual's, in which a noisy valley weighs as much as a
    # formant. Below the first harmonic there is only rumble.
    above_rumble = centres_hz > np.minimum(_RUMBLE_END * f0_hz[f0_hz > 0, None], centres_hz[starts[1] - 2])
    weights = periodicity.envelope * above_rumble
    shared = np.add.reduceat(weights * periodicity.shared, starts, axis=1)
    total = np.add.reduceat(weights * periodicity.total, starts, axis=1)
    aperiodicity_db = np.zeros((len(f0_hz), len(starts)))
    aperiodicity_db[f0_hz > 0] = 10 * np.log10(np.clip(1 - shared / total, _LOWEST_SHARE, 1))
    return aperiodicity_db
