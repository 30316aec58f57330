"""Pick a method, tune it, and see the clusters."""

import streamlit as st

from pages.parts.clusters.first_start import first_look, warm_up
from pages.parts.clusters.panel import show_panel
from pages.parts.clusters.picture import show_picture
from pages.parts.clusters.verdict import headline, show_verdict
from pages.parts.state.runs import current_run
from pages.parts.ui.controls import method_controls
from pages.parts.ui.frame import open_page, show_if_stacked, split

visit = open_page("Clusters")
with st.sidebar:
    method_controls(visit)
picture, panel = split(1.2, 1)
with picture, first_look(visit):
    run = current_run(visit)
    if run:
        show_if_stacked(headline(run.result), bool(run.result.warnings))
        show_picture(visit, run)
if run:
    with panel:
        show_verdict(visit, run)
        show_panel(visit, run)
warm_up()
