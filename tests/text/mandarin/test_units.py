import pytest

from hts_cli.errors import DataError
from hts_cli.formats.labels import centre
from hts_cli.text.mandarin.frontend import Mandarin
from hts_cli.text.mandarin.units import final_indices, sentence_from_phones, unit_boundaries_s

NAMES = ["sil", "l", "ian2", "h", "e2", "sp1", "uanr1", "sil"]
SENTENCE = sentence_from_phones(NAMES)


@pytest.mark.parametrize(
    ("unit", "names", "boundaries_s"),
    [
        ("initial-final", "pau l ian h e pau uanr pau", [0, 1, 2, 3, 4, 5, 6, 7, 8]),
        ("syllable", "pau lian he pau uanr pau", [0, 1, 3, 5, 6, 7, 8]),
        ("nif", "pau lia an0he e0 pau ua anr0 pau", [0, 1, 2.5, 4.25, 5, 6, 6.75, 7, 8]),
    ],
)
def test_units_and_their_times(unit, names, boundaries_s):
    assert list(map(centre, Mandarin(unit, None).labels(SENTENCE))) == names.split()
    assert unit_boundaries_s(SENTENCE, unit, range(9), [2.5, 4.25, 6.75]) == boundaries_s


def test_final_indices():
    assert final_indices(SENTENCE) == [2, 4, 6]


def test_times_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match="boundary"):
        unit_boundaries_s(SENTENCE, "syllable", range(8))
    with pytest.raises(ValueError, match="shorter"):
        unit_boundaries_s(SENTENCE, "nif", range(9), [2.5])


@pytest.mark.parametrize(
    "names",
    [
        NAMES[1:-1],
        ["", "[SIL]", "L", "IAN2", "h", "e2", "sp", "#", "uanr1", "pau", ""],
        ["l", "ián", "h", "é", "sp", "wānr"],
    ],
)
def test_other_spellings_of_a_tier(names):
    assert sentence_from_phones(names) == SENTENCE


def test_surface_spellings_and_missing_tones():
    sentence = sentence_from_phones(["j", "u", "sh", "i4", "n", "iu2", "n2"])
    assert sentence.phones == ["pau", "j", "v", "sh", "iii", "n", "iou", "ng", "pau"]
    assert [s.tone for word in sentence.words for s in word.syllables] == [5, 4, 2, 2]


@pytest.mark.parametrize(
    ("names", "named"),
    [
        (["sil", ""], "only pauses"),
        (["k", "sil"], "'k'"),
        (["a1", "k"], "'k'"),
        (["AH0"], "AH0"),
        (["ka2"], "ka2"),
    ],
)
def test_a_tier_that_is_not_initials_and_finals(names, named):
    with pytest.raises(DataError, match=f"a.TextGrid.*{named}"):
        sentence_from_phones(names, "a.TextGrid")
