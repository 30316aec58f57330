"""Attributes: their types, and the four of a node that have a meaning (label, x, y and mode)."""

import html
import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from clustering.io.assembly.names import Column, as_text, tidy
from clustering.support.arrays import Index

# Only spellings that a number gives back: 007 and a twenty-digit id stay text.
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")
_FRACTION = re.compile(r"-?(0|[1-9][0-9]*)?\.[0-9]+([eE][+-]?[0-9]+)?|-?[1-9][eE][+-][0-9]+")
_ENTITY = re.compile(r"&#?\w{1,10};")
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_LABEL_STAND_INS = ("name", "shared_name", "shared name")


def inferred(text: str) -> Any:
    """The number that `text` plainly is, or else the text."""
    if _WHOLE.fullmatch(text):
        return int(text)
    return float(text) if _FRACTION.fullmatch(text) else text


def unescaped(text: str) -> str:
    """`text` with its whole entities, such as &#34; and &amp;, as characters. "R&D" and "a&lt" stay."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


def truth(value: object) -> bool | None:
    """What a flag says, however the format spells it. None if it is no flag."""
    return _TRUTH.get(str(value).strip().lower())


def inferred_column(texts: Sequence[str], decimal_comma: bool = False) -> list[Any]:
    """A column of cells as numbers if all of them are, else as text. A blank cell is None."""
    cells = {text: tidy(text) for text in set(texts)}
    values = {
        text: inferred(cell.replace(",", ".") if decimal_comma else cell)
        for text, cell in cells.items()
        if cell
    }
    if any(isinstance(value, str) for value in values.values()):
        values = {text: cells[text] for text in values}
    return list(map(values.get, texts))


def attribute_table(columns: Mapping[str, Sequence[Any]], n: int) -> pd.DataFrame:
    """A table of `n` nodes from columns of plain values, with None for what is missing."""
    named = dict(columns)
    for meaning in ("label", "x", "y"):
        spelling = next((name for name in named if name.casefold() == meaning), meaning)
        if meaning not in named:
            named = {meaning if name == spelling else name: values for name, values in named.items()}
    if stand_in := next((name for name in named if name.casefold() in _LABEL_STAND_INS), None):
        named.setdefault("label", named[stand_in])
    if "label" in named:
        named["label"] = [tidy(_text(value)) or None for value in named["label"]]
    table = {tidy(name): _series(values) for name, values in named.items()}
    return pd.DataFrame({name: s for name, s in table.items() if s.notna().any()}, index=pd.RangeIndex(n))


def two_modes(n_first: int, n: int) -> list[int]:
    """The attribute `mode` of `n` nodes of two kinds, the first kind first. As in Pajek, it is 1 or 2."""
    return [1] * n_first + [2] * (n - n_first)


def with_modes(attributes: pd.DataFrame, sources: Index, targets: Index) -> pd.DataFrame:
    """`attributes` with `mode`, where networkx's `bipartite` or igraph's `type` tells two kinds of node."""
    for name in () if "mode" in attributes else ("bipartite", "type"):
        if name not in attributes or attributes[name].isna().any() or attributes[name].nunique() != 2:
            continue
        second, kinds = pd.factorize(attributes[name], sort=True)
        # Any file may have a `type`. It is igraph's if it is true or false, and every edge crosses it.
        if name == "bipartite" or (set(kinds) == {0, 1} and (second[sources] != second[targets]).all()):
            return attributes.assign(mode=second.astype(np.int64) + 1)
    return attributes


def typed_column(values: Sequence[Any]) -> Column:
    """Plain values as a column of one type, with None for what is missing."""
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) == 1 and issubclass(kinds.pop(), date | np.datetime64):
        with suppress(pa.ArrowException, TypeError, ValueError, OverflowError):
            return pa.array(pd.to_datetime(pd.Series(values)), from_pandas=True)
    return pa.array(_series(values), from_pandas=True)


def _series(values: Sequence[Any]) -> pd.Series:
    kinds = set(map(type, values))
    if any(issubclass(kind, np.generic) for kind in kinds):
        values = [value.item() if isinstance(value, np.number | np.bool_) else value for value in values]
        kinds = set(map(type, values))
    gaps = type(None) in kinds
    kinds.discard(type(None))
    try:
        if kinds == {bool}:
            return pd.Series(values, dtype="boolean" if gaps else bool)
        if kinds == {int}:
            return pd.Series(pd.array(values, dtype="Int64")).astype("Int64" if gaps else np.int64)
        if kinds <= {int, float}:
            return pd.Series(values, dtype=float)
    except (OverflowError, TypeError):  # whole numbers beyond 64 bits stay text
        pass
    return pd.Series([tidy(_text(value)) or None for value in values])


def _text(value: Any) -> str:
    if isinstance(value, float) and np.isnan(value):
        return ""
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str, skipkeys=True)
    return as_text(value)
