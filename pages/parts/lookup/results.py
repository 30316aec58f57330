"""What a lookup found, and how it overlaps other lookups and the whole-graph clustering."""

from itertools import combinations
from typing import Any

import numpy as np
import streamlit as st

from clustering.analysis.explain import cluster_names
from clustering.canvas import Scene
from clustering.export import csv_bytes
from clustering.figures.neighbourhood import boundary_chart
from clustering.graph import Graph
from clustering.layout import force_layout
from clustering.local import LocalCluster
from clustering.local.names import node_number
from clustering.support.wording import counted, shortened
from clustering.workspace.commands import DropLookup, KeepLookup
from pages.parts.lookup.seeds import pick, show_again
from pages.parts.state.requests import run_title
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background
from pages.parts.ui.canvas import canvas
from pages.parts.ui.charts import show_chart
from pages.parts.ui.downloads import download, show_recipe
from pages.parts.ui.frame import toolbar
from pages.parts.ui.picture import positions, scene_of
from pages.parts.ui.runs import current_run
from pages.parts.ui.widgets import callback, escape_markdown, persistent_choice, show_warning

_QUICKLY_LAID_OUT = 200_000  # edges: clustered and laid out within a few seconds
_number = st.column_config.NumberColumn
_COLUMNS: dict[str, Any] = {
    "rank": _number("Rank", width=50),
    "node": "Node",
    "label": "Label",
    "strength": st.column_config.ProgressColumn(
        "Strength", format="%.2f", min_value=0, max_value=1, help="The share of its links that stay inside."
    ),
    "potential": _number("Potential", format="%.2f", help="0 at a seed, and 1 far away."),
}


def show_neighbourhood(visit: Visit, near: LocalCluster | None, status: Any) -> None:
    """The lookup in the whole graph or, rather than lay a large one out for it, in its surroundings."""
    graph = visit.graph
    nodes: Any = range(graph.n_nodes)
    with status:
        if visit.state.positions is not None or graph.n_edges <= _QUICKLY_LAID_OUT:
            run = current_run(visit)
            is_ready = run and positions(visit, run) is not None
            scene = scene_of(visit, run.result, lookup=near) if run and is_ready else None
        elif near:
            nodes = [graph.index[name] for name in near.potentials]
            key = ("surroundings", *near.potentials, *near.members)
            scene = background(visit, "surroundings", key, lambda _: _among(graph, nodes, near), "Drawing it")
        else:
            scene = None

    def follow(**selection: Any) -> None:
        if len(selection["nodes"]) == 1:
            pick(visit, nodes[selection["nodes"][0]])

    if scene:
        canvas(scene, key="neighbourhood", on={"select": follow}, panel=False)


def _among(graph: Graph, nodes: list[int], near: LocalCluster) -> Scene:
    part = graph.subgraph(nodes)
    return Scene(part, force_layout(part), layout="force", lookup=near)


def show_findings(visit: Visit, near: LocalCluster | None) -> None:
    if near:
        _show_lookup(visit, near)
    else:
        st.info(
            "Pick a node to see the group around it. Only its surroundings are read, however large the graph."
        )
    if visit.state.lookups:
        _show_kept(visit, near)


def _headline(visit: Visit, near: LocalCluster) -> str:
    read = f"read {near.visited:,} of {counted(visit.graph.n_nodes, 'node')}"
    return f"**{counted(len(near.members), 'member')}** · {read}"


def _show_lookup(visit: Visit, near: LocalCluster) -> None:
    graph = visit.graph
    with st.container(gap="xsmall"):
        st.markdown(_headline(visit, near))
        st.caption(
            f"{1 - near.conductance:.0%} of the members' links stay inside. "
            + escape_markdown(_overlap(visit, near))
        )
        for warning in near.warnings:
            show_warning(warning)
    part = persistent_choice(visit, "Details", "lookup.panel", ["Members", "Boundary", "Reproduce"])
    if part == "Members":
        table = near.table(graph)
        order = [column for column in _COLUMNS if column in table]
        height = 36 + 28 * min(len(table), 8 if visit.state.lookups else 14)
        st.dataframe(table[order], hide_index=True, column_config=_COLUMNS, row_height=28, height=height)
    elif part == "Boundary":
        show_chart(boundary_chart(near), "boundary")
        st.caption(
            "The ratio is the share of links that lead out as nodes are taken in, so a dip is a natural "
            "boundary."
        )
    else:
        show_recipe(near, graph)
    with st.container(horizontal=True, gap="xsmall"):
        download(visit, "Members (CSV)", "members.csv", lambda: csv_bytes(near.table(graph)))
        if near not in visit.state.lookups:
            hint = "It is listed here, saved with your work, and goes into the report."
            st.button(
                "Keep this lookup",
                icon=":material/push_pin:",
                help=hint,
                on_click=callback(visit.apply),
                args=(KeepLookup(near),),
            )


def _overlap(visit: Visit, near: LocalCluster) -> str:
    if not (run := visit.state.current):
        return "Run a method on the Clusters page to see how this overlaps its clusters."
    counts = np.bincount(run.result.labels[[node_number(visit.graph, name) for name in near.members]])
    cluster = int(counts.argmax())
    inside, size = int(counts[cluster]), int(run.result.totals.size[cluster])
    name = f"“{shortened(cluster_names(run.result)[cluster], 50)}” ({run_title(run)})"
    if inside == size == len(near.members):
        return f"They are exactly the cluster {name}."
    others = int(np.count_nonzero(counts)) - 1
    rest = f"; the rest are in {counted(others, 'other')}" if others else ""
    return f"{inside:,} of them are among the {size:,} of the cluster {name}{rest}."


def _show_kept(visit: Visit, shown: LocalCluster | None) -> None:
    kept = visit.state.lookups
    lookups = [*kept, *([shown] if shown and shown not in kept else [])]
    with st.container(border=True, gap="xxsmall", key="kept"):
        for number, near in enumerate(kept):
            with toolbar():
                st.markdown(f"{_title(visit, near)}: {counted(len(near.members), 'member')}", width="stretch")
                look: dict[str, Any] = {"type": "tertiary", "disabled": near == shown}
                st.button("Show", key=f"show {number}", on_click=show_again, args=(visit, near), **look)
                st.button(
                    "Remove",
                    key=f"drop {number}",
                    type="tertiary",
                    on_click=callback(visit.apply),
                    args=(DropLookup(near),),
                )
        overlaps = [
            f"{_title(visit, one)} and {_title(visit, other)} share {counted(len(shared), 'node')}."
            for one, other in combinations(lookups, 2)
            if (shared := one.strengths.keys() & other.strengths.keys())
        ]
        if len(lookups) > 1:
            st.caption(" ".join(overlaps) or "They share no node.")


def _title(visit: Visit, near: LocalCluster) -> str:
    shown = (visit.graph.display_names[node_number(visit.graph, name)] for name in near.seeds)
    return escape_markdown(shortened(" + ".join(shown), 36))
