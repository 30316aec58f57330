"""Which format a file is in. Its content decides, and its name only settles what the content leaves open."""

import re

from clustering.errors import InputError
from clustering.io.readers.named.sif import is_sif
from clustering.io.readers.numbered.metis import has_counts, is_metis
from clustering.io.readers.numbered.mtx import BANNER

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (xls), or a workbook with a password. Save it as xlsx or CSV",
    b"%PDF-": "a PDF document. Save the table as CSV",
    b"\x89PNG": "a picture, not a graph file",
    b"\xff\xd8\xff": "a picture, not a graph file",
    b"7z\xbc\xaf": "a 7z archive. Unpack it first",
    b"Rar!\x1a": "a RAR archive. Unpack it first",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard. Unpack it first",
    b"SQLite format": "a database. Export the table of edges as CSV",
    b"\x93NUMPY": "a NumPy array. Load it, and use as_graph",
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"),
        "a Python pickle, which can run code and is never opened. Save the graph as GraphML or CSV",
    ),
}
# Formats whose lines would pass for edges.
_UNREAD = {
    rb"\s*nodedef>": "GDF",
    rb"\s*dl[\s,]+n[rc]?\s*=": "UCINET DL",
    rb"\s*\*node data": "VNA",
    rb"(?:c\b[^\n]*+\n|\n)*+p (?:edge|col|sp) +\d+ +\d+": "DIMACS",
    rb"(?:\d++ [^\d\n][^\n]*+\n)++#\n\d+ \d": "TGF",
}
_LONGEST_PREAMBLE = 1 << 16
_GML = re.compile(rb'(?:\s++|#[^\n]*+|[a-z]\w*+[ \t]++(?:"[^"]*+"|[^\s\[\]"]++))*+graph\s*+\[', re.IGNORECASE)
_XML_ROOT = re.compile(
    rb"((?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]++|\[.*?\])*+>)*+)<(?:\w++:)?([\w.-]++)[\s>/]",
    re.DOTALL | re.IGNORECASE,
)
_DOT = re.compile(
    rb"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+(?:strict\s++)?(?:di)?graph\b"
    rb'\s*+(?:"(?:[^"\\]|\\.)*+"|[\w.\x80-\xff-]++)?(?:\s++|//[^\n]*+|/\*.*?\*/)*+\{(?!\')',
    re.DOTALL | re.IGNORECASE,
)
_JSON = re.compile(
    rb'(?:\s++|//[^\n]*+|/\*.*?\*/)*+(?:\{\s*+(?:["\'}/]|\w+\s*:|\Z)|\[\s*+(?:[\[\]{"]|\Z))', re.DOTALL
)
_BRACKETED_NAMES = re.compile(rb"\s*\[\[[A-Za-z]")  # as in a wiki
_PAJEK = re.compile(
    rb"(?:\s++|(?:[%#]|/\*)[^\n]*+)*+\*(?:network\b|vertices\b|(?:edges|arcs)\s*\n)", re.IGNORECASE
)
_SQUARE = re.compile(rb"(?:\s++|%[^\n]*+)*+(\d++)[ \t]++\1[ \t]++\d++[ \t]*+\n")


def binary_format(data: bytes) -> str | None:
    """The format of a file that is no text, once it is unpacked."""
    if data.startswith(b"PK\x03\x04"):
        return "xlsx"
    if data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\x00" in data[:1_000]):
        return "parquet"
    for magic, what in _FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"This is {what}.")
    return None


def text_format(text: bytes, name: str) -> str:
    extension = name.lower().rpartition(".")[2] if "." in name else ""
    if root := _XML_ROOT.match(text):
        return _xml_format(root[2].decode().lower(), declared=bool(root[1].strip()))
    if _DOT.match(text):  # before GML, since DOT has “graph [” inside
        return "dot"
    if _GML.match(text, 0, _LONGEST_PREAMBLE):
        return "gml"
    if _JSON.match(text) and (extension in ("json", "cyjs") or not _BRACKETED_NAMES.match(text)):
        return "json"
    for start, what in _UNREAD.items():
        if re.match(start, text[:_LONGEST_PREAMBLE], re.IGNORECASE):
            raise InputError(
                f"This is a graph in the format {what}, which cannot be read. Save it as GraphML."
            )
    if _PAJEK.match(text):
        return "pajek"
    if BANNER.match(text) or (extension == "mtx" and _SQUARE.match(text)):
        return "mtx"
    if is_metis(text) or (extension in ("graph", "metis") and has_counts(text) and not _is_even(text)):
        return "metis"
    return "sif" if is_sif(text, by_name=extension == "sif") else "text"


def _xml_format(root: str, declared: bool) -> str:
    if root in ("graphml", "gexf"):
        return root
    if root == "html":
        raise InputError("This is a web page. If it came from a download link, save the raw file instead.")
    if declared or root == "graph":
        raise InputError(f"This is XML that starts with <{root[:40]}>, and neither GraphML nor GEXF.")
    return "text"  # names may hold markup


def _is_even(text: bytes) -> bool:
    """Whether the first rows all have two cells, or all three, as an edge list has."""
    lines = [line for line in text[:20_000].split(b"\n")[:-1] if line.strip() and not line.startswith(b"%")]
    return {len(line.split()) for line in lines[1:]} in ({2}, {3})
