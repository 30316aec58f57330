"""A graph as the tests need it: bare arrays that are cheap to make, thin out and cluster."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from clustering.graph import Graph
from clustering.measures.quality import ratio
from clustering.support.arrays import Csr, Floats, Index, Ints, Labels
from clustering.support.structure import edge_list


@dataclass(frozen=True, eq=False)
class Network:
    """Symmetric weights. Some have negative edges' strengths in the same unit, or coordinates."""

    csr: Csr
    opposed: sparse.csr_array | None = None
    coordinates: Floats | None = None

    @classmethod
    def of(cls, graph: Graph) -> Network:
        opposed = graph.opposed
        if opposed is not None and graph.n_edges:
            opposed = opposed / graph.adjacency.data.mean()
        return cls(graph.csr, opposed, None if graph.points is None else graph.points.coordinates)

    @classmethod
    def joining(
        cls, n: int, sources: Ints, targets: Ints, weights: Floats, coordinates: Floats | None = None
    ) -> Network:
        """The network of n nodes with these edges, each listed once."""
        half = sparse.csr_array((weights, (sources, targets)), shape=(n, n))
        return cls(as_csr(half + half.T), None, coordinates)

    @property
    def n_nodes(self) -> int:
        return len(self.csr.indptr) - 1

    @property
    def n_edges(self) -> int:
        return len(self.csr.indices) // 2

    @cached_property
    def matrix(self) -> sparse.csr_array:
        indptr, indices, weights = self.csr
        return sparse.csr_array((weights, indices, indptr), shape=(self.n_nodes, self.n_nodes))

    @cached_property
    def signed(self) -> Csr:
        """The weights, with the opposed edges below 0."""
        return self.csr if self.opposed is None else as_csr(self.matrix - self.opposed)

    @cached_property
    def degrees(self) -> Index:
        return np.diff(self.csr.indptr)

    @cached_property
    def strengths(self) -> Floats:
        return np.asarray(self.matrix @ np.ones(self.n_nodes))

    @cached_property
    def edges(self) -> tuple[Index, Index, Floats]:
        return edge_list(self.csr)

    def inside(self, labels: Labels) -> float:
        """The share of the weight that lies inside clusters."""
        sources, targets, weights = self.edges
        return float(weights[labels[sources] == labels[targets]].sum() / weights.sum())

    def kept(self, labels: Labels) -> Floats:
        """For each cluster, the share of its members' weight that stays inside it."""
        sources, targets, weights = self.edges
        homes = labels[sources]
        inner = np.bincount(homes, weights * (homes == labels[targets]), labels.max() + 1)
        return ratio(2 * inner, np.bincount(labels, self.strengths))

    def expected(self, labels: Labels) -> float:
        """What `inside` would be if the edges were placed at random, with the same strengths."""
        return float(((np.bincount(labels, self.strengths) / self.strengths.sum()) ** 2).sum())


def as_csr(matrix: sparse.csr_array) -> Csr:
    return Csr(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data.astype(float))


def affordable(budget: float, each: float, least: int, most: int) -> int:
    """How often to repeat work on `each` edges. Effort follows size, never the clock, so seeds repeat."""
    return int(np.clip(budget // max(each, 1), least, most))
