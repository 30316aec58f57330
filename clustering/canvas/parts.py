"""A scene as parts that travel apart, so that a new result sends labels and a new name sends no labels."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from clustering.canvas import contents
from clustering.canvas.geometry import graph_content, layout_content, picked
from clustering.canvas.packing import Part, digest
from clustering.canvas.scene import Scene
from clustering.figures.palette import SCALE, colour
from clustering.graph import Graph
from clustering.result import Clustering
from clustering.support.arrays import Ints
from clustering.support.caches import Memo

_PARTS_KEPT = 8  # for each graph or result: a few layouts and excerpts
_CATEGORY_COLOURS = 48  # rarer values of an attribute share a grey

_memos: WeakKeyDictionary[Graph | Clustering, Memo] = WeakKeyDictionary()


def remembered(owner: Graph | Clustering, key: Hashable, build: Callable[[], Any]) -> Any:
    """`build()`, kept for no longer than its owner lives."""
    return _memos.setdefault(owner, Memo(_PARTS_KEPT))(key, build)


def parts_of(scene: Scene, nodes: Ints | None) -> dict[str, Part]:
    """All that the first picture needs, for an excerpt's nodes or for all."""
    graph, result = scene.graph, scene.result
    positions = np.ascontiguousarray(scene.positions, np.float64)
    which, where = None if nodes is None else digest(nodes), digest(positions)

    def part(owner: Graph | Clustering, key: Hashable, build: Callable[[], Any]) -> Part:
        return remembered(owner, (key, which), lambda: Part.of(build()))

    parts = {
        "graph": part(graph, "graph", lambda: graph_content(graph, nodes)),
        "layout": part(graph, where, lambda: layout_content(graph, positions, nodes)),
    }
    if result:
        parts["clusters"] = part(result, "clusters", lambda: contents.clusters_content(result, nodes))
        parts["style"] = remembered(result, "style", lambda: Part.of(contents.style_content(result)))
        if nodes is not None:
            parts["discs"] = part(result, where, lambda: contents.discs_content(result, positions))
        elif lengths := result.lengths:
            parts["lengths"] = part(result, "lengths", lambda: lengths.length.astype(np.float32))
    if scene.lookup:
        parts["lookup"] = Part.of(contents.lookup_content(graph, scene.lookup))
    if scene.confidence is not None:
        parts["confidence"] = Part.of(picked(np.asarray(scene.confidence, np.float32), nodes))
    if scene.extension:
        parts["extension"] = scene.extension.part
    return parts


def graph_key(graph: Graph) -> str:
    """The same for graphs of the same nodes and edges. The camera and the selection last while it does."""
    return remembered(graph, "key", lambda: digest(graph.csr.indptr, graph.csr.indices))


def clusters_key(result: Clustering) -> str:
    """The same for results with the same clusters on every level, whatever they are called."""
    arrays = [
        np.ascontiguousarray(each) for level in result.nested.levels for each in (level.labels, level.ids)
    ]
    return remembered(result, "key", lambda: graph_key(result.graph) + digest(*arrays))


def _run_key(result: Clustering) -> str:
    """The same for all levels and edits of one run, among which a cluster keeps its id."""
    settings = {name: value for name, value in result.parameters.items() if name != "level"}
    return digest(repr((result.method, settings, result.seed, result.seconds)).encode())


def view_of(scene: Scene) -> dict[str, Any]:
    """The few small values that go with every message."""
    return {
        "graphKey": graph_key(scene.graph),
        "clustersKey": clusters_key(scene.result) if scene.result else "",
        "runKey": _run_key(scene.result) if scene.result else "",
        "level": scene.result.level if scene.result else 0,
        "layout": scene.layout,
        "layouts": list(scene.layouts),
        "selected": scene.selected,
        "colourBy": scene.colour_by,
        "undo": scene.undo,
        "redo": scene.redo,
        "title": scene.title or scene.graph.origin.name,
        "labels": scene.labels,
        "hues": [int(colour(number)[1:], 16) for number in range(_CATEGORY_COLOURS)],
        "doubtScale": [int(each[1:], 16) for each in SCALE],
    }
