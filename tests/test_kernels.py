import sys

from tests.building import run

PROGRAM = """
import numpy as np
from hts_cli.kernels import njit
from hts_cli.progress import show_messages
from hts_cli.workers import Workers

@njit()
def total(start, count):
    return start + np.arange(count).sum()

show_messages()
print(list(Workers(2).forks(total, 100, [3, 4, 5])))
"""


def test_compiling_is_announced_once_and_not_repeated(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    first, second = (run([sys.executable, tmp_path / "program.py"]) for _ in range(2))
    assert first.stdout == second.stdout == "[103, 106, 110]\n"
    assert first.stderr.count("Compiling") == 1
    assert second.stderr == ""
