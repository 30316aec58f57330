"""The graph: named nodes, symmetric weights, and the records behind them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from clustering.graph.modes import Kinds, Projection, kinds_of
from clustering.graph.rows import Rows, same_entries
from clustering.support.arrays import Csr, Floats, Index, Ints, Labels, by_size, read_only
from clustering.support.caches import Memo
from clustering.support.origin import Origin
from clustering.support.structure import connected_parts, edge_list, row_of_entries
from clustering.support.wording import counted

_Value = TypeVar("_Value")

_DERIVED_KEPT = 8
_WEIGHT_BITS = 40


class Points(NamedTuple):
    """What a graph of nearest neighbours was made of: each node's coordinates, as distances were taken."""

    coordinates: Floats
    neighbours: int


class Graph:
    """An immutable, undirected graph with positive weights, named nodes and node attributes.

    Get one from `read_graph` or `as_graph`, which check and clean their input. The constructor trusts its
    matrix to be symmetric, positive and empty on the diagonal, and takes over its arrays.

    Four attributes have a meaning: `label` is shown in place of the name, `x` and `y` are positions, and
    `mode` tells two kinds of node apart. Direction, signs, times and other columns are in `records`.
    """

    def __init__(
        self,
        adjacency: sparse.csr_array,
        names: Iterable[str] | None = None,
        attributes: pd.DataFrame | None = None,
        notes: Iterable[str] = (),
        origin: Origin | None = None,
        keys: Sequence[Hashable] | None = None,
        rows: Rows | Callable[[], Rows] | None = None,
        opposed: sparse.csr_array | None = None,
        projection: Projection | None = None,
        points: Points | None = None,
    ) -> None:
        adjacency.sort_indices()
        self._indptr: Index = np.require(adjacency.indptr, np.int32, ["C", "W"])
        self._indices: Index = np.require(adjacency.indices, np.int32, ["C", "W"])
        self._weights: Floats = np.require(adjacency.data, np.float64, ["C", "W"])
        self._names = tuple(map(str, range(self.n_nodes)) if names is None else names)
        if attributes is None or attributes.columns.empty:
            attributes = pd.DataFrame(index=pd.RangeIndex(self.n_nodes))
        self._attributes = attributes.reset_index(drop=True)
        self._notes = tuple(notes)
        self._origin = origin or Origin()
        self._keys = keys
        self._rows = rows
        self._opposed = None if opposed is None or not opposed.nnz else _frozen(opposed)
        self._projection = projection
        self._points = points
        self._derived = Memo(_DERIVED_KEPT)

    @property
    def n_nodes(self) -> int:
        return len(self._indptr) - 1

    @property
    def n_edges(self) -> int:
        return len(self._indices) // 2

    @property
    def names(self) -> tuple[str, ...]:
        """The nodes' unique names, in node order."""
        return self._names

    @property
    def keys(self) -> Sequence[Hashable]:
        """What the source called each node, such as a networkx graph's integers. For a file, the names."""
        return self._names if self._keys is None else self._keys

    @property
    def attributes(self) -> pd.DataFrame:
        """What is known of each node, a row a node, in node order."""
        return self._attributes.copy(deep=False)

    @property
    def notes(self) -> list[str]:
        """What reading and preparing the graph changed or assumed."""
        return list(self._notes)

    @property
    def origin(self) -> Origin:
        return self._origin

    @property
    def adjacency(self) -> sparse.csr_array:
        """The weights as given, in a symmetric read-only matrix with an empty diagonal."""
        arrays = (read_only(self._weights), read_only(self._indices), read_only(self._indptr))
        matrix = sparse.csr_array(arrays, shape=(self.n_nodes, self.n_nodes))
        matrix.has_canonical_format = True
        return matrix

    @property
    def records(self) -> pd.DataFrame:
        """The rows as read: source, target, then weight, time and the other columns, if there are any.

        The table is made anew each time. For a projection it holds the memberships.

        >>> import clustering, io
        >>> clustering.read_graph(io.StringIO("from,to,weight\\nann,bo,2\\nbo,ann,1")).records
          source target  weight
        0    ann     bo     2.0
        1     bo    ann     1.0
        """
        whole = self.unprojected
        return whole.rows.frame(whole.names)

    @property
    def rows(self) -> Rows:
        """The records as arrays. A graph that has none of its own, such as a projection, gives its edges."""
        rows = self._rows
        if rows is None:
            sources, targets, weights = self.edges()
            return Rows(sources, targets, None if (weights == 1).all() else weights)
        if not isinstance(rows, Rows):
            self._rows = rows = rows()
        return rows

    @property
    def has_records(self) -> bool:
        """Whether `rows` were read, rather than taken from the edges."""
        return self._rows is not None

    @cached_property
    def arcs(self) -> sparse.csr_array | None:
        """The weight from each node to each other, or None if the records have no direction.

        Rows that all run from one kind of node to the other have none, nor have rows that mirror each other.
        """
        if not self.has_records or not self.rows.directed:
            return None
        if (
            self._kinds_of_rows is not None
            and len(np.unique(self._kinds_of_rows.modes[self.rows.sources])) < 2
        ):
            return None
        arcs = self.rows.arcs(self.n_nodes)
        return None if same_entries(arcs, arcs.T.tocsr()) else _frozen(arcs)

    @property
    def opposed(self) -> sparse.csr_array | None:
        """The negative edges' strengths, above 0, symmetric and in the unit of `adjacency`; or None."""
        return self._opposed

    @property
    def modes(self) -> NDArray[np.int8] | None:
        """Each node's kind, 0 for the sources and 1 for the targets, or None if there is one kind."""
        kinds = self._kinds_of_rows
        return None if kinds is None or self.link == "similarity" else read_only(kinds.modes)

    @property
    def mode_names(self) -> tuple[str, str] | None:
        """What the file calls the two kinds of node, such as "user" and "item"."""
        return None if self._kinds_of_rows is None else self._kinds_of_rows.names

    @cached_property
    def _kinds_of_rows(self) -> Kinds | None:
        return kinds_of(self)

    @property
    def link(self) -> str | None:
        """The `link` of `prepare` that made the edges, if any."""
        steps = self.rows.shaping if self.has_records else ()
        return next((step["link"] for step in steps if "link" in step), None)

    @property
    def projection(self) -> Projection | None:
        """The memberships that this graph was projected from, if it was."""
        return self._projection

    @property
    def points(self) -> Points | None:
        """The points that this graph joins to their nearest neighbours, if that is how it was made."""
        return self._points

    @property
    def unprojected(self) -> Graph:
        """The graph whose nodes the records join: this one, unless it is a projection."""
        return self if self._projection is None else self._projection.whole

    @cached_property
    def is_weighted(self) -> bool:
        """Whether the weights differ from one another."""
        return bool(self.n_edges and self._weights.min() != self._weights.max())

    @cached_property
    def csr(self) -> Csr:
        """The arrays that methods compute on, with the weights scaled to a mean of 1.

        The weights lose their last bits on the way. Those depend on the unit that the file used, and
        would otherwise decide ties.
        """
        weights = self._weights
        if self.is_weighted:
            mantissa, exponent = np.frexp(np.maximum(weights / weights.max(), 1e-150))
            weights = np.ldexp(np.round(mantissa * 2.0**_WEIGHT_BITS), exponent - _WEIGHT_BITS)
            weights /= weights.mean()
        elif self.n_edges and weights[0] != 1:
            weights = np.ones_like(weights)
        return Csr(self._indptr, self._indices, weights)

    @cached_property
    def degrees(self) -> Ints:
        """Each node's number of neighbours."""
        return np.diff(self._indptr).astype(np.int64)

    @cached_property
    def strengths(self) -> Floats:
        """Each node's weighted degree, in the scaled weights of `csr`."""
        if not self.is_weighted:
            return self.degrees.astype(np.float64)
        return np.bincount(row_of_entries(self._indptr), self.csr.weights, self.n_nodes).astype(np.float64)

    @cached_property
    def components(self) -> Labels:
        """Each node's connected component; 0 is the largest."""
        return by_size(connected_parts(self._indptr, self._indices, np.zeros(self.n_nodes, np.int64)))

    @cached_property
    def n_components(self) -> int:
        return int(self.components.max(initial=-1)) + 1

    @cached_property
    def display_names(self) -> Sequence[str]:
        """What to show for each node: its `label` attribute if it has one, else its name."""
        if "label" not in self._attributes:
            return self._names
        labels = self._attributes["label"].astype("string").fillna("").tolist()
        return tuple(label or name for label, name in zip(labels, self._names, strict=True))

    @cached_property
    def index(self) -> Mapping[str, int]:
        """Name to node number. Built on first use."""
        return dict(zip(self._names, range(self.n_nodes), strict=True))

    def edges(self) -> tuple[Index, Index, Floats]:
        """Each edge once, from its lower node: sources, targets and the weights as given."""
        return edge_list(Csr(self._indptr, self._indices, self._weights))

    def subgraph(self, nodes: ArrayLike) -> Graph:
        """The graph among the given node numbers, in their order."""
        kept = np.asarray(nodes, dtype=np.int64)
        names = [self._names[node] for node in kept.tolist()]
        origin = Origin(name=self._origin.name)
        keys = None if self._keys is None else [self._keys[node] for node in kept.tolist()]
        return Graph(
            self.adjacency[kept][:, kept],
            names,
            self._attributes.iloc[kept],
            self._notes,
            origin,
            keys,
            # Methods take many subgraphs and never ask for their records, so these are picked on first use.
            None if self._rows is None else partial(_rows_among, self._rows, kept.copy(), self.n_nodes),
            None if self._opposed is None else self._opposed[kept][:, kept],
            None if self._projection is None else self._projection.among(kept),
            None if self._points is None else Points(self._points.coordinates[kept], self._points.neighbours),
        )

    def with_edges(
        self,
        adjacency: sparse.csr_array,
        opposed: sparse.csr_array | None,
        rows: Rows | None,
        projection: Projection | None = None,
    ) -> Graph:
        """A graph on the same nodes, with other edges and the records that they were made of."""
        nodes = (self._names, self._attributes, self._notes, Origin(name=self._origin.name), self._keys)
        return Graph(adjacency, *nodes, rows, opposed, projection, self._points)

    def largest_component(self) -> Graph:
        """The largest connected component, with its nodes in their old order."""
        if self.n_components <= 1:
            return self
        body = self.subgraph(np.flatnonzero(self.components == 0))
        note = f"Kept the largest component, and left out {counted(self.n_nodes - body.n_nodes, 'node')}."
        return body.replace(notes=[*self._notes, note], origin=self._origin.then(largest_component=True))

    def replace(
        self,
        *,
        attributes: pd.DataFrame | None = None,
        notes: Iterable[str] | None = None,
        origin: Origin | None = None,
    ) -> Graph:
        """A graph on the same nodes and edges. It shares their memory, but nothing derived from them."""
        shape = (self.n_nodes, self.n_nodes)
        matrix = sparse.csr_array((self._weights, self._indices, self._indptr), shape=shape)
        matrix.has_canonical_format = True
        return Graph(
            matrix,
            self._names,
            self._attributes if attributes is None else attributes,
            self._notes if notes is None else notes,
            origin or self._origin,
            self._keys,
            self._rows,
            self._opposed,
            self._projection,
            self._points,
        )

    def derived(self, key: Hashable, build: Callable[[], _Value]) -> _Value:
        """`build()`, remembered under `key` for as long as it is among the last few that were asked for."""
        return self._derived(key, build)

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph, (
            self.adjacency.copy(),
            self._names,
            self._attributes,
            self._notes,
            self._origin,
            self._keys,
            self.rows if self.has_records else None,
            self._opposed,
            self._projection,
            self._points,
        )

    def __repr__(self) -> str:
        size = f"{counted(self.n_nodes, 'node')}, {counted(self.n_edges, 'edge')}"
        return f"<Graph {self._origin.name!r}: {size}{', weighted' if self.is_weighted else ''}>"


def _rows_among(rows: Rows | Callable[[], Rows], nodes: Ints, n_nodes: int) -> Rows:
    return (rows if isinstance(rows, Rows) else rows()).among(nodes, n_nodes)


def _frozen(matrix: sparse.csr_array) -> sparse.csr_array:
    """The matrix with sorted rows, in the types that kernels take, and read-only."""
    if not matrix.has_sorted_indices:
        matrix = matrix.sorted_indices()
    parts = ((matrix.data, np.float64), (matrix.indices, np.int32), (matrix.indptr, np.int32))
    arrays = tuple(read_only(np.ascontiguousarray(array, kind)) for array, kind in parts)
    frozen = sparse.csr_array(arrays, shape=matrix.shape)
    frozen.has_canonical_format = True
    return frozen
