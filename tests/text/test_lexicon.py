import pytest

from hts_cli.errors import DataError
from hts_cli.text.lexicon import read_lexicon


@pytest.mark.parametrize(
    "data",
    [
        ";;; a comment\ncafé  K AE1\n\nto(2) T UW1 # strong\n".encode(),
        "Word\tPronunciation\r\ncafé\tK AE1\r\nto\tT\tUW1\r\n".encode("utf-8-sig"),
        'word,phones\ncafé,K AE1\n"to","T UW1"\n,\n'.encode("utf-16"),
        "café\t0.99\t0.1\tK AE1\nto\t1.0\tT UW1".encode(),
    ],
)
def test_lexicons_as_people_save_them(tmp_path, data):
    (tmp_path / "words").write_bytes(data)
    entries = [(entry.word, entry.phones) for entry in read_lexicon(tmp_path / "words")]
    assert entries == [("café", ("K", "AE1")), ("to", ("T", "UW1"))]


def test_a_word_with_no_phones_is_named_with_its_line(tmp_path):
    (tmp_path / "words").write_text("a AH0\nlonely\n")
    with pytest.raises(DataError, match="line 2: 'lonely' has no phones"):
        list(read_lexicon(tmp_path / "words"))
