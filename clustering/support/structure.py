"""Kernels on the bare structure of a graph, shared by the methods, the measures and the layout."""

import numpy as np

from clustering.support.arrays import Csr, Floats, Index, Ints, Labels
from clustering.support.compilation import kernel


@kernel(inline="always")
def root_of(parent: Index, node: int) -> int:
    """The root of `node` in a union-find forest, halving the path on the way."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@kernel
def connected_parts(indptr: Index, indices: Index, labels: Labels) -> Labels:
    """Split each cluster into its connected parts. A part is labelled with its first node."""
    n = len(labels)
    parent = np.empty(n, np.int32)
    for node in range(n):
        parent[node] = node
    for node in range(n):
        mine = node
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            if other < node and labels[other] == labels[node]:
                theirs = root_of(parent, other)
                if theirs != mine:
                    parent[max(mine, theirs)] = min(mine, theirs)
                    mine = min(mine, theirs)
    parts = np.empty(n, np.int64)
    for node in range(n):
        parts[node] = node if parent[node] == node else parts[parent[node]]
    return parts


def contracted(csr: Csr, labels: Labels) -> tuple[Csr, Floats]:
    """Shrink each cluster to a node: the graph between clusters, and w(C, C) with inner edges twice.

    Labels run from 0 without gaps. The rows of the result are not sorted.
    """
    starts = np.concatenate(([0], np.cumsum(np.bincount(labels))))
    indptr, indices, weights, inner = _contract(*csr, labels, starts)
    return Csr(indptr, indices[: indptr[-1]], weights[: indptr[-1]]), inner


@kernel
def _contract(
    indptr: Index, indices: Index, weights: Floats, labels: Labels, starts: Ints
) -> tuple[Index, Index, Floats, Floats]:
    k = len(starts) - 1
    members, filled = np.empty(len(labels), np.int32), starts.copy()
    for node in range(len(labels)):
        members[filled[labels[node]]] = node
        filled[labels[node]] += 1
    room = min(len(indices), k * k)
    out_ptr, out_indices, out_weights = np.zeros(k + 1, np.int32), np.empty(room, np.int32), np.empty(room)
    inner, slot, used = np.zeros(k), np.full(k, -1, np.int32), 0
    for mine in range(k):
        for node in members[starts[mine] : starts[mine + 1]]:
            for entry in range(indptr[node], indptr[node + 1]):
                theirs = labels[indices[entry]]
                if theirs == mine:
                    inner[mine] += weights[entry]
                elif slot[theirs] >= out_ptr[mine]:
                    out_weights[slot[theirs]] += weights[entry]
                else:
                    slot[theirs] = used
                    out_indices[used], out_weights[used] = theirs, weights[entry]
                    used += 1
        out_ptr[mine + 1] = used
    return out_ptr, out_indices, out_weights, inner


def row_of_entries(indptr: Index) -> Index:
    """The row that each stored entry is in."""
    return np.repeat(np.arange(len(indptr) - 1, dtype=np.int32), np.diff(indptr))


def edge_list(csr: Csr) -> tuple[Index, Index, Floats]:
    """Each edge once, from its lower node, in row order: sources, targets and weights."""
    rows = row_of_entries(csr.indptr)
    upper = rows < csr.indices
    return rows[upper], csr.indices[upper], csr.weights[upper]
