"""A nested series of clusterings, from single nodes up to one cluster a component."""

from dataclasses import dataclass

import numpy as np

from clustering.errors import InputError
from clustering.support.arrays import Floats, Index, Ints, Labels
from clustering.support.compilation import kernel


@dataclass(frozen=True, eq=False, repr=False)
class Hierarchy:
    """The merges of an agglomerative method, in four plain arrays.

    `leaves` is each node's leaf. The nodes of the main body are the leaves from 0 to ``k[0] - 1``. Each
    small piece is one higher leaf, which never merges and does not count towards k.

    A cluster goes by the number of one of its leaves. A row of `merges` is (kept, gone): the two clusters
    that are joined, which from then on go by `kept`. After i merges there are ``k[i]`` clusters, and the
    method's measure is ``values[i]``.
    """

    leaves: Labels
    merges: Index
    k: Ints
    values: Floats

    def level(self, k: int) -> int:
        """How many merges leave `k` clusters."""
        if not self.k[-1] <= k <= self.k[0]:
            raise InputError(f"The hierarchy has levels from k = {self.k[-1]:,} to {self.k[0]:,}, not {k:,}.")
        return int(self.k[0] - k)

    def cut(self, k: int) -> Labels:
        """Each node's cluster, from 0 without gaps: the first `k` are the main body, the rest its pieces."""
        return _cut(np.array(self.leaves), np.array(self.merges[: self.level(k)]))

    def sizes(self) -> Ints:
        """The number of nodes in the cluster that each merge makes."""
        return _sizes(np.array(self.merges), np.ones(self.k[0], np.int64))

    def __repr__(self) -> str:
        return f"<Hierarchy from {self.k[0]:,} clusters to {self.k[-1]:,}>"


@kernel
def _cut(leaves: Labels, merges: Index) -> Labels:
    """Turn `leaves` into clusters, in place."""
    unused, merged = -1, -2
    n_leaves = 0
    for leaf in leaves:
        n_leaves = max(n_leaves, leaf + 1)
    cluster = np.full(n_leaves, unused, np.int32)
    for leaf in leaves:
        cluster[leaf] = 0
    for step in range(len(merges)):
        cluster[merges[step, 1]] = merged
    count = 0
    for leaf in range(n_leaves):
        if cluster[leaf] == 0:
            cluster[leaf] = count
            count += 1
    for step in range(len(merges) - 1, -1, -1):
        cluster[merges[step, 1]] = cluster[merges[step, 0]]
    for node in range(len(leaves)):
        leaves[node] = cluster[leaves[node]]
    return leaves


@kernel
def _sizes(merges: Index, size: Ints) -> Ints:
    made = np.empty(len(merges), np.int64)
    for step in range(len(merges)):
        size[merges[step, 0]] += size[merges[step, 1]]
        made[step] = size[merges[step, 0]]
    return made
