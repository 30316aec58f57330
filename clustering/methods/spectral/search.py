"""White and Smyth's two searches for the clustering of highest modularity in an embedding."""

from collections import deque

import numpy as np

from clustering.graph import Graph
from clustering.measures.quality import modularity
from clustering.methods.spectral.embedding import Embedding
from clustering.methods.spectral.kmeans import kmeans
from clustering.support.arrays import Floats, Index, Ints, Labels, grouped
from clustering.support.compilation import in_parallel, kernel, n_threads
from clustering.support.progress import Progress, stage

_NO_GAIN = 1e-12

Found = tuple[Labels, list[float]]
"""The best labels, and Q at each k from the first of the range."""


def every_k(graph: Graph, embedding: Embedding, ks: range, seed: int, progress: Progress) -> Found:
    """Spectral-1: k-means at each k, on the first k − 1 eigenvectors. Ties go to the smaller k."""
    best, best_q, curve = graph.components, -np.inf, []
    for start in range(0, len(ks), n_threads()):
        progress((start / len(ks)) ** 2, f"Trying k = {ks[start]:,}")
        for labels in in_parallel(lambda k: embedding.clustered(k, seed), ks[start : start + n_threads()]):
            curve.append(modularity(graph, labels))
            if curve[-1] > best_q + _NO_GAIN:
                best, best_q = labels, curve[-1]
    return best, curve


def by_splitting(graph: Graph, embedding: Embedding, ks: range, seed: int, progress: Progress) -> Found:
    """Spectral-2: try once to split each cluster in two, oldest first, and keep the splits that raise Q.

    Each eigenvector is found when a split first needs it, since the search often ends well before k_max.
    """
    rng = np.random.default_rng(seed)
    labels = embedding.clustered(ks[0], seed)
    curve, unused = [modularity(graph, labels)], labels.max() + 1
    waiting = deque(  # a cluster is a component, and rows of that component's points
        (index, rows)
        for index, part in enumerate(embedding.parts if len(ks) > 1 else [])
        for rows in _members(np.unique(labels[part.nodes], return_inverse=True)[1])
    )
    counts = np.bincount([index for index, _ in waiting])
    embedded = None  # the component and number of clusters that `points` is for
    while waiting and len(curve) < len(ks):
        done = len(curve) / len(ks)
        progress(done, f"Splitting, at k = {ks[len(curve) - 1]:,}")
        index, rows = waiting.popleft()
        if len(rows) < 2:
            continue
        if embedded != (index, counts[index]):
            embedded = index, counts[index]
            points = embedding.points(index, counts[index] + 1, stage(progress, done, done))
        leaves = kmeans(points[rows], 2, rng) == 1
        nodes = embedding.parts[index].nodes[rows]
        if (gain := _gain(graph, labels, nodes[~leaves], nodes[leaves])) > _NO_GAIN:
            labels[nodes[leaves]] = unused
            unused += 1
            counts[index] += 1
            curve.append(curve[-1] + gain)
            waiting.extend((index, half) for half in sorted([rows[~leaves], rows[leaves]], key=len)[::-1])
    return labels, curve


def _members(labels: Labels) -> list[Ints]:
    starts, nodes = grouped(labels)
    return np.split(nodes, starts[1:-1])


def _gain(graph: Graph, labels: Labels, staying: Ints, leaving: Ints) -> float:
    """The change in Q if one cluster is split. Only the edges of the nodes that leave are read."""
    total, own = graph.strengths.sum(), labels[staying[0]]
    labels[leaving] = -1
    cut = _weight_to(*graph.csr, leaving, labels, own)
    labels[leaving] = own
    return float(2 * (graph.strengths[staying].sum() * graph.strengths[leaving].sum() / total - cut) / total)


@kernel
def _weight_to(
    indptr: Index, indices: Index, weights: Floats, nodes: Ints, labels: Labels, cluster: int
) -> float:
    total = 0.0
    for node in nodes:
        for entry in range(indptr[node], indptr[node + 1]):
            if labels[indices[entry]] == cluster:
                total += weights[entry]
    return total
