"""Kernels that arrange a few hundred discs so that linked ones are close and none overlap.

Distances in the picture are fitted to distances in the graph by the stochastic descent of Zheng, Pawar and
Goodman, "Graph Drawing by Stochastic Gradient Descent". Then overlapping discs are pushed apart.
"""

import numpy as np

from clustering.support.arrays import Floats, Index, Ints, Labels, Singles
from clustering.support.compilation import kernel

MOST_DISCS = 250  # the work is cubic in this

_SWEEPS = 24
_FAR = 1e18
_FILL = 0.8  # the share of a circle that discs are squeezed to fill before they are pushed apart
_TURNS, _TURN = 5, 0.13  # bearings tried on either side, and the radians between them
_WEAK_STRETCH = 0.8  # how much longer a disc's weakest link may be than its strongest


@kernel(fastmath=True)
def _distances(
    indptr: Index, indices: Index, weights: Floats, groups: Labels, rank: Ints, members: Ints, radii: Floats
) -> Singles:
    """Shortest paths inside a group, between centres. Discs that no path joins are a typical way apart."""
    n, group = len(members), groups[members[0]]
    strongest = np.zeros(n)
    for i in range(n):
        for entry in range(indptr[members[i]], indptr[members[i] + 1]):
            if groups[indices[entry]] == group:
                strongest[i] = max(strongest[i], weights[entry])
    far = np.empty((n, n), np.float32)
    for i in range(n):
        for j in range(n):
            far[i, j] = 0 if i == j else _FAR
        for entry in range(indptr[members[i]], indptr[members[i] + 1]):
            if groups[indices[entry]] == group:
                j = rank[indices[entry]]
                weakness = 1 - weights[entry] / min(strongest[i], strongest[j])
                far[i, j] = (radii[i] + radii[j]) * (1 + _WEAK_STRETCH * weakness)
    for via in range(n):
        onward = far[via].copy()
        for i in range(n):
            row, first = far[i], far[i, via]
            for j in range(n):
                row[j] = min(row[j], first + onward[j])
    area = 0.0
    for i in range(n):
        area += radii[i] ** 2
    for i in range(n):
        for j in range(n):
            if far[i, j] > _FAR / 2:
                far[i, j] = radii[i] + radii[j] + np.sqrt(area) / 2
    return far


@kernel(fastmath=True)
def _fit(far: Singles, x: Floats, y: Floats, state: int) -> None:
    """Move each pair in turn towards its distance, by ever smaller steps that favour close pairs."""
    n, longest, shortest = len(x), 0.0, _FAR
    order = np.empty(n, np.int64)
    for i in range(n):
        order[i] = i
        for j in range(i):
            longest, shortest = max(longest, far[i, j]), min(shortest, far[i, j])
    for i in range(n):
        x[i], y[i] = x[i] * longest, y[i] * longest
    step, last_step = longest**2, 0.02 * shortest**2
    decay = (last_step / step) ** (1 / (_SWEEPS - 1))
    for _ in range(_SWEEPS):
        for i in range(n):
            state = (state * 1103515245 + 12345) & 0x7FFFFFFF
            j = (state >> 8) % (i + 1)
            order[i], order[j] = order[j], order[i]
        for offset in range(1, n):
            for place in range(n - offset):
                i, j = order[place], order[place + offset]
                dx, dy, wanted = x[i] - x[j], y[i] - y[j], far[i, j]
                length = np.sqrt(dx * dx + dy * dy) + 1e-9
                share = min(step / (wanted * wanted), 1.0) * (length - wanted) / (2 * length)
                x[i], y[i] = x[i] - share * dx, y[i] - share * dy
                x[j], y[j] = x[j] + share * dx, y[j] + share * dy
        step *= decay


@kernel(fastmath=True)
def _separate(x: Floats, y: Floats, radii: Floats) -> None:
    """Scale to a fair density and push overlapping discs apart, swelling the whole if they jam."""
    n, area, mean_x, mean_y, spread, own = len(x), 0.0, 0.0, 0.0, 0.0, 0.0
    for i in range(n):
        area += radii[i] ** 2
        mean_x, mean_y = mean_x + radii[i] ** 2 * x[i], mean_y + radii[i] ** 2 * y[i]
    for i in range(n):
        x[i], y[i] = x[i] - mean_x / area, y[i] - mean_y / area
        spread += radii[i] ** 2 * (x[i] ** 2 + y[i] ** 2) / area
        own += radii[i] ** 4 / (2 * area)
    # A filled circle of radius R has a mean squared distance of R² / 2 from its centre.
    # Plain nodes may be squeezed hard, but a ring or a grid of clusters would crumple.
    scale = max(np.sqrt((area / (2 * _FILL) - own) / (spread + 1e-9)), 0.6 if area == n else 0.92)
    for sweep in range(400):
        for i in range(n):
            x[i], y[i] = x[i] * scale, y[i] * scale
        worst = 0.0
        for i in range(n):
            for j in range(i):
                dx, dy, touch = x[i] - x[j] + 1e-6, y[i] - y[j], radii[i] + radii[j]
                if dx * dx + dy * dy < touch * touch:
                    length = np.sqrt(dx * dx + dy * dy) + 1e-9
                    worst = max(worst, (touch - length) / min(radii[i], radii[j]))
                    push = 1.2 * (touch - length) / length / (radii[i] ** 2 + radii[j] ** 2)
                    x[i], y[i] = x[i] + push * radii[j] ** 2 * dx, y[i] + push * radii[j] ** 2 * dy
                    x[j], y[j] = x[j] - push * radii[i] ** 2 * dx, y[j] - push * radii[i] ** 2 * dy
        if worst < 0.1:
            break
        scale = 1.0 if sweep < 20 else 1.004


@kernel(fastmath=True)
def _tighten(x: Floats, y: Floats, radii: Floats) -> None:
    """Slide the discs towards the largest, the nearest first, each along about its own bearing."""
    n, largest = len(x), 0
    for i in range(n):
        largest = i if radii[i] > radii[largest] else largest
    distance, placed = np.empty(n), np.empty(n, np.int64)
    centre_x, centre_y = x[largest], y[largest]
    for i in range(n):
        x[i], y[i] = x[i] - centre_x, y[i] - centre_y
        distance[i] = np.sqrt(x[i] ** 2 + y[i] ** 2)
    for count in range(n):
        i = 0
        for j in range(n):
            i = j if distance[j] < distance[i] else i
        bearing, least = np.arctan2(y[i], x[i]), _FAR
        for turn in range(-_TURNS, _TURNS + 1):
            dx, dy, stop = np.cos(bearing + turn * _TURN), np.sin(bearing + turn * _TURN), 0.0
            for j in placed[:count]:
                clear = (radii[i] + radii[j]) ** 2 - (x[j] * dy - y[j] * dx) ** 2
                if clear > 0:
                    stop = max(stop, x[j] * dx + y[j] * dy + np.sqrt(clear))
            if stop + 0.15 * abs(turn) * radii[i] < least:
                x[i], y[i], least = stop * dx, stop * dy, stop + 0.15 * abs(turn) * radii[i]
        placed[count], distance[i] = i, _FAR


@kernel
def arrange_groups(
    chosen: Ints,
    indptr: Index,
    indices: Index,
    weights: Floats,
    groups: Labels,
    starts: Ints,
    members: Ints,
    rank: Ints,
    radii: Floats,
    points: Floats,
    tight: bool,
) -> None:
    """Arrange each chosen group on its own. `points` comes with random starts, and leaves with the result.

    Gaps show structure, but in nested levels they multiply. So discs are packed closely if `tight`, and
    around a giant. Plain nodes never are.
    """
    for group in chosen:
        discs = members[starts[group] : starts[group + 1]]
        n = len(discs)
        x, y, size = np.empty(n), np.empty(n), np.empty(n)
        area = largest = 0.0
        for i in range(n):
            x[i], y[i], size[i] = points[discs[i], 0], points[discs[i], 1], radii[discs[i]]
            area, largest = area + size[i] ** 2, max(largest, size[i] ** 2)
        _fit(_distances(indptr, indices, weights, groups, rank, discs, size), x, y, group)
        if area > n and (tight or 2 * largest > area):
            _tighten(x, y, size)
        else:
            _separate(x, y, size)
        for i in range(n):
            points[discs[i], 0], points[discs[i], 1] = x[i], y[i]
