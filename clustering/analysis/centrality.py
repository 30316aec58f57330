"""How central each node is to its own cluster.

This is PageRank with priors, as in White and Smyth, "A Spectral Clustering Approach to Finding Communities
in Graphs", section 4.3: a random walk that keeps starting afresh from a random member of the cluster.
"""

import numpy as np
from scipy import sparse

from clustering.graph import Graph
from clustering.measures.quality import ratio
from clustering.support.arrays import Floats, Labels
from clustering.support.structure import row_of_entries

_RESTART = 0.3
_STEPS = 30  # what is left of a walk by then is 0.7³⁰ of it, or 0.002%
_EXACT_WORK = 2_000_000


def pagerank_with_priors(graph: Graph, labels: Labels) -> Floats:
    """For each node, its share of the visits that its own cluster's walk pays to the cluster.

    Following every walk through the whole graph costs clusters × edges a step, so it is done only where that
    is cheap. Otherwise a walk is given up once it takes two steps in a row outside its cluster, and one pass
    over the edges moves the walks of all clusters.
    """
    n_clusters = int(labels.max(initial=-1)) + 1
    cheap = n_clusters * (graph.n_nodes + 2 * graph.n_edges) <= _EXACT_WORK
    visits = _walk_anywhere(graph, labels, n_clusters) if cheap else _walk_nearby(graph, labels, n_clusters)
    return visits / np.bincount(labels, visits)[labels]


def _walk_anywhere(graph: Graph, labels: Labels, n_clusters: int) -> Floats:
    indptr, indices, weights = graph.csr
    nodes = np.arange(graph.n_nodes)
    starts = np.zeros((graph.n_nodes, n_clusters))
    starts[nodes, labels] = 1
    matrix = sparse.csr_array((weights, indices, indptr), shape=graph.adjacency.shape)
    return _visits(matrix, graph.strengths[:, None], starts)[nodes, labels]


def _walk_nearby(graph: Graph, labels: Labels, n_clusters: int) -> Floats:
    """Walk on a graph in which each cluster has its own copy of every outside node that it touches."""
    indptr, indices, weights = graph.csr
    n, rows = graph.n_nodes, row_of_entries(indptr)
    leaving = np.flatnonzero(labels[rows] != labels[indices])
    pairs = indices[leaving].astype(np.int64) * n_clusters + labels[rows[leaving]]
    copies, copy_of = np.unique(pairs, return_inverse=True)
    columns = indices.copy()
    columns[leaving] = n + copy_of
    size = n + len(copies)
    out = sparse.csr_array((weights, columns, indptr), shape=(n, size))
    back = sparse.csr_array((weights[leaving], (copy_of, rows[leaving])), shape=(len(copies), size))
    strengths = np.concatenate((graph.strengths, graph.strengths[copies // n_clusters]))
    starts = (np.arange(size) < n).astype(np.float64)
    return _visits(sparse.vstack((out, back), format="csr"), strengths, starts)[:n]


def _visits(weights: sparse.csr_array, strengths: Floats, starts: Floats) -> Floats:
    onward, visits = ratio(1 - _RESTART, strengths), starts
    for _ in range(_STEPS):
        visits = weights @ (visits * onward)
        visits += starts
    return visits
