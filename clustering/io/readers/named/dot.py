"""Graphviz's DOT language. pydot's parser takes minutes on a large graph, so this one is our own."""

import html
import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import Any, NamedTuple

from clustering.errors import InputError
from clustering.io.assembly.attributes import inferred, truth, unescaped
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.reading import Reading, fault, quoted

_TOKEN = re.compile(
    r"(?:\s++|//[^\n]*+|/\*.*?\*/|#[^\n]*+)*+"
    r'(?:(?P<sign>--|->|[{}\[\];,=:+<])|"(?P<string>(?:[^"\\]++|\\.)*+)"'
    r"|(?P<word>-?[\w.\x80-\U0010ffff]++(?:(?<=\d[eE])[+-]\d++)?)|(?P<stray>.)|\Z)",
    re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = frozenset(("strict", "graph", "digraph", "subgraph", "node", "edge"))
_LOOKS = re.compile(
    r"font.*|shape|style|width|height|fixedsize|margin|penwidth|arrow.*|len|minlen|lp|xlp|(head|tail)_lp|_.*draw_"
)


class _Token(NamedTuple):
    kind: str  # "id", "end", or the keyword or sign itself
    text: str
    line: int


@dataclass
class _Scope:
    """A graph or subgraph: its own attributes, its defaults for nodes and edges, and the nodes in it."""

    graph: dict[str, str] = field(default_factory=dict)
    node: ChainMap[str, str] = field(default_factory=ChainMap)
    edge: ChainMap[str, str] = field(default_factory=ChainMap)
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)
    title: str = ""

    def inner(self) -> "_Scope":
        """A subgraph. It follows these defaults, as they change, wherever it sets none of its own."""
        return _Scope(node=self.node.new_child(), edge=self.edge.new_child())


def read_dot(text: bytes, reading: Reading) -> EdgeTable:
    return _Parser(text.decode(), reading).graph()


def _tokens(text: str) -> Iterator[_Token]:
    at, line = 0, 1
    while (match := _TOKEN.match(text, at)) and (kind := match.lastgroup):
        value, end = match[kind], match.end()
        line += text.count("\n", at, match.start(kind))
        if kind == "stray":
            problem = "opens a name that is never closed" if value == '"' else "is out of place in DOT"
            raise fault(line, f"{quoted(value)} {problem}.")
        if kind == "string":
            yield _Token("id", value.replace("\\\n", "").replace('\\"', '"'), line)
        elif kind == "word":
            yield _Token(value.lower() if value.lower() in _KEYWORDS else "id", value, line)
        elif value == "<":
            end = _end_of_markup(text, end, line)
            words = re.sub(r"<[^<>]*>", " ", text[match.end() : end - 1])
            yield _Token("id", " ".join(html.unescape(words).split()), line)
        else:
            yield _Token(value, value, line)
        at, line = end, line + text.count("\n", match.start(kind), end)
    while True:
        yield _Token("end", "", line)


def _end_of_markup(text: str, start: int, line: int) -> int:
    depth = 1
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise fault(line, "“<” opens a label that is never closed.")


class _Parser:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str, reading: Reading) -> None:
        self.reading, self.records = reading, Records(reading)
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.nodes: dict[str, dict[str, str]] = {}
        self.subgraphs: dict[str, _Scope] = {}
        self.clusters: dict[str, _Scope] = {}  # the innermost around each node
        self.strict_edges: dict[tuple[str, ...], tuple[dict[str, Any], int]] | None = None

    def graph(self) -> EdgeTable:
        if self.take("strict"):
            self.strict_edges = {}
        self.records.directed = bool(self.take("digraph"))
        if not self.records.directed:
            self.need("graph", "“graph” or “digraph”")
        if self.next.kind == "id":
            self.name()
        self.block(_Scope(), 1)
        if self.next.kind in ("strict", "graph", "digraph"):
            self.reading.notes.append("The file holds several graphs. Read the first.")
        elif self.next.kind not in ("end", ";"):
            raise self.misplaced("the end of the file")
        for (source, target), (values, line) in (self.strict_edges or {}).items():
            self.record(source, target, values, line)
        for name, values in self.nodes.items():
            if name in self.clusters:
                values.setdefault("subgraph", self.clusters[name].title)
            self.records.node(name, _node_attributes(name, values))
        return self.records.table(usual_weight=1.0)

    def block(self, scope: _Scope, depth: int) -> None:
        self.reading.limit("max_depth", depth, self.next.line)
        self.need("{", "“{”")
        while not self.take("}"):
            if not (self.take(";") or self.take(",")):
                self.statement(scope, depth)

    def statement(self, scope: _Scope, depth: int) -> None:
        line = self.next.line
        if default := self.take("node") or self.take("edge") or self.take("graph"):
            getattr(scope, default.kind).update(self.attributes())
            return
        first = self.name() if self.next.kind == "id" else None
        if first is not None and self.take("="):
            scope.graph[first] = self.name()
            return
        groups = [self.ends(scope, depth, first)]
        while self.take("--") or self.take("->"):
            groups.append(self.ends(scope, depth, self.name() if self.next.kind == "id" else None))
        values = self.attributes()
        if len(groups) == 1:
            for name in groups[0]:
                self.nodes[name].update(values)
        defaults = _edge_attributes(scope.edge) if len(groups) > 1 else {}
        for sources, targets in pairwise(groups):
            self.records.expect(len(sources) * len(targets) + len(self.strict_edges or ()), line)
            for pair in product(sources, targets):
                self.edge(pair, defaults, _edge_attributes(values), line)

    def ends(self, scope: _Scope, depth: int, name: str | None) -> list[str]:
        """The nodes on one side of an edge: a subgraph's, or `name` and any that follow after commas."""
        if name is None:
            return self.subgraph(scope, depth)
        names = [name]
        while self.next.kind in (":", ","):
            is_port = self.take(":") or not self.take(",")
            if is_port:
                self.name()
            elif self.next.kind == "id":
                names.append(self.name())
        for name in names:
            scope.members[name] = None
            if name not in self.nodes:
                self.nodes[name] = dict(scope.node)
        return names

    def subgraph(self, outer: _Scope, depth: int) -> list[str]:
        if self.next.kind not in ("subgraph", "{"):
            raise self.misplaced("a node")
        line = self.next.line
        name = self.name() if self.take("subgraph") and self.next.kind == "id" else None
        inner = outer.inner() if name is None else outer.subgraphs.setdefault(name, outer.inner())
        if name is not None and self.next.kind != "{":  # a bare name stands for the subgraph, wherever it was
            inner = self.subgraphs.get(name, inner)
        else:
            self.block(inner, depth + 1)
        if name is not None:
            self.subgraphs[name] = inner
        flag = inner.graph.get("cluster", "")
        if (name or "").lower().startswith("cluster") or truth(flag) or flag.lower() == "yes":
            inner.title = _caption(inner.graph.get("label", "")) or name or f"cluster on line {line}"
            for member in inner.members:
                self.clusters.setdefault(member, inner)
        outer.members.update(inner.members)
        return list(inner.members)

    def edge(self, pair: tuple[str, str], defaults: dict[str, Any], own: dict[str, Any], line: int) -> None:
        if self.strict_edges is None:
            self.record(*pair, defaults | own, line)
        else:  # a strict graph has each edge once, and the defaults count only when it is first stated
            key = pair if self.records.directed else tuple(sorted(pair))
            self.strict_edges.setdefault(key, (dict(defaults), line))[0].update(own)

    def record(self, source: str, target: str, values: dict[str, Any], line: int) -> None:
        arrows = values.get("dir") if self.records.directed else None
        if arrows == "back":
            source, target = target, source
        self.records.edge(source, target, values, line, False if arrows in ("both", "none") else None)

    def attributes(self) -> dict[str, str]:
        values = {}
        while self.take("["):
            while not self.take("]"):
                key = self.name()
                values[key] = self.name() if self.take("=") else "true"
                if self.next.kind in (",", ";"):
                    self.take(self.next.kind)
        return values

    def name(self) -> str:
        pieces = [self.need("id", "a name").text]
        while self.take("+"):
            pieces.append(self.need("id", "a name").text)
        return "".join(pieces)

    def take(self, kind: str) -> _Token | None:
        if self.next.kind != kind:
            return None
        taken, self.next = self.next, next(self.tokens)
        return taken

    def need(self, kind: str, described: str) -> _Token:
        if token := self.take(kind):
            return token
        raise self.misplaced(described)

    def misplaced(self, expected: str) -> InputError:
        if self.next.kind == "end":
            return fault(self.next.line, "the graph is never closed. The file seems to be cut short.")
        return fault(self.next.line, f"DOT expects {expected} here, not {quoted(self.next.text)}.")


def _caption(label: str) -> str:
    return unescaped(re.sub(r"\\[nlr]", " ", label))


def _edge_attributes(given: Mapping[str, str]) -> dict[str, Any]:
    return {
        key: inferred(_caption(value) if key == "label" else value)
        for key, value in given.items()
        if key != "pos" and not _LOOKS.fullmatch(key)
    }


def _node_attributes(name: str, given: dict[str, str]) -> dict[str, Any]:
    values: dict[str, Any] = {
        key: inferred(value) for key, value in given.items() if not _LOOKS.fullmatch(key)
    }
    values.pop("label", None)
    if given.get("label", r"\N") != r"\N":
        values["label"] = _caption(given["label"]).replace(r"\N", name)
    with suppress(KeyError, ValueError):
        values["x"], values["y"] = map(float, given["pos"].strip("()[]!").split(",")[:2])
        del values["pos"]
    return values
