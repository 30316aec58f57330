"""Graphs from tables of points, by nearest neighbours."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph, Points
from clustering.parameters import Parameter
from clustering.support.arrays import Floats
from clustering.support.wording import counted

NEIGHBOURS = Parameter(
    "neighbours",
    int,
    10,
    "Nearest neighbours",
    "For points: how many of its nearest each is joined to. Fewer follow thin shapes; more bridge gaps.",
    low=1,
    high=1_000,
    usual=(2, 50),
)

_LOPSIDED = 100


def neighbour_graph(
    points: Any, neighbours: int = NEIGHBOURS.default, names: Sequence[str] | None = None
) -> Graph:
    """Join each point (a row of numbers) to its nearest `neighbours`, by Euclidean distance.

    An edge of length d weighs exp(-d² / σᵢσⱼ), where σ is a point's distance to the last of its neighbours
    (after Zelnik-Manor and Perona, "Self-Tuning Spectral Clustering"), so that dense and sparse regions
    count alike. Points in the plane keep their positions, as the attributes `x` and `y`.

    >>> neighbour_graph([[0, 0], [0, 1], [9, 0], [9, 1]], neighbours=1).n_components
    2
    """
    from sklearn.neighbors import NearestNeighbors

    coordinates = _coordinates(points)
    n, dimensions = coordinates.shape
    if names is not None and not len(names) == len(set(names)) == n:
        raise InputError(f"{counted(n, 'point')} need as many different names.")
    k = min(NEIGHBOURS.check(neighbours), n - 1)
    scaled = coordinates / (np.abs(coordinates).max() or 1)
    distances, nearest = NearestNeighbors(n_neighbors=k).fit(scaled - scaled.mean(axis=0)).kneighbors()

    reach = np.maximum(distances[:, -1], 1e-12)
    # An outlier's edges stay edges, however long they are.
    weights = np.exp(-np.minimum(distances**2 / (reach[:, None] * reach[nearest]), 30))
    chosen = sparse.csr_array((weights.ravel(), nearest.ravel(), np.arange(n + 1) * k), shape=(n, n))
    notes = [
        f"Joined each of {counted(n, 'point')} to its {counted(k, 'nearest neighbour')} "
        f"in {counted(dimensions, 'dimension')}. Closer points have heavier edges."
    ]
    spreads = scaled.std(axis=0)
    if spreads.max() > _LOPSIDED * spreads[spreads > 0].min(initial=np.inf):
        notes.append(
            "The coordinates differ widely in scale, so the largest decide. Consider rescaling them."
        )
    positions = pd.DataFrame(coordinates, columns=["x", "y"], copy=True) if dimensions == 2 else None
    return Graph(
        chosen.maximum(chosen.T).tocsr(), names, positions, notes, points=Points(coordinates.copy(), k)
    )


def _coordinates(points: Any) -> Floats:
    try:
        coordinates = np.asarray(points, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("Points must be a table of numbers, with a row for each point.") from None
    if coordinates.ndim == 1:
        coordinates = coordinates[:, None]
    if coordinates.ndim != 2 or len(coordinates) < 2 or not coordinates.shape[1]:
        raise InputError("A graph of points needs at least two points, each a row of numbers.")
    if len(gaps := np.flatnonzero(~np.isfinite(coordinates).all(axis=1))):
        raise InputError(f"Point number {gaps[0] + 1:,} has a missing or infinite coordinate.")
    return coordinates
