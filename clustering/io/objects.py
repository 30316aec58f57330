"""Graphs from objects in memory."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edge_attributes import with_time
from clustering.io.assembly.edges import EdgeTable, normalised
from clustering.io.assembly.names import as_text, tidy
from clustering.io.options import NO_WEIGHT
from clustering.io.reading import Reading, quoted


def as_graph(source: Any, /, **options: Any) -> Graph:
    """A Graph from a networkx graph, an adjacency matrix (scipy or numpy) or a DataFrame of edges.

    `source` is never changed, and the graph shares no memory with it. The rules and `options` are those of
    `read_graph`, such as ``weight="calls"`` or ``bad_weights="drop"``.

    >>> import networkx
    >>> as_graph(networkx.path_graph("abc")).names
    ('a', 'b', 'c')
    """
    if isinstance(source, Graph):
        return source
    reading = Reading(options)
    reading.size = sys.maxsize  # what is in memory already is no empty claim
    networkx = sys.modules.get("networkx")
    if networkx and isinstance(source, networkx.Graph):
        table = _from_networkx(source, reading)
    elif sparse.issparse(source) or isinstance(source, np.ndarray):
        table = _from_matrix(source, reading)
    elif isinstance(source, pd.DataFrame):
        from clustering.io.tables.shapes import frame_table

        table = frame_table(source, reading)
    else:
        raise InputError(
            f"Cannot make a graph of a {type(source).__name__}. Give a networkx graph, a scipy sparse matrix "
            "or a DataFrame of edges; for a file, use read_graph."
        )
    return normalised(with_time(table, reading), reading)


def _from_networkx(source: Any, reading: Reading) -> EdgeTable:
    records, names = Records(reading), {}
    records.directed = source.is_directed()
    owners: dict[str, Any] = {}
    for node, data in source.nodes(data=True):
        names[node] = name = tidy(str(node))
        if owners.setdefault(name, node) is not node:
            raise InputError(
                f"The nodes {owners[name]!r} and {node!r} would both be named {quoted(name)}. Rename one."
            )
        records.node(name, _node_attributes(data))
    for one, other, data in source.edges(data=True):
        records.edge(names[one], names[other], {as_text(key): value for key, value in data.items()})
    return replace(records.table(), keys=list(source))


def _node_attributes(data: dict[Any, Any]) -> dict[str, Any]:
    values = {as_text(key): value for key, value in data.items()}
    position = values.get("pos")
    if isinstance(position, tuple | list | np.ndarray) and np.shape(position) == (2,) and "x" not in values:
        values["x"], values["y"] = values.pop("pos")
    return values


def _from_matrix(matrix: Any, reading: Reading) -> EdgeTable:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"An adjacency matrix must be square, not {' × '.join(map(str, matrix.shape))}.")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"An adjacency matrix must hold real numbers, not {matrix.dtype}.")
    reading.limit("max_nodes", matrix.shape[0])
    entries = sparse.coo_array(matrix.astype(np.float64))
    plain = reading.options["weight"] == NO_WEIGHT
    if plain:
        entries.eliminate_zeros()
    return EdgeTable(
        list(map(str, range(matrix.shape[0]))),
        entries.row.astype(np.int32),
        entries.col.astype(np.int32),
        None if plain else pa.array(entries.data),
        directed=True,
    )
