"""Opens a voice, wherever and however it is stored."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from hts_cli import config
from hts_cli.errors import UsageError
from hts_cli.formats.files import read_bytes
from hts_cli.formats.voice_folders import is_zip
from hts_cli.voice.folder import HEADER, read_voice
from hts_cli.voice.paths import VOICE_FOLDER, voice_path
from hts_cli.voice.record import Voice


def load_voice(path: Path, changes: Mapping[str, object] | None = None, to_speak: bool = False) -> Voice:
    """A voice folder, the work directory that holds one, a zip, a `.htsvoice`, or the name of a shipped voice."""
    path = voice_path(path)
    if path.is_dir():
        in_work = path / VOICE_FOLDER
        voice = read_voice(in_work if (in_work / HEADER).is_file() else path, to_speak)
    elif is_zip(path):
        voice = read_voice(path, to_speak)
    else:
        from hts_cli.formats.htsvoice import parse_htsvoice
        from hts_cli.voice.engine_voice import from_htsvoice

        voice = from_htsvoice(parse_htsvoice(read_bytes(path), path), path)
    settings = config.updated(voice.settings, changes or {}, "--set")
    for key in changes or {}:
        if not key.startswith(("synthesis.", "text.", "voice.")):
            raise UsageError(
                key, "was fixed when the voice was built", "Change only synthesis.*, text.* or voice.* here"
            )
    return replace(voice, settings=settings)
