"""One recording to its feature files."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hts_cli.analysis.envelope import sptk_mel_cepstrum, world_mel_cepstrum
from hts_cli.analysis.pitch import track_pitch, voiced_sample_hz
from hts_cli.errors import DataError
from hts_cli.formats.audio import read_audio
from hts_cli.formats.parameters import read_parameters, to_hz, to_log_f0, write_parameters
from hts_cli.grid import Grid
from hts_cli.settings import Settings

_SILENT_PEAK = 1e-6


@dataclass(frozen=True)
class Recipe:
    settings: Settings
    grid: Grid
    f0_range_hz: tuple[float, float]


def read_speech(audio: Path, grid: Grid) -> np.ndarray:
    """At the grid's rate, without any DC offset."""
    samples = read_audio(audio, grid.rate)[0]
    if len(samples) < grid.shift or np.ptp(samples) < _SILENT_PEAK:
        raise DataError(audio, "holds only silence", "Record it again, or remove it")
    return np.asarray(samples - samples.mean())


def probe_pitch(grid: Grid, audio: Path) -> np.ndarray:
    """F0 values toward the speaker's range. A bad file gives none; its analysis will say why."""
    try:
        return voiced_sample_hz(read_speech(audio, grid)[: 20 * grid.rate], grid.rate)
    except DataError:
        return np.empty(0)


def _compute(
    kind: str, samples: np.ndarray, have: Mapping[str, np.ndarray], recipe: Recipe
) -> dict[str, np.ndarray]:
    settings, grid = recipe.settings, recipe.grid
    if kind in ("lf0", "f0c"):
        pitch = track_pitch(samples, grid, settings.f0.tracker, *recipe.f0_range_hz)
        return {"lf0": to_log_f0(pitch.f0_hz), "f0c": pitch.candidates_hz}
    f0_hz = to_hz(have["lf0"])
    if kind == "mgc" and settings.spectrum.method == "sptk":
        return {kind: sptk_mel_cepstrum(samples, grid, settings.spectrum.order)}
    if kind == "mgc":
        return {kind: world_mel_cepstrum(samples, f0_hz, grid, settings.spectrum.order)}
    if kind == "bap":
        from hts_cli.analysis.aperiodicity import band_aperiodicity_db

        return {kind: band_aperiodicity_db(samples, f0_hz, grid)}
    from hts_cli.analysis.mvf.estimate import estimate_mvf

    mel_cepstrum = have.get("mgc", np.empty(0)).astype(np.float64)
    return {kind: estimate_mvf(samples, f0_hz, mel_cepstrum, grid, settings.mvf.scheme, settings.mvf.search)}


def analyse(
    audio: Path, kinds: list[str], recipe: Recipe, known: Mapping[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """The features named, each after those that it rests on, as float32: the same whether computed or read back."""
    samples, have = read_speech(audio, recipe.grid), dict(known)
    for kind in kinds:
        if kind in have:
            continue
        try:
            made = _compute(kind, samples, have, recipe)
        except (RuntimeError, ValueError) as error:
            cause = f"its {kind} analysis failed ({str(error).strip()[:80]})"
            raise DataError(audio, cause, "Try another f0.tracker or spectrum.method") from None
        have |= {name: values.astype(np.float32) for name, values in made.items()}
        if not np.isfinite(have[kind]).all():
            raise DataError(audio, f"its {kind} analysis is not finite", "Record it again, or remove it")
    return have


def complete_files(recipe: Recipe, task: tuple[Path, Mapping[str, Path]]) -> DataError | None:
    """Write those of a recording's feature files that do not exist yet. A fault is returned, not raised."""
    audio, files = task
    try:
        known = {kind: read_parameters(path).values for kind, path in files.items() if path.exists()}
        made = analyse(audio, list(files), recipe, known)
    except DataError as error:
        return error
    for kind in files.keys() - known.keys():
        write_parameters(files[kind], made[kind], recipe.grid.shift_s)
    return None
