"""Node moves and contractions that raise the sum of w(i, j) − mass(i) mass(j) over the pairs in a cluster.

With ``masses(strengths, resolution)`` that sum is modularity. Weights may be negative. The search is that of
Blondel, Guillaume, Lambiotte and Lefebvre, "Fast unfolding of communities in large networks". It is written
here since the libraries are too slow to call a dozen times on a large graph, and cannot be cancelled.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from clustering.support.arrays import Csr, Floats, Index, Ints, Labels, Mask, summed
from clustering.support.compilation import IN_CACHE, kernel, prefetch
from clustering.support.progress import Progress
from clustering.support.structure import contracted

Tick = Callable[[], None]
"""Called several times a second. An exception raised there cancels the search."""

MOST_VISITS = 20  # on average, for each node: only rounding could keep nodes moving for longer
_ENTRIES_A_TICK = 10_000_000
_RUNS = 4096  # nodes are visited in this many runs, so that a large graph's rows are read in sequence


def _no_tick() -> None:
    pass


def ticking(progress: Progress, done: float, step: str) -> Tick:
    """A tick that repeats one progress report."""
    return lambda: progress(done, step)


def masses(strengths: Floats, resolution: float = 1.0) -> Floats:
    """The masses that make the sum modularity at `resolution`."""
    return strengths * math.sqrt(resolution / strengths.sum())


def without_gaps(labels: Labels | Index) -> Labels:
    """The same clusters in the same order, numbered from 0."""
    return (np.cumsum(np.bincount(labels) > 0) - 1)[labels]


def visiting_order(n: int, rng: Generator) -> Index:
    """The nodes in random order, in runs of consecutive ones on a large graph."""
    run = 1 + n // _RUNS
    order = (rng.permutation(-(-n // run))[:, None] * run + np.arange(run)).ravel()
    return order[order < n].astype(np.int32)


def moved(
    csr: Csr,
    mass: Floats,
    rng: Generator,
    start: Labels | None = None,
    tick: Tick = _no_tick,
    visits: int = MOST_VISITS,
) -> Labels:
    """`start`, or single nodes, after every move of one node to a neighbour's cluster that gains.

    The search ends early once the nodes have had so many `visits` on average.
    """
    n = len(mass)
    labels = np.arange(n, dtype=np.int32) if start is None else start.astype(np.int32)
    clusters = np.zeros((labels.max() + 1, 2))
    clusters[:, 0] = summed(labels, mass)
    ring, ends = visiting_order(n, rng), np.array([0, n, visits * n])
    asleep, near = np.zeros(n, np.bool_), np.empty(np.diff(csr.indptr).max() + 1, np.int32)
    while ends[0] < min(ends[1:]):
        tick()
        _move(*csr, mass, labels, clusters, ring, ends, asleep, near)
    return without_gaps(labels)


def louvain(
    csr: Csr,
    mass: Floats,
    rng: Generator,
    start: Labels | None = None,
    tick: Tick = _no_tick,
    visits: int = MOST_VISITS,
) -> Labels:
    """Move nodes, contract the clusters to nodes, and repeat. On the way back, the finer nodes move again."""
    labels = moved(csr, mass, rng, start, tick, visits)
    k = labels.max() + 1
    if k == len(mass):
        return labels
    merged = louvain(contracted(csr, labels)[0], summed(labels, mass), rng, None, tick, visits)
    return labels if merged.max() + 1 == k else moved(csr, mass, rng, merged[labels], tick, visits)


def fitted_resolution(inside: float, expected: float) -> float:
    """The resolution at which modularity is the likelihood of a planted partition.

    Its clusters hold the share `inside` of the weight, where chance would give them `expected`. The result is
    the logarithmic mean of the densities inside and between them: Newman, "Equivalence between modularity
    optimization and maximum likelihood methods for community detection".
    """
    if not expected < inside < 1:
        return 1.0
    within, between = inside / expected, (1 - inside) / (1 - expected)
    return (within - between) / math.log(within / between)


@kernel
def _move(
    indptr: Index,
    indices: Index,
    weights: Floats,
    mass: Floats,
    labels: Index,
    clusters: Floats,
    ring: Index,
    ends: Ints,
    asleep: Mask,
    near: Index,
) -> None:
    """Take nodes from the ring for a tick's worth of work, and put back the neighbours of those that move.

    `ends` has the ring's head and tail, and the most visits. A row of `clusters` is a mass, and room for
    the weight that the visited node has to that cluster.
    """
    n, head, tail, work = len(labels), ends[0], ends[1], 0
    while head < tail and head < ends[2] and work < _ENTRIES_A_TICK:
        if n > IN_CACHE:  # each of the next few nodes gets one step closer to having its data at hand
            prefetch(indptr, ring[(head + 6) % n])
            later = ring[(head + 4) % n]
            prefetch(mass, later)
            prefetch(labels, later)
            for entry in range(indptr[later], indptr[later + 1] + 7, 8):
                prefetch(indices, entry)
                prefetch(weights, entry)
            later = ring[(head + 2) % n]
            for entry in range(np.uint64(indptr[later]), np.uint64(indptr[later + 1])):
                prefetch(labels, indices[entry])
            later = ring[(head + 1) % n]
            prefetch(clusters, labels[later])
            for entry in range(np.uint64(indptr[later]), np.uint64(indptr[later + 1])):
                prefetch(clusters, labels[np.uint64(indices[entry])])
        node = ring[head % n]
        head += 1
        asleep[node] = True
        first, stop, found = np.uint64(indptr[node]), np.uint64(indptr[node + 1]), np.uint64(0)
        work += 1 + indptr[node + 1] - indptr[node]
        for entry in range(first, stop):
            theirs = np.uint64(labels[np.uint64(indices[entry])])
            near[found] = theirs
            found += np.uint64(clusters[theirs, 1] == 0)
            clusters[theirs, 1] += weights[entry]
        mine = best = labels[node]
        clusters[mine, 0] -= mass[node]
        most = clusters[mine, 1] + 1e-9 * abs(clusters[mine, 1]) - mass[node] * clusters[mine, 0]
        for slot in range(found):
            theirs = np.uint64(near[slot])
            gain = clusters[theirs, 1] - mass[node] * clusters[theirs, 0]
            if gain > most:
                best, most = near[slot], gain
        for slot in range(found):
            clusters[np.uint64(near[slot]), 1] = 0
        clusters[best, 0] += mass[node]
        if best != mine:
            labels[node] = best
            for entry in range(first, stop):
                other = indices[entry]
                if asleep[other] and (labels[other] != best) == (weights[entry] > 0):
                    asleep[other] = False
                    ring[tail % n] = other
                    tail += 1
    ends[0], ends[1] = head, tail
