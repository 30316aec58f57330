"""How a file was read: the guesses, each of which can be changed, and the ways past an error."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from clustering.io.options import FORMATS, READ_OPTIONS, SEPARATORS
from clustering.io.preview import Preview, preview
from clustering.parameters import Parameter
from clustering.support.wording import shortened
from pages.parts.state.source import Source
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background
from pages.parts.ui.widgets import escape_markdown, show_error

# A visitor must never name a file of the server, nor raise the limits that protect it.
_OFFERED = [
    option for option in READ_OPTIONS if not option.advanced and option.name not in ("nodes", "node_key")
]
# Once one of these changes, what was chosen after it may no longer exist.
_SHAPING = ("format", "member", "sheet", "separator", "header", "table")
_DEPENDENT = ("sheet", "header", "source", "target", "weight", "coordinates")
_USUAL = {
    "separator": tuple(SEPARATORS),
    "encoding": ("utf-8", "cp1252", "cp1250", "cp1251", "utf-16", "shift_jis"),
}
_ACROSS = 3


def show_reading(visit: Visit, source: Source) -> None:
    if source.preview is None:
        read = background(
            visit, "read", source, lambda _: preview(source.open(), **source.options), "Reading the file"
        )
        if read is None:
            return
        if read.graph:
            way = {key: value for key, value in visit.choices.items() if key.startswith("graph.")}
            visit.set_graph(read.graph)
            visit.choices.update(way)
        source.preview = read
        st.rerun()  # the heading names the graph

    read = source.preview
    st.markdown(
        f"##### How {escape_markdown(shortened(source.name, 50))} {'is being' if read.error else 'was'} read"
    )
    if read.error:
        _show_fault(visit, read)
    if read.rows is not None:
        st.dataframe(read.rows.head(5), hide_index=True, row_height=28)
    elif not read.error:
        _show_lines(read)
    shown = [
        option
        for option in _OFFERED
        if option.name in read.used or option.name in ("format", *source.options)
    ]
    for first in range(0, len(shown), _ACROSS):
        for column, option in zip(
            st.columns(_ACROSS, vertical_alignment="bottom"), shown[first:], strict=False
        ):
            with column:
                _guess_widget(visit, option, source, read)
    if source.options:
        st.button(
            "Guess everything again",
            type="tertiary",
            icon=":material/restart_alt:",
            on_click=_reset,
            args=(visit,),
        )


def _show_fault(visit: Visit, read: Preview) -> None:
    assert read.error
    show_error(read.error)
    offered = {option.name for option in _OFFERED}
    with st.container(horizontal=True, gap="xsmall"):
        ways = [(caption, way) for caption, way in read.error.remedies.items() if way.keys() <= offered]
        for place, (caption, way) in enumerate(ways):
            kind: Any = "secondary" if place else "primary"
            st.button(
                escape_markdown(caption),
                key=f"remedy {place}",
                type=kind,
                on_click=_change,
                args=(visit, way),
            )
    _show_lines(read)
    st.caption("The graph that you had, and your work on it, are unchanged.")


def _show_lines(read: Preview) -> None:
    at = read.error.line if read.error else None
    lines = [f"{'→' if number == at else ' '} {number:>6}  {text[:200]}" for number, text in read.lines]
    if lines:
        st.code("\n".join(lines), None)


def _guess_widget(visit: Visit, option: Parameter, source: Source, read: Preview) -> None:
    name, key = option.name, f"read.{option.name}"
    value = st.session_state[key] = source.options.get(name, read.used.get(name, option.default))
    look: dict[str, Any] = {
        "key": key,
        "help": option.help,
        "on_change": lambda: _change(visit, {name: st.session_state[key]}),
    }
    if choices := read.choices.get(name) or option.choices or _USUAL.get(name):
        listed = list(dict.fromkeys([*choices, *[value] * (value is not None)]))
        titles = FORMATS if name == "format" else {}
        look |= {
            "format_func": lambda choice: titles.get(choice, choice),
            "accept_new_options": name in _USUAL,
        }
        st.selectbox(option.label, listed, **look)
    elif option.kind is bool:
        st.selectbox(option.label, [False, True], format_func=["no", "yes"].__getitem__, **look)
    elif option.kind is int:
        st.number_input(option.label, int(option.low or 0), step=1, **look)
    else:
        st.text_input(option.label, **look)


def _change(visit: Visit, changes: Mapping[str, Any]) -> None:
    if source := visit.source:
        names = [option.name for option in READ_OPTIONS]
        first = min((names.index(name) for name in changes if name in _SHAPING), default=len(names))
        options = {
            name: value
            for name, value in source.options.items()
            if name not in _DEPENDENT or names.index(name) < first
        }
        options = {
            name: value for name, value in (options | dict(changes)).items() if value not in (None, "")
        }
        visit.source = replace(source, options=options, preview=None)


def _reset(visit: Visit) -> None:
    _change(visit, dict.fromkeys(option.name for option in _OFFERED))
