"""What a table says of each edge besides its ends: the weight, the time, the direction and the rest."""

import re
from collections.abc import Collection
from typing import NamedTuple

import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.names import Column, trimmed
from clustering.io.grids.grid import Table
from clustering.io.options import NO_WEIGHT
from clustering.io.reading import Reading, examples, quoted
from clustering.io.tables import columns
from clustering.io.tables.profiles import Profile, Sample, pairs_of

_RISING_BY_CHANCE = 8  # fewer rows than this often rise, or count up, by accident
_LATE_START = 100  # weights in rising order start near 1, and clocks seldom do


class Extras(NamedTuple):
    weights: Column | None
    columns: dict[str, Column]
    time: str | None


def extras(
    sample: Sample,
    ends: list[int],
    taken: Collection[int],
    reading: Reading,
    described: Collection[int] = (),
    guess: str = "freely",
) -> Extras:
    """The columns other than `ends` and those `taken` for something else, with a note on the unused.

    Those that are `described` with the nodes are no weights. With `guess` "named", only a column such as
    Amount can be the weight, and with "never" only one called weight.
    """
    table, names = sample.table, sample.table.names
    others = [at for at in range(len(names)) if at not in ends and at not in taken]
    profiles = [_filled(sample, at) for at in others if at < sample.width]
    weight, time = (_given(role, table, others, reading) for role in ("weight", "time"))
    if weight in ends:
        raise InputError(f"{quoted(names[weight or 0])} names the nodes, so it cannot be the weight too.")
    if reading.options["time"] is None:
        time = _guessed_time([p for p in profiles if p.at not in (weight, *described)], sample, ends)
    if reading.options["weight"] is None:
        weight = _guessed_weight(
            [p for p in profiles if p.at not in (time, *described)], ends, guess, reading
        )
    elif weight is not None and columns.is_distance(table.heading(weight)) and not reading.options["values"]:
        reading.notes.append(
            f"Weights are strengths, not distances: a larger {quoted(names[weight])} ties two nodes more "
            'closely. To turn that round, set values="distances".'
        )
    reading.used["weight"] = NO_WEIGHT if weight is None else names[weight]
    if others:
        reading.used["time"] = NO_WEIGHT if time is None else names[time]

    idle = {column.at for column in profiles if not column.filled or is_index(column)}
    kept = [at for at in others if at == time or (at != weight and at not in idle)]
    if time is not None:
        reading.notes.append(f"Took {quoted(names[time])} as the time of each edge.")
    reading.roles |= {names[at]: role for role, at in (("weight", weight), ("time", time)) if at is not None}
    if unused := [names[at] for at in kept if at != time and at not in described]:
        reading.notes.append(f"Kept with each edge, but did not use: {examples(unused, 12)}.")
    return Extras(
        None if weight is None else table.grid.column(weight),
        {names[at]: table.grid.column(at) for at in kept},
        names[time] if time in kept and time is not None else None,
    )


def _given(role: str, table: Table, others: list[int], reading: Reading) -> int | None:
    reading.choices[role] = (NO_WEIGHT, *(table.names[at] for at in others))
    given = reading.options[role]
    return (
        None if given is None or given.lower() == NO_WEIGHT else columns.chosen(given, table.names, "column")
    )


def _filled(sample: Sample, at: int) -> Profile:
    """A column's profile, from its first filled cells if the sample has none."""
    if sample[at].filled or not sample.partial:
        return sample[at]
    column = trimmed(sample.table.grid.text(at))
    return Profile(at, sample[at].heading, column.filter(pc.not_equal(column, ""))[:1].to_pylist(), sample)


def is_index(column: Profile) -> bool:
    """Whether pandas or R wrote the column only to number the rows."""
    return bool(column.sample.table.header) and (
        (columns.is_unnamed(column.heading) and column.counts_rows)
        or (column.heading.lower().startswith("unnamed: 0") and column.whole)
    )


def _guessed_time(others: list[Profile], sample: Sample, ends: list[int]) -> int | None:
    def evidence(column: Profile) -> int:
        if not column.typical or is_index(column) or columns.weight_column([column.heading]) == 0:
            return 0
        named = columns.is_time(column.heading) and any(re.search(r"\d", cell) for cell in column.typical)
        if column.dated or named:
            return 2 + column.dated + named + (column.stamped and len(column.typical[0]) > 4)
        if not columns.is_unnamed(column.heading):
            return 0
        return int(column.stamped or _is_clock(column, sample, ends))

    best = max(others, key=evidence, default=None)
    return best.at if best and evidence(best) else None


def _is_clock(column: Profile, sample: Sample, ends: list[int]) -> bool:
    """Whether numbers without a heading run on as a log's times do, and not as sorted weights or an index."""
    if len(column.filled) < _RISING_BY_CHANCE or not column.never_falls or column.counts_rows:
        return False
    if column.at < min(ends):
        return not column.distinct or not column.whole or _repeats_pairs(sample, ends)
    late = column.whole and float(column.filled[0]) >= _LATE_START and not column.distinct
    return len(column.counts) > 2 and (late or _repeats_pairs(sample, ends))


def _repeats_pairs(sample: Sample, ends: list[int]) -> bool:
    pairs = pairs_of(sample[ends[0]], sample[ends[-1]])
    return len(set(pairs)) < 0.95 * len(pairs)


def _guessed_weight(others: list[Profile], ends: list[int], guess: str, reading: Reading) -> int | None:
    if not others:
        return None
    table = others[0].sample.table
    of_ends = [table.heading(at) for at in ends]
    others = [column for column in others if not columns.is_of_one_end(column.heading, of_ends, table.names)]
    numeric = [column for column in others if column.numeric >= 0.5]
    if reading.options["values"] == "distances" and (
        far := [column for column in numeric if columns.is_distance(column.heading)]
    ):
        return far[0].at
    named = columns.weight_column([column.heading for column in others])
    if named is not None and columns.plain(others[named].heading) == "weight":
        return others[named].at
    if guess == "never":
        return None

    numeric = [column for column in numeric if column.at > max(ends) or not is_index(column)]
    fitting = [column for column in numeric if _may_be_weight(column)]
    after = [column for column in fitting if column.at > max(ends) and guess == "freely"]
    if named is not None and any(re.search(r"\d", cell) for cell in others[named].counts):
        weight = others[named].at
    elif after and (after[0].at == max(ends) + 1 or (len(after) == 1 and len(others) <= 3 and table.header)):
        weight = after[0].at
    else:
        if spans := [table.names[column.at] for column in numeric if columns.is_distance(column.heading)]:
            reading.notes.append(
                f'The edges have no weights. If {examples(spans)} holds distances, set values="distances" '
                "to tie near nodes more closely."
            )
        elif fitting and guess == "freely":
            unused = examples(table.names[column.at] for column in fitting)
            reading.notes.append(
                f"The edges have no weights. If {unused} holds strengths, choose it as the weight."
            )
        return None
    if reading.options["values"] != "distances":
        reading.notes.append(f"Took {quoted(table.names[weight])} as the weight: more means closer.")
    return weight


def _may_be_weight(column: Profile) -> bool:
    by_custom = column.sample.width == 3 and not column.heading and column.cells[0] == "1"  # name name weight
    if column.stamped or (column.counts_rows and len(column.cells) >= _RISING_BY_CHANCE and not by_custom):
        return False
    return not column.heading or (
        columns.may_be_weight(column.heading) and not columns.is_heading(column.heading)
    )


def direction(sample: Sample, ends: list[int], reading: Reading) -> bool | None:
    """Whether the edges have a direction, if the table says so: in a remark, a column or its headings."""
    table = sample.table
    if said := re.search(r"(?im)^\W*(asym|directed|sym|undirected|bip)\b", table.remarks):
        return said[1].lower() in ("asym", "directed")
    for at in range(sample.width):
        if table.heading(at).casefold() == "type":  # as in Gephi's tables
            types = set(map(str.casefold, sample[at].counts))
            if types & {"directed", "undirected"}:
                return "directed" in types
    reading.direction_implied = columns.have_direction(table.heading(ends[0]), table.heading(ends[-1]))
    return reading.direction_implied or None
