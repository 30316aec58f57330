"""Canvases in an HTML file. No Python stands behind them, so all that they can show goes in at once."""

from __future__ import annotations

import gzip
from base64 import b64encode
from typing import Any, NamedTuple

from clustering.canvas import contents
from clustering.canvas.excerpt import Limits, excerpt
from clustering.canvas.packing import Part, message_of
from clustering.canvas.parts import parts_of, view_of
from clustering.canvas.scene import Scene
from clustering.result import Clustering
from clustering.support.progress import Progress, silent

IN_A_FILE = Limits(100_000, 500_000)
"""What a file holds of a graph: about 5 MB, which can still be sent by e-mail."""

MOST_CARDS = 60  # on each level
_ALL_GRADED = 100_000  # edges; grades take reruns, so a larger graph has them on the level shown only


class Section(NamedTuple):
    """A further part of a report: a heading, a canvas if there is a `scene`, and HTML that is safe."""

    title: str
    html: str
    scene: Scene | None = None
    height: int = 760
    panel: bool = False


class Embedded(NamedTuple):
    """A canvas as HTML, which `bundle.script("page")` brings to life, and sentences on what it leaves out."""

    html: str
    left_out: list[str]


def embedded(
    scene: Scene, height: int, panel: bool = True, limits: Limits = IN_A_FILE, progress: Progress = silent
) -> Embedded:
    graph, result = scene.graph, scene.result
    nodes = None if limits.admit(graph) else excerpt(scene, limits).nodes
    parts, left_out = parts_of(scene, nodes), []
    if nodes is not None:
        left_out.append(
            f"This graph is larger, so the picture has a disc for each cluster, and the {len(nodes):,} nodes "
            "that are best linked in theirs. All counts are of the whole graph."
        )
    if result:
        graded = result.levels if graph.n_edges <= _ALL_GRADED else [result]
        parts |= _details(result, graded, panel, progress)
        if len(graded) < len(result.levels):
            left_out.append("Only the level that it opens with has grades.")
        if max(level.counts.clusters for level in result.levels) > MOST_CARDS:
            left_out.append(
                f"On each level the {MOST_CARDS} largest clusters have full cards, and the rest short ones."
            )
    view = view_of(scene) | {"events": [], "live": False, "complete": nodes is None, "working": False}
    message = message_of(view | {"name": "", "height": height, "panel": panel}, parts, parts)
    return Embedded(element_of(message), left_out)


def element_of(message: bytes) -> str:
    text = b64encode(gzip.compress(message, 5, mtime=0)).decode()
    return f'<div data-atlas-scene><script type="text/plain">{text}</script></div>'


def _details(
    result: Clustering, graded: list[Clustering], cards: bool, progress: Progress
) -> dict[str, Part]:
    """What a live canvas would ask for later."""
    described: dict[Any, Any] = {}
    for level in result.levels:
        progress(level.level / len(result.levels), "Describing the clusters")
        if cards:
            described |= contents.cards_content(result, level.ids[~level.is_piece][:MOST_CARDS].tolist())
        if level in graded:
            level.grades  # noqa: B018  worked out here, between reports of progress
    return {
        "names": Part.of(contents.names_content(result)),
        "insight": Part.of(contents.insight_content(graded)),
        "cards": Part.of(described),
    }
