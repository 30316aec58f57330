"""Where a graph comes from: an upload, pasted text or a demo."""

import streamlit as st

from clustering import InputError
from clustering.demos import DEFAULT_DEMO, DEMOS, load_demo
from clustering.io.bundles import bundled
from clustering.workspace import is_workspace, load_workspace
from pages.parts.graph.reading import show_reading
from pages.parts.graph.recent import show_recent_work
from pages.parts.state.source import PASTED, Source
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_title
from pages.parts.ui.background import background
from pages.parts.ui.frame import go_to
from pages.parts.ui.widgets import escape_markdown, persistent_choice, persistent_widget, show_error

_FORMATS = (
    "A table (CSV, text, Excel, Parquet), a graph file (GraphML, GEXF, GML, Pajek and many more) or a saved "
    "workspace, zipped or not. Drop nodes and edges together, and they are joined. For over 1 GB, start the "
    "app with `cluster-atlas FILE`."
)


def offer_sources(visit: Visit) -> None:
    way = persistent_choice(visit, "Where from", "graph.way", ["Upload a file", "Paste edges", "Try a demo"])
    if way == "Upload a file":
        # A new widget for each drop, so that its files do not pile up on those of the last.
        key = f"drop {st.session_state.setdefault('drops', 0)}"
        st.container(key="upload").file_uploader(
            "Graph files",
            accept_multiple_files=True,
            key=key,
            label_visibility="collapsed",
            on_change=_take_upload,
            args=(visit, key),
        )
        st.caption(_FORMATS)
    elif way == "Paste edges":
        hint = "Ann, Bob\nBob, Cat, 2.5"
        label = "An edge a line: two names and, if you like, a weight. Cells from a spreadsheet work too."
        text = persistent_widget(visit, st.text_area, label, "graph.pasted", "", placeholder=hint, height=150)
        if st.button("Read these edges"):
            visit.source = Source(PASTED, text.encode(errors="replace"))
    else:
        _offer_demos(visit)

    if error := visit.scratch.get("upload error"):
        show_error(error)
    if visit.source and way != "Try a demo":
        show_reading(visit, visit.source)
    if visit.previous:
        label = f"Go back to your work on {escape_markdown(graph_title(visit.previous.document.state.graph))}"
        st.button(label, type="tertiary", icon=":material/undo:", on_click=visit.go_back)
    show_recent_work(visit)


def _take_upload(visit: Visit, key: str) -> None:
    visit.scratch.pop("upload error", None)
    if not (files := st.session_state[key]):
        return
    st.session_state["drops"] += 1
    try:
        if len(files) == 1 and (is_workspace(files[0]) or files[0].name.endswith(".atlas")):
            visit.restore(load_workspace(files[0]))
        else:
            file = bundled(sorted(files, key=lambda file: file.name))
            visit.source = Source(file.name, file.getvalue())
    except InputError as error:
        visit.scratch["upload error"] = error


def _offer_demos(visit: Visit) -> None:
    titles = {name: demo.title for name, demo in DEMOS.items()}
    name = persistent_widget(
        visit, st.selectbox, "Demo", "graph.demo", DEFAULT_DEMO, options=list(DEMOS), format_func=titles.get
    )
    st.markdown(escape_markdown(DEMOS[name].about))
    st.caption(escape_markdown(DEMOS[name].credit))
    if st.button("Open this demo", type="primary"):
        visit.scratch["demo asked"] = name
    asked = visit.scratch.get("demo asked") == name
    if asked and (graph := background(visit, "demo", name, lambda _: load_demo(name), "Making the graph")):
        visit.open_demo(name, graph)
        go_to("Clusters")
