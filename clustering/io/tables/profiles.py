"""What a sample of rows says about each column, and about two columns side by side."""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from clustering.io.assembly.names import tidy
from clustering.io.assembly.numbers import NO_VALUE, bare_number
from clustering.io.grids.cells import are_dates, are_times, is_number, is_whole
from clustering.io.grids.grid import Table

# Two columns that draw on a million names still share about 16 of them in so many rows.
SAMPLED_ROWS = 4_000
MOST_COLUMNS = 100

_TYPED_CELLS = 200  # enough to tell numbers from dates and words
_FLOAT_ID = re.compile(r"(?<=\d)\.0+$")


class Sample:
    """Rows from all over a table, in their order, or all rows of a small one."""

    def __init__(self, table: Table) -> None:
        self.table, n = table, len(table.grid)
        self.partial = n > SAMPLED_ROWS
        self.rows = np.arange(min(n, SAMPLED_ROWS))
        if self.partial:  # one row from each stretch, and not at even steps, which could keep time with it
            self.rows = ((self.rows + np.random.default_rng(0).random(SAMPLED_ROWS)) * n).astype(np.int64)
            self.rows = np.unique(self.rows // SAMPLED_ROWS)
        self.width = min(len(table.names), MOST_COLUMNS)
        self._profiles: dict[int, Profile] = {}

    def __getitem__(self, at: int) -> Profile:
        if at not in self._profiles:
            cells = self.table.grid.cells_at(self.rows, at)
            spelled = {cell: tidy(cell) for cell in set(cells)}
            if all(_FLOAT_ID.search(cell) for cell in spelled.values() if cell):
                spelled = {cell: _FLOAT_ID.sub("", name) for cell, name in spelled.items()}
            heading = self.table.heading(at)
            self._profiles[at] = Profile(at, heading, list(map(spelled.__getitem__, cells)), self)
        return self._profiles[at]

    @property
    def columns(self) -> list[Profile]:
        """The columns that hold anything."""
        return [self[at] for at in range(self.width) if self[at].filled]


@dataclass(eq=False)
class Profile:
    """One column of a sample. `cells` has a cell for each row, blank or not."""

    at: int
    heading: str
    cells: list[str]
    sample: Sample

    @cached_property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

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
        return self.numeric > 0.9 and sum(not cell.isdigit() for cell in self.typical) > 0.2 * len(
            self.typical
        )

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
        if len(self.cells) < 2 or not self.whole or not all(map(is_whole, self.cells)):
            return False
        return (
            len({int(cell) - row for cell, row in zip(self.cells, self.sample.rows.tolist(), strict=True)})
            == 1
        )

    @cached_property
    def form(self) -> str:
        """The commonest pattern of the cells, such as a@a.a or 0."""
        forms = Counter(
            re.sub(r"[^\W\d]+(?:[ .'-]+[^\W\d]+)*", "a", re.sub(r"\d+", "0", cell[:100]))
            for cell in self.typical[:50]
        )
        return forms.most_common(1)[0][0] if forms else ""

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
    found = sum(a == b != "" for a, b in zip(one.cells, other.cells, strict=True))
    pairs = sum(one.counts[name] * other.counts[name] for name in one.counts.keys() & other.counts.keys())
    return found, pairs / len(one.cells)


def pairs_of(one: Profile, other: Profile) -> list[tuple[str, str]]:
    """The rows in which both columns are filled."""
    return [pair for pair in zip(one.cells, other.cells, strict=True) if pair[0] and pair[1]]
