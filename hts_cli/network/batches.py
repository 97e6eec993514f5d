"""Training sentences packed into shards of one fixed shape, so that JAX compiles a single program."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hts_cli.network.layers import DECODER_DILATIONS, ENCODER_DILATIONS, ENCODER_WIDTH
from hts_cli.network.positions import POSITIONS, STRIDE, frame_positions, whole_steps

SHARDS = 2  # in an update. Fixed, so that the weights do not depend on the number of threads
SHARD_FRAMES = 1200  # about two sentences
_UNIT_GAP = max(ENCODER_DILATIONS)  # empty rows between sentences, which no convolution reaches across
_FRAME_GAP = STRIDE * max(DECODER_DILATIONS)
_SPARE_UNITS = 1.15  # room for sentences that are faster than the average
_ANSWER_DROPOUT = 0.2
_ENCODER_DROPOUT = 0.25
_VECTOR_DROPOUT = 0.25  # of whole sentences, so that the network can speak for a stranger too


@dataclass(frozen=True)
class Example:
    """One sentence. Its frames stay on disk."""

    bits: np.ndarray  # (units, bytes): the input, eight to a byte
    lengths: np.ndarray  # (units, states), in frames
    first_frame: int  # in the file
    speaker: int = 0
    vectors: tuple[int, ...] = ()  # its speaker's and its language's rows in the network's, if that has any


@dataclass(frozen=True)
class TargetFile:
    """Every sentence's frames end to end, in float32: the streams in `widths`, then 1 if voiced and else 0."""

    path: str
    widths: Mapping[str, int]
    means: np.ndarray  # (speakers, columns). Each speaker is normalised apart, so voices do not blur together
    deviations: np.ndarray
    # (speakers, outputs, outputs): turns the network's outputs into each one's, where their sampling rates differ
    views: np.ndarray | None = None

    def normalised(self, example: Example, first: int, stop: int) -> np.ndarray:
        columns = self.means.shape[1]
        offset = 4 * columns * (example.first_frame + first)
        frames = np.fromfile(self.path, "<f4", (stop - first) * columns, offset=offset).reshape(-1, columns)
        return np.asarray((frames - self.means[example.speaker]) / self.deviations[example.speaker])


class Piece(NamedTuple):
    """As much of a sentence as fits in a shard."""

    example: Example
    units: range
    frames: range


class Shard(NamedTuple):
    answers: np.ndarray  # (units, inputs)
    dropout: np.ndarray  # (blocks, units, width)
    lengths: np.ndarray  # (units, states); 0 in an empty row
    states: np.ndarray  # (frames,)
    positions: np.ndarray  # (frames, POSITIONS)
    targets: np.ndarray  # (frames, columns)
    has_target: np.ndarray  # (frames,)
    sentences: np.ndarray  # (frames,): the first row of each frame's sentence
    speakers: np.ndarray  # (frames,)
    vectors: np.ndarray  # (units, vectors): marks those of each unit's speaker and language


def unit_rows(examples: Sequence[Example]) -> int:
    """The units that a shard should have room for, so that they and its frames run out together."""
    units = sum(len(example.lengths) + _UNIT_GAP for example in examples)
    frames = sum(int(example.lengths.sum()) for example in examples)
    return 8 * int(np.ceil(_SPARE_UNITS * SHARD_FRAMES * units / frames / 8))


def packed(examples: Iterable[Example], rows: int) -> Iterator[list[Piece]]:
    """Each shard's pieces. A sentence that does not fit is cut, and goes on in the next shard."""
    pieces: list[Piece] = []
    free_units = rows
    free_frames = SHARD_FRAMES
    for example in examples:
        ends = np.cumsum(example.lengths.sum(axis=1))
        first = 0
        while first < ends[-1]:
            first_unit = int(np.searchsorted(ends, first, side="right"))
            stop = min(first + free_frames, int(ends[min(first_unit + free_units, len(ends)) - 1]))
            stop_unit = int(np.searchsorted(ends, stop)) + 1
            pieces.append(Piece(example, range(first_unit, stop_unit), range(first, stop)))
            free_units -= stop_unit - first_unit + _UNIT_GAP
            free_frames -= whole_steps(stop - first) + _FRAME_GAP
            first = stop
            if free_units <= 0 or free_frames <= 0:
                yield pieces
                pieces = []
                free_units = rows
                free_frames = SHARD_FRAMES
    if pieces:
        yield pieces


def shuffled_epochs(examples: Sequence[Example], seed: int) -> Iterator[Example]:
    """Without end."""
    for epoch in itertools.count():
        yield from (examples[n] for n in np.random.default_rng([seed, epoch]).permutation(len(examples)))


def filled_shard(
    pieces: Sequence[Piece], targets: TargetFile, rows: int, inputs: int, vectors: int = 0
) -> Shard:
    """With no dropout."""
    states_per_unit = pieces[0].example.lengths.shape[1]
    shard = Shard(
        answers=np.zeros((rows, inputs), np.float32),
        dropout=np.ones((len(ENCODER_DILATIONS), rows, ENCODER_WIDTH), np.float32),
        lengths=np.zeros((rows, states_per_unit), np.float32),
        states=np.zeros(SHARD_FRAMES, np.int32),
        positions=np.zeros((SHARD_FRAMES, POSITIONS), np.float32),
        targets=np.zeros((SHARD_FRAMES, targets.means.shape[1]), np.float32),
        has_target=np.zeros(SHARD_FRAMES, bool),
        sentences=np.zeros(SHARD_FRAMES, np.int32),
        speakers=np.zeros(SHARD_FRAMES, np.int32),
        vectors=np.zeros((rows, vectors), np.float32),
    )
    row = frame = 0
    for example, units, frames in pieces:
        own = slice(units.start, units.stop)
        placed = slice(row, row + len(units))
        shard.answers[placed] = np.unpackbits(example.bits[own], axis=1, count=inputs, bitorder="little")
        shard.lengths[placed] = example.lengths[own]
        shard.vectors[placed, list(example.vectors)] = 1
        first = frames.start - int(example.lengths[: units.start].sum())
        padded = whole_steps(len(frames))
        states, positions = frame_positions(example.lengths[own], first, first + padded)
        shard.states[frame : frame + padded] = states + row * states_per_unit
        shard.positions[frame : frame + padded] = positions
        shard.targets[frame : frame + len(frames)] = targets.normalised(example, frames.start, frames.stop)
        shard.has_target[frame : frame + len(frames)] = True
        shard.sentences[frame : frame + len(frames)] = row
        shard.speakers[frame : frame + len(frames)] = example.speaker
        row = placed.stop + _UNIT_GAP
        frame = frame + padded + _FRAME_GAP
    return shard


def with_dropout(shard: Shard, random: np.random.Generator) -> Shard:
    """Drawn here because numpy's random numbers cost a fraction of JAX's on a CPU."""

    def dropped(values: np.ndarray, share: float) -> np.ndarray:
        kept = random.random(values.shape, np.float32) >= share
        return values * kept.astype(np.float32) / np.float32(1 - share)

    answers = dropped(shard.answers, _ANSWER_DROPOUT)
    dropout = dropped(shard.dropout, _ENCODER_DROPOUT)
    sentence_of_row = np.cumsum(shard.lengths[:, 0] == 0)
    is_kept = random.random(shard.vectors.shape)[sentence_of_row] >= _VECTOR_DROPOUT
    return shard._replace(answers=answers, dropout=dropout, vectors=shard.vectors * is_kept)
