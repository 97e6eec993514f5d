"""From a voice's path and a text to speech."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from hts_cli import config, limits
from hts_cli.errors import DataError, UsageError
from hts_cli.formats.files import read_bytes
from hts_cli.formats.htsvoice import parse_htsvoice
from hts_cli.formats.labels import Labels
from hts_cli.model.voice import Voice
from hts_cli.model.voice_folder import HEADER, read_voice
from hts_cli.synthesis.engine import from_htsvoice
from hts_cli.synthesis.generation import Generated, generate
from hts_cli.synthesis.vocoder import vocode
from hts_cli.text.frontend import front_end_for


def load_voice(path: Path, changes: Mapping[str, object] | None = None) -> Voice:
    """A voice folder, the work directory that holds one, or a `.htsvoice`."""
    if path.is_dir():
        voice = read_voice(path / "voice" if (path / "voice" / HEADER).is_file() else path)
    else:
        voice = from_htsvoice(parse_htsvoice(read_bytes(path), path), path)
    settings = config.updated(voice.settings, changes or {}, "--set")
    for key in changes or {}:
        if not key.startswith(("synthesis.", "text.")):
            raise UsageError(
                key, "was fixed when the voice was built", "Change only synthesis.* or text.* here"
            )
    return replace(voice, settings=settings)


def sentences(voice: Voice, text: str, faults: list[DataError] | None = None) -> Iterator[Labels]:
    """Each sentence's labels, made only when asked for. With `faults`, unreadable sentences go there instead."""
    if len(text) > limits.TEXT_CHARACTERS:
        raise DataError("the text", f"has over {limits.TEXT_CHARACTERS:,} characters", "Speak it in parts")
    if voice.settings.text.language == "custom" and voice.settings.states is None:
        fix = "Give it labels, or speak from the voice folder"
        raise DataError("the .htsvoice", "carries no front end for its language", fix)
    front_end, spoken = front_end_for(voice.settings), False
    for sentence in front_end.split(text):
        try:
            labels = Labels(tuple(front_end.labels(front_end.read(sentence))))
        except DataError as error:
            if faults is None:
                raise
            faults.append(error)
            continue
        spoken = True
        yield labels
    if not spoken:
        if faults:
            raise faults[0]
        raise DataError(repr(text[:40]), "has no words to speak", "Give a text with at least one word")


def say(voice: Voice, labels: Labels, keep_times: bool = False) -> tuple[Generated, np.ndarray]:
    options = voice.settings.synthesis
    generated = generate(voice, labels, options, keep_times)
    return generated, vocode(generated.tracks, voice.grid, voice.alpha, options.postfilter)
