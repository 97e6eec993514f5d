"""What a recording says, as the left-to-right chain of states that the aligner searches."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hts_cli.alignment.trellis import Chain
from hts_cli.hmm.training_set import with_minimum_duration

STATES = 5
# A state lasts about three frames. A pause lasts as long as it likes: staying in it costs nothing.
_STAY_PROBABILITY = 0.7
_LEAVE_PROBABILITY = 0.3
_FASTEST_LEAVING = 0.9
_PAUSE_REPEATS = 3  # an optional pause passes each state this often, so that it outlasts a stop's closure
_PAUSE_COST = 2.0  # the log-likelihood that an optional pause must gain to be made
_PAUSE_NUMBER = 0  # among the model's phones


@dataclass(frozen=True)
class Script:
    """What a recording says. `boundaries`, in frames, are given where the corpus has times."""

    utterance: str
    phones: tuple[str, ...]
    optional: tuple[bool, ...]
    boundaries: np.ndarray | None = None
    end_silences: tuple[int, int] = (0, 0)  # frames that surely belong to the first and the last pause

    @property
    def least_frames(self) -> int:
        return STATES * self.optional.count(False)


def _optional_stretches(is_optional: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The state before each optional pause, and the state after it."""
    steps = np.diff(is_optional.astype(int))
    return np.flatnonzero(steps > 0), np.flatnonzero(steps < 0) + 1


def _states_still_to_pass(is_optional: np.ndarray) -> np.ndarray:
    """After each state, the fewest that lead to the end. A pause that was begun has to be finished."""
    required = np.flatnonzero(~is_optional)
    passed = np.cumsum(~is_optional)
    optional = np.flatnonzero(is_optional)
    remaining = len(required) - passed
    remaining[optional] += required[passed[optional]] - optional - 1
    return np.asarray(remaining)


def paced(chain: Chain, script: Script, states: int, speech_frames: int) -> Chain:
    """The chain with a bonus for each step on, so that the likeliest path so far keeps the speaker's pace.

    Every whole path gains the same, so only the pruning changes. Without it, a flat start on a minute of speech
    runs ahead or falls behind by more than the search is wide.
    """
    is_required = ~np.array(script.optional)
    leaving = min(states * is_required.sum() / max(speech_frames, 1), _FASTEST_LEAVING)
    bonus = np.log(leaving / (1 - leaving) * _STAY_PROBABILITY / _LEAVE_PROBABILITY)
    bonuses = bonus * is_required.repeat(states * np.where(is_required, 1, _PAUSE_REPEATS))
    return chain._replace(log_enter=chain.log_enter + bonuses, log_skip=chain.log_skip + bonuses)


def chain_for(
    script: Script, model_phones: Sequence[str], states: int, frames: int
) -> tuple[Chain, np.ndarray, np.ndarray]:
    """The chain; the model's row for each of its columns; and each state's place in `Alignment.frames`."""
    repeats = np.where(script.optional, _PAUSE_REPEATS, 1).repeat(states)
    places = np.arange(len(repeats)).repeat(repeats)
    phone, state_in_phone = np.divmod(places, states)
    is_optional = np.array(script.optional)[phone]
    model_phone = np.array([model_phones.index(name) for name in script.phones])[phone]
    rows, column = np.unique(model_phone * states + state_in_phone, return_inverse=True)

    log_stay = np.where(model_phone == _PAUSE_NUMBER, 0.0, np.log(_STAY_PROBABILITY))
    log_skip = np.full(len(places), np.log(_LEAVE_PROBABILITY))
    log_enter = log_skip.copy()
    skip_from = np.full(len(places), -1)
    before_pause, after_pause = _optional_stretches(is_optional)
    log_enter[before_pause + 1] -= _PAUSE_COST
    skip_from[after_pause] = before_pause

    if script.boundaries is None:
        earliest = np.zeros(len(places), np.int64)
        latest = frames - _states_still_to_pass(is_optional)
    else:
        bounds = with_minimum_duration(script.boundaries, states)
        earliest = bounds[phone]
        latest = bounds[phone + 1] - (states - 1 - state_in_phone)
    return Chain(column, log_stay, log_enter, skip_from, log_skip, earliest, latest), rows, places
