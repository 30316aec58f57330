"""What to look up: the search box, the seeds and the method."""

from typing import Any

import numpy as np
import streamlit as st

from clustering.graph import Graph
from clustering.local import LOCAL_METHODS, LocalCluster, local_cluster
from clustering.local.names import node_number, search
from clustering.support.wording import shortened
from pages.parts.state.jobs import background
from pages.parts.state.visit import Visit
from pages.parts.ui.charts import take_click
from pages.parts.ui.controls import parameter_controls
from pages.parts.ui.frame import toolbar
from pages.parts.ui.widgets import escape_markdown, persistent_widget

_SUGGESTIONS = 6


def lookup_controls(visit: Visit) -> tuple[str, dict[str, Any]]:
    titles = {name: method.title for name, method in LOCAL_METHODS.items()}
    with st.container(gap="xxsmall"):
        name = persistent_widget(
            visit,
            st.selectbox,
            "Method",
            "lookup.method",
            "auto",
            options=list(titles),
            format_func=titles.get,
        )
        method = LOCAL_METHODS[name]
        st.caption(method.when)
    return name, parameter_controls(
        visit, method.parameters, f"lookup.{name}", "lookup.seed" if method.uses_seed else None
    )


def take_clicked_seed(visit: Visit) -> None:
    if (click := take_click("neighbourhood")) and (node := click.get("customdata")) is not None:
        _pick(visit, int(np.ravel(node)[0]))


def seed_search(visit: Visit) -> None:
    """Search on the server, so that only a few names ever reach the browser."""
    graph = visit.graph
    with st.container(horizontal=True, vertical_alignment="center"):
        query = st.text_input(
            "Find a node",
            key="search",
            placeholder="Type a node's name or label",
            icon=":material/search:",
            label_visibility="collapsed",
            live=True,
        )
        hint = "Off: the node that you pick or click becomes the only seed. On: it joins the seeds."
        persistent_widget(visit, st.toggle, "Add to the seeds", "lookup.add", False, help=hint)
    if query.strip():
        found = search(graph, query, _SUGGESTIONS)
        _buttons(visit, "Matches:" if found else "No name is like that.", found)
    elif not visit.seeds:
        hubs = graph.derived(
            "hubs", lambda: np.argsort(-graph.degrees, kind="stable")[:_SUGGESTIONS].tolist()
        )
        _buttons(visit, "Or start from:", hubs)
    else:
        with _row("Seeds:"):
            for place, name in enumerate(visit.seeds):
                label = _shown(graph, node_number(graph, name))
                look: dict[str, Any] = {"icon": ":material/close:", "icon_position": "right"}
                st.button(label, key=f"seed {place}", on_click=visit.seeds.remove, args=(name,), **look)


def current_lookup(visit: Visit, method: str, settings: dict[str, Any]) -> LocalCluster | None:
    graph, seeds = visit.graph, list(visit.seeds)
    if not seeds:
        st.empty()
        return None
    key = (*seeds, method, *settings.items())
    return background(
        visit, "lookup", key, lambda _: local_cluster(graph, seeds, method, **settings), "Looking"
    )


def _row(heading: str) -> Any:
    row = toolbar()
    row.markdown(heading, width="content")
    return row


def _buttons(visit: Visit, heading: str, nodes: list[int]) -> None:
    with _row(heading):
        for node in nodes:
            st.button(_shown(visit.graph, node), key=f"match {node}", on_click=_pick, args=(visit, node))


def _shown(graph: Graph, node: int) -> str:
    return escape_markdown(shortened(graph.display_names[node], 30))


def _pick(visit: Visit, node: int) -> None:
    others = visit.seeds if visit.choices.get("lookup.add") else []
    visit.seeds = list(dict.fromkeys([*others, visit.graph.names[node]]))
    st.session_state["search"] = ""
