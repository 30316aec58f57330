"""Rows of different lengths: lists of neighbours, groups, or edges with a separator inside a name."""

import re
from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.io.assembly.names import trimmed
from clustering.io.grids.cells import is_whole, numeric_share
from clustering.io.grids.grid import SAMPLE_ROWS, Grid, Table
from clustering.io.reading import Reading, examples, fault, quoted

_AS_LISTS = {
    "Read each row as a node and its neighbours": {"table": "neighbours"},
    "Join all the names in a row to each other": {"table": "groups"},
    "Read each row as an edge": {"table": "edges"},
}


def row_lists(table: Table, reading: Reading) -> tuple[str, ...]:
    """What the rows could be if they differ in length and go on with names: "neighbours", "groups"."""
    grid = table.grid
    if table.header:  # which lets longer rows pass only under a heading such as Friends
        overflows = grid.width > len(table.header) == 2 and len(grid.entries(2)[0])
        return ("neighbours",) if overflows else ()
    if re.search(r"(?i)\.adj(list)?(\.\w+)?$", reading.name) or all(c.endswith(":") for c in grid.sample(0)):
        return ("neighbours",)
    if re.search(r"^# GMT ", table.remarks, re.MULTILINE):  # networkx dates its adjacency lists
        return () if any(cell.startswith("{") for cell in grid.sample(1)) else ("neighbours",)
    if grid.width < 3:
        return ()
    start = grid.between(0, SAMPLE_ROWS)
    rows, places, cells = start.entries()
    lengths = set(np.bincount(rows).tolist()) - {0}
    further = cells.filter(places >= 2)
    if len(lengths) < 2 or not len(further):
        return ()
    nodes = list(filter(None, start.sample(0)))
    known = pc.unique(trimmed(grid.text(0))).cast(pa.large_string())
    named = pc.mean(pc.is_in(further.cast(pa.large_string()), known)).as_py()
    first = further[:SAMPLE_ROWS].to_pylist()
    if np.count_nonzero(places == 0) < len(set(rows.tolist())) or (np.diff(places) > 1).any():
        return ()  # gaps inside the rows are those of a table
    if len(set(nodes)) < len(nodes):
        baskets = len(lengths - {1}) > 2 and (named > 0.5 or isinstance(grid.cells, pa.Array))
        return ("groups", "neighbours") if baskets and numeric_share(first) in (0, 1) else ()
    if numeric_share(first) > 0.5:  # a third number may as well be a weight
        lists = all(map(is_whole, first)) and (max(lengths) > 4 or (named > 0.5 and max(lengths) > 3))
    else:
        lists = named > 0.5 or len(lengths - {1}) > 2
    return ("neighbours",) if lists else ()


def check_even(grid: Grid) -> None:
    """Without a header, a row that is longer than the others is the trace of a separator in a name."""
    if isinstance(grid.cells, list):
        return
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
            _AS_LISTS,
        )


def check_separators(grid: Grid) -> None:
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
