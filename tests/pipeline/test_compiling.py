import sys

from tests.building import QUICK, run

PROGRAM = """
import sys
import hts_cli
from hts_cli.pipeline.compiling import call_later_kernels
from hts_cli.system.kernels import _Kernel


def signatures():
    modules = [module for name, module in sys.modules.items() if name.startswith("hts_cli.")]
    kernels = [value for module in modules for value in vars(module).values() if isinstance(value, _Kernel)]
    return {(k.__module__, k.__name__): len(k._compiled.signatures) for k in kernels if k._compiled}


call_later_kernels()
ahead = signatures()
from hts_cli import commands
commands.main(sys.argv[1:], standalone_mode=False)
print(len(ahead), [name for name in ahead if signatures()[name] != ahead[name]])
"""


def test_the_kernels_that_are_compiled_ahead_are_those_that_a_build_calls(tiny_corpus, tmp_path):
    arguments = ["build", tmp_path / "work", "--corpus", tiny_corpus, "--set", QUICK, "-j", 1]
    count, compiled_again = run([sys.executable, "-c", PROGRAM, *arguments]).stdout.split(maxsplit=1)
    assert int(count) >= 9 and compiled_again == "[]\n"
