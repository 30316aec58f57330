"""Excel workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from itertools import islice
from typing import Any

from clustering.errors import InputError
from clustering.io.assembly.names import as_text, tidy
from clustering.io.grids.grid import Grid, Table
from clustering.io.grids.headers import HeaderTest, first_line, with_header
from clustering.io.reading import Reading, quoted
from clustering.io.source.unpacking import explaining_damage
from clustering.io.tables.columns import chosen, end_columns, words

_HEAD_ROWS = 200
_FILLED_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)(\d+)["'](?![^<>]{0,200}/>)""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d{1,30})""")
_ERROR_CELL = b' t="e"'
_MOST_EMPTY_CELLS = 5_000_000


class Workbook:
    """The visible sheets of an xlsx file."""

    def __init__(self, data: bytes, reading: Reading) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        with explaining_damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError("This kind of spreadsheet cannot be read. Save it as xlsx or CSV.")
            has_errors = False
            for part in map(archive.read, archive.infolist()):  # which fails on a part larger than it says
                _check_extent(part, reading)
                has_errors |= _ERROR_CELL in part
            data = _with_errors_as_text(archive) if has_errors else data
        with _explained():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.all_sheets = [sheet.name for sheet in sheets]
        self.sheets = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible] or self.all_sheets
        if not self.sheets:
            raise InputError("Found no edges: the workbook has no sheets.")

    def named(self, wanted: frozenset[str]) -> list[str]:
        """The sheets with one of the `wanted` words in their name, the shortest name first."""
        found = [sheet for sheet in self.sheets if wanted.intersection(words(sheet))]
        return sorted(found, key=lambda sheet: len(words(sheet)))

    def table(self, reading: Reading, wanted: frozenset[str], is_header: HeaderTest) -> Table:
        sheet = self._sheet(reading, wanted)
        rows = [(line, row) for line, row in self._rows(sheet) if any(row)]
        if not rows:
            raise InputError(f"Found no edges: the sheet {quoted(sheet)} is empty.")
        margin = min(next(at for at, cell in enumerate(row) if cell) for _, row in rows)
        start = first_line([(line, row[margin:]) for line, row in rows[:_HEAD_ROWS]], reading)
        rows = [(line, row) for line, row in rows if line >= start]
        margin = min((next(at for at, cell in enumerate(row) if cell) for _, row in rows), default=0)
        grid = Grid.of_rows(
            [cell for _, row in rows for cell in row[margin:]],
            [len(row) - margin for _, row in rows],
            [line for line, _ in rows],
        )
        return with_header(grid, reading, is_header)

    def _sheet(self, reading: Reading, wanted: frozenset[str]) -> str:
        reading.choices["sheet"] = tuple(self.sheets)
        if (given := reading.options["sheet"]) is not None:
            names = self.all_sheets if given in self.all_sheets else self.sheets
            sheet = given if given in names else names[chosen(given, names, "sheet")]
        elif len(self.sheets) == 1:
            sheet = self.sheets[0]
        else:
            sheet = max(self.named(wanted)[:1] or self.sheets, key=self._promise)
            reading.notes.append(f"Read the sheet {quoted(sheet)}, one of {len(self.sheets):,}.")
        reading.used["sheet"] = sheet
        return sheet

    def _promise(self, sheet: str) -> tuple[bool, bool, bool]:
        """How much a sheet looks like a table of edges."""
        rows = [row[:100] for _, row in islice(self._rows(sheet), 30)]
        full = sum(sum(map(bool, row)) > 1 for row in rows)
        return full > 1 and any(end_columns(row, strictly=True) for row in rows), full > 2, full > 0

    def _rows(self, name: str) -> Iterator[tuple[int, list[str]]]:
        with _explained():
            sheet = self._book.get_sheet_by_name(name)
            rows = sheet.to_python()
        for line, row in enumerate(rows, 1 + (sheet.start or (0, 0))[0]):
            yield line, list(map(_text, row))


def _text(value: Any) -> str:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return tidy(as_text(value))


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise InputError(f"The workbook is damaged, and cannot be read ({error}).") from error


def _with_errors_as_text(archive: zipfile.ZipFile) -> bytes:
    """The reader gives a blank for #DIV/0!, which would pass for the weight 1."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as written:
        for name in dict.fromkeys(archive.namelist()):
            written.writestr(
                name, re.sub(rb"(<(?:\w+:)?c\b[^<>]*?)" + _ERROR_CELL, rb'\1 t="str"', archive.read(name))
            )
    return copy.getvalue()


def _check_extent(part: bytes, reading: Reading) -> None:
    """The reader makes room for a sheet's whole rectangle, and ends the process if it cannot."""
    if count := _STRING_COUNT.search(part, 0, 2_000):
        reading.declared(int(count[1]), "strings")
    if b"sheetData" not in part:
        return
    places = _FILLED_CELL.findall(part)
    rows = max((int(digits[:20]) for _, digits in places), default=0)
    width = max((_column_number(letters[:10]) for letters in {letters for letters, _ in places}), default=0)
    if rows * width > max(_MOST_EMPTY_CELLS, len(places) * reading.options["max_expansion"] // 10):
        raise InputError(
            f"A sheet spans {rows:,} rows and {width:,} columns, nearly all empty, which is past the limit. "
            "Delete the stray cells far from the table, or raise max_expansion."
        )


def _column_number(letters: bytes) -> int:
    """A is 1, and AA is 27."""
    return 26 * _column_number(letters[:-1]) + letters.upper()[-1] - ord("@") if letters else 0
