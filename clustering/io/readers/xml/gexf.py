"""GEXF 1.1 to 1.3, as written by Gephi, networkx and graphology."""

import re
from typing import Any

from clustering.io.assembly.attributes import inferred
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edge_attributes import ALWAYS, Spell
from clustering.io.assembly.edges import EdgeTable
from clustering.io.readers.xml.elements import Element, elements, line_of, name_of, typed
from clustering.io.reading import Reading

_WANTED = frozenset(("attribute", "node", "edge", "graph"))
_IS_DIRECTED = {"directed": True, "undirected": False, "mutual": False}
_INTERVAL = re.compile(r"[\[(]([^\[\]()]*+)([\])])")
_FOR_EVER = re.compile(r"([+-]?inf(inity)?)?", re.IGNORECASE)

_Meanings = dict[str, tuple[str, str]]  # an attribute's id -> its title and type


def read_gexf(text: bytes, reading: Reading) -> EdgeTable:
    records = Records(reading)
    meanings: dict[str, _Meanings] = {"node": {}, "edge": {}}
    defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
    lives: dict[str, list[Spell]] = {}
    for name, element in elements(text, _WANTED, reading):
        if name == "attribute":
            _declare(element, meanings, defaults)
        elif name == "node":
            values = defaults["node"] | _values(element, meanings["node"])
            records.node(element.get("id"), values, line_of(element))
            if spells := _spells(element):
                lives[element.get("id")] = spells
        elif name == "edge":
            values = defaults["edge"] | _values(element, meanings["edge"])
            if spells := _spells(element) or _spells_of_weights(element, meanings["edge"]):
                records.spells[len(records.sources)] = spells
            directed = _IS_DIRECTED.get(element.get("type"))
            records.edge(element.get("source"), element.get("target"), values, line_of(element), directed)
        else:
            records.directed = element.get("defaultedgetype") == "directed"
            if element.get("mode") == "dynamic":
                reading.notes.append(
                    "The graph changes over time. Read all of it at once, with the last of each value."
                )
    if lives:
        _follow_nodes(records, lives)
    return records.table(usual_weight=1.0)


def _declare(attribute: Element, meanings: dict[str, _Meanings], defaults: dict[str, dict[str, Any]]) -> None:
    parent = attribute.getparent()
    owner = "edge" if parent is not None and parent.get("class") == "edge" else "node"
    title, kind = attribute.get("title") or attribute.get("id", ""), attribute.get("type", "string").lower()
    if owner == "edge" and title.lower() == "weight":  # Gephi's way to write a weight that changes
        title = "weight"
    meanings[owner][attribute.get("id", "")] = title, kind
    for child in attribute:
        if name_of(child) == "default" and (default := typed(child.text, kind)) is not None:
            defaults[owner][title] = default


def _values(element: Element, meanings: _Meanings) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if element.get("weight") is not None:
        values["weight"] = typed(element.get("weight"), "double")
    for child in element:
        name = name_of(child)
        if name == "attvalues":
            for entry in child.iterchildren("*"):
                title, kind = _meaning(entry, meanings)
                values[title] = typed(entry.get("value"), kind)
        elif name == "position":
            values["x"], values["y"] = typed(child.get("x"), "double"), typed(child.get("y"), "double")
    return values | {key: element.get(key) for key in ("label", "kind") if key in element.attrib}


def _meaning(entry: Element, meanings: _Meanings) -> tuple[str, str | None]:
    key = entry.get("for") or entry.get("id", "")
    return meanings.get(key, (key, None))


def _spells(element: Element) -> list[Spell]:
    """When a node or an edge is there, in any of the ways that the versions have to say it."""
    listed = [spell for child in element if name_of(child) in ("spells", "slices") for spell in child]
    return [spell for part in listed for spell in _own_spells(part)] or _own_spells(element)


def _own_spells(element: Element) -> list[Spell]:
    get = element.get
    if moments := get("timestamp") or get("timestamps"):
        return [Spell(_time(moment), _time(moment)) for moment in moments.strip("<[]> ").split(",") if moment]
    if intervals := get("intervals"):
        found = [(inside.split(","), bracket) for inside, bracket in _INTERVAL.findall(intervals)]
        return [Spell(_time(sides[0]), _time(sides[-1]), bracket == ")") for sides, bracket in found]
    start, end = get("start") or get("startopen") or "", get("end") or get("endopen") or ""
    return [Spell(_time(start), _time(end), bool(get("endopen")))] if start or end else []


def _spells_of_weights(edge: Element, meanings: _Meanings) -> list[Spell]:
    """An edge that has no times of its own is there whenever it has a weight."""
    entries = [entry for child in edge if name_of(child) == "attvalues" for entry in child.iterchildren("*")]
    weights = [entry for entry in entries if _meaning(entry, meanings)[0] == "weight"]
    return [spell for entry in weights if typed(entry.get("value"), "double") for spell in _own_spells(entry)]


def _time(text: str) -> Any:
    return None if _FOR_EVER.fullmatch(text.strip()) else inferred(text.strip())


def _follow_nodes(records: Records, lives: dict[str, list[Spell]]) -> None:
    """An edge without any times is there while both of its ends are."""
    compared = 0
    for row, (source, target) in enumerate(zip(records.sources, records.targets, strict=True)):
        if row not in records.spells and (source in lives or target in lives):
            ones, others = lives.get(source, [ALWAYS]), lives.get(target, [ALWAYS])
            compared += len(ones) * len(others)
            records.reading.declared(compared // 10, "times")  # a tenth, as few of the pairs overlap
            records.spells[row] = [both for one in ones for other in others if (both := _overlap(one, other))]


def _overlap(one: Spell, other: Spell) -> Spell | None:
    def order(time: Any) -> tuple[bool, Any]:  # GEXF's dates are ISO, and sort as text
        return isinstance(time, str), time

    start = max((time for time in (one.start, other.start) if time is not None), key=order, default=None)
    end = min((time for time in (one.end, other.end) if time is not None), key=order, default=None)
    open_end = any(spell.open_end and spell.end == end for spell in (one, other))
    if None not in (start, end) and (order(start) > order(end) or (open_end and start == end)):
        return None
    return Spell(start, end, open_end)
