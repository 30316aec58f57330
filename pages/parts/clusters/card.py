"""The card of one cluster."""

import numpy as np
import pandas as pd
import streamlit as st

from clustering.analysis.explain import card, centrality
from clustering.support.wording import counted, shortened
from pages.parts.clusters.map import choose
from pages.parts.state.visit import Run
from pages.parts.ui.frame import toolbar
from pages.parts.ui.widgets import escape_markdown

_MOST_MEMBERS = 20_000


def show_card(run: Run, cluster: int) -> None:
    about = run.memo(("card", cluster, *run.renamed.items()), lambda: card(run.result, cluster, run.renamed))
    with st.container(border=True, gap="xsmall", key="card"):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            st.session_state["rename"] = about.name
            label = f"Name of cluster {cluster} (type to change it)"
            st.text_input(label, key="rename", max_chars=200, on_change=_rename, args=(run, cluster))
            st.button("Close", on_click=choose, args=(run, None))
        st.markdown(escape_markdown(about.sentence))
        facts = {
            "Central": ", ".join(shortened(member.name, 40) for member in about.central),
            "Bridges out": ", ".join(
                f"{shortened(bridge.name, 40)} ({counted(bridge.links, 'link')})" for bridge in about.bridges
            ),
            "Stands out": " ".join(mark.sentence for mark in about.marks),
        }
        for heading, text in facts.items():
            if text:
                st.markdown(f"**{heading}:** {escape_markdown(text)}")
        if about.closest:
            with toolbar():
                st.markdown("**Closest:**", width="content")
                for other in about.closest[:3]:
                    st.button(
                        f"{escape_markdown(shortened(other.name, 16))} · {other.share:.0%}",
                        key=f"closest {other.cluster}",
                        help="Its share of what leaves this cluster. Click to go there.",
                        on_click=choose,
                        args=(run, other.cluster),
                    )
        members = run.memo(("members", cluster, run.stability), lambda: _members(run, cluster))
        shown = f"The {len(members):,} most central of " * (len(members) < about.size)
        st.caption(f"{shown}{counted(about.size, 'member')}, most central first")
        st.dataframe(members, hide_index=True, row_height=28, height=min(300, 36 + 28 * len(members)))


def _rename(run: Run, cluster: int) -> None:
    if name := st.session_state["rename"].strip():
        run.renamed[cluster] = name
    else:
        run.renamed.pop(cluster, None)
    if run.trail:
        run.trail[-1] = shortened(run.titles[cluster], 22), run.trail[-1][1]


def _members(run: Run, cluster: int) -> pd.DataFrame:
    graph = run.result.graph
    nodes = np.flatnonzero(run.result.labels == cluster)
    nodes = nodes[np.argsort(-centrality(run.result)[nodes], kind="stable")[:_MOST_MEMBERS]]
    ours = {"Node": [graph.names[node] for node in nodes], "Neighbours": graph.degrees[nodes]}
    if run.stability:
        ours["Confidence"] = run.stability.nodes[nodes].round(2)
    attributes = graph.attributes.iloc[nodes].drop(columns=["x", "y", *ours], errors="ignore")
    return pd.concat([pd.DataFrame(ours), attributes.reset_index(drop=True)], axis=1)
