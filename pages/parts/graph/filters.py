"""Widgets for the `where`, `start` and `end` of `prepare`."""

import json
from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from clustering import Graph, InputError
from clustering.prepare.conditions import Condition, cells_of, columns_to_filter, spelled
from clustering.prepare.options import FILTERS
from clustering.prepare.records import times_of
from clustering.support.dates import DATE_ORDERS
from clustering.support.wording import shortened
from pages.parts.ui.widgets import escape_markdown, show_error

_TIME = "\0time"  # no column has this title
_MOST_LISTED = 300  # the others can be typed
_FEW_NUMBERS = 12  # so few are more often codes than amounts
_BLANK = "(blank)"


def offer_filters(graph: Graph, applied: Mapping[str, Any]) -> dict[str, Any]:
    """The filters as the widgets have them. The widgets start afresh whenever `applied` changes."""
    settings: dict[str, Any] = {option.name: None for option in FILTERS}
    where, key = applied.get("where", {}), f"filter {id(graph)} {hash(json.dumps(applied))}"
    titles = {_TIME: "time"} if graph.unprojected.rows.time else {}
    for column, of_nodes in columns_to_filter(graph).items():
        titles[column] = f"{column.removeprefix('node.')} (of nodes)" if of_nodes else column
    titles |= {column: column for column in where if column not in titles}
    in_use = [*[_TIME] * bool(applied.keys() & {"start", "end"}), *where]
    chosen = st.multiselect(
        "Filter by",
        list(titles),
        in_use,
        format_func=titles.__getitem__,
        placeholder=shortened(", ".join(titles.values()), 50),
        key=key,
    )
    conditions = {}
    for column in chosen:
        if column == _TIME:
            settings |= _period(graph, applied, key)
        elif condition := _condition(graph, column, titles[column], where.get(column), f"{key} {column}"):
            conditions[column] = condition
    return settings | {"where": conditions or None}


def _period(graph: Graph, applied: Mapping[str, Any], key: str) -> dict[str, Any]:
    order, row = applied.get("date_order"), st.container(horizontal=True, gap="xsmall")
    try:
        times = times_of(graph)
    except InputError as error:
        if not error.remedies:
            show_error(error)
            return {}
        orders = [way["date_order"] for way in error.remedies.values()]
        at = orders.index(order) if order in orders else None
        look: dict[str, Any] = {"placeholder": "The file leaves it open", "key": f"{key} order"}
        if not (order := row.selectbox("Order in dates", orders, at, DATE_ORDERS.__getitem__, **look)):
            return {}
        times = times_of(graph, order)
    period = {}
    for name, label, moment in zip(("start", "end"), ("From", "Until"), times.extent, strict=True):
        before, example = applied.get(name), times.axis.label(moment).replace(",", "")
        text = row.text_input(
            label, "" if before is None else str(before), placeholder=example, key=key + name
        )
        period[name] = before if text == str(before) else text.strip() or None
    return period | {"date_order": order} if any(end is not None for end in period.values()) else {}


def _condition(graph: Graph, column: str, title: str, before: Condition | None, key: str) -> Condition | None:
    listed, extent = graph.derived(("values", column), lambda: _values(cells_of(graph, column)))
    rules: dict[str, Any] = before if isinstance(before, dict) else {"is": before} if before else {}
    name = escape_markdown(shortened(title, 30))
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    if extent and (rules.keys() & {"min", "max"} or (not rules and len(listed) > _FEW_NUMBERS)):
        found = {"not": rules["not"]} if "not" in rules else {}
        for rule, words, limit in zip(("min", "max"), ("at least", "at most"), extent, strict=True):
            look: dict[str, Any] = {"format": "%.15g", "placeholder": f"{limit:.15g}", "key": f"{key} {rule}"}
            start = float(rules[rule]) if rule in rules else None
            if (value := row.number_input(f"{name} is {words}", value=start, step=1.0, **look)) is not None:
                found[rule] = value
        return found or None
    rule = row.selectbox(name, ["is", "is not"], int("not" in rules), key=f"{key} rule", width=130)
    given = {spelled(value) or _BLANK: value for value in rules.get("not", rules.get("is", []))}
    options = {value or _BLANK: value for value in listed} | given
    picked = row.multiselect(
        f"Values of {name}",
        list(options),
        list(given),
        accept_new_options=len(listed) >= _MOST_LISTED,
        placeholder="Choose values",
        label_visibility="collapsed",
        key=f"{key} values",
    )
    values = [options.get(text, text) for text in picked]
    return {"not": values} if values and rule == "is not" else values or None


def _values(cells: pd.Series) -> tuple[list[str], tuple[float, float] | None]:
    """The commonest values as they are typed, and the least and greatest if they are numbers."""
    counts = cells.value_counts()
    listed = [spelled(value) for value in counts.index[counts > 0][:_MOST_LISTED].tolist()]
    is_number = (
        bool(listed) and pd.api.types.is_numeric_dtype(cells) and not pd.api.types.is_bool_dtype(cells)
    )
    return listed + [""] * bool(cells.isna().any()), (cells.min(), cells.max()) if is_number else None
