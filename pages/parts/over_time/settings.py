"""The controls of a timeline. They give the arguments of `clustering.timeline`, and follow an undo."""

from typing import Any

import streamlit as st

from clustering import InputError
from clustering.methods.registry import DEFAULT_METHOD, METHOD_NAMES, get_method
from clustering.parameters import Parameter
from clustering.prepare.options import DATE_ORDER
from clustering.support.dates import DATE_ORDERS
from clustering.support.times import Times
from clustering.temporal import Timeline
from clustering.temporal.run import MEMORY, STEP, WINDOW
from clustering.temporal.windows import Length, round_lengths
from pages.parts.state.visit import Visit
from pages.parts.ui.controls import parameter_controls
from pages.parts.ui.widgets import parameter_widget, persistent_widget

ORDER = "time.date_order"
_OWN = ("window", "step", "method", "seed", "memory", "date_order")
_UNSET = "Automatic"


def follow_timeline(visit: Visit) -> None:
    """Set the controls to a timeline that did not come from them, but from an undo or a workspace."""
    story = visit.state.timeline
    if story is None or story.frames is visit.scratch.get("time.followed"):
        return
    visit.scratch["time.followed"] = story.frames
    for name, value in _settings_of(story).items():
        if name in ("window", "step"):
            value = _UNSET if value is None else str(value)
        visit.choices[f"time.{name}" if name in _OWN else f"time.{story.settings['method']}.{name}"] = value
    visit.scratch["time.answered"] = None


def _settings_of(story: Timeline) -> dict[str, Any]:
    """A timeline's settings, with its method's defaults filled in."""
    method = story.settings["method"]
    parameters = get_method(method).parameters if method in METHOD_NAMES else ()
    return {parameter.name: parameter.default for parameter in parameters} | dict(story.settings)


def choose_settings(visit: Visit, times: Times) -> dict[str, Any]:
    """Show the controls, and return what they ask for."""
    lengths = visit.memo(
        ("time.lengths", times.axis), lambda: [str(each.written) for each in round_lengths(times)]
    )
    settings = {
        "window": _length_control(visit, WINDOW, lengths, _UNSET),
        "step": _length_control(visit, STEP, lengths, "One window"),
        "memory": parameter_widget(visit, MEMORY, "time.memory"),
        "date_order": visit.choices.get(ORDER),
    }
    if settings["date_order"]:
        look = {"options": list(DATE_ORDERS), "format_func": DATE_ORDERS.get, "help": DATE_ORDER.help}
        settings["date_order"] = persistent_widget(visit, st.selectbox, DATE_ORDER.label, ORDER, None, **look)
    titles = {name: get_method(name).title for name in METHOD_NAMES}
    name = persistent_widget(
        visit,
        st.selectbox,
        "Method",
        "time.method",
        DEFAULT_METHOD,
        options=METHOD_NAMES,
        format_func=titles.get,
    )
    method = get_method(name)
    given = parameter_controls(
        visit, method.parameters, f"time.{name}", "time.seed" if method.uses_seed else None
    )
    return {"seed": 0, **settings, "method": name, **given}


def _length_control(visit: Visit, parameter: Parameter, lengths: list[str], unset: str) -> str | None:
    """A list of round lengths, which also takes a typed one."""
    key = f"time.{parameter.name}"
    typed = [text for text in (visit.choices.get(key), st.session_state.get(key)) if text]
    chosen = persistent_widget(
        visit,
        st.selectbox,
        parameter.label,
        key,
        _UNSET,
        options=list(dict.fromkeys([_UNSET, *lengths, *typed])),
        format_func=lambda text: unset if text == _UNSET else _in_words(text),
        accept_new_options=True,
        help=f"{parameter.help} Pick a length, or type your own.",
    )
    return None if chosen == _UNSET else chosen


def _in_words(text: str) -> str:
    try:
        return str(Length.of(text))
    except InputError:
        return text
