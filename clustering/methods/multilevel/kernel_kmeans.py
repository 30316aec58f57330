"""Weighted kernel k-means for the normalised cut: weights w = d, and the kernel K = σD⁻¹ + D⁻¹AD⁻¹.

K is never formed. Apart from a term that is the same for every cluster, node i's squared distance from the
mean of cluster C is

    w(C, C) / d(C)² − 2 w(i, C) / (d(i) d(C)) ± σ / d(C),

with the minus for its own cluster. The sum of those distances is a constant minus NAssoc, whatever σ is.
"""

from functools import partial

import numpy as np

from clustering.methods.agglomerative.refinement import Partition, move_nodes, surveyed
from clustering.methods.multilevel.coarsening import Level
from clustering.support.arrays import Floats, Index, Ints, Labels, Mask
from clustering.support.compilation import kernel, over_rows

_SHIFTS = (0.0, 0.25, 1.0)  # at 1 the kernel is positive semidefinite, and no step can lose
_MOST_STEPS = 20
_SETTLED = 0.002  # the share of the nodes that still move


def refined_level(level: Level, labels: Labels, local_search: bool) -> Labels:
    """Labels of at least the same NAssoc, with no cluster emptied."""
    partition = surveyed(level.csr, level.loops, labels)
    few = _SETTLED * level.size
    _move_together(level, partition, few)
    for _ in range(_MOST_STEPS if local_search else 0):
        if move_nodes(level.csr, partition) <= few:
            break
    return partition.labels


def _move_together(level: Level, partition: Partition, few: float) -> None:
    """Send all nodes to their nearest means, again and again.

    A large σ freezes the nodes, and a small one lets neighbours swap places for ever. So σ starts at 0, and
    a step that does not raise NAssoc is taken back and tried with the next.
    """
    shifts, reached = list(_SHIFTS), partition.nassoc.sum()
    indptr, indices, weights = level.csr
    relocate = partial(_relocate, indptr, indices, weights, *partition[:6])
    for _ in range(_MOST_STEPS):
        nearest = nearest_means(level, partition, shifts[0])
        movers = np.flatnonzero(nearest != partition.labels)
        origins = partition.labels[movers]
        relocate(movers, nearest[movers])
        if (now := partition.nassoc.sum()) > reached:
            reached = now
        else:
            relocate(movers[::-1].copy(), origins[::-1].copy())
            shifts.pop(0)
        if len(movers) <= few or not shifts:
            return


def nearest_means(level: Level, partition: Partition, shift: float) -> Labels:
    """For each node, the nearest among its own cluster and those of its neighbours."""
    nearest, per_volume = partition.labels.copy(), 1 / partition.volume
    offsets = (partition.inner * per_volume + shift) * per_volume
    nodes = (level.loops, level.volumes, partition.labels, partition.on_boundary)
    over_rows(_nearest_means, *level.csr, *nodes, per_volume, offsets, shift, nearest)
    return nearest


@kernel
def _nearest_means(
    start: int,
    stop: int,
    indptr: Index,
    indices: Index,
    weights: Floats,
    loops: Floats,
    volumes: Floats,
    labels: Labels,
    on_boundary: Mask,
    per_volume: Floats,
    offsets: Floats,
    shift: float,
    nearest: Labels,
) -> None:
    link, linked = np.zeros(len(offsets)), np.empty(len(offsets) + 1, np.uint64)
    for node in range(start, stop):
        if not on_boundary[node]:
            continue
        mine, count, scale = labels[node], np.uint64(0), 2 / volumes[node]
        for entry in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            theirs = np.uint64(labels[np.uint64(indices[entry])])
            linked[count] = theirs
            count += np.uint64(link[theirs] == 0)
            link[theirs] += weights[entry]
        least = offsets[mine] - (scale * (link[mine] + loops[node]) + 2 * shift) * per_volume[mine]
        for at in range(count):
            theirs = linked[at]
            distance = offsets[theirs] - scale * link[theirs] * per_volume[theirs]
            if distance < least:
                least, nearest[node] = distance, theirs
            link[theirs] = 0


@kernel
def _relocate(
    indptr: Index,
    indices: Index,
    weights: Floats,
    loops: Floats,
    labels: Labels,
    size: Ints,
    inner: Floats,
    volume: Floats,
    on_boundary: Mask,
    movers: Ints,
    targets: Labels,
) -> None:
    """Move nodes one by one, keeping the sums exact. The last of a cluster stays."""
    for at in range(len(movers)):
        node, target = movers[at], targets[at]
        mine = labels[node]
        if mine == target or size[mine] == 1:
            continue
        degree = left = found = loops[node]
        for entry in range(indptr[node], indptr[node + 1]):
            other, weight = indices[entry], weights[entry]
            degree += weight
            left += 2 * weight * (labels[other] == mine)
            found += 2 * weight * (labels[other] == target)
            on_boundary[other] = True
        if volume[mine] - degree <= 1e-12 * volume[mine]:  # the rest of the cluster is lost in rounding
            continue
        labels[node] = target
        size[mine], inner[mine], volume[mine] = size[mine] - 1, inner[mine] - left, volume[mine] - degree
        size[target] += 1
        inner[target] += found
        volume[target] += degree
