"""The tour's stop on groups over time."""

import streamlit as st

from clustering import cluster, timeline
from clustering.demos import load_demo
from clustering.support.wording import counted
from clustering.temporal.view import scene_of
from pages.parts.over_time.asking import DEMO
from pages.parts.tour.panels import Panel, Stop


@st.cache_resource(show_spinner="Working it out. The very first time takes a little while.")
def over_time() -> Stop:
    graph = load_demo(DEMO)
    story, at_once = timeline(graph), cluster(graph)
    return Stop(
        "Groups form, merge, split and end",
        f"Taken all at once, these messages give {counted(at_once.n_clusters, 'cluster')} that never "
        f"change. Cut into {len(story.windows)} windows of {story.windows.length}, they show "
        f"{counted(len(story.history), 'event')}. Each window remembers the earlier ones, so chance does not "
        "reshuffle the groups, but forgets them where it plainly disagrees. Press Play, or click a band.",
        [Panel("", scene_of(story))],
        at_once,
        "Over time",
    )
