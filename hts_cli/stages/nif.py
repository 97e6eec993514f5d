"""`segment-nif`: Mandarin cut at the stable point of each essential vowel."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hts_cli.analysis.recording import analyse, read_speech
from hts_cli.analysis.stability import stable_points
from hts_cli.errors import DataError, UsageError
from hts_cli.formats.labels import Segment, centre, is_pause, timed, write_segments
from hts_cli.formats.parameters import is_voiced, read_parameters
from hts_cli.formats.textgrid import pick_tier, read_textgrid, write_textgrid
from hts_cli.grid import Grid
from hts_cli.progress import bar
from hts_cli.settings import Settings
from hts_cli.stages.features import recipe_for
from hts_cli.stages.runner import Job
from hts_cli.text.frontend import load_front_end
from hts_cli.text.mandarin.units import final_indices, sentence_from_phones, unit_boundaries_s
from hts_cli.text.sentence import Sentence
from hts_cli.workers import Workers

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Task:
    audio: Path
    log_f0: np.ndarray
    sentence: Sentence
    phones: Sequence[Segment]
    name: str


def _segment(shared: tuple[Settings, Grid, Path], task: _Task) -> list[bool]:
    """Writes the labels and a TextGrid, and says of each cut whether it fell back to the centre."""
    settings, grid, folder = shared
    finals_s = [(task.phones[i].start_s, task.phones[i].end_s) for i in final_indices(task.sentence)]
    voiced = is_voiced(task.log_f0.ravel())
    cuts = stable_points(read_speech(task.audio, grid), grid, finals_s, voiced, settings.nif.search)
    phones_s = [task.phones[0].start_s, *(phone.end_s for phone in task.phones)]
    times_s = unit_boundaries_s(task.sentence, "nif", phones_s, [cut.time_s for cut in cuts])
    labels = load_front_end("mandarin", "nif").labels(task.sentence)
    write_segments(folder / f"{task.name}.lab", timed(labels, times_s))
    tiers = {"phones": task.phones, "nif": timed(list(map(centre, labels)), times_s)}
    write_textgrid(folder / f"{task.name}.TextGrid", tiers)
    return [cut.fell_back for cut in cuts]


def _report(fell_back: Sequence[bool]) -> None:
    share = 100 * sum(fell_back) / len(fell_back)
    log.info(
        f"segment-nif: {sum(fell_back)} of {len(fell_back)} cuts ({share:.1f}%) fell back to the final's centre"
    )


def run(job: Job) -> None:
    work = job.work
    if job.settings.text.language != "mandarin" or job.settings.corpus.labels:
        raise UsageError(
            work.root, "was not read by the Mandarin front end", "NIF units need text.language=mandarin"
        )
    recordings, spoken = work.recordings(), work.transcripts("align")
    tasks = (
        _Task(
            Path(recordings[u].audio),
            read_parameters(work / f"features/{u}.lf0").values,
            t.sentence,
            t.phones,
            u,
        )
        for u, t in spoken.items()
        if t.sentence and t.phones
    )
    results = job.workers.threads(_segment, (job.settings, job.grid, work / "labels/nif"), tasks)
    fell_back = [cut for cuts in bar(results, job.name, len(spoken)) for cut in cuts]
    for suffix in ("lab", "TextGrid"):
        work.keep_only(f"labels/nif/*.{suffix}", set(spoken))
    job.record.figures = {"cuts": len(fell_back), "fell_back": sum(fell_back)}
    _report(fell_back)


def _loose_task(audio: Path, textgrid: Path, settings: Settings, log_f0: np.ndarray) -> _Task:
    tier = pick_tier(read_textgrid(textgrid), "phone", settings.corpus.phone_tier, textgrid)
    sentence = sentence_from_phones([segment.name for segment in tier or ()], textgrid)
    spoken = iter([segment for segment in tier if not is_pause(segment.name)])
    times_s, after_pause = [0.0], False
    for phone in sentence.phones:
        if not is_pause(phone):
            segment = next(spoken)
            times_s += [segment.start_s] * after_pause + [segment.end_s]
        after_pause = is_pause(phone)
    if times_s[-1] > len(log_f0) * settings.audio.shift_s + 0.1:
        raise DataError(textgrid, f"runs on after {audio} ends", "Check that they belong together")
    return _Task(audio, log_f0, sentence, timed(sentence.phones, [*times_s, tier[-1].end_s]), audio.stem)


def segment_files(
    audio: Sequence[Path], textgrids: Sequence[Path], folder: Path, settings: Settings
) -> list[DataError]:
    recipe, faults, fell_back = recipe_for(settings, audio, Workers()), [], []
    for path, textgrid in zip(audio, textgrids, strict=True):
        if (folder / f"{path.stem}.TextGrid").resolve() == textgrid.resolve():
            raise UsageError(textgrid, "would be overwritten", "Give another folder with -o")
    for path, textgrid in bar(zip(audio, textgrids, strict=True), "segment-nif", len(audio)):
        try:
            task = _loose_task(path, textgrid, settings, analyse(path, ["lf0"], recipe, {})["lf0"])
            fell_back += _segment((settings, recipe.grid, folder), task)
        except DataError as error:
            faults.append(error)
    if fell_back:
        _report(fell_back)
    return faults
