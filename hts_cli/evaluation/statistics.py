"""95% intervals and tests."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Estimate:
    """A figure and its 95% interval, each None when the data cannot give it."""

    value: float | None = None
    low: float | None = None
    high: float | None = None

    @property
    def excludes_zero(self) -> bool:
        return self.low is not None and self.high is not None and (self.low > 0 or self.high < 0)

    def show(self, decimals: int, sign: str = "") -> str:
        if self.value is None:
            return "n/a"
        style = f"{sign}z.{decimals}f"
        return f"{self.value:{style}}" + (
            "" if self.low is None else f" [{self.low:{style}}, {self.high:{style}}]"
        )


def percentile_estimate(value: float, resampled: np.ndarray) -> Estimate:
    """The bootstrap's percentile interval, over the resamples in which the figure is defined."""
    if not np.isfinite(value):
        return Estimate()
    defined = resampled[np.isfinite(resampled)]
    return Estimate(float(value), *(np.percentile(defined, [2.5, 97.5]).tolist() if len(defined) else ()))


def mean_estimate(values: Sequence[float]) -> Estimate:
    """A mean with Student's interval."""
    from scipy.special import stdtrit

    if not values:
        return Estimate()
    mean = float(np.mean(values))
    if len(values) == 1:
        return Estimate(mean)
    margin = float(stdtrit(len(values) - 1, 0.975) * np.std(values, ddof=1) / np.sqrt(len(values)))
    return Estimate(mean, mean - margin, mean + margin)


def percent_estimate(count: int, total: int) -> Estimate:
    """A share in percent, with the exact (Clopper-Pearson) interval."""
    from scipy.special import betaincinv

    if not total:
        return Estimate()
    low = betaincinv(count, total - count + 1, 0.025) if count else 0
    high = betaincinv(count + 1, total - count, 0.975) if count < total else 1
    return Estimate(100 * count / total, 100 * float(low), 100 * float(high))


def binomial_p(wins: int, losses: int) -> float | None:
    """The exact two-sided test that a win is as likely as a loss."""
    from scipy.special import bdtr

    return min(1.0, 2 * float(bdtr(min(wins, losses), wins + losses, 0.5))) if wins + losses else None
