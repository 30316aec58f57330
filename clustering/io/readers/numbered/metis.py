"""METIS graphs: a line of counts, then each node's neighbours on a line of its own."""

import re

import numpy as np
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.attributes import attribute_table, inferred_column
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import trimmed
from clustering.io.grids.grid import Grid
from clustering.io.grids.splitting import lines_of
from clustering.io.options import NO_WEIGHT
from clustering.io.readers.numbered.numbering import check_count, node_numbers, numbered_names
from clustering.io.reading import Reading, fault

_COUNTS = re.compile(
    rb"(?:\s++|%[^\n]*+)*+(\d{1,18})[ \t]++(\d{1,18})"
    rb"(?:[ \t]++0*([01]{1,3})(?:[ \t]++(\d{1,4}))?)?[ \t]*+(?:\n|\Z)"
)


def has_counts(text: bytes) -> bool:
    return bool(_COUNTS.match(text))


def is_metis(text: bytes) -> bool:
    """Whether the text keeps every promise of its first line, which an edge list does not do by chance."""
    counts = _COUNTS.match(text)
    if not counts or not (n := int(counts[1])) or not int(counts[2]):
        return False
    comments = text.count(b"%", counts.end()) if b"%" in text else 0
    end = len(text.rstrip())
    lines = text.count(b"\n", counts.end(), end) + 1
    if not lines - comments <= n <= lines + len(text) - end:
        return False
    trial = Reading()
    trial.size = len(text)
    try:
        table = read_metis(text, trial)
    except InputError:
        return False
    sources, targets = table.sources.astype(np.int64), table.targets.astype(np.int64)
    mirrored = np.array_equal(np.sort(sources * n + targets), np.sort(targets * n + sources))
    return mirrored and not trial.notes and not (sources == targets).any()


def read_metis(text: bytes, reading: Reading) -> EdgeTable:
    counts = _COUNTS.match(text)
    if not counts:
        raise InputError("A METIS file starts with its numbers of nodes and edges, and this one does not.")
    n, m, line = int(counts[1]), int(counts[2]), text.count(b"\n", 0, counts.start(1)) + 1
    check_count(n, line, reading)
    reading.limit("max_edges", m, line)
    sized, node_weighted, weighted = (digit == "1" for digit in (counts[3] or b"").decode().zfill(3))
    own = ["size"] * sized + _weight_names(int(counts[4] or 1) or 1) * node_weighted
    reading.declared(n * len(own), "attribute cells", line)

    grid = _node_lines(text[counts.end() :], n, line + 1)
    uneven = (grid.widths < len(own)) | ((grid.widths - len(own)) % (1 + weighted) > 0)
    if uneven.any():
        raise fault(grid.line_of(int(uneven.argmax())), "a weight is missing, which the first line promises.")
    rows, places, cells = grid.entries(len(own))
    is_end = (places - len(own)) % (1 + weighted) == 0
    rows = rows[is_end]

    def line_of(edge: int) -> int | None:
        return grid.line_of(int(rows[edge]))

    targets = node_numbers(cells.filter(is_end), n, line_of)
    # Editors drop empty lines at the end, but then no edge is missing.
    if len(targets) < 2 * m and np.count_nonzero(grid.widths) < n and not np.isin(targets, rows).all():
        raise InputError(
            f"The file declares {n:,} nodes, and some lack their line. It seems to be cut short."
        )
    if len(targets) != 2 * m:
        reading.notes.append(
            f"The first line declares {m:,} edges, and the lists hold {len(targets) / 2:,.12g}."
        )
    weighted = weighted and reading.settle("weight", "weight", [NO_WEIGHT, "weight"]) != NO_WEIGHT
    attributes = {name: inferred_column(grid.text(at).to_pylist()) for at, name in enumerate(own)}
    return EdgeTable(
        numbered_names(n),
        rows.astype(np.int32),
        targets,
        cells.filter(~is_end) if weighted else None,
        attribute_table(attributes, n) if own and len(grid) == n else None,
        directed=False,
        line_of=line_of,
    )


def _weight_names(count: int) -> list[str]:
    return ["weight"] if count == 1 else [f"weight {at + 1}" for at in range(count)]


def _node_lines(body: bytes, n: int, first_line: int) -> Grid:
    """A row a node. An empty line is a node without neighbours."""
    lines = pc.ascii_trim_whitespace(lines_of(body))
    numbers = np.flatnonzero(~np.asarray(pc.starts_with(lines, "%")))
    filled = np.asarray(pc.binary_length(lines))[numbers] > 0
    if filled[n:].any():
        raise fault(
            int(numbers[n + filled[n:].argmax()]) + first_line,
            f"there is more than the {n:,} nodes declared.",
        )
    rows = pc.ascii_split_whitespace(lines.take(numbers[:n]))
    cells = trimmed(rows.flatten())
    kept = pc.not_equal(cells, "")
    widths = np.bincount(rows.value_parent_indices().filter(kept), minlength=len(rows))
    return Grid.of_rows(cells.filter(kept), widths, numbers + first_line)
