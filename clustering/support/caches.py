"""A small, bounded store of values that are dear to make."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from cachetools import LRUCache

_Value = TypeVar("_Value")


class Memo:
    """``memo(key, build)`` is `build()`, remembered while `key` is among the last `size` asked for."""

    def __init__(self, size: int) -> None:
        self._values: LRUCache[Hashable, Any] = LRUCache(size)
        self._lock = threading.Lock()

    def __call__(self, key: Hashable, build: Callable[[], _Value]) -> _Value:
        with self._lock:
            if key in self._values:
                return self._values[key]
        value = build()
        with self._lock:
            self._values[key] = value
        return value
