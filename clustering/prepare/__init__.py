"""Trimming a graph before it is clustered. The graph that goes in stays as it is."""

from typing import Any

import numpy as np
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.parameters import Parameter, checked
from clustering.support.arrays import Ints, Mask
from clustering.support.wording import counted, shortened

# In the order in which they are applied.
PREPARE_OPTIONS = (
    Parameter("min_weight", float, 0.0, "Minimum weight", "Leave out the edges that weigh less.", low=0),
    Parameter(
        "drop_hubs",
        int,
        0,
        "Hubs to drop",
        "Leave out this many of the nodes with the most neighbours. Hubs can glue separate groups together.",
        low=0,
    ),
    Parameter(
        "min_degree",
        int,
        0,
        "Minimum degree",
        "Leave out nodes with fewer neighbours, until all that remain have this many.",
        low=0,
    ),
    Parameter("largest_component", bool, False, "Largest component only", "Leave out all smaller pieces."),
    Parameter("ignore_weights", bool, False, "Ignore weights", "Count every edge as 1."),
)


def prepare(graph: Graph, **settings: Any) -> Graph:
    """`graph` after the steps of PREPARE_OPTIONS, in that order, each with a note on what it left out.

    >>> import clustering, networkx
    >>> prepare(clustering.as_graph(networkx.lollipop_graph(5, 3)), min_degree=2).n_nodes
    5
    """
    asked = {name: value for name, value in checked(PREPARE_OPTIONS, settings, "prepare").items() if value}
    if not asked:
        return graph
    origin = graph.origin.then(**asked)
    if "min_weight" in asked:
        graph = _without_light_edges(graph, asked["min_weight"])
    if "drop_hubs" in asked:
        graph = _without_hubs(graph, asked["drop_hubs"])
    if "min_degree" in asked:
        why = f"with fewer than {counted(asked['min_degree'], 'neighbour')}"
        graph = _keeping(graph, _core(graph, asked["min_degree"]), why)
    if "largest_component" in asked:
        graph = graph.largest_component()
    if "ignore_weights" in asked:
        graph = _with_weights(
            graph, np.ones(2 * graph.n_edges), "Ignored the weights: each edge counts as 1."
        )
    return graph.replace(origin=origin)


def _with_weights(graph: Graph, weights: np.ndarray, note: str) -> Graph:
    """The graph with new weights for its stored entries, where 0 is no edge."""
    old = graph.adjacency
    matrix = sparse.csr_array((weights, old.indices.copy(), old.indptr.copy()), shape=old.shape)
    matrix.eliminate_zeros()
    rows = graph.rows if graph.has_records else None
    return graph.with_edges(matrix, graph.opposed, rows, graph.projection).replace(notes=[*graph.notes, note])


def _without_light_edges(graph: Graph, least: float) -> Graph:
    weights = graph.adjacency.data
    light = weights < least
    if graph.n_edges and light.all():
        raise InputError(
            f"No edge is left at a minimum weight of {least:g}: the heaviest weighs {weights.max():g}."
        )
    note = f"Left out {counted(int(light.sum()) // 2, 'edge')} with a weight below {least:g}."
    return _with_weights(graph, np.where(light, 0.0, weights), note)


def _without_hubs(graph: Graph, count: int) -> Graph:
    hubs = np.argsort(-graph.degrees, kind="stable")[:count]
    keep = np.ones(graph.n_nodes, bool)
    keep[hubs] = False
    named = ", ".join(shortened(graph.display_names[hub], 30) for hub in hubs[:5])
    return _keeping(graph, keep, f"with the most neighbours ({named}{', …' if count > 5 else ''})")


def _core(graph: Graph, degree: int) -> Mask:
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


def from_records(graph: Graph, keep: Mask | Ints) -> Graph:
    """`graph` on the same nodes, with the edges of only some of `graph.unprojected.rows`."""
    rows = graph.rows.only(keep)
    pairs = rows.pairs(graph.n_nodes)
    return graph.with_edges(pairs.adjacency, pairs.opposed, rows)
