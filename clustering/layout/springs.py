"""Nodes that repel each other and edges that pull, settled from a coarse copy of the graph to the graph itself.

The forces are those of Jacomy and others, "ForceAtlas2, a Continuous Graph Layout Algorithm": a node's mass
follows its degree, and its push fades as 1 / d. The pull of an edge lies between theirs, d, and the constant
one of Noack, "Energy Models for Graph Clustering". The levels follow Walshaw, "A Multilevel Algorithm for
Force-Directed Graph-Drawing". Masses and weights add up when nodes merge, so all levels share one scale.
"""

from typing import NamedTuple

import numpy as np

from clustering.layout.packing import levelled
from clustering.layout.repulsion import repel, tree_of
from clustering.support.arrays import Csr, Floats, Index, Ints, Labels, grouped
from clustering.support.compilation import kernel, over_rows
from clustering.support.progress import Progress
from clustering.support.structure import contracted, row_of_entries

_GRAVITY = 0.25  # the share of all repulsion that is met by a pull to the middle, which reins in long chains
_MOMENTUM = 0.85
_STEPS = (40, 300)  # the fewest and most on a level
_WORK = 4_000_000  # steps times nodes on a level, between those limits
_STEPS_A_TREE = 5  # a tree that is out of date is slower to walk, but no less right
_SOFTENING = 1e-3  # keeps the push between two nodes in one place finite


class _Level(NamedTuple):
    csr: Csr
    masses: Floats
    groups: Labels


def settled(csr: Csr, groups: Labels, seed: int, progress: Progress, aspect: float = 1.0) -> Floats:
    """Positions for each group on its own, about the origin. No edge may join two groups.

    Gravity is weaker from side to side, by `aspect`, which makes a group wider than it is tall.
    """
    rng, n = np.random.default_rng(seed), len(groups)
    levels = [_Level(csr, 1 + np.bincount(row_of_entries(csr.indptr), csr.weights, n), groups)]
    merges = []
    while len(levels[-1].csr.indices):
        fine = levels[-1]
        merged = _merge(*fine.csr, fine.masses, rng.permutation(len(fine.masses)))
        above = np.zeros(merged.max() + 1, np.int64)
        above[merged] = fine.groups
        merges.append(merged)
        levels.append(_Level(contracted(fine.csr, merged)[0], np.bincount(merged, fine.masses), above))

    steps = [int(np.clip(_WORK // len(level.masses), *_STEPS)) for level in levels]
    work = sum(count * len(level.masses) for count, level in zip(steps, levels, strict=True))
    points, done = np.zeros((len(levels[-1].masses), 2)), 0
    for level, count in zip(reversed(levels), reversed(steps), strict=True):
        points = points + np.sqrt(level.masses)[:, None] * rng.normal(0, 0.5, points.shape)
        points = levelled(points, level.groups)
        starts, order = grouped(level.groups)
        pushes, pulls, speeds = np.zeros((len(points), 3)), np.zeros((len(points), 3)), np.zeros_like(points)
        for step in range(count):
            if step % _STEPS_A_TREE == 0:
                progress((done + step * len(points)) / work, "Placing the nodes")
                tree = tree_of(points, starts, order)
            repel(tree, points, level.masses, _SOFTENING, pushes)
            over_rows(_pull, *level.csr, points, pulls)
            momentum = _MOMENTUM * min(1.0, 5 * (1 - step / count))  # the last fifth comes to rest
            _move(points, speeds, level.masses, level.groups, len(starts), pushes, pulls, momentum, aspect)
        done += count * len(points)
        points = points[merges.pop()] if merges else points
    return points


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
    """Each edge pulls by its weight times √d. The third column is the stiffness, pull over distance."""
    for node in range(start, stop):
        fx = fy = stiffness = 0.0
        for entry in range(indptr[node], indptr[node + 1]):
            dx, dy = points[indices[entry], 0] - points[node, 0], points[indices[entry], 1] - points[node, 1]
            pull = weights[entry] / np.sqrt(np.sqrt(np.float32(dx * dx + dy * dy + 1)))
            fx, fy, stiffness = fx + pull * dx, fy + pull * dy, stiffness + pull
        pulls[node, 0], pulls[node, 1], pulls[node, 2] = fx, fy, stiffness


@kernel(fastmath=True)
def _move(
    points: Floats,
    speeds: Floats,
    masses: Floats,
    groups: Labels,
    n_groups: int,
    pushes: Floats,
    pulls: Floats,
    momentum: float,
    aspect: float,
) -> None:
    """Move each node by its force over its stiffness, which is a step that cannot overshoot by much."""
    total, squares, spread = np.zeros(n_groups), np.zeros(n_groups), np.zeros(n_groups)
    for node in range(len(points)):
        total[groups[node]] += masses[node]
        squares[groups[node]] += masses[node] ** 2
        spread[groups[node]] += masses[node] * (points[node, 0] ** 2 / aspect + points[node, 1] ** 2)
    for node in range(len(points)):
        group, mass = groups[node], masses[node]
        charge = mass / total[group] ** 0.75  # so that a group's area grows in step with its mass
        charge *= 4.0
        gravity = charge * _GRAVITY * (total[group] ** 2 - squares[group]) / (2 * spread[group] + 1e-9)
        stiffness = pulls[node, 2] + charge * pushes[node, 2] + gravity + 1e-12
        for axis in (0, 1):
            inward = gravity * points[node, axis] / (1.0 if axis else aspect)
            force = pulls[node, axis] + charge * pushes[node, axis] - inward
            speeds[node, axis] = momentum * speeds[node, axis] + force / stiffness
            points[node, axis] += speeds[node, axis]
