"""Tables of points: which columns are coordinates, and which name and describe the points."""

import re

import numpy as np
import pyarrow as pa

from clustering.errors import InputError
from clustering.io.assembly.attributes import attribute_table, inferred_column
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import tidy
from clustering.io.assembly.numbers import parse_numbers
from clustering.io.grids.cells import count_up, numeric_share
from clustering.io.grids.grid import Grid, Table
from clustering.io.reading import Reading, examples, fault, quoted
from clustering.io.tables import columns
from clustering.points import NEIGHBOURS, neighbour_graph
from clustering.support.arrays import Floats

_FRACTION = re.compile(r"[+-]?\d*[.,]\d*[1-9]\d*([eE][+-]?\d+)?")
_NOT_MEASURED = frozenset(
    ("id", "index", "label", "class", "group", "cluster", "target", "species", "category")
)


def looks_like_points(table: Table) -> bool:
    """Whether the columns that would be taken for nodes hold measurements."""
    header = (table.header or [])[:100]
    ends = columns.end_columns(header)
    if table.grid.width < 2 or (ends and header[ends[0]].lower() != "x"):
        return False
    first, second = (table.grid.sample(at) for at in ends or (0, 1))
    fractions = [sum(map(bool, map(_FRACTION.fullmatch, cells))) / len(cells) for cells in (first, second)]
    if fractions[1] > 0.5 and numeric_share(second) == 1:
        # Nodes can be called 1.1 and 2.3, but are then found on both sides, and again and again.
        return bool(header and fractions[0] > 0.5 and not set(first) & set(second)) or (
            len(set(first) & set(second)) < 0.3 * len(set(second)) and len(first) > 2
        )
    further = range(1, min(table.grid.width, 10))
    named_rows = numeric_share(first) == 0 and len(set(first)) == len(first) > 2
    return (
        named_rows and len(further) > 2 and all(numeric_share(table.grid.sample(at)) == 1 for at in further)
    )


def point_table(table: Table, reading: Reading) -> EdgeTable:
    reading.declared(len(table.grid) * table.grid.width, "cells")
    filled = np.zeros(len(table.grid), bool)
    filled[table.grid.entries()[0]] = True
    grid, names = table.grid.only(filled), table.names
    reading.used["neighbours"] = neighbours = reading.options["neighbours"] or NEIGHBOURS.default
    reading.limit("max_edges", len(grid) * min(neighbours, len(grid) - 1) // 2)
    measured = _measured(Table(grid, table.header), reading)
    others = {at: grid.text(at).to_pylist() for at in range(len(names)) if at not in measured}
    key = _key(table, others)

    points = np.column_stack([_numbers(grid, at, names[at], reading) for at in measured])
    graph = neighbour_graph(points, neighbours, None if key is None else list(map(tidy, others.pop(key))))
    described = {names[at]: inferred_column(cells) for at, cells in others.items()}
    described |= {name: column.tolist() for name, column in graph.attributes.items()}
    reading.notes += [f"Took {examples((names[at] for at in measured), 6)} as coordinates.", *graph.notes]
    sources, targets, weights = graph.edges()
    attributes = attribute_table(described, len(grid))
    return EdgeTable(graph.names, sources, targets, pa.array(weights), attributes, False, points=graph.points)


def _measured(table: Table, reading: Reading) -> list[int]:
    names = table.names
    reading.choices["coordinates"] = tuple(names)
    if given := reading.options["coordinates"]:
        measured = list(columns.several(given, names))
    else:
        measured = [
            at
            for at in range(len(names))
            if numeric_share(table.grid.sample(at)) > 0.5
            and not _NOT_MEASURED.intersection(columns.words(table.heading(at)))
            and not (at == 0 and _is_row_number(table))
        ]
    reading.used["coordinates"] = ",".join(names[at] for at in measured)
    if not measured:
        raise InputError("Points need columns of numbers, and the table has none. Name them in coordinates.")
    return measured


def _is_row_number(table: Table) -> bool:
    if table.header:
        return (
            columns.plain(table.heading(0)) in ("", "unnamed0") or columns.key_column(table.header[:1]) == 0
        )
    return table.grid.width > 2 and count_up(table.grid.sample(0), least=5)


def _key(table: Table, others: dict[int, list[str]]) -> int | None:
    """The first column that gives each point a name of its own."""
    named = columns.key_column([table.heading(at) for at in others])
    for at in [*([] if named is None else [list(others)[named]]), *others]:
        cells = set(map(tidy, others[at]))
        if len(cells - {""}) == len(others[at]) and (at == 0 or named is not None or not table.header):
            return at
    return None


def _numbers(grid: Grid, at: int, name: str, reading: Reading) -> Floats:
    values, blank = parse_numbers(grid.column(at), reading, grid.line_of)
    reading.notes[:] = dict.fromkeys(reading.notes)
    if len(bad := np.flatnonzero(blank | ~np.isfinite(values))):
        cell = grid.text(at)[int(bad[0])].as_py()
        problem = f"is {quoted(cell)}, not a finite number" if tidy(cell) else "is blank"
        raise fault(grid.line_of(int(bad[0])), f"the coordinate {quoted(name)} {problem}.")
    return values
