"""The graph that everything else works on."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from clustering.support.arrays import Csr, Floats, Index, Ints, Labels, by_size, read_only
from clustering.support.caches import Memo
from clustering.support.origin import Origin
from clustering.support.structure import connected_parts, edge_list, row_of_entries
from clustering.support.wording import counted

_Value = TypeVar("_Value")

_DERIVED_KEPT = 8
_WEIGHT_BITS = 40


class Graph:
    """An immutable, undirected graph with positive weights, named nodes and node attributes.

    Get one from `read_graph` or `as_graph`, which check and clean their input. The constructor trusts its
    matrix to be symmetric, positive and empty on the diagonal, and takes over its arrays.

    Three attributes have a meaning: `label` is shown in place of the name, and `x` and `y` are positions.
    """

    def __init__(
        self,
        adjacency: sparse.csr_array,
        names: Iterable[str] | None = None,
        attributes: pd.DataFrame | None = None,
        notes: Iterable[str] = (),
        origin: Origin | None = None,
        keys: Sequence[Hashable] | None = None,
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
            self.adjacency[kept][:, kept], names, self._attributes.iloc[kept], self._notes, origin, keys
        )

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
        )

    def __repr__(self) -> str:
        size = f"{counted(self.n_nodes, 'node')}, {counted(self.n_edges, 'edge')}"
        return f"<Graph {self._origin.name!r}: {size}{', weighted' if self.is_weighted else ''}>"
