"""How long a network trains, at what rate, and when it should stop, and which of its weights are kept."""

import math
from dataclasses import dataclass, field

_UPDATES_FOR_AN_HOUR = 2700
_FINE_TUNING_SHARE = 1 / 2
_FEWEST_UPDATES, _MOST_UPDATES = 100, 20_000
_RATE = 2.5e-3
_FINE_TUNING_RATE = 4e-4
_WARMING_SHARE = 0.05
_HOLDING_SHARE = 0.4
_CHECKS = 25
_LONGEST_CHECK_INTERVAL = 200
_PATIENCE = 3  # checks with no new lowest loss
# The last weights have settled as the rate fell, so earlier ones must win by more than a few sentences' noise.
_CLEARLY_BETTER = 0.97
_LEARNT = 0.9  # of the loss of one constant sound; a network that starts from nothing must get under it


@dataclass(frozen=True)
class Schedule:
    """The rate rises, holds, and falls to zero. It falls early if the held-out loss has stopped improving."""

    most_updates: int
    peak_rate: float

    @classmethod
    def usual(cls, speech_s: float, fine_tuning: bool) -> "Schedule":
        """The updates grow with the square root of the speech, so a larger corpus takes fewer epochs."""
        updates = (
            _UPDATES_FOR_AN_HOUR * math.sqrt(speech_s / 3600) * (_FINE_TUNING_SHARE if fine_tuning else 1)
        )
        updates = min(max(updates, _FEWEST_UPDATES), _MOST_UPDATES)
        return cls(round(updates), _FINE_TUNING_RATE if fine_tuning else _RATE)

    @property
    def check_interval(self) -> int:
        return min(math.ceil(self.most_updates / _CHECKS), _LONGEST_CHECK_INTERVAL)

    def last_update(self, curve: "LearningCurve") -> int:
        levelled = curve.levelled_at()
        return min(math.ceil(levelled / _HOLDING_SHARE), self.most_updates) if levelled else self.most_updates

    def rate(self, done: int, last_update: int) -> float:
        rising = (done + 1) / (_WARMING_SHARE * self.most_updates)
        falling = (1 - done / last_update) / (1 - _HOLDING_SHARE)
        return self.peak_rate * min(rising, 1, falling)


@dataclass
class LearningCurve:
    """The losses at each check. The first check is before any update."""

    updates: list[int] = field(default_factory=list)
    training: list[float] = field(default_factory=list)  # the mean since the check before, with dropout
    held_out: list[float] = field(default_factory=list)
    # Formats 1 and 2 lack these, and always kept the last weights.
    constant_loss: float | None = None  # held out, of giving every frame the speaker's mean
    kept_update: int | None = None

    def add(self, updates: int, training: float, held_out: float) -> None:
        self.updates.append(updates)
        self.training.append(training)
        self.held_out.append(held_out)

    def check_to_keep(self, fine_tuning: bool) -> int | None:
        """The last check or the best one. None if no weights are good enough to speak with."""
        assert self.constant_loss is not None
        first, last, lowest = self.held_out[0], self.held_out[-1], min(self.held_out)
        if lowest >= self.constant_loss * (1 if fine_tuning else _LEARNT):
            return None
        is_last_worse = last > first or lowest < _CLEARLY_BETTER * last
        return self.held_out.index(lowest) if is_last_worse else len(self.held_out) - 1

    def levelled_at(self) -> int | None:
        """The update at which the held-out loss had first gone `_PATIENCE` checks without a new low."""
        best = 0
        for check, loss in enumerate(self.held_out):
            if loss < self.held_out[best]:
                best = check
            if check - best >= _PATIENCE:
                return self.updates[check]
        return None
