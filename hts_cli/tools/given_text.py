"""The text of `--text` or `--text-file`, either of which may name standard input."""

import logging
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from hts_cli import limits
from hts_cli.errors import DataError, UsageError
from hts_cli.formats.decoding import Hint, code_page_named, decode
from hts_cli.formats.files import read_bytes
from hts_cli.formats.text_stream import QUIET, arriving_text
from hts_cli.text.documents import AUTO, PLAIN

if TYPE_CHECKING:
    from hts_cli.text.documents.passage import Passage
    from hts_cli.text.interface import Language

log = logging.getLogger(__name__)
STANDARD = "-"  # input or output, in place of a file
_STANDARD_INPUT = "standard input"
_DECLARED_ENCODING = re.compile(
    rb"""<(?:meta\b[^>]*?charset|\?xml\b[^>]*?encoding)\s*=\s*["']?([\w-]+)""", re.I
)
_DECLARED_WITHIN = 4096  # bytes
# Pages that name the first are written in the second, which has more characters.
_WIDER_CODE_PAGES = {"iso8859-1": "cp1252", "gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932"}


def _declared_code_page(data: bytes) -> str | None:
    """A page that has been saved again may still name a form of Unicode, or ASCII, so those count for nothing."""
    if found := _DECLARED_ENCODING.search(data, 0, _DECLARED_WITHIN):
        with suppress(UsageError):
            name = code_page_named(found[1].decode(), "charset")
            return None if name.startswith(("utf", "ascii")) else _WIDER_CODE_PAGES.get(name, name)
    return None


def _from_standard_input(descriptor: int) -> Iterator[str]:
    """A damaged line is named at once, as the input may never end. If it does end, the command fails."""
    faults = []

    def note(fault: DataError) -> None:
        log.error(fault)
        faults.append(fault)

    yield from arriving_text(descriptor, note)
    if faults:
        yield from ("\n", QUIET)  # so that the last sentence is spoken first
        cause = f"had damage in {len(faults)} of its lines"
        raise DataError(_STANDARD_INPUT, cause, "Send those lines again")


def _up_to_the_limit(pieces: Iterable[str]) -> Iterator[str]:
    length = 0
    for piece in pieces:
        yield piece
        if (length := length + len(piece)) > limits.TEXT_CHARACTERS:
            return


@dataclass(frozen=True)
class GivenText:
    text: str | None
    file: Path | None = None
    text_format: str | None = None  # by default a file's is told from the file, and any other text is plain

    @property
    def is_standard_input(self) -> bool:
        return STANDARD in (self.text, str(self.file))

    @property
    def _format(self) -> str:
        return self.text_format or (AUTO if self.file else PLAIN)

    @property
    def _where(self) -> object:
        return _STANDARD_INPUT if self.is_standard_input else self.file or "the text"

    def whole(self, language_code: str | None = None) -> str:
        """The code is a hint at the code page of a file that is not Unicode."""
        if self.is_standard_input:
            data = sys.stdin.buffer.read(4 * limits.TEXT_CHARACTERS + 4)
        elif self.file:
            data = read_bytes(self.file, limits.TEXT_FILE_BYTES)
        else:
            return str(self.text)
        return decode(data, self._where, Hint(language_code, _declared_code_page(data)))

    def passage(self, language: "Language") -> "Passage":
        from hts_cli.text.documents.passage import Passage

        text = self.whole(language.iso_code)
        if self._format == PLAIN and len(text) <= limits.TEXT_CHARACTERS:
            return Passage(text)
        from hts_cli.text.documents.kinds import read_document

        suffix = self.file.suffix if self.file else ""
        return read_document(text, self._format, language, self._where, suffix)

    def arriving(self, language: "Language") -> "Passage | Iterator[str]":
        """Plain text on standard input comes piece by piece. A document, known by its first piece, is read whole."""
        from hts_cli.text.documents.kinds import format_of, read_document

        if not self.is_standard_input:
            return self.passage(language)
        pieces = _from_standard_input(sys.stdin.fileno())
        first = next(pieces, QUIET)
        pieces = chain([first], pieces)
        if self._format == PLAIN or (self._format == AUTO and format_of(first) == PLAIN):
            return pieces
        return read_document("".join(_up_to_the_limit(pieces)), self._format, language, _STANDARD_INPUT)


def whole_text(text: str | None) -> str:
    return GivenText(text).whole()
