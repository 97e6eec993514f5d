"""Gives every utterance phone times, finds those that do not fit their text, and writes timed labels."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from hts_cli.errors import DataError
from hts_cli.formats.labels import (
    PAUSE,
    Segment,
    centre,
    is_pause,
    read_labels,
    state_names,
    timed,
    write_segments,
)
from hts_cli.formats.textgrid import write_textgrid
from hts_cli.model import aligner
from hts_cli.model.aligner import STATES, Aligner, Alignment, Script
from hts_cli.model.features import FeatureFiles
from hts_cli.progress import bar
from hts_cli.stages.passes import State, run_passes
from hts_cli.stages.runner import Job
from hts_cli.stages.split import draw
from hts_cli.stages.work import Transcript, write_json
from hts_cli.text.frontend import FrontEnd, front_end_for
from hts_cli.text.phone_names import written_name
from hts_cli.text.sentence import Sentence

log = logging.getLogger(__name__)
_TRAINING_S = 1200  # a monophone model gains nothing from more
_TIMED_PASSES = 2
_FEWEST_TO_JUDGE = 8


def _plain(label: str) -> str:
    return PAUSE if is_pause(centre(label)) else centre(label)


def _on_grid(job: Job, segments: Sequence[Segment], frames: int) -> np.ndarray:
    """Boundaries from 0. A closing pause ends with the recording, whatever its label says."""
    ends = np.minimum([job.grid.frame(segment.end_s) for segment in segments], frames)
    if _plain(segments[-1].name) == PAUSE:
        ends[-1] = frames
    return np.maximum.accumulate([0, *ends])


def _script(job: Job, utterance: str, transcript: Transcript, frames: int) -> Script:
    sentence, segments = transcript.sentence, transcript.phones
    if sentence is None:
        labels = read_labels(job.work / f"labels/prepare/{utterance}.lab")
        phones, segments = list(map(_plain, labels.names)), labels.segments
    else:
        phones = (sentence if segments else sentence.with_pauses([True] * (len(sentence.words) - 1))).phones
    free = sentence is not None and not segments
    optional = tuple(free and phone == PAUSE and 0 < i < len(phones) - 1 for i, phone in enumerate(phones))
    return Script(utterance, tuple(phones), optional, _on_grid(job, segments, frames) if segments else None)


def _scripts(job: Job, transcripts: Mapping[str, Transcript], audio: Mapping[str, str]) -> list[Script]:
    scripts, files = [], FeatureFiles(str(job.work / "features"))

    def read(_: None, utterance: str) -> tuple[Script, int]:
        frames = len(files.static(utterance, "lf0"))
        return _script(job, utterance, transcripts[utterance], frames), frames

    analysed = [u for u in transcripts if (job.work / f"features/{u}.mgc").exists()]  # extract named the rest
    for script, frames in job.workers.forks(read, None, analysed):
        utterance = script.utterance
        if script.least_frames > (frames if script.boundaries is None else script.boundaries[-1]):
            cause = f"is too short for the {script.optional.count(False)} phones of its transcript"
            job.skip(utterance, DataError(audio[utterance], cause, "Check that they belong together"))
        else:
            scripts.append(script)
    return scripts


def _train(job: Job, scripts: Sequence[Script], cepstra: aligner.Cepstra) -> Aligner:
    train, recordings = set(job.work.listed("train")), job.work.recordings()
    # Timed recordings teach the corpus's own conventions, and short ones are the safest to start from.
    ranked = sorted(
        (script for script in scripts if script.utterance in train),
        key=lambda s: (s.boundaries is None, recordings[s.utterance].seconds > 20, draw(s.utterance)),
    )
    if not ranked:
        raise DataError(job.work.root, "has no utterance left to train on", "See skipped.tsv there")
    seconds = np.cumsum([recordings[script.utterance].seconds for script in ranked])
    chosen, seen = [], set[str]()
    for script, total_s in zip(ranked, seconds, strict=True):
        if total_s <= _TRAINING_S or not seen.issuperset(script.phones):
            chosen.append(script)
            seen.update(script.phones)
    phones, mapper = {phone for script in scripts for phone in script.phones}, job.workers.forked_passes
    flat = aligner.flat_start(phones, chosen, cepstra, mapper)
    with_times = [script for script in chosen if script.boundaries is not None]
    passes = 2 * _TIMED_PASSES if len(with_times) == len(chosen) else job.settings.align.passes

    def step(state: State, number: int) -> tuple[State, float]:
        supervised = number < min(_TIMED_PASSES, passes - 1) and len(with_times) >= _FEWEST_TO_JUDGE
        model = replace(flat, mean=state["mean"], variance=state["variance"])
        progress = number / max(passes - 1, 1)
        model, likelihood = aligner.reestimate(
            model, with_times if supervised else chosen, cepstra, progress, mapper
        )
        return {"mean": model.mean, "variance": model.variance}, likelihood

    state = run_passes(job, passes, lambda: {"mean": flat.mean, "variance": flat.variance}, step)
    return replace(flat, mean=state["mean"], variance=state["variance"])


def _word_tier(sentence: Sentence, phones: Sequence[Segment]) -> list[Segment]:
    tier, at = [replace(phones[0], name="")], 1
    for word in sentence.words:
        tier.append(Segment(phones[at].start_s, phones[at + len(word.phones) - 1].end_s, word.text))
        at += len(word.phones)
        if phones[at].name == PAUSE:
            tier.append(replace(phones[at], name=""))
            at += 1
    return tier


def _write(
    job: Job, front_end: FrontEnd, script: Script, alignment: Alignment, transcript: Transcript
) -> Transcript:
    """Gives the transcript as it was spoken."""
    folder, name, unit = job.work / "labels/align", script.utterance, job.settings.unit_in_force
    made = alignment.frames.sum(axis=1) > 0
    edges = np.concatenate([[0], np.cumsum(alignment.frames[made])])
    if script.boundaries is not None:  # the corpus's times win, even where they leave a state no frame
        edges[:-1] = edges[:-1].clip(
            script.boundaries[:-1].repeat(STATES), script.boundaries[1:].repeat(STATES)
        )
        edges[::STATES] = script.boundaries
    states_s = (edges * job.grid.shift_s).tolist()
    times_s, sentence = states_s[::STATES], transcript.sentence
    phones = timed([phone for phone, kept in zip(script.phones, made, strict=True) if kept], times_s)
    escapes = sentence is not None and job.settings.text.language == "custom"
    tiers: dict[str, Sequence[Segment]] = {
        "phones": [replace(phone, name=written_name(phone.name)) for phone in phones] if escapes else phones
    }
    if sentence is None:
        labels: Sequence[str] = read_labels(job.work / f"labels/prepare/{name}.lab").names
    else:
        if script.boundaries is None:
            sentence = sentence.with_pauses(made[np.array(script.optional)].tolist())
        labels, tiers = front_end.labels(sentence), {"words": _word_tier(sentence, phones), **tiers}
    write_segments(folder / f"phone/{name}.lab", phones)
    write_textgrid(folder / f"textgrid/{name}.TextGrid", tiers)
    if sentence and unit == "syllable":
        from hts_cli.text.mandarin.units import unit_boundaries_s

        write_segments(folder / f"{name}.lab", timed(labels, unit_boundaries_s(sentence, unit, times_s)))
        labels = sentence.phones
    else:
        write_segments(folder / f"{name}.lab", timed(labels, times_s))
    write_segments(folder / f"state/{name}.lab", timed(state_names(labels, STATES), states_s))
    return Transcript(transcript.text, sentence, phones)


def run(job: Job) -> None:
    work, transcripts = job.work, job.work.transcripts("prepare")
    audio = {utterance: recording.audio for utterance, recording in work.recordings().items()}
    cepstra = partial(FeatureFiles(str((work / "features").resolve())).static, name="mgc")
    scripts = _scripts(job, transcripts, audio)
    model = _train(job, scripts, cepstra)
    alignments = list(
        bar(aligner.align(model, scripts, cepstra, job.workers.forked_passes), "align", len(scripts))
    )
    typical = max(float(np.median([alignment.misfit for alignment in alignments])), 1e-6)
    # NIF units are cut later, from initials and finals.
    nif = job.settings.unit == "nif"
    front_end = front_end_for(job.settings, "initial-final" if nif else None)
    kept = []
    for script, alignment in zip(scripts, alignments, strict=True):
        utterance, misfit = script.utterance, alignment.misfit / typical
        if misfit > job.settings.align.misfit and len(scripts) >= _FEWEST_TO_JUDGE:
            cause = f"does not fit its transcript ({misfit:.1f} times the usual misfit)"
            job.skip(
                utterance, DataError(audio[utterance], cause, "Correct the transcript, or raise align.misfit")
            )
            continue
        job.record.figures[utterance] = misfit
        kept.append((script, alignment, transcripts[utterance]))
    written = job.workers.forks(lambda _, each: _write(job, front_end, *each), None, kept)
    spoken = dict(zip(job.record.figures, bar(written, "align", len(kept)), strict=True))
    for pattern in ("*.lab", "phone/*.lab", "state/*.lab", "textgrid/*.TextGrid"):
        work.keep_only(f"labels/align/{pattern}", set(spoken))
    write_json(work / "labels/align/transcripts.json", spoken)
