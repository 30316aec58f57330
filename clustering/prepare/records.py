"""Graphs of some of the records, made in the same way as the graph of all."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from clustering.errors import InputError
from clustering.graph import Graph, Rows
from clustering.prepare.conditions import Condition, selection
from clustering.prepare.links import linked
from clustering.prepare.projection import with_memberships
from clustering.prepare.trimming import noted, reweighted
from clustering.support.arrays import Ints, Mask
from clustering.support.times import Times, parse_times
from clustering.support.wording import counted


def from_records(graph: Graph, keep: Mask | Ints) -> Graph:
    """`graph` on the same nodes, made of only some of `graph.unprojected.rows`. It may have no edges."""
    return remade(graph, graph.unprojected.rows.only(keep))


def remade(graph: Graph, rows: Rows) -> Graph:
    """`graph` with other records, after the same links, projection and changes of weight as before."""
    if (projection := graph.projection) is not None:
        whole = remade(projection.whole, rows)
        return _shaped(with_memberships(graph, projection, whole), projection.shaping)
    pairs = rows.pairs(graph.n_nodes)
    return _shaped(graph.with_edges(pairs.adjacency, pairs.opposed, replace(rows, shaping=())), rows.shaping)


def _shaped(graph: Graph, steps: Iterable[Mapping[str, Any]]) -> Graph:
    for step in steps:
        graph = (
            linked(graph, step["link"], step.get("nearest")) if "link" in step else reweighted(graph, step)
        )
    return graph


def ignored_signs(graph: Graph) -> int:
    """How many negative weights `with_signs` would turn into opposition, of a file as it was read."""
    if graph.origin.kind != "file" or graph.origin.preparation or not graph.has_records:
        return 0
    rows = graph.rows
    if rows.weights is None or rows.bad_weights in ("error", "oppose") or not np.isfinite(rows.weights).all():
        return 0
    return int(np.count_nonzero((rows.weights < 0) & (rows.sources != rows.targets)))


def with_signs(graph: Graph) -> Graph:
    """The graph that its file gives with ``bad_weights="oppose"``."""
    origin = replace(graph.origin, options={**graph.origin.options, "bad_weights": "oppose"})
    note = f"Kept {counted(ignored_signs(graph), 'edge')} whose weight was negative as opposition."
    notes = [note if "whose weight was negative" in earlier else earlier for earlier in graph.notes]
    return remade(graph, replace(graph.rows, bad_weights="oppose")).replace(notes=notes, origin=origin)


def times_of(graph: Graph, date_order: str | None = None) -> Times:
    """When the records happened. An earlier step's `date_order` still holds."""
    column = graph.unprojected.rows.times
    if column is None:
        raise InputError(
            "The graph's records have no time. If a column holds one, name it with the option time when you "
            "read the file."
        )
    for step in reversed(graph.origin.preparation):
        date_order = date_order or step.get("date_order")
    return graph.derived(("times", date_order), lambda: parse_times(column, date_order))


def filtered(
    graph: Graph, where: Mapping[str, Condition], start: Any, end: Any, date_order: str | None
) -> Graph:
    """The records and nodes that meet every condition. A node stays when its rows go."""
    chosen = [selection(graph, column, condition) for column, condition in where.items()]
    notes = [f"Nothing has the value {value}." for each in chosen for value in each.absent]
    rules = {f"whose {each.words}": each.keep for each in chosen if not each.of_nodes}
    if start is not None or end is not None:
        times = times_of(graph, date_order)
        ends = (("from", start), ("up to", end))
        period = "whose time is " + " ".join(
            f"{word} {moment}" for word, moment in ends if moment is not None
        )
        rules[period] = times.between(start, end)
        if not rules[period].any():
            first, last = map(times.axis.label, times.extent)
            raise InputError(f"There is no row {period}. The times run from {first} to {last}.")
        notes += times.notes

    before = graph.n_edges
    if rules:
        keep, words = np.logical_and.reduce(list(rules.values())), " and ".join(rules)
        if not keep.any():
            raise InputError(f"There is no row {words}.")
        kept = from_records(graph, keep)
        notes.insert(0, f"Kept {int(keep.sum()):,} of {counted(len(keep), 'row')}: those {words}.")
        graph = noted(kept, *notes, *stranded(graph, kept))
    elif notes:
        graph = noted(graph, *notes)
    if of_nodes := [each for each in chosen if each.of_nodes]:
        keep, words = (
            np.logical_and.reduce([e.keep for e in of_nodes]),
            " and ".join(e.words for e in of_nodes),
        )
        if not keep.any():
            raise InputError(f"There is no node whose {words}.")
        note = f"Kept {int(keep.sum()):,} of {counted(len(keep), 'node')}: those whose {words}."
        graph = noted(graph.subgraph(np.flatnonzero(keep)), note)
    if before and not graph.n_edges and graph.opposed is None:
        raise InputError(f"No edge is left. {graph.notes[-1] if of_nodes else notes[0]}")
    return graph


def stranded(before: Graph, after: Graph) -> list[str]:
    """A note on the nodes that have lost their last edge, if there are any."""
    count = int(((before.degrees > 0) & (after.degrees == 0)).sum())
    return [f"That leaves {counted(count, 'more node')} without an edge."] if count else []
