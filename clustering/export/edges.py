"""The edges that a graph file lists: the records wherever the graph has its own."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.graph import Graph, Rows
from clustering.graph.rows import as_series
from clustering.support.arrays import Floats, Index


class Listing(NamedTuple):
    """`weights` is None where repeated rows without a weight would otherwise add up."""

    sources: Index
    targets: Index
    weights: Floats | None
    columns: pd.DataFrame
    directed: bool


def listing(graph: Graph) -> Listing:
    """The records with their direction, sign and columns, but for those that reading or preparing left out.

    A projection has no records between its own nodes, and lists its edges. So does a graph whose records
    only name each edge from both ends.
    """
    rows = _left(graph)
    if len(rows) > graph.n_edges and not rows.columns and (pairs := rows.pairs(graph.n_nodes)).mirrored:
        signed = pairs.adjacency if pairs.opposed is None else pairs.adjacency - pairs.opposed
        upper = sparse.triu(signed, format="coo")
        rows = replace(rows, sources=upper.row, targets=upper.col, weights=upper.data.astype(float))
        rows = replace(rows, directed=False)
    columns = pd.DataFrame({title: as_series(rows.columns[name]) for name, title in rows.titles().items()})
    weights = rows.weights
    if any("ignore_weights" in step for step in rows.shaping) and weights is not None:
        weights = np.sign(weights) if graph.opposed is not None else None
    counting = rows.count_repeats and rows.weights is None and graph.is_weighted
    if weights is None and (counting or len(rows) == graph.n_edges):
        weights = np.ones(len(rows))
    return Listing(rows.sources, rows.targets, weights, columns, bool(rows.directed))


def _left(graph: Graph) -> Rows:
    """The rows that count, each with what it counts for."""
    rows = graph.rows
    if graph.link != "similarity" and any("min_weight" in step or "link" in step for step in rows.shaping):
        edges = graph.adjacency if graph.opposed is None else graph.adjacency + graph.opposed
        rows = rows.only(edges[rows.sources, rows.targets] > 0) if len(rows) else rows
    strengths = rows.strengths()
    if strengths is None:
        return rows
    rows = replace(rows, weights=strengths)
    return rows if strengths.all() else rows.only(strengths != 0)
