"""From a table to its edges, whether it lists edges, neighbours or points, or is a matrix."""

import re
from collections import Counter

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import BLANK, numbered, trimmed
from clustering.io.grids.cells import is_whole, numeric_share
from clustering.io.grids.frames import from_frame
from clustering.io.grids.grid import SAMPLE_ROWS, Grid, Table
from clustering.io.reading import Reading, examples, fault, quoted
from clustering.io.tables.coordinates import looks_like_points, point_table
from clustering.io.tables.extras import direction, extras
from clustering.io.tables.kinds import are_two_kinds, kept_apart, kind_names
from clustering.io.tables.matrices import is_matrix, matrix_table
from clustering.io.tables.profiles import Sample
from clustering.io.tables.roles import end_roles, with_cytoscape_ends
from clustering.support.arrays import Index

_KINDS = ("edges", "matrix", "neighbours", "points")
_AS = {
    "edges": {"Read each row as an edge": {"table": "edges"}},
    "matrix": {"Read it as a matrix": {"table": "matrix"}},
    "neighbours": {"Read each row as a node and its neighbours": {"table": "neighbours"}},
    "points": {"Join each point to its nearest": {"table": "points"}},
}
_ENOUGH_ROWS = 10


def frame_table(frame: pd.DataFrame, reading: Reading) -> EdgeTable:
    return edges_of(from_frame(frame), reading)


def edges_of(table: Table, reading: Reading) -> EdgeTable:
    kind = reading.settle("table", "edges", _KINDS)
    if not len(table.grid):
        raise InputError("Found no edges: the table has a header, and no rows below it.")
    if not any(reading.options[option] for option in ("table", "source", "target")):
        reading.used["table"] = kind = _kind(table, reading)
    readers = {"edges": _edge_list, "matrix": matrix_table, "neighbours": _neighbours, "points": point_table}
    return readers[kind](table, reading)


def _kind(table: Table, reading: Reading) -> str:
    grid = table.grid
    if is_matrix(table):
        return "matrix"
    if not table.header and _lists_neighbours(table, reading):
        return "neighbours"
    if looks_like_points(table):
        raise InputError(
            "This looks like a table of measurements, not of edges. To join each row to its nearest, "
            'set table="points"; to read it as edges all the same, set table="edges".',
            remedies=_AS["points"] | _AS["edges"] | _AS["matrix"],
        )
    if not table.header and not isinstance(grid.cells, list):
        _check_even(grid)
    return "edges"


def _lists_neighbours(table: Table, reading: Reading) -> bool:
    """Whether the rows differ in length, and go on with more names."""
    if re.search(r"(?i)\.adj(list)?(\.\w+)?$", reading.name):
        return True
    if re.search(r"^# GMT ", table.remarks, re.MULTILINE):  # networkx dates its adjacency lists
        return not any(cell.startswith("{") for cell in table.grid.sample(1))
    if all(cell.endswith(":") for cell in table.grid.sample(0)):
        return True
    if table.grid.width < 3:
        return False
    start = table.grid.between(0, SAMPLE_ROWS)
    rows, places, cells = start.entries()
    lengths = np.bincount(rows)
    if len(set(lengths[lengths > 0].tolist())) < 2:
        return False
    further = cells.filter(places >= 2)
    nodes = start.sample(0)
    known = pc.unique(trimmed(table.grid.text(0))).cast(pa.large_string())
    if not len(further) or len(set(nodes) - {""}) < len([node for node in nodes if node]):
        return False
    named = pc.mean(pc.is_in(further.cast(pa.large_string()), known)).as_py() > 0.5
    if numeric_share(further[:SAMPLE_ROWS].to_pylist()) > 0.5:  # a third number may as well be a weight
        whole = all(map(is_whole, further[:SAMPLE_ROWS].to_pylist()))
        return whole and ((lengths.max() > 4) or (named and lengths.max() > 3))
    return named or len(set(lengths.tolist()) - {0, 1}) > 2


def _check_even(grid: Grid) -> None:
    """Without a header, a row that is longer than the others is the trace of a separator in a name."""
    usual = Counter(grid.widths[:SAMPLE_ROWS].tolist()).most_common(1)[0][0]
    usual = max(2, min(usual, int(grid.widths[grid.widths > 1].min(initial=usual))))
    longer = grid.only(grid.widths > usual)
    rows, _, cells = longer.entries(usual)
    odd = ~np.asarray(pc.match_substring_regex(cells, r"^[-+−]?[\d.,]+([eE][-+]?\d+)?$"))
    if usual > 2:  # the weight has been pushed aside by a piece of a name
        if numeric_share(grid.sample(2)) < 0.5:
            return
        odd = ~np.asarray(pc.match_substring_regex(longer.text(2), r"^\s*[-+−]?[\d.,]*([eE][-+]?\d+)?\s*$"))[
            rows
        ]
    if odd.any():
        row = int(rows[odd.argmax()])
        raise fault(
            longer.line_of(row),
            f"there are {longer.widths[row]} cells ({examples(longer.row(row), 5)}), where other rows have "
            f"{usual}. Put a name that holds the separator in double quotes, or say what the table holds: "
            'table="edges" or table="neighbours".',
            _AS["neighbours"] | _AS["edges"],
        )


def _edge_list(table: Table, reading: Reading) -> EdgeTable:
    table = with_cytoscape_ends(_without_counts(table, reading))
    grid, earlier = table.grid, list(reading.notes)
    ends = end_roles(table, reading)
    sample = Sample(table)
    weights, others, time = extras(sample, list(ends), (), reading)
    _check_separators(grid)
    cells = [grid.text(at) for at in ends]
    names, (sources, targets) = numbered(cells, notes=reading.notes)
    if table.header and grid.width > len(table.header) and len(grid.entries(len(table.header))[0]):
        reading.notes.append("Some rows have more cells than the header has names.")
    if (
        reading.used.get("header") == 0
        and reading.options["header"] is None
        and _stands_alone(names, sources, targets)
    ):
        first = f"the first row, with {quoted(names[sources[0]])} and {quoted(names[targets[0]])},"
        if weights is None and _others_touch(sources, targets):
            reading.notes[:] = [*earlier, f"Took {first} as the header. If it is an edge, set header=0."]
            reading.used["header"] = grid.line_of(0)
            table = Table(grid.between(1), grid.row(0), table.remarks)
            table.show(reading)
            return _edge_list(table, reading)
        reading.notes.append(
            f"Read {first} as an edge. If it names the columns, set header={grid.line_of(0)}."
        )
    headings, modes = (table.heading(ends[0]), table.heading(ends[1])), None
    konect = re.match(r"\s*% *bip\b", table.remarks) and reading.options["kinds"] != "one"
    if konect or are_two_kinds(headings, names, sources, targets, reading):
        kinds = ("left", "right") if konect else kind_names(headings)
        names, sources, targets, modes = kept_apart(kinds, names, sources, targets, reading)
    directed = direction(sample, list(ends), reading)
    return EdgeTable(names, sources, targets, weights, modes, directed, grid.line_of, others, time)


def _without_counts(table: Table, reading: Reading) -> Table:
    """Some programs start a list of numbered nodes with how many nodes and edges there are."""
    grid, first = table.grid, table.grid.row(0)
    if table.header or len(grid) <= _ENOUGH_ROWS or len(first) > 3:
        return table
    if first[-1] != str(len(grid) - 1) or not all(map(is_whole, first)) or len(set(first[:-1])) != 1:
        return table
    body = grid.between(1)
    names, _ = numbered([body.text(0), body.text(1)])
    if not all(map(is_whole, names)) or not max(map(int, names)) <= int(first[0]) < int(first[-1]):
        return table
    reading.notes.append(f"Skipped the first row, {quoted(' '.join(first))}, which counts nodes and edges.")
    return Table(body, None, table.remarks)


def _check_separators(grid: Grid) -> None:
    """A row that was not split at all would pass for a node with a long name."""
    if isinstance(grid.cells, list) or not (grid.widths == 1).any():
        return
    lone = grid.only(grid.widths == 1)
    unsplit = np.asarray(pc.match_substring_regex(lone.text(0), r"\S[;\t|]\S|\S,\S|^\s*\d+ +\d+( |$)"))
    if unsplit.any():
        row = int(unsplit.argmax())
        raise fault(
            lone.line_of(row), f"{quoted(lone.row(row)[0])} has another separator than the other rows."
        )


def _stands_alone(names: list[str], sources: Index, targets: Index) -> bool:
    """Whether the first row has two words that no other row has. It may be a header of unknown words."""
    ends = [int(sources[0]), int(targets[0])]
    if BLANK in ends or len(sources) < 2 or any(re.search(r"[\d@]", names[end]) for end in ends):
        return False
    return not np.isin(sources[1:], ends).any() and not np.isin(targets[1:], ends).any()


def _others_touch(sources: Index, targets: Index) -> bool:
    """Whether there are many rows below the first, and each of them shares a name with another."""
    mentions = np.bincount(np.concatenate([sources, targets]) + 1)
    alone = (mentions[sources + 1] == 1) & (mentions[targets + 1] == 1)
    return len(sources) > _ENOUGH_ROWS and not alone[1:].any()


def _neighbours(table: Table, reading: Reading) -> EdgeTable:
    grid = table.grid
    rows, _, cells = grid.entries(1)
    owners = trimmed(grid.text(0))
    if all(cell.endswith(":") for cell in grid.sample(0) if cell):
        owners = pc.utf8_rtrim(owners, ":")
    names, (targets, nodes) = numbered([cells], owners, reading.notes)
    reading.notes.append("Read each row as a node and its neighbours.")
    return EdgeTable(names, nodes[rows], targets, line_of=lambda entry: grid.line_of(int(rows[entry])))
