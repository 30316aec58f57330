"""The views of the Clusters page. Each takes the visit, the run, and the place for progress bars."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from clustering.figures.draggable import MOST_DRAGGABLE, draggable
from clustering.figures.scene import build_scene
from clustering.workspace.commands import Run
from pages.parts.clusters.table import show_table
from pages.parts.clusters.trust import ask_stability, current_stability, show_trust
from pages.parts.lookup.seeds import current_lookup, set_seeds
from pages.parts.state.requests import run_title
from pages.parts.state.visit import Visit
from pages.parts.ui.canvas import canvas
from pages.parts.ui.downloads import show_recipe
from pages.parts.ui.frame import split, toolbar
from pages.parts.ui.picture import Events, scene_of
from pages.parts.ui.widgets import escape_markdown, offer_undo

_PHYSICS_SIZE = (1100, 700)


def views_for(visit: Visit) -> dict[str, Callable[[Visit, Run, Any], None]]:
    physics = {"Physics": _physics} if visit.graph.n_nodes <= MOST_DRAGGABLE else {}
    return {"Explore": _explore, "Table": show_table, "Stability": show_trust, "History": _history, **physics}


def _explore(visit: Visit, run: Run, status: Any) -> None:
    if visit.state.positions is None:
        return

    def look_up(nodes: list[int]) -> None:
        set_seeds(visit, nodes)
        visit.choices["clusters.lookup"] = True

    with status:
        near = current_lookup(visit) if visit.choices.get("clusters.lookup") else None
        steady = current_stability(visit, run)
    scene = scene_of(
        visit,
        run.result,
        lookup=near,
        selected=visit.choices.get("clusters.selected"),
        confidence=steady.nodes if steady else None,
        colour_by="confidence" if steady and not near else "",
    )
    handlers = {
        **Events(visit, run.number).handlers(),
        "lookup": look_up,
        "close_lookup": lambda: visit.choices.update({"clusters.lookup": False}),
    }
    if run.result.origin.action == "cluster" and not run.is_edited:
        handlers["confidence"] = lambda: ask_stability(visit, run)
    canvas(scene, key="picture", on=handlers)


def _history(visit: Visit, run: Run, status: Any) -> None:
    steps, lines = split(1, 1.2)
    with steps:
        st.markdown("##### How this came about")
        made = [run_title(run).removesuffix(" (edited)"), *(step.sentence for step in run.result.edits)]
        st.markdown("\n".join(f"1. {escape_markdown(sentence)}" for sentence in made))
        if not run.is_edited:
            st.caption(
                "No edits yet. Select clusters or nodes under Explore to rename, merge, split or move them."
            )
        with toolbar():
            offer_undo(visit)
    with lines:
        st.markdown("##### To get it again")
        show_recipe(run.result, visit.graph)


def _physics(visit: Visit, run: Run, status: Any) -> None:
    state = visit.state
    if state.positions is not None:
        page = visit.memo(
            ("physics", state),
            lambda: draggable(build_scene(run.result, state.positions, size=_PHYSICS_SIZE)),
        )
        st.iframe(page, height=_PHYSICS_SIZE[1])
        st.caption(
            "Switch the physics on, and pull at a node to see what comes along. Nothing here is saved."
        )
