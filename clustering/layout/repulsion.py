"""The push of every node on every other in its group, by Barnes and Hut's tree.

See "A hierarchical O(N log N) force-calculation algorithm". A cell is cut in two across its longer side, and
cells are stored depth first. The nodes of a leaf share one walk through the tree, as in Barnes, "A modified
tree code", which leaves a plain loop that the processor runs on several numbers at once.
"""

from typing import NamedTuple

import numpy as np

from clustering.support.arrays import Floats, Ints
from clustering.support.compilation import in_parallel, kernel, n_threads

_LEAF = 24  # nodes: larger leaves walk the tree less often, but push more pairs one by one
_OPENING = 0.75  # a cell acts as one point if its radius is under this share of its distance
_NODES_WORTH_A_THREAD = 3_000


class Tree(NamedTuple):
    """Cell c holds ``order[first[c]:last[c]]``. Its cells end before `after[c]`. Each group has a `root`."""

    order: Ints
    first: Ints
    last: Ints
    after: Ints
    root: Ints


def tree_of(points: Floats, starts: Ints, order: Ints) -> Tree:
    """A tree for each group ``order[starts[g]:starts[g + 1]]``. It stays valid as the points move."""
    cells = np.empty((4, 2 * len(order)), np.int64)
    count = _cut(points, starts, order, *cells)
    return Tree(order, *cells[:, :count])


def repel(tree: Tree, points: Floats, masses: Floats, softening: float, pushes: Floats) -> None:
    """Fill `pushes` with Σ m (x − x′) / d², the same for y, and Σ m / d², where d² has `softening` added."""
    placed, cells = _summarise(points, masses, *tree[:4])
    parts = max(1, min(n_threads(), len(points) // _NODES_WORTH_A_THREAD))
    in_parallel(lambda part: _push(part, parts, *tree, placed, cells, softening, pushes), range(parts))


@kernel
def _cut(points: Floats, starts: Ints, order: Ints, first: Ints, last: Ints, after: Ints, root: Ints) -> int:
    count, waiting = 0, np.empty((len(order) + 1, 2), np.int64)
    for group in range(len(starts) - 1):
        waiting[0, 0], waiting[0, 1], depth, top = starts[group], starts[group + 1], 1, count
        while depth:
            depth -= 1
            start, stop = waiting[depth, 0], waiting[depth, 1]
            first[count], last[count], root[count] = start, stop, top
            count += 1
            if stop - start <= _LEAF:
                continue
            left, right, bottom, summit = np.inf, -np.inf, np.inf, -np.inf
            for node in order[start:stop]:
                left, right = min(left, points[node, 0]), max(right, points[node, 0])
                bottom, summit = min(bottom, points[node, 1]), max(summit, points[node, 1])
            axis = 0 if right - left > summit - bottom else 1
            middle, cut = (bottom + summit if axis else left + right) / 2, start
            for place in range(start, stop):
                if points[order[place], axis] < middle:
                    order[place], order[cut] = order[cut], order[place]
                    cut += 1
            cut = cut if start < cut < stop else (start + stop) // 2
            waiting[depth, 0], waiting[depth, 1] = cut, stop
            waiting[depth + 1, 0], waiting[depth + 1, 1] = start, cut
            depth += 2
    for cell in range(count - 1, -1, -1):
        after[cell] = cell + 1 if last[cell] - first[cell] <= _LEAF else after[after[cell + 1]]
    return count


@kernel(fastmath=True)
def _summarise(
    points: Floats, masses: Floats, order: Ints, first: Ints, last: Ints, after: Ints
) -> tuple[Floats, Floats]:
    """The x, y and mass of the nodes in the tree's order, and of each cell, with its radius and its box."""
    placed, cells = np.empty((len(order), 3)), np.empty((len(first), 8))
    for cell in range(len(first) - 1, -1, -1):
        x = y = mass = 0.0
        left, right, bottom, top = 1e300, -1e300, 1e300, -1e300
        if after[cell] == cell + 1:
            for place in range(first[cell], last[cell]):
                px, py, own = points[order[place], 0], points[order[place], 1], masses[order[place]]
                placed[place, 0], placed[place, 1], placed[place, 2] = px, py, own
                x, y, mass = x + own * px, y + own * py, mass + own
                left, right, bottom, top = min(left, px), max(right, px), min(bottom, py), max(top, py)
        else:
            for child in (cell + 1, after[cell + 1]):
                own = cells[child, 2]
                x, y, mass = x + own * cells[child, 0], y + own * cells[child, 1], mass + own
                left, right = min(left, cells[child, 4]), max(right, cells[child, 5])
                bottom, top = min(bottom, cells[child, 6]), max(top, cells[child, 7])
        cells[cell, 0], cells[cell, 1], cells[cell, 2] = x / mass, y / mass, mass
        cells[cell, 3] = ((right - left) ** 2 + (top - bottom) ** 2) / (2 * _OPENING) ** 2
        cells[cell, 4], cells[cell, 5], cells[cell, 6], cells[cell, 7] = left, right, bottom, top
    return placed, cells


@kernel(fastmath=True)
def _push(
    part: int,
    parts: int,
    order: Ints,
    first: Ints,
    last: Ints,
    after: Ints,
    root: Ints,
    placed: Floats,
    cells: Floats,
    softening: float,
    pushes: Floats,
) -> None:
    """Single precision is enough, since all is measured from the leaf's own centre."""
    n, soft, one = len(order), np.float32(softening), np.float32(1)
    xs, ys, ms = np.empty(n, np.float32), np.empty(n, np.float32), np.empty(n, np.float32)
    for leaf in range(part * len(first) // parts, (part + 1) * len(first) // parts):
        if after[leaf] != leaf + 1:
            continue
        x, y, cell, count, own = cells[leaf, 0], cells[leaf, 1], root[leaf], 0, 0
        while cell < after[root[leaf]]:
            dx = max(cells[leaf, 4] - cells[cell, 0], cells[cell, 0] - cells[leaf, 5], 0.0)
            dy = max(cells[leaf, 6] - cells[cell, 1], cells[cell, 1] - cells[leaf, 7], 0.0)
            if cells[cell, 3] < dx * dx + dy * dy and not cell <= leaf < after[cell]:
                xs[count], ys[count], ms[count] = cells[cell, 0] - x, cells[cell, 1] - y, cells[cell, 2]
                count, cell = count + 1, after[cell]
                continue
            if after[cell] == cell + 1:
                own = count if cell == leaf else own
                for place in range(first[cell], last[cell]):
                    xs[count], ys[count] = placed[place, 0] - x, placed[place, 1] - y
                    ms[count] = placed[place, 2]
                    count += 1
            cell += 1
        for place in range(first[leaf], last[leaf]):
            px, py, mass = xs[own], ys[own], ms[own]
            ms[own] = fx = fy = stiffness = np.float32(0)
            for other in range(count):
                ax, ay = px - xs[other], py - ys[other]
                push = ms[other] * (one / (ax * ax + ay * ay + soft))
                fx, fy, stiffness = fx + push * ax, fy + push * ay, stiffness + push
            ms[own], node = mass, order[place]
            pushes[node, 0], pushes[node, 1], pushes[node, 2] = fx, fy, stiffness
            own += 1
