"""Rows of cells, whatever file they came from, and the table that they make once the header is known."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from clustering.io.assembly.names import Column, as_text, text_column, tidy, trimmed
from clustering.io.reading import Reading
from clustering.support.arrays import Ints, Mask

SAMPLE_ROWS = 500

_SHOWN_ROWS = 20
_SHOWN_COLUMNS = 50


@dataclass(frozen=True)
class Grid:
    """`cells` is a list of columns, or one list array of rows if these may differ in length.

    `line_of` finds a row's line in the file, and may be slow.
    """

    cells: list[Column] | pa.Array
    line_of: Callable[[int], int | None] = lambda row: None

    @classmethod
    def of_rows(
        cls, cells: Sequence[str] | Column, widths: list[int] | Ints, lines: list[int] | Ints
    ) -> Grid:
        """A grid from all cells in one run, and each row's length and line."""
        offsets = np.concatenate(([0], np.cumsum(widths, dtype=np.int64)))
        values = cells if isinstance(cells, pa.Array) else text_column(cells)
        return cls(pa.LargeListArray.from_arrays(offsets, values), lambda row: int(lines[row]))

    def __len__(self) -> int:
        if isinstance(self.cells, list):
            return len(self.cells[0]) if self.cells else 0
        return len(self.cells)

    @cached_property
    def widths(self) -> Ints:
        """Each row's number of cells, blank or not."""
        if isinstance(self.cells, list):
            return np.broadcast_to(len(self.cells), len(self))
        return np.diff(self.cells.offsets.to_numpy())

    @cached_property
    def width(self) -> int:
        return len(self.cells) if isinstance(self.cells, list) else int(self.widths.max(initial=0))

    def column(self, at: int) -> Column:
        """A column as it is stored: text, or numbers if the file has types."""
        if at >= self.width:
            return pa.repeat("", len(self))
        if isinstance(self.cells, list):
            return self.cells[at]
        places = pa.array(self.cells.offsets.to_numpy()[:-1] + at, mask=self.widths <= at)
        return self.cells.values.take(places).fill_null("")

    def text(self, at: int) -> Column:
        return as_text_column(self.column(at))

    def names(self, at: int) -> Column:
        """A column as text, or as whole numbers if the file has them so."""
        column = self.column(at)
        return column if pa.types.is_integer(column.type) else as_text_column(column)

    def sample(self, at: int) -> list[str]:
        """The first cells of a column, tidied."""
        if at not in self._samples:
            self._samples[at] = list(map(tidy, self._start.text(at).to_pylist()))
        return self._samples[at]

    @cached_property
    def _samples(self) -> dict[int, list[str]]:
        return {}

    def cells_at(self, rows: Ints, at: int) -> list[str]:
        """A column's cells in `rows`, which rise."""
        if not isinstance(self.cells, list):
            return Grid(self.cells.take(rows)).text(at).to_pylist()
        cells, start = [], 0
        for chunk in _chunked(self.column(at)).chunks:  # to take from all at once would copy the column
            first, last = np.searchsorted(rows, [start, start + len(chunk)])
            cells += as_text_column(chunk.take(rows[first:last] - start)).to_pylist()
            start += len(chunk)
        return cells

    @cached_property
    def _start(self) -> Grid:
        return self.between(0, SAMPLE_ROWS)

    def row(self, at: int) -> list[str]:
        """A row's cells, tidied."""
        if isinstance(self.cells, list):
            return [tidy(as_text(column[at].as_py())) for column in self.cells]
        return list(map(tidy, self.cells[at].as_py()))

    def between(self, start: int, stop: int | None = None) -> Grid:
        cells = self.cells
        cells = [column[start:stop] for column in cells] if isinstance(cells, list) else cells[start:stop]
        line_of = self.line_of  # which outlives the cells, and so must not hold on to them
        return Grid(cells, lambda row: line_of(row + start))

    def only(self, keep: Mask) -> Grid:
        cells, rows = self.cells, np.flatnonzero(keep)
        cells = [column.take(rows) for column in cells] if isinstance(cells, list) else cells.take(rows)
        line_of = self.line_of
        return Grid(cells, lambda row: line_of(int(rows[row])))

    def without_padding(self) -> Grid:
        """Without the blank rows and columns at the end, which a spreadsheet writes for cells once used."""
        first, length, width = self.row(0), len(self), self.width
        while length > max(1, len(self) - SAMPLE_ROWS) and not any(self.row(length - 1)):
            length -= 1
        if length == len(self) - SAMPLE_ROWS:  # too many to go through one by one
            length = int(self.entries()[0].max(initial=0)) + 1
        grid = self.between(0, length) if length < len(self) else self
        kept = max((at + 1 for at, cell in enumerate(first) if cell), default=0)
        # A blank among the first row's cells may be a matrix's zero, and then so may a blank column.
        if not 1 < kept < width or len(first) < width or not all(first[1:kept]):
            return grid
        if any(grid.sample(kept)) or len(grid.columns(kept, width).entries()[0]):
            return grid
        return grid.columns(0, kept)

    def columns(self, start: int, stop: int) -> Grid:
        cells = self.cells
        cells = cells[start:stop] if isinstance(cells, list) else pc.list_slice(cells, start, stop)
        return Grid(cells, self.line_of)

    def entries(self, start: int = 0) -> tuple[Ints, Ints, Column]:
        """The row, column and text of each cell that is not blank, from column `start` on, row by row."""
        if isinstance(self.cells, list):
            n, width = len(self), self.width
            parts = [_chunked(self.text(at)).cast(pa.large_string()) for at in range(width)]
            values = pa.chunked_array([chunk for part in parts for chunk in part.chunks], pa.large_string())
            values = values.combine_chunks().take(np.arange(n * width).reshape(width, n).T.ravel())
        else:
            values = self.cells.flatten()
        rows = np.repeat(np.arange(len(self)), self.widths)
        places = np.arange(len(rows)) - (np.cumsum(self.widths) - self.widths)[rows]
        values = trimmed(values)
        keep = np.asarray(pc.not_equal(values, "")) & (places >= start)
        return rows[keep], places[keep], values.filter(keep)


@dataclass(frozen=True)
class Table:
    """The rows below the header, which is None if there is none. `remarks` are the comments above it."""

    grid: Grid
    header: list[str] | None = None
    remarks: str = ""
    axes: tuple[str, str] | None = None  # what the rows and the columns stand for, in a crosstab

    @cached_property
    def names(self) -> list[str]:
        """A different name for each column."""
        given = self.header or []
        names: dict[str, None] = {}
        for at in range(max(len(given), self.grid.width)):
            name = self.heading(at) or f"Column {at + 1}"
            while name in names:
                name += f" ({at + 1})"
            names[name] = None
        return list(names)

    def heading(self, at: int) -> str:
        """What the file itself calls a column, which may be nothing."""
        return self.header[at] if self.header and at < len(self.header) else ""

    def show(self, reading: Reading) -> None:
        """Leave the first rows for the preview."""
        start = self.grid.between(0, _SHOWN_ROWS)
        names = self.names[:_SHOWN_COLUMNS]
        reading.rows = pd.DataFrame({name: start.sample(at) for at, name in enumerate(names)}, dtype=str)


def as_text_column(column: Column) -> Column:
    """A column as a person would type it: the number 7.0 is "7", and a missing value is ""."""
    if pa.types.is_floating(column.type):
        encoded = _chunked(column).combine_chunks().dictionary_encode()
        column = text_column(list(map(as_text, encoded.dictionary.to_pylist()))).take(encoded.indices)
    elif not (pa.types.is_string(column.type) or pa.types.is_large_string(column.type)):
        column = column.cast(pa.string())
    return column.fill_null("") if column.null_count else column


def _chunked(column: Column) -> pa.ChunkedArray:
    return column if isinstance(column, pa.ChunkedArray) else pa.chunked_array([column])
