"""Keeping BLAS and OpenMP to one thread.

Their sums depend, in the last bit, on how many threads share them. That bit decides which basis comes out
for a repeated eigenvalue, and with it the clusters. Work is spread over the kernels' threads
instead, in ways that leave every sum in one order.
"""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache
from importlib import import_module

from threadpoolctl import ThreadpoolController


@cache
def _libraries(kind: str, loaded_by: str) -> ThreadpoolController:
    import_module(loaded_by)
    return ThreadpoolController().select(user_api=kind)


class _SharedLimit:
    """BLAS has one setting for the whole process: the first run in lowers it, the last out restores it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._users = 0
        self._restore = ExitStack()

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            if not self._users:
                self._restore.enter_context(_libraries("blas", "scipy.linalg").limit(limits=1))
            self._users += 1
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if not self._users:
                    self._restore.close()


one_blas_thread = _SharedLimit()


def one_openmp_thread() -> AbstractContextManager[object]:
    """Limit scikit-learn's loops. OpenMP keeps its setting for each calling thread."""
    return _libraries("openmp", "sklearn.cluster").limit(limits=1)
