"""Progress bars and messages, both on stderr."""

import logging
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")
_NAMED = 12


class _Handler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        level = "" if record.levelno < logging.WARNING else f"{record.levelname.lower()}: "
        text = level + record.getMessage()
        if "tqdm" in sys.modules:
            sys.modules["tqdm"].tqdm.write(text, file=sys.stderr)
        else:
            print(text, file=sys.stderr)


def show_messages() -> None:
    log = logging.getLogger("hts_cli")
    log.handlers, log.propagate = [_Handler()], False
    log.setLevel(logging.INFO)


def bar(items: Iterable[T], title: str, total: int | None, unit: str = "file") -> Iterator[T]:
    """Shown once the work has taken a second; redrawn seldom when stderr is a log."""
    import threading

    from tqdm import tqdm

    tqdm.set_lock(threading.RLock())  # its default lock would start a helper process
    live = sys.stderr.isatty()
    if not live and unit == "pass":  # each pass writes a line of its own
        yield from items
        return
    interval_s = 0.1 if live else 15
    yield from tqdm(items, title, total, not live, unit=unit, delay=1, mininterval=interval_s, miniters=1)


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMED]) + f" and {len(names) - _NAMED} more" * (len(names) > _NAMED)
