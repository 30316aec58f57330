"""Greedy agglomeration: always merge the two adjacent clusters that gain the most. Exact, in O(m) memory.

Each pair of adjacent clusters belongs to the newer of the two, and each cluster offers its best pair in one
heap. A merge makes the newest cluster of all, which owns all its pairs, so no other offer has to change: an
offer whose partner has merged meanwhile is only too high, and is worked out again if it reaches the top.
Neighbour lists go out of date in the same way, and are put right through union-find when they are next read.
A cluster that keeps reading a long list to little effect becomes a hub (see `hubs`).
"""

from typing import Any, NamedTuple

import numpy as np

from clustering.graph import Graph
from clustering.methods.agglomerative import hubs
from clustering.methods.agglomerative.records import (
    CLUSTER,
    ENTRY,
    NOBODY,
    Record,
    Records,
    gain,
    lean_kernel,
)
from clustering.support.arrays import Floats, Index
from clustering.support.compilation import prefetch
from clustering.support.progress import Progress, silent
from clustering.support.structure import root_of

_OFFER = np.dtype([("gain", np.float64), ("owner", np.int32), ("born", np.int32)])
_STATE = np.dtype(
    [(name, np.int64) for name in ("offers", "merged", "used", "needed", "work", "pause", "hub_length")]
    + [("per_total", np.float64)]
)

_CACHE_LINE = 64
_BRANCHES = 4  # the children of a place in the heap fill one cache line
_WORK_BETWEEN_REPORTS = 5_000_000
_AHEAD = 12  # entries
_HUB_LENGTH = 128
_LOPSIDED = 24  # a match costs about as much as reading a few entries, and an update plays several
_WASTED_SCANS = 8  # about the price of building a table
_ROOM_FOR_AN_ENTRY = 8  # at the most, in a new table
_ZERO: Any = np.int64(0)  # numba would compile a callee once more for a literal 0
_NEXT_FLOAT = 1 + np.finfo(np.float64).eps


class Agglomeration(NamedTuple):
    """The merges as rows of (kept, gone), what each gained, and the steps that finding them took."""

    merges: Index
    gains: Floats
    work: int  # entries read, matches played and offers looked at


def agglomerate(
    graph: Graph, total: float | None = None, progress: Progress = silent, hub_length: int = _HUB_LENGTH
) -> Agglomeration:
    """Merge until no two clusters are adjacent: for NAssoc or, given its `total` M, for modularity.

    A list shorter than `hub_length` is always scanned. That decides the speed, and how ties fall.
    """
    n, entries = graph.n_nodes, 2 * graph.n_edges
    clusters = _aligned(n, CLUSTER)
    heap = _aligned(n + _BRANCHES, _OFFER)[_BRANCHES - 1 :]
    pool, gathered = np.empty(2 * entries, ENTRY), np.empty(n, ENTRY)
    parent = np.arange(n, dtype=np.int32)
    merges, gains = np.empty((n, 2), np.int32), np.empty(n)
    states = np.zeros(1, _STATE)
    state = states[0]
    state["hub_length"], state["per_total"] = hub_length, 1 / total if total else 0

    _begin(*graph.csr, graph.strengths, clusters, pool, heap, states)
    while state["offers"]:
        progress(state["merged"] / n, "Merging clusters")
        if state["needed"]:
            old, pool = pool, np.empty(2 * int(clusters["room"].sum()) + state["needed"] + n, ENTRY)
            _move(old, pool, clusters, states)
            del old
        state["pause"] = state["work"] + _WORK_BETWEEN_REPORTS
        _advance(clusters, pool, gathered, heap, parent, merges, gains, states)
    done = state["merged"]
    return Agglomeration(merges[:done], gains[:done] * (2 / total if total else 1), int(state["work"]))


def _aligned(count: int, dtype: np.dtype) -> Records:
    """Zeroed records that start on a cache line."""
    raw = np.zeros(count * dtype.itemsize + _CACHE_LINE, np.uint8)
    skip = -raw.ctypes.data % _CACHE_LINE
    return raw[skip : skip + count * dtype.itemsize].view(dtype)


@lean_kernel
def _begin(
    indptr: Index,
    indices: Index,
    weights: Floats,
    strengths: Floats,
    clusters: Records,
    pool: Records,
    heap: Records,
    states: Records,
) -> None:
    """Make each node a cluster, with its list and its offer."""
    state = states[0]
    for node in range(len(clusters)):
        me = clusters[node]
        me.volume, me.born, me.start = strengths[node], node, indptr[node]
        me.length = me.room = indptr[node + 1] - indptr[node]
        for at in range(indptr[node], indptr[node + 1]):
            pool[at].key, pool[at].value = indices[at], weights[at]
        best = -np.inf
        for at in range(indptr[node], indptr[node + 1]):
            if indices[at] < node:
                offered = gain(me, clusters[indices[at]], weights[at], state.per_total)
                if offered > best:
                    best, me.partner = offered, indices[at]
        if best > -np.inf:
            offer = heap[state.offers]
            offer.gain, offer.owner, offer.born = best, node, node
            state.offers += 1
    state.used = len(indices)
    for at in range(state.offers // _BRANCHES, -1, -1):
        _sink(heap, state.offers, at, heap[at].gain, heap[at].owner, heap[at].born)


@lean_kernel
def _advance(
    clusters: Records,
    pool: Records,
    gathered: Records,
    heap: Records,
    parent: Index,
    merges: Index,
    gains: Floats,
    states: Records,
) -> None:
    """Take offers from the heap until it is empty, a report is due, or the pool needs more room."""
    state = states[0]
    while state.offers and state.work < state.pause:
        top, best = heap[0], -np.inf
        kept = top.owner
        if clusters[kept].born == top.born:
            gone = clusters[kept].partner
            needed = _ROOM_FOR_AN_ENTRY * (clusters[kept].length + clusters[gone].length)
            if state.used + needed > len(pool):
                state.needed = needed
                return
            if clusters[gone].born > top.born:
                gone = np.int32(NOBODY)
            else:
                if clusters[gone].length > clusters[kept].length:
                    kept, gone = gone, kept
                merges[state.merged, 0], merges[state.merged, 1], gains[state.merged] = kept, gone, top.gain
                state.merged += 1
                parent[gone] = kept
            best = _renew(clusters, pool, gathered, parent, state, kept, gone)
        state.work += 1
        if best > -np.inf:
            _sink(heap, state.offers, _ZERO, best, kept, clusters[kept].born)
        else:
            state.offers -= 1
            last = heap[state.offers]
            _sink(heap, state.offers, _ZERO, last.gain, last.owner, last.born)


@lean_kernel
def _renew(
    clusters: Records, pool: Records, gathered: Records, parent: Index, state: Record, kept: int, gone: int
) -> float:
    """Let `kept` take in `gone`, unless that is nobody, and find its best partner. Returns the gain."""
    me = clusters[kept]
    last_born = me.born
    arriving = 0 if gone == NOBODY else clusters[gone].length
    lopsided = arriving * _LOPSIDED <= me.length
    in_place = me.slots > 0 and lopsided and 4 * (me.length + arriving) <= 3 * me.slots

    count, between = _ZERO, 0.0
    if not in_place:
        count, _ = _gather(clusters, pool, gathered, parent, state, kept, me, count)
    if gone != NOBODY:
        count, between = _gather(clusters, pool, gathered, parent, state, kept, clusters[gone], count)
        _absorb(me, clusters[gone], between, len(clusters) + state.merged)
        for at in range(count):
            other = clusters[gathered[at].key]
            if other.slots:
                hubs.add(pool, other, kept, hubs.remove(pool, other, gone))
        if in_place:
            hubs.remove(pool, me, gone)

    if not in_place:
        me.wasted = me.wasted + 1 if lopsided else 0
        _make_room(me, state, count, count >= state.hub_length and me.wasted >= _WASTED_SCANS)
        if not me.slots:
            return _store_list(clusters, pool, gathered, me, count, state.per_total)
        hubs.clear(pool, me)
    for at in range(count):
        hubs.add(pool, me, gathered[at].key, gathered[at].value)
    best, played = hubs.replay(pool, clusters, kept, last_born, state.per_total)
    state.work += played
    return best


@lean_kernel
def _gather(
    clusters: Records,
    pool: Records,
    gathered: Records,
    parent: Index,
    state: Record,
    kept: int,
    source: Record,
    count: int,
) -> tuple[int, float]:
    """Add the neighbours of `source` to the `count` gathered so far. Also returns its weight to `kept`."""
    first, between = source.start + source.slots, 0.0
    size = source.slots if source.slots else source.length
    for at in range(first - 2 * _AHEAD, first + size):
        # On a large graph each neighbour misses the cache twice: in `parent`, and then in `clusters`.
        if at + 2 * _AHEAD < first + size:
            prefetch(parent, pool[at + 2 * _AHEAD].key)
        if first <= at + _AHEAD < first + size and pool[at + _AHEAD].key != NOBODY:
            prefetch(clusters, parent[pool[at + _AHEAD].key])
        if at < first or pool[at].key == NOBODY:
            continue
        key, weight = root_of(parent, pool[at].key), pool[at].value
        other = clusters[key]
        if key == kept:
            between += weight
        elif other.place < count and gathered[other.place].key == key:
            gathered[other.place].value += weight
        else:
            other.place, gathered[count].key, gathered[count].value = count, key, weight
            count += 1
    state.work += size
    return count, between


@lean_kernel
def _absorb(me: Record, other: Record, between: float, now: int) -> None:
    me.inner += other.inner + 2 * between
    # The volume is a hub's clock. It has to move, however light the other cluster is.
    me.volume = max(me.volume + other.volume, me.volume * _NEXT_FLOAT)
    me.nassoc = me.inner / me.volume
    me.born = other.born = now
    other.room = 0


@lean_kernel
def _make_room(me: Record, state: Record, count: int, as_hub: bool) -> None:
    """Give a cluster space for a list or a table of `count` neighbours."""
    me.slots, size = 0, count
    if as_hub:
        me.slots = 2
        while 5 * me.slots < 8 * count:
            me.slots *= 2
        size = 2 * me.slots
    if size > me.room:
        me.start, me.room = state.used, size if as_hub else size + size // 4
        state.used += me.room


@lean_kernel
def _store_list(
    clusters: Records, pool: Records, gathered: Records, me: Record, count: int, per_total: float
) -> float:
    """Keep the gathered neighbours as a list, and set the best older one as partner. Returns its gain."""
    best, me.length = -np.inf, count
    for at in range(count):
        key, weight = gathered[at].key, gathered[at].value
        pool[me.start + at].key, pool[me.start + at].value = key, weight
        offered = gain(me, clusters[key], weight, per_total)
        if offered > best and clusters[key].born < me.born:
            best, me.partner = offered, key
    return best


@lean_kernel
def _sink(heap: Records, size: int, at: int, offered: float, owner: int, born: int) -> None:
    """Put an offer at or below `at`. Of equal gains, the older cluster's comes first."""
    while _BRANCHES * at + 1 < size:
        chosen = first = _BRANCHES * at + 1
        for child in range(first + 1, min(first + _BRANCHES, size)):
            chosen = child if _precedes(heap[child], heap[chosen].gain, heap[chosen].born) else chosen
        if not _precedes(heap[chosen], offered, born):
            break
        heap[at] = heap[chosen]
        at = chosen
    heap[at].gain, heap[at].owner, heap[at].born = offered, owner, born


@lean_kernel
def _precedes(offer: Record, offered: float, born: int) -> bool:
    return (offer.gain > offered) | ((offer.gain == offered) & (offer.born < born))


@lean_kernel
def _move(old: Records, new: Records, clusters: Records, states: Records) -> None:
    """Copy the lists and tables that are still in use into a fresh pool."""
    state = states[0]
    state.used = state.needed = 0
    for me in clusters:
        if me.room:
            me.room = 2 * me.slots if me.slots else me.length
            for at in range(me.room):
                new[state.used + at] = old[me.start + at]
            me.start = state.used
            state.used += me.room
