"""Shrink a graph by matching each node with the neighbour that it is most tied to."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clustering.support.arrays import Csr, Floats, Index, Ints, Labels
from clustering.support.compilation import kernel
from clustering.support.structure import contracted

_STALLED = 0.25  # merges a node; a perfect matching has 0.5
_ALONE = -1


class Level(NamedTuple):
    """A graph whose nodes stand for groups of the original's. A clustering has the same NAssoc in both."""

    csr: Csr
    loops: Floats  # w(x, x)
    volumes: Floats  # w(x), with the loop
    components: Labels

    @property
    def size(self) -> int:
        return len(self.volumes)


def coarser(level: Level, most_merges: int, rng: Generator) -> tuple[Level, Labels]:
    """The next level, and the node there that each node of this one is part of.

    A star has a matching of one edge. Where the matching stalls like that, each node that is left over joins
    a matched neighbour. Of more than `most_merges` merges, those with the closest ties are made.
    """
    host, ties, per_volume = np.full(level.size, _ALONE), np.zeros(level.size), 1 / level.volumes
    merges = _match(*level.csr, per_volume, rng.permutation(level.size), host, ties)
    if merges < min(_STALLED * level.size, most_merges):
        merges += _adopt(*level.csr, per_volume, host, ties)
    nodes = np.arange(level.size)
    if merges > most_merges:
        guests = np.flatnonzero((host != nodes) & (host != _ALONE))
        host[guests[np.argsort(-ties[guests], kind="stable")[most_merges:]]] = _ALONE
    host = np.where(host == _ALONE, nodes, host)
    is_host = host == nodes
    parents = (np.cumsum(is_host) - 1)[host]

    csr, inner = contracted(level.csr, parents)
    loops, volumes = inner + np.bincount(parents, level.loops), np.bincount(parents, level.volumes)
    return Level(csr, loops, volumes.astype(np.float64), level.components[is_host]), parents


@kernel
def _match(
    indptr: Index, indices: Index, weights: Floats, per_volume: Floats, order: Ints, host: Ints, ties: Floats
) -> int:
    """Pair each free node with the free neighbour of highest e / w(x) + e / w(y). The lower is the host."""
    merges = 0
    free = per_volume.copy()  # negative once matched, so that a neighbour costs one read
    for node in order:
        mine = free[node]
        if mine < 0:
            continue
        best, partner = 0.0, _ALONE
        for entry in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            tie = weights[entry] * (mine + free[np.uint64(indices[entry])])
            if tie > best:
                best, partner = tie, indices[entry]
        if partner != _ALONE:
            host[node] = host[partner] = min(node, partner)
            ties[node] = ties[partner] = best
            free[node] = free[partner] = -np.inf
            merges += 1
    return merges


@kernel
def _adopt(
    indptr: Index, indices: Index, weights: Floats, per_volume: Floats, host: Ints, ties: Floats
) -> int:
    """Give each free node the host of its closest neighbour. No two free nodes are adjacent."""
    merges = 0
    for node in range(len(host)):
        if host[node] != _ALONE:
            continue
        for entry in range(indptr[node], indptr[node + 1]):
            tie = weights[entry] * (per_volume[node] + per_volume[indices[entry]])
            if tie > ties[node]:
                ties[node], host[node] = tie, host[indices[entry]]
        merges += host[node] != _ALONE
    return merges
