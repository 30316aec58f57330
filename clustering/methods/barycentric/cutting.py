"""Compare each edge with its neighbourhood, and drop the long ones (section 2.9).

Every formula here gives the same bits from either end of an edge, so the two ends always agree.
"""

from typing import NamedTuple

import numpy as np

from clustering.measures.coherence import EdgeLengths
from clustering.methods.barycentric.motion import Lengths
from clustering.methods.barycentric.springs import Springs
from clustering.support.arrays import Floats, Index, Singles
from clustering.support.compilation import kernel, over_rows


class Scores(NamedTuple):
    """What an entry's score is worked out from, where it is needed: storing it would cost more.

    `inner` is the average over one hop fewer, which for one hop is the length itself. `of_nodes` holds each
    node's sum of those, and its degree.
    """

    lengths: Singles
    inner: Singles
    of_nodes: Singles


def scored(whole: Springs, lengths: Lengths, hops: int) -> Scores:
    """Scores against the average length within `hops` of each edge."""
    inner = lengths
    for _ in range(hops - 1):
        wider = Lengths(np.empty_like(inner.of_entries), inner.of_nodes.copy())
        over_rows(_widen, whole.indptr, whole.indices, *inner, *wider)
        inner = wider
    return Scores(lengths.of_entries, *inner)


def short_edges(whole: Springs, scores: Scores, threshold: float) -> Springs:
    """The springs that are no longer than their neighbourhood's average, times 1 + `threshold`."""
    indptr, strengths = np.zeros_like(whole.indptr), np.empty_like(whole.strengths)
    indices, weights = np.empty_like(whole.indices), np.empty_like(whole.weights)
    kept = (indptr[1:], indices, weights, strengths)
    runs = over_rows(_keep_short, *whole[:3], *scores, np.float32(1 + threshold), *kept)
    used = runs[0][1]
    for begin, end in runs[1:]:  # close the gaps between the threads' parts
        for array in (indices, weights) if len(weights) else (indices,):
            array[used : used + end - begin] = array[begin:end]
        used += end - begin
    return Springs(np.cumsum(indptr, out=indptr), indices[:used], weights[:used], strengths)


def edge_lengths(whole: Springs, scores: Scores) -> EdgeLengths:
    """Each edge's length and score, in the order of `Graph.edges()`."""
    edges = EdgeLengths(*np.empty((2, len(whole.indices) // 2), np.float32))
    _list_edges(whole.indptr, whole.indices, *scores, *edges)
    return edges


@kernel(inline="always")
def _average(mine: tuple[float, float], of_nodes: Singles, other: int, own: float) -> float:
    """The mean over an edge and all that share a node with it. Both sums hold `own`, so one is taken off."""
    row = np.uint64(other)
    return (mine[0] + of_nodes[row, 0] - own) / (mine[1] + of_nodes[row, 1] - np.float32(1))


@kernel
def _widen(
    start: int,
    stop: int,
    indptr: Index,
    indices: Index,
    inner: Singles,
    of_nodes: Singles,
    wider: Singles,
    wider_of_nodes: Singles,
) -> None:
    for node in range(start, stop):
        mine, total = (of_nodes[node, 0], of_nodes[node, 1]), 0.0
        for entry in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            wider[entry] = _average(mine, of_nodes, indices[entry], inner[entry])
            total += wider[entry]
        wider_of_nodes[node, 0] = total


@kernel
def _keep_short(
    start: int,
    stop: int,
    indptr: Index,
    indices: Index,
    weights: Singles,
    lengths: Singles,
    inner: Singles,
    of_nodes: Singles,
    factor: np.float32,
    degrees: Index,
    kept_indices: Index,
    kept_weights: Singles,
    strengths: Floats,
) -> tuple[int, int]:
    """Pack the short entries of these rows from where the rows begin, and return the span that they fill.

    Every entry is written, and a long one is then overwritten: a branch here could not be predicted.
    """
    used = np.uint64(indptr[start])
    for node in range(start, stop):
        mine, before, strength = (of_nodes[node, 0], of_nodes[node, 1]), used, 0.0
        for entry in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            short = lengths[entry] <= factor * _average(mine, of_nodes, indices[entry], inner[entry])
            kept_indices[used] = indices[entry]
            if len(weights):
                kept_weights[used] = weights[entry]
                strength += weights[entry] * np.float32(short)
            used += np.uint64(short)
        degrees[node] = used - before
        strengths[node] = strength if len(weights) else degrees[node]
    return int(indptr[start]), int(used)


@kernel
def _list_edges(
    indptr: Index,
    indices: Index,
    lengths: Singles,
    inner: Singles,
    of_nodes: Singles,
    edge_length: Singles,
    edge_score: Singles,
) -> None:
    """Rows are sorted, so going backwards reads only the entries above the diagonal."""
    edge = len(edge_length)
    for node in range(len(of_nodes) - 1, -1, -1):
        mine, entry = (of_nodes[node, 0], of_nodes[node, 1]), indptr[node + 1] - 1
        while entry >= indptr[node] and indices[np.uint64(entry)] > node:
            edge -= 1
            source, target = np.uint64(entry), np.uint64(edge)
            edge_length[target] = lengths[source]
            edge_score[target] = lengths[source] - _average(mine, of_nodes, indices[source], inner[source])
            entry -= 1
