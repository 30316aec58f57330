"""Which layout a clustering is shown in."""

import numpy as np
import pandas as pd

from clustering.errors import InputError, unknown
from clustering.graph import Graph
from clustering.layout.force import force_layout
from clustering.layout.grouped import grouped_layout
from clustering.result import Clustering
from clustering.support.arrays import Floats
from clustering.support.progress import Progress

KINDS = {
    "force": "Placed by the links alone. The layout knows nothing of the clusters.",
    "grouped": "Each cluster is set apart. That would happen even in a random graph.",
    "file": "Placed by the x and y that came with the graph.",
}
"""Each kind of layout, and what a reader of the picture should know of it."""

# The force layout is the default up to this size, at which it takes a few seconds on two cores.
QUICK_NODES, QUICK_EDGES = 50_000, 1_000_000


def given_positions(graph: Graph) -> Floats | None:
    """The positions in the attributes x and y, if every node has them and they are not all one point."""
    attributes = graph.attributes
    if not {"x", "y"} <= set(attributes.columns):
        return None
    points = attributes[["x", "y"]].apply(pd.to_numeric, errors="coerce").to_numpy(float, na_value=np.nan)
    return points if np.isfinite(points).all() and np.ptp(points, axis=0).any() else None


def default_kind(result: Clustering) -> str:
    """The file's positions, else the grouped layout if speed needs it or the evidence earns it."""
    graph = result.graph
    if given_positions(graph) is not None:
        return "file"
    quick = graph.n_nodes <= QUICK_NODES and graph.n_edges <= QUICK_EDGES
    return "force" if quick and result.verdict.evidence != "strong" else "grouped"


def arrange(
    result: Clustering, kind: str | None = None, seed: int = 0, progress: Progress | None = None
) -> tuple[Floats, str]:
    """An x and a y for each node, and the kind of layout that they are.

    `kind` is "force", "grouped" or "file". By default it is the file's positions if it has them, else the
    force layout wherever that is quick and the evidence for the clusters is not strong, else the grouped one.
    Raises an InputError for another kind, or for "file" if the graph has no positions.

    >>> import clustering, networkx
    >>> result = clustering.cluster(clustering.as_graph(networkx.path_graph(9)), "ganc", k=2)
    >>> positions, kind = arrange(result)
    >>> positions.shape, kind
    ((9, 2), 'force')
    """
    kind = kind or default_kind(result)
    if kind == "force":
        return force_layout(result.graph, seed, progress), kind
    if kind == "grouped":
        return grouped_layout(result, seed, progress), kind
    if kind != "file":
        raise unknown("layout", kind, KINDS)
    if (positions := given_positions(result.graph)) is None:
        raise InputError("The graph has no positions of its own: each node needs the attributes x and y.")
    return positions, kind
