"""HTK label files."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.decoding import read_text
from hts_cli.formats.files import write_text
from hts_cli.formats.tables import is_remark, unwrapped

TICKS_PER_S = 10_000_000
PAUSE = "pau"
PAUSE_NAMES = ("pau", "sil", "sp", "sp1", "h#", "brth", "ssil", "#", "")

MASTER_HEADER = "#!MLF!#"
_STATE = re.compile(r"(.+)\[(\d{1,3})\]")
_TIME = re.compile(r"\d{1,15}(?:[.,]\d*)?(?:[eE][-+]?\d\d?)?")
_BARE_STATE = re.compile(r"(?:s|state|.+_s)?\[?(\d{1,3})\]?")  # as HVite and other aligners name one
_SCORE = re.compile(r"-?\d+\.\d+(?:[eE][-+]?\d+)?")
_TABLE_ROW = re.compile(r"""("?)([\d.]+|start)\1([,;])("?)([\d.]+|end)\4\3(.+)""", re.IGNORECASE)
_LONGEST_IN_SECONDS = 10_000  # in ticks, this is a millisecond
_CENTRE = re.compile(r"-(.+?)\+")
_TOO_MANY = f"has over {limits.LABELS} labels", "Split it into sentences"
_FORM = "Write each line as 'start end name' with times in 100 ns, or as the name alone"


@dataclass(frozen=True, slots=True)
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


@lru_cache(maxsize=1024)
def is_pause(name: str) -> bool:
    return name.strip().strip("[]<>").lower() in PAUSE_NAMES


def _fields(text: str) -> list[tuple[int, list[str]]]:
    """Each row's line number and fields, below any header row."""
    rows = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not is_remark(line):
            saved = _TABLE_ROW.fullmatch(line)
            fields = [saved[2], saved[5], saved[6]] if saved else unwrapped(line).split()
            rows.append((number, [unwrapped(field) for field in fields] if '"' in line else fields))
    starts = [[field.lower() for field in fields[:2]] for _, fields in rows[:3]]
    return rows[starts.index(["start", "end"]) + 1 :] if ["start", "end"] in starts else rows


def _with_model_names(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """An aligner names the state in the third column, and the model after it on the first state's row."""
    if not rows or len(rows[0][1]) < 4 or not all(f[2:] and _BARE_STATE.fullmatch(f[2]) for _, f in rows):
        return rows
    named = []
    model = ""
    state = 0
    first = rows[0][1][2]
    for number, (start, end, name, *rest) in rows:
        models = [field for field in rest if not _SCORE.fullmatch(field)]
        is_first = _BARE_STATE.findall(name) == _BARE_STATE.findall(first)
        model, state = (models[0], 2) if models and is_first else (model, state + 1)
        named.append((number, [start, end, f"{model}[{state}]"]))
    return named if model else rows


def _rows(text: str, where: object) -> tuple[list[str], list[Segment]]:
    names: list[str] = []
    segments: list[Segment] = []
    rows = _with_model_names(_fields(text))
    ends = [fields[1].replace(",", ".") for _, fields in rows if fields[1:] and _TIME.fullmatch(fields[1])]
    in_seconds = any("." in end for end in ends) and max(map(float, ends)) < _LONGEST_IN_SECONDS
    for number, fields in rows:
        place = f"{where}, line {number}"
        name = fields[2] if len(fields) > 2 else "".join(fields[:1])
        if len(fields) > 1:
            if len(fields) == 2 or not all(map(_TIME.fullmatch, fields[:2])):
                raise DataError(place, f"{' '.join(fields)[:40]!r} is not a label", _FORM)
            start_s, end_s = (
                float(f.replace(",", ".")) / (1 if in_seconds else TICKS_PER_S) for f in fields[:2]
            )
            if end_s < start_s or (segments and start_s < segments[-1].start_s):
                raise DataError(place, "time runs backwards", "Put the segments in order")
            segments.append(Segment(start_s, end_s, name))
        names.append(name)
        if segments and len(segments) != len(names):
            raise DataError(place, "only some lines have times", "Give times on all lines or on none")
        if not 0 < len(name.encode()) <= limits.LABEL_CHARACTERS or not name.isprintable():
            raise DataError(place, f"the name is not text of at most {limits.LABEL_CHARACTERS} bytes", _FORM)
        if len(names) > limits.LABELS * limits.STATES:
            raise DataError(where, *_TOO_MANY)
    return names, segments


def parse_labels(text: str, where: object) -> Labels:
    """Phone-level or state-level labels, with or without times."""
    if text.lstrip()[:7].upper() == MASTER_HEADER:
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
