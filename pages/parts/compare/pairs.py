"""Two clusterings side by side, and the table of all runs."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from clustering import InputError
from clustering.analysis.comparison import Comparison, compare, group_columns, known_groups
from clustering.analysis.explain import cluster_names
from clustering.export import csv_bytes
from clustering.figures.comparison import flow_diagram
from clustering.figures.palette import coloured, colours_of
from clustering.methods.registry import all_methods
from clustering.support.wording import counted
from clustering.workspace.commands import Run
from pages.parts.state.requests import Request, run_title
from pages.parts.state.visit import Visit
from pages.parts.ui.canvas import canvas
from pages.parts.ui.charts import show_chart
from pages.parts.ui.downloads import download
from pages.parts.ui.frame import split, toolbar
from pages.parts.ui.picture import positions, scene_of
from pages.parts.ui.widgets import persistent_widget, select_rows, show_error

_MOST_MOVED = 5_000
_HEIGHT = 540


def offer_another_run(visit: Visit) -> None:
    names = {method.title: method.name for method in all_methods()}
    if title := st.menu_button("Add a run", list(names), icon=":material/add:"):
        visit.ask(Request.of(names[title]))


def known_runs(visit: Visit) -> list[Run]:
    """The node attributes that could be known groups, each dressed as a run."""
    if "known groups" not in visit.scratch:
        graph = visit.graph
        visit.scratch["known groups"] = [
            Run(0, known_groups(graph, column)) for column in group_columns(graph)
        ]
    return visit.scratch["known groups"]


def show_pair(visit: Visit, current: Run) -> None:
    runs = {run_title(run): run for run in [*known_runs(visit), *reversed(visit.state.runs)]}
    others = [title for title, run in runs.items() if run is not current]
    if not others:
        st.info(
            "There is only one run so far. Add another above, or add a node table with known groups on the "
            "Graph page."
        )
        return
    scores, (left, right) = st.container(), split(1, 1)
    with left:
        first = runs[
            persistent_widget(
                visit,
                st.selectbox,
                "Left",
                f"compare.first.{current.number}",
                run_title(current),
                options=list(runs),
                label_visibility="collapsed",
            )
        ]
    with right:
        second = runs[
            persistent_widget(
                visit,
                st.selectbox,
                "Right",
                f"compare.second.{current.number}",
                others[0],
                options=list(runs),
                label_visibility="collapsed",
            )
        ]
    with scores:
        everyone = visit.choices.get("compare.everyone", False)
        try:
            agreement = visit.memo(
                ("comparison", first, second, everyone),
                lambda: compare(first.result, second.result, isolated=everyone),
            )
        except InputError as error:
            show_error(error)
            return
        _show_scores(visit, agreement)
        is_drawn = positions(visit, current) is not None
    # A stand-in for the second run, so that matching the first's colours leaves its own alone.
    matched = visit.memo(
        ("matched", first, second), lambda: coloured(replace(second.result, palette={}), first.result)
    )
    sides = first.result, matched
    for column, result, key in zip((left, right), sides, ("first", "second"), strict=True):
        if is_drawn:
            with column:
                canvas(scene_of(visit, result), key=key, height=_HEIGHT, panel=False, link="compare")

    flows, moved = st.columns(2, gap="medium")
    with flows:
        st.markdown("##### Where the nodes go")
        names = cluster_names(first.result), cluster_names(matched)
        tints = colours_of(first.result), colours_of(matched)
        show_chart(flow_diagram(agreement, names, tints), "flows")
    with moved:
        _show_moved(visit, agreement, first, second)


def _show_scores(visit: Visit, agreement: Comparison) -> None:
    chance = "1 is the same clustering, and 0 is no more alike than chance."
    scores = [
        ("Shared information (AMI)", f"{agreement.ami:.3f}", f"Adjusted mutual information. {chance}"),
        ("Agreement on pairs (ARI)", f"{agreement.ari:.3f}", f"Adjusted Rand index. {chance}"),
        (
            "Pair Jaccard",
            f"{agreement.pair_jaccard:.3f}",
            "Of the pairs that either side joins, the share that both do.",
        ),
        (
            "Misclassified nodes",
            f"{agreement.misclassified:,} of {agreement.n_nodes:,}",
            "Cohen's count: the nodes left over once each cluster is matched with one on the other side.",
        ),
    ]
    for column, (label, value, hint) in zip(st.columns(len(scores)), scores, strict=True):
        column.metric(label, value, help=hint)
    alone = int(np.count_nonzero(visit.graph.degrees == 0))
    with toolbar():
        left_out = {
            "without an edge": agreement.n_isolated,
            "without a known group": visit.graph.n_nodes - agreement.n_nodes - agreement.n_isolated,
        }
        if parts := [f"{counted(count, 'node')} {kind}" for kind, count in left_out.items() if count]:
            st.caption(f"These scores leave out {' and '.join(parts)}.", width="content")
        if alone:
            hint = "No method can place a node that has no edge, so counting them lowers every score."
            persistent_widget(
                visit, st.toggle, "Score nodes without an edge too", "compare.everyone", False, help=hint
            )


def _show_moved(visit: Visit, agreement: Comparison, first: Run, second: Run) -> None:
    def table(most: int | None = None) -> pd.DataFrame:
        nodes = agreement.moved[:most]
        columns = {"Node": [visit.graph.display_names[node] for node in nodes]}
        for side, run in (("On the left", first), ("On the right", second)):
            titles = cluster_names(run.result)
            columns[side] = [titles[cluster] for cluster in run.result.labels[nodes]]
        return pd.DataFrame(columns)

    st.markdown("##### Nodes that moved")
    if not agreement.misclassified:
        st.caption("None: the two are the same.")
        return
    st.dataframe(table(_MOST_MOVED), hide_index=True, row_height=28)
    if agreement.misclassified > _MOST_MOVED:
        st.caption(f"The first {_MOST_MOVED:,}. The download has them all.")
    download(visit, "Nodes that moved (CSV)", "moved.csv", lambda: csv_bytes(table()))


def show_all_runs(visit: Visit, current: Run) -> None:
    runs = visit.state.runs[::-1]
    table = pd.DataFrame(
        {
            "Run": [run_title(run) for run in runs],
            "Clusters, k": [run.result.counts.clusters for run in runs],
            "Modularity Q": [run.result.modularity for run in runs],
            "NAssoc/k": [run.result.nassoc / run.result.n_clusters for run in runs],
            "Seconds": [run.result.seconds for run in runs],
            "Warnings": [" ".join(run.result.warnings) for run in runs],
        }
    )

    def note_choice() -> None:
        for place in st.session_state["runs"]["selection"]["rows"]:
            visit.adopt(runs[place].result)

    select_rows("runs", [runs.index(current)])
    formats = {name: st.column_config.NumberColumn(format="%.3f") for name in table.columns[2:5]}
    st.dataframe(
        table,
        key="runs",
        hide_index=True,
        column_config=formats,
        on_select=note_choice,
        selection_mode="single-row",
    )
    st.caption(
        "Tick a run to make it the current one. Q is how many more links stay inside clusters than by "
        "chance; "
        "NAssoc/k is the share of its links that the average cluster keeps."
    )
