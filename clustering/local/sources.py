"""Where a lookup gets its neighbour lists: from a Graph, or from a function that is asked node by node."""

import ctypes
import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.local.names import node_number
from clustering.local.patch import Patch, new_patch
from clustering.support.arrays import Csr, Floats, Index, read_only

Neighbours = Callable[[Any], Iterable[Any]]
"""A function from a node to its neighbours, to (neighbour, weight) pairs, or to a mapping of the two."""

_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)


class GraphSource:
    """A Graph, whose rows the kernels read in place."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._rows = graph.derived("rows as given", lambda: _rows_as_given(graph))
        self.names: Sequence[Any] = graph.names
        self.mean_degree: float | None = 2 * graph.n_edges / max(graph.n_nodes, 1)

    def key(self, node: object) -> int:
        return node_number(self.graph, node)

    def is_isolated(self, key: int) -> bool:
        indptr = self._rows.indptr
        return bool(indptr[key] == indptr[key + 1])

    def patch(self, room: int, budget: int) -> Patch:
        return new_patch(self._rows, 0, room, budget)

    def raise_failure(self) -> None:
        """Reading a Graph cannot fail."""


def _rows_as_given(graph: Graph) -> Csr:
    """The graph's own arrays. `graph.csr` would copy every weight first."""
    matrix = graph.adjacency
    return Csr(matrix.indptr, matrix.indices, matrix.data if graph.is_weighted else matrix.data[:0])


class FunctionSource:
    """A neighbour function. It is asked once for a node, and nodes are numbered as they turn up.

    Kernels call back with a node's number. Its row is put at the start of the patch's source arrays, and the
    answer is 1 + its length; or 0, if it does not fit or the function failed.
    """

    mean_degree: float | None = None

    def __init__(self, neighbours: Neighbours) -> None:
        self.names: list[Any] = []
        self._neighbours = neighbours
        self._keys: dict[Hashable, int] = {}
        self._rows: dict[int, tuple[Index, Floats]] = {}
        self._failure: BaseException | None = None

    def key(self, node: Any) -> int:
        try:
            key = self._keys.setdefault(node, len(self.names))
        except TypeError:
            raise InputError(f"{node!r} cannot be a node: use text, a number or a tuple.") from None
        if key == len(self.names):
            self.names.append(node)
        return key

    def is_isolated(self, key: int) -> bool:
        try:
            return not len(self._row(key)[0])
        except KeyError as error:
            raise InputError(f"The neighbour function does not know {self.names[key]!r}.") from error

    def patch(self, room: int, budget: int) -> Patch:
        rows = Csr(np.zeros(1, np.int32), np.empty(room, np.int32), np.empty(room))

        def serve(key: int) -> int:
            try:
                indices, weights = self._row(key)
            except BaseException as failure:  # it cannot pass through a kernel
                self._failure = failure
                return 0
            if len(indices) > room:
                return 0
            rows.indices[: len(indices)], rows.weights[: len(indices)] = indices, weights
            return len(indices) + 1

        self._callback = _CALLBACK(serve)
        address = ctypes.cast(self._callback, ctypes.c_void_p).value or 0
        # Read-only like a Graph's arrays, so that the same compiled kernels serve both.
        views = Csr(read_only(rows.indptr), read_only(rows.indices), read_only(rows.weights))
        return new_patch(views, address, room, budget)

    def raise_failure(self) -> None:
        """Raise what the function raised while a kernel was waiting for it."""
        if self._failure is not None:
            raise self._failure

    def _row(self, key: int) -> tuple[Index, Floats]:
        if key not in self._rows:
            node = self.names[key]
            row = {self.key(other): weight for other, weight in _weighted(node, self._neighbours(node))}
            row.pop(key, None)
            self._rows[key] = np.array(list(row), np.int32), np.array(list(row.values()), np.float64)
        return self._rows[key]


def _weighted(node: Any, answer: Any) -> Iterable[tuple[Any, float]]:
    """A neighbour function's answer as (neighbour, weight) pairs. Edges of weight 0 are left out."""
    if isinstance(answer, str | bytes) or not isinstance(answer, Iterable):
        raise InputError(f"The neighbour function must return the neighbours of {node!r}, not {answer!r}.")
    is_mapping = isinstance(answer, Mapping)
    for item in answer.items() if isinstance(answer, Mapping) else answer:
        other, weight = item, 1.0
        # Among nodes that are tuples themselves, a pair is one whose first part is a tuple.
        is_row = isinstance(item, tuple | list) and len(item) in (1, 2)
        if is_mapping or (is_row and (not isinstance(node, tuple) or isinstance(item[0], tuple))):
            other, weight = (*item, 1.0)[:2]
        if isinstance(weight, Mapping):
            weight = weight.get("weight", 1.0)
        if not (isinstance(weight, Real) and 0 <= float(weight) < math.inf):
            raise InputError(
                f"The edge from {node!r} to {other!r} has the weight {weight!r}. "
                "A weight must be a finite number that is not negative."
            )
        if weight:
            yield other, float(weight)
