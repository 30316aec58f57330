"""The visit's work on the canvas: where its nodes are, and what the canvas's events do to the document."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from clustering.canvas import Handlers, Scene
from clustering.canvas.edits import EDITS, edited
from clustering.layout import KINDS, arrange, given_positions
from clustering.result import Clustering
from clustering.support.arrays import Floats
from clustering.workspace.commands import Edit, Place, Run, ShowLevel
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_title
from pages.parts.ui.background import background
from pages.parts.ui.runs import Errand


def positions(visit: Visit, run: Run) -> Floats | None:
    """Where the nodes are drawn: laid out for the first run, and then left alone. None if cancelled."""
    if visit.state.positions is not None:
        st.empty()
    elif placed := background(
        visit,
        "layout",
        run.number,
        lambda progress: arrange(run.result, progress=progress),
        "Laying out the graph",
    ):
        visit.apply(Place(*placed), undoable=False)
        visit.jobs.pop("layout", None)
    return visit.state.positions


def scene_of(visit: Visit, result: Clustering, **more: Any) -> Scene:
    """A clustering at the visit's positions, which must exist. `more` are further fields of the Scene."""
    state, document, graph = visit.state, visit.work.document, visit.graph
    assert state.positions is not None
    has_positions = visit.memo("has positions", lambda: given_positions(graph) is not None)
    return Scene(
        result,
        state.positions,
        layout=state.layout or "",
        layouts=[kind for kind in KINDS if kind != "file" or has_positions],
        undo=document.to_undo or "",
        redo=document.to_redo or "",
        title=graph_title(graph),
        **more,
    )


@dataclass(frozen=True)
class Events:
    """What each event of the canvas does to one run."""

    visit: Visit
    number: int

    def handlers(self) -> Handlers:
        others = (self.level, self.positions, self.layout, self.undo, self.redo)
        return {kind: partial(self.edit, kind) for kind in EDITS} | {each.__name__: each for each in others}

    def level(self, level: int) -> None:
        self.visit.apply(ShowLevel(self.number, level))

    def edit(self, kind: str, **event: Any) -> str | None:
        change = partial(edited, self._result, kind, **event)
        if kind == "split":
            self.visit.scratch["errand"] = Errand(
                "Splitting the cluster", lambda progress: Edit(self.number, change(progress=progress))
            )
            return None
        command = Edit(self.number, change())
        self.visit.apply(command)
        return command.title

    def positions(self, nodes: list[int], positions: Floats) -> None:
        moved = np.array(self.visit.state.positions)
        moved[nodes] = positions
        self.visit.apply(Place(moved))

    def layout(self, kind: str) -> None:
        result = self._result
        self.visit.scratch["errand"] = Errand(
            "Laying out the graph",
            lambda progress: replace(
                Place(*arrange(result, kind, progress=progress)), title="Changed the layout"
            ),
        )

    def undo(self) -> str | None:
        title = self.visit.work.document.to_undo
        self.visit.undo()
        return title and f"Undone: {title}"

    def redo(self) -> str | None:
        title = self.visit.work.document.to_redo
        self.visit.redo()
        return title

    @property
    def _result(self) -> Clustering:
        return self.visit.state.run(self.number).result
