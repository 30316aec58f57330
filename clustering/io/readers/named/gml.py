"""GML, as written by Newman, networkx, igraph, Gephi, Cytoscape and yEd."""

import re
from itertools import count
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
_PLAIN_VALUE = r'[^\s\[\]"]++|"[^"\\\n]*+"'
_PLAIN_PAIR = re.compile(rf"(\s*+\w++\s++)({_PLAIN_VALUE})")
_PLAIN_EDGE = re.compile(rf"(\s*+edge\s*+\[)((?:\s*+\w++\s++(?:{_PLAIN_VALUE})){{2,30}})(\s*+\])")
_BETWEEN_RUNS = 20  # edges that are read singly before a run is tried, since each try compiles a pattern


def read_gml(text: bytes, reading: Reading) -> EdgeTable:
    return _Parser(text.decode(), reading).table()


class _Parser:
    """Reads the first graph's nodes and edges. Inner lists are flattened: graphics.x."""

    def __init__(self, text: str, reading: Reading) -> None:
        self.text, self.reading, self.records = text, reading, Records(reading)
        self.line, self.counted_to = 1, 0

    def table(self) -> EdgeTable:
        text, reading = self.text, self.reading
        path: list[str] = []
        outer: dict[str, str] = {}
        values, prefix, graphs, at, singly = outer, "", 0, 0, 0
        while (step := _STEP.match(text, at)) and step.lastindex:
            closing, key, opening, string, word, stray = step.groups()
            at = step.end()
            if opening:
                path.append(key.lower())
                reading.limit("max_depth", len(path), self.line)
                graphs += path == ["graph"]
                if len(path) == 2:
                    values = {}
                    self.go_to(step.start(2))
                prefix = ".".join([*path[2:], ""])
            elif key:
                values[prefix + key] = string or word
            elif closing and path:
                if graphs == 1 and path in (["graph", "node"], ["graph", "edge"], ["graph"]):
                    self.record(path[-1], values)
                    singly += path[-1] == "edge"
                    if singly == _BETWEEN_RUNS:
                        at, singly = self.run_of_edges(at), 0
                path.pop()
                values, prefix = values if len(path) >= 2 else outer, ".".join([*path[2:], ""])
            elif closing or text[at:].strip():
                problem = f"{quoted(closing or stray)} is out of place: GML expects a key and its value here."
                raise fault(text.count("\n", 0, at) + 1, problem)
        if path:
            raise fault(
                self.line, f"the {quoted(path[:2][-1])} list is never closed. The file seems to be cut short."
            )
        if not graphs:
            raise InputError(
                "Found no edges: a GML file holds them in “graph [ ... ]”, and this one has none."
            )
        if graphs > 1:
            reading.notes.append(f"The file holds {graphs:,} graphs. Read the first.")
        return self.records.table()

    def go_to(self, at: int) -> None:
        self.line, self.counted_to = self.line + self.text.count("\n", self.counted_to, at), at

    def record(self, kind: str, values: dict[str, str]) -> None:
        if kind == "node":
            self.records.node(
                _bare(values.pop("id", values.get("label"))), _node_attributes(values), self.line
            )
        elif kind == "edge":
            source, target = _bare(values.pop("source", None)), _bare(values.pop("target", None))
            directed = truth(_bare(values.pop("directed", None)))
            own = {key: _value(token, key) for key, token in values.items() if "." not in key}
            self.records.edge(source, target, own, self.line, directed)
        else:
            self.records.directed = _bare(values.get("directed")) == "1"

    def run_of_edges(self, at: int) -> int:
        """Take at once all the edges from `at` on that differ only in their values."""
        if not (first := _PLAIN_EDGE.match(self.text, at)):
            return at
        leads = [lead for lead, _ in _PLAIN_PAIR.findall(first[2])]
        keys = [lead.strip() for lead in leads]
        if len(set(keys)) < len(keys) or "directed" in keys or not {"source", "target"} <= set(keys):
            return at
        fixed = [re.escape(part) for part in (first[1] + leads[0], *leads[1:], first[3])]
        run = re.compile(f"(?:{f'(?:{_PLAIN_VALUE})'.join(fixed)})*+").match(self.text, at)
        assert run
        rows = re.compile(f"({_PLAIN_VALUE})".join(fixed)).findall(self.text, at, run.end())
        if not rows:
            return at
        tokens = dict(zip(keys, zip(*rows, strict=True), strict=True))
        sources, targets = (list(map(_bare, tokens.pop(end))) for end in ("source", "target"))
        values = {key: [_value(token, key) for token in column] for key, column in tokens.items()}
        self.go_to(self.text.index("edge", at))
        self.records.edges(sources, targets, values, count(self.line, first[0].count("\n")))
        return run.end()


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
