"""Leaving out light edges, hubs and the fringe."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.support.arrays import Mask
from clustering.support.wording import counted, shortened


def noted(graph: Graph, *notes: str) -> Graph:
    return graph.replace(notes=[*graph.notes, *notes])


def reweighted(graph: Graph, step: Mapping[str, Any]) -> Graph:
    """The graph after a step with `min_weight` or `ignore_weights`, which holds for negative edges too."""

    def changed(old: sparse.csr_array) -> sparse.csr_array:
        heavy = old.data >= step.get("min_weight", 0)
        weights = np.where(heavy, 1.0 if "ignore_weights" in step else old.data, 0.0)
        matrix = sparse.csr_array((weights, old.indices.copy(), old.indptr.copy()), shape=old.shape)
        matrix.eliminate_zeros()
        return matrix

    rows, projection = graph.rows if graph.has_records else None, graph.projection
    return graph.with_edges(
        changed(graph.adjacency),
        None if graph.opposed is None else changed(graph.opposed),
        None if rows is None else replace(rows, shaping=(*rows.shaping, step)),
        None if projection is None else replace(projection, shaping=(*projection.shaping, step)),
    )


def without_light_edges(graph: Graph, least: float) -> Graph:
    heavy = reweighted(graph, {"min_weight": least})
    if graph.n_edges and not heavy.n_edges:
        heaviest = graph.adjacency.data.max()
        raise InputError(
            f"No edge is left at a minimum weight of {least:g}: the heaviest weighs {heaviest:g}."
        )
    notes = [f"Left out {counted(graph.n_edges - heavy.n_edges, 'edge')} with a weight below {least:g}."]
    if graph.opposed is not None:
        weak = counted(int((graph.opposed.data < least).sum()) // 2, "negative edge")
        notes.append(f"Left out {weak} with a strength below {least:g}.")
    return noted(heavy, *notes)


def without_hubs(graph: Graph, count: int) -> Graph:
    hubs = np.argsort(-graph.degrees, kind="stable")[:count]
    keep = np.ones(graph.n_nodes, bool)
    keep[hubs] = False
    named = ", ".join(shortened(graph.display_names[hub], 30) for hub in hubs[:5])
    return _keeping(graph, keep, f"with the most neighbours ({named}{', …' if count > 5 else ''})")


def core(graph: Graph, degree: int) -> Graph:
    return _keeping(graph, _in_core(graph, degree), f"with fewer than {counted(degree, 'neighbour')}")


def _in_core(graph: Graph, degree: int) -> Mask:
    """The largest set of nodes that each have `degree` neighbours within it. Each edge is visited once."""
    indptr, indices = graph.adjacency.indptr, graph.adjacency.indices
    left = graph.degrees.copy()
    keep = left >= degree
    leaving = np.flatnonzero(~keep)
    while len(leaving):
        sizes = graph.degrees[leaving]
        neighbours = indices[
            np.repeat(indptr[leaving + 1] - np.cumsum(sizes), sizes) + np.arange(sizes.sum())
        ]
        np.subtract.at(left, neighbours, 1)
        leaving = np.unique(neighbours[keep[neighbours] & (left[neighbours] < degree)])
        keep[leaving] = False
    return keep


def _keeping(graph: Graph, keep: Mask, why: str) -> Graph:
    if not keep.any():
        raise InputError(f"Nothing is left without the nodes {why}. Choose a lower number.")
    note = f"Left out {counted(graph.n_nodes - int(keep.sum()), 'node')} {why}."
    return graph.subgraph(np.flatnonzero(keep)).replace(notes=[*graph.notes, note])
