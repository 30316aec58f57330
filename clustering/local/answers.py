"""What a neighbour function may answer: names, pairs, mappings, rows of a database, or a table."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from clustering.errors import InputError

Link = tuple[Any, float | None]
"""A neighbour, and the weight of one edge to it if the answer gives any."""


class _Roles(NamedTuple):
    """The places, in a row, of the neighbour or of both ends, and of the weight."""

    ends: tuple[int, ...]
    weight: int | None


class Answers:
    """Reads the answers of one function."""

    def __init__(self) -> None:
        self._pairs_are_edges = False

    def links(self, node: Any, answer: Any) -> Iterator[Link]:
        """Each edge that `answer` gives for `node`."""
        for other, weight in self._entries(node, answer):
            for each in _parallel(weight):
                yield plain(other), _checked(node, other, each)

    def _entries(self, node: Any, answer: Any) -> Iterable[tuple[Any, Any]]:
        if isinstance(answer, Mapping) or (isinstance(answer, pd.Series) and _holds_weights(answer, node)):
            return answer.items()
        items = _items(answer, node)
        rows = [_row(item, node) for item in items]
        pairs = [cells for names, cells in rows if not names and len(cells) == 2]
        # (12, 10) and (12, 11) are edges of node 12, and no self-loops that weigh 10 and 11.
        self._pairs_are_edges |= (
            len(pairs) == len(rows)
            and all(node in cells for cells in pairs)
            and any(one == node != other and type(plain(other)) is type(node) for one, other in pairs)
        )
        return [self._entry(node, names, cells) for names, cells in rows]

    def _entry(self, node: Any, names: tuple[str, ...], cells: Sequence[Any]) -> tuple[Any, Any]:
        if names:
            roles = _roles_by_name(names)
        elif len(cells) > 2 or (len(cells) == 2 and self._pairs_are_edges and node in cells):
            roles = _Roles((0, 1), len(cells) - 1 if len(cells) > 2 else None)
        else:
            roles = _Roles((0,), 1 if len(cells) == 2 else None)
        ends = [cells[at] for at in roles.ends]
        if len(ends) == 2:
            # A database finds the row of 12 when it is asked for "12".
            own = ends.index(node) if node in ends else _place_as_text(node, ends)
            if own is None or (len(cells) > 3 and not names and not isinstance(cells[-1], Mapping)):
                raise InputError(
                    f"The neighbour function gave the row {tuple(cells)!r} for {node!r}. A row holds a "
                    "neighbour, or both ends of one of the node's edges, and then perhaps a weight."
                )
            del ends[own]
        return ends[0], None if roles.weight is None else cells[roles.weight]


def plain(node: Any) -> Any:
    """A NumPy value as Python's own. A database would not find the former."""
    return node.item() if isinstance(node, np.number | np.str_ | np.bool_) else node


def _place_as_text(node: Any, ends: list[Any]) -> int | None:
    return next((at for at, end in enumerate(ends) if str(end) == str(node)), None)


def _items(answer: Any, node: Any) -> list[Any]:
    if isinstance(answer, pd.DataFrame):
        if answer.index.name is not None and (answer.shape[1] == 1 and _is_weight(answer.columns[0])):
            answer = answer.reset_index()
        columns = [column.astype(object).where(column.notna(), None) for _, column in answer.items()]
        rows = list(zip(*columns, strict=True))
        is_named = all(isinstance(name, str) for name in answer.columns)
        return [dict(zip(answer.columns, row, strict=True)) for row in rows] if is_named else rows
    for method in ("to_dicts", "to_pylist", "tolist"):  # Polars, Arrow and NumPy
        if hasattr(answer, method):
            answer = getattr(answer, method)()
            break
    if isinstance(answer, str | bytes) or not isinstance(answer, Iterable):
        raise InputError(f"The neighbour function must return the neighbours of {node!r}, not {answer!r}.")
    return list(answer)


def _row(item: Any, node: Any) -> tuple[tuple[str, ...], Sequence[Any]]:
    """An item's cells, and their names if it has any. A bare neighbour is a row of one cell."""
    if isinstance(item, int | str):
        return (), (item,)
    if isinstance(item, Mapping) and item:
        return tuple(map(str, item)), list(item.values())
    is_row = isinstance(item, Sequence | np.ndarray) and not isinstance(item, bytes) and len(item) > 0
    # Among nodes that are tuples themselves, a row is one whose first part is a tuple.
    if is_row and (not isinstance(node, tuple) or (isinstance(item[0], tuple) and not _alike(item, node))):
        names = item.keys() if hasattr(item, "keys") else getattr(item, "_fields", ())
        return tuple(map(str, names)), tuple(item)
    return (), (item,)


def _alike(one: Any, other: Any) -> bool:
    """Whether two values are nested in the same way."""
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_alike, one, other))
    return not isinstance(one, tuple) and not isinstance(other, tuple)


@lru_cache(32)
def _roles_by_name(names: tuple[str, ...]) -> _Roles:
    from clustering.io.tables.columns import end_columns, may_be_weight, weight_column

    weight = weight_column(names) if len(names) > 1 else None
    rest = [at for at in range(len(names)) if at != weight]
    ends = end_columns(names) or (rest[0],)
    others = [at for at in rest if at not in ends]
    if weight is None and len(others) == 1 and may_be_weight(names[others[0]]) and len(ends) == 1:
        return _Roles(ends, others[0])
    if others and len(ends) == 1:
        raise InputError(
            f"The neighbour function gave the columns {', '.join(names)}, and it is not clear which holds "
            "the neighbour and which the weight. Return those two alone, or source, target and weight."
        )
    return _Roles(ends, weight)


def _is_weight(name: Any) -> bool:
    from clustering.io.tables.columns import weight_column

    return weight_column([str(name)]) is not None


def _holds_weights(series: pd.Series, node: Any) -> bool:
    """Whether a Series maps neighbours to weights, and is no column of neighbours under row numbers."""
    if not pd.api.types.is_numeric_dtype(series) or (series.index == node).all():
        return False
    if series.name is None:
        return not isinstance(series.index, pd.RangeIndex)
    return series.name == node or _is_weight(series.name) or not pd.api.types.is_numeric_dtype(series.index)


def _parallel(weight: Any) -> list[Any]:
    """The weights in networkx's attributes of an edge, or in a MultiGraph's of all edges of a pair."""
    if not isinstance(weight, Mapping):
        return [weight]
    is_several = weight and all(isinstance(edge, Mapping) for edge in weight.values())
    return [edge.get("weight") for edge in (weight.values() if is_several else [weight])]


def _checked(node: Any, other: Any, weight: Any) -> float | None:
    if weight is None:
        return None
    if not (isinstance(plain(weight), Real | Decimal) and 0 <= float(weight) < math.inf):
        raise InputError(
            f"The edge from {node!r} to {other!r} has the weight {weight!r}. "
            "A weight must be a finite number that is not negative."
        )
    return float(weight)
