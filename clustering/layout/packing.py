"""Packing separately drawn components into one tidy picture."""

import numpy as np

from clustering.support.arrays import Floats, Labels

ASPECT = 1.1  # the width over the height that pictures aim for


def extents(points: Floats, radii: Floats, groups: Labels) -> tuple[Floats, Floats]:
    """The lower and upper corner of the box around each group of discs."""
    low, high = np.full((2, groups.max() + 1), np.inf), np.full((2, groups.max() + 1), -np.inf)
    for axis in (0, 1):
        np.minimum.at(low[axis], groups, points[:, axis] - radii)
        np.maximum.at(high[axis], groups, points[:, axis] + radii)
    return low.T, high.T


def levelled(points: Floats, groups: Labels) -> Floats:
    """Turn each group so that its long side lies flat."""
    z = points @ np.array([1, 1j])
    z -= (_summed(z, groups) / np.bincount(groups))[groups]
    z *= np.exp(-0.5j * np.angle(_summed(z * z, groups)))[groups]
    return np.column_stack((z.real, z.imag))


def _summed(values: np.ndarray, groups: Labels) -> np.ndarray:
    return np.bincount(groups, values.real) + 1j * np.bincount(groups, values.imag)


def packed(points: Floats, components: Labels, margin: float) -> Floats:
    """Set components in rows, tallest first. A dominant one gets most of the room, above the rows."""
    margins = np.full(len(points), margin)
    low, high = extents(points, margins, components)
    area = (high - low).prod(axis=1)
    sizes = np.bincount(components)
    dominant = len(sizes) == 1 or (sizes[0] > 2 * sizes[1] and 8 * sizes[0] > sizes.sum())
    if dominant:
        enlarge = max(1.0, np.sqrt(1.5 * area[1:].sum() / area[0]))
        points = np.where(components[:, None] == 0, enlarge * points, points)
        low, high = extents(points, margins, components)
    width, height = (high - low).T
    order = np.argsort(-height, kind="stable")
    row_width = max(np.sqrt(width @ height * ASPECT), width.max())
    corner = np.zeros((len(area), 2))
    x = top = row_height = 0.0
    if dominant:
        order, top, corner[0, 0] = order[order != 0], -height[0], (row_width - width[0]) / 2
    for component, wide, tall in zip(order, width[order].tolist(), height[order].tolist(), strict=True):
        if x and x + wide > row_width:
            x, top, row_height = 0.0, top - row_height, 0.0
        corner[component] = x, top
        x, row_height = x + wide, max(row_height, tall)
    return points + (corner - np.column_stack((low[:, 0], high[:, 1])))[components]
