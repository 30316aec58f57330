"""What to look up: the search box, the seeds and the method."""

from typing import Any

import numpy as np
import streamlit as st

from clustering.graph import Graph
from clustering.local import LOCAL_METHODS, LocalCluster, local_cluster
from clustering.local.names import node_number, search
from clustering.support.wording import shortened
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background
from pages.parts.ui.controls import parameter_controls
from pages.parts.ui.frame import toolbar
from pages.parts.ui.widgets import escape_markdown, persistent_widget

_SUGGESTIONS = 6
_FIRST_METHOD = next(iter(LOCAL_METHODS))


def lookup_controls(visit: Visit) -> None:
    titles = {name: method.title for name, method in LOCAL_METHODS.items()}
    with st.container(gap="xxsmall"):
        name = persistent_widget(
            visit,
            st.selectbox,
            "Method",
            "lookup.method",
            _FIRST_METHOD,
            options=list(titles),
            format_func=titles.get,
        )
        method = LOCAL_METHODS[name]
        st.caption(method.when)
    parameter_controls(
        visit, method.parameters, f"lookup.{name}", "lookup.seed" if method.uses_seed else None
    )


def seeds_of(visit: Visit) -> list[str]:
    """The names of the nodes to look up."""
    return visit.choices.get("lookup.seeds", [])


def set_seeds(visit: Visit, nodes: list[int]) -> None:
    visit.choices["lookup.seeds"] = [visit.graph.names[node] for node in dict.fromkeys(nodes)]


def show_again(visit: Visit, near: LocalCluster) -> None:
    """Set the seeds and the controls to those of a lookup."""
    settings = {f"lookup.{near.method}.{name}": value for name, value in near.parameters.items()}
    visit.choices.update(
        {"lookup.seeds": list(near.seeds), "lookup.method": near.method, "lookup.seed": near.seed}
    )
    visit.choices.update(settings)


def seed_search(visit: Visit) -> None:
    """Search on the server, so that only a few names ever reach the browser."""
    graph = visit.graph
    with st.container(horizontal=True, vertical_alignment="center"):
        query = st.text_input(
            "Seed node",
            key="search",
            placeholder="A node's name or label",
            icon=":material/search:",
            label_visibility="collapsed",
            live=True,
        )
        hint = "Off: the node that you pick or click becomes the only seed. On: it joins the seeds."
        persistent_widget(visit, st.toggle, "Several", "lookup.add", False, help=hint)
    if query.strip():
        found = search(graph, query, _SUGGESTIONS)
        _buttons(visit, "Matches:" if found else "No name is like that.", found)
    elif not seeds_of(visit):
        hubs = graph.derived(
            "hubs", lambda: np.argsort(-graph.degrees, kind="stable")[:_SUGGESTIONS].tolist()
        )
        _buttons(visit, "Or start from:", hubs)
    else:
        with _row("Seeds:"):
            for place, name in enumerate(seeds_of(visit)):
                label = _shown(graph, node_number(graph, name))
                look: dict[str, Any] = {"icon": ":material/close:", "icon_position": "right"}
                st.button(label, key=f"seed {place}", on_click=_drop, args=(visit, name), **look)


def current_lookup(visit: Visit) -> LocalCluster | None:
    """The cluster around the seeds, as the controls of the Lookup page ask for it."""
    graph, seeds, method = visit.graph, seeds_of(visit), visit.choices.get("lookup.method", _FIRST_METHOD)
    if not seeds:
        st.empty()
        return None
    declared = LOCAL_METHODS[method]
    settings = {
        p.name: visit.choices.get(f"lookup.{method}.{p.name}", p.default) for p in declared.parameters
    }
    settings["seed"] = visit.choices.get("lookup.seed", 0) * declared.uses_seed
    key = (*seeds, method, *settings.items())
    return background(
        visit,
        "lookup",
        key,
        lambda _: local_cluster(graph, seeds, method, node_match="id", **settings),
        "Looking",
    )


def _row(heading: str) -> Any:
    row = toolbar()
    row.markdown(heading, width="content")
    return row


def _buttons(visit: Visit, heading: str, nodes: list[int]) -> None:
    with _row(heading):
        for node in nodes:
            st.button(_shown(visit.graph, node), key=f"match {node}", on_click=pick, args=(visit, node))


def _shown(graph: Graph, node: int) -> str:
    return escape_markdown(shortened(graph.display_names[node], 30))


def pick(visit: Visit, node: int) -> None:
    """Make a node the seed, or one more of them."""
    others = seeds_of(visit) if visit.choices.get("lookup.add") else []
    set_seeds(visit, [*(node_number(visit.graph, name) for name in others), node])
    st.session_state["search"] = ""


def _drop(visit: Visit, name: str) -> None:
    visit.choices["lookup.seeds"] = [seed for seed in seeds_of(visit) if seed != name]
