"""The cluster around a few nodes."""

import streamlit as st

from pages.parts.lookup.results import show_findings, show_neighbourhood
from pages.parts.lookup.seeds import current_lookup, lookup_controls, seed_search, take_clicked_seed
from pages.parts.ui.frame import open_page, split

visit = open_page("Lookup")
take_clicked_seed(visit)
with st.sidebar:
    method, settings = lookup_controls(visit)
picture, findings = split(1.2, 1)
with picture.container(gap="xsmall"):
    seed_search(visit)
    visit.lookup = current_lookup(visit, method, settings)
    show_neighbourhood(visit)
with findings:
    show_findings(visit)
