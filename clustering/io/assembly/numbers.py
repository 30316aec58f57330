"""Numbers as people write them: 1.5, 1,5, 1 234,5 and 1,234.5."""

from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.io.assembly.names import Column, trimmed
from clustering.io.reading import Reading, fault, quoted
from clustering.support.arrays import Floats, Mask

_GAP = "[ '’\u00a0\u202f\u2009]"
_THOUSANDS = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"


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
    cells = _plain(column)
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
    return pc.replace_substring(trimmed(column.fill_null("")), "−", "-")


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
