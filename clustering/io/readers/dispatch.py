"""From a file's content to its format, and from a graph format to its reader."""

from collections.abc import Callable
from functools import partial

from clustering.errors import InputError
from clustering.io.assembly.edge_attributes import with_time
from clustering.io.assembly.edges import EdgeTable
from clustering.io.readers.json.node_link import read_json
from clustering.io.readers.named.dot import read_dot
from clustering.io.readers.named.gml import read_gml
from clustering.io.readers.named.sif import read_sif
from clustering.io.readers.numbered.metis import read_metis
from clustering.io.readers.numbered.mtx import read_mtx
from clustering.io.readers.numbered.pajek import read_pajek
from clustering.io.readers.xml.gexf import read_gexf
from clustering.io.readers.xml.graphml import read_graphml
from clustering.io.reading import Reading
from clustering.io.source.catalogue import FORMATS, WORKBOOKS
from clustering.io.source.decoding import decoded
from clustering.io.source.formats import binary_format, text_format
from clustering.io.source.unpacking import Content

_READERS: dict[str, Callable[[bytes, Reading], EdgeTable]] = {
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


def _edges(format: str, data: bytes, reading: Reading) -> EdgeTable:
    return with_time(_READERS[format](data, reading), reading)


# Every format but those that hold a plain table: "text", "parquet" and the WORKBOOKS.
READERS = {format: partial(_edges, format) for format in _READERS}


def identified(content: Content, reading: Reading) -> tuple[str, bytes]:
    """The format of `content`, given or found, and its bytes: as they are, or in UTF-8 if they are text."""
    reading.choices["format"] = tuple(FORMATS)
    binary = None if content.typed else binary_format(content.data)
    format = reading.settle("format", binary or "text")
    if format != (binary or format) or (format in (*WORKBOOKS, "parquet") and not binary):
        raise InputError(
            f"The file is not in the format {FORMATS[format]}.",
            remedies={"Let the content decide": {"format": None}},
        )
    if binary:
        return format, content.data
    text = decoded(content.data, reading, content.typed)
    if reading.options["format"] is None:
        reading.used["format"] = format = text_format(text, content.name)
    return format, text
