"""Which format a file is in. Its content decides, and its name only settles what the content leaves open.

A pattern is compiled, and a reader imported, only when the search gets as far as that format.
"""

import io
import re
import zipfile

from clustering.io.source import unread

ZIP = b"PK\x03\x04"
NPY = b"\x93NUMPY"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"

_LONGEST_PREAMBLE = 1 << 16
_GML = rb'(?i)(?:\s++|#[^\n]*+|[a-z]\w*+[ \t]++(?:"[^"]*+"|[^\s\[\]"]++))*+graph\s*+\['
_XML_ROOT = (
    rb"(?si)((?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]++|\[.*?\])*+>)*+)<(?:\w++:)?([\w.-]++)"
    rb"[\s>/]"
)
_DOT = (
    rb"(?si)(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+(?:strict\s++)?(?:di)?graph\b"
    rb'\s*+(?:"(?:[^"\\]|\\.)*+"|[\w.\x80-\xff-]++)?(?:\s++|//[^\n]*+|/\*.*?\*/)*+\{(?!\')'
)
_JSON = rb'(?s)(?:\s++|//[^\n]*+|/\*.*?\*/)*+(?:\{\s*+(?:["\'}/]|\w+\s*:|\Z)|\[\s*+(?:[\[\]{"]|\Z))'
_BRACKETED_NAMES = rb"\s*\[\[[A-Za-z]"  # as in a wiki
_SQUARE = rb"(?:\s++|%[^\n]*+)*+(\d++)[ \t]++\1[ \t]++\d++[ \t]*+\n"
_MARKED = {
    "gdf": rb'(?i)(?:\s++|#[^\n]*+)*+"?(?:node|edge)def *>',
    "dl": rb"(?i)\s*+dl[\s,]++(?:n[rcm]?[\s=]++\d[^:]{0,2000}+:|(?:n[rcm]?|format|type)\s*+=|labels\b)",
    "pajek": rb"(?i)(?:\s++|(?:[%#]|/\*)[^\n]*+)*+\*(?:network\b|vertices\b|(?:edges|arcs)\s*\n)",
    "mtx": rb"(?i)\s*%+ *MatrixMarket",
}


def binary_format(data: bytes) -> str | None:
    """The format of a file that is no text, once it is unpacked."""
    if data.startswith(ZIP):
        return zipped_format(zipfile.ZipFile(io.BytesIO(data)))
    if data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\x00" in data[:1_000]):
        return "parquet"
    unread.refuse_by_bytes(data)
    return "npz" if data.startswith(NPY) else "xls" if data.startswith(_COMPOUND_FILE) else None


def zipped_format(archive: zipfile.ZipFile) -> str | None:
    """The format whose parts an archive holds, or None if it holds files of their own."""
    names = archive.namelist()
    unread.refuse_by_members(names)
    if "xl/workbook.xml" in names:
        return "xlsx"
    if "META-INF/manifest.xml" in names or {"mimetype", "content.xml"} <= set(names):
        return "ods"
    return "npz" if names and all(name.endswith(".npy") for name in names) else None


def marked_format(text: bytes, extension: str = "") -> str | None:
    """The format that announces itself at the start of `text`, if any does."""
    if b"<" in text[:_LONGEST_PREAMBLE] and (root := re.match(_XML_ROOT, text)):
        name = root[2].decode().lower()
        if name in ("graphml", "gexf", "graph"):
            return "xgmml" if name == "graph" else name
        closing = root[2] + b">"
        is_one_element = text[-200:].rstrip().endswith(closing) and text.count(b"</" + closing) == 1
        unread.refuse_by_root(name, is_surely_xml=bool(root[1].strip()) or is_one_element)
    if b"{" in text[:_LONGEST_PREAMBLE] and re.match(_DOT, text):  # before GML: DOT has “graph [” inside
        return "dot"
    if re.match(_GML, text[:_LONGEST_PREAMBLE]):
        return "gml"
    if re.match(_JSON, text) and (extension in ("json", "cyjs") or not re.match(_BRACKETED_NAMES, text)):
        return "json"
    unread.refuse_by_lines(text[:_LONGEST_PREAMBLE], extension)
    return next((format for format, start in _MARKED.items() if re.match(start, text)), None)


def text_format(text: bytes, name: str, as_table: bool = False) -> str:
    """`as_table` says that the user has chosen columns or a shape, which only a plain table has."""
    extension = name.lower().rpartition(".")[2] if "." in name else ""
    if format := marked_format(text, extension):
        return format

    from clustering.io.readers.named.blocks import is_lgl, is_multiline
    from clustering.io.readers.named.neo4j_tables import is_neo4j_table
    from clustering.io.readers.named.sif import is_sif
    from clustering.io.readers.numbered.metis import has_counts, is_metis

    if extension == "mtx" and re.match(_SQUARE, text):
        return "mtx"
    if is_metis(text) or (extension in ("graph", "metis") and has_counts(text) and not _is_even(text)):
        return "metis"
    if not as_table:
        if is_neo4j_table(text):
            return "neo4j"
        if is_multiline(text):
            return "multiline"
        if is_lgl(text, by_name=extension == "lgl"):
            return "lgl"
    return "sif" if is_sif(text, by_name=extension == "sif") else "text"


def _is_even(text: bytes) -> bool:
    """Whether the first rows all have two cells, or all three, as an edge list has."""
    lines = [line for line in text[:20_000].split(b"\n")[:-1] if line.strip() and not line.startswith(b"%")]
    return {len(line.split()) for line in lines[1:]} in ({2}, {3})
