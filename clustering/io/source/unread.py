"""Files that can be recognised but not read. Each is refused by name, with the way to a file that can."""

import re
from collections.abc import Collection

from clustering.errors import InputError

_AS_CSV = "Save the table as CSV"
_AS_GRAPHML = "Save the graph as GraphML"
_UNPACK = "Unpack it first"
_PICKLE = "a Python pickle, which can run code and is never opened. Save the graph as GraphML or CSV"


def _graph_format(name: str) -> str:
    return f"a graph in the format {name}, which cannot be read. {_AS_GRAPHML}"


_BY_FIRST_BYTES = {
    b"%PDF-": f"a PDF document. {_AS_CSV}",
    b"{\\rtf1": "a document in Rich Text Format. Save it as plain text",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): "a picture, not a graph file",
    b"7z\xbc\xaf": f"a 7z archive. {_UNPACK}",
    b"Rar!\x1a": f"a RAR archive. {_UNPACK}",
    b"\x28\xb5\x2f\xfd": f"packed with Zstandard. {_UNPACK}",
    b"\x04\x22\x4d\x18": f"packed with LZ4. {_UNPACK}",
    b"SQLite format": "an SQLite database. Export the table of edges as CSV",
    b"\x00\x01\x00\x00Standard ": "an Access database. Export the table of edges as CSV",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05", b"ccopy_reg\n", b"ccopyreg\n"): _PICKLE,
    (b"RDX2\n", b"RDX3\n", b"X\n\x00\x00\x00"): "R's own format (RData or RDS). Save it with write.csv",
    (b"MATLAB 5.0", b"MATLAB 7.3"): "a MATLAB file. Load it with scipy.io.loadmat, and use as_graph",
    b"\x89HDF": "an HDF5 file. Load the matrix or the table, and use as_graph",
    (b"ARROW1\x00", b"FEA1\x00"): "an Arrow or Feather file. Save the table as Parquet",
    b"Obj\x01": "an Avro file. Save the table as Parquet",
    b"<stata_dta>": f"a Stata file. {_AS_CSV}",
    (b"$FL2@", b"$FL3@"): f"an SPSS file. {_AS_CSV}",
    bytes(12) + b"\xc2\xea\x81\x60": f"a SAS file. {_AS_CSV}",
    "⛾ gt".encode(): _graph_format("of graph-tool (gt)"),
    b"nkbg00": _graph_format("of NetworKit (binary)"),
}
# The lines of these would pass for edges.
_BY_FIRST_LINES = {
    rb"(?:\s++|#[^\n]*+)*+LEDA\.GRAPH\b": "LEDA",
    rb"\s*\*(?:node|tie) data": "VNA",
    rb"(?:c\b[^\n]*+\n|\n)*+p (?:edge|col|sp|max|min|tw) +\d+ +\d+": "DIMACS",
    rb"(?:\d++ [^\d\n][^\n]*+\n)++#\n\d+ \d": "TGF",
    rb">>graph6<<": "graph6",
    rb">>sparse6<<": "sparse6",
    rb">>digraph6<<": "digraph6",
    rb'\s*\(tlp "': "Tulip (TLP)",
    rb"\s*\(mclheader\b": "MCL",
    rb"(?:\s++|#[^\n]*+)*+\*Nodes[ \d]*\nid\*int": "NWB",
    rb"DGS00\d\n": "DGS",
    rb"(?:\s++|%%[^\n]*+)*+(?:graph|flowchart) +(?:TB|TD|BT|RL|LR)[ ;]*\n[^\n]*--": "Mermaid",
    rb"\s*@startuml": "PlantUML",
    rb"#NEXUS\s": "NEXUS",
    rb"(?:\s++|#[^\n]*+)*+@prefix [\w-]*: *<": "RDF (Turtle)",
    rb"(?:\s++|:?begin\b|//[^\n]*+)*+(?:(?:CREATE|MERGE) *\(\w*:|UNWIND \[|CREATE CONSTRAINT )": "Cypher",
    rb"[^\n]*\n(?: +\d+){4,5} *\n[RPIC][SUHZR][AE] {9,}\d": "Harwell-Boeing",
    rb"!!python/object:networkx": "YAML",
}
# These have no mark of their own: a graph is one word of printable signs.
_BY_EXTENSION = {"g6": "graph6", "graph6": "graph6", "s6": "sparse6", "sparse6": "sparse6", "d6": "digraph6"}
_BY_XML_ROOT = {
    "html": "a web page. If it came from a download link, save the raw file instead",
    "svg": "a picture (SVG), and neither GraphML nor GEXF",
    "workbook": "a workbook in Excel's XML format of 2003. Save it as xlsx or CSV",
    "document": "an XML document, such as a flat OpenDocument spreadsheet. Save it as ods, xlsx or CSV",
    "gxl": _graph_format("GXL"),
    "dynamicnetwork": _graph_format("DyNetML"),
    "dynamicmetanetwork": _graph_format("DyNetML"),
    "directedgraph": _graph_format("DGML"),
    "rdf": _graph_format("RDF/XML"),
    "pathway": _graph_format("KGML or GPML"),
    "sbml": _graph_format("SBML"),
    "mxfile": _graph_format("of draw.io"),
    "osm": _graph_format("of OpenStreetMap"),
}
_BY_MEMBER = {
    r"xl/workbook\.bin": "a binary Excel workbook (xlsb). Save it as xlsx or CSV",
    r"word/document\.xml": f"a Word document. {_AS_CSV}",
    r"ppt/presentation\.xml": f"a PowerPoint presentation. {_AS_CSV}",
    r"Index/Document\.iwa": "a document of Apple's Numbers or Pages. Export it as xlsx or CSV",
    r"Project_xml": "a Gephi project. In Gephi, export the graph as GEXF",
    r"CytoscapeSession[^/]*/.*": "a Cytoscape session. In Cytoscape, export the network as CX2 or GraphML",
    r"[^/]*/data\.pkl": f"a PyTorch file. It holds {_PICKLE}",
}


def refuse_by_bytes(data: bytes) -> None:
    for magic, what in _BY_FIRST_BYTES.items():
        if data.startswith(magic):  # type: ignore[arg-type]
            raise InputError(f"This is {what}.")


def refuse_by_lines(start: bytes, extension: str) -> None:
    name = next((name for lines, name in _BY_FIRST_LINES.items() if re.match(lines, start, re.I)), None)
    if name is None and re.fullmatch(rb"(?:[:&]?[?-~]++\n?)++", start):
        name = _BY_EXTENSION.get(extension)
    if name:
        raise InputError(f"This is {_graph_format(name)}.")


def refuse_by_root(root: str, is_surely_xml: bool) -> None:
    """Refuse XML that starts with <root>. A table's first name may be in angle brackets, too."""
    if root in _BY_XML_ROOT and (is_surely_xml or root == "html"):
        raise InputError(f"This is {_BY_XML_ROOT[root]}.")
    if is_surely_xml:
        raise InputError(f"This is XML that starts with <{root[:40]}>, and neither GraphML, GEXF nor XGMML.")


def refuse_by_members(names: Collection[str]) -> None:
    """Refuse a zip archive that is some program's document."""
    for member, what in _BY_MEMBER.items():
        if any(map(re.compile(member).fullmatch, names)):
            raise InputError(f"This is {what}.")
