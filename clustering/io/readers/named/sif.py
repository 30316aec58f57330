"""Cytoscape's simple interaction format: a node, a kind of interaction, and any number of other nodes."""

import re

import numpy as np
import pyarrow.compute as pc

from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import numbered, trimmed
from clustering.io.grids.cells import numeric_share
from clustering.io.grids.splitting import SPACE, split_plainly
from clustering.io.reading import Reading, fault, quoted
from clustering.io.tables.columns import end_columns
from clustering.support.wording import counted

_USUAL_KIND = re.compile(r"p[pdrm]|rc|cr|gl|mp|interacts?[ _-]?(with)?", re.IGNORECASE)
_SAMPLE_BYTES = 20_000
_COMMENT = re.compile(rb"^#+( [^\n]*)?$", re.MULTILINE)


def is_sif(text: bytes, by_name: bool) -> bool:
    """Whether the second cell of each row is a kind of interaction. The file's name lowers the bar."""
    sample = text[:_SAMPLE_BYTES].rpartition(b"\n")[0] if len(text) > _SAMPLE_BYTES else text
    grid = split_plainly(_COMMENT.sub(b"", sample), _separator(sample))
    rows = [[cell for cell in grid.row(at) if cell] for at in range(min(len(grid), 200))]
    rows = [row for row in rows if row]
    long = [row for row in rows if len(row) > 2]
    if not long or end_columns(long[0][:100], strictly=True):
        return False
    kinds = {row[1] for row in long}
    if by_name:
        return numeric_share(list(kinds)) < 1 or any(len(row) > 3 for row in long) or len(kinds) <= 2
    others = [cell for row in long for cell in row[2:]]
    if any(len(row) == 2 for row in rows) or kinds & {*others, *(row[0] for row in rows)}:
        return False
    if abs(numeric_share(others) - numeric_share([row[0] for row in long])) > 0.2:
        return False  # the rows go on with weights
    return all(map(_USUAL_KIND.fullmatch, kinds))


def read_sif(text: bytes, reading: Reading) -> EdgeTable:
    reading.limit("max_edges", text.count(b"\n") - text.count(b"\n\n") - 1)
    text, comments = _COMMENT.subn(b"", text) if b"#" in text else (text, 0)
    if comments:
        reading.notes.append(f"Skipped {counted(comments, 'line')} of comment.")
    grid = split_plainly(text, _separator(text))
    rows, places, cells = grid.entries()
    filled = np.bincount(rows, minlength=len(grid))
    starts = np.cumsum(filled) - filled
    if len(odd := rows[(places == 1) & (filled[rows] == 2)]):
        row = int(odd[0])
        raise fault(
            grid.line_of(row),
            f"{quoted(' '.join(grid.row(row)))} has no other node after the kind of interaction.",
            {"Read it as a table of edges": {"format": "text"}},
        )
    is_node = places != 1
    names, (nodes,) = numbered([pc.filter(cells, is_node)])
    numbers = np.zeros(len(rows), np.int32)
    numbers[is_node] = nodes
    is_target = is_node & (np.arange(len(rows)) > starts[rows])
    lines = rows[is_target]
    return EdgeTable(
        names,
        numbers[starts[lines]],
        numbers[is_target],
        line_of=lambda edge: grid.line_of(int(lines[edge])),
        columns={"interaction": trimmed(grid.text(1)).take(lines)},
    )


def _separator(text: bytes) -> str:
    """With a tab anywhere between two cells, names may hold spaces."""
    return "\t" if re.search(rb"\t *[^\s]", text) else SPACE
