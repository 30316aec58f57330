"""Pick a method, tune it, and explore and correct the clusters."""

import streamlit as st

from pages.parts.clusters.first_start import first_look, warm_up
from pages.parts.clusters.headline import show_headline, show_verdict, show_warnings
from pages.parts.clusters.views import views_for
from pages.parts.graph.meaning import hint_at_other_meanings
from pages.parts.ui.controls import method_controls
from pages.parts.ui.frame import open_page, overlay, toolbar
from pages.parts.ui.picture import positions
from pages.parts.ui.runs import current_run
from pages.parts.ui.widgets import persistent_choice

visit = open_page("Clusters", heading=False)
with st.sidebar:
    method_controls(visit)
views = views_for(visit)
with toolbar():
    headline = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="headline")
    view = views[persistent_choice(visit, "View", "clusters.view", list(views))]
warnings, status, body = st.container(key="warnings", gap="xxsmall"), overlay(), st.container(gap="xsmall")

with warnings:
    hint_at_other_meanings(visit)
with first_look(visit), status:
    run = current_run(visit)
    if run:
        positions(visit, run)
with headline:
    badge = show_headline(visit, run)
if run:
    with warnings:
        show_warnings(visit, run)
    with body:
        view(visit, run, status)
    show_verdict(visit, run, badge)
warm_up()
