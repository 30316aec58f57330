"""Stops that show how the methods think, for a presenter to click through."""

import streamlit as st

from pages.parts.tour.stepping import chosen_stop, offer_explorer, show_panels
from pages.parts.tour.stops import STOPS
from pages.parts.ui.frame import open_page, show_heading

visit = open_page("Tour", heading=False)
number, stop = chosen_stop(visit)
words, way_out = st.columns([3.6, 1], gap="medium")
with words.container(gap="xsmall"):
    show_heading(stop.title, f"Stop {number} of {len(STOPS)}")
    st.markdown(stop.text)
with way_out.container(gap="xsmall"):
    offer_explorer(visit, stop)
show_panels(visit, number, stop)
