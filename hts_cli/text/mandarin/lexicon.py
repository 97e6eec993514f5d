"""The user's own readings: a word, then its pinyin, on each line."""

import re
import unicodedata
from pathlib import Path

from hts_cli.errors import DataError
from hts_cli.formats.decoding import read_text
from hts_cli.text.mandarin.pinyin import parse_word
from hts_cli.text.sentence import Syllable

_HEADERS = ("word", "words", "hanzi", "text", "词", "词语", "词条", "汉字")
_READING_HEADERS = ("pinyin", "pronunciation", "reading", "phones", "拼音", "读音", "发音")


def read_lexicon(path: Path) -> dict[str, list[Syllable]]:
    """Syllables by lower-case word. Of two entries for a word, the first holds."""
    entries: dict[str, list[Syllable]] = {}
    for number, line in enumerate(unicodedata.normalize("NFKC", read_text(path)).lower().split("\n"), 1):
        word, *reading = re.findall(r'[^\s,;"]+', line) or ["#"]
        if word.startswith("#") or (word in _HEADERS and "".join(reading) in _READING_HEADERS):
            continue
        syllables = parse_word(" ".join(reading))
        if not syllables:
            raise DataError(
                f"{path}, line {number}",
                f"{line.strip()[:40]!r} is not a word followed by its pinyin",
                "Write lines such as '银行 yin2 hang2'",
            )
        entries.setdefault(word, syllables)
    return entries
