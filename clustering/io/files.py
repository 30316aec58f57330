"""From a file to a Graph."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from clustering.errors import InputError
from clustering.graph import Graph, Origin
from clustering.io.assembly.edges import normalised
from clustering.io.grids.delimited import text_table
from clustering.io.grids.frames import parquet_table
from clustering.io.grids.headers import heads_edges
from clustering.io.grids.workbooks import Workbook
from clustering.io.nodes import heads_nodes, join_nodes, joined
from clustering.io.options import LIMITS
from clustering.io.readers.dispatch import READERS, identified
from clustering.io.reading import Reading, quoted, within_memory
from clustering.io.source.catalogue import WORKBOOKS
from clustering.io.source.unpacking import EDGE_WORDS, NODE_WORDS, Content, opened
from clustering.io.tables.shapes import edges_of


def read_graph(file: Any, /, **options: Any) -> Graph:
    """Read a graph from a path or an open file, in whatever format it is.

    The format, encoding, separator, header and columns are worked out from the content, and each can be
    given as an option instead (docs/formats.md lists them). What reading changed or assumed is in
    `graph.notes`. Any fault of the file is an `InputError`.

    >>> import io
    >>> graph = read_graph(io.StringIO("from;to;weight\\nann;bo;0,5\\nbo;cy;2"))
    >>> graph.names, graph.adjacency[0, 1].item()
    (('ann', 'bo', 'cy'), 0.5)
    """
    return read(file, *started(options))


def started(options: Mapping[str, Any]) -> tuple[Reading, Any]:
    """A new reading, and its node table. Of all options, that alone can be an object such as an open file."""
    return Reading({**options, "nodes": None}), options.get("nodes")


def read(file: Any, reading: Reading, nodes: Any = None) -> Graph:
    if nodes is None and reading.options["node_key"] is not None:
        raise InputError("node_key names a column of the node table. Give that table with nodes.")
    with within_memory():
        content = opened(file, reading)
        graph = _graph(content, reading)
    graph = graph.replace(origin=Origin("file", reading.name, content.sha256, reading.changed_options()))
    if nodes is None:
        return graph
    key, match = reading.options["node_key"], reading.options["node_match"]
    graph = join_nodes(graph, nodes, key, node_match=match, **_limits(reading))
    if isinstance(nodes, str | os.PathLike):  # the whole path lets an export keep clear of that file
        options = {**graph.origin.options, "nodes": os.fsdecode(nodes)}
        graph = graph.replace(origin=replace(graph.origin, options=options))
    return graph


def _graph(content: Content, reading: Reading) -> Graph:
    format, data = identified(content, reading)
    if format in READERS:
        return normalised(READERS[format](data, reading), reading)
    if format in WORKBOOKS:
        return _from_workbook(Workbook(data, reading), reading)
    table = parquet_table(data, reading) if format == "parquet" else text_table(data, reading, heads_edges)
    return normalised(edges_of(table, reading), reading)


def _from_workbook(book: Workbook, reading: Reading) -> Graph:
    """The graph of one sheet, with the attributes on a sheet of nodes such as NodeXL's Vertices."""
    graph = normalised(edges_of(book.table(reading, EDGE_WORDS, heads_edges), reading), reading)
    sheet = next((name for name in book.named(NODE_WORDS) if name != reading.used["sheet"]), None)
    if sheet is None:
        return graph
    side = Reading({**_limits(reading), "sheet": sheet})
    side.name, side.size = sheet, reading.size
    try:
        return joined(graph, book.table(side, NODE_WORDS, heads_nodes(graph)), side)
    except InputError:
        return graph.replace(notes=[*graph.notes, f"The sheet {quoted(sheet)} describes none of the nodes."])


def _limits(reading: Reading) -> dict[str, int]:
    return {limit.name: reading.options[limit.name] for limit in LIMITS}
