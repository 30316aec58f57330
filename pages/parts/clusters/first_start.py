"""The first start after installing, when nothing has been compiled yet."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import streamlit as st

from clustering.canvas import Scene
from clustering.graph import Graph
from clustering.layout.springs import is_compiled
from clustering.warmup import warm_up_in_background
from pages.parts.state.visit import Visit
from pages.parts.ui.canvas import canvas

_MOST_SKETCHED = 499  # nodes; networkx lays out larger graphs far more slowly


@contextmanager
def first_look(visit: Visit) -> Iterator[None]:
    """Say why the block waits for the compiler, and show a small graph below it meanwhile."""
    block, place = st.container(gap="xsmall"), st.empty()
    is_first = visit.state.positions is None and not is_compiled()
    if is_first:
        with place.container():
            st.caption("The methods are being compiled for this machine, which happens once.")
            if visit.graph.n_nodes <= _MOST_SKETCHED:
                canvas(visit.memo("sketch", lambda: _sketch(visit.graph)), key="sketch", panel=False)
    with block:
        yield
    if is_first and visit.state.positions is not None:
        st.rerun()  # emptying the place would leave the canvas's fragment with nowhere to write


def _sketch(graph: Graph) -> Scene:
    import networkx as nx  # slow to import

    places = nx.spring_layout(nx.from_scipy_sparse_array(graph.adjacency), weight=None, seed=0)
    return Scene(graph, np.array(list(places.values())) * graph.n_nodes**0.5)


@st.cache_resource(show_spinner=False)
def warm_up() -> None:
    """Once in the server's life, compile what the first page did not need."""
    warm_up_in_background()
