"""Aligns a corpus, and says of each recording whether its alignment can be trusted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hts_cli.alignment import aligner
from hts_cli.alignment.aligner import Aligner, Alignment, Cepstra
from hts_cli.alignment.chain import Script
from hts_cli.alignment.extra_speech import speech_in_pause
from hts_cli.alignment.fit import FEWEST_TO_JUDGE, typical
from hts_cli.alignment.restarts import false_start
from hts_cli.formats.labels import PAUSE
from hts_cli.system.progress import bar
from hts_cli.system.workers import Workers

# Seconds of vowels that show a pause to hold speech
_IN_PAUSE_S = 0.12
# A model of a few sentences may put a syllable in a pause: the vowels of this many phones, over their number.
_STRAY_PHONES = 40
_MOST_STRAY_S = 0.5
_MORE_IN_OPEN_PAUSE_S = 0.13  # one that may take any sound also takes a word that is said unusually

_OPEN_PAUSE_COST = 1.6  # of each frame that it takes, in multiples of the highest misfit that is allowed
_RESTART_OVER_USUAL = 1.2  # a false start is looked for where the worst stretch is this much worse than usual
_HARMLESS_SHARE = 0.01  # of the speech that a model learnt from may be missing from the text

_COLLAPSED_SHARE = 0.5  # of the phones at their least length. Fast speech has a quarter,
_COLLAPSED_OVER_USUAL = 0.3  # but longer frames raise the share in every recording
_FEWEST_TO_COLLAPSE = 8  # phones
_ENOUGH_TO_GENERALISE = 100  # sentences

Learn = Callable[[Sequence[Script]], Aligner]  # from the start


@dataclass(frozen=True)
class Verdict:
    alignment: Alignment
    misfit: float  # as a multiple of the typical one
    extra_speech: range | None  # frames that the transcript has no words for
    is_collapsed: bool


def _share_at_least_length(script: Script, alignment: Alignment) -> float:
    lengths = alignment.frames[np.array(script.phones) != PAUSE].max(axis=1)
    is_judged = script.boundaries is None and len(lengths) >= _FEWEST_TO_COLLAPSE
    return float(np.mean(lengths == 1)) if is_judged else 0.0


@dataclass(frozen=True)
class _Norms:
    """What a corpus's sound recordings are like."""

    misfit: float  # the typical one
    worst_misfit: float
    most_at_least_length: float  # the share of their phones
    most_in_pause_s: float  # of vowels


@dataclass(frozen=True)
class Judge:
    cepstra: Cepstra
    vowels: Mapping[str, np.ndarray]  # each utterance's `vowel_frames`
    shift_s: float
    most_misfit: float  # as a multiple of the typical one
    workers: Workers

    def _align(self, model: Aligner, scripts: Sequence[Script], cost: float | None = None) -> list[Alignment]:
        mapper = self.workers.cluster_or(self.workers.warm_processes)
        return list(bar(aligner.align(model, scripts, self.cepstra, mapper, cost), "align", len(scripts)))

    def _norms(self, scripts: Sequence[Script], found: Sequence[Alignment], learnt_from: int) -> _Norms:
        usual_share = float(np.median(list(map(_share_at_least_length, scripts, found))))
        vowel_frames = np.median(
            [self.vowels[each.utterance].sum() / each.optional.count(False) for each in scripts]
        )
        stray_s = _STRAY_PHONES * vowel_frames * self.shift_s / learnt_from
        return _Norms(
            typical(each.misfit for each in found),
            typical(each.worst_misfit for each in found),
            max(_COLLAPSED_SHARE, usual_share + _COLLAPSED_OVER_USUAL),
            float(np.clip(stray_s, _IN_PAUSE_S, _MOST_STRAY_S)),
        )

    def _in_pause(self, script: Script, alignment: Alignment, least_s: float) -> range | None:
        return speech_in_pause(
            script, alignment, self.vowels[script.utterance], round(least_s / self.shift_s)
        )

    def _false_starts(
        self, model: Aligner, pairs: Sequence[tuple[Script, Alignment]], norms: _Norms
    ) -> dict[str, range]:
        def first_try(_: None, pair: tuple[Script, Alignment]) -> range | None:
            is_vowel = self.vowels[pair[0].utterance]
            return false_start(model, *pair, self.cepstra, is_vowel, norms.misfit, self.shift_s)

        least = _RESTART_OVER_USUAL * norms.worst_misfit
        doubted = [
            (script, each) for script, each in pairs if any(script.optional) and each.worst_misfit > least
        ]
        found = zip(doubted, self.workers.processes(first_try, None, doubted), strict=True)
        return {script.utterance: frames for (script, _), frames in found if frames}

    def _verdicts(
        self, model: Aligner, scripts: Sequence[Script], found: Sequence[Alignment], norms: _Norms
    ) -> dict[str, Verdict]:
        limit = self.most_misfit * norms.misfit
        pairs = list(zip(scripts, found, strict=True))
        # Phones may have been stretched over the extra speech. They give it up to a pause that can take any sound.
        strained = [
            script for script, each in pairs if script.boundaries is None and each.worst_misfit > limit
        ]
        opened = self._align(model, strained, _OPEN_PAUSE_COST * limit) if strained else []
        given_up = {
            script.utterance: self._in_pause(script, each, norms.most_in_pause_s + _MORE_IN_OPEN_PAUSE_S)
            for script, each in zip(strained, opened, strict=True)
        }
        extra = {
            script.utterance: given_up.get(script.utterance)
            or self._in_pause(script, each, norms.most_in_pause_s)
            for script, each in pairs
        }
        extra |= self._false_starts(model, [pair for pair in pairs if not extra[pair[0].utterance]], norms)
        return {
            script.utterance: Verdict(
                each,
                each.misfit / norms.misfit,
                extra[script.utterance],
                _share_at_least_length(script, each) > norms.most_at_least_length,
            )
            for script, each in pairs
        }

    def _has_failed(self, verdict: Verdict, corpus_size: int) -> bool:
        """Whether the model may be at fault, where a misfit that can be judged lays the fault on the text."""
        is_misfit = verdict.misfit > self.most_misfit
        return verdict.is_collapsed or (
            corpus_size < FEWEST_TO_JUDGE if is_misfit else bool(verdict.extra_speech)
        )

    def _revised(self, script: Script, before: Verdict, after: Verdict, norms: _Norms) -> Verdict:
        """An alignment stands if only the open pause had doubted it."""
        in_pause = self._in_pause(script, before.alignment, norms.most_in_pause_s)
        is_astray = before.is_collapsed or before.misfit > self.most_misfit or in_pause
        return after if is_astray else replace(before, extra_speech=after.extra_speech)

    def _with_hearings(
        self, model: Aligner, trained_on: Sequence[Script], scripts: Sequence[Script], learn: Learn
    ) -> dict[str, Verdict]:
        """A model of a few sentences fits any new one badly, so a new one that seems wrong is learnt and tried again.

        One more pass is tried first. That only confirms an alignment that has gone astray, which needs a new start.
        Those models align nothing else, so the held-out recordings do not shape the training labels.
        """
        first = self._align(model, scripts)
        norms = self._norms(scripts, first, len(trained_on))
        verdicts = self._verdicts(model, scripts, first, norms)
        known = {script.utterance for script in trained_on}
        new = [script for script in scripts if script.utterance not in known]
        if doubted := [script for script in new if verdicts[script.utterance].misfit > self.most_misfit]:
            mapper = self.workers.cluster_or(self.workers.warm_processes)
            wider = aligner.reestimate(model, [*trained_on, *doubted], self.cepstra, 1.0, mapper)[0]
            verdicts |= self._verdicts(wider, doubted, self._align(wider, doubted), norms)
        untimed = [script for script in new if script.boundaries is None]
        failed = [script for script in untimed if self._has_failed(verdicts[script.utterance], len(scripts))]
        if failed and len(trained_on) < _ENOUGH_TO_GENERALISE:
            fresh = learn([*failed, *trained_on])
            again = self._verdicts(fresh, failed, self._align(fresh, failed), norms)
            for script in failed:
                verdicts[script.utterance] = self._revised(
                    script, verdicts[script.utterance], again[script.utterance], norms
                )
        return verdicts

    def judge(
        self, model: Aligner, trained_on: Sequence[Script], scripts: Sequence[Script], learn: Learn
    ) -> dict[str, Verdict]:
        """By utterance. A model that has learnt much extra speech is replaced by one that never heard it."""
        verdicts = self._with_hearings(model, trained_on, scripts, learn)
        extra = {name: verdict.extra_speech for name, verdict in verdicts.items() if verdict.extra_speech}
        sound = [script for script in trained_on if script.utterance not in extra]
        extra_frames = sum(len(extra.get(script.utterance, ())) for script in trained_on)
        if sound and extra_frames > _HARMLESS_SHARE * sum(
            len(self.vowels[each.utterance]) for each in trained_on
        ):
            others = [script for script in scripts if script.utterance not in extra]
            verdicts |= self._with_hearings(learn(sound), sound, others, learn)
        return verdicts
