"""The kernels as numba compiles them: cached if possible, quick to load, and announced when they are not cached yet."""

import hashlib
import pickle
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, cast

import numba
import numpy as np
from numba.core import caching, event, runtime
from numba.core.dispatcher import Dispatcher

from hts_cli.system.progress import notices

_NEWEST_CHECKED = (0, 68)  # the quick load leans on numba's internals; later releases load the ordinary way
_LONGEST_COMPILING_S = 30
_uncached: set[object] = set()


def names_in(code: CodeType) -> set[str]:
    inner = (names_in(each) for each in code.co_consts if isinstance(each, CodeType))
    return set(code.co_names).union(*inner)


def _compiled_in(function: Any, seen: set[object]) -> Iterator[bytes]:
    """What numba builds into a kernel from outside it: constants, and the kernels that it calls."""
    seen.add(function)
    names = sorted(names_in(function.__code__))
    values = [function.__globals__.get(name) for name in names]
    modules = [value for value in values if isinstance(value, ModuleType)]
    for value in (*values, *(vars(module).get(name) for module in modules for name in names)):
        if isinstance(value, Dispatcher) and value.py_func not in seen:
            yield Path(value.py_func.__code__.co_filename).read_bytes()
            yield from _compiled_in(value.py_func, seen)
        elif isinstance(value, np.ndarray):
            yield value.tobytes()
        elif isinstance(value, int | float | complex | str | tuple | np.generic):
            yield repr(value).encode()


class _KernelCache(caching.FunctionCache):
    """numba's cache, but quicker to load, tolerant of what an older release left in it, and filled only once."""

    _lock: Any = None  # held from a miss until the kernel is saved, so that other processes wait for it

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        """numba itself notices a change only in the kernel's own file."""
        outside = hashlib.sha256(b"\0".join(_compiled_in(self._py_func, set()))).hexdigest()
        return super()._index_key(sig, codegen), outside

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if (loaded := self._loaded(sig, target_context)) is None:
            from filelock import FileLock

            self._lock = FileLock(
                Path(self.cache_path, f"{self._py_func.__module__}.{self._py_func.__name__}.lock")
            )
            with suppress(OSError):  # which a timeout is too
                self._lock.acquire(_LONGEST_COMPILING_S)
            if (loaded := self._loaded(sig, target_context)) is not None:
                self._lock.release()
        return loaded

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        finally:
            self._lock.release()

    def _loaded(self, sig: Any, target_context: Any) -> Any:
        try:
            if numba.version_info.short > _NEWEST_CHECKED:
                return super().load_overload(sig, target_context)
            # numba would set up its whole compiler here, which doubles a short command's time. Machine code needs
            # only the runtime, and on a miss the compiler sets itself up.
            runtime.rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except (AttributeError, ImportError, EOFError, pickle.UnpicklingError):
            self.flush()  # it is cut off, or names a class that has since moved
            return None
        except PermissionError:  # on Windows, while another process replaces the file
            return None


def compiled(function: Any, options: Mapping[str, Any]) -> Dispatcher:
    options = {"nogil": True, "no_cfunc_wrapper": True, **options}  # only Python and other kernels call them
    dispatcher = numba.njit(**options)(function)
    try:
        dispatcher._cache = _KernelCache(function)
    except RuntimeError:  # numba found no folder that it may write to
        _uncached.add(function)
    return cast(Dispatcher, dispatcher)


def is_cached(kernel: Any) -> bool:
    """Whether it has been compiled for any arguments since its file last changed."""
    try:
        return bool(_KernelCache(kernel.py_func)._cache_file._load_index())
    except Exception:  # there is no cache, a damaged one, or one of a kind that a later numba has
        return True


class _Announcer(event.Listener):
    def on_start(self, _: event.Event) -> None:
        if _uncached:
            notices.warning(
                "No folder for compiled kernels can be written, so each command compiles its own, which takes "
                "a few seconds. Set NUMBA_CACHE_DIR to a folder of yours."
            )
        else:
            notices.info("Compiling this step's kernels. It takes a few seconds, and only once.")

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())
