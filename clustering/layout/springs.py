"""Nodes that repel each other and edges that pull, settled from a coarse copy of the graph to itself.

The forces start from Jacomy and others, "ForceAtlas2, a Continuous Graph Layout Algorithm": masses push each
other by 1 / d, a short edge pulls by d, and gravity grows with the distance from the middle. A long edge
pulls by √d only, a step towards Noack, "Energy Models for Graph Clustering", so that a few far ties do not
drag a node away from many near ones. The levels follow Walshaw, "A Multilevel Algorithm for Force-Directed
Graph-Drawing". Masses and weights add up when nodes merge, so on every level a group has a radius near 1.
"""

from typing import NamedTuple

import numpy as np

from clustering.layout.packing import levelled
from clustering.layout.repulsion import repel, tree_of
from clustering.levels import parents
from clustering.support.arrays import Csr, Floats, Index, Ints, Labels, grouped, summed
from clustering.support.compilation import kernel, over_rows
from clustering.support.kernel_cache import is_cached
from clustering.support.progress import Progress
from clustering.support.structure import contracted

_SHORT = 0.2  # an edge up to this length is short. With less, a grid cracks into clumps that it does not have
_MOMENTUM = 0.85
_WORK = (
    4_000_000  # steps times nodes on one level: a large level starts close to its end, and needs few steps
)
_FEWEST_STEPS = 40
_STEPS_A_TREE = 5  # a tree that is out of date is slower to walk, but no less right
_SOFTENING = 1e-9  # keeps the push between two nodes in one place finite


class Bodies(NamedTuple):
    """Nodes in groups that take no notice of each other. No edge joins two groups."""

    csr: Csr
    masses: Floats
    groups: Labels


def settled(
    bodies: Bodies, gravity: tuple[float, float], steps: int, seed: int, progress: Progress
) -> Floats:
    """Positions for each group about the origin, after at most `steps` on each level.

    `gravity` is along x and along y. A group grows wide where the first is the weaker.
    """
    rng, levels, merges = np.random.default_rng(seed), [bodies], []
    while len(levels[-1].csr.indices):
        csr, masses, groups = levels[-1]
        merged = _merge(*csr, masses, rng.permutation(len(masses)))
        merges.append(merged)
        levels.append(Bodies(contracted(csr, merged)[0], summed(merged, masses), parents(merged, groups)))

    counts = [min(steps, max(_FEWEST_STEPS, _WORK // len(level.masses))) for level in levels]
    work = sum(count * len(level.masses) for count, level in zip(counts, levels, strict=True))
    points, done, inward = np.zeros((len(levels[-1].masses), 2)), 0, np.array(gravity, float)
    for (csr, masses, groups), count in zip(reversed(levels), reversed(counts), strict=True):
        shares, (starts, order) = masses / np.bincount(groups, masses)[groups], grouped(groups)
        points = levelled(points + np.sqrt(shares)[:, None] * rng.normal(0, 0.5, points.shape), groups)
        pushes, pulls, speeds = np.zeros((len(points), 3)), np.zeros((len(points), 3)), np.zeros_like(points)
        for step in range(count if len(points) >= len(starts) else 0):
            if step % _STEPS_A_TREE == 0:
                progress((done + step * len(points)) / work, "Placing the nodes")
                tree = tree_of(points, starts, order)
            repel(tree, points, shares, _SOFTENING, pushes)
            over_rows(_pull, *csr, points, pulls)
            momentum = _MOMENTUM * min(1.0, 5 * (1 - step / count))  # the last fifth comes to rest
            _move(points, speeds, masses, pushes, pulls, momentum, inward)
        done += count * len(points)
        points = points[merges.pop()] if merges else points
    return points


def is_compiled() -> bool:
    """Whether a layout can start without waiting for the compiler."""
    return is_cached(_move)


@kernel
def _merge(indptr: Index, indices: Index, weights: Floats, masses: Floats, order: Ints) -> Labels:
    """Pair each node with the free neighbour that it is most tied to. One that finds none joins a pair."""
    merged, count = np.full(len(order), -1, np.int64), 0
    for pairing in (True, False):
        for node in order:
            if merged[node] >= 0:
                continue
            best, tie, strongest = -1, 0.0, 0.0
            for entry in range(indptr[node], indptr[node + 1]):
                other = indices[entry]
                strength = weights[entry] / masses[other]
                strongest = max(strongest, strength)
                if (merged[other] < 0) == pairing and strength > tie:
                    best, tie = other, strength
            if best >= 0 and not pairing:
                merged[node] = merged[best]
            elif not pairing or (best >= 0 and 2 * tie >= strongest):
                merged[node] = merged[node if best < 0 else best] = count
                count += 1
    return merged


@kernel(fastmath=True)
def _pull(
    start: int, stop: int, indptr: Index, indices: Index, weights: Floats, points: Floats, pulls: Floats
) -> None:
    """Fill `pulls` with the edges' pull along x and y, and their stiffness, which is pull over distance."""
    for node in range(start, stop):
        fx = fy = stiffness = 0.0
        for entry in range(indptr[node], indptr[node + 1]):
            dx, dy = points[indices[entry], 0] - points[node, 0], points[indices[entry], 1] - points[node, 1]
            pull = weights[entry] / np.sqrt(np.sqrt(np.float32((dx * dx + dy * dy) / _SHORT**2 + 1)))
            fx, fy, stiffness = fx + pull * dx, fy + pull * dy, stiffness + pull
        pulls[node, 0], pulls[node, 1], pulls[node, 2] = fx, fy, stiffness


@kernel(fastmath=True)
def _move(
    points: Floats,
    speeds: Floats,
    masses: Floats,
    pushes: Floats,
    pulls: Floats,
    momentum: float,
    gravity: Floats,
) -> None:
    """Move each node by its force over its stiffness, which is a step that cannot overshoot by much."""
    for node in range(len(points)):
        stiffness = pulls[node, 2] + masses[node] * (pushes[node, 2] + gravity[1])
        for axis in (0, 1):
            force = pulls[node, axis] + masses[node] * (
                pushes[node, axis] - gravity[axis] * points[node, axis]
            )
            speeds[node, axis] = momentum * speeds[node, axis] + force / stiffness
            points[node, axis] += speeds[node, axis]
