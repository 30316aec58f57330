"""Excel's workbooks, read by calamine."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from clustering.errors import InputError
from clustering.io.readers.spreadsheets.sheets import Rows, Sheet, cell_text, check_span
from clustering.io.reading import Reading
from clustering.io.source.unpacking import explaining_damage

_FILLED_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)(\d+)["'](?![^<>]{0,200}/>)""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d{1,30})""")
_ERROR_CELL = b' t="e"'


def xlsx_sheets(data: bytes, reading: Reading) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with explaining_damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        has_errors = False
        for part in map(archive.read, archive.infolist()):  # which fails on a part larger than it says
            _check_extent(part, reading)
            has_errors |= _ERROR_CELL in part
        data = _with_errors_as_text(archive) if has_errors else data
    with _explained():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        Sheet(sheet.name, sheet.visible == SheetVisibleEnum.Visible, partial(_rows, book, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _rows(book: Any, name: str) -> Rows:
    with _explained():
        sheet = book.get_sheet_by_name(name)
        rows = sheet.to_python()
    for line, row in enumerate(rows, 1 + (sheet.start or (0, 0))[0]):
        yield line, list(map(cell_text, row))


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
    check_span(rows * width, len(places), reading)


def _column_number(letters: bytes) -> int:
    """A is 1, and AA is 27."""
    return 26 * _column_number(letters[:-1]) + letters.upper()[-1] - ord("@") if letters else 0
