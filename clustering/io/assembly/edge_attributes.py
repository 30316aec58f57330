"""What a graph format says of its edges beside their ends: weight, sign, time, direction and the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from clustering.io.assembly.attributes import typed_column
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import Column, as_text, text_column, tidy
from clustering.io.assembly.numbers import parse_numbers
from clustering.io.options import NO_WEIGHT
from clustering.io.reading import Reading, examples, quoted
from clustering.io.tables.columns import chosen, may_be_weight, plain, weight_column, words
from clustering.support.wording import counted


class Spell(NamedTuple):
    """From when until when an edge is there. None is no bound, and a moment has equal sides."""

    start: Any
    end: Any
    open_end: bool = False


ALWAYS = Spell(None, None)
NO_TIME = "none"

_TIME_WORDS = ("time", "timestamp", "datetime", "date", "start", "year", "when", "created", "since", "ts")
_NO_MOMENTS = frozenset(("end", "until", "travel", "duration", "total", "elapsed", "zone", "id"))
_SIGN_WORDS = ("sign", "edgesign", "polarity", "valence")
_NEGATIVE = frozenset(("-1", "-", "−", "−1", "negative", "neg"))
_SIGNS = _NEGATIVE | {"1", "+1", "+", "positive", "pos", ""}

Cells = Mapping[str, Sequence[Any]]
"""Each attribute's plain values, an edge after the other, with None for what is missing."""


def with_values(
    table: EdgeTable, cells: Cells, reading: Reading, usual_weight: float | None = None
) -> EdgeTable:
    """`table` with one attribute as its weights, and the others as its columns.

    `usual_weight` is what the format itself gives an edge without a weight.
    """
    sign = _sign_key(cells, reading)
    weight = _weight_key({key: values for key, values in cells.items() if key != sign}, reading)
    weights = None
    if weight is not None:
        usual = usual_weight if weight == "weight" else None
        weights = _weight_column([usual if cell is None else cell for cell in cells[weight]])
    others = {tidy(key): typed_column(values) for key, values in cells.items() if key != weight}
    filled = {key: column for key, column in others.items() if column.null_count < len(column)}
    table = replace(table, weights=weights, columns=table.columns | filled)
    return table if sign is None else _with_signs(table, sign, cells[sign], reading)


def _weight_key(cells: Cells, reading: Reading) -> str | None:
    """The attribute that holds the weights: the one that was asked for, or is named so."""
    keys = list(cells)
    free = [key for key in keys if key != reading.options["time"]]
    found = weight_column(free)
    if found is not None and plain(free[found]) != "weight" and not any(map(_is_number, cells[free[found]])):
        found = None  # a `value` may as well be a caption
    guess = NO_WEIGHT if found is None else free[found]
    key = reading.settle("weight", guess, [NO_WEIGHT, *keys]) if keys else reading.options["weight"]
    if key in (None, NO_WEIGHT):
        numeric = [key for key in free if may_be_weight(key) and _all_numbers(cells[key])]
        if numeric and reading.options["weight"] is None:
            reading.notes.append(
                f"The edges have no weights. Their attribute {examples(numeric)} can be chosen as the weight."
            )
        return None
    key = key if key in keys else keys[chosen(key, keys, "edge attribute")]
    if plain(key) != "weight":
        reading.notes.append(f"Took the edge attribute {quoted(key)} as the weight: more means closer.")
    return key


def _weight_column(cells: list[Any]) -> Column:
    """Numbers if all are, or else text, so that a message can quote the one that is not."""
    if set(map(type, cells)) <= {float, type(None)}:
        return pa.array(cells, pa.float64())
    return text_column([as_text(int(c) if isinstance(c, bool | np.bool_) else c) for c in cells])


def _all_numbers(values: Sequence[Any]) -> bool:
    return all(_is_number(value) for value in values if value is not None) and any(map(_is_number, values))


def _is_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError, OverflowError):
        return False
    return not isinstance(value, bool)


def _sign_key(cells: Cells, reading: Reading) -> str | None:
    """The attribute that marks some edges as negative, unless it was asked for as the weight."""
    for key, values in cells.items():
        if plain(key) in _SIGN_WORDS and plain(key) != plain(reading.options["weight"] or ""):
            signs = set(map(_sign, values))
            if signs <= _SIGNS and signs & _NEGATIVE:
                return key
    return None


def _sign(value: Any) -> str:
    return as_text(value).strip().lower().removesuffix(".0")


def _with_signs(table: EdgeTable, key: str, signs: Sequence[Any], reading: Reading) -> EdgeTable:
    """`table` with the signs on its weights, if the user has said what a negative weight is to mean."""
    negative = np.array([_sign(sign) in _NEGATIVE for sign in signs])
    if reading.options["bad_weights"] not in ("oppose", "drop"):
        reading.used["bad_weights"] = reading.options["bad_weights"]
        reading.notes.append(
            f"{counted(int(negative.sum()), 'edge is', 'edges are')} marked as negative in {quoted(key)}, "
            'which was ignored. To push their ends apart, set bad_weights="oppose".'
        )
        return table
    weights = np.ones(len(negative))
    if table.weights is not None:
        weights, blank = parse_numbers(table.weights, reading, table.line_of)
        weights[blank] = 1
    return replace(table, weights=pa.array(np.where(negative, -abs(weights), weights)))


def with_time(table: EdgeTable, reading: Reading) -> EdgeTable:
    """`table` with the attribute that holds its time: the one that was asked for, or is named so."""
    keys = list(table.columns)
    if "time" in reading.used or not (keys or reading.options["time"]):
        return table
    key = reading.settle("time", table.time or _named_as_time(keys), [NO_TIME, *keys])
    if key != NO_TIME and key not in keys:
        reading.used["time"] = key = keys[chosen(key, keys, "edge attribute")]
    return replace(table, time=None if key == NO_TIME else key)


def _named_as_time(keys: Sequence[str]) -> str:
    split = {key: parts for key in keys if _NO_MOMENTS.isdisjoint(parts := words(key))}
    shortest_first = sorted(split, key=lambda key: len(split[key]))
    return next((key for key in shortest_first if set(split[key]).intersection(_TIME_WORDS)), NO_TIME)


def with_spells(table: EdgeTable, spells: Mapping[int, Sequence[Spell]]) -> EdgeTable:
    """`table` with the `spells` of each row as its time: "[2007, 2009]; [2012, ]". The others are ALWAYS."""
    if not spells:
        return table
    cells = ["; ".join(map(_spelled, spells.get(row, [ALWAYS]))) for row in range(len(table.sources))]
    name = "spells" if "time" in table.columns else "time"
    return replace(table, columns=table.columns | {name: text_column(cells)}, time=name)


def _spelled(spell: Spell) -> str:
    start, end = as_text(spell.start), as_text(spell.end)
    return start if start and start == end else f"[{start}, {end}{')' if spell.open_end else ']'}"


def with_directions(table: EdgeTable, one_way: Sequence[bool] | np.ndarray) -> EdgeTable:
    """`table` as directed if any edge is. If only some are, the column `directed` says which."""
    flags = np.asarray(one_way, bool)
    mixed = {"directed": pa.array(flags)} if flags.any() and not flags.all() else {}
    return replace(table, directed=bool(flags.any()), columns=table.columns | mixed)
