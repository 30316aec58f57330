"""Graphs from objects in memory."""

import io
import os
import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.io.assembly.edge_attributes import with_time
from clustering.io.assembly.edges import EdgeTable, normalised
from clustering.io.reading import Reading


def as_graph(source: Any, /, **options: Any) -> Graph:
    """A Graph from another library's graph, a matrix, a table, or a list or dictionary of edges.

    Graphs of networkx, igraph and NetworKit, matrices and arrays of SciPy and NumPy, and tables of pandas,
    Polars and Arrow are taken. `source` is never changed, and the graph shares no memory with it. The rules
    and `options` are those of `read_graph`, such as ``weight="calls"`` or ``bad_weights="drop"``.
    `graph.names` are text, and `graph.keys` are the nodes as the source has them.

    >>> graph = as_graph([(1, 2), (2, 3, 0.5)])
    >>> graph.names, graph.keys
    (('1', '2', '3'), [1, 2, 3])
    """
    if isinstance(source, Graph):
        return source
    reading = Reading(options)
    reading.size = sys.maxsize  # what is in memory already is no empty claim
    return normalised(with_time(_table(source, reading), reading), reading)


def _table(source: Any, reading: Reading) -> EdgeTable:
    from clustering.io.readers.objects.libraries import library_table

    if table := library_table(source, reading):
        return table

    from clustering.io.readers.numbered.arrays import array_table
    from clustering.io.readers.objects.containers import container_table
    from clustering.io.readers.objects.frames import as_frame, keyed_table

    if (frame := as_frame(source)) is not None:
        return keyed_table(frame, reading)
    if sparse.issparse(source) or (isinstance(source, np.ndarray) and source.dtype.kind not in "OUT"):
        return array_table(source, reading)
    if isinstance(source, np.ndarray):
        source = source.tolist()
    if isinstance(source, Iterable) and not isinstance(source, str | bytes | os.PathLike | io.IOBase):
        return container_table(source, reading)
    raise InputError(
        f"Cannot make a graph of a {type(source).__name__}. Give a graph of networkx, igraph or NetworKit, "
        "a matrix, or a table or list of edges; for a file, use read_graph."
    )
