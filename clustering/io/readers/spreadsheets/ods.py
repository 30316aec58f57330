"""OpenDocument spreadsheets.

calamine writes out every repeated row before it can be stopped, and reads a cell with an error as blank.
"""

import io
import zipfile
from contextlib import suppress
from datetime import datetime
from functools import partial

from clustering.errors import InputError
from clustering.io.readers.spreadsheets.sheets import Sheet, cell_text, check_span
from clustering.io.readers.xml.elements import Element, elements, name_of
from clustering.io.reading import Reading
from clustering.io.source.unpacking import explaining_damage

_OFFICE, _TABLE, _STYLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "table", "style", "text")
)
_WANTED = frozenset(("style", "table", "table-row"))
_MOST_SPACES = 100


def ods_sheets(data: bytes, reading: Reading) -> list[Sheet]:
    with explaining_damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise InputError("The workbook is locked with a password. Save a copy without one.")
        if "content.xml" not in names:
            raise InputError("The workbook is damaged: it has no content.")
        content = archive.read("content.xml")
    sheets: list[Sheet] = []
    hidden = set()
    rows: list[tuple[int, list[str]]] = []
    line, spanned, written = 1, 0, 0
    try:
        for name, element in elements(content, _WANTED, reading):
            if name == "table-row":
                repeats, runs = _count(element, _TABLE + "number-rows-repeated"), _runs(element)
                spanned, written = spanned + repeats * sum(count for _, count in runs), written + len(runs)
                check_span(spanned, written, reading)
                if cells := [text for text, count in runs for _ in range(count)]:
                    rows += [(line + again, cells) for again in range(repeats)]
                line += repeats
            elif name == "table":
                title = element.get(_TABLE + "name") or f"Sheet{len(sheets) + 1}"
                sheets.append(
                    Sheet(title, element.get(_TABLE + "style-name") not in hidden, partial(iter, rows))
                )
                rows, line = [], 1
            elif any(child.get(_TABLE + "display") == "false" for child in element):
                hidden.add(element.get(_STYLE + "name", ""))
    except InputError as error:  # a line of the XML inside would be taken for a row
        raise InputError(f"The workbook cannot be read. {error}") from error
    return sheets


def _runs(row: Element) -> list[tuple[str, int]]:
    """Each cell's text and how often it stands, without the blanks that fill the row to the sheet's end."""
    runs = [(_text(cell), _count(cell, _TABLE + "number-columns-repeated")) for cell in row]
    while runs and not runs[-1][0]:
        runs.pop()
    return runs


def _count(element: Element, key: str) -> int:
    stated = element.get(key, "1")
    return max(int(stated[:12]), 1) if stated.isascii() and stated.isdecimal() else 1


def _text(cell: Element) -> str:
    """A cell's value. What it shows may be rounded, or in a local spelling."""
    kind, shown = cell.get(_OFFICE + "value-type"), "\n".join(_shown(p) for p in cell if name_of(p) == "p")
    with suppress(ValueError):
        if kind in ("float", "percentage", "currency") and not shown.startswith(("#", "Err:")):
            return cell_text(float(cell.get(_OFFICE + "value", "")))
        if kind == "date":
            return cell_text(datetime.fromisoformat(cell.get(_OFFICE + "date-value", "")))
    if kind == "boolean":
        return str(cell.get(_OFFICE + "boolean-value", "").lower() == "true")
    return cell_text(cell.get(_OFFICE + "string-value") or shown)


def _shown(part: Element) -> str:
    name = name_of(part)
    own = " " * min(_count(part, _TEXT + "c"), _MOST_SPACES) if name in ("s", "tab", "line-break") else ""
    return own + (part.text or "") + "".join(_shown(child) + (child.tail or "") for child in part)
