"""Navigation, and the top of every page."""

from html import escape
from typing import Any, NoReturn

import streamlit as st

from clustering.demos import DEMOS
from clustering.graph import Graph
from clustering.support.wording import counted, shortened
from pages.parts.state.visit import Visit
from pages.parts.state.visits import current_visit

# Title: script. They have no icons, since Streamlit would fetch those from the internet for the browser tab.
PAGES = {
    "Graph": "graph",
    "Clusters": "clusters",
    "How many clusters?": "how_many",
    "Lookup": "lookup",
    "Compare": "compare",
    "Share": "share",
    "Tour": "tour",
}

_ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
<circle cx="5" cy="5.5" r="4.5" fill="#0072B2"/><circle cx="13" cy="7" r="3" fill="#E69F00"/>
<circle cx="8.5" cy="13" r="3" fill="#009E73"/></svg>"""

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 4.4rem 1.6rem 3rem; }
[data-testid="stSidebarUserContent"] { padding-bottom: 2rem; }
[data-testid="stCaptionContainer"] { opacity: 0.78; }
[data-testid="stMetricValue"] { font-size: 1.5rem; }
.st-key-split { container-type: inline-size; }
@container (max-width: 59.99rem) { .st-key-split > div > div > [data-testid="stColumn"] { min-width: 100%; } }
@container (min-width: 60rem) { div:has(> .st-key-narrow) { display: none; } }
[data-testid="stSidebarHeader"] { height: 2.6rem; margin-bottom: 0; }
.annotation-text[style*="text-shadow"], .sankey .node-label {
  --halo: light-dark(white, black); fill: currentColor !important; fill-opacity: 1 !important;
  text-shadow: 0 0 2px var(--halo), 0 0 2px var(--halo), 0 0 3px var(--halo) !important; }
/* Without a GPU, Chromium clips the wrong side of a half-hidden WebGL canvas, unless it has a filter. */
.gl-canvas { filter: opacity(0.999); }
.heading { display: flex; flex-wrap: wrap; align-items: baseline; column-gap: 0.9rem; }
.heading h1 { font-size: 1.55rem; font-weight: 700; margin: 0; padding: 0; overflow-wrap: anywhere; }
.heading span { opacity: 0.7; }
</style>"""


def navigation() -> Any:
    """Declare the pages, and return the one that was asked for."""
    st.session_state["navigation declared"] = True
    pages = [st.Page(f"pages/{script}.py", title=title) for title, script in PAGES.items()]
    # The default page has no address of its own, so that is left to one which only passes the visitor on.
    home = st.Page(lambda: go_to("Clusters"), title="Cluster Atlas", default=True, visibility="hidden")
    return st.navigation([home, *pages], position="top")


def open_page(title: str, heading: bool = True) -> Visit:
    """Start a page, under a heading that names it and the graph."""
    st.set_page_config(f"{title} · Cluster Atlas", _ICON, layout="wide", initial_sidebar_state=270)
    if "navigation declared" not in st.session_state:
        # On a fresh server, a link straight to a page makes Streamlit skip app.py.
        navigation()
        go_to(title)
    visit = current_visit()
    st.html(_STYLE)
    if visit.scratch.pop("opening failed", False) and title != "Graph":
        go_to("Graph")
    if heading:
        show_heading(title, f"{graph_title(visit.graph)} · {graph_size(visit.graph)}")
    return visit


def go_to(title: str) -> NoReturn:
    """Switch to another page, in the same visit."""
    st.switch_page(f"pages/{PAGES[title]}.py", query_params=st.query_params.to_dict())


def split(left: float, right: float) -> list[Any]:
    """Two columns, which go one above the other in a window too narrow for both."""
    return st.container(key="split").columns([left, right], gap="medium")


def show_if_stacked(headline: str, warned: bool) -> None:
    """In the left column of a `split`: a line on the right one, seen only when that has moved below."""
    more = ":orange-badge[:material/warning: See the warning below]" if warned else ":gray[· details below]"
    st.container(key="narrow").markdown(f"{headline} {more}")


def toolbar() -> Any:
    """A row of small things."""
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def show_heading(title: str, beside: str) -> None:
    """A page's heading, with a remark beside it. Both are plain text."""
    st.html(f'<div class="heading"><h1>{escape(title)}</h1><span>{escape(beside)}</span></div>')


def graph_title(graph: Graph) -> str:
    origin = graph.origin
    return (
        DEMOS[origin.name].title
        if origin.kind == "demo" and origin.name in DEMOS
        else shortened(origin.name, 60)
    )


def graph_size(graph: Graph) -> str:
    return f"{counted(graph.n_nodes, 'node')}, {counted(graph.n_edges, 'edge')}"
