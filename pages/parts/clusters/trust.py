"""How well a run survives reruns."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from clustering.analysis.explain import cluster_names
from clustering.analysis.reruns import RERUNS, Stability, stability
from clustering.support.wording import counted
from clustering.workspace.commands import Run
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background, quietly
from pages.parts.ui.canvas import canvas
from pages.parts.ui.frame import split
from pages.parts.ui.picture import scene_of
from pages.parts.ui.widgets import callback, escape_markdown, parameter_widget

_SURE = 0.8
_MOST_DOUBTFUL = 200


def ask_stability(visit: Visit, run: Run) -> None:
    visit.scratch["stability asked"] = run, visit.choices.get("trust.reruns", RERUNS.default)


def current_stability(visit: Visit, run: Run) -> Stability | None:
    """The stability of these very clusters, if it has been asked for."""
    asked, reruns = visit.scratch.get("stability asked", (None, 0))
    if asked is None or asked.result.labels is not run.result.labels:
        return None
    return background(
        visit,
        "stability",
        (asked, reruns),
        lambda progress: stability(asked.result, reruns, progress),
        "Rerunning",
    )


def show_trust(visit: Visit, run: Run, status: Any) -> None:
    with status:
        found = current_stability(visit, run)
    picture, findings = split(1.6, 1)
    with findings:
        st.markdown("##### More than chance?")
        verdict = st.container()
        st.markdown("##### The same again?")
        if run.result.origin.action == "cluster":
            edits = " Reruns know nothing of your edits." * run.is_edited
            st.caption(
                f"Run the method again and again, and see which clusters and nodes come out the same.{edits}"
            )
            with st.container(horizontal=True, vertical_alignment="center"):
                parameter_widget(visit, RERUNS, "trust.reruns")
                kind: Any = "secondary" if found else "primary"
                st.button("Test stability", type=kind, on_click=ask_stability, args=(visit, run))
        else:
            made = run.result.details.get("why", "No method made these clusters.")
            st.info(f"{escape_markdown(made)} Choose a method on the left to test that instead.")
        if found:
            _show_findings(visit, run, found)
    if visit.state.positions is not None:
        with picture:
            colouring = {"confidence": found.nodes, "colour_by": "confidence"} if found else {}
            canvas(scene_of(visit, run.result, **colouring), key="stability", panel=False)
    with verdict:
        if judged := quietly(visit, "verdict", run, lambda _: run.result.verdict, "Checking against chance"):
            st.markdown(escape_markdown(judged.why))


def _show_findings(visit: Visit, run: Run, found: Stability) -> None:
    in_body = ~run.result.is_piece
    clusters, nodes = found.clusters[in_body], found.nodes[in_body[run.result.labels]]
    if len(nodes):
        st.markdown(
            f"Over {found.how}, the average node's confidence is **{nodes.mean():.0%}**, and "
            f"{(clusters >= _SURE).sum():,} of {counted(len(clusters), 'cluster')} reach {_SURE:.0%}."
        )
    label = f"Use the consensus ({counted(found.consensus.counts.clusters, 'cluster')})"
    st.button(label, on_click=callback(visit.adopt), args=(found.consensus,))
    doubtful = np.argsort(found.nodes, kind="stable")[:_MOST_DOUBTFUL]
    if len(doubtful := doubtful[found.nodes[doubtful] < 0.995]):
        st.caption(
            "The least certain nodes. Confidence is how much of a node's cluster is the same in a rerun."
        )
        names = cluster_names(run.result)
        table = {
            "Node": [visit.graph.display_names[node] for node in doubtful],
            "Confidence": found.nodes[doubtful].round(2),
            "Cluster": [names[cluster] for cluster in run.result.labels[doubtful]],
        }
        st.dataframe(
            pd.DataFrame(table), hide_index=True, row_height=28, height=min(260, 36 + 28 * len(doubtful))
        )
