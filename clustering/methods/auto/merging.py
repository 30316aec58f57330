"""Merging clusters with their closest neighbours: fragments, strays, and as many as it takes to leave k."""

import numpy as np

from clustering.methods.auto.network import Network
from clustering.support.arrays import Floats, Index, Ints, Labels, Mask
from clustering.support.louvain import Tick, without_gaps
from clustering.support.structure import row_of_entries

_STRAY = 0.4  # of a cluster: a smaller part that is cut off from it is no cluster of its own
_SHARE_A_ROUND = 8  # merging towards k joins at most one cluster in this many before it looks again


def without_fragments(network: Network, labels: Labels) -> tuple[Labels, Network]:
    """Join any two clusters that have as much weight between them as chance would put inside their union.

    One resolution cannot suit every cluster: it shatters a clique that is much denser than the rest. The
    network of the clusters comes back too.
    """
    clusters = network.shrunk(labels)
    while True:
        (indptr, theirs, between), loops = clusters.csr, np.maximum(clusters.loops, 0)
        # As much as chance comes to between² ≥ the product of the two loops. The looser of the two moves.
        near = np.flatnonzero(between >= np.repeat(loops, np.diff(indptr)))
        ours, theirs, between = np.searchsorted(indptr, near, "right") - 1, theirs[near], between[near]
        own, other = loops[ours], loops[theirs]
        joins = (own <= other) & (between > 0) & (between**2 >= own * other)
        if not joins.any():
            return labels, clusters
        ours, theirs, between, own, other = (
            ours[joins],
            theirs[joins],
            between[joins],
            own[joins],
            other[joins],
        )
        best = _best_of_each(ours, between / (own + between) + between / (other + between))
        step = _joined(len(clusters), ours[best], theirs[best])
        labels, clusters = step[labels], clusters.shrunk(step)


def tidied(network: Network, labels: Labels, least: int = 1, parents: Labels | None = None) -> Labels:
    """Connected clusters, each within one of the `parents`, and with `least` nodes where that can be.

    Strays that this cuts off, and clusters that are too small, go to their closest neighbour.
    """
    needed = np.maximum(_STRAY * np.bincount(labels)[labels], least)
    labels = network.connected(labels if parents is None else labels * (parents.max() + 1) + parents)
    while True:
        sizes = np.bincount(labels)
        small = sizes * sizes < np.bincount(labels, needed)  # under the mean of what its nodes need
        ours, theirs, _ = _closest(network, labels, small, parents)
        if not len(ours):
            return labels
        labels = _joined(len(small), ours, theirs)[labels]


def merged_to(network: Network, labels: Labels, k: int, tick: Tick, parents: Labels | None = None) -> Labels:
    """Merge the main body's closest clusters until it has k, or one for each component or parent."""
    while True:
        tick()
        in_body = np.bincount(labels, network.sizes) > 0
        ours, theirs, closeness = _closest(network, labels, in_body, parents)
        pairs = np.minimum(ours, theirs).astype(np.int64) * len(in_body) + np.maximum(ours, theirs)
        once = np.unique(pairs, return_index=True)[1]
        wanted = min(in_body.sum() - k, 1 + in_body.sum() // _SHARE_A_ROUND, len(once))
        if wanted <= 0:
            return labels
        taken = once[np.argsort(-closeness[once], kind="stable")[:wanted]]
        labels = _joined(len(in_body), ours[taken], theirs[taken])[labels]


def _closest(
    network: Network, labels: Labels, asked: Mask, parents: Labels | None = None
) -> tuple[Index, Index, Floats]:
    """The asked clusters that have a neighbour, the one of highest average linkage, and that linkage."""
    if not (asked & (np.bincount(labels, network.strengths) > 0)).any():
        return np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0)
    clusters = network.shrunk(labels)
    ours, (_, theirs, between) = row_of_entries(clusters.csr.indptr), clusters.csr
    kept = asked[ours] & (between > 0)
    if parents is not None:
        parent = np.zeros(len(clusters), np.int64)
        parent[labels] = parents
        kept &= parent[ours] == parent[theirs]
    ours, theirs = ours[kept], theirs[kept]
    linkage = between[kept] / (clusters.strengths[ours] * clusters.strengths[theirs])
    best = _best_of_each(ours, linkage)
    return ours[best], theirs[best], linkage[best]


def _best_of_each(rows: Index | Ints, values: Floats) -> Ints:
    """The place of the first highest value in each run of equal rows."""
    if not len(rows):
        return np.zeros(0, np.int64)
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    highest = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(rows)))
    places = np.flatnonzero(values >= highest * (1 - 1e-9))
    return places[np.diff(rows[places], prepend=-1) > 0]


def _joined(k: int, ours: Index | Ints, theirs: Index) -> Labels:
    """New labels for k clusters, after each of `ours`, which differ, has joined one of `theirs`."""
    leader, lowest = np.arange(k), np.arange(k)
    leader[ours] = theirs
    # Doubling the steps brings every cluster to the end of its chain, or onto the cycle that it runs into.
    for _ in range(k.bit_length()):
        lowest, leader = np.minimum(lowest, lowest[leader]), leader[leader]
    return without_gaps(lowest[leader])
