"""GML, as written by Newman, networkx, igraph, Gephi, Cytoscape and yEd."""

import re
from collections.abc import Iterator
from typing import Any

from clustering.errors import InputError
from clustering.io.assembly.attributes import inferred, truth, unescaped
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.reading import Reading, fault, quoted

# A quote ends its string unless a backslash escapes it, as Gephi does; but "C:\" at a line's end is whole.
_STRING = r'"(?:[^"\\]++|\\"(?![ \t]*+(?:\n|\]|\Z))|\\)*+"'
_STEP = re.compile(
    rf'(?:\s++|#[^\n]*+)*+(?:(\])|([^\s\[\]"]++)\s*+(?:(\[)|({_STRING})|([^\s\[\]"]++))|(\S++)|\Z)'
)


def read_gml(text: bytes, reading: Reading) -> EdgeTable:
    records = Records(reading)
    for kind, values, line in _entries(text.decode(), reading):
        if kind == "node":
            records.node(_bare(values.pop("id", values.get("label"))), _node_attributes(values), line)
        elif kind == "edge":
            source, target = _bare(values.pop("source", None)), _bare(values.pop("target", None))
            directed = truth(_bare(values.pop("directed", None)))
            own = {key: _value(token, key) for key, token in values.items() if "." not in key}
            records.edge(source, target, own, line, directed)
        else:
            records.directed = _bare(values.get("directed")) == "1"
    return records.table()


def _entries(text: str, reading: Reading) -> Iterator[tuple[str, dict[str, str], int]]:
    """The first graph's nodes and edges, then itself. Inner lists are flattened: graphics.x."""
    path: list[str] = []
    outer: dict[str, str] = {}
    values, prefix, graphs, line, counted_to = outer, "", 0, 1, 0
    for step in _STEP.finditer(text):
        closing, key, opening, string, word, stray = step.groups()
        if opening:
            path.append(key.lower())
            reading.limit("max_depth", len(path), line)
            graphs += path == ["graph"]
            if len(path) == 2:
                line += text.count("\n", counted_to, step.start(2))
                values, counted_to = {}, step.start(2)
            prefix = ".".join([*path[2:], ""])
        elif key:
            values[prefix + key] = string or word
        elif closing and path:
            if graphs == 1 and path in (["graph", "node"], ["graph", "edge"], ["graph"]):
                yield path[-1], values, line
            path.pop()
            values, prefix = values if len(path) >= 2 else outer, ".".join([*path[2:], ""])
        elif closing or (stray and text[step.end() :].strip()):
            problem = f"{quoted(closing or stray)} is out of place: GML expects a key and its value here."
            raise fault(text.count("\n", 0, step.end()) + 1, problem)
    if path:
        raise fault(line, f"the {quoted(path[:2][-1])} list is never closed. The file seems to be cut short.")
    if not graphs:
        raise InputError("Found no edges: a GML file holds them in “graph [ ... ]”, and this one has none.")
    if graphs > 1:
        reading.notes.append(f"The file holds {graphs:,} graphs. Read the first.")


def _bare(token: str | None) -> str | None:
    """A value without its quotes and escapes."""
    if token is None or token[0] != '"':
        return token
    return unescaped(token[1:-1].replace('\\"', '"'))


def _node_attributes(values: dict[str, str]) -> dict[str, Any]:
    drawn = {"graphics.x": "x", "graphics.y": "y", "graphics.center.x": "x", "graphics.center.y": "y"}
    drawn["labelgraphics.text"] = "label"
    kept = {
        key: token for key, token in values.items() if not key.startswith(("graphics.", "labelgraphics."))
    }
    for key, meaning in drawn.items():
        if key in values:
            kept.setdefault(meaning, values[key])
    return {key: _value(token, key) for key, token in kept.items()}


def _value(token: str, key: str) -> Any:
    if token[0] == '"' or key == "label":
        return _bare(token)
    try:
        return inferred(token) if token.lstrip("-").isdigit() else float(token)
    except ValueError:
        return token
