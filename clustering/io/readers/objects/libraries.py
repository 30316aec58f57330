"""The graphs of networkx, igraph and NetworKit. None of them is imported: whoever has one has done that."""

import sys
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from clustering.errors import InputError
from clustering.io.assembly.attributes import attribute_table, with_modes
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edge_attributes import Spell, with_spells, with_values
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import as_text, tidy
from clustering.io.options import NO_WEIGHT
from clustering.io.reading import Reading, quoted


def library_table(source: Any, reading: Reading) -> EdgeTable | None:
    """The edges of another library's graph, or None if `source` is none."""
    for name, read in (
        ("networkx", _from_networkx),
        ("igraph", _from_igraph),
        ("networkit", _from_networkit),
    ):
        if isinstance(source, getattr(sys.modules.get(name), "Graph", ())):
            return read(source, reading)
    return None


def names_of(keys: Sequence[Hashable]) -> list[str]:
    """A different name for each key."""
    owners: dict[str, Hashable] = {}
    for key in keys:
        name = tidy(str(key))
        if name in owners:
            raise InputError(
                f"The nodes {owners[name]!r} and {key!r} would both be named {quoted(name)}. Rename one."
            )
        owners[name] = key
    return list(owners)


def _from_networkx(source: Any, reading: Reading) -> EdgeTable:
    records, keys = Records(reading), list(source)
    records.directed = source.is_directed()
    names = dict(zip(keys, names_of(keys), strict=True))
    for node, data in source.nodes(data=True):
        records.node(names[node], _node_attributes(data))
    spells = {}
    for row, (one, other, data) in enumerate(source.edges(data=True)):
        values = {as_text(key): value for key, value in data.items()}
        if _are_spells(values.get("spells")):  # as networkx reads them from GEXF
            spells[row] = [Spell(*spell) for spell in values.pop("spells")]
        records.edge(names[one], names[other], values)
    return replace(with_spells(records.table(), spells), keys=keys)


def _are_spells(value: Any) -> bool:
    return isinstance(value, list) and all(
        isinstance(pair, tuple | list) and len(pair) == 2 for pair in value
    )


def _node_attributes(data: dict[Any, Any]) -> dict[str, Any]:
    values = {as_text(key): value for key, value in data.items()}
    position = values.get("pos")
    if isinstance(position, tuple | list | np.ndarray) and np.shape(position) == (2,) and "x" not in values:
        values["x"], values["y"] = values.pop("pos")
    return values


def _from_igraph(source: Any, reading: Reading) -> EdgeTable:
    """A vertex's key is its name if all have different ones, and else its index."""
    n = source.vcount()
    attributes = {as_text(title): source.vs[title] for title in source.vs.attributes()}
    keys: Sequence[Hashable] = range(n)
    for title in ("_nx_name", "name"):  # the first is where igraph keeps the keys of a networkx graph
        given = attributes.get(title, [None])
        names = {tidy(str(key)) for key in given if key is not None and isinstance(key, Hashable)}
        if len(names - {""}) == n > 0:
            keys = attributes.pop(title)
            break
    sources, targets = np.array(source.get_edgelist(), np.int32).reshape(-1, 2).T.copy()
    described = with_modes(attribute_table(attributes, n), sources, targets)
    table = EdgeTable(names_of(keys), sources, targets, None, described, source.is_directed(), keys=keys)
    titles = [title for title in source.es.attributes() if title != "_nx_multiedge_key"]
    return with_values(table, {as_text(title): source.es[title] for title in titles}, reading)


def _from_networkit(source: Any, reading: Reading) -> EdgeTable:
    """The ids of removed nodes stay unused, so an id is not always a position."""
    keys = list(source.iterNodes())
    edges = np.fromiter(source.iterEdgesWeights(), "i8, i8, f8")
    sources, targets = (np.searchsorted(keys, edges[end]).astype(np.int32) for end in ("f0", "f1"))
    weighted = source.isWeighted() and reading.settle("weight", "weight") != NO_WEIGHT
    weights = pa.array(edges["f2"].copy()) if weighted else None
    return EdgeTable(list(map(str, keys)), sources, targets, weights, None, source.isDirected(), keys=keys)
