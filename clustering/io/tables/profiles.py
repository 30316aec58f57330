"""What a sample of rows says about each column, and about two columns side by side."""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise, starmap
from operator import eq

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.io.assembly.names import Column, tidy, trimmed
from clustering.io.assembly.numbers import NO_VALUE, bare_number
from clustering.io.grids.cells import NO_TICK, are_dates, are_ticks, are_times, as_tick, is_number, is_whole
from clustering.io.grids.grid import Table, as_text_column
from clustering.io.reading import Reading, quoted
from clustering.io.tables import columns
from clustering.io.tables.lists import likeliest_mark, names_in

# Two columns that draw on a million names still share about 16 of them in so many rows.
SAMPLED_ROWS = 4_000
MOST_COLUMNS = 100

_SAMPLED_PAIRS = 1_000  # two columns leave little to weigh
_TYPED_CELLS = 200  # enough to tell numbers from dates and words
_FLOAT_ID = r"^(?:(-?\d+)\.0+|NaN|nan|NA|<NA>)$"  # with what pandas and R write for a blank
_MARKED = re.compile(r"[;|,\n \[{]")
_WHOLE = re.compile("[0-9]{1,18}")
_WHOLE_OR_PHONE = re.compile(r"-*\d+|\+\d{7,15}")
_LISTED_CELLS = 500  # enough to see names change places
_OPEN_ODDS = 2.0  # within these odds either way, a column is tried both as lists and as names


class Sample:
    """Rows from all over a table, in their order, or all rows of a small one."""

    def __init__(self, table: Table) -> None:
        self.table, n = table, len(table.grid)
        size = SAMPLED_ROWS if len(table.names) > 2 else _SAMPLED_PAIRS
        self.partial = n > size
        self.rows = np.arange(min(n, size))
        if self.partial:  # one row from each stretch, and not at even steps, which could keep time with it
            self.rows = np.unique(
                ((self.rows + np.random.default_rng(0).random(size)) * n).astype(np.int64) // size
            )
        self.width = min(len(table.names), MOST_COLUMNS)
        self._profiles: dict[int, Profile] = {}
        self._listings: dict[int, tuple[str, float]] = {}
        self._versions: dict[int, list[Profile]] = {}

    def __getitem__(self, at: int) -> Profile:
        if at not in self._profiles:
            cells = self.table.grid.cells_at(self.rows, at)
            spelled = {cell: tidy(cell) for cell in set(cells)}
            names = list(filter(None, spelled.values()))
            if all(re.match(_FLOAT_ID, name) for name in names) and any("." in name for name in names):
                spelled = {cell: re.sub(_FLOAT_ID, r"\1", name) for cell, name in spelled.items()}
            heading = self.table.heading(at)
            self._profiles[at] = Profile(at, heading, list(map(spelled.__getitem__, cells)), self)
        return self._profiles[at]

    @property
    def columns(self) -> list[Profile]:
        """The columns that hold anything."""
        return [self[at] for at in range(self.width) if self[at].filled]

    def likeliest(self, at: int) -> Profile:
        return min(self.versions(at), key=lambda version: version.doubt)

    def listing(self, at: int) -> tuple[str, float]:
        """The mark that best parts a column's cells into names, and its odds."""
        if at not in self._listings:
            self._listings[at] = self._listing(self[at])
        return self._listings[at]

    def _listing(self, column: Profile) -> tuple[str, float]:
        if column.dated or (column.numeric > 0.9 and not any(cell.count(",") > 1 for cell in column.typical)):
            return "", -math.inf
        marked = list(filter(_MARKED.search, column.counts))
        if not marked:
            return "", -math.inf
        cells = list(dict.fromkeys([*marked[:_LISTED_CELLS], *list(column.counts)[:_LISTED_CELLS]]))
        elsewhere = {cell for other in self.columns if other is not column for cell in other.counts}
        mark, odds = likeliest_mark(cells, elsewhere, column.counts)
        return mark, odds + 1.5 * columns.names_several(column.heading)

    def versions(self, at: int) -> list[Profile]:
        """A column as names, as lists of names, or both ways if it leaves that open."""
        mark, odds = self.listing(at)
        if odds <= -_OPEN_ODDS:
            return [self[at]]
        if at not in self._versions:
            whole = [replace(self[at], doubt=max(0.0, odds))] if odds < _OPEN_ODDS else []
            self._versions[at] = [*whole, replace(self[at], mark=mark, doubt=max(0.0, -odds))]
        return self._versions[at]

    def release(self) -> None:
        """Let go of the table. A sample and its profiles refer to each other, and so outlive their use."""
        del self.table


@dataclass(eq=False)
class Profile:
    """One column of a sample. `cells` has a cell for each row, blank or not.

    With a `mark`, the cells are taken as lists of names. `doubt` is the odds against taking them as they are.
    """

    at: int
    heading: str
    cells: list[str]
    sample: Sample
    mark: str = ""
    doubt: float = 0.0

    @cached_property
    def lists(self) -> list[list[str]]:
        parted = {
            cell: names_in(cell, self.mark) if self.mark else [cell] for cell in set(self.cells) if cell
        }
        return [parted.get(cell, []) for cell in self.cells]

    @cached_property
    def filled(self) -> list[str]:
        return list(chain.from_iterable(self.lists) if self.mark else filter(None, self.cells))

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(self.filled)

    @cached_property
    def typical(self) -> list[str]:
        """A few cells from all over the column, without the marks for a missing value."""
        cells = self.filled[:: len(self.filled) // _TYPED_CELLS + 1]
        return [cell for cell in cells if cell.casefold() not in NO_VALUE]

    @cached_property
    def numeric(self) -> float:
        """The share of numbers, with amounts such as $5 or 5%."""
        return sum(is_number(bare_number(cell)) for cell in self.typical) / max(len(self.typical), 1)

    @cached_property
    def whole(self) -> bool:
        return bool(self.typical) and all(map(is_whole, self.typical))

    @cached_property
    def measured(self) -> bool:
        """Whether the cells are fractions or amounts, which hardly ever name anything."""
        fractions = sum(not _WHOLE_OR_PHONE.fullmatch(cell) for cell in self.typical)
        return self.numeric > 0.9 and fractions > 0.2 * len(self.typical)

    @cached_property
    def dated(self) -> bool:
        return are_dates(self.typical, share=0.8)

    @cached_property
    def stamped(self) -> bool:
        """Whether the cells are years or Unix times. Ids can look the same."""
        return are_times(self.typical)

    @cached_property
    def distinct(self) -> bool:
        return len(self.counts) == len(self.filled)

    @cached_property
    def never_falls(self) -> bool:
        try:
            numbers = list(map(float, self.filled))
        except ValueError:
            return False
        return len(self.counts) > 1 and all(one <= other for one, other in pairwise(numbers))

    @cached_property
    def counts_rows(self) -> bool:
        if len(self.cells) < 2 or not self.whole or not is_whole(self.cells[0]):
            return False
        start = int(self.cells[0]) - int(self.sample.rows[0])
        return all(
            cell == str(start + row) for cell, row in zip(self.cells, self.sample.rows.tolist(), strict=True)
        )

    @cached_property
    def numbers(self) -> list[int]:
        """The distinct values in order, if all are whole numbers."""
        return sorted(map(int, filter(_WHOLE.fullmatch, self.counts))) if self.whole else []

    @cached_property
    def ticks(self) -> bool:
        """Whether the cells say only yes or no. Forms write the column's own heading for yes."""
        return are_ticks(self.counts) or self.counts.keys() == {self.heading}

    @cached_property
    def ticked(self) -> bool:
        return self.ticks and any(as_tick(cell) not in NO_TICK for cell in self.counts)

    @cached_property
    def saturation(self) -> float:
        """How much of itself the column shares between halves of the sample: little, if it has many names."""
        return _cosine(set(self.filled[::2]), set(self.filled[1::2]))


def _cosine(one: set[str], other: set[str]) -> float:
    return len(one & other) / math.sqrt(max(len(one) * len(other), 1))


def shared(one: Profile, other: Profile) -> int:
    return len(one.counts.keys() & other.counts.keys())


def kinship(one: Profile, other: Profile) -> float:
    """How far two columns draw on the same names, from 0 to 1."""
    common = shared(one, other)
    cosine = common / math.sqrt(max(len(one.counts) * len(other.counts), 1))
    if one.sample.partial and common > 2:  # a sample of many names shows only some of those that are shared
        return min(1, cosine / max(one.saturation, other.saturation, cosine))
    return cosine


def agreement(one: Profile, other: Profile) -> tuple[int, float]:
    """In how many rows two columns agree, and in how many they would by chance."""
    found = sum(starmap(eq, pairs_of(one, other)))
    pairs = sum(one.counts[name] * other.counts[name] for name in one.counts.keys() & other.counts.keys())
    return found, pairs / len(one.cells)


def pairs_of(one: Profile, other: Profile) -> list[tuple[str, str]]:
    """The edges that two columns would give."""
    if one.mark or other.mark:
        rows = zip(one.lists, other.lists, strict=True)
        return [(a, b) for firsts, seconds in rows for a in firsts[:20] for b in seconds[:20]]
    return list(filter(all, zip(one.cells, other.cells, strict=True)))


def without_fractions(ends: list[Column], reading: Reading) -> list[Column]:
    """One blank makes pandas write a column of ids as 2.0. That is node 2, unless others are called 2.1."""

    def all_match(column: Column, pattern: str) -> bool:
        return all(
            pc.all(pc.match_substring_regex(trimmed(part), f"^$|{pattern}"), min_count=0).as_py()
            for part in (column[:100], column)
        )

    starts = [column[:1_000] for column in ends if not pa.types.is_integer(column.type)]
    if not any(all_match(start, _FLOAT_ID) for start in starts):
        return ends
    ends = list(map(as_text_column, ends))
    floats = [
        len(column) > 1 and all_match(column, _FLOAT_ID) and pc.any(pc.match_substring(column, ".")).as_py()
        for column in ends
    ]
    others = [column for column, is_float in zip(ends, floats, strict=True) if not is_float]
    if not any(floats) or any(
        pc.any(pc.match_substring_regex(c, r"^\s*\d+\.\d+\s*$")).as_py() for c in others
    ):
        return ends
    column = ends[floats.index(True)]
    example = tidy(column[pc.index(pc.match_substring(column, "."), True).as_py()].as_py())
    reading.notes.append(f"Read ids such as {quoted(example)} as {quoted(example.partition('.')[0])}.")
    return [
        pc.replace_substring_regex(trimmed(column), _FLOAT_ID, r"\1") if is_float else column
        for column, is_float in zip(ends, floats, strict=True)
    ]
