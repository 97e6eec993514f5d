"""Embedded re-estimation: a map over batches of utterances, a sum in a fixed order, and an update."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hts_cli.hmm import gtd
from hts_cli.hmm.distributions import Floors, Pdfs, Stream, estimate
from hts_cli.hmm.emission import Scorer, accumulate, add_log_densities, add_rows, scorer
from hts_cli.hmm.forward_backward import Band, forward_backward
from hts_cli.hmm.observations import Observations, Source
from hts_cli.hmm.training_set import TrainingSet
from hts_cli.streams import DURATION
from hts_cli.system.workers import Mapper

# For each stream, (contexts, states) row numbers; (contexts, 1) for durations.
Rows = Mapping[str, np.ndarray]


@dataclass(frozen=True)
class Hsmm:
    """Tying is `rows` and nothing else."""

    streams: tuple[Stream, ...]
    pdfs: Mapping[str, Pdfs]
    rows: Rows
    tied_gaussian: np.ndarray | None = None  # GTD's global mean and variance; until set, the tracker decides

    @property
    def output_streams(self) -> tuple[Stream, ...]:
        return tuple(stream for stream in self.streams if stream.name != DURATION)


@dataclass(frozen=True)
class Expectation:
    log_likelihood: float  # per frame
    statistics: dict[str, np.ndarray]
    all_f0: np.ndarray  # the statistics of every frame of log F0, voiced or not
    support: Band
    state_frames: np.ndarray  # (units x states,), how long each state is expected to last

    @property
    def state_edges(self) -> np.ndarray:
        """The frame at which each state of the training set starts, by those lengths."""
        return np.concatenate([[0], np.floor(np.cumsum(self.state_frames) + 0.5)]).astype(np.int32)


@dataclass(frozen=True)
class _Shared:
    source: Source
    streams: tuple[Stream, ...]
    scorers: list[Scorer]
    duration: Pdfs
    tied_gaussian: np.ndarray | None


@dataclass(frozen=True)
class _Batch:
    edges: np.ndarray
    band: Band
    rows: dict[str, np.ndarray]  # for each stream, the row that scores each state
    targets: dict[str, np.ndarray]  # and the row that takes its statistics


@dataclass(frozen=True)
class _Sums:
    log_likelihood: float
    statistics: dict[str, tuple[np.ndarray, np.ndarray]]  # for each stream, the rows touched and their sums
    all_f0: np.ndarray
    support: Band
    state_frames: np.ndarray


def _observe(shared: _Shared, batch: _Batch) -> Iterator[Observations]:
    for stream, observed in zip(
        shared.streams, shared.source.observations(shared.streams, batch.edges), strict=True
    ):
        tied = shared.tied_gaussian if stream.has_tied_gaussian else None
        yield observed if tied is None else gtd.with_unvoiced_density(observed, tied)


def _expect_batch(shared: _Shared, batch: _Batch) -> _Sums:
    layout = (batch.band.low, batch.band.offsets)
    observed = list(_observe(shared, batch))
    inputs: list[tuple[Any, ...]] = [
        (batch.rows[stream.name], each.values, each.alternative, stream_scorer)
        for stream, each, stream_scorer in zip(shared.streams, observed, shared.scorers, strict=True)
    ]
    cells = np.zeros(layout[1][-1])
    for stream, arguments in zip(shared.streams, inputs, strict=True):
        if stream.weight == 1:
            add_log_densities(cells, *layout, *arguments)
        elif stream.weight:
            own = np.zeros_like(cells)
            add_log_densities(own, *layout, *arguments)
            cells += stream.weight * own
    mean = shared.duration.mean[batch.rows[DURATION]]
    variance = shared.duration.variance[batch.rows[DURATION]]
    posterior = forward_backward(cells, batch.band, mean.ravel(), variance.ravel())

    statistics = {}
    all_f0 = np.zeros(0)
    for stream, each, arguments in zip(shared.streams, observed, inputs, strict=True):
        touched, compact = np.unique(batch.targets[stream.name], return_inverse=True)
        sums = np.zeros((len(touched), stream.statistics_width))
        accumulate(sums, compact, posterior.occupancy, *layout, *arguments)
        statistics[stream.name] = touched, sums
        if stream.has_tied_gaussian:
            all_f0 = gtd.statistics_of_all(each.values)
    touched, compact = np.unique(batch.targets[DURATION], return_inverse=True)
    durations, squares = posterior.duration.T.reshape(2, *mean.shape)
    sums = np.zeros((len(touched), 2 + 2 * mean.shape[1]))
    np.add.at(sums, compact, np.column_stack([np.ones((len(mean), 2)), durations, squares]))
    statistics[DURATION] = touched, sums
    return _Sums(posterior.log_likelihood, statistics, all_f0, posterior.support, durations.ravel())


def _batches(data: TrainingSet, band: Band, model: Hsmm, targets: Rows) -> Iterator[_Batch]:
    for first, stop in data.batches():
        units = slice(data.first_units[first], data.first_units[stop])
        edges = slice(units.start * data.states, units.stop * data.states + 1)
        origin = band.low[edges.start]
        contexts = data.contexts[units]
        yield _Batch(
            data.frame_edges(first, stop),
            Band(band.low[edges] - origin, band.high[edges] - origin),
            {name: rows[contexts].ravel().astype(np.int64) for name, rows in model.rows.items()},
            {name: rows[contexts].ravel() for name, rows in targets.items()},
        )


def expect(
    model: Hsmm, data: TrainingSet, source: Source, band: Band, mapper: Mapper, untied: bool = False
) -> Expectation:
    """One forward-backward pass. If `untied`, each context keeps its own statistics, state by state."""
    targets = model.rows
    precision = np.float32 if untied else np.float64
    if untied:
        targets = {name: np.arange(r.size).reshape(r.shape[::-1]).T for name, r in model.rows.items()}
    # An adapted model has rows that no label of the corpus reaches.
    sizes = {name: r.size if untied else len(model.pdfs[name].mean) for name, r in model.rows.items()}
    totals = {s.name: np.zeros((sizes[s.name], s.statistics_width), precision) for s in model.streams}
    outputs = model.output_streams
    scorers = [scorer(stream, model.pdfs[stream.name]) for stream in outputs]
    shared = _Shared(source, outputs, scorers, model.pdfs[DURATION], model.tied_gaussian)
    log_likelihood = 0.0
    all_f0 = []
    origin = 0
    support = [np.zeros((2, 1), np.int64)]
    state_frames = []
    for sums in mapper(_expect_batch, shared, _batches(data, band, model, targets)):
        log_likelihood += sums.log_likelihood
        all_f0.append(sums.all_f0)
        state_frames.append(sums.state_frames)
        for name, (touched, values) in sums.statistics.items():
            add_rows(totals[name], touched.astype(np.int32), values)
        support.append(origin + np.array([sums.support.low[1:], sums.support.high[1:]]))
        origin += sums.support.high[-1]
    return Expectation(
        float(log_likelihood / origin),
        totals,
        np.sum(all_f0, axis=0),
        Band(*np.hstack(support)),
        np.concatenate(state_frames),
    )


def maximise(model: Hsmm, expectation: Expectation, floors: Floors) -> Hsmm:
    pdfs = {s.name: estimate(s, expectation.statistics[s.name], floors) for s in model.streams}
    tied = model.tied_gaussian
    for stream in model.streams:
        if stream.has_tied_gaussian:
            tied = gtd.reestimated_unvoiced(stream, expectation.all_f0, expectation.statistics[stream.name])
    return replace(model, pdfs=pdfs, tied_gaussian=tied)
