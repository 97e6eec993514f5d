"""Gives every utterance phone times, finds those that do not fit their text, and writes timed labels."""

from collections.abc import Mapping, Sequence
from functools import partial

from hts_cli.alignment.aligner import Alignment, Cepstra
from hts_cli.alignment.chain import Script
from hts_cli.alignment.extra_speech import vowel_frames
from hts_cli.alignment.fit import nothing_fits
from hts_cli.alignment.scripts import script_for
from hts_cli.alignment.spoken import as_spoken
from hts_cli.alignment.training import to_train_on, train_aligner
from hts_cli.alignment.verdicts import Judge
from hts_cli.corpora.prepared import Recording, Transcript
from hts_cli.errors import DataError
from hts_cli.formats.json_files import write_json
from hts_cli.formats.labels import PAUSE, Labels, read_labels
from hts_cli.formats.parameters import read_parameters
from hts_cli.hmm.feature_files import FeatureFiles
from hts_cli.labels.sentence import Sentence
from hts_cli.pipeline.aligned_files import aligned_front_end, transcripts_to_align, write_aligned
from hts_cli.pipeline.alignment_faults import nothing_left, trusted, warn_of_babble, without_overlong
from hts_cli.pipeline.job import Job
from hts_cli.pipeline.passes import run_passes
from hts_cli.pipeline.slips import rightly_paired
from hts_cli.pipeline.work import ALIGNED_KINDS, EVERY, keep_only
from hts_cli.streams import LF0, MGC
from hts_cli.system.progress import bar


def _scripts(
    job: Job, transcripts: Mapping[str, Transcript], recordings: Mapping[str, Recording]
) -> list[Script]:
    work = job.work

    def read(_: None, utterance: str) -> Script | DataError:
        frames = len(read_parameters(work.feature(utterance, LF0)).values)
        transcript = transcripts[utterance]
        said = transcript if transcript.sentence else read_labels(work.label("prepare", utterance))
        try:
            return script_for(utterance, said, recordings[utterance], frames, job.grid)
        except DataError as error:
            return error

    analysed = [u for u in transcripts if work.feature(u, MGC).exists()]  # extract named the rest
    scripts = []
    for utterance, result in zip(analysed, job.workers.processes(read, None, analysed), strict=True):
        if isinstance(result, DataError):
            job.skip(utterance, result)
        else:
            scripts.append(result)
    return scripts


def _base_examples(job: Job, scripts: Sequence[Script], cepstra: Cepstra) -> tuple[list[Script], Cepstra]:
    from hts_cli.alignment.base_examples import base_examples, speech_of_network, speech_of_voice
    from hts_cli.pipeline.base import base_network, base_voice

    transcripts = job.work.transcripts("prepare")

    def said(utterance: str) -> Sentence | Labels:
        return transcripts[utterance].sentence or read_labels(job.work.label("prepare", utterance))

    settings = job.settings
    if not settings.adapts_trees and (network := base_network(settings)):
        speech = partial(speech_of_network, network, settings.text.language)
    else:
        speech = partial(speech_of_voice, base_voice(settings))
    return base_examples(scripts, cepstra, speech, said, settings, job.workers)


def run(job: Job, paired_anew: Mapping[str, Transcript] | None = None) -> None:
    work = job.work
    settings = job.settings
    transcripts = transcripts_to_align(job) if paired_anew is None else paired_anew
    recordings = work.recordings()
    cepstra = partial(FeatureFiles(str(work.features.resolve())).mel_cepstrum, gamma=settings.spectrum.gamma)
    scripts = _scripts(job, transcripts, recordings)
    found = job.workers.processes(
        lambda _, each: vowel_frames(each, cepstra, job.grid.shift_s), None, scripts
    )
    vowels = {script.utterance: frames for script, frames in zip(scripts, found, strict=True)}
    scripts = without_overlong(job, scripts, vowels, recordings)

    train = set(work.listed("train"))
    chosen = to_train_on([script for script in scripts if script.utterance in train], recordings)
    if not chosen:
        raise nothing_left(job)
    front_end = aligned_front_end(job)
    # The front end may not know the phones of the user's own labels.
    read = {phone for script in scripts if transcripts[script.utterance].sentence for phone in script.phones}
    learn = partial(
        train_aligner,
        {phone for script in scripts for phone in script.phones},
        cepstra=cepstra,
        passes=settings.align.passes,
        workers=job.workers,
        sonorants=set(filter(front_end.is_sonorant, read - {PAUSE})),
        examples=partial(_base_examples, job) if settings.base else None,
    )
    model = learn(chosen, run_passes=partial(run_passes, job)) if paired_anew is None else learn(chosen)
    judge = Judge(cepstra, vowels, job.grid.shift_s, settings.align.misfit, job.workers)
    verdicts = judge.judge(model, chosen, scripts, learn)
    if paired_anew is None:
        paired_anew = rightly_paired(job, transcripts, judge, model, chosen, verdicts)
        if paired_anew is not None:
            run(job, paired_anew)
            return
    if nothing_fits(model, cepstra, chosen):
        warn_of_babble(job)
    kept = trusted(job, scripts, verdicts, recordings)
    if train.isdisjoint(job.record.misfits):
        raise nothing_left(job)

    def write(_: None, each: tuple[Script, Alignment]) -> Transcript:
        utterance = each[0].utterance
        transcript, states_s = as_spoken(*each, transcripts[utterance], job.grid.shift_s)
        write_aligned(job, front_end, utterance, transcript, states_s, recordings[utterance].start_s)
        return transcript

    written = job.workers.processes(write, None, kept)
    spoken = dict(zip(job.record.misfits, bar(written, "align", len(kept)), strict=True))
    for kind in ALIGNED_KINDS:
        keep_only(work.aligned(kind, EVERY), spoken)
    write_json(work.transcripts_file("align"), spoken)
