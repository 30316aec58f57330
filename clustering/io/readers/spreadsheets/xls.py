"""Excel's old binary workbooks. calamine ends the process on a damaged one, so xlrd reads these."""

import io
import struct
from contextlib import suppress
from functools import partial
from typing import Any

from clustering.errors import InputError
from clustering.io.readers.spreadsheets.compound import stream_of
from clustering.io.readers.spreadsheets.sheets import Rows, Sheet, cell_text, check_span
from clustering.io.reading import Reading
from clustering.io.source.unpacking import explaining_damage

_RECORD = struct.Struct("<HH")
_CELLS = frozenset((0x0006, 0x00BD, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E))  # a row, then a column
_SHEET_START = 0x0809


def xls_sheets(data: bytes, reading: Reading) -> list[Sheet]:
    import xlrd

    with explaining_damage():
        found = stream_of(data, ("workbook", "book", "encryptedpackage"))
    if found is None:
        raise InputError("This is an old Office document, but no workbook (xls). Save the table as CSV.")
    if found[0] == "encryptedpackage":
        raise _locked()
    _check_records(found[1], reading)
    try:
        book = xlrd.open_workbook(file_contents=found[1], logfile=io.StringIO(), ragged_rows=True)
    except MemoryError:
        raise
    except Exception as error:  # xlrd has no checks of its own, and fails wherever the damage takes it
        if "encrypted" in str(error):
            raise _locked() from error
        raise InputError(f"The workbook is damaged or cut short, and cannot be read ({error}).") from error
    return [
        Sheet(cell_text(s.name), not s.visibility, partial(_rows, s, book.datemode)) for s in book.sheets()
    ]


def _locked() -> InputError:
    return InputError("The workbook is locked with a password. Save a copy without one.")


def _check_records(stream: bytes, reading: Reading) -> None:
    """xlrd makes room for all the cells left of a filled one, and for all the rows above it."""
    at, filled, spanned = 0, 0, 0
    widths: dict[int, int] = {}
    while at + 8 <= len(stream):
        kind, length = _RECORD.unpack_from(stream, at)
        if kind == _SHEET_START:
            spanned, widths = spanned + sum(widths.values()) + max(widths, default=0), {}
        elif kind in _CELLS:
            row, column = _RECORD.unpack_from(stream, at + 4)
            widths[row], filled = max(widths.get(row, 0), column + 1), filled + 1
        at += 4 + length
    check_span(spanned + sum(widths.values()), filled, reading)


def _rows(sheet: Any, date_mode: int) -> Rows:
    for at in range(sheet.nrows):
        cells = zip(sheet.row_types(at), sheet.row_values(at), strict=False)
        yield at + 1, [cell_text(_value(kind, value, date_mode)) for kind, value in cells]


def _value(kind: int, value: Any, date_mode: int) -> Any:
    import xlrd

    if kind == xlrd.XL_CELL_DATE:
        with suppress(ValueError, OverflowError):
            moment = xlrd.xldate_as_datetime(value, date_mode)
            return moment.time() if 0 <= value < 1 else moment
    if kind == xlrd.XL_CELL_ERROR:  # as a blank, #DIV/0! would pass for the weight 1
        return xlrd.error_text_from_code.get(value, "#N/A")
    return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value
