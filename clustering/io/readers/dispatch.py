"""From a file's content to its format, and from a graph format to its reader."""

from functools import partial
from importlib import import_module

from clustering.errors import InputError
from clustering.io.assembly.edge_attributes import with_time
from clustering.io.assembly.edges import EdgeTable
from clustering.io.reading import Reading
from clustering.io.source.catalogue import BINARY, FORMATS
from clustering.io.source.decoding import decoded
from clustering.io.source.formats import binary_format, text_format
from clustering.io.source.unpacking import Content

# Each module has a function `read_<format>(data, reading)`, and is imported when a file needs it.
_MODULES = {
    "dl": "numbered.ucinet",
    "dot": "named.dot",
    "gdf": "named.gdf",
    "gexf": "xml.gexf",
    "gml": "named.gml",
    "graphml": "xml.graphml",
    "json": "json.documents",
    "lgl": "named.blocks",
    "metis": "numbered.metis",
    "mtx": "numbered.mtx",
    "multiline": "named.blocks",
    "neo4j": "named.neo4j_tables",
    "npz": "numbered.npz",
    "pajek": "numbered.pajek",
    "sif": "named.sif",
    "xgmml": "xml.xgmml",
}


def _edges(format: str, data: bytes, reading: Reading) -> EdgeTable:
    read = getattr(import_module(f"clustering.io.readers.{_MODULES[format]}"), f"read_{format}")
    return with_time(read(data, reading), reading)


# Every format but those that hold a plain table: "text", "parquet" and the WORKBOOKS.
READERS = {format: partial(_edges, format) for format in _MODULES}


def identified(content: Content, reading: Reading) -> tuple[str, bytes]:
    """The format of `content`, given or found, and its bytes: as they are, or in UTF-8 if they are text."""
    reading.choices["format"] = tuple(FORMATS)
    binary = None if content.typed else binary_format(content.data)
    format = reading.settle("format", binary or "text")
    if format != binary and (binary or format in BINARY):
        raise InputError(
            f"The file is not in the format {FORMATS[format]}.",
            remedies={"Let the content decide": {"format": None}},
        )
    if binary:
        return format, content.data
    text = decoded(content.data, reading, content.typed)
    if reading.options["format"] is None:
        as_table = any(reading.options[option] for option in ("table", "source", "target"))
        reading.used["format"] = format = text_format(text, content.name, as_table)
    return format, text
