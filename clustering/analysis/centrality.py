"""How central each node is to its own cluster.

This is PageRank with priors, as in White and Smyth, "A Spectral Clustering Approach to Finding Communities
in Graphs", section 4.3: a random walk that keeps starting afresh from a random member of the cluster.
"""

from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from clustering.graph import Graph
from clustering.measures.quality import ratio
from clustering.support.arrays import Floats, Index, Ints, Labels, grouped
from clustering.support.compilation import in_parallel, kernel, n_threads, prefetch

_RESTART = 0.3
_STEPS = 30  # what is left of a walk by then is 0.7³⁰ of it, or 0.002%
_EXACT_WORK = 2_000_000
_AHEAD = 3  # members, between asking for a row and needing it


def pagerank_with_priors(graph: Graph, labels: Labels) -> Floats:
    """For each node, its share of the visits that its own cluster's walk pays to the cluster.

    Following every walk through the whole graph costs clusters × edges a step, so it is done only where that
    is cheap. Otherwise a walk is given up once it takes two steps in a row outside its cluster, and needs
    only the cluster's own edges.
    """
    walked = np.flatnonzero(np.bincount(labels) > 1)
    cheap = len(walked) * (graph.n_nodes + 2 * graph.n_edges) <= _EXACT_WORK
    visits = _walk_anywhere(graph, labels, walked) if cheap else _walk_nearby(graph, labels)
    return visits / np.bincount(labels, visits)[labels]


def _walk_anywhere(graph: Graph, labels: Labels, walked: Ints) -> Floats:
    indptr, indices, weights = graph.csr
    matrix = sparse.csr_array((weights, indices, indptr), shape=graph.adjacency.shape)
    starts = (labels[:, None] == walked).astype(np.float64)
    onward, visits = ratio(1 - _RESTART, graph.strengths[:, None]), starts
    for _ in range(_STEPS):
        visits = matrix @ (visits * onward) + starts
    return np.maximum((visits * starts).sum(axis=1), 1)


def _walk_nearby(graph: Graph, labels: Labels) -> Floats:
    """One cluster at a time, so that its walk stays within the processor's cache."""
    starts, members = grouped(labels)
    volumes, sizes = np.bincount(labels, graph.degrees).astype(np.int64), np.diff(starts)
    onward, visits = ratio(1 - _RESTART, graph.strengths), np.ones(graph.n_nodes)

    def walk(clusters: tuple[int, int]) -> None:
        part = slice(*clusters)
        if entries := int(volumes[part].max(initial=0)):
            reached = min(entries + int(sizes[part].max()), graph.n_nodes)
            room: list[Any] = [np.full(graph.n_nodes, -1, np.int32), np.empty((reached + 1, 2), np.int32)]
            room += [np.empty(entries, np.int32), np.empty(entries), np.empty((3, reached))]
            _walk(*graph.csr, onward, starts[part.start : part.stop + 1], members, visits, *room)

    cuts = np.searchsorted(np.cumsum(volumes), np.arange(1, n_threads()) * volumes.sum() / n_threads())
    in_parallel(walk, pairwise([0, *cuts.tolist(), len(volumes)]))
    return visits


@kernel
def _walk(
    indptr: Index,
    indices: Index,
    weights: Floats,
    onward: Floats,
    starts: Ints,
    members: Ints,
    visits: Floats,
    place: Index,
    reached: Index,
    ends: Index,
    pulls: Floats,
    state: Floats,
) -> None:
    """Each cluster's members take the first places, and the outside nodes that they touch the next.

    A row of `reached` is a node and, for a member, where its edges start in `ends` and `pulls`.
    """
    share, leaving, arriving = state[0], state[1], state[2]
    for cluster in range(len(starts) - 1):
        first, size = starts[cluster], starts[cluster + 1] - starts[cluster]
        if size < 2:
            continue
        for at in range(size):
            place[members[first + at]], reached[at, 0] = at, members[first + at]
        count, used = size, 0
        for at in range(size):
            node, reached[at, 1] = members[first + at], used
            later = indptr[members[min(first + at + _AHEAD, len(members) - 1)]]
            prefetch(indices, later)
            prefetch(weights, later)
            for entry in range(indptr[node], indptr[node + 1]):
                other = indices[entry]
                if place[other] < 0:
                    place[other], reached[count, 0] = count, other
                    count += 1
                ends[used], pulls[used] = place[other], weights[entry]
                used += 1
        reached[size, 1] = used
        for at in range(count):
            place[reached[at, 0]], share[at], arriving[at] = -1, onward[reached[at, 0]], at < size
        for _ in range(_STEPS):
            for at in range(np.uint64(count)):
                leaving[at], arriving[at] = arriving[at] * share[at], 0.0
            for at in range(size):
                total, mine = 1.0, leaving[at]
                for entry in range(np.uint64(reached[at, 1]), np.uint64(reached[at + 1, 1])):
                    total += pulls[entry] * leaving[np.uint64(ends[entry])]
                    arriving[np.uint64(ends[entry])] += pulls[entry] * mine
                visits[reached[at, 0]] = total
            for at in range(size):
                arriving[at] = visits[reached[at, 0]]
