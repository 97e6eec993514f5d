"""The value of each field of the HTS demo's label layout, counted as Festival counts it."""

from collections.abc import Container, Iterator, Sequence
from itertools import accumulate

from hts_cli.formats.labels import PAUSE
from hts_cli.text.fields import EMPTY
from hts_cli.text.prosody import CONTENT, Phrase

NO_VOWEL = "novowel"

Values = tuple[object, ...]


def _distances(flags: Sequence[bool]) -> list[int]:
    """How far back the nearest flagged item is from each item, or 0 if there is none."""
    distances = [0]
    for flag in flags[:-1]:
        distances.append(1 if flag else distances[-1] and distances[-1] + 1)
    return distances


def _both_distances(flags: Sequence[bool]) -> list[tuple[int, int]]:
    return list(zip(_distances(flags), _distances(flags[::-1])[::-1], strict=True))


def _syllable_counts(flags: Sequence[bool]) -> list[tuple[int, int]]:
    """One more than the flagged syllables before and after each. Festival never counts a phrase's first."""
    so_far = list(accumulate(flags[1:], initial=0))
    return [(1 + so_far[max(i - 1, 0)], 1 + so_far[-1] - so_far[i]) for i in range(len(flags))]


def _units(phrases: Sequence[Phrase], vowels: Container[str]) -> Iterator[tuple[str, Values]]:
    """Each phone or pause, with every field that follows the five phone names."""
    # Each level is padded at both ends with what a missing neighbour reads as.
    syllable_at: list[Values] = [(0, 0, 0)]
    word_at: list[Values] = [(0, 0)]
    phrase_at: list[Values] = [(0, 0)]
    for phrase in phrases:
        syllables = [syllable for word in phrase.words for syllable in word.syllables]
        for syllable, accent in zip(syllables, phrase.accents, strict=True):
            syllable_at.append((int(syllable.tone > 0), int(accent), len(syllable.phones)))
        word_at += [(word.word_class, len(word.syllables)) for word in phrase.words]
        phrase_at.append((len(syllables), len(phrase.words)))
    totals = (len(syllable_at) - 1, len(word_at) - 1, len(phrases))
    for level in (syllable_at, word_at, phrase_at):
        level.append(level[0])

    def pause(s: int, w: int, p: int) -> tuple[str, Values]:
        """The pause that follows syllable `s`, word `w` and phrase `p`."""
        of_syllables = (*syllable_at[s], *[EMPTY] * 16, *syllable_at[s + 1])
        of_words = (*word_at[w], *[EMPTY] * 8, *word_at[w + 1])
        of_phrases = (*phrase_at[p], EMPTY, EMPTY, 1, len(phrases), 0, *phrase_at[p + 1])
        return PAUSE, (EMPTY, EMPTY, *of_syllables, *of_words, *of_phrases, *totals)

    s = w = 0
    yield pause(0, 0, 0)
    for p, phrase in enumerate(phrases, 1):
        place = (p, len(phrases) - p + 1, phrase.end_tone)
        of_phrases = (*phrase_at[p - 1], *phrase_at[p], *place, *phrase_at[p + 1], *totals)
        stresses = [syllable.tone > 0 for word in phrase.words for syllable in word.syllables]
        in_phrase = zip(
            [(i + 1, len(stresses) - i) for i in range(len(stresses))],
            _syllable_counts(stresses),
            _syllable_counts(phrase.accents),
            _both_distances(stresses),
            _both_distances(phrase.accents),
            strict=True,
        )
        contents = [word.word_class == CONTENT for word in phrase.words]
        before = list(accumulate(contents, initial=0))
        for i, (word, distances) in enumerate(zip(phrase.words, _both_distances(contents), strict=True)):
            w += 1
            counts = (i + 1, len(contents) - i, before[i] + 1, before[-1] - before[i + 1], *distances)
            of_words = (*word_at[w - 1], *word_at[w], *counts, *word_at[w + 1], *of_phrases)
            for j, syllable in enumerate(word.syllables):
                s += 1
                vowel = next((phone for phone in syllable.phones if phone in vowels), NO_VOWEL)
                own = (*syllable_at[s], j + 1, len(word.syllables) - j, *sum(next(in_phrase), ()), vowel)
                rest = (*syllable_at[s - 1], *own, *syllable_at[s + 1], *of_words)
                for k, phone in enumerate(syllable.phones):
                    yield phone, (k + 1, len(syllable.phones) - k, *rest)
        if phrase.words[-1].pause or p == len(phrases):
            yield pause(s, w, p)


def context_values(phrases: Sequence[Phrase], vowels: Container[str]) -> list[Values]:
    """The fields of each phone and pause, in the order of the layout."""
    units = list(_units(phrases, vowels))
    names = [EMPTY, EMPTY, *(name for name, _ in units), EMPTY, EMPTY]
    return [(*names[i : i + 5], *rest) for i, (_, rest) in enumerate(units)]
