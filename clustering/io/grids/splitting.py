"""Splitting text into rows of cells. Arrow does it, unless quotes make the rows irregular."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from clustering.io.grids.grid import Grid
from clustering.io.reading import fault
from clustering.io.source.decoding import whole
from clustering.support.arrays import Ints
from clustering.support.progress import Progress, silent

SPACE = " "  # as a separator, any run of spaces and tabs

_BLOCK = 1 << 21
_SLAB = 1 << 24
_FILLED = re.compile(rb"[^\n]")
_ROWS_A_REPORT = 50_000
_MOST_COLUMNS = 200  # beyond this, one array of all cells is quicker than an array a column


def split(text: bytes, separator: str, first_line: int = 1, progress: Progress = silent) -> Grid:
    """The lines of `text` that are not empty, as cells. A cell in double quotes may hold anything."""
    has_quotes = b'"' in text
    if not has_quotes or _plainly_quoted(text, separator):
        regular = _regular(text, separator, first_line, progress)
        if regular is not None:
            return regular
    if not has_quotes:
        return split_plainly(text, separator, first_line)
    cells: list[str] = []
    widths, lines = [], []
    for line, row in rows_of(text.decode(), separator, first_line):
        cells += row
        widths.append(len(row))
        lines.append(line)
        if len(lines) % _ROWS_A_REPORT == 0:
            progress(0, "Splitting the rows")
    return Grid.of_rows(cells, widths, lines)


def split_plainly(text: bytes, separator: str = SPACE, first_line: int = 1) -> Grid:
    """The lines that are not empty, split at every separator."""
    lines = lines_of(text)
    if separator == SPACE:
        lines = pc.ascii_trim_whitespace(lines)
    filled = np.flatnonzero(np.asarray(pc.binary_length(lines)))
    lines = lines.take(filled)
    rows = pc.ascii_split_whitespace(lines) if separator == SPACE else pc.split_pattern(lines, separator)
    return Grid(rows, lambda row: int(filled[row]) + first_line)


def lines_of(text: bytes) -> pa.Array:
    return pc.split_pattern(whole(text), "\n").values


def rows_of(text: str, separator: str, line: int = 1, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with its line. Quotes that do not enclose a whole cell are part of it."""
    cell_pattern, at = _cell_pattern(separator), 0
    while at < len(text):
        end = text.find("\n", at)
        end = len(text) if end < 0 else end
        plain = text[at:end]
        if '"' not in plain:
            if plain.strip(" \t") if separator == SPACE else plain:
                yield (
                    line,
                    re.split("[ \t]+", plain.strip(" \t")) if separator == SPACE else plain.split(separator),
                )
            at, line = end + 1, line + 1
            continue
        row, start, more = [], at, True
        while more:
            match = cell_pattern.match(text, at)
            assert match
            enclosed, bare, after = match.groups()
            # Text with tabs often has no quoting at all, and then a lone quote is an ordinary character.
            if strict and bare and separator != "\t" and bare.startswith('"') and bare.count('"') == 1:
                raise fault(line + text.count("\n", start, at), "a quote opens a cell and is never closed.")
            row.append(bare if enclosed is None else enclosed.replace('""', '"'))
            at, more = match.end(), bool(after) and not after.endswith("\n")
        yield line, row
        line += text.count("\n", start, at)


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    if separator == SPACE:
        return re.compile(r'[ \t]*+(?:"((?:[^"\n]++|"")*+)"|([^ \t\n]*+))([ \t]*+\n|[ \t]*+\Z|[ \t]++)')
    mark = re.escape(separator)
    return re.compile(rf' *+(?:"((?:[^"]++|"")*+)" *+|([^{mark}\n]*+))({mark}|\n|\Z)')


def _plainly_quoted(text: bytes, separator: str) -> bool:
    """Whether every quote belongs to a quoted cell on one line, which is where all parsers agree."""
    mark = rf"\x{{{ord(separator):x}}}"
    cell = rf'(?:"(?:[^"\n]|"")*"|[^"\n{mark}]*)'
    return bool(pc.match_substring_regex(whole(text), rf"^(?:{cell}[\n{mark}])*{cell}$")[0].as_py())


def _regular(text: bytes, separator: str, first_line: int, progress: Progress) -> Grid | None:
    """The grid by Arrow's parallel reader, if all rows are equally long."""
    first = re.match(rb"\n*([^\n]*)", text)
    assert first
    width = len(next(rows_of(first[1].decode(), separator), (0, []))[1])
    if not 1 < width <= _MOST_COLUMNS or not separator.isascii() or (separator == SPACE and b"\t" in text):
        return None
    names = list(map(str, range(width)))
    slabs, start = [], 0
    while start < len(text):  # Arrow's own copies last only as long as a slab, and a cancel waits for one
        stop = text.find(b"\n", start + _SLAB) + 1 or len(text)
        stop = stop if _FILLED.search(text, stop) else len(text)
        try:
            slabs.append(
                csv.read_csv(
                    pa.BufferReader(memoryview(text)[start:stop]),
                    csv.ReadOptions(column_names=names, block_size=_BLOCK),
                    csv.ParseOptions(delimiter=separator),
                    csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
                )
            )
        except pa.ArrowInvalid:
            return None
        start = stop
        progress(start / len(text), "Splitting the rows")
    table = pa.concat_tables(slabs)
    if separator == SPACE and any(pc.min(pc.binary_length(c)).as_py() == 0 for c in table.columns):
        return None  # two spaces in a row are one separator

    @cache
    def filled_lines() -> Ints:
        ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
        return np.flatnonzero(np.diff(ends, prepend=-1, append=len(text)) > 1)

    def line_of(row: int) -> int:
        if row == 0:
            return first.start(1) + first_line
        return int(filled_lines()[row]) + first_line

    return Grid(table.columns, line_of)
