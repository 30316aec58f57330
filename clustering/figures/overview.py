"""First looks at a graph, which need no compiled code."""

import numpy as np
import plotly.graph_objects as go

from clustering.figures.palette import HUES, colour
from clustering.figures.picture import segments
from clustering.figures.scene import framed
from clustering.figures.theme import GREY, canvas, chart, escape_plotly, translucent
from clustering.graph import Graph

MOST_SKETCHED = 499  # nodes; networkx lays out larger graphs far more slowly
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


def sketch(graph: Graph, size: tuple[int, int] = (760, 620)) -> go.Figure:
    """A small graph as networkx clusters and places it: something to look at while the kernels compile."""
    import networkx as nx  # slow to import

    network = nx.from_scipy_sparse_array(graph.adjacency)
    points = np.array(list(nx.spring_layout(network, weight=None, seed=0).values()))
    groups = nx.community.louvain_communities(network, seed=0)
    tint = {node: colour(number) for number, group in enumerate(groups) for node in group}
    edges = segments(points, np.column_stack(graph.edges()[:2]))
    nodes = {
        "x": points[:, 0],
        "y": points[:, 1],
        "mode": "markers",
        "marker": {"size": 11, "color": [tint[node] for node in network]},
        "text": [escape_plotly(name) for name in graph.display_names],
        "hovertemplate": "%{text}<extra></extra>",
    }
    lines = edges | {"line": {"color": translucent(GREY, 0.3), "width": 1}}
    return canvas([lines, nodes], framed(points, size)[0], size[1])
