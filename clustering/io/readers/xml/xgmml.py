"""XGMML, as written by Cytoscape 2 and 3."""

from typing import Any

from clustering.errors import InputError
from clustering.io.assembly.attributes import truth
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.readers.xml.elements import Element, elements, line_of, name_of, typed
from clustering.io.reading import Reading
from clustering.support.wording import counted

_WANTED = frozenset(("node", "edge", "graph"))
_CYTOSCAPE = "{http://www.cytoscape.org}"
_REFERENCE = "{http://www.w3.org/1999/xlink}href"


def read_xgmml(text: bytes, reading: Reading) -> EdgeTable:
    records, stand_ins = Records(reading), 0
    for name, element in elements(text, _WANTED, reading):
        if name == "graph":  # the outermost ends last
            records.directed = bool(truth(element.get("directed")))
        elif _REFERENCE in element.attrib:  # a group or a view points to what is defined elsewhere
            continue
        elif name == "node":
            identifier = element.get("id") or element.get("label") or element.get("name")
            records.node(identifier, _values(element), line_of(element))
        elif any(att.get("name") == "__isMetaEdge" and truth(att.get("value")) for att in element):
            stand_ins += 1
        else:
            directed = truth(element.get(_CYTOSCAPE + "directed"))
            ends = element.get("source"), element.get("target")
            records.edge(*ends, _values(element), line_of(element), directed)
    if not records.ids and not records.sources:
        raise InputError(
            "Found no edges: the XML starts with <graph>, as XGMML does, but has no <node> in it."
        )
    if stand_ins:
        reading.notes.append(
            f"Left out {counted(stand_ins, 'edge')} that Cytoscape draws for a closed group."
        )
    return records.table()


def _values(element: Element) -> dict[str, Any]:
    values = {key: element.get(key) for key in ("label", "name") if key in element.attrib}
    if "weight" in element.attrib:
        values["weight"] = typed(element.get("weight"), "double")
    for child in element:
        kind, title = name_of(child), child.get("name")
        if kind == "graphics":
            centre = next((part for part in child if name_of(part) == "center"), child)
            values |= {axis: typed(centre.get(axis), "double") for axis in "xy" if axis in centre.attrib}
        elif kind == "att" and title and not truth(child.get(_CYTOSCAPE + "hidden")):
            value = [_value(item) for item in child] or None if child.get("type") == "list" else _value(child)
            if value is not None:
                values["weight" if title.lower() == "weight" and "weight" in values else title] = value
    return values


def _value(att: Element) -> Any:
    return typed(att.get("value", att.text), att.get("type", "").lower() or None)
