"""The clusters as a table to sort and download."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from clustering.analysis.explain import cluster_names
from clustering.export import export_bytes
from clustering.measures.diameter import diameters
from clustering.result import Clustering
from clustering.support.wording import counted
from clustering.workspace.commands import Run
from pages.parts.clusters.trust import current_stability
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background
from pages.parts.ui.downloads import download
from pages.parts.ui.frame import toolbar
from pages.parts.ui.picture import Events
from pages.parts.ui.widgets import persistent_widget

_MOST_ROWS = 50_000
_ROW_PIXELS = 30
_number, _text = st.column_config.NumberColumn, st.column_config.TextColumn
_COLUMNS = {
    "name": _text("Cluster", width=240, help="Double-click a name to change it."),
    "size": _number("Size", format="localized"),
    "grade": _text("Grade", help="Whether it has a real boundary: firm, loose, or a blur."),
    "confidence": _number("Confidence", format="%.2f", help="1 if every rerun finds it again."),
    "density": _number("Density", format="%.2f", help="The share of its pairs that are linked."),
    "coherence": _number(
        "Coherence", format="%.1f", help="Its edges over the fewest that could connect it: 1 for a tree."
    ),
    "weighted_coherence": _number("Weighted", format="%.1f", help="Coherence, counting the weights."),
    "score_coherence": _number("By score", format="%.1f", help="Coherence, counting the edges' scores."),
    "length_coherence": _number("By length", format="%.1f", help="Coherence, counting the edges' lengths."),
    "conductance": _number(
        "Conductance", format="%.2f", help="The share of its links that lead out. Lower is more separate."
    ),
    "diameter": _number("Diameter", help="The most steps between two of its members."),
    "bound": _text("", help="Marks a diameter that is only a lower bound."),
    "note": _text("Note", width=200, help="Double-click to write your own."),
}


def show_table(visit: Visit, run: Run, status: Any) -> None:
    result = run.result
    with status:
        table = background(visit, "table", run, lambda _: _table(result), "Measuring the clusters")
        steady = current_stability(visit, run)
    if table is None:
        return
    table = table.assign(confidence=steady.clusters) if steady else table
    rows = st.container()
    with toolbar():
        for label, name in (("Memberships", "nodes"), ("Cluster table", "clusters")):
            download(
                visit,
                f"{label} (CSV)",
                f"{name}.csv",
                lambda name=name: export_bytes(result, "csv", table=name),
            )
        apart = result.counts.apart()
        if apart and not persistent_widget(visit, st.toggle, f"Include {apart}", "clusters.pieces", False):
            table = table[~result.is_piece]
        if len(table) > _MOST_ROWS:
            st.caption(
                f"The largest {_MOST_ROWS:,} of {counted(len(table), 'cluster')}. The download has them all."
            )
    with rows:
        _show_rows(visit, run, table.head(_MOST_ROWS))
        st.caption(
            "Click a heading to sort: by coherence for the tightest groups. Type over names and notes."
        )


def _table(result: Clustering) -> pd.DataFrame:
    longest, exact = diameters(result.graph, result.labels)
    table = result.table().assign(name=cluster_names(result), diameter=longest, note="")
    for cluster, annotation in result.annotated.items():
        table.loc[cluster, "note"] = annotation.note
    if not exact.all():
        table["bound"] = np.where(exact, "", "or more")
    return table if result.graph.is_weighted else table.drop(columns="weighted_coherence")


def _show_rows(visit: Visit, run: Run, rows: pd.DataFrame) -> None:
    # The editor remembers what was typed, and would show it over an undo, so each revision gets a new one.
    key, events, level = f"table {visit.work.document.revision}", Events(visit, run.number), run.result.level

    def take_edits() -> None:
        for place, cells in st.session_state[key]["edited_rows"].items():
            cluster_id = int(run.result.ids[rows.index[int(place)]])
            for column, change in (("name", events.rename), ("note", events.note)):
                if column in cells:
                    change(cluster_id, cells[column] or "", level)

    columns = [column for column in _COLUMNS if column in rows]
    st.container(key="table").data_editor(
        rows[columns],
        key=key,
        hide_index=True,
        column_config=_COLUMNS,
        disabled=[column for column in columns if column not in ("name", "note")],
        on_change=take_edits,
        row_height=_ROW_PIXELS,
        height=37 + _ROW_PIXELS * int(np.clip(len(rows), 1, 19)),
        placeholder="",
    )
