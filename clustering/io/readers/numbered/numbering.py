"""What the formats with numbered nodes share, such as Pajek, Matrix Market and METIS."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.io.assembly.attributes import attribute_table, two_modes
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import Column
from clustering.io.reading import Reading, fault, quoted
from clustering.io.source.memory import BYTES_A_NODE, check_memory
from clustering.support.arrays import Index

_COMMENT = re.compile(rb"^[ \t]*+%[^\n]*+", re.MULTILINE)


def without_comments(text: bytes) -> bytes:
    """The text with empty lines in place of those that start with %."""
    end = text.find(b"\n", text.rfind(b"%") + 1) if b"%" in text else 0
    end = len(text) if end < 0 else end
    return _COMMENT.sub(b"", text[:end]) + text[end:]


def check_count(n: int, line: int | None, reading: Reading) -> None:
    """Refuse a declared number of nodes before any room is made for them."""
    reading.limit("max_nodes", n, line)
    reading.declared(n, "nodes", line)
    check_memory(n * BYTES_A_NODE, reading, whole=False)


def numbered_names(n: int, base: int = 1, prefix: str = "") -> list[str]:
    return [f"{prefix}{number}" for number in range(base, n + base)]


def node_numbers(cells: Column, n: int, line_of: Callable[[int], int | None], base: int = 1) -> Index:
    """Cells that count nodes from `base`, as numbers from 0."""
    fits = pc.and_(pc.ascii_is_decimal(cells), pc.less(pc.binary_length(cells), 19))
    numbers = np.asarray(pc.if_else(fits, cells, pa.scalar("-1", cells.type)).cast(pa.int64())) - base
    if len(bad := np.flatnonzero((numbers < 0) | (numbers >= n))):
        cell = cells[int(bad[0])].as_py()
        problem = f"{quoted(cell)} is not the number of a node, from {base} to {n - 1 + base:,}."
        raise fault(line_of(int(bad[0])), problem if cell else "an edge has only one end.")
    return numbers.astype(np.int32)


def between_two_kinds(table: EdgeTable, height: int, width: int, base: int, reading: Reading) -> EdgeTable:
    """The entries of a matrix that is not square, with its columns as further nodes after its rows."""
    table.names = numbered_names(height, base, "row ") + numbered_names(width, base, "column ")
    table.targets, table.directed = table.targets + height, False
    table.attributes = attribute_table({"mode": two_modes(height, height + width)}, height + width)
    reading.notes.append("The matrix is not square, so its rows and its columns are two kinds of node.")
    return table
