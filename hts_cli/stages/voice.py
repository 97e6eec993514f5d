"""The last steps to a voice: its voicing GMMs, its folder and its `.htsvoice`."""

import logging
from dataclasses import replace
from itertools import chain
from pathlib import Path

import msgspec
import numpy as np

from hts_cli.formats.files import write_bytes
from hts_cli.formats.htsvoice import htsvoice_bytes
from hts_cli.formats.labels import read_labels
from hts_cli.formats.parameters import is_voiced, read_parameters
from hts_cli.model.features import DURATION
from hts_cli.model.smoothing import smoothed_means
from hts_cli.model.streams import WINDOWS, voiced_weight
from hts_cli.model.voice import Part, Voice, gv_name
from hts_cli.model.voice_folder import read_gmms, read_part, read_voice, write_gmms, write_voice
from hts_cli.model.voicing import fit_gmms
from hts_cli.progress import bar
from hts_cli.stages import models
from hts_cli.stages.fingerprints import is_current
from hts_cli.stages.runner import Job
from hts_cli.stages.work import label_folder
from hts_cli.synthesis.engine import left_behind, to_htsvoice
from hts_cli.text.spans import voicing_spans

log = logging.getLogger(__name__)
GV_STREAMS = ("mgc", "lf0")
_GMMS = "models/voicing/gmms.npz"


def plain_voice(job: Job) -> Voice:
    """The last tied model, without global variance or GMMs."""
    settings, state = job.settings, models.read_state(job.work, "tied2")
    model, parts = models.from_state(state, settings)[0], {}
    smoothing = {"mgc": settings.smoothing.spectrum_frames, "lf0": settings.smoothing.f0_frames}
    for stream in model.streams:
        name, pdfs = stream.name, model.pdfs[stream.name]
        forest, mean = models.read_forest(job.work, "cluster2", name), pdfs.mean
        if smoothing.get(name):
            mean = smoothed_means(stream, forest, state[f"{name}.statistics"], smoothing[name])
        weight = voiced_weight(stream, pdfs).astype(np.float32) if name == "lf0" else None
        parts[name] = Part(forest, mean.astype(np.float32), pdfs.variance.astype(np.float32), weight)
    in_force = msgspec.structs.replace(settings, unit=settings.unit_in_force, states=settings.states_in_force)
    return Voice(
        job.grid, job.grid.alpha, in_force, {name: WINDOWS for name in parts if name != DURATION}, parts
    )


def _shares(job: Job, utterance: str) -> list[tuple[tuple[str, ...], float]]:
    """Each span's keys and its share of unvoiced frames."""
    labels = read_labels(job.work / f"{label_folder(job.settings)}/{utterance}.lab")
    log_f0, grid, shares = read_parameters(job.work / f"features/{utterance}.lf0").values, job.grid, []
    unvoiced = [0, *np.cumsum(~is_voiced(log_f0)).tolist()]
    edges = [0, *(min(grid.frame(s.end_s), len(log_f0)) for s in labels.segments or ())]
    for span in voicing_spans(labels.names, job.settings.unit_in_force) if labels.segments else ():
        start, stop = edges[span.first], edges[span.stop]
        if stop > start:
            shares.append((span.keys, (unvoiced[stop] - unvoiced[start]) / (stop - start)))
    return shares


def fit_uv_gmm(job: Job) -> None:
    utterances = job.work.listed("train", f"{label_folder(job.settings)}/*.lab")
    shares = bar(job.workers.forks(_shares, job, utterances), job.name, len(utterances))
    gmms = fit_gmms(
        chain.from_iterable(shares), job.settings.voicing.components, job.settings.voicing.min_examples
    )
    write_gmms(job.work / _GMMS, gmms)
    log.info(f"fit-uv-gmm: {len(gmms)} GMMs")


def assemble(job: Job) -> None:
    voice, folder = plain_voice(job), job.work / "models/gv"
    trained = [name for name in map(gv_name, GV_STREAMS) if (folder / f"{name}.npz").exists()]
    parts = {**voice.parts, **{name: read_part(folder, name) for name in trained}}
    gmms = read_gmms(job.work / _GMMS) if is_current(job.work, "fit-uv-gmm", job.settings) else {}
    write_voice(replace(voice, parts=parts, gmms=gmms), job.work / "voice")


def export_voice(voice: Voice, path: Path) -> None:
    data = htsvoice_bytes(to_htsvoice(voice))
    write_bytes(path, data)
    log.info(f"export: {path}, {len(data) / 1e6:.2f} MB")
    for note in left_behind(voice):
        log.info(f"export: a .htsvoice cannot carry {note}")


def export(job: Job) -> None:
    export_voice(read_voice(job.work / "voice"), job.work / "voice.htsvoice")
