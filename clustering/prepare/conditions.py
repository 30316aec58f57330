"""Conditions on the columns of records and of nodes: the `where` of `prepare`."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from clustering.errors import InputError, unknown
from clustering.graph import Graph
from clustering.graph.rows import as_series
from clustering.parameters import Parameter
from clustering.support.arrays import Mask
from clustering.support.flags import read_conditions
from clustering.support.wording import shortened

Condition = list[Any] | dict[str, Any]

_RULES = ("min", "max", "not")
_VALUES_NAMED = 8


class Conditions(Parameter):
    """From a column to the values to keep, or to a mapping with "min", "max" and "not". All is plain JSON."""

    def check(self, value: Any) -> dict[str, Condition] | None:
        if value is None:
            return None
        if not isinstance(value, Mapping):
            raise InputError(
                f'{self.name} must map columns to values, such as {{"kind": ["call"]}}, not {value!r}.'
            )
        return {str(column): _condition(str(column), rule) for column, rule in value.items()} or None

    def from_text(self, text: str, earlier: Any = None) -> Any:
        conditions = read_conditions(text, earlier)
        if isinstance(conditions, str):
            raise InputError(
                f"Cannot use the condition {text!r}. Write kind=call,sms or kind!=spam or amount>=100 or "
                "amount<=500. A column takes either = or the others."
            )
        return conditions


def _condition(column: str, given: Any) -> Condition:
    if not isinstance(given, Mapping):
        return _values(column, given)
    for rule, limit in given.items():
        if rule not in _RULES:
            raise unknown(f"rule for {column}", rule, _RULES)
        if rule != "not" and not math.isfinite(_number(limit)):
            raise InputError(f"The {rule} of {column} must be a number, not {limit!r}.")
    if not given:
        raise InputError(f"The condition on {column} is empty.")
    return {
        rule: _values(column, value) if rule == "not" else _number(value) for rule, value in given.items()
    }


def _values(column: str, given: Any) -> list[Any]:
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    values = [
        value.item() if isinstance(value, np.generic) else value for value in (given if several else [given])
    ]
    if not values or not all(value is None or isinstance(value, str | int | float) for value in values):
        raise InputError(
            f"The condition on {column} must be a text, a number, a list of those, or a range such as "
            f'{{"min": 1, "max": 5}}, not {shortened(repr(given), 60)}.'
        )
    values = [
        spelled(value) or None if isinstance(value, float) and not math.isfinite(value) else value
        for value in values
    ]
    return sorted(values, key=str) if isinstance(given, set | frozenset) else values


def _number(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


class Selection(NamedTuple):
    """Who meets one condition: some of the records, or some of the nodes."""

    of_nodes: bool
    keep: Mask
    words: str  # "kind is “call”"
    absent: list[str]  # the values that were asked for and never occur


def edge_columns(graph: Graph) -> list[str]:
    """The titles of `graph.records`."""
    rows = graph.unprojected.rows
    return ["source", "target", *(() if rows.weights is None else ("weight",)), *rows.titles().values()]


def edge_column(graph: Graph, title: str) -> pd.Series | None:
    """One column of the records, by its title there or by the file's own."""
    whole = graph.unprojected
    rows = whole.rows
    names = {name: name for name in rows.columns} | {title: name for name, title in rows.titles().items()}
    if title in ("source", "target"):
        ends = rows.sources if title == "source" else rows.targets
        return pd.Series(pd.Categorical.from_codes(ends, pd.Index(whole.names)))
    if rows.weights is not None and title in ("weight", rows.weight_name):
        return pd.Series(rows.weights, copy=False)
    return as_series(rows.columns[names[title]]) if title in names else None


def selection(graph: Graph, column: str, condition: Condition) -> Selection:
    """Where edges and nodes both have such a column, "edge." or "node." before its name says which."""
    found = _named(graph, column)
    tried = [_tested(of_nodes, cells, column, condition) for of_nodes, cells in found.items()]
    met = [each for each in tried if each.keep.any()]
    if len(met) > 1:
        raise InputError(
            f"Both edges and nodes have a column {column}. Write edge.{column} or node.{column}."
        )
    if not met:
        of_nodes, cells = next(iter(found.items()))
        raise InputError(
            f"There is no {'node' if of_nodes else 'row'} whose {tried[0].words}. {_holds(cells)}"
        )
    if met[0].of_nodes and graph.modes is not None:  # a column that describes one kind leaves the other alone
        described = np.bincount(graph.modes, found[True].notna().to_numpy(), 2) > 0
        return met[0]._replace(keep=met[0].keep | ~described[graph.modes])
    return met[0]


def columns_to_filter(graph: Graph) -> dict[str, bool]:
    """Each column but the time, as `where` names it, and whether it is of the nodes."""
    of_edges, of_nodes = edge_columns(graph), list(map(str, graph.attributes.columns))
    rows = graph.unprojected.rows
    titles = [title for title in (*of_edges[2:], *of_edges[:2]) if title != "time" or rows.time is None]
    taken = {*of_edges, *rows.columns, *(() if rows.weights is None else (rows.weight_name,))}
    return {f"edge.{title}" if title in of_nodes else title: False for title in titles} | {
        f"node.{title}" if title in taken else title: True for title in of_nodes
    }


def cells_of(graph: Graph, column: str) -> pd.Series:
    """The values that a condition on `column` is tested on."""
    return next(iter(_named(graph, column).values()))


def _named(graph: Graph, column: str) -> dict[bool, pd.Series]:
    found = _columns(graph, column)
    if not found and column[:5] in ("edge.", "node."):
        found = {at: cells for at, cells in _columns(graph, column[5:]).items() if at == (column[0] == "n")}
    if not found:
        raise unknown("column", column, [*edge_columns(graph), *map(str, graph.attributes.columns)])
    return found


def _columns(graph: Graph, title: str) -> dict[bool, pd.Series]:
    found = {False: edge_column(graph, title), True: graph.attributes.get(title)}
    return {of_nodes: cells for of_nodes, cells in found.items() if cells is not None}


def _tested(of_nodes: bool, cells: pd.Series, column: str, condition: Condition) -> Selection:
    rules = condition if isinstance(condition, dict) else {"is": condition}
    keep, words, absent = np.ones(len(cells), bool), [], []
    for rule, value in rules.items():
        if rule in ("min", "max"):
            if not pd.api.types.is_numeric_dtype(cells):
                hint = " For times, use start and end." if column == "time" else ""
                raise InputError(f"The column {column} does not hold numbers, so it has no {rule}.{hint}")
            numbers = cells.to_numpy(float, na_value=np.nan)
            keep &= numbers >= value if rule == "min" else numbers <= value
            words.append(f"at {'least' if rule == 'min' else 'most'} {value:,}")
        else:
            among, missing = _among(cells, value)
            keep &= among if rule == "is" else ~among
            words.append(f"{'' if rule == 'is' else 'not '}{_listed(value, 'or')}")
            absent += missing
    return Selection(of_nodes, keep, f"{column} is {' and '.join(words)}", absent)


def _among(cells: pd.Series, values: list[Any]) -> tuple[Mask, list[str]]:
    """Values are compared as they are typed, so that "7" on a command line finds the number 7."""
    codes, distinct = pd.factorize(cells)
    wanted: list[Any]
    if pd.api.types.is_bool_dtype(cells):
        texts, wanted = pd.Index(map(spelled, distinct)), [spelled(value).lower() for value in values]
    elif pd.api.types.is_numeric_dtype(cells):
        texts, wanted = pd.Index(distinct), [_as_number(value) for value in values]
    else:
        texts, wanted = pd.Index(np.asarray(distinct)).astype(str), list(map(spelled, values))
    blank = any(spelled(value) == "" for value in values)
    found = texts.isin(wanted)
    present = set(texts[found])
    absent = [
        _listed([v], "") for v, key in zip(values, wanted, strict=True) if spelled(v) and key not in present
    ]
    return np.append(found, blank)[codes], absent  # the code of a blank is -1


def _as_number(value: Any) -> float:
    """Ids of eighteen digits would lose some as fractions."""
    text = spelled(value)
    return int(text) if text.removeprefix("-").isdecimal() and len(text) < 19 else _number(text)


def spelled(value: Any) -> str:
    """A value as it is typed in a condition. A blank is the empty text."""
    if isinstance(value, bool | np.bool_):
        return json.dumps(bool(value))
    if isinstance(value, float):
        return "" if math.isnan(value) else str(_number(value))
    return "" if value is None else str(value).strip()


def _listed(values: Iterable[Any], conjunction: str) -> str:
    shown = [f"“{shortened(text, 40)}”" if text else "blank" for text in map(spelled, values)]
    if len(shown) > _VALUES_NAMED:
        shown[_VALUES_NAMED - 1 :] = [f"{len(shown) - _VALUES_NAMED + 1:,} others"]
    return f"{', '.join(shown[:-1])} {conjunction} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def _holds(cells: pd.Series) -> str:
    known = cells.dropna()
    if not len(known):
        return "The column is empty."
    if pd.api.types.is_numeric_dtype(known) and not pd.api.types.is_bool_dtype(known):
        return f"The column runs from {known.min():,} to {known.max():,}."
    counts = known.value_counts()
    return f"The column holds {_listed(counts.index[counts > 0], 'and')}."
