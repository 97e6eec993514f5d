"""Lists of utterance ids."""

import re
from pathlib import Path

from hts_cli.corpora.ids import id_from
from hts_cli.corpora.tables import ID_HEADING
from hts_cli.formats.decoding import read_text


def _first_cell(line: str, separators: str) -> str:
    quoted = re.match(r'"((?:[^"]|"")*)"(?=$|[\t|,;])', line)
    return quoted[1].replace('""', '"') if quoted else re.split(f"[{separators}]", line)[0].rstrip(",; ")


def read_list(path: Path) -> list[str]:
    """The ids in their order, each once, without folders, file suffixes, later columns or a header row.

    An id may hold spaces and commas, so commas part columns only under a header row that has them.
    """
    lines = [line.strip() for line in read_text(path).split("\n")]
    lines = [line for line in lines if line.strip(",;") and not line.startswith("# ")]
    separators = "\t|"
    if lines and ID_HEADING.fullmatch(_first_cell(lines[0], "\t|,;")):
        separators += "".join(mark for mark in ",;" if mark in lines[0])
        del lines[0]
    return list(dict.fromkeys(filter(None, (id_from(_first_cell(line, separators)) for line in lines))))
