"""HTK label files and master label files."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.decoding import read_text
from hts_cli.formats.files import write_text

TICKS_PER_S = 10_000_000
PAUSE = "pau"
PAUSE_NAMES = ("pau", "sil", "sp", "sp1", "h#", "brth", "ssil", "#", "")

_STATE = re.compile(r"(.+)\[(\d{1,3})\]")
_CENTRE = re.compile(r"-(.+?)\+")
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
            break
    return names, segments


def parse_labels(text: str, where: object) -> Labels:
    """Phone-level or state-level labels, with or without times."""
    names, segments = _rows(text, where)
    if not names:
        raise DataError(where, "holds no labels", _FORM)
    labels = Labels(tuple(names), tuple(segments) or None)
    states = [found for name in names if name[-1] == "]" and (found := _STATE.fullmatch(name))]
    if states:
        numbers = [int(found[2]) - 2 for found in states]
        count = max(*numbers, 0) + 1
        if numbers != list(range(count)) * (len(names) // count) or len(states) != len(names):
            raise DataError(where, "some units lack states", "Number every unit's states [2], [3] and so on")
        units = tuple(found[1] for found in states[::count])
        spans = zip(segments[::count], segments[count - 1 :: count], units, strict=False)
        merged = tuple(Segment(first.start_s, last.end_s, name) for first, last, name in spans)
        labels = Labels(units, merged or None, labels.segments)
    if len(labels.names) > limits.LABELS:
        raise DataError(where, f"has over {limits.LABELS} labels", "Split it into sentences")
    return labels


def read_labels(path: Path) -> Labels:
    return parse_labels(read_text(path), path)


def split_master_file(text: str, where: object) -> dict[str, str]:
    """The label text of each file in an MLF, by its stem."""
    header, _, body = text.lstrip().partition("\n")
    if header.strip().upper() != "#!MLF!#":
        raise DataError(where, "does not start with #!MLF!#", "Pass a folder of .lab files or an MLF")
    files = {}
    for entry in re.split(r"^\.[ \t]*$", body, flags=re.MULTILINE):
        name, _, rows = entry.strip().partition("\n")
        if name:
            files[Path(name.strip().strip('"')).stem] = rows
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
