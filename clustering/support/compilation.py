"""How hot loops are compiled and spread over threads.

Kernels release the GIL and run on Python threads. numba's own `parallel=True` is not used: its fallback
threading layer aborts the process when two Streamlit sessions call it at once, and it is slow to compile.
"""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar, cast, overload

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from clustering.support.arrays import Index
from clustering.support.kernel_cache import KernelCache, file_digest

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

IN_CACHE = 30_000
"""On more nodes than these, a kernel that does not `prefetch` mostly waits for memory."""

_ENTRIES_WORTH_A_THREAD = 50_000
_WORKER = "clustering-worker"


@overload
def kernel(function: _Function, /) -> _Function: ...
@overload
def kernel(**options: Any) -> Callable[[_Function], _Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Compile with numba on first use, and keep the machine code on disk wherever that can be written."""

    def compile_lazily(target: _Function) -> _Function:
        settings = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **options}
        compiled: Any = numba.njit(**settings)(target)
        with suppress(RuntimeError, OSError):  # neither the install nor the user's cache folder is writable
            file_digest(Path(target.__code__.co_filename))
            compiled._cache = KernelCache(target)
        return cast(_Function, compiled)

    return compile_lazily(function) if function else compile_lazily


def _prefetch(typing: Any, array: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        found, whole = context.make_array(array)(context, builder, values[0]), ir.IntType(32)
        index = context.cast(builder, values[1], signature.args[1], numba.intp)
        offset = builder.mul(index, builder.extract_value(found.strides, 0))
        address = builder.gep(builder.bitcast(found.data, cgutils.voidptr_t), [offset])
        kind = ir.FunctionType(ir.VoidType(), [address.type, whole, whole, whole])
        for_reading, every_level, as_data = whole(0), whole(3), whole(1)
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, for_reading, every_level, as_data])
        return context.get_dummy_value()

    return numba.none(array, row), generate


prefetch = cast(Callable[[Any, Any], None], intrinsic(_prefetch))
"""In a kernel, ``prefetch(array, row)`` starts to bring that row into the cache. It checks no index."""


def n_threads() -> int:
    """The number of threads to use: every core, unless NUMBA_NUM_THREADS says otherwise."""
    return int(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process id, since a forked child inherits the pool but not its threads."""
    return ThreadPoolExecutor(n_threads(), thread_name_prefix=_WORKER)


def in_parallel(work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
    """`work(item)` for each item, on the shared threads, in order. A nested call runs where it is."""
    items = list(items)
    if len(items) < 2 or n_threads() < 2 or threading.current_thread().name.startswith(_WORKER):
        return [work(item) for item in items]
    return list(_pool(os.getpid()).map(work, items))


def over_rows(work: Callable[..., _Result], indptr: Index, *arguments: Any) -> list[_Result]:
    """Call ``work(start, stop, indptr, *arguments)`` on slices of rows that hold equally many entries.

    Each call must write only to its own rows: then the result does not depend on the number of threads.
    """
    n_rows, entries = len(indptr) - 1, int(indptr[-1])
    parts = max(1, min(n_threads(), entries // _ENTRIES_WORTH_A_THREAD))
    shares = (np.arange(1, parts) * entries // parts).astype(indptr.dtype)
    cuts = [0, *np.searchsorted(indptr, shares).tolist(), n_rows]
    return in_parallel(lambda rows: work(rows[0], rows[1], indptr, *arguments), pairwise(cuts))
