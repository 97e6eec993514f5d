"""The one decoder behind every text reader."""

import codecs
import re
import unicodedata
from functools import cache
from itertools import pairwise
from pathlib import Path

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.files import read_bytes

_FIX = "Save it as plain text in UTF-8"
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),  # before UTF-16's mark, with which it starts
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
    ("\ufeff".encode("gb18030"), "GB18030"),
)
_DOCUMENTS = {
    b"PK\x03\x04": "a zip archive, or a Word or Excel document",
    b"\xd0\xcf\x11\xe0": "a Word or Excel document",
    b"{\\rtf": "a rich-text (RTF) document",
    b"%PDF-": "a PDF document",
    b"ooBinaryFile": "in Praat's binary form",
}
_SAMPLE = 50_000  # characters on which an encoding is judged
_FEW_WORDS = 200  # characters
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_NOT_ASCII = re.compile("[^\x00-\x7f]+")
_WESTERN_PUNCTUATION = "‘’‚“”„–—…«»‹›¿¡°£€\xa0\xad"


@cache
def _common() -> frozenset[str]:
    """GB2312's 3,755 everyday hanzi, with punctuation, Latin letters and IPA."""
    hanzi = bytes(byte for row in range(0xB0, 0xD8) for cell in range(0xA1, 0xFF) for byte in (row, cell))
    blocks = ((0x09, 0x0E), (0x20, 0x370), (0x2010, 0x2027), (0x3000, 0x3018), (0xFF01, 0xFF5F))
    return frozenset(hanzi[:-10].decode("gb2312")) | {chr(code) for block in blocks for code in range(*block)}


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        text = data.decode(encoding).removesuffix("\x1a")  # DOS's end-of-file mark
    except UnicodeDecodeError:
        return None
    return None if _CONTROL.search(text) else text


def _runs(text: str) -> list[tuple[str, str, str]]:
    """The first runs of characters beyond ASCII, each between the characters on either side of it."""
    first = _NOT_ASCII.search(text)
    sample = f" {text}"[first.start() if first else 0 :][:_SAMPLE] + " "
    return [(sample[run.start() - 1], run[0], sample[run.end()]) for run in _NOT_ASCII.finditer(sample)]


def _is_western(text: str) -> bool:
    """Accented letters come a few at a time within words, and symbols stand outside them."""

    def fits(before: str, run: str, after: str) -> bool:
        rest = "".join(character for character in run if character not in _WESTERN_PUNCTUATION)
        if not rest.isalpha() or re.search("[ƒˆªµº]", rest):
            return not rest or (len(rest) == 1 and not after.isalpha())
        in_word = before.isalpha() or after.isalpha()
        return len(rest) == 1 or (in_word and len(rest) < 4 and (rest.isupper() or rest[1:].islower()))

    runs = _runs(text)
    return sum(fits(*run) for run in runs) >= 0.9 * len(runs)


def _is_chinese(text: str) -> bool:
    """Other encodings read as GB18030 give rare hanzi, which for Western text stand alone among letters."""
    runs, common = _runs(text), _common()
    characters = "".join(run for _, run, _ in runs)
    strays = sum(
        len(run) == 1 and run not in common and ((before + after).lower().islower() or not _in_gb2312(run))
        for before, run, after in runs
    )
    rare = sum(character not in common for character in characters)
    # Korean in EUC-KR reads as everyday hanzi, but never as those of GB2312's later rows (san to zuo).
    korean = len(characters) > 20 and all(b"\xb0" <= c.encode("gb18030") < b"\xc9" for c in characters)
    return 2 * strays < len(characters) and rare <= max(2, len(characters) / 2) and not korean


def _in_gb2312(character: str) -> bool:
    return bool(character.encode("gb2312", "ignore"))


def _wide(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: the reading with the most everyday characters, if it has enough."""

    def familiarity(text: str) -> float:
        sample, common = text[:_SAMPLE], _common()
        return sum(c in common or (c < "\u0700" and c.isalpha()) for c in sample) / len(sample)

    readings = (_decoded(data, f"utf-{bits}-{order}") for bits in (32, 16) for order in ("le", "be"))
    best = max(filter(None, readings), key=familiarity, default=None)
    return best if best and familiarity(best) >= 0.7 else None


def _damage(data: bytes, encoding: str, where: object) -> DataError:
    before = re.split("[\ufffd\x00-\x08\x0e-\x1a\x1c-\x1f]", data.decode(encoding, "replace"), maxsplit=1)[0]
    line = before.count("\n") + 1
    return DataError(f"{where}, line {line}", f"is {encoding} text, but cut off or damaged here", _FIX)


def _is_mostly_utf8(data: bytes) -> bool:
    sample = data[: 20 * _SAMPLE].decode("utf-8", "replace")
    # Hanzi in GB18030 often pass for Greek or Cyrillic in UTF-8, so those are no evidence.
    evidence = len(re.findall("[\xa0-\u017f\u2010-\u2026\u3000-\u9fff]", sample))
    return evidence > 2 * sample.count("\ufffd")


def _hanzi_behind(text: str) -> str | None:
    """A word or two in GB18030 can be valid UTF-8 by chance. It then reads as a jumble of scripts or cases."""

    def is_jumble(run: str) -> bool:
        scripts = {unicodedata.name(c, "?").split()[0] for c in run if c.isalpha()}
        return len(scripts) > 1 or any(a.islower() and b.isupper() for a, b in pairwise(run))

    runs = _runs(text) if len(text) < _FEW_WORDS else []
    if any((before + after).lower().islower() or max(run) >= "\u0800" for before, run, after in runs):
        return None
    chinese = _decoded(text.encode(), "gb18030") if any(is_jumble(run) for _, run, _ in runs) else None
    return chinese if chinese and _common().issuperset(chinese) else None


def _unmarked(data: bytes, where: object) -> str:
    if (text := _decoded(data, "utf-8")) is not None:
        return _hanzi_behind(text) or text
    if _CONTROL.search(data.removesuffix(b"\x1a").decode("latin-1")):
        if text := _wide(data):
            return text
        raise DataError(where, "holds binary data, not text", f"Check that it is the right file. {_FIX}")
    if _is_mostly_utf8(data):
        raise _damage(data, "UTF-8", where)
    chinese, western = _decoded(data, "gb18030"), _decoded(data, "cp1252")
    chinese = chinese if chinese and _is_chinese(chinese) else None
    western = western if western and _is_western(western) else None
    if chinese and western:
        one, other = ("".join(_runs(text)[0]).strip()[:20] for text in (chinese, western))
        raise DataError(where, f"could be GB18030 ({one!r}) or Windows-1252 ({other!r})", _FIX)
    if text := chinese or western or _wide(data):
        return text
    raise DataError(where, "is not text in UTF-8, UTF-16, UTF-32, GB18030 or Windows-1252", _FIX)


def decode(data: bytes, where: object) -> str:
    """Text with LF line ends and no byte-order mark, also where files were joined."""
    for start, kind in _DOCUMENTS.items():
        if data.startswith(start):
            raise DataError(where, f"is {kind}", _FIX)
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    text = _decoded(data, encoding) if encoding else _unmarked(data, where)
    if text is None:
        raise _damage(data, str(encoding), where)
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path) -> str:
    return decode(read_bytes(path, limits.TEXT_FILE_BYTES), path)
