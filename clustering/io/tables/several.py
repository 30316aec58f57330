"""Tables in which one row gives several edges: neighbours, lists in cells, groups and memberships."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.compact import compacted
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import BLANK, Column, numbered, text_column, trimmed
from clustering.io.assembly.numbers import NO_VALUE
from clustering.io.grids.cells import NO_TICK, as_tick, is_number, is_total
from clustering.io.reading import Reading, examples
from clustering.io.tables import columns
from clustering.io.tables.candidates import Candidate
from clustering.io.tables.extras import extras, is_index
from clustering.io.tables.kinds import as_two_kinds, kind_names, with_kinds
from clustering.io.tables.lists import listed
from clustering.io.tables.node_columns import attributes_of, by_key
from clustering.io.tables.profiles import Sample, without_fractions
from clustering.support.arrays import Index, Ints
from clustering.support.wording import counted


def neighbour_table(way: Candidate, sample: Sample, reading: Reading) -> EdgeTable:
    """An edge from each name in the source's cell to each name in the targets' cells."""
    table, source = sample.table, way.source or 0
    places = way.targets or [at for at in range(len(table.names)) if at != source]
    own_rows, owners = _names(way, [source], sample, reading)
    if all(cell.endswith(":") for cell in sample[source].filled):
        owners = pc.utf8_rtrim(owners, ":")
    rows, cells = _names(way, places, sample, reading)
    if way.table == "neighbours" and table.header:
        rows, cells = _without_gaps(rows, cells, owners, reading)
    owners, cells = without_fractions([owners, cells], reading)
    names, (targets, nodes) = numbered([cells], owners)

    counts = np.bincount(own_rows, minlength=len(table.grid))
    first, second = _each_with((np.cumsum(counts) - counts)[rows], counts[rows], reading)
    reading.notes.append(f"Read each row as {_lowered(way.caption(table))}.")
    edges = EdgeTable(names, nodes[second], targets[first])
    headings = table.heading(source), table.heading(places[0]) if places else ""
    if table.header:
        edges.directed = way.table == "neighbours" or columns.have_direction(*headings) or None
        reading.direction_implied = bool(edges.directed)
    if not places:
        return edges
    if way.table == "neighbours" and sample[source].distinct and not way.marks.get(source):
        unused = _unused(sample, [source, *places], reading)
        edges.attributes = attributes_of(table, by_key(table, unused, nodes, own_rows), len(names), reading)
    else:
        unused = []
    edges = _with_extras(edges, rows[first], [source, *places], unused, sample, reading, way.table == "edges")
    return with_kinds(edges, table, [source, places[0]], reading, nodes)


def group_table(way: Candidate, sample: Sample, reading: Reading) -> EdgeTable:
    """An edge between every two names in a row."""
    table = sample.table
    places = sorted(set(way.used)) if way.targets else list(range(len(table.names)))
    rows, cells = _names(way, places, sample, reading)
    if table.header and len(places) > 1:
        rows, cells = _without_gaps(rows, cells, cells[:0], reading)
    names, (nodes,) = numbered(without_fractions([cells], reading))
    after = np.arange(1, len(rows) + 1)
    first, second = _each_with(after, np.searchsorted(rows, rows, "right") - after, reading)
    where = examples(table.names[at] for at in places) if way.targets else "each row"
    largest = counted(int(np.bincount(rows).max(initial=0)), "name")
    reading.notes.append(f"Joined the names in {where} to each other. The largest group has {largest}.")
    edges = EdgeTable(names, nodes[first], nodes[second], directed=False)
    # The order within a group means nothing, so a pair must not count as listed both ways.
    edges.sources, edges.targets = (
        np.minimum(edges.sources, edges.targets),
        np.maximum(edges.sources, edges.targets),
    )
    return _with_extras(edges, rows[first], places, [], sample, reading, False)


def membership_table(way: Candidate, sample: Sample, reading: Reading) -> EdgeTable:
    """An edge from a row's name to the heading of each column in which it has a tick or a number."""
    table, source = sample.table, way.source or 0
    if not table.header:
        raise InputError(
            "A table of memberships needs a header that names the groups. Give its line with header."
        )
    places = way.targets or [at for at in range(len(table.header)) if at != source and table.heading(at)]
    places = [at for at in places if not is_total(table.heading(at))]
    owners = trimmed(table.grid.text(source))
    counted_rows = np.asarray(pc.invert(pc.match_substring_regex(owners, r"(?i)^(grand )?totals?:?$")))
    found, cells = [], []
    for at in places:
        column = trimmed(table.grid.text(at))
        blanks = [cell for cell in pc.unique(column).to_pylist() if as_tick(cell) in NO_TICK]
        ticked = ~np.asarray(pc.is_in(column, pa.array(blanks, column.type))) & counted_rows
        found.append(np.flatnonzero(ticked))
        cells += column.filter(ticked).to_pylist()
    rows = np.concatenate([np.empty(0, np.int64), *found])
    groups = np.repeat(np.arange(len(places)), [len(part) for part in found])
    order = np.argsort(rows, kind="stable")
    rows, groups = rows[order], groups[order]

    own_rows = np.flatnonzero(counted_rows)
    (owners,) = without_fractions([owners.take(own_rows).cast(pa.large_string())], reading)
    headings = text_column([table.names[at] for at in places])
    names, (group_nodes, nodes) = numbered([headings], owners)
    node_of = np.full(len(table.grid), BLANK, np.int32)
    node_of[own_rows] = nodes
    amounts = {cell: cell if is_number(cell) and as_tick(cell) != "1" else "1" for cell in set(cells)}
    plain = set(amounts.values()) <= {"1"} or reading.options["weight"] == "none"
    weights = None if plain else text_column(list(map(amounts.__getitem__, cells))).take(order)
    reading.notes.append(
        f"Read the table as who belongs to what: {counted(len(own_rows), 'row')} "
        f"and {counted(len(places), 'column')}."
    )
    told = by_key(table, _unused(sample, [source, *places], reading), nodes, own_rows)
    line_of = table.grid.line_of
    edges = EdgeTable(names, node_of[rows], group_nodes[groups], weights, directed=False)
    edges.attributes = attributes_of(table, told, len(names), reading)
    edges.line_of = lambda entry: line_of(int(rows[entry]))
    if reading.options["kinds"] == "one":
        return edges
    return as_two_kinds(
        edges, kind_names((table.heading(source), "group"), ("member", "group")), reading, nodes, group_nodes
    )


def _lowered(caption: str) -> str:
    return caption[0].lower() + caption[1:]


def _names(way: Candidate, places: Sequence[int], sample: Sample, reading: Reading) -> tuple[Ints, Column]:
    """All names in some columns, row by row, each with its row."""
    grid = sample.table.grid
    if len(places) != 1 and not any(way.marks.get(at) for at in places):
        rows, at, cells = grid.entries(min(places, default=grid.width))
        wanted = np.isin(at, places)
        return rows[wanted], cells.filter(wanted)
    parts = [listed(grid.text(at), way.marks.get(at, ""), reading) for at in places]
    rows = np.concatenate([rows for rows, _ in parts])
    order = np.argsort(rows, kind="stable")
    return rows[order], pa.concat_arrays([cells for _, cells in parts]).take(order)


def _without_gaps(rows: Ints, cells: Column, owners: Column, reading: Reading) -> tuple[Ints, Column]:
    """Those with fewer friends than the form has boxes write a dash or N/A, and R writes NA."""
    gaps = pc.is_in(pc.utf8_lower(cells), pa.array(sorted(NO_VALUE), cells.type))
    gaps = np.asarray(pc.and_not(gaps, pc.is_in(cells, owners.cast(cells.type))))
    if gaps.any():
        marks = examples(pc.unique(cells.filter(gaps)).to_pylist())
        reading.notes.append(f"Read {counted(int(gaps.sum()), 'cell')} with {marks} as blank.")
    return rows[~gaps], cells.filter(~gaps)


def _each_with(starts: Ints, counts: Ints, reading: Reading) -> tuple[Ints, Ints]:
    """Pairs of places: each place with the `counts` others that begin at its start."""
    total = int(counts.sum())
    reading.limit("max_edges", total)
    reading.declared(total, "pairs of names")
    first = np.repeat(np.arange(len(counts)), counts)
    return first, np.arange(total) + (starts - (np.cumsum(counts) - counts))[first]


def _unused(sample: Sample, used: list[int], reading: Reading) -> list[int]:
    """The columns that are left to describe each row's own node."""
    names = sample.table.names
    given = [reading.options[role] for role in ("weight", "time")]
    used = used + [columns.chosen(name, names, "column") for name in given if name and name.lower() != "none"]
    return [p.at for p in sample.columns if p.at not in used and not is_index(p)]


def _with_extras(
    edges: EdgeTable,
    rows: Ints,
    used: list[int],
    taken: list[int],
    sample: Sample,
    reading: Reading,
    named: bool,
) -> EdgeTable:
    """The edges with the other cells of the `rows` that they came from."""
    weights, others, time = extras(sample, used, taken, reading, guess="named" if named else "never")
    line_of = sample.table.grid.line_of
    return replace(
        edges,
        weights=None if weights is None else weights.take(rows),
        columns={name: _repeated(column, rows) for name, column in others.items()},
        time=time,
        line_of=lambda entry: line_of(int(rows[entry])),
    )


def _repeated(column: Column, rows: Ints | Index) -> Column:
    """An abstract is kept once, and not once for each pair of its authors."""
    return compacted(column).dictionary_encode().take(rows) if _is_text(column) else column.take(rows)


def _is_text(column: Column) -> bool:
    return bool(pa.types.is_string(column.type) or pa.types.is_large_string(column.type))
