"""The graph as Auto works on it, and the few measures that it takes of a clustering."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from clustering.graph import Graph
from clustering.measures.main_body import in_body
from clustering.measures.quality import cluster_sums
from clustering.support.arrays import Csr, Floats, Labels, summed
from clustering.support.louvain import fitted_resolution, masses, without_gaps
from clustering.support.structure import connected_parts, contracted

_LEAST_LEFT = 0.1  # of the resolution, however many negative edges there are


class Fit(NamedTuple):
    """How clusters divide the weight of the main body."""

    inside: float  # the share that lies inside clusters
    expected: float  # the share that chance would put there
    entropy: float  # of the clusters' volumes, in nats: how much detail they have

    @classmethod
    def of(cls, inside: float, volumes: Floats) -> Fit:
        shares = volumes[volumes > 0] / volumes.sum()
        return cls(min(max(inside, 0.0), 1.0), float(shares @ shares), float(-shares @ np.log(shares)))

    @property
    def information(self) -> float:
        """The Kullback–Leibler divergence of `inside` from `expected`, in nats an edge, if it is higher."""
        if self.inside <= self.expected + 1e-9:
            return 0.0
        sides = (self.inside, self.expected), (1 - self.inside, 1 - self.expected)
        return sum(found * math.log(found / by_chance) for found, by_chance in sides if found > 0)


@dataclass(frozen=True, eq=False)
class Network:
    """Edges, negative where they push their ends apart, between nodes that may each stand for many.

    The other arrays are sums over the graph's nodes that a node stands for.
    """

    csr: Csr
    strengths: Floats  # of the positive edges
    loops: Floats  # the weight inside, with each edge twice
    sizes: Floats  # how many of the nodes are in the main body
    selves: Floats  # the squared strengths
    opposition: float = 0.0  # the negative weight over the positive

    @classmethod
    def of(cls, graph: Graph, weights: Floats | None = None) -> Network:
        """The graph with its negative edges; or its positive edges alone, with other `weights`."""
        csr = graph.csr if weights is None else graph.csr._replace(weights=weights)
        strengths = graph.strengths if weights is None else _matrix(csr).sum(axis=1)
        network = cls(csr, strengths, np.zeros(graph.n_nodes), in_body(graph).astype(float), strengths**2)
        if graph.opposed is None or weights is not None:
            return network
        against = graph.opposed / graph.adjacency.data.mean()
        # Single precision drops the last digits, which depend on the unit and would decide ties.
        against.data = np.minimum(against.data, 1e30).astype(np.float32).astype(np.float64)
        signed = as_csr(network.matrix() - against)
        return replace(network, csr=signed, opposition=float(against.sum() / graph.strengths.sum()))

    def __len__(self) -> int:
        return len(self.strengths)

    @property
    def n_edges(self) -> int:
        return len(self.csr.indices) // 2

    def matrix(self) -> sparse.csr_array:
        return _matrix(self.csr)

    def masses(self, resolution: float) -> Floats:
        return masses(self.strengths, resolution)

    def shrunk(self, labels: Labels) -> Network:
        """A node for each cluster. Labels run from 0 without gaps."""
        between, inner = contracted(self.csr, labels)
        sums = (summed(labels, each) for each in (self.strengths, self.loops, self.sizes, self.selves))
        strengths, loops, sizes, selves = sums
        return Network(between, strengths, loops + inner, sizes, selves, self.opposition)

    def connected(self, labels: Labels) -> Labels:
        """Each cluster split into the parts that its positive edges hold together."""
        indptr, indices, _ = as_csr(self.matrix() > 0) if self.opposition else self.csr
        return without_gaps(connected_parts(indptr, indices, labels))

    def body_clusters(self, labels: Labels) -> int:
        """How many of the clusters are in the main body."""
        return int(np.count_nonzero(np.bincount(labels, self.sizes)))

    def fit(self, labels: Labels) -> Fit:
        """Negative weight that is kept out of clusters, beyond chance, counts as positive weight kept in."""
        inner = cluster_sums(*self.csr, labels, labels.max() + 1)[1] + np.bincount(labels, self.loops)
        counted = np.bincount(labels, self.sizes) > 0
        volumes = summed(labels, self.strengths)[counted]
        kept_out = self.opposition * ((volumes / volumes.sum()) ** 2).sum()
        return Fit.of(float(inner[counted].sum() / volumes.sum() + kept_out), volumes)

    def resolution_of(self, fit: Fit) -> float:
        """The resolution at which modularity is the likelihood of clusters with this fit.

        No node can link to itself, which matters to what chance would put inside very small clusters. And
        where there are negative edges, every pair without one has a reason to be together.
        """
        counted = self.sizes > 0
        volume = self.strengths[counted].sum()
        selves = self.selves[counted].sum() / volume**2
        expected = max((fit.expected - selves) / (1 - selves), 1e-12)
        resolution = fitted_resolution(fit.inside, expected) * self.strengths.sum() / volume
        return float(max(resolution - self.opposition, resolution * _LEAST_LEFT))


def _matrix(csr: Csr) -> sparse.csr_array:
    return sparse.csr_array(csr[::-1], shape=(len(csr.indptr) - 1,) * 2)


def as_csr(matrix: sparse.csr_array) -> Csr:
    return Csr(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data)
