"""The one decoder behind every text reader."""

from pathlib import Path

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.files import read_bytes


def decode(data: bytes, where: object) -> str:
    """Text with LF line ends and no byte-order mark."""
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise DataError(where, "is not text in a known encoding", "Save it as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path) -> str:
    return decode(read_bytes(path, limits.TEXT_FILE_BYTES), path)
