"""F0 with a globally tied distribution (GTD), step by step.

Yu, Toda, Gašić, Keizer, Mairesse, Thomson and Young, "Probabilistic modelling of F0 in unvoiced regions in HMM
based speech synthesis", ICASSP 2009 (the GTD paper), section 3. Every frame has an F0, so log F0 and its deltas
are one observation o, and state θ gives it the density

    b_θ(o) = c_uv N(o; μ_uv, σ_uv) + c_v N(o; μ_θ, σ_θ)                                        (3)

| paper | here |
|---|---|
| μ_uv, σ_uv | `Hsmm.tied_gaussian`: a row of means and a row of variances |
| μ_θ, σ_θ | `Pdfs.mean`, `Pdfs.variance` |
| c_v, and c_uv = 1 - c_v | `Pdfs.weight` |

The paper's point is that the rest is ordinary HMM training. Where a step needs nothing of its own, its heading
below names the shared code that takes it. Our departures from the paper come last.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hts_cli.dsp.interpolation import interpolated
from hts_cli.formats.parameters import is_voiced
from hts_cli.hmm.distributions import Stream, moments
from hts_cli.hmm.observations import Observations, Source
from hts_cli.hmm.training_set import TrainingSet
from hts_cli.streams import Windows

# The paper's "pre-defined Gaussian distribution with large variance", of log F0. It gives no figures.
_PSEUDO_MEAN = np.log(180.0)
_PSEUDO_DEVIATION = 0.6
_LEAST_UNVOICED_FRAMES = 10  # with no more, the tied Gaussian is estimated from all frames


# Step 1. F0 observations in unvoiced regions. Log F0 is (frames, 1), and the tracker's candidates are
# (frames, candidates) in Hz, the strongest first, with 0 for none.


def _one_best(candidates_hz: np.ndarray) -> np.ndarray:
    """1-Best selection: the tracker's first candidate."""
    return np.asarray(np.log(np.maximum(candidates_hz, 1))[:, :1])


def _nearest_to_interpolation(log_f0: np.ndarray, candidates_hz: np.ndarray) -> np.ndarray:
    """Interpolation-based selection: the candidate closest to a line through the unvoiced region."""
    candidates = np.log(np.maximum(candidates_hz, 1))
    distance = np.abs(candidates - interpolated(log_f0, is_voiced(log_f0[:, 0]), _PSEUDO_MEAN))
    nearest = np.where(candidates_hz > 0, distance, np.inf).argmin(axis=1)
    return np.take_along_axis(candidates, nearest[:, None], 1)


def fill_unvoiced(log_f0: np.ndarray, candidates_hz: np.ndarray, fill: str, seed: int) -> np.ndarray:
    """Log F0 with a value in every frame. `fill` is "best", "nearest", or "random" for pseudo-F0."""
    random = np.random.default_rng(seed)
    unvoiced = ~is_voiced(log_f0[:, 0])
    has_candidate = candidates_hz[:, 0] > 0
    if fill == "random" or not (unvoiced & has_candidate).any():
        values = random.normal(_PSEUDO_MEAN, _PSEUDO_DEVIATION, log_f0.shape)
    else:
        selected = (
            _one_best(candidates_hz) if fill == "best" else _nearest_to_interpolation(log_f0, candidates_hz)
        )
        values = _drawn_where_none(selected, has_candidate, unvoiced, random)  # departure A
    return np.where(unvoiced[:, None], values, log_f0).astype(np.float32)


# Step 2. Initialising μ_uv and σ_uv, in either of the paper's two ways. The first pass follows the tracker's
# voicing, so in that pass `reestimated_unvoiced` gives "the global distribution over all unvoiced F0 values".
# With f0.init=preset, this takes its place.


def preset_unvoiced(windows: Windows) -> np.ndarray:
    """Independent pseudo-F0 values, as each window sees them."""
    return np.array(
        [[sum(taps) * _PSEUDO_MEAN, np.dot(taps, taps) * _PSEUDO_DEVIATION**2] for taps in windows]
    ).T


# Step 3. The state density, equation 3. Its tied term is the same for every state, so it is computed here, once
# a frame. `emission.add_log_densities` weighs it by c_uv and adds each state's own term.


def with_unvoiced_density(observations: Observations, tied_gaussian: np.ndarray) -> Observations:
    """With log N(o; μ_uv, σ_uv) as each frame's alternative, in place of the tracker's decision."""
    o = observations.values
    mu_uv, sigma_uv = tied_gaussian
    log_density = -0.5 * ((o - mu_uv) ** 2 @ (1 / sigma_uv) + np.log(2 * np.pi * sigma_uv).sum())
    return Observations(o, log_density[:, None].astype(np.float32))


# Step 4. Posteriors. `forward_backward` gives the occupancy γ_θ(t), and `emission.accumulate` gives the voiced
# component its soft share, γ_θ(t) c_v N(o; μ_θ, σ_θ) / b_θ(o). A frame's posteriors sum to one, so the tied
# Gaussian's statistics are those of all the frames, less what the voiced components took.


def statistics_of_all(values: np.ndarray) -> np.ndarray:
    """One row of statistics, in which each of these observations counts in full."""
    o = values.astype(np.float64)
    return np.concatenate([[len(o), len(o)], o.sum(axis=0), (o**2).sum(axis=0)])


# Step 5. Re-estimation. `distributions.estimate` updates each state's c_v, μ_θ and σ_θ.


def reestimated_unvoiced(stream: Stream, of_all: np.ndarray, of_states: np.ndarray) -> np.ndarray:
    """μ_uv and σ_uv, from a pass's `statistics_of_all` and its statistics for each state."""
    unvoiced = of_all - of_states.sum(axis=0)
    frames = unvoiced[1]
    return np.array(moments(stream, unvoiced if frames > _LEAST_UNVOICED_FRAMES else of_all))


# Step 6. Clustering by MDL, equation 2, is `clustering.cluster`, with λ as `Request.factor`. A leaf adds
# `Stream.free_parameters` to α: 7 here, against MSD's 9, so the same λ gives more leaves.

# Step 7. Synthesis is as for MSD: `synthesis.tree_model.TreeModel.voiced_states` calls a state voiced if c_v is
# over 0.5, and F0 is generated from μ_θ and σ_θ. A voice therefore keeps no tied Gaussian.


# Our departures. A and B follow. C: durations are those of the HSMM, trained with the other streams, where the
# paper's section 4 estimates them afterwards from Viterbi alignments.


def _drawn_where_none(
    selected: np.ndarray, has_candidate: np.ndarray, unvoiced: np.ndarray, random: np.random.Generator
) -> np.ndarray:
    """Departure A: a frame with no candidate draws from the utterance's other fills.

    The paper's tracker has candidates for every frame, but Praat has none for many. Wide random values would
    inflate the tied Gaussian, until it lost even the fills to the states' own Gaussians, and voiceless sounds
    came out voiced.
    """
    drawn = random.choice(selected[unvoiced & has_candidate], len(selected))
    return np.where(has_candidate[:, None], selected, drawn)


def with_voiced_variance(
    streams: Sequence[Stream], stream: Stream, data: TrainingSet, source: Source
) -> Stream:
    """Departure B: `stream`, with the variance of the windows that the tracker calls voiced throughout.

    `distributions.pooled` takes the variance floors from it, as it does for MSD. The states' own Gaussians also
    take in some fills, and the jumps to them at voicing edges, which would raise every floor.
    """
    place = streams.index(stream)
    as_msd = [replace(each, distribution="msd") if each is stream else each for each in streams]
    windows = []
    for first, stop in data.batches():
        observed = source.observations(as_msd, data.frame_edges(first, stop))[place]
        windows.append(observed.values[observed.wholly_present])
    voiced = np.vstack(windows)
    if len(voiced) < 2:
        return stream
    return replace(stream, voiced_variance=tuple(voiced.var(axis=0, dtype=np.float64).tolist()))
