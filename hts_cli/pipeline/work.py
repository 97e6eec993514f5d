"""The layout of a work directory. No other module spells a path in one; docs/files.md describes the files."""

import os
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from hts_cli.config import read_stored_settings
from hts_cli.errors import DataError, UsageError
from hts_cli.formats.json_files import read_json
from hts_cli.formats.voice_folders import VOICE_FOLDER
from hts_cli.pipeline.stage_record import FORMAT, Record, with_figures
from hts_cli.settings import Settings
from hts_cli.system.shell import command_line

if TYPE_CHECKING:  # whoever only asks for a path is spared the import
    from hts_cli.corpora.prepared import Recording, Transcript

_RECORDS = ".stages"
EVERY = "*"  # in place of an id or a stream's name, it makes a path into the pattern of all such files
ALIGNED_KINDS = ("full", "phone", "state", "textgrid")
# The ways in which the test sentences are spoken: with the model's durations or the recording's, from the
# recording's own features, and by the trees of a voice that has a network.
_SPOKEN = {
    "free": "gen",
    "timed": "gen/timed",
    "copy": "gen/copy",
    "trees": "gen/trees",
    "trees-timed": "gen/trees/timed",
}
WAYS = tuple(_SPOKEN)


@dataclass(frozen=True)
class _Fixed:
    """A path that is the same in every work directory."""

    name: str

    def __get__(self, work: "Work", owner: type) -> Path:
        return work.root / self.name


def is_work(path: Path) -> bool:
    return Work(path).records.is_dir()


def _matching(pattern: Path) -> list[str]:
    """The file names of a path, or of `EVERY` and an ending. Hidden files are no part of any result."""
    if not pattern.name.startswith(EVERY):
        return [pattern.name] if pattern.is_file() else []
    if not pattern.parent.is_dir():
        return []
    ending = pattern.name.removeprefix(EVERY)
    with os.scandir(pattern.parent) as entries:
        return [e.name for e in entries if e.name.endswith(ending) and e.name[0] != "." and e.is_file()]


def matching(pattern: Path) -> list[Path]:
    return [pattern.parent / name for name in _matching(pattern)]


def keep_only(pattern: Path, names: Collection[str]) -> None:
    """Removes the files of a pattern whose utterance or stream is no longer in the build."""
    for path in matching(pattern):
        if path.name.removesuffix(pattern.name.removeprefix(EVERY)) not in names:
            path.unlink()


@dataclass(frozen=True)
class Work:
    root: Path

    config = _Fixed("config.yaml")
    skipped = _Fixed("skipped.tsv")
    corrections = _Fixed("corrections")

    # The corpus
    recordings_file = _Fixed("lists/recordings.json")
    notice = _Fixed("lists/notice.txt")
    converted = _Fixed("converted")
    cuts = _Fixed("cuts")
    cut_audio = _Fixed("cuts/audio")

    def demo_corpus(self, language: str) -> Path:
        return self.root / ("corpus" if language == Settings().text.language else f"corpus-{language}")

    def id_list(self, part: str) -> Path:
        """Of "train" or "test"."""
        return self.root / f"lists/{part}.list"

    def cut_textgrid(self, chapter: str) -> Path:
        return self.cuts / f"{chapter}.TextGrid"

    # Labels. Their source is "prepare" (untimed), "align" or "nif".
    questions = _Fixed("questions/questions.hed")
    espeak_version = _Fixed("labels/prepare/espeak-version.txt")

    def labels(self, source: str) -> Path:
        return self.root / "labels" / source

    def label(self, source: str, utterance: str, suffix: str = "lab") -> Path:
        return self.labels(source) / f"{utterance}.{suffix}"

    def aligned(self, kind: str, utterance: str) -> Path:
        """One of the aligner's `ALIGNED_KINDS` of file."""
        if kind == "full":
            return self.label("align", utterance)
        return self.label(f"align/{kind}", utterance, "TextGrid" if kind == "textgrid" else "lab")

    def transcripts_file(self, source: str) -> Path:
        return self.labels(source) / "transcripts.json"

    # Features
    features = _Fixed("features")

    def feature(self, utterance: str, stream: str) -> Path:
        return self.features / f"{utterance}.{stream}"

    # Models, each under the name of its stage
    adapted_scheme = _Fixed("models/adapt/labels.json")
    gmms = _Fixed("models/voicing/gmms.npz")
    learning_curve = _Fixed("models/network/curve.json")

    def model(self, stage: str) -> Path:
        return self.root / "models" / stage

    def hsmm(self, stage: str) -> Path:
        return self.model(stage) / "model.npz"

    def tree(self, stage: str, stream: str) -> Path:
        return self.model(stage) / f"{stream}.tree"

    def statistics(self, stage: str, stream: str) -> Path:
        return self.model(stage) / f"{stream}.npy"

    def training_frames(self, stage: str) -> Path:
        return self.model(stage) / "frames.f32"

    def training_units(self, stage: str) -> Path:
        return self.model(stage) / "units.npz"

    def training_contexts(self, stage: str) -> Path:
        return self.model(stage) / "contexts.txt"

    # The voice, its test sentences and their scores
    voice = _Fixed(VOICE_FOLDER)
    htsvoice = _Fixed("voice.htsvoice")
    metrics = _Fixed("eval/metrics.json")
    tallies = _Fixed("eval/tallies.json")
    report = _Fixed("eval/report.html")

    def speech(self, way: str) -> Path:
        """The folder of one of the `WAYS`."""
        return self.root / _SPOKEN[way]

    def spoken(self, way: str, utterance: str, suffix: str = "wav") -> Path:
        return self.speech(way) / f"{utterance}.{suffix}"

    # The build's own records
    records = _Fixed(_RECORDS)
    lock = _Fixed(f"{_RECORDS}/lock")
    feature_cache = _Fixed(f"{_RECORDS}/features")
    coarse_features = _Fixed(f"{_RECORDS}/outlines")
    recording_findings = _Fixed(f"{_RECORDS}/survey.json")

    def record_path(self, stage: str) -> Path:
        return self.records / f"{stage}.json"

    def checksums(self, stage: str) -> Path:
        return self.records / f"{stage}.ledger.json"

    def checkpoint(self, stage: str) -> Path:
        return self.records / f"{stage}.npz"

    def held(self, stage: str) -> Path:
        return self.records / f"held-{stage}"

    def name_of(self, path: Path) -> str:
        """How the records name a file, so that they hold when the directory is moved."""
        return path.relative_to(self.root).as_posix()

    def named(self, name: str) -> Path:
        """The reverse of `name_of`."""
        return self.root / name

    def names(self, patterns: Iterable[Path]) -> list[str]:
        """Those of the files that match these patterns, which start from the root, as the plan's do."""
        folders = ((pattern.parent.as_posix(), _matching(self.root / pattern)) for pattern in patterns)
        return [name if folder == "." else f"{folder}/{name}" for folder, own in folders for name in own]

    def check(self) -> None:
        if not is_work(self.root) or not self.config.is_file():
            fix = "Make one with `hts prepare WORK --corpus DIR` or `hts build WORK --corpus DIR`"
            raise UsageError(self.root, "is not a work directory", fix)

    def settings(self) -> Settings:
        self.check()
        self.record("prepare")  # a newer format is refused by name, before its settings can seem misspelt
        return read_stored_settings(self.config)

    def record(self, stage: str) -> Record | None:
        """None unless the stage has finished."""
        try:
            record = read_json(self.record_path(stage), Record)
        except DataError:
            return None
        if record.format > FORMAT:
            cause = f"is a work directory of format {record.format}, newer than this release's {FORMAT}"
            raise DataError(self.root, cause, "Upgrade hts-cli")
        if record.version == 0:
            return with_figures(record, stage, read_json(self.record_path(stage), dict).get("figures", {}))
        return record

    def records_of(self, stages: Iterable[str]) -> dict[str, Record]:
        """Of those that have finished."""
        return {stage: record for stage in stages if (record := self.record(stage))}

    def recordings(self) -> dict[str, "Recording"]:
        """A cut or converted recording's path is relative to the work directory, which may have been moved."""
        from hts_cli.corpora.prepared import Recording

        stored = read_json(self.recordings_file, dict[str, Recording])
        root = self.root.resolve()
        return {u: replace(r, audio=str(root / r.audio)) for u, r in stored.items()}

    def transcripts(self, source: str) -> dict[str, "Transcript"]:
        """As "prepare" read them, or as "align" found them spoken."""
        from hts_cli.corpora.prepared import Transcript

        return read_json(self.transcripts_file(source), dict[str, Transcript])

    def listed(self, part: str, having: Path | None = None) -> list[str]:
        """The "train" or "test" ids; with `having`, only those that have a file of that pattern."""
        from hts_cli.formats.decoding import read_text

        lines = read_text(self.id_list(part)).split("\n")
        ids = list(dict.fromkeys(filter(None, map(str.strip, lines))))
        if having is None:
            return ids
        present = {path.name for path in matching(having)}
        return [u for u in ids if having.name.replace(EVERY, u) in present]

    def analysed(self, part: str, streams: Sequence[str]) -> list[str]:
        """The "train" or "test" ids that have a feature file of each of these streams."""
        present = {path.name for path in self.features.iterdir()}
        return [u for u in self.listed(part) if all(self.feature(u, s).name in present for s in streams)]

    def scored(self) -> tuple[list[str], str]:
        """The ids that were spoken, and their list: "test", or "train" if there was nothing to test on."""
        test = self.listed("test", self.spoken("free", EVERY))
        train = [] if test else self.listed("train", self.spoken("free", EVERY))
        return (train, "train") if train else (test, "test")

    def f0_range_hz(self) -> tuple[float, float]:
        record = self.record("extract")
        if record is None or record.f0_range_hz is None:
            raise UsageError(self.root, "has no features", f"Run {command_line('extract', self.root)} first")
        return record.f0_range_hz
