"""How a file was read: the guesses, each of which can be changed, and the ways past an error."""

import re
from typing import Any

import streamlit as st

from clustering.io.options import FORMATS, MARKS, READ_OPTIONS, SEPARATORS
from clustering.io.preview import Preview, preview
from clustering.parameters import Parameter
from clustering.support.wording import shortened
from pages.parts.graph.changes import change
from pages.parts.graph.table_view import is_asking, offer_merging, offer_readings, show_columns
from pages.parts.state.source import Source
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background
from pages.parts.ui.widgets import escape_markdown, show_error

# A visitor must never name a file of the server, nor raise the limits that protect it.
_OFFERED = [
    option for option in READ_OPTIONS if not option.advanced and option.name not in ("nodes", "node_key")
]
_OF_THE_FILE = ("format", "encoding", "separator", "header", "decimal", "table", "split")
_ROLES = ("source", "target", "weight", "time")
_USUAL = {
    "separator": tuple(SEPARATORS),
    "split": ("none", *MARKS),
    "encoding": ("utf-8", "cp1252", "cp1250", "cp1251", "utf-16", "shift_jis"),
}
_TITLES = {
    "format": FORMATS,
    "member": {"*": "All, as one table"},
    "kinds": {"one": "One kind", "two": "Two kinds"},
    "bad_weights": {
        "error": "Stop and ask",
        "drop": "Leave them out",
        "one": "Count them as 1",
        "abs": "Drop the minus sign",
        "oppose": "Negative means opposed",
    },
}
# The last sentences of a message name the options that the buttons below it set.
_ADVICE = re.compile(
    r"(?<=[.”]) (What is one row\?|Set \w+=|Say which \w+ (are|is)|To join each|Choose one with).*", re.S
)
_ACROSS = 3


def show_reading(visit: Visit, source: Source) -> None:
    if source.preview is None:
        read = background(
            visit,
            "read",
            source,
            lambda progress: preview(source.open(), progress=progress, **source.options),
            "Reading the file",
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
    if read.offers:
        offer_readings(visit, read)
    if read.rows is not None:
        show_columns(visit, read)
    elif not read.error:
        _show_lines(read)
    if read.lookalikes and not read.error:
        offer_merging(visit, read)
    _offer_options(visit, source, read)


def _offer_options(visit: Visit, source: Source, read: Preview) -> None:
    """What the numbers and names mean is in view. How the file is built is folded away, unless it failed."""
    wanted = {*read.used, *source.options, "format"} - {"merge_names"}
    if read.roles:
        wanted |= {"split"}
    if read.used.get("values") in ("distances", "correlations"):
        wanted |= {"neighbours", "cutoff"}
    folded = {*_OF_THE_FILE, *(_ROLES if read.rows is not None else ())}
    shown = [option for option in _OFFERED if option.name in wanted]
    _show_widgets(visit, [option for option in shown if option.name not in folded], source, read)
    with st.expander("Format, separator and header", expanded=bool(read.error and not read.error.remedies)):
        _show_widgets(visit, [option for option in shown if option.name in folded], source, read)
    if source.options:
        again = dict.fromkeys(option.name for option in _OFFERED)
        icon = ":material/restart_alt:"
        st.button("Guess everything again", type="tertiary", icon=icon, on_click=change, args=(visit, again))


def _show_widgets(visit: Visit, options: list[Parameter], source: Source, read: Preview) -> None:
    for first in range(0, len(options), _ACROSS):
        places = st.columns(_ACROSS, vertical_alignment="bottom")
        for place, option in zip(places, options[first:], strict=False):
            with place:
                _guess_widget(visit, option, source, read)


def _show_fault(visit: Visit, read: Preview) -> None:
    assert read.error
    offered = {option.name for option in _OFFERED}
    ways = [(caption, way) for caption, way in read.error.remedies.items() if way.keys() <= offered]
    message = _ADVICE.sub("", str(read.error)) if ways else str(read.error)
    if is_asking(read):
        st.info(escape_markdown(f"{message} Choose what one row is."), icon=":material/help:")
        return
    if ways and not read.error.line:
        st.info(escape_markdown(message), icon=":material/help:")
    else:
        show_error(ValueError(message))
    with st.container(horizontal=True, gap="xsmall"):
        for place, (caption, way) in enumerate(ways):
            kind: Any = "secondary" if place else "primary"
            key = f"remedy {place}"
            st.button(escape_markdown(caption), key=key, type=kind, on_click=change, args=(visit, way))
    if read.error.line or read.rows is None:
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
        "on_change": lambda: change(visit, {name: st.session_state[key]}),
    }
    if choices := read.choices.get(name) or option.choices or _USUAL.get(name):
        listed = list(dict.fromkeys([*choices, *[value] * (value is not None)]))
        titles = _TITLES.get(name, {})
        look |= {
            "format_func": lambda choice: titles.get(choice, choice),
            "accept_new_options": name in _USUAL,
        }
        st.selectbox(option.label, listed, **look)
    elif option.kind is bool:
        st.selectbox(option.label, [False, True], format_func=["no", "yes"].__getitem__, **look)
    elif option.kind is int:
        st.number_input(option.label, int(option.low or 0), value=None, step=1, placeholder="all", **look)
    elif option.kind is float:
        st.number_input(option.label, value=None, format="%g", placeholder="none", **look)
    else:
        st.text_input(option.label, **look)
