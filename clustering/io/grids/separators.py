"""Which character stands between the columns of a text table."""

import re
from collections import Counter

from clustering.errors import InputError
from clustering.io.grids.cells import is_number
from clustering.io.grids.splitting import SPACE, rows_of
from clustering.io.options import SEPARATORS
from clustering.io.reading import Reading
from clustering.io.tables.columns import end_columns

_SPELLINGS = {**SEPARATORS, "\\t": "\t", "pipe": "|", "whitespace": SPACE}
_PREFERRED = ("\t", ";", ",", "|", SPACE)
_FIRM_COMMA = re.compile(r"(?<!\d),(?! )|,(?![\d ])")  # neither a decimal mark nor as in "Smith, J"


def separator_of(sample: str, declared: str | None, reading: Reading) -> str:
    """The separator that the user gave, or that the file `declared`, or else the best for `sample`."""
    given = reading.options["separator"]
    separator = _SPELLINGS.get(given.lower(), given) if given is not None else declared or _guess(sample)
    names = {mark: name for name, mark in SEPARATORS.items()}
    reading.used["separator"] = names.get(separator, separator)
    reading.choices["separator"] = tuple(SEPARATORS)
    if len(separator) != 1 or separator in '"\r\n\0' or (not separator.isprintable() and separator != "\t"):
        raise InputError(f"separator must be {', '.join(SEPARATORS)} or one character, not {separator!r}.")
    return separator


def _guess(sample: str) -> str:
    """The separator that gives a header, or else splits the most rows, and then the most evenly."""
    tables = {
        mark: [row for _, row in rows_of(sample, mark, strict=False) if any(row)] for mark in _PREFERRED
    }
    widths = {mark: Counter(map(len, rows)) for mark, rows in tables.items()}
    splits = {mark: 1 - counts[1] / counts.total() if counts else 0 for mark, counts in widths.items()}
    for mark in _PREFERRED[:-1]:
        if splits[mark] and any(
            len(row) < 100 and end_columns(row, strictly=True) for row in tables[mark][:3]
        ):
            return mark

    # Names often hold spaces, so any other mark goes first, even if the isolated nodes' rows lack it.
    fitting = [mark for mark in _PREFERRED[:-1] if splits[mark] >= max(0.5 * max(splits.values()), 0.01)]
    if "," in fitting and _only_decimal_commas(tables[SPACE]):
        fitting.remove(",")
    if not fitting:
        return SPACE if splits[SPACE] else ","
    if fitting == ["\t"] and _mixes_spaces_and_tabs(tables["\t"]):
        return SPACE

    def merit(mark: str) -> tuple[float, float, bool]:
        usual = max(count for width, count in widths[mark].items() if width > 1)
        firm = mark == "\t" or (mark == "," and bool(_FIRM_COMMA.search(sample)))
        return round(splits[mark], 1), round(usual / widths[mark].total(), 1), firm

    best = max(fitting, key=merit)
    if best == "," and "|" in fitting and merit("|") == merit(","):
        return "|"
    return best


def _only_decimal_commas(rows: list[list[str]]) -> bool:
    """For rows that were split at spaces, as in: a b 0,5."""
    return all(
        len(row) >= 3 and all(at >= 2 and is_number(cell) for at, cell in enumerate(row) if "," in cell)
        for row in rows
    )


def _mixes_spaces_and_tabs(rows: list[list[str]]) -> bool:
    """For rows that were split at tabs: whether names are still left side by side, or tabs only align."""
    spaced = [row[0].split() for row in rows if row[0].strip().count(" ")]
    numbers = [parts for parts in spaced if all(map(is_number, parts))]
    lone = sum(len(row) == 1 and len(row[0].split()) == 2 for row in rows[1:])
    all_words = all(len(cell.split()) <= 1 for row in rows if len(row) > 1 for cell in row)
    padded = len(set(map(len, rows))) > 1 and all(
        row[0] and row[-1] and sum(map(bool, row)) == 2 for row in rows
    )
    return 2 * len(numbers) > len(spaced) or (all_words and (lone > 1 or padded))
