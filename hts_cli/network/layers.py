"""The network's layers, written once for both numpy and `jax.numpy`, which the caller gives as `xp`.

An encoder turns each unit's input into its states' durations and a vector for each state. A decoder turns
those vectors, and where each frame lies in its state and unit, into the frames. Both are stacks of residual
convolutions. The decoder takes `STRIDE` frames at a step, which divides its cost by as much.
"""

from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import Any

import numpy as np

from hts_cli.network.positions import POSITIONS, STRIDE

Array = Any  # of numpy or of JAX
Weights = Mapping[str, Array]

ENCODER_WIDTH = 192
DECODER_WIDTH = 128
ENCODER_DILATIONS = (1, 1, 2)
DECODER_DILATIONS = (1, 2, 4, 1)
VOICING = "voicing"  # the output that is a logit, beside those that are streams
VECTORS = "vectors"  # a row for each speaker and each language, which is added to some layers' biases
_TAPS = 3
_LEAST_VARIANCE = 1e-5
_LONGEST_LOG_FRAMES = 7.0


# Those layers, with their widths.
_ENCODER_BIASES = dict.fromkeys(
    ["answers", *(f"encoder{block}.convolution" for block in range(len(ENCODER_DILATIONS)))], ENCODER_WIDTH
)
_DECODER_BIASES = dict.fromkeys(
    ["positions", *(f"decoder{block}.convolution" for block in range(len(DECODER_DILATIONS)))], DECODER_WIDTH
)
VECTOR_WIDTH = sum(_ENCODER_BIASES.values()) + sum(_DECODER_BIASES.values())


def weight_shapes(inputs: int, states: int, widths: Mapping[str, int]) -> dict[str, tuple[int, ...]]:
    """Every layer is a matrix and a bias. `widths` gives the values in a frame of each stream."""
    matrices = {
        "answers": (inputs, ENCODER_WIDTH),
        "durations": (ENCODER_WIDTH, states),
        "states": (ENCODER_WIDTH, states * DECODER_WIDTH),
        "positions": (STRIDE * POSITIONS, DECODER_WIDTH),
    }
    for stack, width, dilations in (
        ("encoder", ENCODER_WIDTH, ENCODER_DILATIONS),
        ("decoder", DECODER_WIDTH, DECODER_DILATIONS),
    ):
        for block in range(len(dilations)):
            matrices[f"{stack}{block}.convolution"] = (_TAPS * width, width)
            matrices[f"{stack}{block}.projection"] = (width, width)
    for name, width in {**widths, VOICING: 1}.items():
        matrices[f"output.{name}"] = (DECODER_WIDTH, STRIDE * width)
    return matrices | {f"{name}.bias": shape[1:] for name, shape in matrices.items()}


def with_vectors(weights: Weights, of_units: Array, of_steps: Array = None) -> dict[str, Array]:
    """Plain weights, which speak as the speaker and in the language whose rows of `VECTORS` are marked with a 1.

    In training, each unit and each of the decoder's steps has its own marks.
    """
    plain = {name: values for name, values in weights.items() if name != VECTORS}
    start = 0
    for name, width in (_ENCODER_BIASES | _DECODER_BIASES).items():
        marks = of_units if name in _ENCODER_BIASES or of_steps is None else of_steps
        plain[f"{name}.bias"] = weights[f"{name}.bias"] + marks @ weights[VECTORS][:, start : start + width]
        start += width
    return plain


def _linear(weights: Weights, name: str, x: Array) -> Array:
    y = x @ weights[name]
    y += weights[f"{name}.bias"]
    return y


def _layer_norm(xp: ModuleType, x: Array, width: int) -> Array:
    averaging = np.full((width, 1), 1 / width, np.float32)  # a product is quicker than a mean
    centred = x - x @ averaging
    return centred * (1 / xp.sqrt((centred * centred) @ averaging + _LEAST_VARIANCE))


def _gelu(xp: ModuleType, x: Array) -> Array:
    """In its sigmoid form, x * sigmoid(1.702 x)."""
    gate = xp.tanh(0.851 * x)
    gate += 1
    gate *= 0.5 * x
    return gate


def _block(xp: ModuleType, weights: Weights, name: str, x: Array, dilation: int, present: Array) -> Array:
    """What one block adds to `x`. Rows that are not `present` count as zeros, like those beyond the ends."""
    width = ENCODER_WIDTH if name.startswith("encoder") else DECODER_WIDTH
    normalised = _layer_norm(xp, x, width)
    if present is not None:
        normalised = xp.where(present[:, None], normalised, 0)
    zeros = np.zeros((dilation, width), np.float32)
    padded = xp.concatenate([zeros, normalised, zeros])
    taps = xp.concatenate([padded[: -2 * dilation], normalised, padded[2 * dilation :]], axis=1)
    return _linear(weights, f"{name}.projection", _gelu(xp, _linear(weights, f"{name}.convolution", taps)))


def encode(
    xp: ModuleType, weights: Weights, answers: Array, present: Array = None, dropout: Array = None
) -> tuple[Array, Array]:
    """From (units, inputs): each state's mean length in frames, and (units, states, width) vectors.

    In training, `dropout` holds a (units, width) factor for each block.
    """
    x = _linear(weights, "answers", answers)
    for block, dilation in enumerate(ENCODER_DILATIONS):
        change = _block(xp, weights, f"encoder{block}", x, dilation, present)
        x = x + (change if dropout is None else change * dropout[block])
    x = _layer_norm(xp, x, ENCODER_WIDTH)
    frames = 1 + xp.exp(xp.minimum(_linear(weights, "durations", x), _LONGEST_LOG_FRAMES))
    return frames, _linear(weights, "states", x).reshape(x.shape[0], -1, DECODER_WIDTH)


def decode(
    xp: ModuleType,
    weights: Weights,
    vectors: Array,
    states: Array,
    positions: Array,
    outputs: Sequence[str],
    present: Array = None,
) -> dict[str, Array]:
    """(frames, width) for each of `outputs`, normalised.

    `states` gives each frame's row among all the states' `vectors`, and `positions` is (frames, POSITIONS).
    The frames are a whole number of steps, and `present` has a value for each step.
    """
    x = vectors.reshape(-1, DECODER_WIDTH)[states].reshape(-1, STRIDE, DECODER_WIDTH).mean(axis=1)
    x = x + _linear(weights, "positions", positions.reshape(-1, STRIDE * POSITIONS))
    for block, dilation in enumerate(DECODER_DILATIONS):
        x = x + _block(xp, weights, f"decoder{block}", x, dilation, present)
    x = _layer_norm(xp, x, DECODER_WIDTH)
    return {name: _linear(weights, f"output.{name}", x).reshape(states.shape[0], -1) for name in outputs}
