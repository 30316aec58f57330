"""A graph as a film: a few scenes that glide into one another, with a Play button and a slider."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from clustering.figures.picture import segments
from clustering.figures.theme import CLEAR, GREY, GRID, INK, PLATE, canvas, escape_plotly, translucent
from clustering.support.arrays import Floats, Ints

FAINT = translucent(GREY, 0.35)

_GLIDE_MS, _SHOT_MS = 650, 1_300
_REACH = 1.07  # a margin around the outermost points
_ACCENT = "#2B8FCB"  # reads on white and on near-black
_TOOLS = ("toimage", "zoom", "pan", "zoomin", "zoomout", "resetscale")  # they would cover the slider


class Shot(NamedTuple):
    """One moment of a film. `strokes` has a colour for each of the film's sets of edges."""

    caption: str
    points: Floats
    fills: Sequence[str]
    strokes: Sequence[str]
    sizes: Floats | float = 9.0
    rims: Sequence[str] | str = CLEAR


def fitted(points: Floats) -> Floats:
    """The points moved and scaled to lie between −1 and 1."""
    low, high = points.min(axis=0), points.max(axis=0)
    return (points - (low + high) / 2) / ((high - low).max() / 2)


def film(
    shots: Sequence[Shot], edge_sets: Sequence[Ints], height: int, names: Sequence[str] = (), **layout: Any
) -> go.Figure:
    """The figure opens on the first shot. Every shot has the same nodes and edges, so that they can glide."""
    hover = {"text": [escape_plotly(name) for name in names], "hoverinfo": "text" if names else "skip"}

    def traces(shot: Shot) -> list[dict[str, Any]]:
        x, y = shot.points.T.astype(np.float32)
        marker = {
            "color": list(shot.fills),
            "size": np.broadcast_to(shot.sizes, len(x)).tolist(),
            "opacity": 1,
        }
        lines = [
            {"type": "scatter", **segments(shot.points, edges), "line": {"color": stroke, "simplify": False}}
            for edges, stroke in zip(edge_sets, shot.strokes, strict=True)
        ]
        dots = {"type": "scatter", "mode": "markers", "x": x, "y": y, **hover}
        return [*lines, dots | {"marker": marker | {"line": {"color": shot.rims, "width": 2.5}}}]

    across, up = _REACH * np.max([np.abs(shot.points).max(axis=0) for shot in shots], axis=0)
    margin = {"l": 0, "r": 0, "t": 64, "b": 0}
    figure = canvas(traces(shots[0]), (-across, across, -up, up), height, margin=margin, **layout)
    figure.update_traces(line_width=1, selector={"mode": "lines"})
    figure.frames = [{"name": str(number), "data": traces(shot)} for number, shot in enumerate(shots)]
    return figure.update_layout(
        updatemenus=[_play_button()], sliders=[_slider(shots)], dragmode=False, modebar_remove=_TOOLS
    )


def _timing(milliseconds: int) -> dict[str, Any]:
    return {
        "mode": "immediate",
        "frame": {"duration": milliseconds, "redraw": False},
        "transition": {"duration": _GLIDE_MS},
    }


def _play_button() -> dict[str, Any]:
    return {
        "type": "buttons",
        "showactive": False,
        "buttons": [{"label": "<b>▶ Play</b>", "method": "animate", "args": [None, _timing(_SHOT_MS)]}],
        "x": 0,
        "xanchor": "left",
        "y": 1,
        "yanchor": "bottom",
        "pad": {"l": 2, "b": 18},
        "bgcolor": PLATE,
        "bordercolor": GREY,
        "font": {"color": INK, "size": 14},
    }


def _slider(shots: Sequence[Shot]) -> dict[str, Any]:
    """Only the current shot's caption shows, above the rail."""
    steps = [
        {
            "label": escape_plotly(shot.caption),
            "method": "animate",
            "args": [[str(number)], _timing(_GLIDE_MS)],
        }
        for number, shot in enumerate(shots)
    ]
    return {
        "steps": steps,
        "currentvalue": {"font": {"size": 15, "color": _ACCENT, "weight": "bold"}, "offset": 2},
        "font": {"color": CLEAR, "size": 1},
        "x": 0,
        "xanchor": "left",
        "y": 1,
        "yanchor": "bottom",
        "pad": {"l": 92, "r": 8, "t": 0, "b": 0},
        "ticklen": 0,
        "minorticklen": 0,
        "bgcolor": GREY,
        "bordercolor": GRID,
    }
