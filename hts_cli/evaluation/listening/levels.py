"""One speech level for every clip, since listeners prefer whichever is louder."""

import logging
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from hts_cli.errors import DataError
from hts_cli.formats.audio import read_audio

_TARGET_DB = -26  # re full scale
_HIGHEST_PEAK_DB = -1
_QUIET_DB = -40
_SILENT_DB = -85
_BLOCK_S = 0.02
_ACTIVE_RANGE_DB = 30


def read_levelled(path: Path, rate: int) -> np.ndarray:
    """Without DC, and with an RMS of 1 over the speech alone, so that pauses do not affect the level."""
    samples, _ = read_audio(path, rate)
    length = round(_BLOCK_S * rate)
    if len(samples) >= length:
        samples = samples - samples.mean()
        power = (samples[: len(samples) // length * length].reshape(-1, length) ** 2).mean(axis=1)
        active = power[power >= power.max() * 10 ** (-_ACTIVE_RANGE_DB / 10)].mean()
        if active > 10 ** (_SILENT_DB / 10):
            return np.asarray(samples / np.sqrt(active))
    raise DataError(
        path, "is silent or too short to hear", "Replace it, or remove it to leave the sentence out"
    )


def common_gain(paths: Iterable[Path], rate: int) -> float:
    """For levelled clips: the target level, lowered for all of them if any would clip."""
    peak, path = max((np.abs(read_levelled(path, rate)).max(), path) for path in paths)
    level_db = min(_TARGET_DB, _HIGHEST_PEAK_DB - 20 * np.log10(peak))
    if level_db < _QUIET_DB:
        logging.getLogger(__name__).warning(
            "%s has a peak so high that every clip had to be made quiet.", path
        )
    return float(10 ** (level_db / 20))
