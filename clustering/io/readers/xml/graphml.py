"""GraphML, as written by Gephi, networkx, igraph, Cytoscape and yEd."""

from contextlib import suppress
from itertools import combinations
from typing import Any

from clustering.io.assembly.attributes import truth
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.readers.xml.elements import Element, elements, line_of, name_of, typed
from clustering.io.reading import Reading
from clustering.support.wording import counted

_WANTED = frozenset(("key", "node", "edge", "hyperedge", "graph"))


def read_graphml(text: bytes, reading: Reading) -> EdgeTable:
    records, keys = Records(reading), _Keys()
    graphs = hyperedges = 0
    for name, element in elements(text, _WANTED, reading):
        if name == "key":
            keys.declare(element)
        elif name == "graph":
            if not graphs and element.get("edgedefault") == "directed":
                records.directed = True
            graphs += name_of(element.getparent()) == "graphml"
        elif graphs or name_of(element.getparent()) != "graph":
            continue
        elif name == "node":
            records.node(element.get("id"), keys.values(element, "node"), line_of(element))
        elif name == "edge":
            values = keys.values(element, "edge")
            if "weight" in element.attrib:
                values.setdefault("weight", typed(element.get("weight"), "double"))
            directed = truth(element.get("directed"))
            records.edge(element.get("source"), element.get("target"), values, line_of(element), directed)
        else:
            hyperedges += 1
            ends = [child.get("node") for child in element if name_of(child) == "endpoint"]
            records.expect(len(ends) * (len(ends) - 1) // 2, line_of(element))
            values = keys.values(element, "hyperedge")
            for source, target in combinations(ends, 2):
                records.edge(source, target, values, line_of(element), directed=False)
    if hyperedges:
        reading.notes.append(f"Joined all the ends of {counted(hyperedges, 'hyperedge')} in pairs.")
    if graphs > 1:
        reading.notes.append(f"The file holds {graphs:,} graphs. Read the first.")
    return records.table()


class _Keys:
    """The declared attributes. Cytoscape leaves some out, and igraph uses one id for nodes and edges."""

    def __init__(self) -> None:
        self.meanings: dict[tuple[str, str], tuple[str, str]] = {}
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}, "hyperedge": {}}

    def declare(self, key: Element) -> None:
        title, kind = key.get("attr.name") or key.get("id", ""), key.get("attr.type", "string").lower()
        default = next((typed(child.text, kind) for child in key if name_of(child) == "default"), None)
        for owner, defaults in self.defaults.items():
            if key.get("for", "all") in (owner, "all"):
                self.meanings[owner, key.get("id", "")] = title, kind
                if default is not None:
                    defaults[title] = default

    def values(self, element: Element, owner: str) -> dict[str, Any]:
        values, drawn = dict(self.defaults[owner]), {}
        for data in element:
            if name_of(data) != "data":
                continue
            key = data.get("key", "")
            title, kind = self.meanings.get((owner, key), (key, None))
            if len(data):
                drawn.update(_drawn(data) if owner == "node" else {})
            elif (value := typed(data.text, "string" if title == "label" else kind)) is not None:
                values[title] = value
        return drawn | values


def _drawn(data: Element) -> dict[str, Any]:
    """The label and the centre of a node that yEd drew."""
    found: dict[str, Any] = {}
    for part in data.iter():
        name = name_of(part)
        if name in ("nodelabel", "label.text") and (part.text or "").strip():
            found.setdefault("label", part.text)
        elif name == "label" and part.get("Text"):
            found.setdefault("label", part.get("Text"))
        elif name in ("geometry", "rectd"):
            box = {key.lower(): value for key, value in part.attrib.items()}
            with suppress(KeyError, ValueError):
                found.setdefault("x", float(box["x"]) + float(box.get("width", 0)) / 2)
                found.setdefault("y", float(box["y"]) + float(box.get("height", 0)) / 2)
    return found
