"""Widgets that remember their values, and users' text in Markdown."""

import re
from collections.abc import Callable, Sequence
from typing import Any, cast

import streamlit as st

from clustering.parameters import Parameter
from pages.parts.state.visit import Visit

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit turns these into arrows, dashes, icons and links even when they are escaped.
_REWRITTEN = re.compile(r"(?<=[-<>~])(?=[->=])|(?<=:)(?=[\w+-]+:|material|//)|(?<=www)(?=\.)|(?<=\w)(?=@)")
_FOR_PROGRAMS = re.compile(r' \(\w+="[\w-]+"\)| To go on, set \w+ to [\w" ]+\.$')
_LARGEST_WHOLE = 2**53 - 1  # that a browser can hold


def escape_markdown(text: object) -> str:
    """`text` as Markdown that shows it as typed: for labels, captions and messages."""
    return _PUNCTUATION.sub(r"\\\1", _REWRITTEN.sub("\u2060", str(text))).replace("\n", "  \n")


def show_error(error: Exception, place: Any = st) -> None:
    place.error(escape_markdown(_FOR_PROGRAMS.sub("", str(error))), icon=":material/error:")


def show_warning(text: str) -> None:
    """One of the library's warnings, without the hints that are meant for programs."""
    st.warning(escape_markdown(_FOR_PROGRAMS.sub("", text)), icon=":material/warning:")


def callback(action: Callable[..., object]) -> Callable[..., None]:
    """`action` as a widget's callback, which Streamlit wants to return nothing."""
    return cast(Callable[..., None], action)


def offer_undo(visit: Visit) -> None:
    """Undo and Redo, each saying in its tooltip what it would do."""
    document = visit.work.document
    for label, title, step in (
        ("Undo", document.to_undo, visit.undo),
        ("Redo", document.to_redo, visit.redo),
    ):
        hint = title and escape_markdown(title)
        st.button(
            label, icon=f":material/{label.lower()}:", help=hint, disabled=not title, on_click=callback(step)
        )


def select_rows(key: str, rows: list[int]) -> None:
    """Tick these rows of a table that is about to be shown. A needless reset could undo a click."""
    selection = st.session_state.get(key, {}).get("selection", {})
    if list(selection.get("rows", [])) != rows or selection.get("cells"):
        st.session_state[key] = {"selection": {"rows": rows, "cells": []}}


def persistent_choice(
    visit: Visit, label: str, key: str, options: Sequence[str], default: str | None = None
) -> str:
    """A persistent row of buttons, of which one is always on. The label is for screen readers."""
    look = {"options": options, "required": True, "label_visibility": "collapsed"}
    return persistent_widget(visit, st.segmented_control, label, key, default or options[0], **look)


def persistent_widget(
    visit: Visit, widget: Callable[..., Any], label: str, key: str, default: Any, **options: Any
) -> Any:
    """Show a widget whose value lives in ``visit.choices[key]``, and so outlasts page switches and refreshes.

    To change the value from code, set ``visit.choices[key]`` before this call.
    """
    state, last_seen = st.session_state, f"{key} as last seen"
    if key in state and last_seen in state and state[key] != state[last_seen]:
        visit.choices[key] = state[key]
    value = visit.choices.get(key, default)
    if "options" in options and not isinstance(value, list) and value not in options["options"]:
        value = default
    if key not in state or state[key] != value:
        state[key] = value
    state[last_seen] = visit.choices[key] = value
    widget(label, key=key, **options)
    return value


def parameter_widget(visit: Visit, parameter: Parameter, key: str) -> Any:
    """The right persistent widget for a parameter, with its help in a tooltip."""
    widget: Callable[..., Any]
    options: dict[str, Any] = {"help": parameter.help}
    value, usual = visit.choices.get(key, parameter.default), parameter.usual
    if parameter.choices:
        widget = st.selectbox
        options["options"] = [None] * (parameter.default is None) + list(parameter.choices)
        options["format_func"] = lambda choice: "automatic" if choice is None else choice
        options["placeholder"] = "automatic"
    elif parameter.kind is bool and parameter.default is None:
        widget = st.selectbox
        options |= {"options": [None, True, False], "placeholder": "automatic"}
        options["format_func"] = {None: "automatic", True: "yes", False: "no"}.get
    elif parameter.kind is bool:
        widget = st.toggle
    elif parameter.kind is str:
        widget = st.text_input
        options |= {"value": None, "placeholder": "automatic"}
    elif usual and parameter.default is not None:
        widget = st.slider
        low, high = min(usual[0], value), max(usual[1], value)
        options |= {"min_value": parameter.kind(low), "max_value": parameter.kind(high)}
    else:
        widget = st.number_input
        low, high = parameter.low, parameter.high
        options["min_value"] = parameter.kind(-_LARGEST_WHOLE if low is None else low)
        options["max_value"] = None if high is None else parameter.kind(min(high, _LARGEST_WHOLE))
        options["format"] = "%g" if parameter.kind is float else None
        if parameter.default is None:
            options |= {"value": None, "placeholder": "automatic"}
    value = persistent_widget(visit, widget, parameter.label, key, parameter.default, **options)
    return parameter.default if value == "" else value
