"""From a graph with two kinds of node to a graph of one kind."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph, Projection
from clustering.graph.modes import MODE_ATTRIBUTES, SIDES
from clustering.prepare.nearest import most_alike, usual_nearest
from clustering.support.progress import Progress, silent


def projected(
    memberships: sparse.csr_array, nearest: int | None = None, progress: Progress = silent
) -> sparse.csr_array:
    """Join each row to those that share the most with it. The larger a column, the less it counts."""
    return most_alike(memberships, nearest or usual_nearest(memberships.shape[0]), progress)


def onto(graph: Graph, side: str, nearest: int | None, progress: Progress) -> Graph:
    """The graph of the nodes on one side."""
    if graph.projection is not None:
        raise InputError("This graph is a projection already. Start again from the one with both kinds.")
    if graph.modes is None:
        raise InputError(
            "A projection needs two kinds of node, such as people and events, with every row joining one of "
            "each. This graph has one kind. To join the nodes that have the same neighbours, use "
            'link="similarity".',
            remedies={"Join nodes with the same neighbours": {"project": None, "link": "similarity"}},
        )
    chosen = graph.modes == SIDES.index(side)
    members, events = np.flatnonzero(chosen), np.flatnonzero(~chosen)
    nodes = graph.subgraph(members)
    attributes = nodes.attributes.dropna(axis="columns", how="all")
    marks = [title for title in MODE_ATTRIBUTES if title in attributes and attributes[title].nunique() < 2]
    nodes = nodes.replace(attributes=attributes.drop(columns=marks))
    projection = Projection(graph, side, members, events, nearest or usual_nearest(len(members)))
    return with_memberships(nodes, projection, graph, progress)


def with_memberships(
    nodes: Graph, projection: Projection, whole: Graph, progress: Progress = silent
) -> Graph:
    """The nodes of a projection, joined by their memberships in `whole`. Opposition counts as disagreeing."""
    projection = replace(projection, whole=whole, shaping=())
    table = projection.memberships
    if whole.opposed is not None:
        table = table - whole.opposed[projection.members][:, projection.events]
    return nodes.with_edges(projected(table, projection.nearest, progress), None, None, projection)
