"""`extract` and `estimate-mvf`.

Feature files are made in a cache, under a hash of the recording and of the settings that shape them, and linked
into features/. So a stopped run carries on, only new recordings are analysed, and builds can share a cache.
"""

import hashlib
import logging
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from hts_cli.analysis.pitch import speaker_range_hz
from hts_cli.analysis.recording import Recipe, complete_files, probe_pitch
from hts_cli.errors import DataError, UsageError
from hts_cli.formats.files import partial_name, read_bytes
from hts_cli.progress import bar
from hts_cli.settings import Settings
from hts_cli.stages.runner import Job
from hts_cli.stages.work import RECORDS, Work, grid_of
from hts_cli.workers import Crashed, Workers

log = logging.getLogger(__name__)
_PROBED = 40  # recordings that the speaker's range is found from


def recipe_for(settings: Settings, audio: Sequence[Path], workers: Workers) -> Recipe:
    """With the F0 range found from the recordings, where the settings leave it open."""
    grid, floor_hz, ceiling_hz = grid_of(settings), settings.f0.floor_hz, settings.f0.ceiling_hz
    if not (floor_hz and ceiling_hz):
        found = speaker_range_hz(workers.forks(probe_pitch, grid, audio[:_PROBED]))
        floor_hz = floor_hz or min(found[0], (ceiling_hz or np.inf) / 2)
        ceiling_hz = ceiling_hz or max(found[1], 2 * floor_hz)
    return Recipe(settings, grid, (float(floor_hz), float(ceiling_hz)))


def f0_range_hz(work: Work) -> tuple[float, float]:
    record = work.record("extract")
    if record is None:
        raise UsageError(work.root, "has no features", "Run `hts extract` on it first")
    return record.figures["floor_hz"], record.figures["ceiling_hz"]


def analyse_all(
    recipe: Recipe, tasks: Sequence[tuple[Path, Mapping[str, Path]]], workers: Workers, title: str
) -> Iterator[DataError | None]:
    results = bar(workers.processes(complete_files, recipe, tasks), title, len(tasks))
    for (audio, _), result in zip(tasks, results, strict=True):
        crashed = isinstance(result, Crashed)
        yield (
            DataError(audio, "crashed the analysis", "Try another f0.tracker, or remove it")
            if crashed
            else result
        )


def _cache_names(recipe: Recipe, kinds: Sequence[str], audio: Path) -> dict[str, str] | DataError:
    try:
        recording = hashlib.sha256(read_bytes(audio)).hexdigest()
    except DataError as error:
        return error
    pitch = (recording, recipe.grid, recipe.settings.f0.tracker, recipe.f0_range_hz)
    spectrum, mvf = recipe.settings.spectrum, recipe.settings.mvf
    more = {"mgc": spectrum, "mvf": (mvf, mvf.search and spectrum)}
    return {
        kind: f"{hashlib.sha256(repr((pitch, more.get(kind))).encode()).hexdigest()[:32]}.{kind}"
        for kind in kinds
    }


def _link(cached: Path, path: Path) -> None:
    if path.exists() and (path.samefile(cached) or path.read_bytes() == cached.read_bytes()):
        return
    unfinished = partial_name(path)
    try:
        os.link(cached, unfinished)
    except OSError:
        shutil.copyfile(cached, unfinished)
    unfinished.replace(path)


def _make(
    job: Job, recipe: Recipe, audio: Mapping[str, Path], kinds: Sequence[str], own: Sequence[str]
) -> None:
    """`kinds` are computed or read in order, and those in `own` are this stage's outputs."""
    shared = job.settings.features.cache
    cache = Path(shared) if shared else (job.work / f"{RECORDS}/features").resolve()
    for folder in (cache, job.work / "features"):
        folder.mkdir(parents=True, exist_ok=True)
    files, features = {}, (job.work / "features").resolve()
    named = job.workers.threads(partial(_cache_names, recipe), kinds, audio.values())
    for utterance, names in zip(audio, named, strict=True):
        if isinstance(names, DataError):
            job.skip(utterance, names)
            continue
        # What an earlier stage made is read where the user may have corrected it.
        files[utterance] = {k: cache / names[k] if k in own else features / f"{utterance}.{k}" for k in kinds}
    missing = [u for u in files if not all(path.exists() for path in files[u].values())]
    faults = analyse_all(recipe, [(audio[u], files[u]) for u in missing], job.workers, job.name)
    for utterance, fault in zip(missing, faults, strict=True):
        if fault:
            job.skip(utterance, fault)
            del files[utterance]
    for kind in own:
        for utterance, paths in files.items():
            _link(paths[kind], job.work / f"features/{utterance}.{kind}")
        job.work.keep_only(f"features/*.{kind}", set(files))
    if not shared:
        used = {path.name for paths in files.values() for path in paths.values()}
        for path in cache.iterdir():
            if path.suffix[1:] in (*own, "partial") and path.name not in used:
                path.unlink()
    if not files:
        raise DataError(job.work.root, "none of its recordings could be analysed", "See skipped.tsv there")
    log.info(f"{job.name}: analysed {len(missing)} of {len(audio)} recordings")


def extract(job: Job) -> None:
    audio = {utterance: Path(recording.audio) for utterance, recording in job.work.recordings().items()}
    recipe = recipe_for(job.settings, list(audio.values()), job.workers)
    job.record.figures = dict(zip(("floor_hz", "ceiling_hz"), recipe.f0_range_hz, strict=True))
    log.info("extract: F0 is sought from {:.0f} to {:.0f} Hz".format(*recipe.f0_range_hz))
    kinds = ["lf0", "f0c", "mgc", "bap"]
    if job.settings.excitation.model != "mixed":
        job.work.keep_only(f"features/*.{kinds.pop()}", set())
    _make(job, recipe, audio, kinds, kinds)


def estimate_mvf(job: Job) -> None:
    recordings = job.work.recordings().items()
    audio = {
        u: Path(recording.audio) for u, recording in recordings if (job.work / f"features/{u}.mgc").exists()
    }
    _make(job, Recipe(job.settings, job.grid, f0_range_hz(job.work)), audio, ["lf0", "mgc", "mvf"], ["mvf"])
