"""Which nodes to send of a graph that is too large to send whole."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from clustering.canvas.scene import Scene
from clustering.graph import Graph
from clustering.support.arrays import Ints, Mask

_MOST_MATCHES = 50  # more than the search box lists


class Limits(NamedTuple):
    nodes: int
    edges: int

    def admit(self, graph: Graph) -> bool:
        return graph.n_nodes <= self.nodes and graph.n_edges <= self.edges


WHOLE = Limits(500_000, 2_000_000)
"""Up to here a browser gets every node and edge. Beyond, a sharp frame would take several seconds."""

EXCERPT = Limits(40_000, 200_000)
"""What one fetch brings of a larger graph: few enough to be drawn in a blink."""


class Excerpt(NamedTuple):
    """Node numbers in rising order, and whether they include all in the region that was asked for."""

    nodes: Ints
    complete: bool


def excerpt(scene: Scene, limits: Limits, region: list[float] | None = None, query: str = "") -> Excerpt:
    """The best-linked members of each cluster in a region: left, bottom, right, top.

    A lookup's members, and the first nodes whose names contain `query`, come before all others.
    """
    graph, points = scene.graph, scene.positions
    inside: Mask = np.ones(graph.n_nodes, bool)
    if region:
        inside = np.logical_and.reduce((points >= region[:2]) & (points <= region[2:]), axis=1)
    place = np.where(inside, _standing(scene), np.inf)
    if scene.lookup:
        place[[graph.index[name] for name in scene.lookup.members]] = -1
    place[_matches(scene, query)] = -2
    ranked = np.argsort(place, kind="stable")[: min(limits.nodes, int(np.isfinite(place).sum()))]

    # An edge arrives with the later of its two ends.
    among = graph.adjacency[ranked][:, ranked].tocoo()
    arrivals = np.bincount(among.row[among.row > among.col], minlength=len(ranked))
    kept = ranked[np.cumsum(arrivals) <= limits.edges]
    return Excerpt(np.sort(kept), bool(inside[kept].sum() == inside.sum()))


def _standing(scene: Scene) -> np.ndarray:
    """The share of each node's cluster that has more links than it, so that each cluster gets its due."""
    graph = scene.graph
    labels = scene.result.labels if scene.result else np.zeros(graph.n_nodes, np.int64)
    order, sizes = np.lexsort((-graph.degrees, labels)), np.bincount(labels)
    rank = np.empty(graph.n_nodes)
    rank[order] = np.arange(graph.n_nodes) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return (rank + 0.5) / sizes[labels]


def _matches(scene: Scene, query: str) -> list[int]:
    wanted, names = query.strip().casefold(), scene.graph.display_names
    if not wanted:
        return []
    found = [node for node, name in enumerate(names) if wanted in name.casefold()]
    return sorted(found, key=lambda node: len(names[node]))[:_MOST_MATCHES]
