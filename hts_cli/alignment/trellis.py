"""The aligner's search: a left-to-right HMM in which some stretches of states may be skipped."""

from typing import NamedTuple

import numpy as np

from hts_cli.system.kernels import njit

_IMPOSSIBLE = -1e30
_WIDEST = 600  # states alive in one frame, so that memory grows in line with the length
_LEAST_SHARE = 1e-7
# log(e^a + e^b) - max(a, b), by the gap between a and b. Looking it up is several times faster than working it out.
_STEPS_IN_A_NAT = 64
_LOG_SUM_GAINS = np.log1p(np.exp(-np.arange(12 * _STEPS_IN_A_NAT) / _STEPS_IN_A_NAT))


class Chain(NamedTuple):
    """One entry for each state."""

    column: np.ndarray  # of the frame scores
    log_stay: np.ndarray
    log_enter: np.ndarray  # from the state before
    skip_from: np.ndarray  # the state that may jump here over an optional stretch, or -1
    log_skip: np.ndarray
    earliest: np.ndarray  # the state may take frames from this one
    latest: np.ndarray  # up to this one; every state alive before it can still reach the end


@njit(fastmath=True)
def _joined(a: float, b: float, gains: np.ndarray) -> float:
    place = abs(a - b) * _STEPS_IN_A_NAT
    if place >= len(gains) - 1:
        return max(a, b)
    step = int(place)
    return max(a, b) + gains[step] + (place - step) * (gains[step + 1] - gains[step])


@njit(fastmath=True)
def _forward(
    scores: np.ndarray,
    chain: Chain,
    jump: int,
    beam: float,
    gains: np.ndarray,
    alpha: np.ndarray,
    alive: np.ndarray,
) -> None:
    """Row t of `alive` takes the first state and the stop of those that are kept, and that of `alpha` their values."""
    column, log_stay, log_enter, skip_from, log_skip, earliest, latest = chain
    states = len(column)
    last = np.empty(states)
    for j in range(states):
        last[j] = _IMPOSSIBLE
    alpha[0, 0] = last[0] = scores[0, column[0]]
    alive[0, 0] = first = 0
    alive[0, 1] = stop = 1
    for t in range(1, len(scores)):
        low = first
        high = stop = min(stop + jump, states)
        best = first
        top = _IMPOSSIBLE
        for j in range(high - 1, low - 1, -1):  # downwards, so that one array serves both frames
            here = np.uint64(j)  # which spares the test for a negative index
            value = _IMPOSSIBLE
            if earliest[here] <= t < latest[here]:
                enters = last[np.uint64(j - 1)] + log_enter[here] if j else _IMPOSSIBLE
                value = _joined(last[here] + log_stay[here], enters, gains)
                if skip_from[here] >= 0:
                    value = _joined(value, last[skip_from[here]] + log_skip[here], gains)
                value += scores[t, np.uint64(column[here])]
            last[here] = value
            if value >= top:
                top = value
                best = j
        while last[first] < last[best] - beam:
            first += 1
        while last[stop - 1] < last[best] - beam:
            stop -= 1
        alive[t, 0] = first = max(first, min(best - _WIDEST // 2, stop - _WIDEST))
        alive[t, 1] = stop = min(stop, first + _WIDEST)
        for j in range(low, high):
            if first <= j < stop:
                alpha[t, np.uint64(j - first)] = last[np.uint64(j)]
            else:
                last[np.uint64(j)] = _IMPOSSIBLE


@njit(fastmath=True)
def _backward(
    chain: Chain,
    alpha: np.ndarray,
    alive: np.ndarray,
    best_only: bool,
    occupancy: np.ndarray,
    visited: np.ndarray,
) -> None:
    """Hands each state's share of a frame back to the states from which it was reached."""
    column, log_stay, log_enter, skip_from, log_skip, _, _ = chain
    shares = np.empty(len(column))
    for j in range(len(shares)):
        shares[j] = 0.0
    low = high = len(column) - 1  # of the states that have a share
    shares[high] = 1.0
    for t in range(len(alpha) - 1, -1, -1):
        first = alive[max(t - 1, 0), 0]
        stop = alive[max(t - 1, 0), 1]
        before = alpha[max(t - 1, 0)]
        sharing = range(low, high + 1)
        low = high
        high = 0
        for j in sharing:  # upwards, so that one array serves both frames
            share = shares[j]
            shares[j] = 0.0
            if share < _LEAST_SHARE:
                continue
            occupancy[t, column[j]] += share
            visited[j] += share
            other = skip_from[j]
            stays = before[j - first] + log_stay[j] if first <= j < stop else _IMPOSSIBLE
            enters = before[j - 1 - first] + log_enter[j] if first < j <= stop else _IMPOSSIBLE
            skips = before[other - first] + log_skip[j] if first <= other < stop else _IMPOSSIBLE
            top = max(stays, enters, skips)
            if best_only:
                low = high = j if stays == top else j - 1 if enters == top else other
                shares[low] = share
                continue
            stays = 1.0 if stays == top else np.exp(stays - top)
            enters = 1.0 if enters == top else np.exp(enters - top)
            skips = np.exp(skips - top) if other >= 0 else 0.0
            share /= stays + enters + skips
            shares[j] += share * stays
            shares[max(j - 1, 0)] += share * enters
            shares[max(other, 0)] += share * skips
            low = min(low, other if other >= 0 else max(j - 1, 0))
            high = j


def search(
    scores: np.ndarray, chain: Chain, beam: float, best_only: bool
) -> tuple[float, np.ndarray, np.ndarray]:
    """Forward-backward, or with `best_only` Viterbi, over (frames, columns) float32 log densities.

    Gives the log-likelihood, the occupancy of each cell of `scores`, and the frames spent in each state.
    """
    jumps = np.flatnonzero(chain.skip_from >= 0)
    jump = int((jumps - chain.skip_from[jumps]).max(initial=1))
    states = len(chain.column)
    alpha = np.empty((len(scores), min(states, _WIDEST)))
    alive = np.empty((len(scores), 2), np.int64)
    _forward(scores, chain, jump, beam, np.zeros(1) if best_only else _LOG_SUM_GAINS, alpha, alive)
    occupancy = np.zeros(scores.shape, np.float32)
    visited = np.zeros(states)
    _backward(chain, alpha, alive, best_only, occupancy, visited)
    return float(alpha[-1, states - 1 - alive[-1, 0]]), occupancy, visited
