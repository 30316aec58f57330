"""GEXF 1.1 to 1.3, as written by Gephi, networkx and graphology."""

from typing import Any

from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.readers.xml_elements import Element, elements, line_of, name_of, typed
from clustering.io.reading import Reading

_WANTED = frozenset(("attribute", "node", "edge", "graph"))

_Meanings = dict[str, tuple[str, str]]  # an attribute's id -> its title and type


def read_gexf(text: bytes, reading: Reading) -> EdgeTable:
    records = Records(reading)
    meanings: dict[str, _Meanings] = {"node": {}, "edge": {}}
    defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
    for name, element in elements(text, _WANTED, reading):
        if name == "attribute":
            parent = element.getparent()
            owner = "edge" if parent is not None and parent.get("class") == "edge" else "node"
            title, kind = element.get("title") or element.get("id", ""), element.get("type", "string").lower()
            meanings[owner][element.get("id", "")] = title, kind
            for child in element:
                if name_of(child) == "default" and (default := typed(child.text, kind)) is not None:
                    defaults[owner][title] = default
        elif name == "node":
            values = defaults["node"] | _values(element, meanings["node"])
            if element.get("label") is not None:
                values["label"] = element.get("label")
            records.node(element.get("id"), values, line_of(element))
        elif name == "edge":
            values = defaults["edge"] | _values(element, meanings["edge"])
            if element.get("weight") is not None:
                values["weight"] = typed(element.get("weight"), "double")
            records.directed |= element.get("type") == "directed"
            records.edge(element.get("source"), element.get("target"), values, line_of(element))
        else:
            records.directed |= element.get("defaultedgetype") == "directed"
            if element.get("mode") == "dynamic":
                reading.notes.append(
                    "The graph changes over time. Read all of it at once, with the last of each value."
                )
    return records.table(usual_weight=1.0)


def _values(element: Element, meanings: _Meanings) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for child in element:
        name = name_of(child)
        if name == "attvalues":
            for entry in child.iterchildren("*"):
                key = entry.get("for") or entry.get("id", "")
                title, kind = meanings.get(key, (key, None))
                values[title] = typed(entry.get("value"), kind)
        elif name == "position":
            values["x"], values["y"] = typed(child.get("x"), "double"), typed(child.get("y"), "double")
    return values
