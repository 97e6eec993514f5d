"""The one rule for times.

Label files and TextGrids give times in the user's own recording. Feature frames, and all times in memory, count
from the utterance's start. The two differ by `Recording.start_s`, which is 0 unless it was cut from a chapter.
"""

from collections.abc import Sequence
from pathlib import Path

from hts_cli.formats.labels import Labels, Segment, read_labels

_ROUNDING_S = 1e-6


def in_recording(segments: Sequence[Segment], start_s: float) -> Sequence[Segment]:
    if not start_s:
        return segments
    return [Segment(s.start_s + start_s, s.end_s + start_s, s.name) for s in segments]


def in_utterance(segments: Sequence[Segment], start_s: float) -> tuple[Segment, ...]:
    """Without what ends before the utterance starts, such as the empty interval that opens a TextGrid."""
    if not start_s:
        return tuple(segments)
    inside = (s for s in segments if s.end_s > start_s + _ROUNDING_S)
    return tuple(Segment(max(s.start_s - start_s, 0.0), s.end_s - start_s, s.name) for s in inside)


def read_timed(path: Path, start_s: float) -> Labels:
    """A label file's units, with times that can be set against the utterance's feature frames."""
    labels = read_labels(path)
    if not start_s or not labels.segments:
        return labels
    segments = in_utterance(labels.segments, start_s)
    return Labels(tuple(segment.name for segment in segments), segments or None)
