"""Adjacency matrices in a table: with names along both sides, one side or none."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import Column, numbered, text_column, tidy
from clustering.io.grids.cells import (
    NO_TICK,
    TICKS,
    as_tick,
    count_up,
    is_number,
    is_total,
    numeric_share,
    overlap,
)
from clustering.io.grids.grid import Grid, Table
from clustering.io.options import NO_WEIGHT
from clustering.io.reading import Reading, examples, fault, quoted
from clustering.io.tables.columns import end_columns, is_index, names_someone, series
from clustering.io.tables.kinds import are_two_kinds, as_two_kinds, kind_names
from clustering.support.arrays import Mask
from clustering.support.wording import counted

_NO_EDGE = r"^([+-]?(0+[.,]?0*|[.,]0+)([eE][+-]?\d+)?|[-–—.]|(?i:false|no))$"
_TICKS_AND_GAPS = {*TICKS, *NO_TICK} - {"0", "1"}
_NOT_KNOWN = ("na", "nan", "n/a")
_SURELY_NO_EDGE_LIST = 6  # columns


def is_matrix_header(grid: Grid) -> bool:
    """Whether the first row names the same nodes as the rows below it stand for."""
    first, body = grid.row(0), grid.between(1)
    if len(body) < 2 or len(first) < 2 or len(body) > 2 * len(first):
        return False
    if grid.width == len(first) + 1:  # no cell in the corner
        return set(body.sample(0)) <= set(first) and len(body) == len(first) and _holds_numbers(body)
    if first[0] in ("0", "1") and count_up(first, least=3) and len(body) == len(first):  # numbered columns
        return _holds_numbers(body) and (len(body) >= _SURELY_NO_EDGE_LIST or _looks_square(body, 0))
    return not is_number(first[0]) and _sides_agree(first, body)


def is_matrix(table: Table) -> bool:
    table = _without_row_numbers(table)
    grid, header = table.grid, table.header
    n = len(grid)
    if table.axes or (header and _sides_agree(header, grid)):
        return True
    if header and end_columns(header[:100], strictly=True):
        return False
    if header and _axes(table) and len(header) > 2 and _holds_numbers(grid):
        return True
    if header and not header[0] and len(header) > 2 and numeric_share(grid.sample(0)) < 1:
        return _holds_numbers(grid)  # two kinds of node, such as people and events
    if n < 3 or grid.width not in (n, n + 1) or not _holds_numbers(grid):
        return False
    if grid.width > n:
        return n >= _SURELY_NO_EDGE_LIST or (numeric_share(grid.sample(0)) == 0 and _looks_square(grid, 1))
    if header and names_someone(header[0], True) and series(header[0]) is None:
        return False  # the first column holds ids, and is square with the others by chance
    return numeric_share(grid.sample(0)) == 1 and (n >= _SURELY_NO_EDGE_LIST or _looks_square(grid, 0))


def _without_row_numbers(table: Table) -> Table:
    """Each time that pandas reads and saves a matrix, it puts more row numbers before the names."""
    header = table.header or []
    last = max((at for at, name in enumerate(header[:10]) if name.startswith("Unnamed: 0")), default=None)
    if last is None or not all(map(is_index, header[:last])):
        return table
    cells = [table.grid.column(at) for at in range(last, len(header))]
    return replace(table, grid=Grid(cells, table.grid.line_of), header=["", *header[last + 1 :]])


def _axes(table: Table) -> tuple[str, str] | None:
    """What the rows and the columns stand for, also from a corner such as “Person \\ Event”."""
    corner = re.fullmatch(r"(\w[\w ]*?) *[\\/] *(\w[\w ]*)", table.heading(0))
    return table.axes or (corner and (corner[1], corner[2]))


def _sides_agree(header: list[str], body: Grid) -> bool:
    if len(body) > 2 * len(header) or len(header) < 3:
        return False
    down = [tidy(name) for name in body.text(0).to_pylist()]
    alike = list(map(_bare, header[1:])) == list(map(_bare, down)) or overlap(header[1:], down) > 0.5
    if _numbered_by_r(header[1:]) and len(down) == len(header) - 1:  # or a few edges, under V1, V2 and V3
        alike = len(down) >= _SURELY_NO_EDGE_LIST or _looks_square(body, 1)
    return alike and len(set(down) - {""}) > 1 and _holds_numbers(body)


def _numbered_by_r(names: list[str]) -> bool:
    return all(name in (f"V{at}", f"X{at}", f"[,{at}]") for at, name in enumerate(names, 1))


def _holds_numbers(grid: Grid) -> bool:
    """Whether the cells after the first column are numbers, ticks or gaps, apart from a few slips."""
    samples = [grid.sample(at)[:50] for at in range(1, min(grid.width, 20))]
    marks = [[cell for cell in cells if as_tick(cell) not in _TICKS_AND_GAPS] for cells in samples]
    everything = [cell for cells in marks for cell in cells]
    return not everything or (
        numeric_share(everything) > 0.7 and (len(marks[0]) < 2 or numeric_share(marks[0]) > 0)
    )


def _looks_square(grid: Grid, start: int) -> bool:
    """Whether a few rows of numbers are a matrix and not just as many edges."""
    rows = [grid.row(at)[start:] for at in range(len(grid))]
    if any(len(row) != len(rows) for row in rows):
        return False
    values = np.array(
        [[cell.rstrip("0").rstrip(".,") if "." in cell else cell for cell in row] for row in rows]
    )
    empty = np.isin(values, ["0", ""])
    if len(rows) == 3:
        return bool((values == values.T).all() and empty.diagonal().all()) or bool(
            (empty | (values == "1")).all()
        )
    return bool((values == values.T).all() or empty.diagonal().all() or (empty | (values == "1")).all())


def matrix_table(table: Table, reading: Reading) -> EdgeTable:
    table = _without_row_numbers(table)
    grid, header = table.grid, table.header
    if not len(grid):
        raise InputError("Found no edges: the matrix has no rows.")
    grid = _without_blank_rows(grid)
    width = len(header) if header else grid.width
    while header and width > 1 and not header[width - 1]:
        width -= 1
    first = [tidy(name) for name in grid.text(0).to_pylist()]
    named_rows = width != len(grid) or numeric_share(first) < 0.5 or bool(header and not header[0])
    if not header and not named_rows:
        across = down = list(map(str, range(width)))
    elif not header:
        if width != len(grid) + 1 or (numeric_share(first) == 1 and not count_up(first)):
            raise InputError(
                f"A matrix without a header must be square, and this one has {counted(len(grid), 'row')} "
                f"and {counted(width, 'column')}."
            )
        across = down = first
    else:
        across = header[named_rows:width]
        down = first if named_rows else across
        if _numbered_by_r(across) and len(down) == len(across):
            across = down = [re.sub(r"^\[(\d+),\]$", r"\1", name) for name in down]
        across = _spelled_as(down, across, reading)
    _check_names(across, down, grid)

    rows, places, cells = grid.entries(int(named_rows))
    places = places - named_rows
    if len(beyond := np.flatnonzero(places >= len(across))):
        raise fault(grid.line_of(int(rows[beyond[0]])), "the row is longer than the matrix is wide.")
    edge = are_edges(cells)
    if reading.options["values"] == "distances" and np.count_nonzero(~edge) < len(down) + len(edge) // 5:
        edge |= np.asarray(pc.starts_with(cells, "0"))  # so few zeros are things in one place, and no gaps
    gaps = np.asarray(pc.is_in(pc.utf8_lower(cells), pa.array(_NOT_KNOWN, cells.type)))
    if unknown := np.count_nonzero(gaps & (rows != places)):
        reading.notes.append(
            f"Read {counted(int(unknown), 'cell')} such as {quoted(cells[gaps.argmax()])} as no edge."
        )
    edge &= ~gaps & (rows < _before_totals(down)) & (places < _before_totals(across))
    if _before_totals(down) + _before_totals(across) < len(down) + len(across):
        reading.notes.append("Skipped the totals along the side of the matrix.")
        down, across = down[: _before_totals(down)], across[: _before_totals(across)]
    rows, places, cells = rows[edge], places[edge], cells.filter(edge)
    plain_cells = pc.utf8_lower(pc.utf8_normalize(cells, "NFKC"))
    ticked = pc.is_in(plain_cells, pa.array(sorted(TICKS), cells.type))
    cells = pc.if_else(ticked, pa.scalar("1", cells.type), cells)

    names, (nodes,) = numbered([text_column([*down, *across])])
    firsts, seconds = nodes[: len(down)], nodes[len(down) :]
    plain = reading.settle("weight", "cells", [NO_WEIGHT, "cells"]) == NO_WEIGHT
    line_of, axes = grid.line_of, _axes(table)
    edges = EdgeTable(
        names, firsts[rows], seconds[places], None if plain else cells, directed=True, matrix=True
    )
    edges.line_of = lambda entry: line_of(int(rows[entry]))
    reading.title = " ".join([table.heading(0) * named_rows, reading.title, table.remarks])
    if set(across).isdisjoint(down) or are_two_kinds(
        axes or ("", ""), names, edges.sources, edges.targets, reading
    ):
        sizes = f"{counted(len(down), 'row')} and {counted(len(across), 'column')}"
        reading.notes.append(f"Read the table as a matrix between two kinds of node: {sizes}.")
        kinds = kind_names(axes or ("", ""), ("row", "column"))
        return as_two_kinds(replace(edges, directed=False, matrix=False), kinds, reading, firsts, seconds)
    reading.notes.append("Read the table as an adjacency matrix.")
    if one_sided := sorted(set(across) ^ set(down)):
        reading.notes.append(
            f"Found {counted(len(one_sided), 'name')} on only one side of the matrix: {examples(one_sided)}."
        )
    return edges


def _spelled_as(down: list[str], across: list[str], reading: Reading) -> list[str]:
    """R turns the column names "a b" and "1" into a.b and X1. They are still the names of the rows."""
    if set(across) == set(down) or list(map(_bare, across)) != list(map(_bare, down)):
        return across
    reading.notes.append("The columns are spelled a little differently from the rows. Kept the rows' names.")
    return down


def _bare(name: str) -> str:
    return re.sub(r"^x(?=\d)|[\W_]", "", name.casefold()) or name


def _before_totals(names: list[str]) -> int:
    return len(names) - bool(names and is_total(names[-1]))


def are_edges(cells: Column) -> Mask:
    """Which cells of a matrix hold something other than a zero or a dash."""
    return ~np.asarray(pc.match_substring_regex(cells, _NO_EDGE), bool)


def _without_blank_rows(grid: Grid) -> Grid:
    keep = np.array([bool(tidy(name)) for name in grid.text(0).to_pylist()])
    for row in np.flatnonzero(~keep).tolist():
        keep[row] = any(grid.row(row))
    return grid if keep.all() else grid.only(keep)


def _check_names(across: list[str], down: list[str], grid: Grid) -> None:
    for side, names in (("column", across), ("row", down)):
        seen: set[str] = set()
        for at, name in enumerate(names):
            if not name or name in seen:
                problem = f"the name {quoted(name)} of an earlier one" if name else "no name"
                line = grid.line_of(at) if side == "row" else None
                raise fault(line, f"{side} {at + 1:,} of the matrix has {problem}.")
            seen.add(name)
