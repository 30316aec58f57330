"""Whether two adjacent clusters, each within the bound, are still within it together.

Only the distances from one to the other are in question. Searching from every node of the smaller settles
that, but reads all of the larger. Two shortcuts read the smaller alone: the way through the larger's centre
may be short enough, or a node that was out of another neighbour's reach may be out of this one's too.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clustering.measures.hops import ALL_SOURCES, AT_ONCE, Search, spread
from clustering.support.arrays import Index, Labels
from clustering.support.compilation import kernel

NONE = -1
_FAR = 2**30

CLUSTER = np.dtype(
    [(name, np.int64) for name in ("size", "volume", "radius", "last", "changed", "settled", "links")]
)


class Partition(NamedTuple):
    """Clusters under construction. Each goes by the number of its centre, which heads its list of nodes."""

    indptr: Index
    indices: Index
    labels: Labels
    next_member: Index
    clusters: NDArray[Any]
    from_centre: Index  # at most this many hops; a cluster's `radius` is the highest
    from_witness: Index  # exactly this many hops, within the one cluster that has a witness
    trial: Index


@kernel(_nrt=False)
def hops_into(partition: Partition, large: int, small: int, known: Index, at_least: bool) -> int:
    """Carry distances that are `known` in `large` over to `small`, in `trial`, and return the highest.

    They are upper bounds, because a path might cut back through `large`. With `at_least` they are lower
    bounds instead: such a path is taken to be as short as it possibly could be.
    """
    indptr, indices, labels, next_member = partition[:4]
    trial, nearest, node = partition.trial, _FAR, small
    while node != NONE:
        hops = _FAR
        for entry in range(indptr[node], indptr[node + 1]):
            if labels[indices[entry]] == large:
                hops = min(hops, known[indices[entry]] + 1)
        trial[node], nearest, node = hops, min(nearest, hops), next_member[node]
    highest, changed = 0, True
    while changed:
        highest, changed, node = 0, False, small
        while node != NONE:
            hops = trial[node]
            for entry in range(indptr[node], indptr[node + 1]):
                if labels[indices[entry]] == small:
                    hops = min(hops, trial[indices[entry]] + 1)
                elif at_least and labels[indices[entry]] == large:
                    hops = min(hops, nearest + 2)
            changed |= hops < trial[node]
            trial[node], highest, node = hops, max(highest, hops), next_member[node]
    return highest


@kernel(_nrt=False)
def within_reach(partition: Partition, search: Search, large: int, small: int, bound: int) -> bool:
    """Whether every node of `small` reaches all of both clusters in `bound` hops."""
    size = partition.clusters[large].size + partition.clusters[small].size
    node, batch = small, 1  # most attempts fail, and one source is enough to show it
    while node != NONE:
        count = np.int64(0)
        while node != NONE and count < batch:
            search.sources[count], node = node, partition.next_member[node]
            count += 1
        if (
            spread(partition.indptr, partition.indices, partition.labels, search, count, large, size, bound)  # type: ignore[arg-type]
            > bound
        ):
            return False
        batch = AT_ONCE
    return True


@kernel(_nrt=False)
def take_witness(partition: Partition, search: Search, large: int, bound: int) -> None:
    """Fill in `from_witness`, for the newest node of `large` that the last search failed to reach."""
    witness = node = large
    while node != NONE:
        if search.seen[node] != ALL_SOURCES:
            witness = node
        node = partition.next_member[node]
    search.sources[0], size = witness, partition.clusters[large].size
    spread(partition.indptr, partition.indices, partition.labels, search, np.int64(1), large, size, bound)  # type: ignore[arg-type]
    for at in range(size):
        partition.from_witness[search.reached[at]] = search.hops[search.reached[at]]


@kernel(_nrt=False)
def join(partition: Partition, large: int, small: int, radius: int) -> None:
    """Move `small` into `large`. `trial` holds its distances from the centre, and `radius` their highest."""
    node = small
    while node != NONE:
        partition.labels[node], partition.from_centre[node] = large, partition.trial[node]
        node = partition.next_member[node]
    kept, gone = partition.clusters[large], partition.clusters[small]
    partition.next_member[kept.last], kept.last = small, gone.last
    kept.size, kept.volume = kept.size + gone.size, kept.volume + gone.volume
    kept.radius, gone.size = max(kept.radius, radius), 0
