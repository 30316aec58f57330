"""Edges in Python's own containers: a list of pairs, a list of records, or each node's neighbours."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from clustering.errors import InputError
from clustering.io.assembly.edge_attributes import with_values
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import BLANK, as_text
from clustering.io.readers.numbered.arrays import array_table, may_be_times
from clustering.io.readers.objects.frames import keyed_table
from clustering.io.readers.objects.libraries import names_of
from clustering.io.reading import Reading, quoted
from clustering.io.tables.columns import end_columns

_TABLE_OPTIONS = ("table", "source", "target", "kinds")


def container_table(source: Iterable[Any], reading: Reading) -> EdgeTable:
    if isinstance(source, Mapping) and isinstance(source, Set):  # networkx's view of a graph's edges
        source = [(*edge[:2], data) for edge, data in source.items()] if _has_pairs(source) else list(source)
    elif isinstance(source, Mapping):
        return _from_mapping(source, reading)
    rows = list(source)
    if rows and all(isinstance(row, Mapping) or hasattr(row, "_fields") for row in rows):
        return keyed_table(
            pd.DataFrame([dict(row) if isinstance(row, Mapping) else row._asdict() for row in rows]), reading
        )
    rows = [_cells(row, number) for number, row in enumerate(rows, 1)]
    if _is_matrix(rows) and reading.options["table"] in (None, "matrix"):
        return array_table(np.array(rows), reading)
    if rows and all(isinstance(cell, str) for cell in rows[0]) and end_columns(rows[0], strictly=True):
        return keyed_table(pd.DataFrame([dict(zip(rows[0], row, strict=False)) for row in rows[1:]]), reading)
    if any(map(reading.options.get, _TABLE_OPTIONS)) or not all(map(_is_plain_edge, rows)):
        return keyed_table(pd.DataFrame(rows), reading)
    thirds = [row[2] for row in rows if len(row) == 3 and isinstance(row[2], Real)]
    return (
        keyed_table(pd.DataFrame(rows), reading) if may_be_times(thirds) else _from_edges(rows, (), reading)
    )


def _has_pairs(view: Iterable[Any]) -> bool:
    return all(isinstance(edge, tuple) and len(edge) in (2, 3) for edge in view)


def _cells(row: Any, number: int) -> Sequence[Any]:
    if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
        raise InputError(f"Item number {number:,} is {quoted(repr(row))}, and not a pair of nodes.")
    if isinstance(row, tuple | list):
        return row
    return row.tolist() if isinstance(row, np.ndarray) else list(row)


def _is_matrix(rows: list[Sequence[Any]]) -> bool:
    """Whether the rows are a square of numbers. Two pairs or three triples may as well be edges."""
    n = len(rows)
    if n < 2 or not all(len(row) == n and all(isinstance(cell, Real) for cell in row) for row in rows):
        return False
    return n > 3 or (not any(rows[at][at] for at in range(n)) and (n == 3 or rows[0][1] == rows[1][0]))


def _is_plain_edge(row: Sequence[Any]) -> bool:
    """Two nodes, and then nothing, a weight, or networkx's attributes with or without a key before them."""
    if len(row) < 2 or not (isinstance(row[0], Hashable) and isinstance(row[1], Hashable)):
        return False
    if len(row) == 3:
        return row[2] is None or isinstance(row[2], Real | Mapping)
    return len(row) == 2 or (len(row) == 4 and isinstance(row[3], Mapping))


def _from_mapping(source: Mapping[Any, Any], reading: Reading) -> EdgeTable:
    titles = [as_text(key) for key, _ in zip(source, range(100), strict=False)]
    if end_columns(titles, strictly=True) or reading.options["source"]:
        try:
            return keyed_table(pd.DataFrame(dict(source)), reading)
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"The dictionary is no table of edges: {error}.") from error
    rows: list[Sequence[Any]] = []
    nodes = []
    for key, value in source.items():
        if isinstance(key, tuple) and len(key) == 2 and isinstance(value, Real):  # a Counter of pairs
            rows.append((*key, value))
            continue
        nodes.append(key)
        if isinstance(value, Mapping):
            rows += [(key, other, each) for other, about in value.items() for each in _parallel(about)]
        elif isinstance(value, Iterable) and not isinstance(value, str | bytes):
            pairs = (
                () if isinstance(key, tuple) else (tuple, list)
            )  # unless they are nodes, they hold a weight
            rows += [(key, *end) if isinstance(end, pairs) else (key, end) for end in value]
        else:
            raise InputError(f"The dictionary has {quoted(repr(value))} for {key!r}, and not its neighbours.")
    if odd := next((row for row in rows if not _is_plain_edge(row)), None):
        raise InputError(f"The dictionary has {quoted(repr(odd[1:]))} for {odd[0]!r}, which is no neighbour.")
    return _from_edges(rows, nodes, reading)


def _parallel(about: Any) -> list[Any]:
    """The attributes of each edge of a pair. Those of a MultiGraph are nested once more."""
    is_several = isinstance(about, Mapping) and about and all(isinstance(e, Mapping) for e in about.values())
    return list(about.values()) if is_several else [about]


def _from_edges(rows: list[Sequence[Any]], nodes: Sequence[Hashable], reading: Reading) -> EdgeTable:
    number = {key: at for at, key in enumerate(nodes)}
    ends = np.fromiter(
        (BLANK if _is_gap(key) else number.setdefault(key, len(number)) for row in rows for key in row[:2]),
        np.int32,
    )
    cells: dict[str, list[Any]] = {}
    for at, row in enumerate(rows):
        if len(row) > 2:
            for title, value in row[-1].items() if isinstance(row[-1], Mapping) else [("weight", row[2])]:
                if (title := as_text(title)) not in cells:
                    cells[title] = [None] * len(rows)
                cells[title][at] = value
    keys = [key.item() if isinstance(key, np.number | np.str_) else key for key in number]
    keys = [int(key) if isinstance(key, float) and key.is_integer() else key for key in keys]
    table = EdgeTable(names_of(keys), ends[0::2].copy(), ends[1::2].copy())
    return replace(with_values(table, cells, reading), keys=keys)


def _is_gap(key: Any) -> bool:
    return key is None or key is pd.NA or (isinstance(key, float | str) and (key != key or key == ""))
