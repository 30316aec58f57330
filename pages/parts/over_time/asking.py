"""What the page asks before it can start: for a time column, and whether the day or the month comes first."""

import streamlit as st

from clustering import InputError
from clustering.demos import DEMOS
from clustering.prepare.records import times_of
from clustering.support.times import Times
from clustering.support.wording import shortened
from pages.parts.over_time.settings import ORDER, follow_timeline
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_size, graph_title
from pages.parts.ui.frame import go_to, show_heading, split, toolbar
from pages.parts.ui.widgets import escape_markdown, show_error

DEMO = "reorganisation"
_EXAMPLE = "from,to,date\nAda,Ben,2024-01-08\nBen,Cleo,2024-01-08\nAda,Cleo,2024-01-15"
_MOST_COLUMNS = 8


def ask_for_times(visit: Visit, fault: InputError | None = None) -> None:
    """Say what the page needs, and offer the demo."""
    _heading(visit)
    if fault:
        show_error(fault)
    left, right = split(1, 1)
    with left.container(border=True):
        st.markdown("##### This page needs a date or time for each edge")
        st.markdown(
            "With a column like the last one here, it shows groups as they form, merge, split and end."
        )
        st.code(_EXAMPLE, None)
        st.caption(
            "Dates, times of day, Unix times, years and plain numbers all work, and so do GEXF's intervals."
        )
        if columns := list(visit.graph.unprojected.rows.columns)[:_MOST_COLUMNS]:
            names = ", ".join(f"“{escape_markdown(shortened(name, 30))}”" for name in columns)
            st.markdown(
                f"If one of your columns ({names}) holds the times, mark it as the time on the Graph page."
            )
        if st.button("Go to the Graph page"):
            go_to("Graph")
    with right.container(border=True):
        st.markdown("##### Or see it on a demo")
        st.markdown(DEMOS[DEMO].about)
        st.button("Open the demo", type="primary", on_click=visit.open_demo, args=(DEMO,))
        if not visit.work.is_glance:
            st.caption(
                f"Your work on {escape_markdown(graph_title(visit.graph))} will wait on the Graph page."
            )


def readable_times(visit: Visit) -> Times | None:
    """The records' times. If they cannot be read yet, a question or the reason is shown instead."""
    follow_timeline(visit)
    try:
        return times_of(visit.graph, visit.choices.get(ORDER))
    except InputError as error:
        if error.remedies:
            _ask_for_order(visit, error)
        else:
            visit.choices.pop(ORDER, None)
            ask_for_times(visit, error)
        return None


def _ask_for_order(visit: Visit, question: InputError) -> None:
    _heading(visit)
    with st.container(border=True):
        st.markdown("##### Does the day or the month come first?")
        st.markdown(escape_markdown(str(question).partition(" To go on")[0] + " Which is meant?"))
        with toolbar():
            for caption, remedy in question.remedies.items():
                st.button(
                    escape_markdown(caption),
                    on_click=visit.choices.update,
                    args=({ORDER: remedy["date_order"]},),
                )
        st.caption("You can change your answer later, in the sidebar.")


def _heading(visit: Visit) -> None:
    show_heading("Over time", f"{graph_title(visit.graph)} · {graph_size(visit.graph)}")
