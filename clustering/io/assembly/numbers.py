"""Numbers as people write them: 1.5, 1,5, 1 234,5 and 1,234.5."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.io.assembly.names import Column, trimmed
from clustering.io.reading import Reading, fault, quoted
from clustering.support.arrays import Floats, Mask

_GAP = "[ '’\u00a0\u202f\u2009]"
_THOUSANDS = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_CODES = "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|RMB|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|RUB|KRW|ZAR|TRY|HKD|SGD"
_UNIT = rf"(?:[A-Z]{{0,2}}\$|[€£¥₹₩₽₺₪₫₴₦฿¢%‰円元]|{_CODES}|kr\.?|zł|Kč|Fr\.|Rs\.?)"
_AMOUNT = (
    rf"^(?P<sign>[-+(]?)(?P<before>{_UNIT}?) ?(?P<number>[-+]?[\d.,][\d.,'’ ]*?) ?(?P<after>{_UNIT}?)\)?$"
)

# What people and programs write in place of a value.
NO_VALUE = frozenset(("-", "–", "—", ".", "?", "na", "n/a", "nan", "null", "none", "#n/a", "\\n"))


def bare_number(cell: str) -> str:
    """A cell without its currency or percent sign, in ordinary digits."""
    amount = re.match(_AMOUNT, cell if cell.isascii() else unicodedata.normalize("NFKC", cell))
    return amount["number"] if amount else cell


def _pattern(point: str, group: str) -> str:
    whole = rf"(\d+|[1-9]\d{{0,2}}(({group}|{_GAP})\d{{3}})+)"
    return rf"^[+-]?({whole}({point}\d*)?|{point}\d+)([eE][+-]?\d+)?$"


_SPELLING = {"point": _pattern(r"\.", ","), "comma": _pattern(",", r"\.")}


def parse_numbers(
    column: Column, reading: Reading, line_of: Callable[[int], int | None]
) -> tuple[Floats, Mask]:
    """The cells as numbers, with NaN for anything else, and which cells are blank."""
    is_text = pa.types.is_string(column.type) or pa.types.is_large_string(column.type)
    if not is_text or not _expects_comma(reading):
        try:
            values = column.cast(pa.float64(), safe=False)
            return _writable(values.fill_null(np.nan)), np.asarray(values.is_null())
        except pa.ArrowInvalid:
            pass
    cells = _without_units(_plain(column), reading, line_of)
    fits = {mark: _matches(cells, pattern) for mark, pattern in _SPELLING.items()}
    mark = reading.settle("decimal", reading.options["decimal"] or _mark(cells, fits, reading, line_of))
    digits = pc.replace_substring_regex(cells, f"{_GAP}|{',' if mark == 'point' else '[.]'}", "")
    digits = pc.if_else(pa.array(fits[mark]), pc.replace_substring(digits, ",", "."), "nan")
    numbers = _writable(digits.cast(pa.float64()))
    numbers[_matches(cells, r"(?i)^[+-]?(inf|infinity|∞)$")] = np.inf
    return numbers, np.asarray(pc.equal(cells, ""))


def _writable(numbers: Column) -> Floats:
    return np.require(numbers.to_numpy(zero_copy_only=False), requirements="W")


def _expects_comma(reading: Reading) -> bool:
    return reading.options["decimal"] == "comma" or reading.used.get("separator") == "semicolon"


def _plain(column: Column) -> Column:
    cells = trimmed(column.fill_null(""))
    if not pc.all(pc.string_is_ascii(cells), min_count=0).as_py():  # full-width digits, and fixed spaces
        wide = _matches(cells, "[\uff01-\uffe6\u00a0\u202f\u2009]")
        cells = pc.if_else(pa.array(wide), pc.utf8_normalize(cells, "NFKC"), cells)
    return pc.replace_substring(cells, "−", "-")


def _without_units(cells: Column, reading: Reading, line_of: Callable[[int], int | None]) -> Column:
    """Amounts in one currency, or percentages, as bare numbers. Accountants write -$5 as ($5)."""
    if not _matches(cells, _UNIT).any():
        return cells
    parts = pc.extract_regex(cells, _AMOUNT)
    sign, before, number, after = (pc.struct_field(parts, at) for at in range(4))
    nothing = pa.scalar("", cells.type)
    units = pc.binary_join_element_wise(before, after, nothing)
    found = [unit for unit in pc.unique(units).to_pylist() if unit]
    if not found:
        return cells
    if "%" in found:  # 50% beside 0.5 is as doubtful as two currencies
        found += [""] * pc.any(
            pc.and_(pc.equal(units, ""), pc.match_substring_regex(number, "[1-9]"))
        ).as_py()
    if len(found) > 1:
        first, row = (pc.index(units, unit).as_py() for unit in found[:2])
        raise fault(
            line_of(row),
            f"{quoted(cells[row])} is in another unit than {quoted(cells[first])}. Convert them to one.",
            {"Ignore all weights": {"weight": "none"}},
        )
    reading.notes.append(
        f"Read amounts such as {quoted(cells[pc.index(units, found[0]).as_py()])} as numbers."
    )
    return pc.coalesce(
        pc.binary_join_element_wise(pc.replace_substring(sign, "(", "-"), number, nothing), cells
    )


def _matches(cells: Column, pattern: str) -> Mask:
    return np.asarray(pc.match_substring_regex(cells, pattern))


def _mark(
    cells: Column, fits: dict[str, Mask], reading: Reading, line_of: Callable[[int], int | None]
) -> str:
    """The decimal mark that the cells point to. Only a number like 1,234 fits both, with two meanings."""
    only_point, only_comma = (fits["point"] & ~fits["comma"]).sum(), (fits["comma"] & ~fits["point"]).sum()
    if only_comma > only_point:
        reading.notes.append("Read the comma in numbers as a decimal mark.")
        return "comma"
    doubtful = np.flatnonzero(_matches(cells, _THOUSANDS))
    if only_point or not len(doubtful):
        return "point"
    row = int(doubtful[0])
    value = cells[row].as_py()
    if ("," in value) == _expects_comma(reading):
        if "," in value:
            reading.notes.append(f"Read the comma in numbers such as {quoted(value)} as a decimal mark.")
        return "comma" if "," in value else "point"
    fraction, thousands = ("comma", "point") if "," in value else ("point", "comma")
    whole, part = value.replace(",", ".").split(".")
    raise fault(
        line_of(row),
        f"{quoted(value)} could be a fraction or a number in the thousands. "
        'Say which mark is the decimal one: decimal="point" or decimal="comma".',
        {
            f"It is a fraction: {whole} and {int(part)} thousandths": {"decimal": fraction},
            f"It is {whole}{part}": {"decimal": thousands},
        },
    )
