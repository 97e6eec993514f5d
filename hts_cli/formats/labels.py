"""HTK label files and master label files."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.decoding import read_text
from hts_cli.formats.files import write_text

TICKS_PER_S = 10_000_000
PAUSE = "pau"
PAUSE_NAMES = ("pau", "sil", "sp", "sp1", "h#", "brth", "ssil", "#", "")

_MASTER = "#!MLF!#"
_STATE = re.compile(r"(.+)\[(\d{1,3})\]")
_CENTRE = re.compile(r"-(.+?)\+")
_TOO_MANY = f"has over {limits.LABELS} labels", "Split it into sentences"
_FORM = "Write each line as 'start end name' with times in 100 ns, or as the name alone"


@dataclass(frozen=True)
class Segment:
    start_s: float
    end_s: float
    name: str


@dataclass(frozen=True)
class Labels:
    """One name for each unit. `segments` has their times, and `states` those of their states, if known."""

    names: tuple[str, ...]
    segments: tuple[Segment, ...] | None = None
    states: tuple[Segment, ...] | None = None


def centre(label: str) -> str:
    """The unit that a full-context label describes; a bare name is its own centre."""
    found = _CENTRE.search(label)
    return found[1] if found else label


def is_pause(name: str) -> bool:
    return name.strip().strip("[]<>").lower() in PAUSE_NAMES


def _rows(text: str, where: object) -> tuple[list[str], list[Segment]]:
    names: list[str] = []
    segments: list[Segment] = []
    for number, line in enumerate(text.split("\n"), 1):
        fields = line.split()
        if not fields or (not names and [f.lower() for f in fields[:2]] == ["start", "end"]):
            continue
        place = f"{where}, line {number}"
        name = fields[2] if len(fields) > 2 else fields[0]
        if len(fields) > 1:
            if len(fields) == 2 or not all(f.isdecimal() and len(f) < 16 for f in fields[:2]):
                raise DataError(place, f"{line.strip()[:40]!r} is not a label", _FORM)
            start_s, end_s = int(fields[0]) / TICKS_PER_S, int(fields[1]) / TICKS_PER_S
            if end_s < start_s or (segments and start_s < segments[-1].start_s):
                raise DataError(place, "time runs backwards", "Put the segments in order")
            segments.append(Segment(start_s, end_s, name))
        names.append(name)
        if segments and len(segments) != len(names):
            raise DataError(place, "only some lines have times", "Give times on all lines or on none")
        if len(name.encode()) > limits.LABEL_CHARACTERS or not name.isprintable():
            raise DataError(place, f"the name is not text of at most {limits.LABEL_CHARACTERS} bytes", _FORM)
        if len(names) > limits.LABELS * limits.STATES:
            raise DataError(where, *_TOO_MANY)
    return names, segments


def parse_labels(text: str, where: object) -> Labels:
    """Phone-level or state-level labels, with or without times."""
    if text.lstrip()[:7].upper() == _MASTER:
        raise DataError(where, "is a master label file", "Give one utterance's labels, or pass it as LABELS")
    names, segments = _rows(text, where)
    if not names:
        raise DataError(where, "holds no labels", _FORM)
    labels = Labels(tuple(names), tuple(segments) or None)
    states = [found for name in names if name[-1] == "]" and (found := _STATE.fullmatch(name))]
    if states:
        count = max(1, max(int(found[2]) for found in states) - 1)
        units = tuple(found[1] for found in states[::count])
        if len(units) * count != len(names) or state_names(units, count) != names:
            raise DataError(where, "some units lack states", "Number every unit's states [2], [3] and so on")
        spans = zip(segments[::count], segments[count - 1 :: count], units, strict=False)
        merged = tuple(Segment(first.start_s, last.end_s, name) for first, last, name in spans)
        labels = Labels(units, merged or None, labels.segments)
    if len(labels.names) > limits.LABELS:
        raise DataError(where, *_TOO_MANY)
    return labels


def read_labels(path: Path) -> Labels:
    return parse_labels(read_text(path), path)


def split_master_file(text: str, where: object) -> dict[str, str]:
    """The label text of each file in an MLF, by its stem."""
    header, _, body = text.lstrip().partition("\n")
    if header.strip().upper() != _MASTER:
        raise DataError(where, "does not start with #!MLF!#", "Pass a folder of .lab files or an MLF")
    *entries, rest = re.split(r"^[ \t]*\.[ \t]*$", body, flags=re.MULTILINE)
    if rest.strip():
        raise DataError(where, "is cut off", "End each utterance's labels with a line that is one full stop")
    files: dict[str, str] = {}
    for entry in filter(None, map(str.strip, entries)):
        name, _, rows = entry.partition("\n")
        stem = PureWindowsPath(name.strip().strip('"')).stem  # which takes either slash
        if files.setdefault(stem, rows) != rows:
            raise DataError(where, f"labels {stem[:60]!r} twice", "Keep the right one")
    return files


def format_segments(segments: Iterable[Segment]) -> str:
    return "".join(
        f"{round(s.start_s * TICKS_PER_S)} {round(s.end_s * TICKS_PER_S)} {s.name}\n" for s in segments
    )


def write_segments(path: Path, segments: Iterable[Segment]) -> None:
    write_text(path, format_segments(segments))


def write_labels(path: Path, labels: Labels) -> None:
    """Phone-level labels, with their times if they have any."""
    write_text(path, format_segments(labels.segments) if labels.segments else "\n".join(labels.names) + "\n")


def timed(names: Sequence[str], boundaries_s: Sequence[float]) -> tuple[Segment, ...]:
    """Segments from the times that bound them, one more than there are names."""
    return tuple(map(Segment, boundaries_s[:-1], boundaries_s[1:], names))


def state_names(names: Iterable[str], states: int) -> list[str]:
    return [f"{name}[{state + 2}]" for name in names for state in range(states)]
