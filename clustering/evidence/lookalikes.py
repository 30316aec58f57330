"""Graphs that look like a given one from close by, and have no groups.

Each joins the closest pairs among points that are spread evenly through a box. Fewer dimensions give more
triangles, so the box is chosen to give as many as the graph has. Where the graph has hubs, some points reach
farther, as in Bringmann, Keusch and Lengler, "Geometric inhomogeneous random graphs". If the graph was itself
made of points, a second box has their spread.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clustering.evidence.network import Network
from clustering.evidence.texture import overlap
from clustering.graph import Points
from clustering.support.arrays import Floats, Mask
from clustering.support.louvain import Tick

# A look-alike is a scale model. Smaller and sparser graphs divide more clearly, so that errs towards doubt.
_MOST_NODES = 800
_MOST_EDGES = 12_000
_FEWEST_DIMENSIONS = 2  # points on a line fall into separate runs, which are as distinct as any groups
_MOST_DIMENSIONS = 48  # from here on, there are hardly more triangles than in a random graph
_HALVINGS = 5
_SAMPLE = 1_000  # points, to measure their spread


class Lookalike(NamedTuple):
    """A recipe: points in a box with these `sides`, and `weights` for the closest pairs, heaviest first.

    A point's degree is in proportion to its `pull`. With `neighbours`, each is joined to that many instead.
    """

    n_nodes: int
    weights: Floats
    sides: Floats
    neighbours: int = 0
    pull: Floats | None = None

    def draw(self, rng: Generator) -> Network:
        from scipy.spatial.distance import pdist, squareform

        n = self.n_nodes
        coordinates = rng.random((n, len(self.sides))) * self.sides
        distances = pdist(coordinates, "sqeuclidean")
        if self.pull is not None:
            reach = self.pull ** (2 / self.sides.sum())
            distances /= squareform(np.outer(reach, reach), checks=False)
        if self.neighbours:
            square = squareform(distances)
            reach = np.partition(square, self.neighbours, axis=1)[:, self.neighbours]
            pairs = np.flatnonzero(squareform(square <= np.maximum.outer(reach, reach), checks=False))
        else:
            pairs = np.argpartition(distances, len(self.weights) - 1)[: len(self.weights)]
        pairs = pairs[np.argsort(distances[pairs])]
        row_starts = np.arange(n) * (2 * n - np.arange(n) - 1) // 2
        sources = np.searchsorted(row_starts, pairs, "right") - 1
        weights = self.weights[np.arange(len(pairs)) * len(self.weights) // len(pairs)]
        return Network.joining(n, sources, pairs - row_starts[sources] + sources + 1, weights, coordinates)


def with_same_triangles(network: Network, rng: Generator, tick: Tick) -> Lookalike:
    """The look-alike whose edges' ends share as many of their neighbours as the network's do."""
    recipe, wanted = _of_same_size(network, rng), overlap(network, rng)
    recipe = recipe._replace(pull=_pulls(network, recipe.n_nodes))
    low, high = float(_FEWEST_DIMENSIONS), float(_MOST_DIMENSIONS)
    for _ in range(_HALVINGS):
        tick()
        middle = math.sqrt(low * high)
        too_many = overlap(recipe._replace(sides=_box(middle)).draw(rng), rng) > wanted
        low, high = (middle, high) if too_many else (low, middle)
    return recipe._replace(sides=_box(math.sqrt(low * high)))


def with_same_spread(network: Network, points: Points, judged: Mask, rng: Generator) -> Lookalike:
    """The look-alike whose points vary as much as the judged ones do, along each of their principal axes."""
    recipe, rows = _of_same_size(network, rng), rng.permutation(np.flatnonzero(judged))[:_SAMPLE]
    some = points.coordinates[rows] / (np.abs(points.coordinates[rows]).max() or 1)
    sides = np.linalg.svd(some - some.mean(axis=0), compute_uv=False)[:_MOST_DIMENSIONS]
    by_nearest = network.degrees[judged].min() >= points.neighbours
    thinning = len(recipe.weights) / recipe.n_nodes / (network.degrees[judged].mean() / 2)
    neighbours = int(np.clip(round(points.neighbours * thinning), 1, recipe.n_nodes - 1)) if by_nearest else 0
    return recipe._replace(sides=sides / sides[0] if sides[0] else np.ones(1), neighbours=neighbours)


def _of_same_size(network: Network, rng: Generator) -> Lookalike:
    linked = int(np.count_nonzero(network.degrees))
    n, per_node = min(linked, _MOST_NODES), network.n_edges / linked
    shrink = min(1.0, math.sqrt(_MOST_EDGES / (n * per_node)))
    n = max(round(n * shrink), 2)
    m = int(np.clip(round(n * per_node * shrink), 1, n * (n - 1) // 2))
    return Lookalike(n, np.sort(rng.choice(network.csr.weights, m))[::-1], np.ones(1))


def _pulls(network: Network, n: int) -> Floats | None:
    """A sample of the degrees, less the variation that points at random give by themselves."""
    degrees = network.degrees[network.degrees > 0]
    if degrees.var() <= degrees.mean():
        return None
    relative = np.quantile(degrees, (np.arange(n) + 0.5) / n) / degrees.mean()
    return 1 + math.sqrt(1 - degrees.mean() / degrees.var()) * (relative - 1)


def _box(dimensions: float) -> Floats:
    """Sides of 1, and a shorter last one for the fraction of a dimension."""
    return np.minimum(dimensions - np.arange(math.ceil(dimensions)), 1.0)
