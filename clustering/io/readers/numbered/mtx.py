"""Matrix Market, also as the Network Repository bends it: with one % in the banner, or no line of sizes.

scipy's reader refuses those, and makes room for whatever size a file declares.
"""

import re

import numpy as np
import pyarrow as pa

from clustering.errors import InputError
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import Column
from clustering.io.grids.cells import is_whole
from clustering.io.grids.grid import Grid
from clustering.io.grids.splitting import SPACE, split
from clustering.io.options import NO_WEIGHT
from clustering.io.readers.numbered.numbering import (
    between_two_kinds,
    check_count,
    node_numbers,
    numbered_names,
    without_comments,
)
from clustering.io.reading import Reading, fault
from clustering.io.tables.matrices import are_edges

_BANNER = re.compile(rb"\s*%+ *MatrixMarket([^\n]*)", re.IGNORECASE)
_TOP = re.compile(rb"(?:\s++|%[^\n]*+)*+([^\n]*)")
_ROW = re.compile(rb"\n[ \t]*+(?=\d)")
_COMMENTED_SIZES = re.compile(rb"^%[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*$", re.MULTILINE)


def read_mtx(text: bytes, reading: Reading) -> EdgeTable:
    banner, top = _BANNER.match(text), _TOP.match(text)
    assert top
    kind = set(banner[1].decode().lower().split()) if banner else set()
    if "complex" in kind:
        raise InputError("The matrix holds complex numbers, which cannot be weights.")
    dense, general = "array" in kind, not kind & {"symmetric", "skew-symmetric", "hermitian"}
    line = text.count(b"\n", 0, top.start(1)) + 1
    sizes, start = top[1].decode().split(), top.end()
    commented = _COMMENTED_SIZES.findall(text, 0, top.start(1))
    if commented and not dense and (len(sizes) != 3 or int(commented[-1][2]) == _count_rows(text, start) + 1):
        sizes, start = [size.decode() for size in commented[-1]], top.start(1)
    if len(sizes) != 3 - dense or not all(map(is_whole, sizes)):
        wanted = "rows and columns" if dense else "rows, columns and entries"
        raise fault(line, f"Matrix Market expects the numbers of {wanted}.")
    height, width = int(sizes[0]), int(sizes[1])
    check_count(height if height == width else height + width, line, reading)
    if not dense:
        reading.limit("max_edges", int(sizes[2]), line)
    if height != width and not general:
        raise fault(line, "a symmetric matrix must be square.")

    body = without_comments(text[start:])
    reading.limit("max_edges", 0 if dense else body.count(b"\n") - body.count(b"\n\n") - 1)
    grid = split(body, SPACE, line)
    if dense:
        table = _from_array(grid, height, width, kind)
    else:
        table = _from_entries(grid, height, width, int(sizes[2]), "pattern" in kind)
    if table.weights is not None and reading.settle("weight", "value", [NO_WEIGHT, "value"]) == NO_WEIGHT:
        table.weights = None
    table.directed = general and height == width
    table.names = numbered_names(height)
    return table if height == width else between_two_kinds(table, height, width, 1, reading)


def _count_rows(text: bytes, start: int) -> int:
    return len(_ROW.findall(text, start))


def _from_entries(grid: Grid, height: int, width: int, count: int, pattern: bool) -> EdgeTable:
    if len(grid) != count:
        cause = "It seems to be cut short." if len(grid) < count else "Correct the line of sizes."
        raise InputError(f"The file declares {count:,} entries and has {len(grid):,}. {cause}")
    sources = node_numbers(grid.text(0), height, grid.line_of)
    targets = node_numbers(grid.text(1), width, grid.line_of)
    weights: Column | None = None if pattern or grid.width < 3 else grid.text(2)
    return EdgeTable([], sources, targets, weights, line_of=grid.line_of)


def _from_array(grid: Grid, height: int, width: int, kind: set[str]) -> EdgeTable:
    """All cells, a column after the other. A symmetric matrix gives only its lower triangle."""
    rows, _, cells = grid.entries()
    skew = "skew-symmetric" in kind
    triangle = skew or bool(kind & {"symmetric", "hermitian"})
    count = height * (height + 1) // 2 - skew * height if triangle else height * width
    if len(cells) != count:
        raise InputError(f"The matrix should have {count:,} cells, and has {len(cells):,}.")
    places = np.flatnonzero(are_edges(cells))
    if triangle:
        targets, sources = (ends[places] for ends in np.triu_indices(height, int(skew)))
    else:
        targets, sources = np.divmod(places, max(height, 1))
    return EdgeTable(
        [],
        sources.astype(np.int32),
        targets.astype(np.int32),
        cells.take(pa.array(places)),
        line_of=lambda edge: grid.line_of(int(rows[places[edge]])),
    )
