"""What the readers of all workbooks give."""

from collections.abc import Callable, Iterator
from datetime import datetime, time
from typing import Any, NamedTuple

from clustering.errors import InputError
from clustering.io.assembly.names import as_text, tidy
from clustering.io.reading import Reading

_MOST_EMPTY_CELLS = 5_000_000

Rows = Iterator[tuple[int, list[str]]]


class Sheet(NamedTuple):
    """`rows()` gives each row with its number, from 1. Empty rows may be left out."""

    name: str
    visible: bool
    rows: Callable[[], Rows]


def cell_text(value: Any) -> str:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return tidy(as_text(value))


def check_span(spanned: int, filled: int, reading: Reading) -> None:
    """Refuse a sheet whose few `filled` cells stand for far more, before room is made for those."""
    if spanned > max(_MOST_EMPTY_CELLS, filled * reading.options["max_expansion"] // 10):
        raise InputError(
            f"A sheet spans {spanned:,} cells, nearly all empty or repeated, which is past the limit. "
            "Delete the stray cells far from the table, or raise max_expansion."
        )
