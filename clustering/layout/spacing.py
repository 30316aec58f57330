"""Giving every disc room, so that none hides another. A node is a disc too."""

import numpy as np

from clustering.support.arrays import Floats, Index, Ints, Labels
from clustering.support.compilation import kernel
from clustering.support.progress import Progress, silent

_SWEEPS = 300
_SWEEPS_AT_ONCE = 5  # between reports of progress
_TOLERANCE = 0.1  # of the smaller radius: an overlap that nobody sees is not worth another sweep
_OVERSHOOT = 1.5  # pushing further than needed frees a crowd in far fewer sweeps
_BORDER = 0.5  # of the smaller radius: the further gap between discs of different families
_STEPS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.8, 0.8)  # short at first, so that no one side decides the shape
_GOLDEN = 0.618  # of a quarter turn from round to round, which never looks from the same side twice


def centred(points: Floats, groups: Labels, weights: Floats) -> Floats:
    """Each group with its centre of weight at the origin."""
    sums = np.column_stack([np.bincount(groups, weights * axis) for axis in points.T])
    return points - (sums / np.bincount(groups, weights)[:, None])[groups]


def scaled(points: Floats, groups: Labels, areas: Floats) -> Floats:
    """Each group about the origin, at the size at which it would give each point its area if it were even."""
    points, total = centred(points, groups, areas), np.bincount(groups, areas)
    # An evenly filled disc has an area of 2π times its mean squared distance from the centre. The patch of
    # each point has a share in that distance.
    wanted = np.maximum(total**2 - np.bincount(groups, areas**2), 0)
    found = 2 * np.pi * np.bincount(groups, areas * (points**2).sum(axis=1))
    return points * np.sqrt(wanted / np.maximum(found, 1e-200))[groups, None]


def evened(
    points: Floats, groups: Labels, areas: Floats, aspect: float = 1.0, progress: Progress = silent
) -> Floats:
    """Spread each group evenly over a disc, or an ellipse `aspect` times as wide as tall, keeping neighbours.

    Seen from any side, an even disc has its area spread by the semicircle law. Each round looks from two new
    sides, and moves every point towards where its rank belongs under that law. This is the sliced transport
    of Pitié, Kokaram and Dahyot, "Automated colour grading using colour distribution transfer".
    """
    stretch = np.sqrt([aspect, 1 / aspect])
    shares = areas / np.bincount(groups, areas)[groups]
    points = scaled(points / stretch, groups, np.pi * shares)
    across = np.linspace(-1, 1, 129)
    behind = 0.5 + (across * np.sqrt(1 - across**2) + np.arcsin(across)) / np.pi
    for turn, step in enumerate(_STEPS):
        progress(turn / len(_STEPS), "Spacing the nodes")
        angle = turn * _GOLDEN * np.pi / 2
        for side in np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]):
            along = points @ side
            order = np.argsort(groups + 0.3 * np.arctan(along), kind="stable")
            ranks = np.cumsum(shares[order]) - shares[order] / 2 - groups[order]
            along[order] -= np.interp(ranks, behind, across)
            points -= step * along[:, None] * side
    return scaled(points, groups, areas) * stretch


def pushed_apart(
    points: Floats, radii: Floats, groups: Labels, families: Labels | None = None, progress: Progress = silent
) -> Floats:
    """Move the discs of each group until they do not overlap. Large discs yield less.

    Discs of different `families` keep further apart, which leaves a border between the families.
    """
    points, reach = points.copy(), radii * (2 if families is None else 2 + _BORDER)
    classes = np.ceil(np.log2(reach / reach.min())).astype(np.int64)
    cells = reach.min() * 2.0 ** np.arange(classes.max() + 1)
    families, moved = groups if families is None else families, np.zeros(len(points), np.int32)
    for sweep in range(0, _SWEEPS, _SWEEPS_AT_ONCE):
        progress(sweep / _SWEEPS, "Spacing the nodes")
        if _push_apart(points, radii, groups, families, classes, cells, moved, sweep):
            break
    return points


@kernel(inline="always")
def _slot(x: float, y: float, cell: float, group: int, size_class: int) -> int:
    return int(np.floor(x / cell)) + 7919 * int(np.floor(y / cell)) + 1_000_003 * group + 104_729 * size_class


@kernel
def _push_apart(
    points: Floats,
    radii: Floats,
    groups: Labels,
    families: Labels,
    classes: Ints,
    cells: Floats,
    moved: Index,
    first: int,
) -> bool:
    """Each class of size has a hashed grid, and a disc looks for overlaps in its own and the coarser ones.

    Among discs of one size, only those that `moved` in the last sweep need to look again. Sweeps are counted
    from `first`. Says whether all have come to rest.
    """
    n, mask = len(points), 15
    while mask < 2 * n:
        mask = 2 * mask + 1
    head, following = np.empty(mask + 1, np.int32), np.empty(n, np.int32)
    for sweep in range(first, first + _SWEEPS_AT_ONCE):
        head[:], quiet = -1, True
        for i in range(n):
            slot = _slot(points[i, 0], points[i, 1], cells[classes[i]], groups[i], classes[i]) & mask
            following[i], head[slot] = head[slot], i
        for i in range(n):
            if len(cells) == 1 and moved[i] < sweep:
                continue
            for size_class in range(classes[i], len(cells)):
                slot = _slot(points[i, 0], points[i, 1], cells[size_class], groups[i], size_class)
                for beside in range(9):
                    j = head[(slot + beside % 3 - 1 + 7919 * (beside // 3 - 1)) & mask]
                    while j >= 0:
                        if j != i and groups[j] == groups[i] and _part(points, radii, families, i, j):
                            moved[i] = moved[j] = sweep + 1
                            quiet = False
                        j = following[j]
        if quiet:
            return True
    return False


@kernel(inline="always")
def _part(points: Floats, radii: Floats, families: Labels, i: int, j: int) -> bool:
    """Push two discs apart if they overlap, and say whether they did."""
    dx, dy, smaller = points[i, 0] - points[j, 0], points[i, 1] - points[j, 1], min(radii[i], radii[j])
    wanted = radii[i] + radii[j] + (_BORDER * smaller if families[i] != families[j] else 0.0)
    if dx * dx + dy * dy >= (wanted - _TOLERANCE * smaller) ** 2:
        return False
    dx, dy = dx + 1e-6 * (i % 7 - 3.5), dy + 1e-6 * (j % 5 - 2.5)  # for two in one place
    length = np.sqrt(dx * dx + dy * dy)
    push = (wanted - length + (_OVERSHOOT - 1) * min(wanted - length, smaller)) / length
    mine = radii[j] ** 2 / (radii[i] ** 2 + radii[j] ** 2)
    points[i, 0], points[i, 1] = points[i, 0] + push * mine * dx, points[i, 1] + push * mine * dy
    points[j, 0], points[j, 1] = points[j, 0] - push * (1 - mine) * dx, points[j, 1] - push * (1 - mine) * dy
    return True
