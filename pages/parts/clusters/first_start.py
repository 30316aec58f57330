"""The first start after installing, when nothing has been compiled yet."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from clustering.figures.overview import MOST_SKETCHED, sketch
from clustering.layout.discs import arrange_groups
from clustering.support.kernel_cache import is_cached
from clustering.warmup import warm_up_in_background
from pages.parts.state.visit import Visit
from pages.parts.ui.charts import show_chart


@contextmanager
def first_look(visit: Visit) -> Iterator[None]:
    """Show a sketch of a small graph below the block, for as long as the block waits for the compiler."""
    block, place = st.container(gap="xsmall"), st.empty()
    if visit.positions is None and visit.graph.n_nodes <= MOST_SKETCHED and not is_cached(arrange_groups):
        with place.container():
            st.caption("A first sketch. The methods are being compiled for this machine, which happens once.")
            show_chart(sketch(visit.graph), "sketch")
    with block:
        yield
    place.empty()


@st.cache_resource(show_spinner=False)
def warm_up() -> None:
    """Once in the server's life, compile what the first page did not need."""
    warm_up_in_background()
