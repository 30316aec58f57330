"""Move stray nodes to where their neighbours are, and set pendants aside (sections 2.11 and 2.12)."""

import numpy as np
from scipy import sparse

from clustering.graph import Graph
from clustering.methods.barycentric.springs import Springs
from clustering.support.arrays import Floats, Index, Labels, Mask, Singles
from clustering.support.compilation import kernel


def cleaned_up(whole: Springs, short: Springs, pieces: Labels, passes: int) -> Labels:
    """Go through the nodes in order, and move each to a cluster that has twice the pull of any other.

    `pieces` are the components of `short`. A node with over a third of its weight in its own cluster cannot
    move, and its short edges are a lower bound on that weight. So most nodes are never looked at.
    """
    labels, at_home = pieces.copy(), short.strengths.copy()
    unsettled, pull = np.ones(len(labels), np.bool_), np.zeros(len(labels))
    for _ in range(passes):
        if not _reassign(*whole, labels, at_home, unsettled, pull):
            break
    return labels


@kernel
def _reassign(
    indptr: Index,
    indices: Index,
    weights: Singles,
    strengths: Floats,
    labels: Labels,
    at_home: Floats,
    unsettled: Mask,
    pull: Floats,
) -> bool:
    """One pass. Returns whether any node moved. `pull` is all zeros, before and after."""
    any_moved = False
    for node in range(len(labels)):
        if not unsettled[node] or 2.999 * at_home[node] > strengths[node]:
            continue
        unsettled[node] = False
        home, begin, end = labels[node], np.uint64(indptr[node]), np.uint64(indptr[node + 1])
        for entry in range(begin, end):
            pull[labels[indices[entry]]] += weights[entry] if len(weights) else 1.0
        at_home[node] = pull[home]
        best, most, second = home, 0.0, 0.0
        for entry in range(begin, end):
            cluster = labels[indices[entry]]
            if pull[cluster] > most:
                best, most, second = cluster, pull[cluster], most
            elif pull[cluster] > second:
                second = pull[cluster]
            pull[cluster] = 0
        if best == home or most < 2 * second:
            continue
        labels[node], at_home[node], any_moved = best, most, True
        for entry in range(begin, end):
            unsettled[indices[entry]] = True
            if labels[indices[entry]] == home:
                at_home[indices[entry]] -= weights[entry] if len(weights) else 1.0
    return any_moved


def without_pendants(graph: Graph) -> tuple[Graph, Mask]:
    """The same nodes without the edges of pendants, and which of `graph.edges()` remain."""
    sources, targets, weights = graph.edges()
    pendant = _pendants(graph.n_nodes, sources, targets)
    kept = ~(pendant[sources] | pendant[targets])
    half = sparse.csr_array((weights[kept], (sources[kept], targets[kept])), shape=graph.adjacency.shape)
    return Graph(half + half.T, graph.names), kept


def stripped(graph: Graph, labels: Labels) -> Labels:
    """Give a cluster of its own to each node that is a pendant within its cluster."""
    sources, targets, _ = graph.edges()
    inside = labels[sources] == labels[targets]
    pendant = _pendants(graph.n_nodes, sources[inside], targets[inside])
    return np.where(pendant, labels.max() + 1 + np.arange(graph.n_nodes), labels)


def _pendants(n: int, sources: Index, targets: Index) -> Mask:
    """The nodes with one neighbour, except lone pairs: those hang from nothing."""
    pendant = np.bincount(sources, minlength=n) + np.bincount(targets, minlength=n) == 1
    pair = pendant[sources] & pendant[targets]
    pendant[sources[pair]] = pendant[targets[pair]] = False
    return pendant
