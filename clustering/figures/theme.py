"""The look that all figures share.

One figure serves both the light and the dark theme: backgrounds are transparent, greys are translucent, and
text takes the page's colour unless it sits on a plate of its own.
"""

from html import escape
from typing import Any

import plotly.graph_objects as go

GREY = "#8A8F98"
GRID = "rgba(138,143,152,0.22)"
INK = "#1F2430"  # text on a plate
PLATE = "rgba(255,255,255,0.88)"
CLEAR = "rgba(0,0,0,0)"


def escape_plotly(text: str) -> str:
    """`text` as Plotly will show it letter for letter, in a label or a tooltip."""
    return escape(text, quote=False).replace("$", "&#36;").replace("#000", "&#35;000").replace("%", "&#37;")


def translucent(colour: str, opacity: float) -> str:
    """A "#RRGGBB" colour with an opacity."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity:.2f})"


def chart(traces: Any = None, height: int = 320, **layout: Any) -> go.Figure:
    """A figure with axes. `layout` adds to the shared look, or overrides it."""
    axis = {"gridcolor": GRID, "zerolinecolor": GRID, "linecolor": GRID, "automargin": True}
    look = {
        "template": {"layout": {"xaxis": axis, "yaxis": axis}},
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "hovermode": "closest",
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    }
    return go.Figure(traces, look | layout)


def canvas(traces: Any, bounds: tuple[float, float, float, float], height: int, **layout: Any) -> go.Figure:
    """A figure without axes, on equal scales, that shows at least `bounds`: left, right, bottom, top."""
    look = {
        "xaxis": _hidden_axis(*bounds[:2]),
        "yaxis": _hidden_axis(*bounds[2:]) | {"scaleanchor": "x"},
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "dragmode": "pan",
        "showlegend": False,
        "hoverlabel": {"align": "left", "bgcolor": "white", "bordercolor": GREY, "font": {"color": INK}},
    }
    return chart(traces, height, **(look | layout))


def _hidden_axis(low: float, high: float) -> dict[str, Any]:
    """A fixed range would be widened at every resize to keep the scales equal, and never narrowed again."""
    return {"visible": False, "autorange": True, "autorangeoptions": {"minallowed": low, "maxallowed": high}}
