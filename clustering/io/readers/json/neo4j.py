"""Neo4j's JSON: APOC's exports, and the results of a query as its browser, drivers and HTTP API give them.

All of them nest the same two kinds of object in their own ways, so these are looked for everywhere.
"""

from typing import Any

from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import as_text
from clustering.io.reading import Reading

_Object = dict[str, Any]

_IDS = ("identity", "id", "elementId")
_ENDS = (("start", "end"), ("startNode", "endNode"), ("startNodeElementId", "endNodeElementId"))


def may_be_neo4j(text: bytes) -> bool:
    """A quick test, which spares other files the search through all of their objects."""
    return b'"start' in text and (b'"properties"' in text or b'"relationship"' in text)


def neo4j_table(document: Any, reading: Reading) -> EdgeTable | None:
    """The graph, or None if the document has none of Neo4j's relationships."""
    nodes: dict[str, _Object] = {}
    relationships: dict[str, tuple[str, str, _Object]] = {}  # a query repeats them
    waiting = [document]
    while waiting:
        value = waiting.pop()
        if isinstance(value, list):
            waiting.extend(reversed(value))
        elif not isinstance(value, dict):
            continue
        elif ends := _ends(value):
            kind = value.get("label") if value["type"] == "relationship" else value["type"]
            key = _id(value) or f"number {len(relationships)}"
            relationships[key] = _id(ends[0]), _id(ends[1]), _properties(value) | {"type": kind}
            waiting.extend(reversed(ends))
        elif _is_node(value):
            labels = value.get("labels")
            kinds = {"labels": ":".join(map(as_text, labels))} if isinstance(labels, list) else {}
            nodes.setdefault(_id(value), {}).update(_properties(value) | kinds)
        else:
            waiting.extend(reversed(value.values()))
    if not relationships:
        return None
    records = Records(reading)
    records.directed = True
    for name, values in nodes.items():
        records.node(name, values)
    for source, target, values in relationships.values():
        records.edge(source or None, target or None, values)
    return records.table()


def _ends(value: _Object) -> tuple[Any, Any] | None:
    kind = value.get("type")
    is_marked = kind == "relationship" or (isinstance(kind, str) and "properties" in value)
    if not is_marked or "source" in value or "from" in value:  # then start and end would be times
        return None
    return next(((value[start], value[end]) for start, end in _ENDS if start in value and end in value), None)


def _is_node(value: _Object) -> bool:
    is_marked = value.get("type") == "node" or "labels" in value or "properties" in value
    return is_marked and any(key in value for key in _IDS)


def _id(value: Any) -> str:
    if isinstance(value, dict) and not {"low", "high"} <= set(value):
        value = next((value[key] for key in _IDS if key in value), None)
    return as_text(_number(value))


def _properties(value: _Object) -> _Object:
    given = value.get("properties")
    if not isinstance(given, dict):
        return {}
    return {key: _number(inner) for key, inner in given.items()}


def _number(value: Any) -> Any:
    """The JavaScript driver writes an integer in two halves."""
    is_integer = isinstance(value, dict) and type(value.get("low")) is type(value.get("high")) is int
    return (value["high"] << 32) + value["low"] % 2**32 if is_integer else value
