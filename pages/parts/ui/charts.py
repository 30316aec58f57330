"""Plotly figures on a page."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st


def show_chart(figure: go.Figure, key: str, clickable: bool = False, zoom: bool = False) -> None:
    """Show a figure. Clicks on a `clickable` one come out of `take_click`; `zoom` is by the mouse wheel."""

    def note_click() -> None:
        # A chart forgets its selection as soon as its figure changes, so the click is copied out at once.
        if points := st.session_state[key]["selection"]["points"]:
            st.session_state[f"{key} click"] = points[0]

    config = {
        "displaylogo": False,
        "scrollZoom": zoom,
        "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "sendChartToCloud"],
    }
    if clickable:
        # Streamlit would set these in the browser, at the price of drawing everything a second time.
        figure.layout.clickmode, figure.layout.dragmode = "event+select", "pan" if zoom else "zoom"
        st.plotly_chart(figure, key=key, config=config, on_select=note_click, selection_mode="points")
    else:
        st.plotly_chart(figure, key=key, config=config)


def take_click(key: str) -> dict[str, Any] | None:
    """The point just clicked in a chart, once: x, y, curve_number, point_index and any customdata.

    Call it before building the figure, so that the figure can reflect the click.
    """
    return st.session_state.pop(f"{key} click", None)
