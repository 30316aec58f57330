"""What a user takes away: files, and the lines that give a result again."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from clustering.graph import Graph
from clustering.local import LocalCluster
from clustering.reproduce import recipe
from clustering.result import Clustering
from pages.parts.state.source import PASTED
from pages.parts.state.visit import Visit


def download(visit: Visit, label: str, ending: str, make: Callable[..., bytes | str], **look: Any) -> None:
    """A button for a file that is named after the graph, and made only once it is asked for."""
    stem = re.sub(r"[^\w-]+", "-", visit.graph.origin.name.partition(".")[0]).strip("-") or "graph"
    name = stem + ("" if ending.startswith(".") else "-") + ending
    st.download_button(
        label,
        make,
        name,
        key=f"get {ending.lstrip('.')}",
        on_click="ignore",
        icon=":material/download:",
        **look,
    )


def show_recipe(result: Clustering | LocalCluster, graph: Graph) -> None:
    python, command = recipe(result, graph)
    if python is None:
        st.caption("These clusters came from elsewhere, so there are no lines that make them again.")
        return
    st.caption("In Python")
    st.code(python, "python", wrap_lines=True)
    if command:
        st.caption("On the command line")
        st.code(command, "bash", wrap_lines=True)
    if graph.origin.name == PASTED:
        st.caption(f"Save the edges that you pasted as {PASTED} first.")
