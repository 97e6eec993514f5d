"""The maximum voiced frequency of every frame, by any of the schemes."""

import numpy as np

from hts_cli.analysis.mvf.adaptive import adaptive_mvf, cautious_search, thinned_adaptive_mvf
from hts_cli.analysis.mvf.ftbe import ftbe_mvf
from hts_cli.analysis.mvf.ptbe import ptbe_mvf
from hts_cli.analysis.mvf.search import published_search
from hts_cli.grid import Grid

SCHEMES = {"ftbe": ftbe_mvf, "ptbe": ptbe_mvf, "adaptive": adaptive_mvf}
SEARCHES = {"ftbe": published_search, "ptbe": published_search, "adaptive": cautious_search}


def estimate_mvf(
    samples: np.ndarray,
    f0_hz: np.ndarray,
    mel_cepstrum: np.ndarray,
    grid: Grid,
    scheme: str,
    search: bool,
    thinned: bool = False,
) -> np.ndarray:
    """(frames,) in Hz, 0 where `f0_hz` is. Only the search reads the mel-cepstrum."""
    mvf_hz = np.zeros(len(f0_hz))
    voiced = f0_hz > 0
    if not voiced.any():
        return mvf_hz
    samples = np.ascontiguousarray(samples, dtype=np.float64)
    f0_hz = np.asarray(f0_hz, dtype=np.float64)
    estimate = thinned_adaptive_mvf if thinned and scheme == "adaptive" else SCHEMES[scheme]
    initial_hz = estimate(samples, f0_hz, grid)
    mvf_hz[voiced] = (
        SEARCHES[scheme](samples, f0_hz, mel_cepstrum, grid, initial_hz) if search else initial_hz
    )
    return mvf_hz
