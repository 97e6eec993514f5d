"""pysptk and pyworld, imported without `pkg_resources`.

Both ask it for their own version or a data path. Current setuptools no longer ships it and older releases
warn, so a stand-in answers during the import.
"""

import importlib
import importlib.metadata
import sys
from functools import cache
from types import ModuleType


@cache
def _imported(name: str) -> ModuleType:
    stand_in = ModuleType("pkg_resources")
    stand_in.__dict__["get_distribution"] = importlib.metadata.distribution
    if sys.modules.setdefault("pkg_resources", stand_in) is not stand_in:
        return importlib.import_module(name)
    try:
        return importlib.import_module(name)
    finally:
        del sys.modules["pkg_resources"]


def pysptk() -> ModuleType:
    return _imported("pysptk")


def pyworld() -> ModuleType:
    return _imported("pyworld")
