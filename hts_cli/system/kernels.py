"""Kernels are the few loops that numba compiles.

numba takes a third of a second to import, and 70 MB, so it is imported only once a kernel is called.
"""

import threading
from collections.abc import Callable
from functools import update_wrapper
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
_setting_up = threading.RLock()


class _Kernel:
    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.py_func = function
        self._options = options
        self._compiled: Any = None

    def _set_up(self) -> Any:
        """numba must find its own objects in the place of the kernels that this one calls."""
        with _setting_up:
            if self._compiled is None:
                from hts_cli.system.compiler import compiled, names_in

                around = self.py_func.__globals__
                for name in names_in(self.py_func.__code__):
                    if isinstance(around.get(name), _Kernel):
                        around[name] = around[name]._set_up()
                self._compiled = compiled(self.py_func, self._options)
            return self._compiled

    def __call__(self, *arguments: Any) -> Any:
        return (self._compiled or self._set_up())(*arguments)


def njit(**options: Any) -> Callable[[Function], Function]:
    """As numba's. Kernels release the GIL, so threads can share them."""

    def kernel(function: Function) -> Function:
        return cast(Function, _Kernel(function, options))

    return kernel
