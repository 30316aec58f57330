"""What a lookup found, and how it overlaps other lookups and the whole-graph clustering."""

from itertools import combinations
from typing import Any

import numpy as np
import streamlit as st

from clustering.export import csv_bytes
from clustering.figures.neighbourhood import boundary_chart, neighbourhood, surroundings
from clustering.figures.palette import colour
from clustering.local import LocalCluster
from clustering.local.names import node_number
from clustering.support.wording import counted, shortened
from pages.parts.state.visit import Visit
from pages.parts.ui.charts import show_chart
from pages.parts.ui.downloads import download, show_recipe
from pages.parts.ui.frame import show_if_stacked, toolbar
from pages.parts.ui.widgets import escape_markdown, persistent_choice, show_warning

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


def show_neighbourhood(visit: Visit) -> None:
    lookups = visit.all_lookups
    if not lookups:
        st.info(
            "Pick a node to see the group around it. Only its surroundings are read, however large the graph."
        )
        return
    if visit.scratch.get("neighbourhood", [None])[0] != lookups:
        figure = neighbourhood(visit.graph, lookups, (600, 600))
        visit.scratch["neighbourhood"] = lookups, figure, surroundings(visit.graph, lookups).note
    _, figure, note = visit.scratch["neighbourhood"]
    latest = visit.lookup or lookups[-1]
    show_if_stacked(_headline(visit, latest), bool(latest.warnings))
    show_chart(figure, "neighbourhood", clickable=True, zoom=True)
    st.caption(
        "Stars are seeds, members are ringed, and deeper colour is closer. Click a node to go on from it. "
        f"{note}"
    )


def show_findings(visit: Visit) -> None:
    if lookups := visit.all_lookups:
        _show_lookup(visit, visit.lookup or lookups[-1])
    if visit.lookups:
        _show_kept(visit)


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
        height = 36 + 28 * min(len(table), 8 if visit.lookups else 14)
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
        if near not in visit.lookups:
            hint = "It stays in the picture, in a colour of its own, and goes into the report."
            st.button(
                "Keep this lookup",
                icon=":material/push_pin:",
                help=hint,
                on_click=visit.lookups.append,
                args=(near,),
            )


def _overlap(visit: Visit, near: LocalCluster) -> str:
    if not (run := visit.current):
        return "Run a method on the Clusters page to see how this overlaps its clusters."
    counts = np.bincount(run.result.labels[[node_number(visit.graph, name) for name in near.members]])
    cluster = int(counts.argmax())
    inside, size = int(counts[cluster]), int(run.result.totals.size[cluster])
    name = f"“{shortened(run.titles[cluster], 50)}” ({run.title})"
    if inside == size == len(near.members):
        return f"They are exactly the cluster {name}."
    others = int(np.count_nonzero(counts)) - 1
    rest = f"; the rest are in {counted(others, 'other')}" if others else ""
    return f"{inside:,} of them are among the {size:,} of the cluster {name}{rest}."


def _show_kept(visit: Visit) -> None:
    lookups = visit.all_lookups
    with st.container(border=True, gap="xxsmall", key="kept"):
        for number, near in enumerate(lookups):
            with toolbar():
                st.html(f'<span style="color: {colour(number)}">●</span>', width="content")
                st.markdown(f"{_title(visit, near)}: {counted(len(near.members), 'member')}", width="stretch")
                if near in visit.lookups:
                    st.button(
                        "Remove",
                        key=f"drop {number}",
                        type="tertiary",
                        on_click=visit.lookups.remove,
                        args=(near,),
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
