"""The visit's work on the canvas: where its nodes are, and what the canvas's events do to the document."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import streamlit as st

from clustering import InputError, edit
from clustering.canvas import Handlers, Scene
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
    """What each event of the canvas does to one run. The canvas knows clusters by id, and nodes by number."""

    visit: Visit
    number: int

    def handlers(self, *kinds: str) -> Handlers:
        """For these kinds of event, or else for all."""
        return {kind: getattr(self, kind) for kind in kinds or _EVERY_KIND}

    def level(self, level: int) -> None:
        self.visit.apply(ShowLevel(self.number, level))

    def rename(self, cluster: int, name: str, level: int) -> None:
        self._edit(level, lambda result: edit.rename(result, _number(result, cluster), name))

    def recolour(self, cluster: int, colour: str, level: int) -> None:
        self._edit(level, lambda result: edit.recolour(result, _number(result, cluster), colour))

    def note(self, cluster: int, note: str, level: int) -> None:
        self._edit(level, lambda result: edit.note(result, _number(result, cluster), note))

    def merge(self, clusters: list[int], level: int) -> str:
        return self._edit(
            level, lambda result: edit.merge(result, [_number(result, each) for each in clusters])
        )

    def move(self, nodes: list[int], to: int, level: int) -> str:
        return self._edit(level, lambda result: edit.move(result, self._names(nodes), _number(result, to)))

    def make(self, nodes: list[int], level: int) -> str:
        return self._edit(level, lambda result: edit.move(result, self._names(nodes)))

    def split(self, cluster: int, level: int) -> None:
        result = self._result.at_level(level)
        number = _number(result, cluster)
        self.visit.scratch["errand"] = Errand(
            "Splitting the cluster",
            lambda progress: Edit(self.number, edit.split(result, number, progress=progress)),
        )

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

    def _names(self, nodes: list[int]) -> list[str]:
        return [self.visit.graph.names[node] for node in nodes]

    def _edit(self, level: int, change: Callable[[Clustering], Clustering]) -> str:
        command = Edit(self.number, change(self._result.at_level(level)))
        self.visit.apply(command)
        return command.title


_EVERY_KIND = (
    *("level", "rename", "recolour", "note", "merge", "move", "make", "split"),
    *("positions", "layout", "undo", "redo"),
)


def _number(result: Clustering, cluster_id: int) -> int:
    found = np.flatnonzero(result.ids == cluster_id)
    if not len(found):
        raise InputError("That cluster is no longer there.")
    return int(found[0])
