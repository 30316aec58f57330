"""The parts of a scene that come from a clustering or a lookup. js/data/types.js describes each."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from clustering.analysis.explain import card, cluster_names
from clustering.canvas.geometry import picked
from clustering.canvas.packing import compact
from clustering.evidence import GRADES
from clustering.figures.palette import colours_of
from clustering.graph import Graph
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints

if TYPE_CHECKING:
    from clustering.local import LocalCluster


def clusters_content(result: Clustering, nodes: Ints | None) -> list[dict[str, Any]]:
    """Each level's labels, and the counts that a cluster's label and card show."""
    return [
        {
            "labels": compact(picked(level.labels, nodes)),
            "ids": compact(level.ids),
            "sizes": compact(level.totals.size),
            "edges": compact(level.totals.edges),
            "kept": (level.totals.inner / np.maximum(level.totals.volume, 1e-300)).astype(np.float32),
            "isPiece": level.is_piece & bool(result.graph.n_edges),
        }
        for level in result.levels
    ]


def style_content(result: Clustering) -> dict[str, Any]:
    """Every level's colours, this level's names, and what the user has written."""
    return {
        "colours": [_packed_colours(colours_of(level)) for level in result.levels],
        "level": result.level,
        "names": cluster_names(result),
        "annotations": {str(key): each._asdict() for key, each in result.annotations.items()},
    }


def _packed_colours(colours: list[str]) -> np.ndarray:
    return np.array([int(colour[1:], 16) for colour in colours], np.uint32)


def names_content(result: Clustering) -> list[list[str]]:
    return [cluster_names(level) for level in result.levels]


def discs_content(result: Clustering, positions: Floats) -> list[np.ndarray]:
    """For each level, the x, y and radius of each cluster, for a browser that lacks some of their members."""
    found = []
    for level in result.levels:
        labels, sizes = level.labels, level.totals.size
        centres = np.column_stack([np.bincount(labels, axis) / sizes for axis in positions.T])
        squares = np.bincount(labels, ((positions - centres[labels]) ** 2).sum(axis=1)) / sizes
        found.append(np.column_stack([centres, np.sqrt(2 * squares)]).astype(np.float32))
    return found


def insight_content(levels: Iterable[Clustering]) -> dict[str, Any]:
    """By level: each cluster's grade, and the further clusters of the nodes that lie between several."""
    kinds = list(GRADES)
    return {
        "grades": list(GRADES.items()),
        "levels": {
            str(level.level): {
                "grades": compact([kinds.index(grade) for grade in level.grades]),
                "nodes": level.overlaps.nodes,
                "clusters": level.overlaps.clusters,
                "shares": level.overlaps.shares.astype(np.float32),
            }
            for level in levels
        },
    }


def cards_content(result: Clustering, ids: Iterable[int]) -> dict[str, Any]:
    """The cards of the clusters with these ids, on any level. Other clusters are given by their ids."""
    wanted, cards = list(ids), {}
    for level in result.levels:
        for cluster in np.flatnonzero(np.isin(level.ids, wanted)).tolist():
            cards[str(level.ids[cluster])] = _card(level, cluster)
    return cards


def _card(result: Clustering, cluster: int) -> dict[str, Any]:
    about = card(result, cluster)

    def ties(others: Iterable[Any]) -> list[dict[str, Any]]:
        return [{"id": result.ids[tie.cluster], "links": tie.links, "share": tie.share} for tie in others]

    return {
        "sentence": about.sentence,
        "marks": [mark.sentence for mark in about.marks],
        "central": [{"node": each.node, "name": each.name} for each in about.central],
        "bridges": [{"node": each.node, "name": each.name, "links": each.links} for each in about.bridges],
        "closest": ties(about.closest),
        "flow": about.flow,
        "inflow": ties(about.inflow),
        "outflow": ties(about.outflow),
        "opposition": about.opposition,
        "opposed": ties(about.opposed),
    }


def lookup_content(graph: Graph, near: LocalCluster) -> dict[str, Any]:
    """The members with the seeds first, and the potential of every node read, as far as `graph` has them."""
    members = [graph.index[name] for name in near.members if name in graph.index]
    potentials = {graph.index[name]: value for name, value in near.potentials.items() if name in graph.index}
    return {
        "members": np.array(members, np.int32),
        "seeds": len(near.seeds),
        "visited": np.array(list(potentials), np.int32),
        "potentials": np.array(list(potentials.values()), np.float32),
        "conductance": float(np.nan_to_num(near.conductance)),
        "warnings": near.warnings,
    }
