import numpy as np
import pytest

from hts_cli.text.english.dictionary import Dictionary, entries, symbols_of
from hts_cli.text.english.graphones import train
from hts_cli.text.english.letter_to_sound import shipped_model
from hts_cli.text.english.morphology import derive


@pytest.fixture(scope="module")
def lexicon():
    return {word: symbols_of(entry) for word, entry in entries().items() if word.isalpha() and word.isascii()}


@pytest.fixture(scope="module")
def small_model(lexicon):
    return train({word: lexicon[word] for word in list(lexicon)[::20]})


def test_training_finds_what_letters_spell_and_generalises(small_model, lexicon):
    assert {"x K S", "e", "u Y UW1", "c K", "c S"} <= set(small_model.graphones)
    unseen = list(lexicon)[10::1000]
    assert np.mean([small_model.pronounce(word) == lexicon[word] for word in unseen]) > 0.25


def test_probabilities_sum_to_one_after_seen_and_unseen_histories(small_model):
    histories = np.r_[0, small_model._orders[-2].grams[::2000], 123456789]
    chances = np.exp(small_model._log_chances(histories, np.arange(len(small_model.graphones))))
    np.testing.assert_allclose(chances.sum(1), 1)


@pytest.mark.parametrize(
    ("word", "expected"),
    [("blick", "B L IH1 K"), ("phlate", "F L EY1 T"), ("flibbing", "F L IH1 B IH0 NG")],
)
def test_the_shipped_model_reads_made_up_words(word, expected):
    assert " ".join(shipped_model().pronounce(word)) == expected


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("quiches", "K IY1 SH IH0 Z"),
        ("tubaed", "T UW1 B AH0 D"),
        ("yachted", "Y AA1 T IH0 D"),
        ("gnoming", "N OW1 M IH0 NG"),
        ("yachtlessness", "Y AA1 T L AH0 S N AH0 S"),
        ("blick", ""),
    ],
)
def test_words_made_of_known_parts(word, expected):
    assert (derive(word, Dictionary().get) or []) == expected.split()
