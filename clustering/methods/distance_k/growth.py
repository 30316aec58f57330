"""Growing clusters in turns, until no two adjacent ones fit within the bound together.

In its turn a cluster tries each of its neighbours. It is settled after a turn in which it took none. A
neighbour that grows later tries it again, so in the end every adjacent pair has failed in its final form.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from clustering.graph import Graph
from clustering.measures.hops import Search, new_search
from clustering.methods.distance_k.bound import (
    CLUSTER,
    NONE,
    Partition,
    hops_into,
    join,
    take_witness,
    within_reach,
)
from clustering.support.arrays import Index, Ints, Labels
from clustering.support.compilation import kernel
from clustering.support.progress import Progress

_READINGS_BETWEEN_REPORTS = 20_000_000
_GRADES = 8

# `clock` moves at each merge. `witnessed` is when the cluster with the witness last changed.
_STATE = np.dtype(
    [
        (name, np.int64)
        for name in ("cursor", "idle", "grower", "size", "tried", "count", "clock", "witnessed", "wasted")
    ]
)


def stars(graph: Graph, order: Ints) -> Labels:
    """Each node's centre. In the given order, a free node becomes a centre and takes its free neighbours."""
    centres = np.full(graph.n_nodes, NONE)
    _claim(graph.csr.indptr, graph.csr.indices, order, centres)
    return centres


def grown(
    graph: Graph, centres: Labels, order: Ints, bound: int, in_turns: bool, progress: Progress
) -> Labels:
    """Grow the stars around `centres` in order: each to the end or, `in_turns`, to twice its size."""
    n = graph.n_nodes
    clusters = np.zeros(n, CLUSTER)
    clusters["size"] = np.bincount(centres, minlength=n)
    clusters["volume"] = np.bincount(centres, graph.degrees, n)
    clusters["radius"] = clusters["size"] > 1
    clusters["last"] = np.arange(n)
    clusters["changed"] = 1 + np.arange(n)
    next_member, from_centre, from_witness, trial, met, candidates = np.full((6, n), NONE, np.int32)
    from_centre[:] = centres != np.arange(n)
    partition = Partition(
        *graph.csr[:2], centres.copy(), next_member, clusters, from_centre, from_witness, trial
    )
    _link_members(partition)

    order, search, states = order[clusters["size"][order] > 0], new_search(n), np.zeros(1, _STATE)
    states["clock"], states["grower"] = n + 1, NONE
    done = 0.0
    progress(done, "Growing clusters")
    while not _grow(partition, search, order, met, candidates, states, bound, in_turns):
        busy = (clusters["size"] > 0) & (clusters["settled"] < clusters["changed"])
        done = max(done, 1 - clusters["volume"][busy].sum() / (2 * graph.n_edges))
        progress(done, "Growing clusters")
    return partition.labels


@kernel
def _claim(indptr: Index, indices: Index, order: Ints, centres: Labels) -> None:
    for node in order:
        if centres[node] == NONE:
            centres[node] = node
            for entry in range(indptr[node], indptr[node + 1]):
                if centres[indices[entry]] == NONE:
                    centres[indices[entry]] = node


@kernel
def _link_members(partition: Partition) -> None:
    for node, centre in enumerate(partition.labels):
        if node != centre:
            partition.next_member[partition.clusters[centre].last] = node
            partition.clusters[centre].last = node


@kernel(_nrt=False)
def _grow(
    partition: Partition,
    search: Search,
    order: Ints,
    met: Index,
    candidates: Index,
    states: NDArray[Any],
    bound: int,
    in_turns: bool,
) -> bool:
    """Go on with the turns until a report is due. Returns whether every cluster is settled."""
    clusters, state = partition.clusters, states[0]
    pause = search.tally[1] + _READINGS_BETWEEN_REPORTS
    while search.tally[1] < pause:
        if state.grower == NONE:
            if state.idle == len(order):
                return True
            state.grower, state.cursor = order[state.cursor], (state.cursor + 1) % len(order)
            state.idle += 1
            state.size = 0
        me = clusters[state.grower]
        if not state.size:  # a new turn
            if not me.size or me.settled >= me.changed:
                state.grower = NONE
                continue
            state.size, state.tried, state.wasted = me.size, 0, 0
            state.count = _neighbours(partition, state.grower, met, candidates)
            search.tally[1] += me.volume
        if state.tried < state.count and not (in_turns and me.size >= 2 * state.size):
            other = np.int64(candidates[state.tried])
            state.tried += 1
            if clusters[other].settled < max(me.changed, clusters[other].changed):
                _attempt(partition, search, state, other, bound)  # type: ignore[arg-type]
            continue
        if me.size == state.size:
            me.settled = state.clock
        state.size = 0
        if in_turns:
            state.grower = NONE
    return False


@kernel(_nrt=False)
def _attempt(partition: Partition, search: Search, state: Any, other: int, bound: int) -> None:
    """Join the growing cluster and `other`, if the bound allows it."""
    clusters, large, small = partition.clusters, state.grower, other
    if clusters[small].volume > clusters[large].volume:
        large, small = small, large
    me = clusters[large]
    search.tally[1] += clusters[small].volume
    witnessed = state.witnessed == me.changed
    if witnessed and hops_into(partition, large, small, partition.from_witness, witnessed) > bound:
        return
    radius = hops_into(partition, large, small, partition.from_centre, np.bool_(False))  # type: ignore[arg-type]
    before = search.tally[1]
    if me.radius + radius > bound and not within_reach(partition, search, large, small, bound):
        state.wasted += search.tally[1] - before
        if large == state.grower and state.wasted > 2 * me.volume:
            take_witness(partition, search, large, bound)
            state.witnessed, state.wasted = me.changed, 0
        return
    join(partition, large, small, radius)
    state.clock += 1
    me.changed, state.grower, state.idle = state.clock, large, 0


@kernel(_nrt=False)
def _neighbours(partition: Partition, me: int, met: Index, candidates: Index) -> int:
    """List and count the clusters next to one, roughly by the share of their edges that lead to it."""
    indptr, indices, labels, next_member, clusters = partition[:5]
    count, node = 0, me
    while node != NONE:
        for entry in range(indptr[node], indptr[node + 1]):
            other = labels[indices[entry]]
            if other != me:
                if not clusters[other].links:
                    met[count] = other
                    count += 1
                clusters[other].links += 1
        node = next_member[node]
    listed = 0
    for grade in range(1, _GRADES + 1):
        for at in range(count):
            near = clusters[met[at]]
            if near.links and (near.links << grade >= near.volume or grade == _GRADES):
                candidates[listed], near.links = met[at], 0
                listed += 1
    return count
