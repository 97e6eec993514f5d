"""HTS question files."""

import logging
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from hts_cli.errors import DataError
from hts_cli.formats.decoding import read_text

log = logging.getLogger(__name__)

_STRAIGHT_QUOTES = str.maketrans("“”‘’", "\"\"''")
_LINE = re.compile(r"""QS\s+("[^"]+"|'[^']+'|[^\s{]+)\s*\{(.*?)\}(?:\s+(?:#|//).*)?""", re.IGNORECASE)


@dataclass(frozen=True)
class Question:
    """True of a label that any pattern matches whole. Only `*` and `?` are special."""

    name: str
    patterns: tuple[str, ...]


def _unquoted(pattern: str) -> str:
    """A lone apostrophe may be part of a phone's name."""
    return pattern[1:-1] if len(pattern) > 1 and pattern[0] == pattern[-1] == "'" else pattern.strip('"')


def parse_question(line: str, where: object) -> Question:
    found = _LINE.fullmatch(line.strip())
    patterns = [_unquoted(p.strip()) for p in found[2].split(",")] if found else []
    # No label holds a space, so one within a pattern is a lost comma or brace.
    if not found or not any(patterns) or any(len(pattern.split()) > 1 for pattern in patterns):
        raise DataError(
            where, f"{line.strip()[:40]!r} is not a question", 'Write QS "name" {pattern,pattern}'
        )
    return Question(found[1].strip("\"'"), tuple(filter(None, patterns)))


def _with_stars(question: Question) -> Question:
    """Merlin matches anywhere in the label, except that its LL- questions hold at the start."""
    lead = "" if question.name.startswith("LL-") else "*"
    return Question(question.name, tuple(p if "*" in p else f"{lead}{p}*" for p in question.patterns))


def parse_questions(text: str, where: object) -> list[Question]:
    questions = []
    continuous = 0
    for number, line in enumerate(map(str.strip, text.translate(_STRAIGHT_QUOTES).split("\n")), 1):
        if line[:3].upper() == "CQS":
            continuous += 1
        elif line and not line.startswith(("#", "//")):
            questions.append(parse_question(line, f"{where}, line {number}"))
    if continuous:
        log.warning(
            f"{where}: its {continuous} CQS lines are not used, as a tree asks yes/no questions only."
        )
    if not questions:
        raise DataError(where, "holds no QS questions", 'Write lines such as QS "C-a" {*-a+*}')
    starless = sum(not any("*" in p for p in question.patterns) for question in questions)
    if continuous or 2 * starless > len(questions):
        return list(map(_with_stars, questions))
    return questions


def read_questions(path: Path) -> list[Question]:
    return parse_questions(read_text(path), path)


def format_questions(questions: Iterable[Question]) -> str:
    return "".join(f'QS "{q.name}" {{{",".join(q.patterns)}}}\n' for q in questions)
