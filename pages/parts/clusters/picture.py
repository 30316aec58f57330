"""The picture of the Clusters page: every node, the same to drag, or the map of clusters."""

from typing import Any

import streamlit as st

from clustering.figures.draggable import MOST_DRAGGABLE, draggable
from clustering.figures.scene import Scene
from clustering.layout import given_positions
from clustering.measures.coherence import COHERENCE_TITLES
from pages.parts.clusters.map import LEGIBLE_NODES, SIZE, show_map, show_nodes
from pages.parts.state.runs import run_scene
from pages.parts.state.visit import Run, Visit
from pages.parts.ui.frame import toolbar
from pages.parts.ui.widgets import persistent_choice, persistent_widget


def show_picture(visit: Visit, run: Run) -> None:
    n = visit.graph.n_nodes
    views = ["Nodes", *["Drag"] * (n <= MOST_DRAGGABLE), "Map"]
    with toolbar():
        view = persistent_choice(
            visit, "View", "picture.view", views, "Nodes" if n <= LEGIBLE_NODES else "Map"
        )
        if view == "Map":
            trail = toolbar()
        else:
            with st.popover("Labels and layout"):
                options = _options(visit, run)
    if view == "Map":
        show_map(visit, run, trail)
    elif scene := run_scene(visit, run, highlight=run.chosen, size=SIZE, **options):
        if view == "Nodes":
            show_nodes(visit, run, scene, _legend(scene, options["measure"]))
        else:
            st.iframe(run.memo(("draggable", scene), lambda: draggable(scene)), height=SIZE[1])
            st.caption(f"Drag the nodes, and scroll to zoom. {scene.note}")


def _options(visit: Visit, run: Run) -> dict[str, Any]:
    measures = list(COHERENCE_TITLES)[: 4 if run.result.lengths else 2]
    measure = persistent_widget(
        visit,
        st.selectbox,
        "Number on each cluster",
        "picture.measure",
        "coherence",
        options=[*measures, "none"],
        format_func=lambda name: COHERENCE_TITLES.get(name, "None"),
        help="Score and length coherence come with the barycentric and spring methods.",
    )
    options = {
        "measure": None if measure == "none" else measure,
        "named": persistent_widget(visit, st.toggle, "Cluster names", "picture.titles", True),
        "node_names": persistent_widget(visit, st.toggle, "Node names", "picture.names", False),
        "trust": run.stability if visit.choices.get("picture.confidence", True) else None,
    }
    if visit.graph.derived("has positions", lambda: given_positions(visit.graph) is not None):
        label = "Use the file's positions"
        persistent_widget(
            visit,
            st.toggle,
            label,
            "picture.file positions",
            True,
            on_change=_forget_positions,
            args=(visit,),
        )
    st.button(
        "Lay out again",
        help="The nodes stay put while you tune. This arranges them around the present clusters.",
        on_click=_forget_positions,
        args=(visit, True),
    )
    return options


def _forget_positions(visit: Visit, also_the_files: bool = False) -> None:
    visit.positions = None
    if also_the_files:
        visit.choices["picture.file positions"] = False


def _legend(scene: Scene, measure: str | None) -> str:
    if measure is None or not scene.captions:
        return ""
    return f"Numbers are {COHERENCE_TITLES[measure].lower()}: the higher, the tighter."
