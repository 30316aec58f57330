"""The parts of a scene that outlast a clustering: the graph, its attributes and its positions.

`nodes` picks the nodes of an excerpt, or is None for all. js/data/types.js describes each part.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.spatial import KDTree

from clustering.canvas.packing import compact
from clustering.graph import Graph
from clustering.measures.main_body import in_body
from clustering.support.arrays import Floats, Ints, Mask

_FORWARD, _BACKWARD, _NEGATIVE = 1, 2, 4  # the bits of an edge's kind
_MOST_COLUMNS = 40  # a node's view lists no more
_LONGEST_VALUE = 300  # characters
_SPACING_SAMPLE = 500


def picked(values: Any, nodes: Ints | None) -> Any:
    """The entries of an array or a sequence that belong to `nodes`."""
    if nodes is None:
        return values
    return values[nodes] if isinstance(values, np.ndarray) else [values[node] for node in nodes.tolist()]


def graph_content(graph: Graph, nodes: Ints | None) -> dict[str, Any]:
    """Nodes and edges. The edges of `Graph.edges()` come first, in that order, and then the negative ones."""

    def among(matrix: sparse.csr_array) -> sparse.csr_array:
        return matrix if nodes is None else matrix[nodes][:, nodes].sorted_indices()

    edges = sparse.triu(among(graph.adjacency), format="coo")
    sources, targets, weights, kinds = edges.row, edges.col, edges.data, np.zeros(edges.nnz, np.uint8)
    arcs, opposed, modes = graph.arcs, graph.opposed, graph.modes
    if opposed is not None:
        against = sparse.triu(among(opposed), format="coo")
        sources, targets = np.append(sources, against.row), np.append(targets, against.col)
        weights = np.append(weights, against.data)
        kinds = np.append(kinds, np.full(against.nnz, _NEGATIVE, np.uint8))
    if arcs is not None and len(sources) and graph.link != "similarity":  # a likeness has no direction
        arcs = among(arcs)
        kinds[arcs[sources, targets] != 0] |= _FORWARD
        kinds[arcs[targets, sources] != 0] |= _BACKWARD
    in_tray = _in_tray(graph)
    return {
        "names": picked(graph.display_names, nodes),
        "keys": None if graph.display_names is graph.names else picked(graph.names, nodes),
        "numbers": nodes,
        "degrees": compact(picked(graph.degrees, nodes)),
        "modes": None if modes is None else compact(picked(np.asarray(modes), nodes)),
        "modeNames": graph.mode_names or [],
        "inTray": picked(in_tray, nodes),
        "sources": compact(sources),
        "targets": compact(targets),
        "weights": weights.astype(np.float32) if graph.is_weighted else None,
        "kinds": kinds if kinds.any() else None,
        "columns": _columns(graph.attributes if nodes is None else graph.attributes.iloc[nodes]),
        "totals": {
            "nodes": graph.n_nodes,
            "edges": graph.n_edges,
            "isolated": int(np.count_nonzero(in_tray & (graph.degrees == 0))),
            "pieces": len(np.unique(graph.components[in_tray & (graph.degrees > 0)])),
            "inTray": int(in_tray.sum()),
        },
    }


def _in_tray(graph: Graph) -> Mask:
    return ~in_body(graph) if graph.n_edges else np.zeros(graph.n_nodes, bool)


def _columns(attributes: pd.DataFrame) -> list[dict[str, Any]]:
    names = [name for name in attributes.columns if name not in ("label", "x", "y")]
    return [{"name": str(name), **_column(attributes[name])} for name in names[:_MOST_COLUMNS]]


def _column(values: pd.Series) -> dict[str, Any]:
    """Numbers with NaN for a gap, or else codes from 1 into the distinct values, with 0 for a gap."""
    if pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values):
        return {"numbers": values.to_numpy(np.float64, na_value=np.nan)}
    codes, distinct = pd.factorize(values.astype("string").replace("", pd.NA))
    return {"codes": compact(codes + 1), "values": [value[:_LONGEST_VALUE] for value in distinct]}


def layout_content(graph: Graph, positions: Floats, nodes: Ints | None) -> dict[str, Any]:
    """Positions, and the usual distance from a node to the next, which sets the size of the dots."""
    spacing = 1.0
    if len(positions) > 1:
        sample = positions[:: max(1, len(positions) // _SPACING_SAMPLE)]
        tree = KDTree(positions, balanced_tree=False, compact_nodes=False)
        gaps = tree.query(sample, 2)[0][:, 1]
        spacing = float(np.median(gaps[gaps > 0])) if gaps.any() else 1.0
    content = {"points": picked(positions, nodes).astype(np.float32), "spacing": spacing}
    if nodes is not None:
        body = positions[~_in_tray(graph)]
        content["bounds"] = dict(
            zip(("left", "bottom", "right", "top"), [*body.min(0), *body.max(0)], strict=True)
        )
    return content
