"""Cells that hold several names: recipients, authors, tags."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.names import Column, text_column, tidy
from clustering.io.grids.cells import form_of, is_number
from clustering.io.options import MARKS
from clustering.io.reading import Reading
from clustering.support.arrays import Ints

NO_MARK = "none"

# Before any evidence, the odds that a mark parts names and is no part of one.
_PRIOR = {";": -0.5, "\n": -1.0, "|": -1.5, ",": -3.0, " and ": -3.0, " ": -6.0}
_BRACKETED = re.compile(r"""\[(?:|['"\d].*)\]|\{.*\}|c?\(['"].*\)""", re.DOTALL)  # as Python, R and SQL write
_QUOTED = re.compile(r"""'((?:[^'\\]|\\.)*+)'|"((?:[^"\\]|\\.)*+)\"""")
# What follows a comma within one name: initials, or the like of Jr. and Inc.
_TAIL = re.compile(r"(?:[^\W\d_a-z]\.[ -]?){1,4}|(?i:jr|sr|inc|ltd|llc|co|corp|plc)\.?|II|III")
_ADDRESS = re.compile(r"[^<>]*<([^<>\s]+@[^<>\s]+)>")
_CELLS_A_REPORT = 20_000


def mark_given(reading: Reading) -> str | None:
    """The mark that the option `split` names: "" for none, and None if it is left to the table."""
    given = reading.options["split"]
    if given == "":
        raise InputError(f"split must be {', '.join(MARKS)}, {NO_MARK} or the mark itself.")
    return given and ("" if given.lower() == NO_MARK else MARKS.get(given.lower(), given))


def mark_name(mark: str) -> str:
    return next((name for name, known in MARKS.items() if known == mark), mark or NO_MARK)


def names_in(cell: str, mark: str) -> list[str]:
    """The different names in a cell, in order.

    >>> names_in("Lee, A., Wu, B.", ","), names_in("['ann', 'bo']", ",")
    (['Lee, A.', 'Wu, B.'], ['ann', 'bo'])
    """
    cell = tidy(cell)
    if mark == "," and _BRACKETED.fullmatch(cell):
        inner = cell.removeprefix("c")[1:-1]
        wrapped = inner.lstrip().startswith("'") or cell[0] != "{"  # SQL quotes only some names
        pieces = (
            [re.sub(r"\\(.)", r"\1", one or other) for one, other in _QUOTED.findall(inner)]
            if wrapped
            else []
        )
        pieces = pieces or [piece.strip(' "') for piece in re.split(r",|(?<=\d) +(?=\d)", inner)]
        return list(dict.fromkeys(filter(None, map(tidy, pieces))))
    pieces = _pieces(mark).findall(cell) if '"' in cell else cell.split(mark)
    names: list[str] = []
    for piece in filter(None, map(tidy, pieces)):
        if mark == "," and names and _TAIL.fullmatch(piece):
            names[-1] += ", " + piece
        else:  # mail programs spell the name before one address in many ways
            names.append(address[1] if piece[-1] == ">" and (address := _ADDRESS.fullmatch(piece)) else piece)
    return list(dict.fromkeys(names))


@cache
def _pieces(mark: str) -> re.Pattern[str]:
    escaped = re.escape(mark)
    return re.compile(rf'(?:^|{escaped})((?:"[^"]*+"|(?!{escaped}).)*+)', re.DOTALL)


def likeliest_mark(
    cells: Sequence[str], elsewhere: Collection[str], own: Collection[str]
) -> tuple[str, float]:
    """The mark that best parts `cells`, and its odds.

    `own` are all cells of their column, and `elsewhere` those of the others.
    """
    if sum(
        bool(_BRACKETED.fullmatch(cell)) and not re.match(r"\{.{0,40}?['\"]:", cell) for cell in cells
    ) > 0.9 * len(cells):
        return ",", 6.0
    text = "\0".join(cells)
    odds = {mark: _odds(cells, mark, elsewhere, own) for mark in _PRIOR if mark in text}
    # In "Lee, Ann; Wu, Bo" the comma seems to part something too, and the firmer mark goes first.
    best = next((mark for mark in odds if odds[mark] > 1.5), max(odds, key=odds.__getitem__, default=""))
    return best, odds.get(best, -np.inf)


def _odds(cells: Sequence[str], mark: str, elsewhere: Collection[str], own: Collection[str]) -> float:
    """Names in a list change places and company. The parts of "Surname, Given" keep to their sides."""
    lists = [names_in(cell, mark) for cell in cells]
    long = {cell: names for cell, names in zip(cells, lists, strict=True) if len(names) > 1}
    if not long or (mark != " " and all(map(is_number, long))):
        return -np.inf
    alone = {names[0] for names in lists if len(names) == 1}
    leading = {names[0] for names in long.values()}
    later = [name for names in long.values() for name in names[1:]]
    whole = _share([name in own or name in elsewhere for name in (*later, *leading)])
    moving = _share([name in leading or name in own or name in elsewhere for name in later])
    lengths = Counter(map(len, filter(None, lists)))
    forms = Counter(form_of(name) for name in (*later[:100], *list(leading)[:100], *list(alone)[:100]))
    form, alike = forms.most_common(1)[0]
    coded = alike > 0.9 * forms.total() and bool(re.search("[@#]", form) or (mark == " " and form == "0"))
    if mark == " ":  # the words of any two sentences change places too
        return _PRIOR[mark] + 9 * (
            (coded and not all(map(is_number, long))) or (whole > 0.8 and len(long) > 1)
        )
    return (
        _PRIOR[mark]
        + 4 * min(1, 2 * moving)
        + 3 * whole
        + 5 * coded
        + (2.5 if len(lengths) > 2 else 0.5 if len(lengths) > 1 else -1.0)
        - 2 * (moving < 0.05 and len(long) > 4 and len(set(later)) < 0.8 * len(later))
        - 3 * (not moving and not whole and (len(long) == 1 or len(long) < 0.2 * len(cells)))
        - 8 * _share([cell in elsewhere for cell in long]) * (1 - whole)
        - 2 * (mark == "," and _share([len(name.split()) > 4 for name in later]) > 0.2)
    )


def _share(flags: list[bool]) -> float:
    return sum(flags) / max(len(flags), 1)


def listed(column: Column, mark: str, reading: Reading) -> tuple[Ints, pa.Array]:
    """Each name in a column of text, and its row. Without a mark, each cell that is filled is one name."""
    column = column.cast(pa.large_string())
    encoded = (column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column).dictionary_encode()
    names: list[str] = []
    ends = [0]
    for at, cell in enumerate(encoded.dictionary.to_pylist()):
        names += names_in(cell, mark) if mark else filter(None, [tidy(cell)])
        ends.append(len(names))
        if at % _CELLS_A_REPORT == 0:
            reading.report(0.4 + 0.2 * at / len(encoded.dictionary), "Parting the names in each cell")
    lists = pa.LargeListArray.from_arrays(ends, text_column(names).cast(pa.large_string()))
    reading.limit("max_edges", int(np.diff(ends)[encoded.indices.to_numpy()].sum()) // 2)
    lists = lists.take(encoded.indices)
    return pc.list_parent_indices(lists).to_numpy(), lists.flatten()
