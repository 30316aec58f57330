"""Breadth-first search that stays inside one or two clusters, from up to 64 nodes at once."""

from typing import NamedTuple

import numpy as np

from clustering.support.arrays import Index, Ints, Labels
from clustering.support.compilation import kernel

AT_ONCE = 64
ALL_SOURCES = -1


class Search(NamedTuple):
    """Room for one search after another. The bit masks have a bit for each source."""

    sources: Index
    reached: Index  # the nodes that the last search came to, nearest first
    hops: Index  # for each of those, the distance to the last source that got there
    seen: Ints  # the sources that got there; ALL_SOURCES if all did
    fresh: Ints
    arriving: Ints
    frontier: Index
    following: Index
    tally: Ints  # how many were reached, and the edges that all searches have read


def new_search(n_nodes: int) -> Search:
    reached, hops, frontier, following = np.zeros((4, n_nodes), np.int32)
    seen, fresh, arriving = np.zeros((3, n_nodes), np.int64)
    sources, tally = np.zeros(AT_ONCE, np.int32), np.zeros(2, np.int64)
    return Search(sources, reached, hops, seen, fresh, arriving, frontier, following, tally)


@kernel(_nrt=False)
def spread(
    indptr: Index,
    indices: Index,
    labels: Labels,
    search: Search,
    n_sources: int,
    other: int,
    size: int,
    limit: int,
) -> int:
    """The hops that it takes every source to reach all `size` nodes, or ``limit + 1`` if they do not.

    The search starts from the first `n_sources` of `search.sources`, which share a cluster, and keeps to
    that cluster and to `other`.
    """
    sources, reached, hops, seen, fresh, arriving, frontier, following, tally = search
    for at in range(tally[0]):
        seen[reached[at]] = 0
    own = labels[sources[0]]
    spare = 0 if n_sources == AT_ONCE else ALL_SOURCES << n_sources  # bits without a source count as there
    for at in range(n_sources):
        node = reached[at] = frontier[at] = sources[at]
        seen[node] = fresh[node] = spare | 1 << at
        hops[node] = 0
    count = width = n_sources
    complete, level = int(n_sources == 1), 0
    while complete < size and width and level < limit:
        level += 1
        found = 0
        for at in range(width):
            node = frontier[at]
            carried = fresh[node] | spare
            tally[1] += indptr[node + 1] - indptr[node]
            for entry in range(indptr[node], indptr[node + 1]):
                near = indices[entry]
                if (labels[near] != own and labels[near] != other) or not carried & ~seen[near]:
                    continue
                if not seen[near]:
                    reached[count] = near
                    count += 1
                if not arriving[near]:
                    following[found] = near
                    found += 1
                arriving[near] |= carried & ~seen[near]
                seen[near] |= carried
                complete += seen[near] == ALL_SOURCES
            if complete == size:
                break
        for at in range(found):
            node = frontier[at] = following[at]
            fresh[node], arriving[node], hops[node] = arriving[node], 0, level
        width = found
    tally[0] = count
    return level if complete == size else limit + 1
