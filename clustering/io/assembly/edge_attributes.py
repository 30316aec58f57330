"""What a graph format says of its edges beside their ends and weights: other attributes, and time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import as_text, text_column
from clustering.io.reading import Reading
from clustering.io.tables.columns import chosen, words


class Spell(NamedTuple):
    """From when until when an edge is there. None is no bound, and a moment has equal sides."""

    start: Any
    end: Any
    open_end: bool = False


ALWAYS = Spell(None, None)
NO_TIME = "none"

_TIME_WORDS = ("time", "timestamp", "datetime", "date", "start", "year", "when", "created", "since", "ts")
_NO_MOMENTS = frozenset(("end", "until", "travel", "duration", "total", "elapsed", "zone", "id"))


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
