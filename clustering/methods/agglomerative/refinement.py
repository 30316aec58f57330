"""GANC's refinement (section 4.3): move single nodes across cluster boundaries while NAssoc rises."""

from typing import NamedTuple

import numpy as np

from clustering.support.arrays import Csr, Floats, Index, Ints, Labels, Mask
from clustering.support.compilation import kernel
from clustering.support.progress import Progress, silent

_MOST_PASSES = 200
_ROUNDING = 1e-12


class Partition(NamedTuple):
    """Labels, and what kernels keep up to date as they move nodes."""

    loops: Floats  # the weight inside each node, twice over, if the nodes stand for groups
    labels: Labels
    size: Ints
    inner: Floats  # w(C, C)
    volume: Floats  # d(C)
    on_boundary: Mask  # true of every node with a neighbour in another cluster, and perhaps of a few more
    link: Floats  # scratch: one node's weight to each cluster; all zeros between nodes
    linked: Labels  # scratch: the clusters in `link`

    @property
    def nassoc(self) -> Floats:
        return np.divide(self.inner, self.volume, out=np.zeros(len(self.size)), where=self.volume > 0)


def refined(csr: Csr, labels: Labels, progress: Progress = silent) -> tuple[Labels, Floats]:
    """New labels from which no single move raises NAssoc, and each cluster's own NAssoc.

    Labels are non-negative and keep their meaning. No cluster is emptied, and NAssoc never falls.
    """
    partition = surveyed(csr, np.zeros(len(labels)), labels)
    for done in range(_MOST_PASSES):
        progress(done / (done + 5), "Refining the boundaries")
        if not move_nodes(csr, partition):
            break
    return partition.labels, partition.nassoc


def surveyed(csr: Csr, loops: Floats, labels: Labels) -> Partition:
    """A partition that starts from a copy of `labels`."""
    labels = np.array(labels, np.int64)
    size = np.bincount(labels)
    inner, volume, link = np.zeros((3, len(size)))
    on_boundary, linked = np.zeros(len(labels), np.bool_), np.empty(len(size) + 1, np.int64)
    _survey(*csr, loops, labels, inner, volume, on_boundary)
    return Partition(loops, labels, size, inner, volume, on_boundary, link, linked)


def move_nodes(csr: Csr, partition: Partition) -> int:
    """One pass over the boundary, each node to the cluster where it gains most. Returns how many moved."""
    return _move_nodes(csr.indptr, csr.indices, csr.weights, *partition)


@kernel
def _survey(
    indptr: Index,
    indices: Index,
    weights: Floats,
    loops: Floats,
    labels: Labels,
    inner: Floats,
    volume: Floats,
    on_boundary: Mask,
) -> None:
    for node in range(len(labels)):
        mine, inside, degree, outward = labels[node], loops[node], loops[node], False
        for entry in range(indptr[node], indptr[node + 1]):
            same = labels[indices[entry]] == mine
            inside += same * weights[entry]
            degree += weights[entry]
            outward |= not same
        inner[mine] += inside
        volume[mine] += degree
        on_boundary[node] = outward


@kernel
def _move_nodes(
    indptr: Index,
    indices: Index,
    weights: Floats,
    loops: Floats,
    labels: Labels,
    size: Ints,
    inner: Floats,
    volume: Floats,
    on_boundary: Mask,
    link: Floats,
    linked: Labels,
) -> int:
    """`link` is one node's row of the paper's B and I."""
    moved = 0
    for node in range(len(labels)):
        mine = labels[node]
        if not on_boundary[node] or size[mine] == 1:
            continue
        count, loop, degree = 0, loops[node], loops[node]
        for entry in range(indptr[node], indptr[node + 1]):
            theirs = labels[indices[entry]]
            linked[count] = theirs
            count += link[theirs] == 0
            link[theirs] += weights[entry]
            degree += weights[entry]
        inside, rest = link[mine], volume[mine] - degree
        on_boundary[node] = count > (inside > 0)

        # Equation 8, as what the node's cluster gains by its leaving plus what the other gains by its coming.
        leaving = (degree * inner[mine] / volume[mine] - 2 * inside - loop) / rest
        best, target, towards = _ROUNDING - leaving, mine, 0.0
        for theirs in linked[:count]:
            brought = 2 * link[theirs] + loop
            coming = (brought - degree * inner[theirs] / volume[theirs]) / (volume[theirs] + degree)
            if coming > best and theirs != mine:
                best, target, towards = coming, theirs, link[theirs]
            link[theirs] = 0
        if target == mine or rest <= _ROUNDING * volume[mine]:
            continue

        labels[node] = target
        size[mine], inner[mine], volume[mine] = size[mine] - 1, inner[mine] - 2 * inside - loop, rest
        size[target] += 1
        inner[target] += 2 * towards + loop
        volume[target] += degree
        for entry in range(indptr[node], indptr[node + 1]):
            on_boundary[indices[entry]] = True
        moved += 1
    return moved
