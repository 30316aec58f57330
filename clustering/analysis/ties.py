"""The edges of one cluster's members: which of them lead outside, and where to."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints


class Bridge(NamedTuple):
    """A member with `links` edges that leave the cluster, `share` of its weight. Most goes to `cluster`."""

    node: int
    name: str
    links: int
    share: float
    cluster: int


class Neighbour(NamedTuple):
    """Another cluster, with `links` edges that carry `share` of the weight to all other clusters."""

    cluster: int
    name: str
    links: int
    share: float


class Ties(NamedTuple):
    """The entries of a matrix that leave a cluster: from which member, to which cluster, and how strong.

    `inner` has the weights of the entries that stay inside.
    """

    node: Ints
    cluster: Ints
    weight: Floats
    inner: Floats

    @classmethod
    def of(cls, matrix: sparse.csr_array, result: Clustering, members: Ints) -> "Ties":
        edges = matrix[members].tocoo()
        reached = result.labels[edges.col]
        out = reached != result.labels[members[0]]
        return cls(members[edges.row[out]], reached[out], edges.data[out], edges.data[~out])

    def bridges(self, result: Clustering, top: int) -> tuple[Bridge, ...]:
        """The members with the most weight outside. The ties must be those of `Graph.csr`."""
        graph, bridges = result.graph, []
        for node, links, weight in _heaviest(self.node, self.weight, top):
            towards = _heaviest(self.cluster[self.node == node], self.weight[self.node == node], 1)[0][0]
            share = min(1.0, weight / float(graph.strengths[node]))
            bridges.append(Bridge(node, graph.display_names[node], links, share, towards))
        return tuple(bridges)

    def neighbours(self, names: list[str], top: int) -> tuple[Neighbour, ...]:
        """The clusters that take the most weight."""
        return tuple(
            Neighbour(other, names[other], links, weight / float(self.weight.sum()))
            for other, links, weight in _heaviest(self.cluster, self.weight, top)
        )


def _heaviest(keys: Ints, weights: Floats, top: int) -> list[tuple[int, int, float]]:
    """The keys with the most weight, each with its count and its weight."""
    distinct, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
    totals = np.bincount(inverse, weights)
    best = np.argsort(-totals, kind="stable")[:top]
    return [(int(distinct[at]), int(counts[at]), float(totals[at])) for at in best]
