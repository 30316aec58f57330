"""How likely two columns are to hold the two ends of the edges, going by the graph that they would give.

All evidence is in odds on a logarithmic scale, so that it adds up: 1 is a hint, 3 is strong, and 6 is nearly
sure. The sizes were set by hand, and are checked by the generated tables of `benchmarks.tables`.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache

from clustering.io.tables import columns
from clustering.io.tables.profiles import Profile, agreement, kinship, pairs_of, shared

SHARED_NAMES = 4.0
UNFIT = 5.0

_FEW_VALUES = 20  # more than a class, a type or a rating usually has
_TELLING_ROWS = 6  # fewer rows than this fall into any pattern by chance


class Scales:
    """Weighs the columns of one sample."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        self.profiles = profiles
        self.unfit, self.same_names = cache(_unfit), cache(_same_names)
        self._richest = max((len(p.counts) for p in profiles if self.unfit(p) < 2), default=1)

    def odds(self, one: Profile, other: Profile, by_headings: bool = True) -> float:
        """The odds that each row is an edge between two columns, of which `one` stands further left."""
        named = max(columns.pairing(one.heading, other.heading), columns.pairing(other.heading, one.heading))
        same = self.same_names(one, other)
        pairs = pairs_of(one, other)
        odds = same + named * by_headings - self.passed_over(one, other)
        odds -= 3 * (1 - sum(map(all, zip(one.cells, other.cells, strict=True))) / len(one.cells))
        for end in (one, other):
            odds -= self.unfit(end) + self.fewness(end)
            # Numbers that meet no others are more often amounts than names.
            if end.numeric > 0.9 and not columns.names_ids(end.heading) and not named:
                odds -= (2 if end is other else 0.5) * max(0.0, 1 - same / 2)
            odds += 0.5 * columns.is_node_word(end.heading)
        if other.at > one.at + 1 and not one.sample.table.header and overlap_by_chance(one, other):
            odds -= 1.5 * any(
                column.numeric < 0.5 for column in self.profiles if one.at < column.at < other.at
            )
        if not pairs:
            return odds - 6
        if mostly_loops(one, other):
            return odds - 6
        if (
            not shared(one, other) and len(set(pairs)) > _TELLING_ROWS
        ):  # no paths: only stars, or only separate edges
            odds -= 1.5 * sum(len({pair[side] for pair in pairs}) == len(set(pairs)) for side in (0, 1))
        return odds

    def passed_over(self, *used: Profile) -> float:
        """The ends come first by custom, so each column before them needs another reason to be there."""
        places = {column.at for column in used}
        before = [column for column in self.profiles if column.at < max(places) and column.at not in places]
        usual = 1.6 if used[0].sample.table.header else 2.4
        costs = sorted((usual * (1 - self._explained(column)) for column in before), reverse=True)
        apart = 0.3 * any(column.at > min(places) for column in before)
        return apart + sum(cost / 4**rank for rank, cost in enumerate(costs)) + 0.01 * min(places)

    def _explained(self, column: Profile) -> float:
        """From 0 to 1, how plainly a column is something else: a time, a key, a type."""
        telling = len(column.filled) >= _TELLING_ROWS
        alone = not any(
            self.same_names(column, other) > 2 for other in self.profiles[:4] if other is not column
        )
        if telling and alone and (column.never_falls or column.distinct):
            return max(0.7, min(1, self.unfit(column) / 2.5))
        return min(1, self.unfit(column) / 2.5 + self.fewness(column) / 4)

    def fewness(self, column: Profile) -> float:
        """A handful of values from many rows, where other columns have more, is a property."""
        count = len(column.counts)
        if count > _FEW_VALUES or len(column.filled) < max(2 * count, _TELLING_ROWS):
            return 0
        return min(1.5, max(0, 0.75 * math.log2(self._richest / max(count, 1)) - 0.5))


def _unfit(column: Profile) -> float:
    """The odds against a column's naming nodes at all."""
    heading, rows = column.heading, len(column.filled)
    if column.mark:
        return 0
    if column.dated or column.measured or (column.ticks and column.sample.table.header and rows > 2):
        return 6
    if column.sample.table.header and columns.is_index(heading) and (column.whole or column.at == 0):
        return 8 if column.whole and (column.distinct or heading.lower() != "x") else 2.5
    if column.numeric > 0.5 and (len(heading) > 1 or column.at > 1) and columns.is_measure(heading):
        return UNFIT
    if column.counts_rows and columns.is_row_key(heading) and columns.plain(heading) != "id":
        return UNFIT
    return max(
        4 * (columns.is_time(heading) and column.numeric > 0.5),
        2.5 * (column.stamped and not columns.names_ids(heading)),
        column.counts_rows * (2.5 if columns.is_row_key(heading) else min(2.0, max(0, rows - 3) / 5)),
        2 * (len(column.counts) == 1 < rows),
        1.5 * (sum(map(len, column.typical)) > 60 * len(column.typical)),
        1 * columns.is_description(heading),
    )


def _same_names(one: Profile, other: Profile) -> float:
    """The evidence that two columns draw on the same names, and seldom within a row."""
    if not shared(one, other):
        return 0
    kin = kinship(one, other)
    found, by_chance = agreement(one, other)
    independent = by_chance / 4 <= found <= 3 * by_chance + 2 and found > 0
    if overlap_by_chance(one, other):
        same_range = SHARED_NAMES * kin**2 * (0.4 if independent else 1) + (not found) * kin * min(
            by_chance, 2
        )
        return same_range * min(1, max(0, len(one.cells) - 2) / _TELLING_ROWS)
    alike = found >= by_chance / 2 >= 2 and found > 0.1 * len(one.cells)
    return SHARED_NAMES * min(1, 4 * kin) * (0.4 if alike else 1)


def overlap_by_chance(one: Profile, other: Profile) -> bool:
    """Whether two columns of numbers share no more than any two would that fill the same range."""
    if not one.numbers or not other.numbers:
        return False
    low, high = max(one.numbers[0], other.numbers[0]), min(one.numbers[-1], other.numbers[-1])
    first, second = (bisect_right(end.numbers, high) - bisect_left(end.numbers, low) for end in (one, other))
    expected = first * second / max(high - low + 1, 1)
    return shared(one, other) < 2 * expected + 2 * math.sqrt(expected)


def mostly_loops(one: Profile, other: Profile) -> bool:
    return bool(shared(one, other)) and agreement(one, other)[0] > 0.5 * len(pairs_of(one, other)) > 1


def determines(fine: Sequence[Profile], coarse: Sequence[Profile]) -> bool:
    """Whether the ends in `fine` settle those in `coarse`, which then are their other names or classes."""
    if any(one.mark and one is not other for one, other in zip(fine, coarse, strict=True)):
        return False
    one_kind = bool(shared(*fine))
    told = [
        (name if one_kind else (side, name), value)
        for side in (0, 1)
        for name, value in zip(fine[side].cells, coarse[side].cells, strict=True)
        if name and value
    ]
    nodes = len({name for name, _ in told})
    # A column in which no name comes twice settles any other, and that means nothing.
    paired = one_kind or columns.pairing(fine[0].heading, fine[1].heading)
    if not paired and any(one.distinct and one is not other for one, other in zip(fine, coarse, strict=True)):
        return False
    return len(set(told)) - nodes <= 0.02 * (len(told) - nodes)
