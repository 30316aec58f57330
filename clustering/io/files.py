"""From a file to a Graph."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from clustering.errors import InputError
from clustering.graph import Graph, Origin
from clustering.io.assembly.edges import EdgeTable, normalised
from clustering.io.grids.delimited import text_table
from clustering.io.grids.frames import parquet_table
from clustering.io.grids.headers import heads_edges
from clustering.io.grids.workbooks import Workbook
from clustering.io.nodes import heads_nodes, join_nodes, joined
from clustering.io.options import FORMATS, LIMITS
from clustering.io.readers.dot import read_dot
from clustering.io.readers.gexf import read_gexf
from clustering.io.readers.gml import read_gml
from clustering.io.readers.graphml import read_graphml
from clustering.io.readers.json_graphs import read_json
from clustering.io.readers.metis import read_metis
from clustering.io.readers.mtx import read_mtx
from clustering.io.readers.pajek import read_pajek
from clustering.io.readers.sif import read_sif
from clustering.io.reading import Reading, quoted, within_memory
from clustering.io.source.decoding import decoded
from clustering.io.source.formats import binary_format, text_format
from clustering.io.source.unpacking import EDGE_WORDS, NODE_WORDS, Content, opened
from clustering.io.tables.shapes import edges_of

_TEXT_READERS: dict[str, Callable[[bytes, Reading], EdgeTable]] = {
    "text": lambda text, reading: edges_of(text_table(text, reading, heads_edges), reading),
    "gml": lambda text, reading: read_gml(text.decode(), reading),
    "graphml": read_graphml,
    "gexf": read_gexf,
    "pajek": read_pajek,
    "mtx": read_mtx,
    "metis": read_metis,
    "sif": read_sif,
    "dot": lambda text, reading: read_dot(text.decode(), reading),
    "json": read_json,
}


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
    graph = join_nodes(graph, nodes, reading.options["node_key"], **_limits(reading))
    if isinstance(nodes, str | os.PathLike):  # the whole path lets an export keep clear of that file
        options = {**graph.origin.options, "nodes": os.fsdecode(nodes)}
        graph = graph.replace(origin=replace(graph.origin, options=options))
    return graph


def _graph(content: Content, reading: Reading) -> Graph:
    reading.choices["format"] = tuple(FORMATS)
    binary = None if content.typed else binary_format(content.data)
    format = reading.settle("format", binary or "text")
    if format != (binary or format) or (format in ("xlsx", "parquet") and not binary):
        raise InputError(
            f"The file is not in the format {FORMATS[format]}.",
            remedies={"Let the content decide": {"format": None}},
        )
    if format == "xlsx":
        return _from_workbook(Workbook(content.data, reading), reading)
    if format == "parquet":
        return normalised(edges_of(parquet_table(content.data, reading), reading), reading)
    text = decoded(content.data, reading, content.typed)
    if reading.options["format"] is None:
        reading.used["format"] = format = text_format(text, content.name)
    return normalised(_TEXT_READERS[format](text, reading), reading)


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
