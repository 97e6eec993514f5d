"""Bounded reads, and writes that appear whole or not at all."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path
from stat import S_ISREG
from typing import BinaryIO

from hts_cli import limits
from hts_cli.errors import DataError
from hts_cli.formats.protection import check_outputs
from hts_cli.formats.voice_folders import is_zip
from hts_cli.formats.zips import read_zipped, zipped_names
from hts_cli.system.paths import replace

PARTIAL_SUFFIX = ".partial"


def _read_up_to(path: Path, limit: int) -> bytes | None:
    """None for a file that is larger. A pipe or a device has no size to check beforehand."""
    try:
        with path.open("rb", buffering=0) as file:
            status = os.fstat(file.fileno())
            if status.st_size > limit:
                return None
            return file.read() if S_ISREG(status.st_mode) else BufferedReader(file).read(limit + 1)
    except (NotADirectoryError, FileNotFoundError):
        if not is_zip(path.parent):
            raise
    return read_zipped(path.parent, path.name)


def read_bytes(path: Path, limit: int = limits.BINARY_FILE_BYTES) -> bytes:
    """Of a file on disk, or of one in a voice's zip, as `anna.zip/lexicon.txt` is."""
    try:
        data = _read_up_to(path, limit)
    except OSError as error:
        raise DataError(path, f"cannot be read ({error.strerror})", "Check the path") from None
    if data is None or len(data) > limit:
        raise DataError(
            path, f"is larger than the limit of {limit // 2**20} MB", "Check that it is the right file"
        )
    return data


def file_names(folder: Path) -> list[str]:
    """Of the files in a folder or a voice's zip; none if there is neither."""
    if is_zip(folder):
        return zipped_names(folder)
    return sorted(path.name for path in folder.glob("*") if path.is_file()) if folder.is_dir() else []


def partial_name(path: Path) -> Path:
    """A hidden sibling of `path` that no other process or thread is writing."""
    return path.with_name(f".{os.getpid()}-{threading.get_ident()}-{path.name[-50:]}{PARTIAL_SUFFIX}")


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Written under another name, and renamed when the block ends."""
    check_outputs(path)
    if not path.parent.is_dir():
        path.parent.mkdir(parents=True, exist_ok=True)
    partial = partial_name(path)
    try:
        with partial.open("wb") as file:
            yield file
        replace(partial, path)
    except BaseException as error:
        partial.unlink(missing_ok=True)
        if isinstance(error, OSError) and error.filename in (None, str(partial)):
            error.filename = str(path)
            error.filename2 = None
        raise


def write_bytes(path: Path, data: bytes) -> None:
    """A file that already holds `data` keeps its time, so later stages stay current."""
    if path.exists() and not path.is_dir():
        if not path.is_file():
            path.write_bytes(data)  # a pipe or a device must not be replaced
            return
        if path.stat().st_size == len(data) and path.read_bytes() == data:
            return
    with whole_file(path) as file:
        file.write(data)


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode("utf-8", "surrogateescape"))
