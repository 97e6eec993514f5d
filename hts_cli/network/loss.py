"""The loss and one update of the weights, in JAX."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax

from hts_cli.network import layers
from hts_cli.network.batches import SHARD_FRAMES, Shard, TargetFile
from hts_cli.network.layers import Array, Weights
from hts_cli.network.positions import STRIDE

_DURATION_IMPORTANCE = 0.1
_VOICING_IMPORTANCE = 0.1
_HUBER_DEVIATIONS = (
    1.0  # a larger error counts in proportion, so a slip of the pitch tracker does little harm
)
_FORGIVEN_OFFSET = 0.8
_OFFSET_PRIOR_FRAMES = 50  # so that a single word, or the end of a sentence that was cut, is forgiven less
_WEIGHT_DECAY = 0.05
_LARGEST_GRADIENT = 1.0


def predict(weights: Weights, shard: Shard, streams: Sequence[str]) -> tuple[Array, dict[str, Array]]:
    """The states' lengths and the frames of a whole shard."""
    if layers.VECTORS in weights:
        weights = layers.with_vectors(weights, shard.vectors, shard.vectors[shard.sentences[::STRIDE]])
    lengths, vectors = layers.encode(jnp, weights, shard.answers, shard.lengths[:, 0] > 0, shard.dropout)
    outputs = [*streams, layers.VOICING]
    present = shard.has_target[::STRIDE]
    return lengths, layers.decode(jnp, weights, vectors, shard.states, shard.positions, outputs, present)


def _within_sentences(errors: Array, shard: Shard) -> Array:
    """The errors, less most of what a sentence's frames share.

    A speaker's pitch and distance from the microphone drift from one sentence to the next. The text cannot tell
    that, and a network that is held to it learns the sentences by heart.
    """
    total = partial(jax.ops.segment_sum, segment_ids=shard.sentences, num_segments=len(shard.lengths))
    counted = shard.has_target[:, None].astype(errors.dtype)
    offsets = total(counted * errors) / (total(counted) + _OFFSET_PRIOR_FRAMES)
    return errors - _FORGIVEN_OFFSET * offsets[shard.sentences]


def shard_loss(
    weights: Weights, shard: Shard, streams: Sequence[str], importance: np.ndarray, views: np.ndarray | None
) -> Array:
    """The loss for each frame that a shard has room for. `importance` weighs the streams' columns."""
    lengths, outputs = predict(weights, shard, streams)
    values: Array = jnp.concatenate([outputs[name] for name in streams], axis=1)
    if views is not None:
        values = sum(
            jnp.where(shard.speakers[:, None] == n, values @ view, 0) for n, view in enumerate(views)
        )
    errors = optax.huber_loss(
        _within_sentences(values - shard.targets[:, :-1], shard), delta=_HUBER_DEVIATIONS
    )
    voicing = optax.sigmoid_binary_cross_entropy(outputs[layers.VOICING][:, 0], shard.targets[:, -1])
    frame_loss = (errors * importance).sum(axis=1) + _VOICING_IMPORTANCE * voicing
    # The gamma deviance is least at the mean length. An error in log length would make speech too fast.
    ratio = jnp.where(shard.lengths > 0, shard.lengths / lengths, 1)
    duration_loss = (ratio - 1 - jnp.log(ratio)).sum() / ratio.size
    return (
        jnp.where(shard.has_target, frame_loss, 0).sum() / SHARD_FRAMES + _DURATION_IMPORTANCE * duration_loss
    )


class Learner:
    """The compiled functions."""

    def __init__(self, targets: TargetFile, importance: np.ndarray) -> None:
        loss = partial(shard_loss, streams=list(targets.widths), importance=importance, views=targets.views)
        self.loss_and_gradient = jax.jit(jax.value_and_grad(loss))
        self.loss = jax.jit(loss)
        self.update = jax.jit(self._update, donate_argnums=(0, 1))
        self._adam = optax.scale_by_adam(b2=0.98)

    def _update(
        self, weights: Weights, moments: Any, gradients: Sequence[Weights], rate: float
    ) -> tuple[Weights, Any]:
        """AdamW, on the mean of the shards' gradients."""
        gradient = jax.tree.map(lambda *parts: sum(parts) / len(parts), *gradients)
        shrink = jnp.minimum(1, _LARGEST_GRADIENT / optax.tree.norm(gradient))
        direction, moments = self._adam.update(jax.tree.map(lambda g: shrink * g, gradient), moments)
        return jax.tree.map(lambda w, d: w - rate * (d + _WEIGHT_DECAY * w), weights, direction), moments


def adam_moments(updates: int, first: Mapping[str, np.ndarray], second: Mapping[str, np.ndarray]) -> Any:
    return jax.device_put(optax.ScaleByAdamState(np.int32(updates), dict(first), dict(second)))
