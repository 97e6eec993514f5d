"""pysptk and pyworld, which only MGC-LSP and the pitch trackers other than Praat's need.

Both import `pkg_resources`, for their own version or a data path. Current setuptools no longer ships it and
older releases warn, so a stand-in answers during the import. If that is not enough, the import is tried plainly.
"""

import importlib
import sys
from contextlib import suppress
from functools import cache
from types import ModuleType

from hts_cli.errors import UsageError
from hts_cli.system.installation import pip_command


def _with_stand_in(name: str) -> ModuleType:
    from importlib.metadata import distribution

    stand_in = ModuleType("pkg_resources")
    stand_in.__dict__["get_distribution"] = distribution
    sys.modules["pkg_resources"] = stand_in
    try:
        return importlib.import_module(name)
    finally:
        del sys.modules["pkg_resources"]


@cache
def _imported(name: str, option: str, instead: str = "f0.tracker=praat") -> ModuleType:
    if "pkg_resources" not in sys.modules:
        with suppress(ImportError, AttributeError):
            return _with_stand_in(name)
    try:
        return importlib.import_module(name)
    except ImportError as error:
        state = "is not installed" if error.name == name else f"cannot be loaded ({error})"
        fix = f"Set {instead}, or install a C and C++ compiler and run `{pip_command(name)}`"
        raise UsageError(option, f"needs the package {name}, which {state}", fix) from None


def pysptk(option: str = "f0.tracker=rapt", instead: str = "f0.tracker=praat") -> ModuleType:
    return _imported("pysptk", option, instead)


def pyworld() -> ModuleType:
    return _imported("pyworld", "f0.tracker=dio or harvest")
