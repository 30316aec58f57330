"""What a run found, how far to believe it, and what else to try."""

import streamlit as st

from clustering.result import Clustering
from clustering.support.wording import counted
from pages.parts.state.visit import Request, Run, Visit
from pages.parts.ui.widgets import escape_markdown, show_warning

_EVIDENCE = {
    "strong": ":green-badge[:material/check: Well beyond chance]",
    "weak": ":orange-badge[:material/help: Weak evidence]",
    "none": ":red-badge[:material/casino: No better than chance]",
}
_ROLES = {"coarser": "Coarser", "finer": "Finer"}


def headline(result: Clustering) -> str:
    found = f"**{counted(result.n_clusters, 'cluster')}**"
    if 0 < result.n_pieces < result.n_clusters:
        found += f", {result.n_clusters - result.n_pieces:,} of them in the main body"
    evidence = _EVIDENCE.get(result.details.get("evidence", ""), "")
    return f"{found} · modularity {result.modularity:.3f} {evidence}"


def show_verdict(visit: Visit, run: Run) -> None:
    result = run.result
    with st.container(gap="xsmall"):
        st.markdown(headline(result))
        if visit.answered != visit.request:
            st.caption(f"Still showing {escape_markdown(run.title)}.")
        if why := result.details.get("why"):
            st.caption(escape_markdown(why))
        for warning in result.warnings:
            show_warning(warning)
        if result.warnings and result.method != "auto":
            st.button("Switch to Auto", type="primary", on_click=visit.ask, args=(Request.of("auto"),))
        _show_alternatives(visit, run)


def _show_alternatives(visit: Visit, run: Run) -> None:
    """Auto's other views and its runners-up, each a click away."""
    alternatives = run.result.details.get("alternatives", [])
    if not alternatives:
        return
    row = st.container(horizontal=True, gap="xsmall")
    runners_up = None
    for place, other in sorted(enumerate(alternatives), key=lambda pair: pair[1]["role"] not in _ROLES):
        request = Request.of(other["method"], other["parameters"], run.result.seed)
        clusters = counted(other["n_clusters"], "cluster")
        if other["role"] in _ROLES:
            target, label = row, f"{_ROLES[other['role']]}: {clusters}"
        else:
            target = runners_up = runners_up or row.popover("Runners-up")
            label = f"{escape_markdown(other['title'])}: {clusters}"
        target.button(label, key=f"alternative {place}", on_click=visit.ask, args=(request,))
