"""Kernels on the bare structure of a graph, shared by the methods, the measures and the layout."""

from typing import Any

import numpy as np

from clustering.support.arrays import Csr, Floats, Index, Ints, Labels
from clustering.support.compilation import IN_CACHE, kernel, over_rows, prefetch

_AHEAD = 32  # entries, between asking for a neighbour's data and needing it


@kernel(inline="always")
def root_of(parent: Index, node: int) -> int:
    """The root of `node` in a union-find forest, halving the path on the way."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


def connected_parts(indptr: Index, indices: Index, labels: Labels) -> Labels:
    """Split each cluster into its connected parts. A part is labelled with its first node."""
    parent = np.arange(len(labels), dtype=np.int32)
    _connect(indptr, indices, np.require(labels, np.int64, ["C", "W"]), parent)
    return parent.astype(np.int64)


@kernel
def _connect(indptr: Index, indices: Index, labels: Labels, parent: Index) -> None:
    last = len(indices) - _AHEAD
    for node in range(len(labels)):
        mine = node
        for entry in range(indptr[node], indptr[node + 1]):
            if entry < last and indices[entry + _AHEAD] < node:
                prefetch(labels, indices[entry + _AHEAD])
                prefetch(parent, indices[entry + _AHEAD])
            other = indices[entry]
            if other < node and labels[other] == labels[node]:
                theirs = root_of(parent, other)
                if theirs < mine:
                    parent[mine], mine = theirs, theirs
                elif theirs > mine:
                    parent[theirs] = mine
    for node in range(len(labels)):
        parent[node] = parent[parent[node]]


def contracted(csr: Csr, labels: Labels) -> tuple[Csr, Floats]:
    """Shrink each cluster to a node: the graph between clusters, and w(C, C) with inner edges twice.

    Labels run from 0 without gaps. The rows of the result are not sorted.
    """
    starts = np.concatenate(([0], np.cumsum(np.bincount(labels))))
    k, members, small = len(starts) - 1, np.empty(len(labels), np.int32), labels.astype(np.int32)
    _list_members(small, starts.copy(), members)
    room = np.minimum(np.bincount(labels, np.diff(csr.indptr)), k).astype(np.int32)
    room = np.concatenate((np.zeros(1, np.int32), np.cumsum(room, dtype=np.int32)))
    indptr, inner = np.zeros(k + 1, np.int32), np.zeros(k)
    indices, weights = np.empty(room[-1], np.int32), np.empty(room[-1])

    def contract(start: int, stop: int, room: Index) -> slice:
        arrays: list[Any] = [
            *csr,
            small,
            starts,
            members,
            np.full(k, -1, np.int32),
            indptr[1:],
            indices,
            weights,
            inner,
        ]
        return slice(room[start], _contract(start, stop, room, *arrays))

    first, *others = over_rows(contract, room)
    used = first.stop
    for part in others:  # close the gaps between the threads' parts
        end = used + part.stop - part.start
        indices[used:end], weights[used:end], used = indices[part], weights[part], end
    return Csr(np.cumsum(indptr, out=indptr), indices[:used], weights[:used]), inner


@kernel
def _list_members(labels: Index, filled: Ints, members: Index) -> None:
    for node in range(len(labels)):
        members[filled[labels[node]]] = node
        filled[labels[node]] += 1


@kernel
def _contract(
    start: int,
    stop: int,
    room: Index,
    indptr: Index,
    indices: Index,
    weights: Floats,
    labels: Index,
    starts: Ints,
    members: Index,
    slot: Index,
    degrees: Index,
    out_indices: Index,
    out_weights: Floats,
    inner: Floats,
) -> int:
    """Pack the rows of these clusters from where their room begins, and return where they end."""
    used, last = np.int64(room[start]), len(members) - 1
    for mine in range(start, stop):
        begin, inside = used, 0.0
        for at in range(starts[mine], starts[mine + 1]):
            if last > IN_CACHE and at + 6 <= last:
                prefetch(indptr, members[at + 6])
                for entry in range(indptr[members[at + 4]], indptr[members[at + 4] + 1] + 7, 8):
                    prefetch(indices, entry)
                    prefetch(weights, entry)
                for entry in range(indptr[members[at + 2]], indptr[members[at + 2] + 1]):
                    prefetch(labels, indices[entry])
            for entry in range(np.uint64(indptr[members[at]]), np.uint64(indptr[members[at] + 1])):
                theirs = labels[np.uint64(indices[entry])]
                if theirs == mine:
                    inside += weights[entry]
                elif slot[theirs] >= begin:
                    out_weights[slot[theirs]] += weights[entry]
                else:
                    slot[theirs] = used
                    out_indices[used], out_weights[used] = theirs, weights[entry]
                    used += 1
        degrees[mine], inner[mine] = used - begin, inside
    return int(used)


def row_of_entries(indptr: Index) -> Index:
    """The row that each stored entry is in."""
    return np.repeat(np.arange(len(indptr) - 1, dtype=np.int32), np.diff(indptr))


def edge_list(csr: Csr) -> tuple[Index, Index, Floats]:
    """Each edge once, from its lower node, in row order: sources, targets and weights."""
    rows = row_of_entries(csr.indptr)
    upper = rows < csr.indices
    return rows[upper], csr.indices[upper], csr.weights[upper]
