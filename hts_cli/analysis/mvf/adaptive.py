"""Our scheme and its search, `mvf.scheme=adaptive`. Neither is in the paper.

The MVF comes from the likeness of neighbouring pitch periods, which does not depend on the speaker's pitch.
"""

import numpy as np

from hts_cli.analysis.mvf.search import MOVES, band_spectra, candidate_sklds, candidates_around
from hts_cli.analysis.periodicity import measure_periodicity, voiced_neighbours
from hts_cli.grid import Grid

_THRESHOLD = 0.3
_LOWEST_HZ = 1000.0
_FEWEST_HARMONICS = 3.5
_MEDIAN_REACH_S = 0.015
_MEAN_REACH_S = 0.01
_THINNED_SHIFT_S = 0.01

# Of the search
_LONG_WINDOW_S = 0.04  # resolves the harmonics of a 90 Hz voice
_JITTER_SHARE = 0.2  # of the power below the MVF, which a real voice spreads between its harmonics
_POOLED_S = 0.02  # on either side of a frame
_MOVE_COSTS_HZ = np.array([0, 120, 1200])  # what the SKLD times the bandwidth must gain, for 0, 1 and 2 steps


def adaptive_mvf(samples: np.ndarray, f0_hz: np.ndarray, grid: Grid) -> np.ndarray:
    """One value in Hz for each voiced frame."""
    frames = np.flatnonzero(f0_hz > 0)
    periodicity = measure_periodicity(samples, f0_hz, grid)
    # The best single split of the whole spectrum. Stopping at the first weak spot, as the published
    # schemes do, would end the voiced band at any valley between formants.
    evidence = np.cumsum(np.maximum(periodicity.shared / periodicity.total, -_THRESHOLD) - _THRESHOLD, axis=1)
    splits_hz = np.append(periodicity.edges_hz[1:-1], grid.rate / 2)
    lowest_hz = np.clip(_FEWEST_HARMONICS * f0_hz[frames], _LOWEST_HZ, grid.rate / 2)
    mvf_hz = np.maximum(splits_hz[np.argmax(evidence, axis=1)], lowest_hz)
    mvf_hz = np.median(mvf_hz[voiced_neighbours(frames, round(_MEDIAN_REACH_S / grid.shift_s))], axis=1)
    return np.asarray(mvf_hz[voiced_neighbours(frames, round(_MEAN_REACH_S / grid.shift_s))].mean(axis=1))


def thinned_adaptive_mvf(samples: np.ndarray, f0_hz: np.ndarray, grid: Grid) -> np.ndarray:
    """The track is smooth, so it is measured at only some frames, and drawn through the rest."""
    step = max(round(_THINNED_SHIFT_S / grid.shift_s), 1)
    measured = step * np.flatnonzero(f0_hz[::step])
    if not len(measured):
        return adaptive_mvf(samples, f0_hz, grid)
    mvf_hz = adaptive_mvf(samples, f0_hz[::step], Grid(grid.rate, step * grid.shift))
    return np.asarray(np.interp(np.flatnonzero(f0_hz), measured, mvf_hz))


def cautious_search(
    samples: np.ndarray, f0_hz: np.ndarray, mel_cepstrum: np.ndarray, grid: Grid, initial_hz: np.ndarray
) -> np.ndarray:
    """As `published_search`, for a start that is mostly right.

    The recording's own noise is one draw too, and in a single frame of a low voice it often passes for
    harmonics. So the evidence is pooled over neighbouring frames, and a move has to be worth its cost. The
    envelope is divided out, so that the same evidence counts the same in a weak band.
    """
    candidates_hz = candidates_around(initial_hz, grid.rate)
    spectra = band_spectra(samples, f0_hz, mel_cepstrum, grid, round(_LONG_WINDOW_S * grid.rate))
    flattened = (
        (natural / noise, (1 - _JITTER_SHARE) * pulsed / noise + _JITTER_SHARE, np.ones_like(noise))
        for natural, pulsed, noise in spectra
    )
    neighbours = voiced_neighbours(np.flatnonzero(f0_hz > 0), round(_POOLED_S / grid.shift_s))
    pooled = candidate_sklds(flattened, candidates_hz, grid.rate)[neighbours].mean(axis=1)
    best = (pooled * grid.rate / 2 + _MOVE_COSTS_HZ[np.abs(MOVES)]).argmin(axis=1)
    return np.asarray(candidates_hz[np.arange(len(best)), best])
