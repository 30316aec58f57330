"""The cluster around a few nodes."""

import streamlit as st

from pages.parts.lookup.results import show_findings, show_neighbourhood
from pages.parts.lookup.seeds import current_lookup, lookup_controls, seed_search
from pages.parts.ui.frame import open_page, overlay, split

visit = open_page("Lookup")
with st.sidebar:
    lookup_controls(visit)
status = overlay()
picture, findings = split(1.7, 1)
with findings.container(gap="xsmall"):
    seed_search(visit)
    with status:
        near = current_lookup(visit)
    show_findings(visit, near)
with picture:
    show_neighbourhood(visit, near, status)
