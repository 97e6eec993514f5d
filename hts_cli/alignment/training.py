"""Trains a corpus's aligner: which recordings it learns from, and in which passes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hts_cli.alignment import aligner
from hts_cli.alignment.aligner import Aligner, Cepstra
from hts_cli.alignment.chain import Script
from hts_cli.alignment.fit import FEWEST_TO_JUDGE
from hts_cli.corpora.prepared import Recording
from hts_cli.corpora.split import draw
from hts_cli.system.progress import bar
from hts_cli.system.workers import Workers

_TRAINING_S = 1200  # a monophone model gains nothing from more
_SHORT_S = 20
_EARLY_SCRIPTS = 100  # enough to find the way from a flat start
_LAST_PASSES = 2  # which learn from all
_TIMED_PASSES = 2

_State = dict[str, np.ndarray]
# Given the number of passes, the start and one pass, it runs them, and may keep the state between two.
PassRunner = Callable[[int, Callable[[], _State], Callable[[_State, int], tuple[_State, float]]], _State]
# Gives timed versions of some scripts, and cepstra that include theirs.
Examples = Callable[[Sequence[Script], Cepstra], tuple[list[Script], Cepstra]]


def _with_every_phone(scripts: Sequence[Script], count: int) -> list[Script]:
    """The first `count`, and each later one that has a phone which is new."""
    chosen = []
    seen = set[str]()
    for number, script in enumerate(scripts):
        if number < count or not seen.issuperset(script.phones):
            chosen.append(script)
            seen.update(script.phones)
    return chosen


def to_train_on(scripts: Sequence[Script], recordings: Mapping[str, Recording]) -> list[Script]:
    """Enough of them, and every phone."""
    # Timed recordings teach the corpus's own conventions, and short ones are the safest to start from.
    ranked = sorted(
        scripts,
        key=lambda s: (s.boundaries is None, recordings[s.utterance].seconds > _SHORT_S, draw(s.utterance)),
    )
    seconds = np.cumsum([recordings[script.utterance].seconds for script in ranked])
    return _with_every_phone(ranked, int((seconds <= _TRAINING_S).sum()))


def _unrecorded(
    passes: int, start: Callable[[], _State], step: Callable[[_State, int], tuple[_State, float]]
) -> _State:
    state = start()
    for number in bar(range(passes), "align", passes, "pass"):
        state = step(state, number)[0]
    return state


def train_aligner(
    phones: set[str],
    scripts: Sequence[Script],
    cepstra: Cepstra,
    passes: int,
    workers: Workers,
    sonorants: set[str],
    examples: Examples | None = None,
    run_passes: PassRunner = _unrecorded,
) -> Aligner:
    """The first passes learn from the scripts that have times, or from `examples` if those are too few."""
    mapper = workers.cluster_or(workers.warm_processes)
    flat = aligner.flat_start(phones, scripts, cepstra, mapper)
    with_times = [script for script in scripts if script.boundaries is not None]
    if len(with_times) == len(scripts):
        passes = 2 * _TIMED_PASSES
    if examples and len(with_times) < min(len(scripts), FEWEST_TO_JUDGE):
        with_times, cepstra = examples(scripts, cepstra)
    elif (
        len(with_times) < len(scripts) < FEWEST_TO_JUDGE
    ):  # so few often settle in the wrong place from a flat start
        flat = aligner.with_sonorants_apart(flat, scripts, cepstra, sonorants)

    early = _with_every_phone(scripts, _EARLY_SCRIPTS)

    def step(state: _State, number: int) -> tuple[_State, float]:
        supervised = number < min(_TIMED_PASSES, passes - 1) and len(with_times) >= FEWEST_TO_JUDGE
        model = replace(flat, mean=state["mean"], variance=state["variance"])
        progress = number / max(passes - 1, 1)
        taught = with_times if supervised else scripts if number >= passes - _LAST_PASSES else early
        model, likelihood = aligner.reestimate(model, taught, cepstra, progress, mapper)
        return {"mean": model.mean, "variance": model.variance}, likelihood

    state = run_passes(passes, lambda: {"mean": flat.mean, "variance": flat.variance}, step)
    return replace(flat, mean=state["mean"], variance=state["variance"])
