"""The diameter of each cluster: the longest shortest path in its own subgraph, in hops."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from clustering.graph import Graph
from clustering.measures.hops import AT_ONCE, Search, new_search, spread
from clustering.measures.quality import as_labels
from clustering.support.arrays import Floats, Index, Ints, Labels, Mask
from clustering.support.compilation import kernel
from clustering.support.structure import connected_parts

_ALWAYS_EXACT = 256  # nodes
_EFFORT = 30_000_000  # edge readings, shared among the clusters by volume


def diameters(graph: Graph, labels: ArrayLike) -> tuple[Ints, Mask]:
    """Each cluster's diameter, and whether that is exact. If not, the diameter is at least the value.

    A connected cluster of up to 256 nodes is always exact, and a larger one whenever its share of a fixed
    effort is enough to prove it. A cluster that is not connected has no finite diameter: it gets the largest
    among its parts, marked as not exact. A single node has 0.
    """
    labels = as_labels(graph, labels)
    indptr, indices, _ = graph.csr
    parts = connected_parts(indptr, indices, labels)
    size = np.bincount(parts, minlength=graph.n_nodes)
    firsts = np.flatnonzero(size)
    effort = np.bincount(parts, graph.degrees)[firsts].astype(float) * _EFFORT // max(1, len(indices))
    effort[size[firsts] <= _ALWAYS_EXACT] = np.inf

    longest, proved = np.zeros(len(firsts), np.int64), np.zeros(len(firsts), np.bool_)
    search, (outermost, depth) = new_search(graph.n_nodes), np.empty((2, graph.n_nodes), np.int32)
    _measure(indptr, indices, parts, firsts, size, effort, search, outermost, depth, longest, proved)

    owner = labels[firsts]
    exact = np.bincount(owner) == 1
    exact[owner[~proved]] = False
    values = np.zeros(len(exact), np.int64)
    np.maximum.at(values, owner, longest)
    return values, exact


@kernel
def _measure(
    indptr: Index,
    indices: Index,
    parts: Labels,
    firsts: Ints,
    sizes: Ints,
    effort: Floats,
    search: Search,
    outermost: Index,
    depth: Index,
    longest: Ints,
    proved: Mask,
) -> None:
    """Search from the rim of each part inwards.

    Two nodes within d hops of the centre are within 2d of each other. So once a path of 2d is known, and
    every node further out has been searched from, no longer one is left to find.
    """
    one: Any = np.int64(1)  # a literal 1 would make numba compile `spread` a second time
    for at, part in enumerate(firsts):
        size, allowed = sizes[part], search.tally[1] + effort[at]
        search.sources[0] = part
        best = spread(indptr, indices, parts, search, one, part, size, size)
        if size > AT_ONCE:
            search.sources[0] = search.reached[size - 1]
            best = spread(indptr, indices, parts, search, one, part, size, size)
            search.sources[0] = _halfway(indptr, indices, search, search.reached[size - 1])
            spread(indptr, indices, parts, search, one, part, size, size)
        for rank in range(size):
            outermost[rank] = search.reached[size - 1 - rank]
            depth[rank] = search.hops[outermost[rank]]

        done = 0
        while done < size and best < 2 * depth[done] and search.tally[1] < allowed:
            count = min(AT_ONCE, size - done)
            for source in range(count):
                search.sources[source] = outermost[done + source]
            best = max(best, spread(indptr, indices, parts, search, count, part, size, size))
            done += count
        longest[at], proved[at] = best, done == size or best >= 2 * depth[done]


@kernel
def _halfway(indptr: Index, indices: Index, search: Search, node: int) -> int:
    """The middle of a shortest path from `node` to the last search's source, by way of high degrees."""
    for _ in range(search.hops[node] // 2):
        chosen, highest = node, 0
        for near in indices[indptr[node] : indptr[node + 1]]:
            degree = indptr[near + 1] - indptr[near]
            if search.seen[near] and search.hops[near] < search.hops[node] and degree > highest:
                chosen, highest = near, degree
        node = chosen
    return node
