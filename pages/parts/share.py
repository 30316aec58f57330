"""The offers of the Share page."""

from dataclasses import replace
from functools import partial
from io import BytesIO

import streamlit as st

from clustering.export import export_bytes
from clustering.local import LocalCluster
from clustering.workspace import save_workspace
from clustering.workspace.commands import Run
from clustering.workspace.storage import EXTENSION
from pages.parts.lookup.seeds import seeds_of
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_title
from pages.parts.ui.downloads import download
from pages.parts.ui.widgets import persistent_widget

_TABLES = {"CSV": "csv", "Excel": "xlsx", "Parquet": "parquet"}
# Heading: what it holds, the file's name, and the formats.
_EXPORTS = {
    "Memberships": ("A row a node, with its cluster and attributes.", "nodes", _TABLES),
    "Cluster table": ("A row a cluster, with its name, size and measures.", "clusters", _TABLES),
    "Graph": (
        "With clusters, colours and positions, for Gephi, networkx or igraph.",
        "clustered",
        {"GraphML": "graphml", "GEXF": "gexf"},
    ),
    "Picture": ("For slides and papers.", "picture", {"PNG": "png", "SVG": "svg"}),
}


def offer_report(visit: Visit, run: Run) -> None:
    with st.container(border=True):
        st.markdown("##### A report to send")
        st.caption(
            "One HTML file with the picture, the clusters and your lookups. It opens offline, and prints."
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            title = persistent_widget(visit, st.text_input, "Title", "share.title", graph_title(visit.graph))
            download(visit, "Report", "report.html", partial(_report, visit, run, title), type="primary")


def offer_workspace(visit: Visit) -> None:
    with st.container(border=True):
        st.markdown("##### Your work, to open again")
        st.caption(
            "The graph, every run, your edits, the positions and the lookups. Open it on the Graph page."
        )
        download(visit, "Workspace", f".{EXTENSION}", partial(_workspace, visit))


def offer_exports(visit: Visit, run: Run) -> None:
    with st.container(border=True):
        st.markdown("##### Files for other tools")
        for heading, (about, name, formats) in _EXPORTS.items():
            with st.container(gap="xsmall"):
                st.markdown(f"**{heading}**  \n:gray[{about}]")
                with st.container(horizontal=True, gap="xsmall"):
                    for label, kind in formats.items():
                        download(visit, label, f"{name}.{kind}", partial(_export, visit, run, kind, name))


def _export(visit: Visit, run: Run, kind: str, name: str) -> bytes:
    table = "clusters" if name == "clusters" else "nodes"
    return export_bytes(run.result, kind, table=table, positions=visit.state.positions)


def _report(visit: Visit, run: Run, title: str) -> str:
    from clustering.figures.report import report_html  # brings in the templates
    from clustering.temporal.view import section_of

    state = visit.state
    return report_html(
        run.result,
        title=title or None,
        lookups=_lookups(visit),
        positions=state.positions,
        layout=state.layout,
        sections=[section_of(state.timeline)] if state.timeline else [],
    )


def _lookups(visit: Visit) -> list[LocalCluster]:
    """Those that were kept, and the one that was last on show."""
    kept, job = visit.state.lookups, visit.jobs.get("lookup")
    return [*kept, *([job.value] if job and job.value and seeds_of(visit) and job.value not in kept else [])]


def _workspace(visit: Visit) -> bytes:
    file = BytesIO()
    save_workspace(replace(visit.work.document.workspace(), lookups=_lookups(visit)), file)
    return file.getvalue()
