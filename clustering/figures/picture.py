"""The cluster picture in Plotly, drawn with WebGL."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from clustering.figures.captions import Caption
from clustering.figures.palette import SCALE
from clustering.figures.scene import Scene, build_scene
from clustering.figures.theme import GRID, INK, PLATE, canvas, escape_plotly, translucent
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints

_MOST_EDGE_COLOURS = 24  # each is a trace of its own


def picture(result: Clustering, positions: Floats | None = None, **options: Any) -> go.Figure:
    """A colour a cluster, with single nodes and the edges between clusters dimmed.

    Without `positions` it takes those of `clustering.layout.arrange`. The options are those of
    `clustering.figures.scene.build_scene`, such as ``node_names=True``.

    >>> import clustering, networkx
    >>> figure = picture(clustering.cluster(clustering.as_graph(networkx.karate_club_graph()), "ganc", k=2))
    >>> len(figure.data[-1].x)
    34
    """
    scene = build_scene(result, positions, **options)
    figure = draw(scene)
    if scene.note:
        figure.add_annotation(text=scene.note, x=0, y=0, xref="paper", yref="paper", showarrow=False)
    return figure


def draw(scene: Scene) -> go.Figure:
    """Draw a scene. The last trace holds the nodes, in the scene's order."""
    traces = [*_edge_traces(scene), _node_trace(scene)]
    return canvas(traces, scene.bounds, scene.size[1], annotations=annotations(scene.captions))


def segments(points: Floats, edges: Ints) -> dict[str, Any]:
    """The x and y of a line trace that draws each edge on its own."""
    path = np.full((len(edges), 3, 2), np.nan, np.float32)
    path[:, :2] = points[edges]
    return {"x": path[..., 0].ravel(), "y": path[..., 1].ravel(), "mode": "lines", "hoverinfo": "skip"}


def annotations(captions: Iterable[Caption]) -> list[dict[str, Any]]:
    """Captions as Plotly annotations."""
    made = []
    for caption in captions:
        text = escape_plotly(caption.text).replace("\n", "<br>")
        note: dict[str, Any] = {"x": caption.x, "y": caption.y, "yshift": caption.lift, "showarrow": False}
        if caption.plate:
            font = {"size": caption.font_size, "color": INK}
            title, *more = text.split("<br>")
            note |= {"text": "<br>".join([f"<b>{title}</b>", *more]), "font": font, "bgcolor": PLATE}
            note |= {"bordercolor": caption.rim or GRID, "borderwidth": 2 if caption.rim else 1}
        else:
            note |= {"text": text, "font": {"size": caption.font_size, "shadow": "auto"}}
        made.append(note)
    return made


def _edge_traces(scene: Scene) -> list[dict[str, Any]]:
    """A trace for each shade. Past the commonest shades, the rest share one in plain grey."""
    counts = np.bincount(scene.edge_shades)
    common = np.argsort(-counts[1:], kind="stable")[:_MOST_EDGE_COLOURS] + 1
    rest = (scene.edge_shades > 0) & ~np.isin(scene.edge_shades, common)
    layers = [(scene.edge_shades == 0, scene.palette[0], 0), (rest, scene.palette[0], 1)]
    layers += [(scene.edge_shades == shade, scene.palette[shade], 1) for shade in common]
    opacity = scene.edge_opacity(0), scene.edge_opacity(1)
    return [
        {
            "type": "scattergl",
            **segments(scene.points, scene.edges[chosen]),
            "line": {"color": translucent(colour, opacity[inside]), "width": 1},
        }
        for chosen, colour, inside in layers
        if chosen.any()
    ]


def _node_trace(scene: Scene) -> dict[str, Any]:
    marker: dict[str, Any] = {
        "size": scene.diameters.astype(np.float32),
        "opacity": scene.opacities.astype(np.float32),
        "line": {"width": 0},
    }
    hover = "<b>%{text}</b><br>Cluster %{customdata}"
    if scene.values is None:
        marker |= _stepped(scene.palette, scene.shades.astype(np.int32), -0.5, len(scene.palette) - 0.5)
    else:
        bar = {"title": {"text": "Confidence"}, "thickness": 10, "len": 0.5, "tickformat": ".0%"}
        bar |= {"orientation": "h", "y": 0, "yanchor": "bottom"}
        marker |= _stepped(SCALE, scene.values, 0, 1) | {"colorbar": bar}
        hover += "<br>Confidence %{marker.color:.0%}"
    return {
        "type": "scattergl",
        "name": "nodes",
        "mode": "markers",
        "x": scene.points[:, 0].astype(np.float32),
        "y": scene.points[:, 1].astype(np.float32),
        "text": np.array([escape_plotly(name) for name in scene.names], dtype=object),
        "customdata": scene.clusters.astype(np.int32),
        "hovertemplate": hover + "<extra></extra>",
        "marker": marker,
    }


def _stepped(colours: Sequence[str], values: Any, low: float, high: float) -> dict[str, Any]:
    """Colour markers by number, through a scale of flat steps: far smaller to send than a colour a node."""
    steps = [[(step + edge) / len(colours), colour] for step, colour in enumerate(colours) for edge in (0, 1)]
    return {"color": values, "colorscale": steps, "cmin": low, "cmax": high}
