"""What cells look like, for the guesses that are made from a sample of them."""

import re
import unicodedata
from collections.abc import Collection, Sequence

_NUMBER = re.compile(
    r"[+\-−]?(?:(?:\d++(?:[ '’\u00a0\u202f\u2009]\d{3})*+(?:[.,]\d*+){0,5}|[.,]\d++)"
    r"(?:e[+-]?\d++)?|inf|infinity)",
    re.IGNORECASE | re.ASCII,
)
_DOTTED = re.compile(r"\d+(\.\d+){2,}")
_THOUSANDS = re.compile(r"\d{1,3}(\.\d{3})+")
_WHOLE = re.compile(r"[0-9]{1,18}")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DATE = re.compile(
    r"(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/])\d\d?\3\d{2,4}|\d\d?\.\d\d?\.\d{4}|\d\d?:\d\d(:\d\d)?"
    rf"|([a-z]{{3,9}},? )?(\d\d?[ -]{_MONTH}[ -]|{_MONTH} \d\d?,? )\d{{2,4}})(,?[ T].*)?",
    re.IGNORECASE,
)
_DIGITS_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt) ?:?", re.IGNORECASE)
_TICK_LIST = "x × ✓ ✔ ✔️ ✅ ☑ √ * • ● + yes y true t 1 ja j oui si sí sim checked selected present member"
_NO_TICK_LIST = "0 no n false f nein non não nee - – — . na n/a nan null ☐ unchecked absent"
_ZERO_OR_ONE = re.compile(r"(0|1(?![.,]000$))([.,]0+)?(e[+-]?0+)?")  # 1,000 may be a thousand
TICKS = frozenset(_TICK_LIST.split())
NO_TICK = ("", *_NO_TICK_LIST.split())
_SECONDS = range(300_000_000, 4_000_000_000)  # since 1970: from 1979 to 2096


def is_number(cell: str) -> bool:
    if _DOTTED.fullmatch(cell):  # an address, a version or a date, unless the dots part thousands
        return bool(_THOUSANDS.fullmatch(cell))
    return bool(_NUMBER.fullmatch(cell))


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell))


def is_whole(cell: str) -> bool:
    return bool(_WHOLE.fullmatch(cell))


def as_tick(cell: str) -> str:
    """A cell as the lists of ticks spell it: in lower case and ordinary width, and 1 for 1.00 or 1e+00."""
    cell = unicodedata.normalize("NFKC", cell).lower()
    return number[1] if (number := _ZERO_OR_ONE.fullmatch(cell)) else cell


def are_ticks(cells: Collection[str]) -> bool:
    """Whether distinct cells say only yes or no. In a column of numbers, 0 and 1 do."""
    return 0 < len(cells) < 6 and all(tick in TICKS or tick in NO_TICK for tick in map(as_tick, cells))


def form_of(cell: str) -> str:
    """The pattern of a cell, such as a@a for an address and a0 for node17."""
    return re.sub(r"[^\W\d]+(?:[ .'-]+[^\W\d]+)*\.?", "a", re.sub(r"\d+", "0", cell[:100]))


def numeric_share(cells: Sequence[str]) -> float:
    """The share of numbers among the cells that are not blank."""
    filled = [cell for cell in cells if cell]
    return sum(map(is_number, filled)) / max(len(filled), 1)


def are_dates(cells: Sequence[str], share: float = 1) -> bool:
    filled = [cell for cell in cells if cell]
    return bool(filled) and sum(bool(_DATE.fullmatch(cell)) for cell in filled) >= share * len(filled)


def are_times(cells: Sequence[str]) -> bool:
    """Whether numbers are all years, all dates such as 20240131, or all timestamps."""
    filled = [re.sub(r"\.0$|(?<=\d{10})\.\d+$", "", cell) for cell in cells if cell]
    if not filled or not all(map(is_whole, filled)):
        return False
    numbers = list(map(int, filled))
    return (
        all(1800 <= number <= 2100 for number in numbers)
        or all(map(_DIGITS_DATE.fullmatch, filled))
        or any(all(number // unit in _SECONDS for number in numbers) for unit in (1, 1_000))
    )


def count_up(cells: Sequence[str], least: int = 2) -> bool:
    """Whether there are `least` cells or more, and they number their rows."""
    if len(cells) < least or not all(map(is_whole, cells)):
        return False
    return [int(cell) - int(cells[0]) for cell in cells] == list(range(len(cells)))


def overlap(one: Sequence[str], other: Sequence[str]) -> float:
    """The share of all distinct values that is found in both columns."""
    first, second = set(one) - {""}, set(other) - {""}
    return len(first & second) / max(len(first | second), 1)
