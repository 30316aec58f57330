"""Columns that describe nodes and not edges, and rows that do."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from clustering.io.assembly.attributes import attribute_table, inferred_column
from clustering.io.assembly.names import BLANK, trimmed
from clustering.io.grids.grid import Table
from clustering.io.reading import Reading, examples
from clustering.io.tables import columns
from clustering.io.tables.ends import determines
from clustering.io.tables.profiles import Profile, Sample, shared
from clustering.support.arrays import Index, Ints, Mask

_TELLING_REPEATS = 6  # so many repeated names seldom keep their value by chance


class NodeList(NamedTuple):
    """A list of nodes inside a table of edges: the column of names, its rows, and the columns beside it."""

    key: int
    rows: Ints
    described: list[int]
    shared: list[int]  # those of `described` that the edges use too


def filled(table: Table, at: int) -> Mask:
    return np.asarray(pc.not_equal(trimmed(table.grid.text(at)), ""))


def node_list(sample: Sample, source: int, target: int) -> NodeList | None:
    """The nodes that a table lists above, below or beside its edges."""
    table, ends = sample.table, (sample[source], sample[target])
    others = [column for column in sample.columns if column not in ends]
    if not others or all(len(column.filled) == len(column.cells) for column in (*ends, *others)):
        return None
    has_source, is_edge = filled(table, source), filled(table, target)
    no_ends, is_edge = ~(has_source | is_edge), has_source & is_edge
    names = ends[0].counts.keys() | ends[1].counts.keys()
    masks = {column.at: filled(table, column.at) for column in others}

    def cover(column: Profile) -> float:
        if columns.is_index(column.heading) and table.header:
            return 0
        return len(names & column.counts.keys()) / max(
            min(len(names), len(column.counts)) if sample.partial else len(names), 1
        )

    key = max(others, key=cover)
    rows = masks[key.at]
    if (
        cover(key) > (0.05 if sample.partial else 0.5)
        and (rows & no_ends).any()
        and not _runs_on(key, is_edge, rows)
    ):
        rows = rows & no_ends
    elif (
        cover(key) > 0.8
        and key.distinct
        and columns.key_column([key.heading]) == 0
        and (rows != is_edge).any()
    ):
        beside = [at for at, mask in masks.items() if at != key.at and not (mask & ~rows).any()]
        beside = [at for at in beside if (at > max(source, target)) == (key.at > max(source, target))]
        return NodeList(key.at, np.flatnonzero(rows), beside, [])
    else:  # a node's row may also be one without a target
        key, rows = ends[0], has_source & ~is_edge
        if not any((mask & rows).any() and not (mask & is_edge).any() for mask in masks.values()):
            return None
    described = [at for at, mask in masks.items() if at != key.at and (mask & rows).any()]
    both = [at for at in (*described, key.at) if at in masks and (masks[at] & is_edge).any()]
    return NodeList(key.at, np.flatnonzero(rows), described, both)


def _runs_on(key: Profile, is_edge: Mask, rows: Mask) -> bool:
    """Whether the rows of edges hold nodes too, and not just the edges' own ids."""
    ends = [column for column in key.sample.columns if column is not key and shared(column, key)]
    on_edges = {cell for cell, row in zip(key.cells, key.sample.rows.tolist(), strict=True) if is_edge[row]}
    nodes = {name for column in ends for name in column.counts}
    return key.distinct and bool(rows[is_edge].all()) and len(on_edges & nodes) > 0.5 * len(nodes)


def properties(sample: Sample, source: int, target: int) -> dict[str, tuple[int, int]]:
    """The pairs of columns that give each end's class or other name, by what to call that attribute."""
    ends = (sample[source], sample[target])
    mentions = len(ends[0].filled) + len(ends[1].filled)
    if not shared(*ends) or mentions - len(ends[0].counts | ends[1].counts) < _TELLING_REPEATS:
        return {}
    others = [column for column in sample.columns if column not in ends and len(column.counts) > 1]
    found: dict[str, tuple[int, int]] = {}
    for at, one in enumerate(others):
        for other in others[at + 1 : at + 5]:
            pair = (one, other) if source < target else (other, one)
            if shared(one, other) and determines(ends, pair):
                title = columns.in_common(one.heading, other.heading) or sample.table.names[one.at]
                found.setdefault(title, (pair[0].at, pair[1].at))
    return found


def attributes_of(
    table: Table, told: dict[str, list[tuple[int, Index, Ints | None]]], n: int, reading: Reading
) -> pd.DataFrame | None:
    """Attributes by title, each from some columns. With each column come nodes, and their rows if not all."""
    if not told:
        return None
    reading.declared(n * len(told), "attribute cells")
    values = {}
    for title, parts in told.items():
        cells = np.full(n, "", object)
        for at, nodes, rows in parts:
            row_of = np.full(n + 1, BLANK)  # BLANK falls on the spare place at the end
            rows = np.arange(len(nodes)) if rows is None else rows
            keep = filled(table, at)[rows]
            row_of[nodes[keep][::-1]] = rows[keep][::-1]
            known = np.flatnonzero(row_of[:n] != BLANK)
            cells[known] = table.grid.text(at).take(row_of[known]).to_pylist()
        values[title] = inferred_column(cells.tolist(), reading.used.get("separator") == "semicolon")
    reading.notes.append(f"Kept with each node: {examples(told, 12)}.")
    return attribute_table(values, n)


def by_key(table: Table, places: Iterable[int], nodes: Index, rows: Ints | None) -> dict[str, list]:
    """For `attributes_of`: columns that all describe the same `nodes`."""
    return {table.names[at]: [(at, nodes, rows)] for at in places}
