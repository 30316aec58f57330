"""The clickable pictures: the map of clusters with its trail, and the nodes."""

from typing import Any

import numpy as np
import streamlit as st

from clustering.figures.cluster_map import cluster_map, disc_name, map_note
from clustering.figures.scene import Scene, build_scene
from clustering.layout import layout
from clustering.layout.map import MapLevel, map_level
from clustering.support.arrays import Ints
from clustering.support.progress import Progress
from clustering.support.wording import shortened
from pages.parts.state.jobs import background
from pages.parts.state.runs import colours, run_scene, scene_figure
from pages.parts.state.visit import Run, Visit
from pages.parts.ui.charts import show_chart, take_click
from pages.parts.ui.frame import go_to
from pages.parts.ui.widgets import escape_markdown

SIZE = (600, 660)
LEGIBLE_NODES = 8_000  # beyond this, the map comes first


def show_nodes(visit: Visit, run: Run, scene: Scene, legend: str = "") -> None:
    """Draw a scene. A click on a node leads to the Lookup page."""
    if (click := take_click("picture")) and click["point_index"] < len(scene.nodes):
        visit.seeds = [visit.graph.names[scene.nodes[click["point_index"]]]]
        go_to("Lookup")
    show_chart(scene_figure(run, scene), "picture", clickable=True, zoom=True)
    st.caption(f"Click a node to look up its group; scroll to zoom. {legend} {scene.note}")


def show_map(visit: Visit, run: Run, trail: Any) -> None:
    """The level of the map that the trail leads to. `trail` is the container for its buttons."""
    if (click := take_click("map")) and visit.scratch.get("map shown", [None])[0] is run:
        _open(run, visit.scratch["map shown"][1].discs[click["point_index"]])
    steps = ["All clusters", *(name for name, _ in run.trail)]
    for depth, name in enumerate(steps):
        trail.button(
            escape_markdown(name),
            key=f"trail {depth}",
            type="tertiary",
            icon=":material/chevron_right:" if depth else ":material/home:",
            disabled=depth == len(run.trail),
            on_click=_go_up,
            args=(run, depth),
        )
    clusters = run.trail[-1][1] if run.trail else None
    if clusters is not None and len(clusters) == 1:
        _show_cluster(visit, run, int(clusters[0]))
        return

    if level := _show_level(visit, run, clusters, "map", SIZE):
        visit.scratch["map shown"] = run, level
        st.caption(f"Discs are sized by their members. Click one to open it. {map_note(level)}")


def show_whole(visit: Visit, run: Run, key: str, size: tuple[int, int], as_map: bool = False) -> None:
    """A picture only to look at: the nodes, or the top of the map."""
    note = ""
    if as_map:
        if level := _show_level(visit, run, None, key, size):
            note = f"Discs are sized by their members. {map_note(level)}"
    elif scene := run_scene(visit, run, named=True, measure=None, size=size):
        show_chart(scene_figure(run, scene), key)
        note = scene.note
    if note:
        st.caption(note)


def _show_level(
    visit: Visit, run: Run, clusters: Ints | None, key: str, size: tuple[int, int]
) -> MapLevel | None:
    which = ("map", None if clusters is None else clusters.tobytes())

    def arrange(progress: Progress) -> MapLevel:
        _ = run.titles, colours(visit, run)  # on a large graph these take a moment too
        return run.memo(which, lambda: map_level(run.result, clusters))

    if level := background(visit, key, (run, which), arrange, "Arranging the map"):
        figure = run.memo(
            (level, size, *run.renamed.items()),
            lambda: cluster_map(run.result, level, colours(visit, run), run.titles, size),
        )
        show_chart(figure, key, clickable=key == "map", zoom=key == "map")
    return level


def choose(run: Run, cluster: int | None) -> None:
    """Highlight a cluster, and open it on the map."""
    run.chosen, run.trail = cluster, []
    if cluster is not None:
        _open(run, np.array([cluster]))


def _open(run: Run, clusters: Ints) -> None:
    single = len(clusters) == 1
    name = shortened(disc_name(run.result, clusters, run.titles), 22 if single else 12)
    run.trail.append((name if single else f"{name} +{len(clusters) - 1:,}", clusters))
    run.chosen = int(clusters[0]) if single else None


def _go_up(run: Run, depth: int) -> None:
    run.trail, run.chosen = run.trail[:depth], None


def _show_cluster(visit: Visit, run: Run, cluster: int) -> None:
    result = run.result

    def arrange(progress: Progress) -> Scene:
        members = np.flatnonzero(result.labels == cluster)
        part = result.graph.subgraph(members)
        points = layout(part, np.zeros(len(members), np.int64), progress=progress)
        look = {"measure": None, "node_names": True, "only": members, "size": SIZE}
        return build_scene(result, points, colours(visit, run), **look)  # type: ignore[arg-type]

    key = ("opened", cluster)
    if scene := background(
        visit, "map", (run, key), lambda p: run.memo(key, lambda: arrange(p)), "Opening it"
    ):
        show_nodes(visit, run, scene, "Only this cluster's own edges are drawn.")
