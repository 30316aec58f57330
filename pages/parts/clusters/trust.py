"""How well a run survives reruns."""

import numpy as np
import pandas as pd
import streamlit as st

from clustering.analysis.reruns import RERUNS, Stability, stability
from clustering.methods.registry import METHOD_NAMES
from clustering.support.wording import counted
from pages.parts.state.jobs import background, slow_warning
from pages.parts.state.visit import Run, Visit
from pages.parts.ui.widgets import parameter_widget, persistent_widget

_SURE = 0.8
_MOST_DOUBTFUL = 200


def show_trust(visit: Visit, run: Run) -> None:
    result = run.result
    if result.method not in METHOD_NAMES:
        st.info("A consensus is made of reruns already. Choose a method on the left to test that instead.")
        return
    st.caption("Run the method again and again, and see which clusters and nodes come out the same.")
    with st.container(horizontal=True, vertical_alignment="center"):
        reruns = parameter_widget(visit, RERUNS, "trust.reruns")
        if st.button("Test stability", type="secondary" if run.stability else "primary"):
            visit.scratch["stability asked"] = run, reruns
    asked, times = visit.scratch.get("stability asked", (None, 0))
    if asked is run:
        found = background(
            visit,
            "stability",
            (run, times),
            lambda progress: stability(result, times, progress),
            "Rerunning",
            slow_warning(times * result.seconds),
        )
        if found and found is not run.stability:
            run.stability = found
            st.rerun()  # the picture comes first on the page
    if run.stability:
        _show_findings(visit, run, run.stability)


def _show_findings(visit: Visit, run: Run, found: Stability) -> None:
    sure = int((found.clusters >= _SURE).sum())
    st.markdown(
        f"Over {found.how}, the average node's confidence is **{found.nodes.mean():.0%}**, and "
        f"{sure:,} of {counted(len(found.clusters), 'cluster')} reach {_SURE:.0%}."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        persistent_widget(
            visit,
            st.toggle,
            "Colour by confidence",
            "picture.confidence",
            True,
            on_change=_note_colouring,
            args=(visit,),
        )
        label = f"Use the consensus ({counted(found.consensus.n_clusters, 'cluster')})"
        if st.button(label):
            visit.adopt(found.consensus)
            st.rerun()
    doubtful = np.argsort(found.nodes, kind="stable")[:_MOST_DOUBTFUL]
    if len(doubtful := doubtful[found.nodes[doubtful] < 0.995]):
        st.caption(
            "The least certain nodes. Confidence is how much of a node's cluster is the same in a rerun."
        )
        titles = run.titles
        table = {
            "Node": [visit.graph.display_names[node] for node in doubtful],
            "Confidence": found.nodes[doubtful].round(2),
            "Cluster": [titles[cluster] for cluster in run.result.labels[doubtful]],
        }
        st.dataframe(
            pd.DataFrame(table), hide_index=True, row_height=28, height=min(260, 36 + 28 * len(doubtful))
        )


def _note_colouring(visit: Visit) -> None:
    """The picture is drawn before the toggle, so it needs to know ahead of it."""
    visit.choices["picture.confidence"] = st.session_state["picture.confidence"]
