"""Beside the picture: the table of clusters, the tightest groups, confidence, and how to get it again."""

import numpy as np
import pandas as pd
import streamlit as st

from clustering.analysis.explain import tightest
from clustering.export import export_bytes
from clustering.measures.diameter import diameters
from clustering.support.wording import counted
from pages.parts.clusters.card import show_card
from pages.parts.clusters.map import choose
from pages.parts.clusters.trust import show_trust
from pages.parts.state.visit import Run, Visit
from pages.parts.ui.downloads import download, show_recipe
from pages.parts.ui.widgets import persistent_choice, select_rows

_MOST_ROWS = 50_000
_ROW_PIXELS = 28
_number = st.column_config.NumberColumn
_COLUMNS = {
    "name": st.column_config.TextColumn("Cluster", width=126),
    "size": _number("Size", width=44, format="localized"),
    "confidence": _number("Confidence", width=76, format="%.2f", help="1 if every rerun finds it again."),
    "density": _number("Density", width=56, format="%.2f", help="The share of its pairs that are linked."),
    "coherence": _number(
        "Coherence",
        width=72,
        format="%.1f",
        help="Its edges over the fewest that could connect it: 1 for a tree.",
    ),
    "conductance": _number(
        "Conductance",
        width=86,
        format="%.2f",
        help="The share of its links that lead out. Lower is more separate.",
    ),
    "diameter": _number("Diameter", width=66, help="The most steps between two of its members."),
    "bound": st.column_config.TextColumn("", width=64, help="Marks a diameter that is only a lower bound."),
    "weighted_coherence": _number("Weighted coherence", format="%.1f", help="Coherence, counting weights."),
}


def show_panel(visit: Visit, run: Run) -> None:
    part = persistent_choice(
        visit, "Details", "clusters.panel", ["Clusters", "Tightest", "Confidence", "Reproduce"]
    )
    if part == "Reproduce":
        show_recipe(run.result, visit.graph)
        return
    if part == "Confidence":
        show_trust(visit, run)
        return
    table = run.memo(("table", run.stability, *run.renamed.items()), lambda: _table(run))
    if part == "Tightest":
        rows = table.loc[run.memo("tightest", lambda: tightest(run.result)["cluster"])]
        if visit.graph.is_weighted:
            rows = rows[["name", "size", "weighted_coherence", "density", "conductance"]]
        st.caption(
            "The groups of three or more with the highest coherence."
            if len(rows)
            else "No group has three nodes."
        )
    else:
        rows = table.drop(columns="weighted_coherence")
        if run.result.n_pieces:
            pieces = f"Small pieces ({run.result.n_pieces:,})"
            apart = persistent_choice(visit, "Part", "clusters.part", ["Main body", pieces]) == pieces
            rows = rows[run.result.is_piece == apart]
    _show_rows(run, rows)
    if run.chosen is not None:
        show_card(run, run.chosen)
        return
    st.caption("Click a row to see that cluster and its members, or a heading to sort.")
    with st.container(horizontal=True, gap="xsmall"):
        for label, name in (("Memberships", "nodes"), ("Cluster table", "clusters")):
            download(
                visit,
                f"{label} (CSV)",
                f"{name}.csv",
                lambda name=name: export_bytes(run.result, "csv", table=name, names=run.renamed),
            )


def _table(run: Run) -> pd.DataFrame:
    result = run.result
    longest, exact = run.memo("diameters", lambda: diameters(result.graph, result.labels))
    table = result.table().assign(name=run.titles, diameter=longest)
    if not exact.all():
        table["bound"] = np.where(exact, "", "or more")
    if run.stability:
        table["confidence"] = run.stability.clusters
    return table[[column for column in _COLUMNS if column in table]]


def _show_rows(run: Run, rows: pd.DataFrame) -> None:
    """A table whose chosen row is `run.chosen`. A click on any cell chooses its row."""
    shown = rows.head(_MOST_ROWS)

    def note_choice() -> None:
        selection = st.session_state["table"]["selection"]
        places = [place for place, _ in selection["cells"]] or selection["rows"]
        choose(run, int(shown.index[places[0]]) if places else None)

    chosen = np.flatnonzero(shown.index == run.chosen).tolist()
    select_rows("table", chosen)
    st.dataframe(
        shown,
        key="table",
        hide_index=True,
        column_config=_COLUMNS,
        on_select=note_choice,
        selection_mode=["single-row", "single-cell"],
        row_height=_ROW_PIXELS,
        height=36 + _ROW_PIXELS * int(np.clip(len(shown), 1, 14 if run.chosen is None else 5)),
        placeholder="",
    )
    if len(shown) < len(rows):
        st.caption(
            f"The largest {len(shown):,} of {counted(len(rows), 'cluster')}. The download has them all."
        )
