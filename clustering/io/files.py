"""From a file to a Graph."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from clustering.errors import InputError
from clustering.graph import Graph, Origin
from clustering.io.assembly.edges import normalised
from clustering.io.bundles import Bundle, bundled, in_parts
from clustering.io.options import LIMITS
from clustering.io.readers.dispatch import READERS, identified
from clustering.io.reading import Reading, quoted, within_memory
from clustering.io.source.catalogue import WORKBOOKS
from clustering.io.source.unpacking import EDGE_WORDS, NODE_WORDS, Content
from clustering.support.progress import Progress, watched


def read_graph(file: Any, /, *, progress: Progress | None = None, **options: Any) -> Graph:
    """Read a graph from a path or an open file in whatever format it is, or from a list of them.

    The format, encoding, separator, header and columns are worked out from the content, and each can be
    given as an option instead (docs/formats.md lists them). What reading changed or assumed is in
    `graph.notes`. Any fault of the file is an `InputError`, and so is a table that can be read in two ways.
    Of several files, one holds the edges and the others describe the nodes. `progress` is called with the
    share that is done and the current step, and cancels reading if it raises an exception.

    >>> import io
    >>> graph = read_graph(io.StringIO("from;to;weight\\nann;bo;0,5\\nbo;cy;2"))
    >>> graph.names, graph.adjacency[0, 1].item()
    (('ann', 'bo', 'cy'), 0.5)
    """
    return read(file, *started(options), progress)


def started(options: Mapping[str, Any]) -> tuple[Reading, Any]:
    """A new reading, and its node table. Of all options, that alone can be an object such as an open file."""
    return Reading({**options, "nodes": None}), options.get("nodes")


def read(file: Any, reading: Reading, nodes: Any = None, progress: Progress | None = None) -> Graph:
    if progress is not None:

        def reporting(report: Progress) -> Graph:
            reading.progress = report
            reading.report(0.0, "Opening the file")
            graph = read(file, reading, nodes)
            report(1.0, "Read")
            return graph

        return watched(reporting, progress, "Opening the file")
    with within_memory():
        bundle = Bundle(bundled(file) if isinstance(file, list | tuple) else file, reading, _graph)
        content = bundle.content()
        if nodes is None and reading.options["node_key"] is not None and "member" not in reading.choices:
            raise InputError("node_key names a column of the node table. Give that table with nodes.")
        graph = _graph(content, reading)
        if nodes is None and "member" in reading.choices:
            graph = bundle.with_nodes(graph)
    graph = graph.replace(origin=Origin("file", reading.name, content.sha256, reading.changed_options()))
    if nodes is None:
        return graph
    from clustering.io.nodes import join_nodes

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
    return _from_table(format, data, reading)


def _from_table(format: str, data: bytes, reading: Reading) -> Graph:
    """The graph of a table, with the attributes in a second one beside it, such as NodeXL's Vertices."""
    # Imported here, so that a file in a graph format does not wait for them.
    from clustering.io.grids.delimited import text_table
    from clustering.io.grids.frames import parquet_table
    from clustering.io.grids.headers import heads_edges
    from clustering.io.grids.workbooks import Workbook
    from clustering.io.nodes import heads_nodes, joined
    from clustering.io.tables.shapes import edges_of

    if format == "parquet":
        return normalised(edges_of(parquet_table(data, reading), reading), reading)
    side = Reading({**_limits(reading), "node_match": reading.options["node_match"]})
    side.name, side.size = reading.name, reading.size
    if format not in WORKBOOKS:
        edges, nodes = (reading.options["header"] is None and in_parts(data)) or (data, None)
        graph = normalised(edges_of(text_table(edges, reading, heads_edges), reading), reading)
        return graph if nodes is None else joined(graph, text_table(nodes, side, heads_nodes(graph)), side)

    book = Workbook(data, reading)
    graph = normalised(edges_of(book.table(reading, EDGE_WORDS, heads_edges), reading), reading)
    sheet = next((name for name in book.named(NODE_WORDS) if name != reading.used["sheet"]), None)
    if sheet is None:
        return graph
    side.name = side.options["sheet"] = sheet
    try:
        return joined(graph, book.table(side, NODE_WORDS, heads_nodes(graph)), side)
    except InputError as error:
        if any("node_match" in remedy for remedy in error.remedies.values()):
            raise
        return graph.replace(notes=[*graph.notes, f"The sheet {quoted(sheet)} describes none of the nodes."])


def _limits(reading: Reading) -> dict[str, int]:
    return {limit.name: reading.options[limit.name] for limit in LIMITS}
