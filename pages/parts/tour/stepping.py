"""Moving through the tour, and from a stop into the explorer."""

from typing import Any

import streamlit as st

from clustering.canvas import Scene
from clustering.graph import Graph
from clustering.workspace.commands import Place
from pages.parts.state.requests import Request
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_title
from pages.parts.tour.panels import Stop
from pages.parts.tour.player import show_film
from pages.parts.tour.stops import STOPS, reading_q
from pages.parts.ui.canvas import canvas
from pages.parts.ui.charts import show_chart, take_click
from pages.parts.ui.frame import go_to, toolbar
from pages.parts.ui.widgets import escape_markdown, persistent_choice

_OPEN = "Open in the explorer"


def chosen_stop(visit: Visit) -> tuple[int, Stop]:
    """Show the row of stops. Returns the current one and its number, from 1."""
    names = list(STOPS)
    with toolbar():
        name = persistent_choice(visit, "Stop", "tour.stop", names)
        place = names.index(name)
        st.space("stretch")
        for label, to in (("Back", place - 1), ("Next", place + 1)):
            st.button(
                label,
                type="primary" if to > place else "secondary",
                disabled=not 0 <= to < len(names),
                on_click=visit.choices.update,
                args=({"tour.stop": names[to % len(names)]},),
            )
    if STOPS[name] is not reading_q:
        return place + 1, STOPS[name]()
    if click := take_click(_panel_key(place + 1, 0)):
        visit.choices["tour.k"] = int(click["x"])
    return place + 1, reading_q(visit.choices.get("tour.k"))


def show_panels(visit: Visit, number: int, stop: Stop) -> None:
    columns = st.columns([panel.width for panel in stop.panels], gap="medium")
    for place, (column, panel) in enumerate(zip(columns, stop.panels, strict=True)):
        with column.container(gap="xsmall"):
            if panel.heading:
                st.markdown(panel.heading)
            key = _panel_key(number, place)
            if isinstance(panel.content, list):
                show_film(visit, panel.content, key)
            elif isinstance(panel.content, Scene):
                canvas(panel.content, key=key, panel=panel.content.extension is not None)
            else:
                show_chart(panel.content, key, clickable=panel.clickable)


def offer_explorer(visit: Visit, stop: Stop) -> None:
    """A visit sets one piece of the user's work aside. Ask first if an earlier one would have to go."""
    place: Any = st
    label, sets_aside = _OPEN, not visit.work.is_glance and not _is_on(visit, stop.result.graph)
    if sets_aside and visit.previous:
        place, label = st.popover(_OPEN, width="stretch"), "Drop it and open"
        earlier = escape_markdown(graph_title(visit.previous.document.state.graph))
        place.warning(f"This drops your earlier work on {earlier}. It is on the Graph page until then.")
    clicked = place.button(label, icon=":material/open_in_new:", width="stretch")
    if sets_aside:
        st.caption(f"Your work on {escape_markdown(graph_title(visit.graph))} will wait on the Graph page.")
    if clicked:
        _open(visit, stop)


def _open(visit: Visit, stop: Stop) -> None:
    graph = stop.result.graph
    if not _is_on(visit, graph):
        tour = {key: value for key, value in visit.choices.items() if key.startswith("tour.")}
        visit.open_demo(graph.origin.name, graph)
        visit.choices.update(tour)
        if stop.positions is not None:
            visit.apply(Place(stop.positions), undoable=False)
    visit.ask(Request.of(stop.result.method, stop.result.parameters, stop.result.seed))
    visit.choices.update(stop.choices)
    visit.choices.update({"lookup.seeds": list(stop.seeds)} if stop.seeds else {})
    go_to(stop.page)


def _is_on(visit: Visit, graph: Graph) -> bool:
    return visit.graph.origin == graph.origin


def _panel_key(number: int, place: int) -> str:
    return f"tour-{number}-{place}"
