"""`synthesize` with a voice: label files or text, to audio files or to standard output."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.protection import check_outputs
from hts_cli.formats.wav_stream import audio_writer, streamed_wav
from hts_cli.synthesis.direction import (
    DirectedLabels,
    DirectedSentence,
    directed_labels,
    directed_sentences,
    passage_labels,
)
from hts_cli.synthesis.generation import Generated, joined
from hts_cli.synthesis.label_files import say_label_file, speak_label_file, write_generated
from hts_cli.synthesis.prosody import marked_samples
from hts_cli.synthesis.reading import TextReader
from hts_cli.synthesis.running_text import arriving_sentences
from hts_cli.synthesis.speech import say_sentence
from hts_cli.system.progress import bar
from hts_cli.system.workers import Workers
from hts_cli.text.documents.passage import Passage
from hts_cli.voice.record import Voice

log = logging.getLogger(__name__)


def _check_files(voice: Voice, audio: Path, parameters: bool) -> None:
    beside = ("lab", *voice.windows) if parameters else ()
    check_outputs(audio, *(audio.with_suffix(f".{suffix}") for suffix in beside))


def synthesize_labels(
    voice: Voice, paths: Sequence[Path], folder: Path, keep_times: bool, parameters: bool, workers: Workers
) -> list[DataError]:
    def one(_: None, path: Path) -> DataError | None:
        try:
            speak_label_file(
                voice, path, folder / f"{path.stem}.wav", keep_times=keep_times, parameters=parameters
            )
        except DataError as error:
            return error
        return None

    for path in paths:
        _check_files(voice, folder / f"{path.stem}.wav", parameters)
    return list(filter(None, bar(workers.processes(one, None, paths), "synthesize", len(paths))))


def stream_labels(voice: Voice, paths: Sequence[Path], keep_times: bool) -> list[DataError]:
    """The files' speech, one after another, on standard output."""
    faults = []
    with streamed_wav(voice.rate) as write:
        for path in paths:
            try:
                write(say_label_file(voice, path, keep_times)[1])
            except DataError as error:
                faults.append(error)
    return faults


def _tell_of_marks(voice: Voice, sentence: DirectedLabels, generated: Generated, samples_before: int) -> None:
    for place, mark in marked_samples(voice, sentence, generated):
        log.info(f"mark {mark.name[:80]!r} at {(samples_before + place) / voice.rate:.3f} s")


def synthesize_text(
    voice: Voice, passage: Passage, path: Path, parameters: bool, workers: Workers
) -> list[DataError]:
    """A sentence that cannot be read is passed over and returned as a fault; the rest are still spoken."""

    def one(_: None, sentence: DirectedLabels) -> tuple[DirectedLabels, Generated, np.ndarray]:
        generated, blocks = say_sentence(voice, sentence)
        samples = np.concatenate(list(blocks))
        return sentence, generated if parameters else replace(generated, tracks={}), samples

    _check_files(voice, path, parameters)
    faults: list[DataError] = []
    kept: list[Generated] = []
    done = 0
    spoken = workers.as_they_come(one, None, passage_labels(TextReader(voice), passage, faults))
    with audio_writer(path, voice.rate) as write:
        for sentence, generated, samples in bar(spoken, "synthesize", None, "sentence"):
            _tell_of_marks(voice, sentence, generated, done)
            write(samples)
            done += len(samples)
            if parameters:
                kept.append(generated)
                if done / voice.rate > limits.SYNTHESIS_S:
                    cause = f"would last over {limits.SYNTHESIS_S} s, which is too long for one label file"
                    raise DataError("the text", cause, "Speak it in parts, or leave out --parameters")
        if parameters:
            write_generated(joined(kept), path, voice.grid.shift_s)
    return faults


def stream_text(voice: Voice, text: Passage | Iterable[str]) -> bool:
    """Speaks each sentence to standard output, as soon as the pieces of text that have arrived complete it.

    False if a sentence could not be read.
    """
    reader = TextReader(voice)
    if isinstance(text, Passage):
        sentences = directed_sentences(reader, text)
    else:
        sentences = (DirectedSentence(each, is_opening=False) for each in arriving_sentences(reader, text))
    done = 0
    has_failed = False
    with streamed_wav(voice.rate) as write:
        for sentence in sentences:
            try:
                labels = directed_labels(reader, sentence)
                generated, blocks = say_sentence(voice, labels if done else labels.as_first())
            except DataError as error:
                log.error(error)  # at once, as the input may never end
                has_failed = True
                continue
            _tell_of_marks(voice, labels, generated, done)
            for samples in blocks:
                write(samples)
                done += len(samples)
        if not done and not has_failed:
            raise DataError("the text", "has no words to speak", "Give a text with at least one word")
    return not has_failed
