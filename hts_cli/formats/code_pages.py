"""Which code page a text that is not Unicode is in.

chardet ranks the readings. It always answers, and a few words can mislead it. So a reading that no language would
write is struck out, and the best of the rest is taken only if it is well ahead.
"""

import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

CHINESE = "gb18030"
WINDOWS_WESTERN = "cp1252"
# Spreadsheets still offer the last two, as "CSV (Macintosh)" and "CSV (MS-DOS)".
_WESTERN = (WINDOWS_WESTERN, "mac-roman", "cp850")
# Each group's code pages, the most usual first, and the ISO 639 codes of the languages that are saved in them.
_GROUPS = {
    _WESTERN: "af ca da de es et eu fi fo fr gd gl is it nb nl no pt sv",
    ("cp1250", "iso8859-2"): "bs cs hr hu pl ro sk sl sr",
    ("cp1251", "koi8-u", "cp866"): "be bg mk ru sr uk",
    ("cp1253", "iso8859-7"): "el",
    ("cp1254",): "az ku tr",
    ("cp1255",): "he",
    ("cp1256",): "ar fa ur",
    ("cp1257",): "et lt lv",
    ("cp1258",): "vi",
    ("cp874",): "th",
    (CHINESE, "cp950"): "cmn hak yue zh",
    ("cp932", "euc-jp"): "ja",
    ("cp949",): "ko",
}
_PAGES = [page for pages in _GROUPS for page in pages]
_CHARDET_NAMES = {"cp950": "big5hkscs", "euc-jp": "euc_jis_2004"}

# How likely a page is before the text is seen, where that is not 1. A few hanzi often pass for Korean.
_PRIORS = {WINDOWS_WESTERN: 2.0, "mac-roman": 0.5, "cp850": 0.5, "cp949": 0.2}
# Western text seldom has these, but other pages' text does when it is read as Western. The prior is then this.
_SELDOM_WESTERN = re.compile("[ðþýšž]", re.IGNORECASE)
_SELDOM_WESTERN_PRIOR = 0.5
_FEW_WORDS = 2  # beyond ASCII; with more, the priors count for less, and a smaller lead is enough
_CLEAR_LEAD = 1.3  # the ratio of two scores beyond which the lower is no rival
_LEAST_DOUBT = 0.1
_OVERRULING_LEAD = 2.0  # of a page that the language is not saved in, over the best one that it is
_MOST_MISSPELT = 0.2  # the share of the words beyond ASCII
# The two Greek pages differ in little but Ά, which each reads as one of these marks. One such word has to decide.
_LOST_GREEK_CAPITAL = re.compile(r"(?<![\w‘])[’¶](?:[α-ω]{2,}|[Α-Ω]{2,})\b")
_LOST_GREEK_CAPITAL_SPELLING = 0.5
_WORD_BEYOND_ASCII = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f][^\x00-@\[-`{-\x7f]*+")
_WITHIN_WORDS = "‘’“”–—…·´־\xa0\xad"
_AFTER_WORDS = _WITHIN_WORDS + "«»‹›°®™²³،؛؟"


@dataclass(frozen=True)
class PageReading:
    code_page: str
    text: str
    score: float


@cache
def everyday_characters() -> frozenset[str]:
    """GB2312's 3,755 everyday hanzi, with punctuation, Latin letters and IPA."""
    hanzi = bytes(byte for row in range(0xB0, 0xD8) for cell in range(0xA1, 0xFF) for byte in (row, cell))
    blocks = ((0x09, 0x0E), (0x20, 0x370), (0x2010, 0x2027), (0x3000, 0x3018), (0xFF01, 0xFF5F))
    return frozenset(hanzi[:-10].decode("gb2312")) | {chr(code) for block in blocks for code in range(*block)}


def runs_beyond_ascii(text: str) -> list[tuple[str, str, str]]:
    """Each run of such characters, between the characters on either side of it."""
    text = f" {text} "
    return [(text[run.start() - 1], run[0], text[run.end()]) for run in re.finditer("[^\x00-\x7f]+", text)]


def _is_misspelt(word: str) -> bool:
    """Whether it mixes alphabets, or has a capital or a symbol where no language puts one."""
    scripts = {unicodedata.name(c, "?").split()[0] for c in word if c.isalpha() and c not in "ªºµ"}
    if re.search(
        "^ð|[ªº™®][^\\W\\d]|[\u2500-\u259f\ue000-\uf8ff]", word
    ):  # the ranges are for drawing, and private
        return True
    if any(unicodedata.east_asian_width(c) in "WF" for c in word):  # these scripts put no spaces around Latin
        return bool(re.fullmatch("[A-Za-z]*[a-z][^A-Za-z][a-z]+", word))
    if len(scripts) > 1 or (scripts == {"LATIN"} and len(word) > 3 and not re.search("[A-Za-z]", word)):
        return True
    for before, character, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
        if before.islower() and character.isupper() and not (before + character).isascii():
            return True
        is_symbol = unicodedata.category(character)[0] not in "LM"
        if (
            is_symbol
            and before.isalpha()
            and character not in (_WITHIN_WORDS if after.isalpha() else _AFTER_WORDS)
        ):
            return True
    return False


def _spelling(text: str) -> float:
    """From 1 for a text with no misspelt word, down to 0 for one that cannot be right."""
    if re.search("[\x80-\x9f]", text):
        return 0.0
    if _LOST_GREEK_CAPITAL.search(text):
        return _LOST_GREEK_CAPITAL_SPELLING
    words = set(_WORD_BEYOND_ASCII.findall(text))
    share = sum(map(_is_misspelt, words)) / max(1, len(words))
    return max(1 - share / _MOST_MISSPELT, 0.0)


def _confidences(data: bytes, pages: Collection[str]) -> dict[str, float]:
    import chardet

    names = [_CHARDET_NAMES.get(page, page) for page in pages]
    ranked = chardet.detect_all(
        data, ignore_threshold=True, compat_names=False, include_encodings=names, no_match_encoding=names[0]
    )
    by_name = {found["encoding"]: found["confidence"] for found in ranked}
    return {page: by_name.get(name, 0.0) for page, name in zip(pages, names, strict=True)}


def _prior(page: str, text: str) -> float:
    if page == WINDOWS_WESTERN and _SELDOM_WESTERN.search(text):
        return _SELDOM_WESTERN_PRIOR
    return _PRIORS.get(page, 1.0)


def _readings(data: bytes, pages: Collection[str]) -> list[PageReading]:
    """The best reading and its rivals, each text once and under the most usual of its pages."""
    words = list(dict.fromkeys(word for word in data.split() if not word.isascii()))
    doubt = max(min(_FEW_WORDS / len(words), 1.0), _LEAST_DOUBT)
    # The whole text shows the language, but its ASCII words drown the few that tell two pages apart.
    of_text = _confidences(data, pages)
    of_words = _confidences(b" ".join(words), pages)
    by_text: dict[str, PageReading] = {}
    for page in pages:
        with suppress(UnicodeDecodeError):
            text = data.decode(page)
            score = (of_text[page] + of_words[page]) * _prior(page, text) ** doubt
            same = by_text.get(text, PageReading(page, text, score))
            by_text[text] = PageReading(same.code_page, text, max(score, same.score))
    spelt = [(reading, _spelling(reading.text)) for reading in by_text.values()]
    readings = [replace(reading, score=reading.score * spelling) for reading, spelling in spelt if spelling]
    readings.sort(key=lambda reading: -reading.score)
    rivals = [r for r in readings if r.score * _CLEAR_LEAD**doubt >= readings[0].score]
    # One word cannot rule out the commonest page.
    usual = [r for r in readings if r.code_page == WINDOWS_WESTERN and len(words) == 1 and r not in rivals]
    return usual + rivals


def likely_readings(data: bytes, language: str | None) -> list[PageReading]:
    """One reading if the code page is clear, several if it is not, and none if no known one fits."""
    code = (language or "").lower().partition("-")[0]
    pages = [page for group, codes in _GROUPS.items() if code in codes.split() for page in group]
    readings = _readings(data, _PAGES)
    hinted = _readings(data, pages) if pages else []
    if not hinted:
        return readings
    best = max(hinted, key=lambda reading: reading.score)
    if (
        len(readings) == 1
        and readings[0].score > _OVERRULING_LEAD * best.score
        and readings[0].text != best.text
    ):
        return [best, *readings]  # the language speaks for one, and the letters for the other
    return [best]
