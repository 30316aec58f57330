"""Packing separately drawn components into one tidy picture."""

import numpy as np

from clustering.support.arrays import Floats, Labels

ASPECT = 1.25  # the width over the height that pictures aim for: a window, less a side panel
_MARGIN = 2.0  # around the nodes of each component


def levelled(points: Floats, groups: Labels) -> Floats:
    """Turn each group so that its long side lies flat."""
    z = points @ np.array([1, 1j])
    z -= (summed(z, groups) / np.bincount(groups))[groups]
    z *= np.exp(-0.5j * np.angle(summed(z * z, groups)))[groups]
    return np.column_stack((z.real, z.imag))


def summed(values: np.ndarray, groups: Labels, count: int = 0) -> np.ndarray:
    """The sum of the complex `values` of each group."""
    return np.bincount(groups, values.real, count) + 1j * np.bincount(groups, values.imag, count)


def packed(points: Floats, components: Labels, n_main: int = 0) -> Floats:
    """Set components in rows, tallest first. The first `n_main` are the main body, above all the others."""
    low, high = np.full((2, components.max() + 1), np.inf), np.full((2, components.max() + 1), -np.inf)
    for axis in (0, 1):
        np.minimum.at(low[axis], components, points[:, axis] - _MARGIN)
        np.maximum.at(high[axis], components, points[:, axis] + _MARGIN)
    boxes, corners = (high - low).T, np.zeros((low.shape[1], 2))
    corners[:n_main], (width, height) = _best_rows(boxes[:n_main])
    if n_main < len(boxes):
        area = width * height + boxes[n_main:].prod(axis=1).sum()
        corners[n_main:], (wide, _) = _rows(boxes[n_main:], max(width, np.sqrt(area * ASPECT)))
        corners[n_main:] += (width - wide) / 2, -height - 2 * _MARGIN
    return points + (corners - np.column_stack((low[0], high[1])))[components]


def _best_rows(boxes: Floats) -> tuple[Floats, tuple[float, float]]:
    """Of a few widths of row, the one at which the boxes come out largest in a landscape window."""
    even = np.sqrt(boxes.prod(axis=1).sum() * ASPECT)
    tried = (_rows(boxes, even * factor) for factor in (1.0, 1.15, 1.3, 1.5, 2.0))
    return min(tried, key=lambda rows: max(rows[1][0], ASPECT * rows[1][1]))


def _rows(boxes: Floats, width: float) -> tuple[Floats, tuple[float, float]]:
    """The upper left corner of each box, in rows of at most `width`, and the width and height of them all."""
    order, corners = np.argsort(-boxes[:, 1].round(6), kind="stable"), np.zeros_like(boxes)
    x = top = row_height = widest = 0.0
    for box, (wide, tall) in zip(order.tolist(), boxes[order].tolist(), strict=True):
        if x and x + wide > width:
            x, top, row_height = 0.0, top - row_height, 0.0
        row_height = max(row_height, tall)
        corners[box] = x, top - (row_height - tall) / 2
        x += wide
        widest = max(widest, x)
    return corners, (widest, row_height - top)
