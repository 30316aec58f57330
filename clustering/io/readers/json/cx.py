"""CX and CX2, the formats of Cytoscape and NDEx: a list of aspects, each of which may come in pieces."""

from collections import defaultdict
from typing import Any

from clustering.errors import InputError
from clustering.io.assembly.attributes import inferred
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import as_text
from clustering.io.reading import Reading, quoted

_Object = dict[str, Any]
_Aspects = defaultdict[str, list[_Object]]

_MARKS = frozenset(("CXVersion", "numberVerification", "metaData", "attributeDeclarations"))
_SHORT_KEYS = {"n": "name", "r": "represents", "i": "interaction", "x": "x", "y": "y"}
_NUMBERS = ("double", "float", "integer", "long", "short")


def is_cx(document: Any) -> bool:
    parts = document if isinstance(document, list) else ()
    return any(
        isinstance(part, dict) and not _MARKS.isdisjoint(part) and len(part) <= 2 for part in parts[:3]
    )


def cx_table(document: list[Any], reading: Reading) -> EdgeTable:
    aspects: _Aspects = defaultdict(list)
    for part in document:
        for name, listed in part.items() if isinstance(part, dict) else ():
            aspects[name] += [e for e in listed if isinstance(e, dict)] if isinstance(listed, list) else []
    for status in aspects["status"]:
        if status.get("success") is False:
            raise InputError(f"The CX file says that its export failed: {quoted(status.get('error', ''))}.")

    records = Records(reading)
    records.directed = None
    for node, values in zip(aspects["nodes"], _values(aspects, "node", reading), strict=True):
        records.node(_id(node), values)
    for edge, values in zip(aspects["edges"], _values(aspects, "edge", reading), strict=True):
        directed = values.pop("directed") if isinstance(values.get("directed"), bool) else None
        records.edge(edge.get("s"), edge.get("t"), values, directed=directed)
    return records.table()


def _id(element: _Object) -> str:
    return as_text(element.get("id", element.get("@id")))


def _values(aspects: _Aspects, owner: str, reading: Reading) -> list[_Object]:
    """The attributes of each node or edge. CX2 has them inside, under short names; CX has them apart."""
    declared = {
        title: about
        for declarations in aspects["attributeDeclarations"]
        for title, about in _object(declarations.get(f"{owner}s")).items()
        if isinstance(about, dict)
    }
    titles = {as_text(about["a"]): title for title, about in declared.items() if "a" in about}
    defaults = {title: about["v"] for title, about in declared.items() if "v" in about}
    reading.declared(len(defaults) * len(aspects[f"{owner}s"]), "attribute cells")
    apart = _kept_apart(aspects, owner)
    return [
        defaults
        | {title: element[key] for key, title in _SHORT_KEYS.items() if key in element}
        | {titles.get(key, key): value for key, value in _object(element.get("v")).items()}
        | apart.get(_id(element), {})
        for element in aspects[f"{owner}s"]
    ]


def _kept_apart(aspects: _Aspects, owner: str) -> dict[str, _Object]:
    apart: defaultdict[str, _Object] = defaultdict(dict)
    for attribute in aspects[f"{owner}Attributes"]:
        value, owners = attribute.get("v"), attribute.get("po")
        if isinstance(value, str) and attribute.get("d") in _NUMBERS:
            value = inferred(value)
        for each in owners if isinstance(owners, list) else [owners]:
            apart[as_text(each)][as_text(attribute.get("n"))] = value
    for place in aspects["cartesianLayout"] if owner == "node" else ():
        apart[as_text(place.get("node"))].update(x=place.get("x"), y=place.get("y"))
    return apart


def _object(value: Any) -> _Object:
    return value if isinstance(value, dict) else {}
