"""numba's disk cache, keyed on every source that goes into a kernel.

numba looks at a kernel's own file alone. But a kernel's machine code also holds the kernels that it calls and
the constants that it reads, wherever they stand, and would outlive an update to those.
"""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from clustering.support.progress import compiling

_PACKAGE = Path(__file__).resolve().parents[1]
_SETTINGS = Path(__file__).with_name("compilation.py")  # has the options that every kernel is compiled with


class KernelCache(FunctionCache):
    """The key is worked out on first use, when all that the kernel refers to has been defined."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba would first import its whole compiler. Finished machine code needs only the allocator."""
        self._stamp()
        rtsys.initialize(target_context)
        found = None
        with suppress(OSError):
            found = self._load_overload(sig, target_context)
        if found is None:
            compiling.add(self)
        return found

    def save_overload(self, sig: Any, data: Any) -> None:
        compiling.discard(self)
        with suppress(OSError):  # a full disk costs the next start some time, and nothing else
            super().save_overload(sig, data)

    def is_filled(self) -> bool:
        self._stamp()
        return bool(self._cache_file._load_index())

    def _stamp(self) -> None:
        self._cache_file._source_stamp = tuple(sorted(set(_ingredients(self._py_func, set()))))


def is_cached(compiled: Any) -> bool:
    """Whether a kernel's machine code is on disk, and made from today's sources."""
    return isinstance(compiled._cache, KernelCache) and compiled._cache.is_filled()


def all_kernel_sources() -> str:
    """A digest of every file of the package that defines a kernel."""
    files = [file for file in sorted(_PACKAGE.rglob("*.py")) if b"@kernel" in file.read_bytes()]
    return hashlib.sha256("".join(map(file_digest, files)).encode()).hexdigest()


@cache
def file_digest(file: Path) -> str:
    """Remembered from when the file's first kernel was defined, since that is the code which runs."""
    return hashlib.sha256(file.read_bytes()).hexdigest()


def _ingredients(function: FunctionType, seen: set[int]) -> Iterator[str]:
    """Digests of the function's file, and of all that it reaches through global names."""
    yield from map(file_digest, (Path(function.__code__.co_filename), _SETTINGS))
    names = set(_names(function.__code__))
    scopes = [function.__globals__]
    scopes += [vars(value) for name in names if _is_our_module(value := function.__globals__.get(name))]
    for name, value in [(name, scope[name]) for scope in scopes for name in names if name in scope]:
        inner = getattr(value, "py_func", None) or getattr(value, "_defn", value)  # a kernel; an intrinsic
        if isinstance(inner, FunctionType):
            if id(inner) not in seen and _is_beside(inner, function):
                seen.add(id(inner))
                yield from _ingredients(inner, seen)
        elif isinstance(value, type) and _is_our_module(sys.modules.get(value.__module__)):
            yield f"{name} = {getattr(value, '_fields', None)}"
        elif isinstance(value, np.ndarray):
            yield f"{name} = {hashlib.sha256(value.tobytes()).hexdigest()}"
        elif isinstance(value, int | float | str | tuple | np.generic):
            yield f"{name} = {value!r}"


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _is_our_module(value: object) -> bool:
    return isinstance(value, ModuleType) and value.__name__.partition(".")[0] == _PACKAGE.name


def _is_beside(callee: FunctionType, caller: FunctionType) -> bool:
    """Whether the two are of one package. numpy's and numba's own functions change with their versions."""
    return callee.__module__.partition(".")[0] in (caller.__module__.partition(".")[0], _PACKAGE.name)
