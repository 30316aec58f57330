"""The clusters of each window of time, and how they form, merge, split and end."""

import streamlit as st

from pages.parts.over_time.asking import ask_for_times, readable_times
from pages.parts.over_time.settings import choose_settings
from pages.parts.over_time.showing import current_timeline, show_headline, show_remarks, show_timeline
from pages.parts.ui.frame import open_page, overlay, toolbar

visit = open_page("Over time", heading=False)
if visit.graph.unprojected.rows.times is None:
    ask_for_times(visit)
elif times := readable_times(visit):
    with st.sidebar:
        settings = choose_settings(visit, times)
    headline, remarks = toolbar(), st.container(key="warnings", gap="xxsmall")
    status, body = overlay(), st.container()
    with status:
        story = current_timeline(visit, settings)
    with headline:
        show_headline(visit, story)
    if story:
        with remarks:
            show_remarks(story)
        with body:
            show_timeline(visit, story, status)
