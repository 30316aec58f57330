"""The clusters as a table to sort, correct and download."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from clustering.analysis.explain import cluster_names
from clustering.errors import InputError
from clustering.export import export_bytes
from clustering.figures.palette import colours_of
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
from pages.parts.ui.widgets import escape_markdown, offer_undo, persistent_widget

_MOST_ROWS = 50_000
_ROW_PIXELS = 30
_number, _text = st.column_config.NumberColumn, st.column_config.TextColumn
_SWATCH = (
    "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='24' height='24'>"
    "<circle cx='12' cy='12' r='7' fill='%23{}'/></svg>"
)
_COLUMNS = {
    "ticked": st.column_config.CheckboxColumn(
        "", width=36, help="Tick clusters to merge, split or recolour."
    ),
    "colour": st.column_config.ImageColumn("", width=36),
    "name": _text("Cluster", width=330, help="Double-click a name to change it."),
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
        actions = st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", height=44, border=False
        )
        ticked = _show_rows(visit, run, table.head(_MOST_ROWS))
    with actions:
        _offer_edits(visit, run, ticked)


def _table(result: Clustering) -> pd.DataFrame:
    longest, exact = diameters(result.graph, result.labels)
    table = result.table().assign(name=cluster_names(result), diameter=longest, note="", ticked=False)
    table["colour"] = [_SWATCH.format(colour[1:]) for colour in colours_of(result)]
    for cluster, annotation in result.annotated.items():
        table.loc[cluster, "note"] = annotation.note
    if not exact.all():
        table["bound"] = np.where(exact, "", "or more")
    return table if result.graph.is_weighted else table.drop(columns="weighted_coherence")


def _show_rows(visit: Visit, run: Run, rows: pd.DataFrame) -> list[int]:
    """Returns the numbers of the ticked clusters."""
    # The editor remembers what was typed, and would show it over an undo, so each revision gets a new one.
    key = f"table {visit.work.document.revision}"

    def take_edits() -> None:
        for place, cells in st.session_state[key]["edited_rows"].items():
            cluster_id = int(run.result.ids[rows.index[int(place)]])
            for column, kind in (("name", "rename"), ("note", "note")):
                if column in cells:
                    _edit(visit, run, kind, cluster=cluster_id, **{column: cells[column] or ""})

    columns = [column for column in _COLUMNS if column in rows]
    shown = st.container(key="table").data_editor(
        rows[columns],
        key=key,
        hide_index=True,
        column_config=_COLUMNS,
        disabled=[column for column in columns if column not in ("ticked", "name", "note")],
        on_change=take_edits,
        row_height=_ROW_PIXELS,
        height=37 + _ROW_PIXELS * int(np.clip(len(rows), 1, 20)),
        placeholder="",
    )
    return shown.index[shown["ticked"]].tolist()


def _offer_edits(visit: Visit, run: Run, ticked: list[int]) -> None:
    edit, ids = partial(_edit, visit, run), run.result.ids[ticked].tolist()
    offer_undo(visit)
    if len(ids) > 1:
        st.button(
            f"Merge these {len(ids):,}", icon=":material/merge:", on_click=lambda: edit("merge", clusters=ids)
        )
    elif ids:
        key = f"colour {visit.work.document.revision} {ids[0]}"
        st.color_picker(
            "Colour",
            colours_of(run.result)[ticked[0]],
            key=key,
            label_visibility="collapsed",
            on_change=lambda: edit("recolour", cluster=ids[0], colour=st.session_state[key]),
        )
        st.button("Split it", icon=":material/call_split:", on_click=lambda: edit("split", cluster=ids[0]))
        show = {"clusters.view": "Explore", "clusters.selected": ids[0]}
        st.button(
            "Show it in the picture",
            icon=":material/visibility:",
            on_click=visit.choices.update,
            args=(show,),
        )
    else:
        hint = "Click a heading to sort. Type over a name or a note, or tick clusters to change them."
        st.caption(hint, width="content")


def _edit(visit: Visit, run: Run, kind: str, **event: Any) -> None:
    try:
        Events(visit, run.number).edit(kind, level=run.result.level, **event)
    except InputError as error:
        st.toast(escape_markdown(error), icon=":material/error:")
