"""Nodes between clusters: those with more links to another cluster than stray links would give."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import betainc

from clustering.graph import Graph
from clustering.measures.quality import ratio, totals
from clustering.support.arrays import Floats, Ints, Labels, Singles, read_only

_FALSE_ALARMS = 0.05  # the chance that an ordinary member is given any second cluster
_LEAST_PULL = 0.2  # of the links to its own cluster: for a hub, a sliver of its links is beyond chance


class Overlaps(NamedTuple):
    """The further clusters of nodes, beyond their own.

    `second` and `share` have an entry a node: its strongest other cluster or -1, and that one's share or 0.
    `nodes`, `clusters` and `shares` list every further membership, by node and then by falling share.
    """

    second: Labels
    share: Singles
    nodes: Ints
    clusters: Labels
    shares: Floats


def overlaps(graph: Graph, labels: Labels) -> Overlaps:
    """Test each node's links to each other cluster against a binomial law."""
    n, sums = graph.n_nodes, totals(graph, labels)
    indptr, indices, weights = graph.csr
    adjacency = sparse.csr_array((weights, indices, indptr), shape=(n, n))
    members = sparse.csr_array((np.ones(n), labels, np.arange(n + 1)), shape=(n, len(sums.size)))
    links = (adjacency @ members).tocoo()
    at_home = links.col == labels[links.row]
    own = np.bincount(links.row[at_home], links.data[at_home], n).astype(float)
    kept = ~at_home & (links.data >= _LEAST_PULL * own[links.row])
    nodes, clusters, pull = (
        links.row[kept].astype(np.int64),
        links.col[kept].astype(np.int64),
        links.data[kept],
    )

    home = labels[nodes]
    stray = ratio(sums.cut, sums.volume)[home]
    chance = stray * ratio(sums.volume[clusters], sums.volume.sum() - sums.volume[home])
    trials = ratio(graph.strengths**2, adjacency.power(2).sum(axis=1))[nodes]
    hits = trials * pull / graph.strengths[nodes]
    surprise = betainc(hits, np.maximum(trials - hits, 0) + 1, np.minimum(chance, 1))
    kept = (hits > 1.5) & (surprise * (np.count_nonzero(sums.volume) - 1) < _FALSE_ALARMS)
    return _listed(nodes[kept], clusters[kept], pull[kept], own)


def _listed(nodes: Ints, clusters: Labels, pull: Floats, own: Floats) -> Overlaps:
    order = np.lexsort((clusters, -pull, nodes))
    nodes, clusters, pull = nodes[order], clusters[order], pull[order]
    shares = pull / (own + np.bincount(nodes, pull, len(own)))[nodes]
    first = np.diff(nodes, prepend=-1) > 0
    second, share = np.full(len(own), -1, np.int64), np.zeros(len(own), np.float32)
    second[nodes[first]], share[nodes[first]] = clusters[first], shares[first]
    return Overlaps(read_only(second), read_only(share), nodes, clusters, shares)
