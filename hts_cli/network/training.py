"""The training loop. It imports JAX, so it runs only in the process that `trainer` starts."""

import itertools
import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import jax
import numpy as np

from hts_cli.network import batches
from hts_cli.network.batches import SHARDS
from hts_cli.network.checkpoint import TrainingState, resumed_state, write_checkpoint
from hts_cli.network.layers import Weights
from hts_cli.network.loss import Learner, adam_moments
from hts_cli.network.schedule import LearningCurve
from hts_cli.network.training_setup import TrainingSetup

_DIVERGED = 3.0  # times the first loss, or that of giving every frame the speaker's mean


def _check_losses(curve: LearningCurve, mean_loss: float) -> None:
    first = curve.held_out[0]
    latest = np.array([curve.held_out[-1], curve.training[-1]])
    done = curve.updates[-1]
    if not latest.max() < _DIVERGED * max(mean_loss, first):
        raise FloatingPointError(f"its loss grew from {first:.3g} to {latest.max():.3g} by update {done}")


class TrainingRun:
    def __init__(self, setup: TrainingSetup, pool: ThreadPoolExecutor) -> None:
        self._setup = setup
        self._pool = pool
        self._rows = batches.unit_rows(setup.training)
        self._learner = Learner(setup.targets, setup.importance)

    def _shard(self, pieces: list[batches.Piece]) -> batches.Shard:
        return batches.filled_shard(
            pieces, self._setup.targets, self._rows, self._setup.inputs, self._setup.vectors
        )

    def _gradient(self, weights: Weights, numbered: tuple[int, list[batches.Piece]]) -> tuple[float, Weights]:
        number, pieces = numbered
        random = np.random.default_rng([self._setup.seed, number, 1])
        loss, gradient = self._learner.loss_and_gradient(
            weights, batches.with_dropout(self._shard(pieces), random)
        )
        return float(loss), gradient

    def _held_out_loss(self, weights: Weights) -> float:
        def loss(pieces: list[batches.Piece]) -> float:
            return float(self._learner.loss(weights, self._shard(pieces)))

        frames = sum(int(example.lengths.sum()) for example in self._setup.held_out)
        losses = self._pool.map(loss, batches.packed(self._setup.held_out, self._rows))
        return sum(losses) * batches.SHARD_FRAMES / frames

    def updates(self, checkpoint: Path) -> Iterator[int]:
        """Gives each update's number as it is made. Raises FloatingPointError if training diverges."""
        setup = self._setup
        state = resumed_state(checkpoint, setup)
        schedule = setup.schedule
        curve = state.curve
        done = state.updates
        best = state.best_weights
        weights = jax.device_put(state.weights)
        moments = adam_moments(done, state.first_moments, state.second_moments)
        # The outputs are normalised, so a network of zeros gives the mean.
        mean_loss = self._held_out_loss(jax.device_put(jax.tree.map(np.zeros_like, state.weights)))
        if not curve.updates:
            curve.constant_loss = mean_loss
            first_loss = self._held_out_loss(weights)
            curve.add(0, first_loss, first_loss)
        every_shard = batches.packed(batches.shuffled_epochs(setup.training, setup.seed), self._rows)
        shards = itertools.islice(enumerate(every_shard), done * SHARDS, None)
        losses: list[float] = []
        while done < (last := schedule.last_update(curve)):
            results = self._pool.map(partial(self._gradient, weights), itertools.islice(shards, SHARDS))
            shard_losses, gradients = zip(*results, strict=True)
            if not math.isfinite(sum(shard_losses)):
                raise FloatingPointError(f"its loss was not a number at update {done + 1}")
            weights, moments = self._learner.update(weights, moments, gradients, schedule.rate(done, last))
            done += 1
            losses += shard_losses
            if done % schedule.check_interval == 0 or done == last:
                curve.add(done, float(np.mean(losses)), self._held_out_loss(weights))
                losses = []
                _check_losses(curve, mean_loss)
                copied, first, second = jax.tree.map(np.array, (weights, moments.mu, moments.nu))
                if curve.held_out[-1] < min(curve.held_out[:-1]):
                    best = copied
                write_checkpoint(checkpoint, setup, TrainingState(copied, first, second, best, curve))
            yield done


def train(setup: TrainingSetup, checkpoint: Path, threads: int) -> Iterator[int]:
    """The last checkpoint holds the result."""
    with ThreadPoolExecutor(min(threads, SHARDS)) as pool:
        yield from TrainingRun(setup, pool).updates(checkpoint)
