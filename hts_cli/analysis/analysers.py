"""Each stream's analyser, under the name that the table of streams gives it.

An analyser takes a recording's samples and the streams that it rests on, and gives one stream or several.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hts_cli.analysis.envelope import sptk_lsp, sptk_mel_cepstrum, world_lsp, world_mel_cepstrum
from hts_cli.analysis.pitch import track_pitch
from hts_cli.dsp.lsp import as_mel_cepstrum
from hts_cli.formats.parameters import to_hz, to_log_f0
from hts_cli.grid import Grid
from hts_cli.settings import Settings
from hts_cli.streams import BAP, F0C, LF0, MGC, MVF

Features = Mapping[str, np.ndarray]


@dataclass(frozen=True)
class Analysis:
    """How one speaker's recordings are analysed."""

    settings: Settings
    grid: Grid
    f0_range_hz: tuple[float, float]

    @property
    def is_thinned(self) -> bool:
        return self.settings.features.thinned is not False


def pitch(samples: np.ndarray, known: Features, analysis: Analysis) -> Features:
    tracker = analysis.settings.f0.tracker
    tracked = track_pitch(samples, analysis.grid, tracker, *analysis.f0_range_hz, analysis.is_thinned)
    return {LF0: to_log_f0(tracked.f0_hz), F0C: tracked.candidates_hz}


def spectrum(samples: np.ndarray, known: Features, analysis: Analysis) -> Features:
    grid = analysis.grid
    order = analysis.settings.spectrum.order
    gamma = analysis.settings.spectrum.gamma
    if analysis.settings.spectrum.method == "sptk":
        return {
            MGC: sptk_lsp(samples, grid, order, gamma) if gamma else sptk_mel_cepstrum(samples, grid, order)
        }
    f0_hz = to_hz(known[LF0])
    if gamma:
        return {MGC: world_lsp(samples, f0_hz, grid, order, gamma)}
    return {MGC: world_mel_cepstrum(samples, f0_hz, grid, order)}


def band_aperiodicity(samples: np.ndarray, known: Features, analysis: Analysis) -> Features:
    from hts_cli.analysis.aperiodicity import band_aperiodicity_db

    return {BAP: band_aperiodicity_db(samples, to_hz(known[LF0]), analysis.grid)}


def maximum_voiced_frequency(samples: np.ndarray, known: Features, analysis: Analysis) -> Features:
    from hts_cli.analysis.mvf.estimate import estimate_mvf

    chosen = analysis.settings.mvf
    gamma = analysis.settings.spectrum.gamma
    envelope = (
        as_mel_cepstrum(known[MGC].astype(np.float64), gamma, fine=True) if chosen.search else np.empty(0)
    )
    f0_hz = to_hz(known[LF0])
    return {
        MVF: estimate_mvf(
            samples, f0_hz, envelope, analysis.grid, chosen.scheme, chosen.search, analysis.is_thinned
        )
    }
