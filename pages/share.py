"""Take the results away: a report, the whole workspace, or files for other tools."""

import streamlit as st

from pages.parts.share import offer_exports, offer_report, offer_workspace
from pages.parts.state.requests import run_title
from pages.parts.ui.downloads import show_recipe
from pages.parts.ui.frame import open_page, split
from pages.parts.ui.runs import current_run
from pages.parts.ui.widgets import escape_markdown

visit = open_page("Share")
run = current_run(visit)
left, right = split(1, 1)
with left:
    if run:
        offer_report(visit, run)
    offer_workspace(visit)
if run:
    with right:
        offer_exports(visit, run)
    with left.container(border=True):
        st.markdown(f"##### Reproduce {escape_markdown(run_title(run))}")
        show_recipe(run.result, visit.graph)
