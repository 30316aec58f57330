"""The ways in which a table could be read, each with its odds."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

from clustering.io.grids.cells import TICKS, as_tick
from clustering.io.grids.grid import Table
from clustering.io.reading import examples, quoted
from clustering.io.tables import columns
from clustering.io.tables.ends import SHARED_NAMES, UNFIT, Scales, determines, overlap_by_chance
from clustering.io.tables.lists import mark_name
from clustering.io.tables.profiles import Profile, Sample, agreement, kinship, shared

MARGIN = 1.5  # a reading must be this far ahead of the next to be taken without a question

_MOST_WEIGHED = 24  # columns, of which every pair is tried
_MOST_COMPARED = 12  # pairs, of which each is checked for being another in disguise


@dataclass(frozen=True)
class Candidate:
    """One reading. `table` is the value of that option, and `marks` part the names in some columns' cells.

    Without `targets`, all columns but the source are meant.
    """

    table: str
    source: int | None = None
    targets: tuple[int, ...] = ()
    odds: float = 0.0
    marks: dict[int, str] = field(default_factory=dict)

    @property
    def used(self) -> list[int]:
        return [*(() if self.source is None else (self.source,)), *self.targets]

    def options(self, table: Table) -> dict[str, Any]:
        """The options of `read_graph` that ask for this reading."""
        options, names = {"table": self.table}, table.names
        if self.source is not None:
            options["source"] = names[self.source]
        if self.targets:
            plain = len(self.targets) == 1 or not any("," in names[at] for at in self.targets)
            options["target"] = ",".join(names[at] if plain else str(at + 1) for at in self.targets)
        if self.marks:
            options["split"] = mark_name(max(self.marks.values()))
        return options

    def caption(self, table: Table) -> str:
        """What one row is, in a few words."""
        source = quoted(table.names[self.source or 0])
        targets = examples(table.names[at] for at in self.targets)
        if self.table == "edges":
            one, other = (
                ("each name in " if self.marks.get(at) else "") + quoted(table.names[at]) for at in self.used
            )
            if any(self.marks.values()):
                return f"Edges from {one} to {other}"
            return f"An edge between {one} and {other}" + ", with each cell as one name" * bool(self.marks)
        if self.table == "neighbours":
            return f"{source} and its neighbours in {targets}" if targets else "A node and its neighbours"
        if self.table == "groups":
            return f"A group: the names in {targets or 'it'} are all joined to each other"
        if self.table == "memberships":
            return f"{source} and what it belongs to: {targets or 'the other columns'}"
        return "A row of a matrix" if self.table == "matrix" else "A point, to be joined to its nearest"


def weighed(sample: Sample, given: tuple[int, ...] = ()) -> list[Candidate]:
    """The readings by columns, the likeliest first. The `given` columns are tried however unfit they seem."""
    profiles = sample.columns
    scales = Scales(profiles)
    named = columns.end_columns([column.heading for column in profiles]) or ()
    fittest = sorted(profiles, key=lambda column: scales.unfit(column) >= UNFIT)[:_MOST_WEIGHED]
    places = sorted({*(column.at for column in fittest), *(profiles[at].at for at in named), *given})
    versions = [version for at in places for version in sample.versions(at)]
    families = _families([sample.likeliest(at) for at in places], scales)
    found = [
        *_edges(versions, families, scales),
        *(candidate for family in families for candidate in _of_family(family, scales)),
        *_of_lists(versions, scales),
        *_memberships(profiles, scales),
    ]
    return sorted(found, key=lambda candidate: -candidate.odds)


def marks_of(*used: Profile) -> dict[int, str]:
    """The marks of columns that hold lists, and "" for those that might but are not read so."""
    return {
        column.at: column.mark for column in used if len(column.sample.versions(column.at)) > 1 or column.mark
    }


def _edges(versions: list[Profile], families: list[list[Profile]], scales: Scales) -> Iterator[Candidate]:
    family_of = {column.at: family for family in families for column in family}
    scored = []
    for one, other in combinations(versions, 2):
        if one.at != other.at:
            # Friend 1 and Friend 2 are no pair where more columns hold the same names.
            related = other.at in family_of and family_of.get(one.at) is family_of[other.at]
            series = related and columns.series(one.heading) == columns.series(other.heading)
            odds = scales.odds(one, other, not series) - related - one.doubt - other.doubt
            turned = columns.pairing(other.heading, one.heading) > columns.pairing(one.heading, other.heading)
            scored.append((odds, (other, one) if turned else (one, other)))
    scored.sort(key=lambda entry: -entry[0])

    leading = [entry for entry in scored[:_MOST_COMPARED] if entry[0] > scored[0][0] - 3 * MARGIN]
    for place, (odds, pair) in enumerate(scored):
        for rank, (rival_odds, rival) in enumerate(leading if place < len(leading) else ()):
            differs = [column.at for column in rival] != [column.at for column in pair]
            covers = differs and rival_odds > odds - MARGIN and determines(rival, pair)
            if covers and (rank < place or not determines(pair, rival)):  # of two aliases, the first stays
                odds = min(odds, rival_odds - 2 * MARGIN)
        yield Candidate("edges", pair[0].at, (pair[1].at,), odds, marks_of(*pair))


def _families(profiles: list[Profile], scales: Scales) -> list[list[Profile]]:
    """The sets of three or more columns that draw on the same names, and hardly ever within a row."""
    fit = [column for column in profiles if scales.unfit(column) < UNFIT]
    family_of = {column: [column] for column in fit}
    for one, other in combinations(fit, 2):
        if family_of[one] is not family_of[other] and _akin(one, other):
            family = family_of[one] + family_of[other]
            family_of.update(dict.fromkeys(family, family))
    families = []
    for family in {id(family): family for family in family_of.values() if len(family) > 1}.values():
        family = _completed(sorted(family, key=lambda column: column.at))
        if len(family) > 2 and all(_seldom_agree(*pair) for pair in combinations(family[:8], 2)):
            families.append(family)
        elif (owner := _asked(family, scales)) is not None:
            families.append([owner, *family])
    return [family for at, family in enumerate(families) if family not in families[:at]]


def _completed(family: list[Profile]) -> list[Profile]:
    """The last columns of a series are nearly empty, and share too few names to be told by those."""
    sample, places = family[0].sample, {column.at for column in family}
    series = {columns.series(column.heading) for column in family} - {None}
    names = {name for column in family for name in column.counts}
    for column in sample.columns:
        last = family[-1]
        thinning = (
            column.at == last.at + 1
            and len(column.filled) < len(column.cells)
            and column.counts.keys() <= names
        )
        thinning = thinning and all(
            before or not cell for before, cell in zip(last.cells, column.cells, strict=True)
        )
        thinning = thinning and not any(agreement(column, other)[0] for other in family)
        if column.at not in places and (thinning or columns.series(column.heading) in series):
            family = sorted([*family, column], key=lambda column: column.at)
    return family


def _akin(one: Profile, other: Profile) -> bool:
    series = columns.series(one.heading)
    if other.counts_rows or not _seldom_agree(one, other):
        return False
    if series is not None and series == columns.series(other.heading):
        return bool(shared(one, other)) or not one.numbers
    together = sum(map(all, zip(one.cells, other.cells, strict=True)))
    if together < 0.5 * sum(map(bool, other.cells)):  # a list of nodes above the edges, or beside them
        return False
    if overlap_by_chance(one, other):
        telling = len(one.cells) >= 8 or columns.is_relative(other.heading)
        return telling and kinship(one, other) > 0.55
    return kinship(one, other) > 0.2 or shared(one, other) > 0.5 * min(len(one.counts), len(other.counts))


def _seldom_agree(one: Profile, other: Profile) -> bool:
    found, by_chance = agreement(one, other) if shared(one, other) else (0, 0)
    slips = 0 if overlap_by_chance(one, other) else 1 + 0.02 * len(one.cells)
    return found <= max(by_chance / 5, slips) and found < 0.3 * min(len(one.filled), len(other.filled)) + 0.1


def _asked(pair: list[Profile], scales: Scales) -> Profile | None:
    """The column of those who gave two answers, such as Choice 1 and Choice 2, if there is one."""
    series = columns.series(pair[0].heading)
    if len(pair) > 2 or series is None or series != columns.series(pair[1].heading):
        return None
    before = [column for column in scales.profiles if column.at < pair[0].at and scales.unfit(column) < UNFIT]
    relatives = columns.is_relative(pair[0].heading)
    return next((p for p in before if p.distinct and columns.names_someone(p.heading, relatives)), None)


def _of_family(family: list[Profile], scales: Scales) -> Iterator[Candidate]:
    series = [columns.series(column.heading) for column in family]
    usual = max(series, key=lambda name: (name is not None) * series.count(name))
    numbered = usual is not None and series.count(usual) > 1
    outside = [column for column, name in zip(family, series, strict=True) if name != usual]
    owner = outside[0] if numbered and outside else family[0]
    others = [column for column in family if column is not owner]
    odds = (
        SHARED_NAMES
        - scales.passed_over(*family)
        + 0.5 * sum(columns.is_node_word(p.heading) for p in family[:2])
    )
    if sum(map(bool, owner.cells)) < 0.9 * max(sum(map(bool, column.cells)) for column in others):
        return
    if numbered and not outside:  # Author 1, Author 2, Author 3
        odds += MARGIN
        if (key := _key(family, scales)) is not None:
            yield _neighbours(key, family, odds - 0.1)
    elif not any(shared(owner, column) for column in others):
        odds -= 0.5
    elif owner.counts_rows and len(others) == 2 and not columns.is_relative(others[0].heading):
        odds -= 0.5  # it may just number the edges
    elif numbered or owner.distinct:
        yield _neighbours(owner, others, odds + 2.5)
        odds -= MARGIN
    yield _neighbours(owner, others, odds - 0.2)
    yield Candidate("groups", None, tuple(column.at for column in family), odds - 0.1, marks_of(*family))


def _neighbours(owner: Profile, others: list[Profile], odds: float) -> Candidate:
    return Candidate("neighbours", owner.at, tuple(p.at for p in others), odds, marks_of(owner, *others))


def _key(used: list[Profile], scales: Scales) -> Profile | None:
    """The column that best names each row, apart from those `used`."""
    places = {column.at for column in used}
    free = [p for p in scales.profiles if p.at not in places and scales.unfit(p) < UNFIT]
    free = [
        p
        for p in free
        if len(p.counts) > 0.8 * len(p.cells)
        and len(p.filled) > 0.9 * len(p.cells)
        and not p.sample.likeliest(p.at).mark
    ]

    def promise(column: Profile) -> tuple[bool, ...]:
        someone = columns.names_someone(column.heading, False) or columns.plain(column.heading) == "title"
        worded = column.numeric < 0.5 and not re.search(r"\d", "".join(column.typical[:5]))
        return (
            column.distinct,
            someone,
            not column.stamped,
            column.at < min(places),
            not column.counts_rows,
            worded,
        )

    return max(free, key=promise, default=None)


def _of_lists(versions: list[Profile], scales: Scales) -> Iterator[Candidate]:
    """Names in a cell that no other column has may be joined to each other, or to what the row is about."""
    for column in versions:
        if not column.mark:
            continue
        rivals = [p for p in versions if p.at != column.at and scales.unfit(p) < UNFIT]
        if any(scales.same_names(p, column) > 1 for p in rivals):
            yield Candidate("groups", None, (column.at,), -MARGIN, marks_of(column))
            continue
        odds = 0.5 * columns.is_node_word(column.heading) - scales.passed_over(column) / 2 - column.doubt
        odds -= 2 * scales.fewness(column)
        groups = Candidate("groups", None, (column.at,), odds, marks_of(column))
        yield groups
        if (key := _key([column], scales)) is not None:
            yield replace(groups, table="edges", source=key.at, odds=odds - 0.1)


def _memberships(profiles: list[Profile], scales: Scales) -> Iterator[Candidate]:
    ticked = [column for column in profiles if column.ticks and column.heading]
    # One table has one kind of tick. A yes or no beside columns of x says something else.
    marks = [{as_tick(cell) for cell in p.counts if cell != p.heading} & TICKS for p in ticked]
    usual = max(marks, key=lambda mark: marks.count(mark) * bool(mark), default=set())
    ticked = [p for p, mark in zip(ticked, marks, strict=True) if not mark or mark & usual]
    if len(ticked) < 2 or len(ticked) == len(profiles) or not any(column.ticked for column in ticked):
        return
    key = _key(ticked, scales)
    owner = key or next(column for column in profiles if column not in ticked)
    odds = min(0.8 * len(ticked), 5) + 2 * (len(ticked) + 1 == len(profiles)) - 4 * (key is None)
    sample = owner.sample
    places = [p.at for p in ticked if p is not owner] + list(range(sample.width, len(sample.table.names)))
    yield Candidate("memberships", owner.at, tuple(places), odds)
