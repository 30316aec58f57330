"""What a run found, and how far to believe it."""

from typing import Any

import streamlit as st

from clustering.methods.registry import DEFAULT_METHOD, get_method
from clustering.support.wording import counted
from clustering.workspace.commands import Run
from pages.parts.state.requests import Request, run_title
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_size, graph_title
from pages.parts.ui.background import quietly
from pages.parts.ui.frame import show_heading
from pages.parts.ui.widgets import escape_markdown, show_warning

_EVIDENCE: dict[str, Any] = {
    "strong": {"color": "green", "icon": ":material/check:"},
    "weak": {"color": "orange", "icon": ":material/help:"},
    "none": {"color": "red", "icon": ":material/casino:"},
}


def show_headline(visit: Visit, run: Run | None) -> Any:
    """The count of what matters. Returns the place for the verdict, which comes after the picture."""
    graph = visit.graph
    if run is None:
        show_heading("Clusters", f"{graph_title(graph)} · {graph_size(graph)}", "content")
        return st.empty()
    result = run.result
    show_heading(counted(result.counts.clusters, "cluster"), f"in {graph_title(graph)}", "content")
    badge = st.container(width="content")
    apart = f" Left out of the number of clusters: {result.counts.apart()}." if result.counts.apart() else ""
    st.caption(
        f"modularity {result.modularity:.3f}",
        width="content",
        help=f"How many more links stay inside clusters than by chance, "
        f"in the whole graph of {graph_size(graph)}.{apart}",
    )
    if run.is_edited:
        last = "".join(f"Last: {step.sentence}. " for step in result.edits[-1:])
        st.badge(
            "Edited", icon=":material/edit:", color="violet", help=f"{escape_markdown(last)}See History."
        )
    return badge


def show_verdict(visit: Visit, run: Run, place: Any) -> None:
    with place:
        if verdict := quietly(visit, "verdict", run, lambda _: run.result.verdict, "Checking against chance"):
            st.badge(verdict.badge, help=escape_markdown(verdict.why), **_EVIDENCE[verdict.evidence])


def show_warnings(visit: Visit, run: Run) -> None:
    result = run.result
    if visit.work.answered != visit.request:
        st.caption(f"Still showing {escape_markdown(run_title(run))}.")
    if result.warnings:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            with st.container(gap="xxsmall"):
                for warning in result.warnings:
                    show_warning(warning)
            if result.method != DEFAULT_METHOD and not run.is_edited:
                label = f"Switch to {get_method(DEFAULT_METHOD).title}"
                st.button(label, type="primary", on_click=visit.ask, args=(Request.of(DEFAULT_METHOD),))
