"""The graph with its records, clusters, colours and positions, as GraphML and GEXF.

Both are written as text, a block at a time: an XML tree of a million edges would take gigabytes.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, repeat
from typing import BinaryIO, NamedTuple

import numpy as np
import pandas as pd

from clustering.export.edges import Listing, listing
from clustering.export.markup import xml_text
from clustering.export.tables import membership_table, without_clashes
from clustering.graph import Graph
from clustering.result import Clustering
from clustering.support.arrays import Floats
from clustering.version import __version__

# Titles that Gephi, networkx or igraph give a meaning of their own.
_RESERVED = ("id", "label", "x", "y", "z", "r", "g", "b", "size", "color", "viz", "timeset")
_RESERVED_ON_EDGES = ("id", "key", "weight", "networkx_key")
_LINES_A_BLOCK = 50_000

_Key = tuple[str, str, str]  # an attribute's id, title and type


class Drawing(NamedTuple):
    """A position and a colour (#rrggbb) for each node."""

    positions: Floats
    colours: Sequence[str]


class _Column(NamedTuple):
    """An attribute as escaped text, with None for a missing value. `kind` is its type in GEXF."""

    title: str
    kind: str
    cells: list[str | None]


def write_graphml(
    result: Clustering, names: Mapping[int, str] | None, drawing: Drawing, file: BinaryIO
) -> None:
    graph, ids = result.graph, _ids(result.graph)
    looks = pd.DataFrame({"label": graph.display_names, "color": drawing.colours, "size": _sizes(graph)})
    looks[["x", "y"]] = drawing.positions
    looks[["r", "g", "b"]] = _channels(drawing.colours)
    columns = [*_columns(looks), *_attributes(result, names)]
    keys = [*looks.columns, *(f"a{at}" for at in range(len(columns) - looks.shape[1]))]
    edges, edge_keys = _listed(graph)

    def lines() -> Iterator[str]:
        yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        node_keys = [(key, title, kind) for key, (title, kind, _) in zip(keys, columns, strict=True)]
        for owner, declared in (("node", node_keys), ("edge", edge_keys)):
            for key, title, kind in declared:
                spelled = "int" if kind == "integer" else kind
                yield f'<key id="{key}" for="{owner}" attr.name="{title}" attr.type="{spelled}"/>'
        yield '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>'
        yield f'<graph edgedefault="{_direction(edges)}">'
        cells: Sequence[tuple[str, str]]
        for node, cells in zip(ids, _rows(columns, keys), strict=True):
            data = "".join([f'<data key="{key}">{cell}</data>' for key, cell in cells])
            yield f'<node id="{node}">{data}</node>'
        for source, target, weight, cells in _edges(edges, edge_keys, ids):
            data = "" if weight is None else f'<data key="weight">{weight}</data>'
            for key, cell in cells:
                data += f'<data key="{key}">{cell}</data>'
            yield f'<edge source="{source}" target="{target}">{data}</edge>'
        yield "</graph>\n</graphml>"

    _write(lines(), file)


def write_gexf(result: Clustering, names: Mapping[int, str] | None, drawing: Drawing, file: BinaryIO) -> None:
    """Version 1.2, the newest that every reader of GEXF knows."""
    graph, ids, columns = result.graph, _ids(result.graph), _attributes(result, names)
    keys = [f"a{at}" for at in range(len(columns))]
    looks = zip(_channels(drawing.colours).tolist(), drawing.positions.tolist(), _sizes(graph), strict=True)
    nodes = zip(ids, graph.display_names, _rows(columns, keys), looks, strict=True)
    edges, edge_keys = _listed(graph)

    def lines() -> Iterator[str]:
        space = "http://www.gexf.net/1.2draft"
        yield f'<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="1.2">'
        yield f"<meta><creator>Cluster Atlas {__version__}</creator></meta>"
        yield f'<graph defaultedgetype="{_direction(edges)}" mode="static">'
        if edge_keys:
            yield '<attributes class="edge" mode="static">'
            yield from (f'<attribute id="{key}" title="{t}" type="{kind}"/>' for key, t, kind in edge_keys)
            yield "</attributes>"
        yield '<attributes class="node" mode="static">'
        for key, (title, kind, _) in zip(keys, columns, strict=True):
            yield f'<attribute id="{key}" title="{title}" type="{kind}"/>'
        yield "</attributes>\n<nodes>"
        cells: Sequence[tuple[str, str]]
        for node, label, cells, ((red, green, blue), (x, y), size) in nodes:
            values = "".join([f'<attvalue for="{key}" value="{cell}"/>' for key, cell in cells])
            yield (
                f'<node id="{node}" label="{xml_text(label)}"><attvalues>{values}</attvalues>'
                f'<viz:color r="{red}" g="{green}" b="{blue}"/><viz:position x="{x}" y="{y}" z="0.0"/>'
                f'<viz:size value="{size}"/></node>'
            )
        yield "</nodes>\n<edges>"
        for at, (source, target, weight, cells) in enumerate(_edges(edges, edge_keys, ids)):
            head = f'<edge id="{at}" source="{source}" target="{target}"'
            head += "" if weight is None else f' weight="{weight}"'
            values = "".join([f'<attvalue for="{key}" value="{cell}"/>' for key, cell in cells])
            yield f"{head}><attvalues>{values}</attvalues></edge>" if values else f"{head}/>"
        yield "</edges>\n</graph>\n</gexf>"

    _write(lines(), file)


def _write(lines: Iterator[str], file: BinaryIO) -> None:
    file.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    while block := list(islice(lines, _LINES_A_BLOCK)):
        file.write("\n".join([*block, ""]).encode())


def _ids(graph: Graph) -> list[str]:
    """The names, escaped. Those that differed only in characters that XML forbids are kept apart."""
    ids = [xml_text(name) for name in graph.names]
    taken, seen = set(ids), set()
    for node, name in enumerate(ids if len(taken) < len(ids) else ()):
        if name in seen:
            while ids[node] in taken:
                ids[node] += "'"
            taken.add(ids[node])
        seen.add(name)
    return ids


def _attributes(result: Clustering, names: Mapping[int, str] | None) -> list[_Column]:
    table = membership_table(result, names).drop(columns=["node", "label"], errors="ignore")
    return _columns(without_clashes(table, _RESERVED))


def _columns(table: pd.DataFrame) -> list[_Column]:
    typed = ((title, *_typed(column)) for title, column in table.items())
    return [_Column(xml_text(str(title)), kind, _cells(column, kind)) for title, kind, column in typed]


def _typed(column: pd.Series) -> tuple[str, pd.Series]:
    if pd.api.types.is_object_dtype(column):
        column = column.convert_dtypes()
    kind = {"b": "boolean", "i": "long", "u": "long", "f": "double"}.get(column.dtype.kind, "string")
    if kind == "long":
        known = column.dropna()
        largest = max(-int(known.min()), int(known.max())) if len(known) else 0
        kind = "integer" if largest < 2**31 else "long" if largest < 2**63 else "string"
    return kind, column


def _cells(column: pd.Series, kind: str) -> list[str | None]:
    spell = {"boolean": lambda value: str(value).lower(), "double": _double}.get(kind, str)
    cells = [None if gap else spell(value) for value, gap in zip(column.tolist(), column.isna(), strict=True)]
    return [xml_text(cell) if cell else None for cell in cells] if kind == "string" else cells


def _double(value: float) -> str:
    return repr(value).replace("inf", "Infinity")


def _rows(columns: list[_Column], keys: list[str]) -> Iterator[list[tuple[str, str]]]:
    for cells in zip(*(column.cells for column in columns), strict=True):
        yield [(key, cell) for key, cell in zip(keys, cells, strict=True) if cell is not None]


def _listed(graph: Graph) -> tuple[Listing, list[_Key]]:
    edges = listing(graph)
    edges = edges._replace(columns=without_clashes(edges.columns, _RESERVED_ON_EDGES))
    titled = enumerate(edges.columns.items())
    return edges, [(f"e{at}", xml_text(str(title)), _typed(column)[0]) for at, (title, column) in titled]


def _direction(edges: Listing) -> str:
    return "directed" if edges.directed else "undirected"


def _edges(
    edges: Listing, keys: list[_Key], ids: list[str]
) -> Iterator[tuple[str, str, float | None, Sequence[tuple[str, str]]]]:
    for start in range(0, len(edges.sources), _LINES_A_BLOCK):
        block = slice(start, start + _LINES_A_BLOCK)
        sources, targets = ([ids[node] for node in end[block].tolist()] for end in edges[:2])
        weights = repeat(None) if edges.weights is None else edges.weights[block].tolist()
        columns = [
            _Column(title, kind, _cells(edges.columns.iloc[block, at], kind))
            for at, (_, title, kind) in enumerate(keys)
        ]
        cells = _rows(columns, [key for key, _, _ in keys]) if keys else repeat(())
        yield from zip(sources, targets, weights, cells, strict=False)


def _channels(colours: Sequence[str]) -> np.ndarray:
    return np.frombuffer(bytes.fromhex("".join(colours).replace("#", "")), np.uint8).reshape(-1, 3)


def _sizes(graph: Graph) -> list[float]:
    return np.round(4 + 12 * np.sqrt(graph.degrees / graph.degrees.max(initial=1)), 1).tolist()
