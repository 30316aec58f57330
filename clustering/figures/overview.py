"""A first look at a graph."""

import numpy as np
import plotly.graph_objects as go

from clustering.figures.palette import HUES
from clustering.figures.theme import chart
from clustering.graph import Graph

_MOST_BARS = 60


def degree_chart(graph: Graph, height: int = 200) -> go.Figure:
    """How many nodes have each number of neighbours: bars, or dots on log scales if there are large hubs."""
    degrees, counts = np.unique(graph.degrees, return_counts=True)
    trace = {"x": degrees, "y": counts, "hovertemplate": "%{y:,} with %{x:,} neighbours<extra></extra>"}
    if graph.degrees.max(initial=0) <= _MOST_BARS:
        trace |= {"type": "bar", "marker": {"color": HUES[0]}}
        scale = {}
    else:
        trace |= {"mode": "markers", "marker": {"color": HUES[0], "size": 5}}
        scale = {"type": "log", "tickvals": [step * 10**power for power in range(8) for step in (1, 3)]}
    axes = {"xaxis": "Neighbours (degree)", "yaxis": "Nodes"}
    return chart([trace], height, **{axis: {"title": {"text": text}} | scale for axis, text in axes.items()})
