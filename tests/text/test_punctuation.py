import random

import pytest

from hts_cli.text.punctuation import SPOKEN_CHARACTERS, mark_in, split_sentences


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ('Pi is 3.14. "Really?" Yes!', ["Pi is 3.14.", '"Really?"', "Yes!"]),
        ("A heading\n\nA wrapped\nline", ["A heading", "A wrapped line"]),
        ("एक। दो।三。四", ["एक।", "दो।", "三。", "四"]),
        ("... !!! One. * * *", ["One."]),
        ("", []),
    ],
)
def test_sentences(text, sentences):
    assert list(split_sentences(text)) == sentences


def test_a_long_sentence_is_cut_at_a_clause_mark_or_else_a_word():
    assert all(piece.endswith(",") for piece in split_sentences("one two three four five six, " * 40))
    assert {word for piece in split_sentences("seventy " * 200) for word in piece.split()} == {"seventy"}


def test_no_letter_is_lost_and_no_piece_is_long():
    rng = random.Random(0)
    for _ in range(200):
        text = "".join(rng.choices('ab .,?\n"।', [rng.random() ** 6 for _ in range(9)], k=1500))
        pieces = list(split_sentences(text))
        assert [c for c in "".join(pieces) if c.isalpha()] == [c for c in text if c.isalpha()]
        assert all(len(piece) <= SPOKEN_CHARACTERS + 1 for piece in pieces)


def test_the_strongest_mark_between_words_counts():
    gaps = ["-", "' ", " - ", "--", "... ", '," ', "?! ", ".) ", "، "]
    assert list(map(mark_in, gaps)) == ["", "", ",", ",", ",", ",", "?", ".", ","]
