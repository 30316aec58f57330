"""Where a lookup gets its neighbour lists: from a Graph, or from a function that is asked node by node."""

import ctypes
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.local.answers import Answers, plain
from clustering.local.names import node_number, rival_warning
from clustering.local.patch import Patch, new_patch
from clustering.support.arrays import Csr, Floats, Index, read_only
from clustering.support.wording import counted, shortened

Neighbours = Callable[[Any], Iterable[Any]]
"""A function from a node to its neighbours, in any of the forms in `answers`."""

_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)
_MOST_DOUBTS = 3
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,30}")


class GraphSource:
    """A Graph, whose rows the kernels read in place."""

    def __init__(self, graph: Graph, node_match: str | None) -> None:
        self.graph, self._node_match = graph, node_match
        self._doubts: list[str] = []
        self._rows = graph.derived("rows as given", lambda: _rows_as_given(graph))
        self.names: Sequence[Any] = graph.names
        self.mean_degree: float | None = 2 * graph.n_edges / max(graph.n_nodes, 1)

    def seed(self, node: object) -> int:
        key = node_number(self.graph, node, self._node_match)
        if self._node_match is None and (doubt := rival_warning(self.graph, node, key)):
            self._doubts.append(doubt)
        return key

    def is_node(self, node: tuple[Any, ...]) -> bool:
        return str(node) in self.graph.index

    def warnings(self) -> list[str]:
        return self._doubts[:_MOST_DOUBTS]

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
        self._neighbours, self._answers = neighbours, Answers()
        self._keys: dict[Hashable, int] = {}
        self._rows: dict[int, tuple[Index, Floats]] = {}
        self._met_by: dict[int, tuple[int, float]] = {}
        self._failure: BaseException | None = None

    def seed(self, node: Any) -> int:
        """The seed's number. "12" stands for 12, and 12 for "12", where only the other one is a node."""
        key = self._key(node := plain(node))
        twin: int | str | None = int(node) if isinstance(node, str) and _WHOLE.fullmatch(node) else None
        twin = str(node) if type(node) is int else twin
        if twin is None:
            return key
        others = self._known_neighbours(key)
        if not others:
            return self._key(twin) if self._known_neighbours(self._key(twin)) else key
        if all(type(self.names[other]) is not type(node) for other in others):
            back = self._known_neighbours(others[0]) or []
            if key not in back and self._keys.get(twin) in back:
                self._rows.setdefault(self._key(twin), self._rows.pop(key))
                return self._key(twin)
        return key

    def _known_neighbours(self, key: int) -> list[int] | None:
        """The node's neighbours, or None if the function fails as one does on an unknown node."""
        try:
            return self._row(key)[0].tolist()
        except Exception as error:
            if isinstance(error, LookupError | TypeError) or type(error).__name__ == "NetworkXError":
                return None
            raise

    def is_node(self, node: tuple[Any, ...]) -> bool:
        """A function is not asked on trial, so a tuple stands for several seeds."""
        return False

    def warnings(self) -> list[str]:
        """Whether the answers so far agree on each edge between two nodes that were asked for."""
        asked = np.fromiter(self._rows, np.int64)
        if len(asked) < 2:
            return []
        indices, weights = (np.concatenate(parts) for parts in zip(*self._rows.values(), strict=True))
        owners = np.repeat(asked, [len(row) for row, _ in self._rows.values()])
        both = np.isin(indices, asked)
        if not both.any():
            return []
        owners, indices, weights = owners[both], indices[both], weights[both]
        listed = sparse.csr_array((weights, (owners, indices)), shape=(len(self.names),) * 2)
        back = listed[indices, owners]
        if len(faulty := np.flatnonzero(back == 0)):
            problem = "{one} lists {other} as a neighbour, but {other} does not list it back"
        elif len(faulty := np.flatnonzero(back < weights * (1 - 1e-6))):
            problem = "{one} and {other} give their edge different weights"
        else:
            return []
        one, other = (shortened(repr(self.names[ends[faulty[0]]]), 60) for ends in (owners, indices))
        return [
            f"{problem.format(one=one, other=other)} ({counted(len(faulty), 'such edge')} among those read). "
            "The function must give each edge from both of its ends, or the cluster may be wrong."
        ]

    def _key(self, node: Any) -> int:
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
            if not len(indices):  # an edge that is not listed back; kernels count on there being one
                indices, weights = (np.array([each]) for each in self._met_by[key])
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
            links = [(self._key(other), w) for other, w in self._answers.links(node, self._neighbours(node))]
            row = _added_up(links)
            row.pop(key, None)
            self._met_by.update((other, (key, weight)) for other, weight in row.items())
            self._rows[key] = np.array(list(row), np.int32), np.array(list(row.values()), np.float64)
        return self._rows[key]


def _added_up(links: list[tuple[int, float | None]]) -> dict[int, float]:
    """Each neighbour's weight, as a file would give it: repeats add up, unless none of them has a weight."""
    weighted = {other for other, weight in links if weight is not None}
    row: dict[int, float] = {}
    for other, weight in links:
        row[other] = row.get(other, 0.0) + (1.0 if weight is None else weight) if other in weighted else 1.0
    return {other: weight for other, weight in row.items() if weight}
