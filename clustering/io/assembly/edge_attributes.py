"""What a graph format says of its edges beside their ends and weights: other attributes, and time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from clustering.io.assembly.attributes import typed_column
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import Column
from clustering.io.reading import Reading
from clustering.io.tables.columns import chosen, words
from clustering.support.wording import counted

Spell = tuple[Any, Any]
"""From when until when an edge is there. None leaves a side open, and a moment has equal sides."""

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


def with_spells(table: EdgeTable, spells: Mapping[int, Sequence[Spell]], reading: Reading) -> EdgeTable:
    """`table` with a row for each of an edge's `spells`, in the columns `start` and `end`, or else `time`.

    An edge's rows share its weight, so that the graph of all time stays the same.
    """
    if not spells:
        return table
    listed = [spells.get(row) or [(None, None)] for row in range(len(table.sources))]
    counts = np.fromiter(map(len, listed), np.int64, len(listed))
    reading.limit("max_edges", int(counts.sum()))
    if several := int(np.count_nonzero(counts > 1)):
        rows, line_of = np.repeat(np.arange(len(counts)), counts), table.line_of
        table = replace(
            table,
            sources=table.sources[rows],
            targets=table.targets[rows],
            weights=None if table.weights is None else _shared(table.weights, counts),
            columns={name: column.take(rows) for name, column in table.columns.items()},
            line_of=lambda row: line_of(int(rows[row])),
        )
        sharing = "" if table.weights is None else ", with a share of its weight"
        reading.notes.append(
            f"{counted(several, 'edge is', 'edges are')} there at several times, and listed for each{sharing}."
        )
    starts, ends = ([spell[side] for each in listed for spell in each] for side in (0, 1))
    times = {"time": starts} if starts == ends else {"start": starts, "end": ends}
    added = {name: typed_column(values) for name, values in times.items()}
    return replace(table, columns=table.columns | added, time=next(iter(times)))


def _shared(weights: Column, counts: np.ndarray) -> Column:
    rows = np.repeat(np.arange(len(counts)), counts)
    try:
        whole = np.asarray(weights.cast(pa.float64()).fill_null(1.0))
    except pa.ArrowInvalid:  # one is no number, which is reported later
        return weights.take(rows)
    if not np.isfinite(whole).all():
        return weights.take(rows)
    # Shares of few bits add up without rounding, and the last takes what is left.
    mantissa, exponent = np.frexp(whole / counts)
    share = np.ldexp(np.round(mantissa * 2**24), exponent - 24)
    shares = share[rows]
    shares[np.cumsum(counts) - 1] = whole - share * (counts - 1)
    return pa.array(shares)


def with_directions(table: EdgeTable, one_way: Sequence[bool] | np.ndarray) -> EdgeTable:
    """`table` as directed if any edge is. If only some are, the column `directed` says which."""
    flags = np.asarray(one_way, bool)
    mixed = {"directed": pa.array(flags)} if flags.any() and not flags.all() else {}
    return replace(table, directed=bool(flags.any()), columns=table.columns | mixed)
