"""Forward-backward with explicit durations, for a left-to-right chain of states without skips.

A path is a choice of boundaries: state j takes the frames from boundary j up to boundary j + 1. Pruning gives
each boundary a window of frames, so time and memory grow in line with the length, and no duration needs a
limit. Utterances may be chained, as a boundary with a one-frame window cuts the computation exactly in two.
"""

from dataclasses import dataclass

import numpy as np

from hts_cli.system.kernels import njit

_IMPOSSIBLE = -1e300
_BEAM = 25.0  # terms this far below a sum's largest are lost in its rounding
_SUPPORT = 1e-4


@dataclass(frozen=True)
class Band:
    """Boundary j lies in `low[j]`..`high[j]`, inclusive. The first and last have one place each."""

    low: np.ndarray
    high: np.ndarray

    @property
    def offsets(self) -> np.ndarray:
        """Where each state's cells start: one cell for each frame from low[j] up to high[j + 1]."""
        return np.concatenate([[0], np.cumsum(self.high[1:] - self.low[:-1])])

    def tightened(self) -> "Band":
        """Without the places that would leave some state no frame."""
        steps = np.arange(len(self.low))
        low = np.maximum.accumulate(self.low - steps) + steps
        return Band(low, np.minimum.accumulate((self.high - steps)[::-1])[::-1] + steps)

    def middle(self) -> np.ndarray:
        """One path through the band."""
        band = self.tightened()  # or the middles of neighbouring windows may cross
        return np.asarray((band.low + band.high) // 2)


@dataclass(frozen=True)
class Posterior:
    log_likelihood: float
    occupancy: np.ndarray  # for each cell
    duration: np.ndarray  # (states, 2): the expected duration, and that of its square
    support: Band  # where each boundary has any probability to speak of


@njit(fastmath=True)
def _forward(
    cells: np.ndarray,
    offsets: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
    slots: np.ndarray,
    mean: np.ndarray,
    variance: np.ndarray,
    widest: int,
) -> np.ndarray:
    """log P(frames before t, boundary j = t). Each state's cells become their running sum."""
    alpha = np.empty(slots[-1])
    alpha[0] = 0.0
    entry = np.empty(widest)
    terms = np.empty(widest)
    for j in range(len(mean)):
        base = offsets[j] - low[j] - 1  # cells[base + t] sums the frames before t
        for cell in range(offsets[j] + 1, offsets[j + 1]):
            cells[cell] += cells[cell - 1]
        starts = high[j] - low[j] + 1
        for i in range(starts):
            entry[i] = alpha[slots[j] + i] - (cells[base + low[j] + i] if i else 0.0)
        scale = -0.5 / variance[j]
        constant = -0.5 * np.log(2 * np.pi * variance[j])
        for t in range(low[j + 1], high[j + 1] + 1):
            count = min(starts, t - low[j])
            longest = t - low[j] - mean[j]
            best = _IMPOSSIBLE
            for i in range(count):
                terms[i] = entry[i] + scale * (longest - i) * (longest - i)
            for i in range(count):
                best = max(best, terms[i])
            total = 0.0
            for i in range(count):
                if terms[i] >= best - _BEAM:
                    total += np.exp(terms[i] - best)
            alpha[slots[j + 1] + t - low[j + 1]] = best + np.log(total) + constant + cells[base + t]
    return alpha


@njit(fastmath=True)
def _backward(
    cells: np.ndarray,
    offsets: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
    slots: np.ndarray,
    mean: np.ndarray,
    variance: np.ndarray,
    alpha: np.ndarray,
    duration: np.ndarray,
    support: np.ndarray,
) -> None:
    """The backward pass, carried as boundary posteriors (alpha x beta). The cells become occupancies."""
    posterior = np.zeros(slots[-1])
    posterior[-1] = 1.0
    for j in range(len(mean) - 1, -1, -1):
        base = offsets[j] - low[j] - 1
        scale = -0.5 / variance[j]
        constant = -0.5 * np.log(2 * np.pi * variance[j])
        for t in range(low[j + 1], high[j + 1] + 1):
            end = slots[j + 1] + t - low[j + 1]
            if posterior[end] < 1e-12:
                continue
            rest = constant + cells[base + t] - alpha[end]
            for s in range(low[j], min(high[j] + 1, t)):
                start = slots[j] + s - low[j]
                frames = t - s
                term = alpha[start] + rest + scale * (frames - mean[j]) * (frames - mean[j])
                if s > low[j]:
                    term -= cells[base + s]
                if term > -_BEAM:
                    joint = posterior[end] * np.exp(term)
                    posterior[start] += joint
                    duration[j, 0] += joint * frames
                    duration[j, 1] += joint * frames * frames
        inside = 0.0  # has begun, less has ended
        for t in range(low[j], high[j + 1]):
            if t <= high[j]:
                begins = posterior[slots[j] + t - low[j]]
                inside += begins
                if begins > _SUPPORT:
                    support[0, j] = min(support[0, j], t)
                    support[1, j] = t
            if t >= low[j + 1]:
                inside -= posterior[slots[j + 1] + t - low[j + 1]]
            cells[base + t + 1] = inside


def forward_backward(cells: np.ndarray, band: Band, mean: np.ndarray, variance: np.ndarray) -> Posterior:
    """`cells` holds log output densities and is used up. `mean` and `variance` are each state's duration's.

    The band must be tightened.
    """
    slots = np.concatenate([[0], np.cumsum(band.high - band.low + 1)])
    shared = (cells, band.offsets, band.low, band.high, slots, mean, variance)
    alpha = _forward(*shared, np.diff(slots).max())
    duration = np.zeros((len(mean), 2))
    support = np.array([band.high, band.high])
    _backward(*shared, alpha, duration, support)
    return Posterior(float(alpha[-1]), cells, duration, Band(*support))
