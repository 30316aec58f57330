"""Nodes between clusters: those with more links to another cluster than stray links would give."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import betainc

from clustering.graph import Graph
from clustering.measures.quality import ratio, totals
from clustering.support.arrays import Floats, Index, Ints, Labels, Singles, read_only
from clustering.support.compilation import in_parallel
from clustering.support.structure import row_of_entries

_FALSE_ALARMS = 0.05  # the chance that an ordinary member is given any second cluster
_LEAST_PULL = 0.2  # of the links to its own cluster: for a hub, a sliver of its links is beyond chance
_LEAST_HITS = 1.5  # links: a single one proves nothing
_ENTRIES_A_BLOCK = 500_000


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
    sums, indptr = totals(graph, labels), graph.csr.indptr
    cuts = np.searchsorted(indptr, np.arange(0, indptr[-1] + 1, _ENTRIES_A_BLOCK, dtype=np.int32))
    small = labels.astype(np.int32)
    blocks = in_parallel(lambda rows: _pulls(graph, small, *rows), pairwise([*cuts.tolist(), graph.n_nodes]))
    nodes, clusters, pull, trials, own = map(np.concatenate, zip(*blocks, strict=True))

    home = labels[nodes]
    stray = ratio(sums.cut, sums.volume)[home]
    chance = stray * ratio(sums.volume[clusters], sums.volume.sum() - sums.volume[home])
    hits = trials * pull / graph.strengths[nodes]
    surprise = betainc(hits, np.maximum(trials - hits, 0) + 1, np.minimum(chance, 1))
    kept = surprise * (np.count_nonzero(sums.volume) - 1) < _FALSE_ALARMS
    return _listed(nodes[kept], clusters[kept], pull[kept], own)


def _pulls(graph: Graph, labels: Index, start: int, stop: int) -> tuple[Ints, Labels, Floats, Floats, Floats]:
    """For a block of nodes, the other clusters that are worth a test, and each node's weight at home.

    A test is a node, a cluster, the weight between them, and the node's effective number of links.
    """
    indptr, indices, weights = graph.csr
    entries, strengths, n = slice(indptr[start], indptr[stop]), graph.strengths[start:stop], stop - start
    rows, theirs, weights = (
        row_of_entries(indptr[start : stop + 1]),
        labels[indices[entries]],
        weights[entries],
    )
    away = np.flatnonzero(theirs != labels[start:stop][rows])
    own = np.maximum(strengths - np.bincount(rows[away], weights[away], n), 0)
    trials = ratio(strengths**2, np.bincount(rows, weights**2, n) if graph.is_weighted else strengths)
    shape = (n, theirs.max(initial=0) + 1)
    links = sparse.csr_array((weights[away], (rows[away], theirs[away])), shape=shape).tocoo()
    at, pull = links.row.astype(np.int64), links.data
    kept = (pull >= _LEAST_PULL * own[at]) & (trials[at] * pull > _LEAST_HITS * strengths[at])
    return start + at[kept], links.col[kept].astype(np.int64), pull[kept], trials[at[kept]], own


def _listed(nodes: Ints, clusters: Labels, pull: Floats, own: Floats) -> Overlaps:
    order = np.lexsort((clusters, -pull, nodes))
    nodes, clusters, pull = nodes[order], clusters[order], pull[order]
    shares = pull / (own + np.bincount(nodes, pull, len(own)))[nodes]
    first = np.diff(nodes, prepend=-1) > 0
    second, share = np.full(len(own), -1, np.int64), np.zeros(len(own), np.float32)
    second[nodes[first]], share[nodes[first]] = clusters[first], shares[first]
    return Overlaps(read_only(second), read_only(share), nodes, clusters, shares)
