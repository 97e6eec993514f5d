"""`synthesize`: chooses between a build's test sentences, feature files, label files and text.

Each way imports its own modules, so that a build which is up to date says so at once.
"""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from hts_cli.errors import UsageError
from hts_cli.formats.protection import protect
from hts_cli.streams import MGC, STREAMS
from hts_cli.tools.common import Common, log_faults, loose_folder
from hts_cli.tools.given_text import STANDARD, GivenText
from hts_cli.tools.modes import Mode

if TYPE_CHECKING:
    from hts_cli.voice.record import Voice

_OF_A_VOICE = ("--output", "--durations", "--pitch-shift", "--mix", "--parameters", "--set")
_TEXT = Mode("text", (*_OF_A_VOICE, "--rate", "--text", "--text-file", "--text-format"))
_LABELS = Mode("labels with the model's durations", (*_OF_A_VOICE, "--rate"))
_TIMED_LABELS = Mode("labels with their own durations", _OF_A_VOICE, r"(?!synthesis\.rate$)")
_FEATURES = Mode(
    "copy synthesis",
    ("--output", "--set"),
    # Any setting of the analysis describes the files, so a script may give `extract` and this the same ones.
    r"audio\.|spectrum\.|f0\.|mvf\.|excitation\.|synthesis\.(vocoder|mvf_scale|crossover_hz)",
)
_BUILD = Mode("a build's test sentences", ("--rate", "--pitch-shift", "--parameters", "--set"))
MODES = (_TEXT, _LABELS, _TIMED_LABELS, _FEATURES, _BUILD)


@dataclass(frozen=True)
class SynthesisRequest:
    inputs: tuple[Path, ...]  # a work directory, a voice and any label files, or mel-cepstra
    text: str | None = None
    text_file: Path | None = None
    text_format: str | None = None
    output: Path | None = None
    durations: str = "model"
    rate: str | None = None
    pitch_shift: str | None = None
    mix: str | None = None
    parameters: bool = False

    @property
    def mode(self) -> Mode:
        if self.text is not None or self.text_file is not None:
            return _TEXT
        if self.inputs[0].suffix == f".{MGC}":
            return _FEATURES
        if not self.labels and self.output is None:
            return _BUILD
        return _TIMED_LABELS if self.keep_times else _LABELS

    @property
    def labels(self) -> tuple[Path, ...]:
        return self.inputs[1:]

    @property
    def is_streamed(self) -> bool:
        return str(self.output) == STANDARD

    @property
    def keep_times(self) -> bool:
        return self.durations == "label"

    @property
    def changes(self) -> list[str]:
        """The options that are short for a setting."""
        shortcuts = {"synthesis.rate": self.rate, "synthesis.pitch_shift": self.pitch_shift}
        return [f"{key}={value}" for key, value in shortcuts.items() if value is not None]


def _voice(request: SynthesisRequest, common: Common) -> "Voice":
    if request.mix is None:
        return common.voice(request.inputs[0], to_speak=True)
    from hts_cli.pipeline.freshness import check_if_work
    from hts_cli.synthesis.mixing import load_mixed_voice
    from hts_cli.voice.paths import voice_path

    other = Path(request.mix.rpartition("=")[0]).expanduser()
    protect(other)
    for path in (request.inputs[0], other):
        check_if_work(voice_path(path))
    return load_mixed_voice(request.inputs[0], request.mix, common.assignments())


def _check_streaming(request: SynthesisRequest) -> None:
    if request.parameters:
        raise UsageError("--parameters", "writes files beside the audio", "Give -o a path, in place of -")
    if sys.stdout.isatty():
        raise UsageError("-o -", "would write sound to the terminal", "Pipe it to a player, as in `| aplay`")


def _from_features(request: SynthesisRequest, folder: Path, changes: dict[str, str]) -> bool:
    from hts_cli.tools.copy_synthesis import copy_files

    if request.is_streamed:
        raise UsageError("-o -", "streams only text and labels", "Name a folder for copy synthesis")
    loose_folder(request.inputs, folder)
    return log_faults(copy_files(request.inputs, folder, changes))


def _from_labels(request: SynthesisRequest, folder: Path, common: Common) -> bool:
    from hts_cli.tools.speaking import stream_labels, synthesize_labels

    labels = request.labels
    if request.is_streamed:
        return log_faults(stream_labels(_voice(request, common), labels, request.keep_times))
    loose_folder(labels, folder)
    voice = _voice(request, common)
    return log_faults(
        synthesize_labels(voice, labels, folder, request.keep_times, request.parameters, common.workers)
    )


def _from_text(request: SynthesisRequest, path: Path, common: Common) -> bool:
    from hts_cli.text.languages import language_of
    from hts_cli.tools.speaking import stream_text, synthesize_text

    if request.keep_times:
        raise UsageError("--durations label", "needs timed labels, and text has none", "Leave it out")
    if not request.is_streamed and path.is_dir():
        raise UsageError(path, "is a folder, but text is spoken into one file", "Name a file, such as a.wav")
    if request.parameters and path.suffix[1:] in ("lab", *STREAMS):
        raise UsageError(path, "is the name of a file that --parameters writes", "Name a .wav")
    voice = _voice(request, common)
    given = GivenText(request.text, request.text_file, request.text_format)
    language = language_of(voice.settings)
    if request.is_streamed:
        return stream_text(voice, given.arriving(language))
    return log_faults(
        synthesize_text(voice, given.passage(language), path, request.parameters, common.workers)
    )


def synthesize(request: SynthesisRequest, common: Common) -> bool:
    """False if a file or a sentence could not be spoken. The rest are spoken all the same."""
    common = common.with_changes(*request.changes)
    if request.mode is _BUILD:
        common.run(request.inputs[0], "voice", "synthesize")
        return True
    if request.output is None:
        raise UsageError("-o", "is missing", "Name a .wav for text, or a folder for labels")
    if request.mode is _FEATURES:
        return _from_features(request, request.output, common.assignments())
    if [bool(request.labels), request.text is not None, request.text_file is not None].count(True) != 1:
        raise UsageError("synthesize", "needs one thing to speak", "Give label files, --text or --text-file")
    if request.is_streamed:
        _check_streaming(request)
    speak = _from_text if request.mode is _TEXT else _from_labels
    return speak(request, request.output, common)
