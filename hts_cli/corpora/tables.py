"""metadata.csv: LJSpeech's own form, and the same table as spreadsheets save it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from hts_cli.corpora.ids import id_from
from hts_cli.corpora.transcripts import Entry, is_pinyin_of, one_line
from hts_cli.errors import DataError
from hts_cli.formats.decoding import read_text

ID_HEADING = re.compile(
    r"#? ?(?:(?:utt|utterance|file|audio|wav|recording|clip|id|name|path|basename|list)s?[ _-]?)+|文件名|编号",
    re.IGNORECASE,
)
_TEXT_HEADINGS = ("^normali[sz]ed", "^(text|transcri|sentence|prompt|文本)")  # best first
_MOST_COLUMNS = 20
_Row = tuple[int, list[str]]  # with its line number


def _separator(lines: list[str]) -> str:
    """A bar or a tab if half the lines have one, else the mark that most often ends the first cell."""
    for mark in "|\t":
        if 2 * sum(mark in line.strip() for line in lines) >= len(lines):
            return mark
    firsts = [found[0] for line in lines if (found := re.search("[,;]", line))]
    return max("|,;", key=firsts.count)


def _rows(text: str, path: Path) -> tuple[list[_Row], str]:
    lines = [line for line in text.split("\n", 200)[:200] if line.strip()]
    mark = _separator(lines)
    # LJSpeech's quotes are part of its sentences, and often unmatched. A spreadsheet's enclose whole cells.
    is_quoted = mark in ",;" or any(line.startswith('"') or '""' in line for line in lines)
    quoting = csv.QUOTE_MINIMAL if is_quoted else csv.QUOTE_NONE
    reader = csv.reader(io.StringIO(text), delimiter=mark, quoting=quoting)  # type: ignore[arg-type]
    try:
        rows = [(reader.line_num, cells) for cells in reader if "".join(cells).strip()]
    except csv.Error:
        raise DataError(
            f"{path}, line {reader.line_num}", "has an endless cell", "Close its quotes"
        ) from None
    return [row for row in rows if not row[1][0].lower().startswith("sep=")], mark


def _headed(cells: list[str], *headings: str) -> list[int]:
    names = [cell.strip().lower() for cell in cells]
    return [i for heading in headings for i, name in enumerate(names) if re.search(heading, name)]


def _sentence_columns(rows: list[_Row]) -> list[int]:
    """The columns that hold sentences rather than speakers or numbers. The last is the normalised one."""
    columns = list(zip_longest(*(cells[:_MOST_COLUMNS] for _, cells in rows[:200]), fillvalue=""))
    sizes = [len("".join(filter(str.isalpha, "".join(set(column)))).encode()) for column in columns[1:]]
    return [i for i, size in enumerate(sizes, 1) if 2 * size > max(sizes)][::-1]


def _rejoined(cells: list[str], mark: str) -> list[str]:
    """A sentence typed without quotes was cut at its own commas, each of which a space follows."""
    joined = cells[:2]
    for cell in cells[2:]:
        if cell.startswith(" ") or (joined[-1][-1:].isdigit() and re.match(r"\d{3}\b", cell)):
            joined[-1] += mark + cell
        else:
            joined.append(cell)
    return joined


def read_metadata(path: Path) -> Iterator[Entry]:
    """Rows of id, text and perhaps normalised text or pinyin; a header row may name the columns instead."""
    rows, mark = _rows(read_text(path), path)
    header: list[str] = []
    for position, (_, cells) in enumerate(rows[:5]):
        if _headed(cells, *_TEXT_HEADINGS) and any(ID_HEADING.fullmatch(cell.strip()) for cell in cells):
            header, rows = cells, rows[position + 1 :]
            break
    if mark in ",;":
        rows = [(n, cells if len(cells) == len(header) else _rejoined(cells, mark)) for n, cells in rows]
    ids = [i for i, cell in enumerate(header) if ID_HEADING.fullmatch(cell.strip())]
    id_column = next((i for i in _headed(header, "file|path|audio|wav") if i in ids), ids[0] if ids else 0)
    text_columns = _headed(header, *_TEXT_HEADINGS) or _sentence_columns(rows)
    for number, cells in rows:
        where, name = f"{path}, line {number}", id_from("".join(cells[id_column : id_column + 1]))
        texts = [text for i in text_columns if i < len(cells) and (text := one_line(cells[i]))]
        others = cells[id_column + 1 : _MOST_COLUMNS]
        hanzi, pinyin = next(((t, cell) for t in texts for cell in others if is_pinyin_of(t, cell)), ("", ""))
        if len(cells) < 2 or not name:
            fault = DataError(where, "is not an id and its text", f"Write rows such as 'id{mark}text'")
            yield Entry(name[:60] or path.name, where, fault=fault)
        else:
            yield Entry(name, where, hanzi or next(iter(texts), None), one_line(pinyin))
