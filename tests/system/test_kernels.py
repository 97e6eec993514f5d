import sys

import pytest

from tests.building import run

PROGRAM = """
import numpy as np
from hts_cli.system.kernels import njit
from hts_cli.system.progress import show_messages
from hts_cli.system.workers import Workers

@njit()
def total(start, count):
    return start + np.arange(count).sum()

show_messages()
print(list(Workers(2).processes(total, 100, [3, 4, 5])))
"""


def test_workers_that_need_one_kernel_compile_it_once(tmp_path):
    listener = """
import os
from numba.core import event

class Teller(event.Listener):
    def on_start(self, started):
        os.write(2, f"began {started.data['dispatcher'].py_func.__name__}\\n".encode())

    def on_end(self, _):
        pass

event.register("numba:compile", Teller())
"""
    (tmp_path / "program.py").write_text(listener + PROGRAM)
    assert run([sys.executable, tmp_path / "program.py"]).stderr.count("began total") == 1


def test_compiling_is_announced_once_and_not_repeated(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    first, second = (run([sys.executable, tmp_path / "program.py"]) for _ in range(2))
    assert first.stdout == second.stdout == "[103, 106, 110]\n"
    assert first.stderr.count("Compiling") == 1
    assert second.stderr == ""


@pytest.mark.skipif(sys.platform == "win32", reason="needs env and /dev/null")
def test_with_no_writable_cache_kernels_still_run(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "__pycache__").touch()  # a file, so that not even root can make the folder
    unwritable = ["env", "-u", "NUMBA_CACHE_DIR", "-u", "XDG_CACHE_HOME", "HOME=/dev/null"]
    done = run([*unwritable, sys.executable, tmp_path / "program.py"])
    assert done.stdout == "[103, 106, 110]\n" and "Set NUMBA_CACHE_DIR" in done.stderr


def test_a_cache_that_names_a_renamed_class_is_made_again(tmp_path):
    program = """
from collections import namedtuple
from hts_cli.system.kernels import njit

Before = namedtuple("Before", "low high")

@njit()
def width(band):
    return band.high - band.low

print(width(Before(2, 7)))
"""
    (tmp_path / "main.py").write_text("import module")
    for name in ("Before", "Afterwards"):
        (tmp_path / "module.py").write_text(program.replace("Before", name))
        assert run([sys.executable, tmp_path / "main.py"]).stdout == "5\n"


@pytest.mark.slow
def test_a_kernel_follows_the_kernels_and_constants_of_other_files(tmp_path):
    header = "from hts_cli.system.kernels import njit\n"
    caller = (
        "from callee import inner\nfrom sizes import SIZE\n@njit()\ndef outer():\n    return inner() + SIZE\n"
    )
    (tmp_path / "caller.py").write_text(header + caller)
    for inner, size in ((1, 10), (200, 10), (200, 3000)):
        (tmp_path / "callee.py").write_text(f"{header}@njit()\ndef inner():\n    return {inner}\n")
        (tmp_path / "sizes.py").write_text(f"SIZE = {size}\n")
        printed = run([sys.executable, "-c", "import caller; print(caller.outer())"], cwd=tmp_path).stdout
        assert int(printed) == inner + size


def test_speaking_with_a_network_does_without_numba():
    program = (
        "import sys, hts_cli; list(hts_cli.speak(hts_cli.load_voice('english'), 'Hi.')); print(*sys.modules)"
    )
    modules = run([sys.executable, "-c", program]).stdout.split()
    assert "hts_cli.vocoder.spectral" in modules and "numba" not in modules
