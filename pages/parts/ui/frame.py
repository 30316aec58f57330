"""Navigation, and the top of every page."""

from html import escape
from pathlib import Path
from typing import Any, Literal, NoReturn

import streamlit as st

from pages.parts.state.sessions import cookie_script, current_visit, saver
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_size, graph_title
from pages.parts.ui.widgets import show_warning

# Title: script. They have no icons, since Streamlit would fetch those from the internet for the browser tab.
PAGES = {
    "Graph": "graph",
    "Clusters": "clusters",
    "How many clusters?": "how_many",
    "Over time": "over_time",
    "Lookup": "lookup",
    "Compare": "compare",
    "Share": "share",
    "Tour": "tour",
}

_ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
<circle cx="5" cy="5.5" r="4.5" fill="#0072B2"/><circle cx="13" cy="7" r="3" fill="#E69F00"/>
<circle cx="8.5" cy="13" r="3" fill="#009E73"/></svg>"""

_STYLE = Path(__file__).with_name("frame.css")


def navigation() -> Any:
    """Declare the pages, and return the one that was asked for."""
    st.session_state["navigation declared"] = True
    pages = [st.Page(f"pages/{script}.py", title=title) for title, script in PAGES.items()]
    # The default page has no address of its own, so that is left to one which only passes the visitor on.
    home = st.Page(lambda: go_to("Clusters"), title="Cluster Atlas", default=True, visibility="hidden")
    return st.navigation([home, *pages], position="top")


def open_page(title: str, heading: bool = True) -> Visit:
    """Start a page, under a heading that names it and the graph."""
    st.set_page_config(f"{title} · Cluster Atlas", _ICON, layout="wide", initial_sidebar_state=250)
    if "navigation declared" not in st.session_state:
        # On a fresh server, a link straight to a page makes Streamlit skip app.py.
        navigation()
        go_to(title)
    visit = current_visit()
    st.html(_STYLE)
    st.container(key="unseen").html(f"<script>{cookie_script()}</script>", unsafe_allow_javascript=True)
    if visit.scratch.pop("opening failed", False) and title != "Graph":
        go_to("Graph")
    if heading:
        show_heading(title, f"{graph_title(visit.graph)} · {graph_size(visit.graph)}")
    _show_notices(visit)
    return visit


def _show_notices(visit: Visit) -> None:
    saving = saver()
    if (trouble := saving and saving.trouble(visit.work)) and "not saved" not in visit.told:
        visit.told.add("not saved")
        visit.notices.append(
            f"Your work cannot be saved automatically: {trouble}. You can go on, but download the "
            "workspace on the Share page before you stop the app."
        )
    with st.container(key="notices"):
        for notice in visit.notices:
            show_warning(notice)
        if visit.notices:
            st.button("Got it", on_click=visit.notices.clear)


def go_to(title: str) -> NoReturn:
    """Switch to another page, in the same visit."""
    st.switch_page(f"pages/{PAGES[title]}.py", query_params=st.query_params.to_dict())


def split(left: float, right: float) -> list[Any]:
    """Two columns, which go one above the other in a window too narrow for both."""
    return st.container(key="split").columns([left, right], gap="medium")


def overlay() -> Any:
    """A place for progress bars that floats over what follows, so that the picture does not jump."""
    return st.container(key="overlay", gap="xxsmall")


def toolbar() -> Any:
    """A row of small things."""
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def show_heading(title: str, beside: str, width: Literal["stretch", "content"] = "stretch") -> None:
    """A page's heading, with a remark beside it. Both are plain text."""
    st.html(f'<div class="heading"><h1>{escape(title)}</h1><span>{escape(beside)}</span></div>', width=width)
