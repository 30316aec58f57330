"""Any table as CSV, xlsx or Parquet, written so that text stays text."""

import io
import math
from collections.abc import Mapping
from datetime import datetime
from typing import Any, BinaryIO

import pandas as pd
import pyarrow as pa

from clustering.errors import InputError

_FORMULA = r"\s*[=+\-@＝＋－＠]"
_SIGNED_NUMBER = r"[+-]\d+(?:\.\d+)?(?:[eE][+-]?\d+)?"
_SHEET_ROWS = 1_048_576
_SHEET_COLUMNS = 16_384
_CELL_CHARACTERS = 32_767
_EXACT_IN_EXCEL = 10**15


def csv_bytes(table: pd.DataFrame, *, bom: bool = True, verbatim: bool = False) -> bytes:
    """UTF-8 CSV, with the byte order mark that tells Excel so.

    Text that a spreadsheet would run as a formula gets an apostrophe in front, unless `verbatim`.
    """
    if not verbatim:
        titles = _defused(pd.Series(table.columns))
        table = pd.DataFrame({at: _defused(column) for at, (_, column) in enumerate(table.items())})
        table.columns = pd.Index(titles)
    # Python's writer quotes a carriage return inside a cell only if lines end in one too.
    returns = any(text.str.contains("\r", regex=False).any() for text in _text_columns(table))
    text = table.to_csv(index=False, lineterminator="\r\n" if returns else "\n")
    return text.encode("utf-8-sig" if bom else "utf-8")


def count_formulas(table: pd.DataFrame) -> int:
    """How many cells `csv_bytes` would put an apostrophe on."""
    return sum(int(_is_formula(text).sum()) for text in _text_columns(table))


def write_parquet(table: pd.DataFrame, file: BinaryIO) -> None:
    """Parquet keeps each column's type. A column of mixed types becomes text."""
    import pyarrow.parquet as pq  # slow to import

    table = table.copy(deep=False)
    for title, column in table.items():
        if pd.api.types.is_object_dtype(column) and pd.api.types.infer_dtype(column).startswith("mixed"):
            table[title] = column.astype("string")
    pq.write_table(pa.Table.from_pandas(table, preserve_index=False), file)


def write_xlsx(sheets: Mapping[str, pd.DataFrame], file: BinaryIO) -> None:
    """A sheet a table. One with more rows than Excel allows goes on in "Title 2", "Title 3" and so on."""
    import xlsxwriter  # slow to import

    buffer = io.BytesIO()  # xlsxwriter hides a full disk behind an error of its own
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "use_zip64": True}) as book:
        for title, table in sheets.items():
            if table.shape[1] > _SHEET_COLUMNS:
                raise InputError(f"A workbook holds {_SHEET_COLUMNS:,} columns at most. Use CSV or Parquet.")
            room = _SHEET_ROWS - 1
            for part, start in enumerate(range(0, max(len(table), 1), room), 1):
                _fill(book, title if part == 1 else f"{title} {part}", table.iloc[start : start + room])
    file.write(buffer.getbuffer())


def _is_text(column: pd.Series) -> bool:
    return column.dtype.kind not in "biufcmM"


def _text_columns(table: pd.DataFrame) -> list[pd.Series]:
    return [column.astype("string") for _, column in table.items() if _is_text(column)]


def _is_formula(text: pd.Series) -> pd.Series:
    return text.str.match(_FORMULA, na=False) & ~text.str.fullmatch(_SIGNED_NUMBER, na=False)


def _defused(column: pd.Series) -> pd.Series:
    column = column.reset_index(drop=True)
    if not _is_text(column):
        return column
    text = column.astype("string")
    return text.mask(_is_formula(text), "'" + text)


def _fill(book: Any, title: str, table: pd.DataFrame) -> None:
    sheet = book.add_worksheet(title)
    as_text, as_date = (book.add_format({"num_format": code}) for code in ("@", "yyyy-mm-dd hh:mm:ss"))
    heading = book.add_format({"bold": True, "bottom": 1, "num_format": "@"})
    for at, (name, column) in enumerate(table.items()):
        _write_text(sheet, 0, at, str(name), heading)
        widest = max(len(str(value)) for value in [name, *column.head(200)])
        sheet.set_column(at, at, min(widest, 48 if _is_text(column) else max(10, len(str(name)))) + 4)
        for row, (value, missing) in enumerate(zip(column.tolist(), column.isna(), strict=True), 1):
            if missing:
                continue
            if isinstance(value, bool):
                sheet.write_boolean(row, at, value)
            elif _fits_a_number_cell(value):
                sheet.write_number(row, at, value)
            elif isinstance(value, datetime) and value.tzinfo is None and value.year > 1900:
                sheet.write_datetime(row, at, value, as_date)
            else:
                _write_text(sheet, row, at, str(value), as_text)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), table.shape[1] - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _fits_a_number_cell(value: object) -> bool:
    if isinstance(value, int):
        return abs(value) < _EXACT_IN_EXCEL
    return isinstance(value, float) and math.isfinite(value)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if len(text) > _CELL_CHARACTERS:
        text = text[: _CELL_CHARACTERS - 1] + "…"
    if text.startswith("<r>") and text.endswith("</r>"):  # xlsxwriter would copy this into its XML as it is
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
