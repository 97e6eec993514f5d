"""English text to labels in the HTS demo's layout and phone set."""

import re
from collections.abc import Iterator
from pathlib import Path

from hts_cli.formats.questions import Question
from hts_cli.labels.layout import context_questions, full_context_labels
from hts_cli.labels.prosody import CONTENT, phrased, phrases
from hts_cli.labels.sentence import Sentence, Word
from hts_cli.text.english.abbreviations import runs_on
from hts_cli.text.english.capitals import spelt
from hts_cli.text.english.dictionary import Dictionary
from hts_cli.text.english.grammar import Neighbours
from hts_cli.text.english.homographs import homograph
from hts_cli.text.english.morphology import derive, with_s
from hts_cli.text.english.normalise import normalise
from hts_cli.text.english.phones import PHONES, from_arpabet, reduced
from hts_cli.text.english.words import LIGHT_WORDS, LINKING_WORDS, PREFERRED, WORD_CLASSES
from hts_cli.text.punctuation import check_sentence, quoted, split_sentences

_NEIGHBOURS = 8  # words on each side that may settle a homograph
_MOST_GUESSES = 2000  # remembered, as a screen reader keeps one front end for days


def _clauses(words: list[tuple[str, str]]) -> Iterator[tuple[list[str], str]]:
    """Each run of words up to a mark, and that mark."""
    start = 0
    for stop, (_, mark) in enumerate(words, 1):
        if mark or stop == len(words):
            yield [word for word, _ in words[start:stop]], mark
            start = stop


class English:
    def __init__(self, lexicon: Path | None = None) -> None:
        self._dictionary = Dictionary()
        self._guesses: dict[str, list[str]] = {}
        self._lexicon: dict[str, list[str]] = {}
        if lexicon:
            from hts_cli.text.english.lexicon import read_lexicon

            self._lexicon = read_lexicon(lexicon)

    def split(self, text: str) -> Iterator[str]:
        return split_sentences(text, runs_on, LINKING_WORDS)

    def read(self, text: str, pronunciation: str | None = None) -> Sentence:
        """English corpora carry no `pronunciation`; the lexicon is the way to set one."""
        check_sentence(text)
        words: list[Word] = []
        for clause, mark in _clauses(normalise(text, self._lexicon, self._lookup)):
            for index, word in enumerate(clause):
                around = Neighbours(
                    clause[max(index - _NEIGHBOURS, 0) : index], clause[index + 1 :][:_NEIGHBOURS]
                )
                symbols = self._lexicon.get(word) or reduced(self._in_context(word, around))
                syllables = PHONES.syllables(from_arpabet(symbols))
                words.append(
                    Word(word, syllables, WORD_CLASSES.get(word, CONTENT), "" if around.after else mark)
                )
        return phrased(words, quoted(text))

    def labels(self, sentence: Sentence) -> list[str]:
        return full_context_labels(phrases(sentence, LIGHT_WORDS), PHONES)

    def questions(self, sentences: list[Sentence]) -> list[Question]:
        return context_questions(PHONES)

    def is_sonorant(self, phone: str) -> bool:
        return PHONES.is_sonorant(phone)

    def _lookup(self, word: str) -> list[str] | None:
        return self._lexicon.get(word) or self._dictionary.get(word)

    def _in_context(self, word: str, around: Neighbours) -> list[str]:
        if word in PREFERRED:
            return PREFERRED[word].split()
        return homograph(word, around, self._lookup) or self._say(word)

    def _say(self, word: str) -> list[str]:
        if symbols := self._lookup(word):
            return symbols
        if word.endswith("'s"):
            return with_s(self._say(re.sub("('s)+$", "", word)))
        if word not in self._guesses:
            if len(self._guesses) >= _MOST_GUESSES:
                self._guesses.clear()
            self._guesses[word] = derive(word, self._lookup) or self._from_letters(word)
        return self._guesses[word]

    def _from_letters(self, word: str) -> list[str]:
        from hts_cli.text.english.letter_to_sound import shipped_model

        # No word has a letter three times running, except one that is drawn out.
        plain = re.sub(r"(.)\1{2,}", r"\1\1", word)
        if known := self._lookup(plain):
            return known
        symbols = shipped_model().pronounce(plain)
        if any(symbol[-1].isdigit() for symbol in symbols):
            return symbols
        return [symbol for letter in spelt(word) for symbol in self._say(letter)]
