"""The canvas in a notebook."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any

import anywidget
import numpy as np
import traitlets
from numpy.typing import ArrayLike

from clustering.analysis.reruns import stability
from clustering.canvas import Feed, Handlers, Scene
from clustering.canvas.bundle import script
from clustering.canvas.edits import EDITS, edited
from clustering.errors import InputError
from clustering.layout import KINDS, arrange, given_positions
from clustering.local import LocalCluster, local_cluster
from clustering.methods.registry import METHOD_NAMES
from clustering.result import Clustering
from clustering.support.arrays import Floats
from clustering.workspace import Document
from clustering.workspace.commands import AddRun, Edit, Place, Run, ShowLevel


def explore(result: Clustering, layout: str | ArrayLike | None = None, height: int = 640) -> Explorer:
    """The app's canvas as a widget, for Jupyter, VS Code and wherever else anywidget runs.

    Parameters
    ----------
    result
        The clustering to show. It is never changed.
    layout
        "force", "grouped", "file", or an x and a y for each node. By default it is chosen as in the app.
    height
        In pixels.

    Returns
    -------
    Explorer
        Its `result` is the clustering with every correction made on the canvas, at the level on show.
        `positions`, `selected` and `lookup` follow the canvas too.

    >>> import clustering, networkx
    >>> view = clustering.explore(clustering.cluster(clustering.as_graph(networkx.ring_of_cliques(6, 5))))
    >>> view.result.n_clusters, view.positions.shape, view.selected
    (6, (30, 2), [])
    """
    if not isinstance(result, Clustering):
        raise InputError(f"explore() takes what cluster() returns, not a {type(result).__name__}.")
    if layout is None or isinstance(layout, str):
        return Explorer(result, *arrange(result, layout), height)
    return Explorer(result, Scene(result, np.asarray(layout, np.float64)).positions, "", height)


class Explorer(anywidget.AnyWidget):
    """What `explore` returns."""

    _esm = script("notebook")
    _message = traitlets.Bytes().tag(sync=True)

    def __init__(self, result: Clustering, positions: Floats, layout: str, height: int) -> None:
        super().__init__()
        self._document, self._feed, self._height = Document(result.graph), Feed(), height
        for command in (AddRun(result), Place(positions, layout)):
            self._document.apply(command, undoable=False)
        self._layouts = [
            kind for kind in KINDS if kind != "file" or given_positions(result.graph) is not None
        ]
        self._selection: tuple[list[int], list[int]] = ([], [])
        self._confidence: dict[int, Floats] = {}
        self.lookup: LocalCluster | None = None
        self.on_msg(lambda _widget, letter, _buffers: self._read(letter))
        self._answer()

    @property
    def result(self) -> Clustering:
        """The clustering as the canvas now has it."""
        return self._run.result

    @property
    def positions(self) -> Floats:
        """An x and a y for each node, after any dragging."""
        positions = self._document.state.positions
        assert positions is not None
        return positions

    @property
    def selected(self) -> list[Hashable]:
        """The selected nodes, or else the members of the selected clusters, under the source's own keys."""
        nodes, ids = self._selection
        if not nodes:
            inside = [np.isin(level.ids, ids)[level.labels] for level in self.result.levels]
            nodes = np.flatnonzero(np.any(inside, axis=0)).tolist()
        return [self.result.graph.keys[node] for node in nodes]

    @property
    def _run(self) -> Run:
        run = self._document.state.current
        assert run is not None
        return run

    def _read(self, letter: Mapping[str, Any]) -> None:
        try:
            self._feed.receive(letter, self._handlers())
        finally:
            self._answer()

    def _answer(self) -> None:
        document, result = self._document, self.result
        scene = Scene(
            result,
            self.positions,
            layout=document.state.layout or "",
            layouts=self._layouts,
            lookup=self.lookup,
            confidence=None if result.is_edited else self._confidence.get(result.level),
            undo=document.to_undo or "",
            redo=document.to_redo or "",
        )
        self._message = self._feed.message(scene, self._handlers(), name="", height=self._height, panel=True)

    def _handlers(self) -> Handlers:
        document, result = self._document, self.result
        handlers: dict[str, Any] = {
            **{kind: partial(self._edit, kind) for kind in EDITS},
            "level": lambda level: document.apply(ShowLevel(self._run.number, level)),
            "layout": lambda kind: document.apply(Place(*arrange(self.result, kind))),
            "positions": self._move,
            "select": lambda nodes, clusters: setattr(self, "_selection", (nodes, clusters)),
            "lookup": self._look_up,
            "close_lookup": lambda: setattr(self, "lookup", None),
            "undo": lambda: document.to_undo and document.undo(),
            "redo": lambda: document.to_redo and document.redo(),
        }
        if result.method in METHOD_NAMES and not result.is_edited:
            handlers["confidence"] = lambda: self._confidence.update({result.level: stability(result).nodes})
        return handlers

    def _edit(self, kind: str, **arguments: Any) -> str:
        command = Edit(self._run.number, edited(self.result, kind, **arguments))
        self._document.apply(command)
        return command.title

    def _move(self, nodes: list[int], positions: Floats) -> None:
        moved = np.array(self.positions)
        moved[nodes] = positions
        self._document.apply(Place(moved))

    def _look_up(self, nodes: list[int]) -> None:
        graph = self.result.graph
        self.lookup = local_cluster(graph, [graph.names[node] for node in nodes])

    def __repr__(self) -> str:
        return f"<Explorer: {self.result.summary()}>"
