"""What a picture of a clustering shows, whatever draws it: Plotly, pyvis, SVG or PNG."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from clustering.analysis.explain import cluster_names
from clustering.errors import InputError
from clustering.figures.captions import (
    Caption,
    Frame,
    cluster_titles,
    node_captions,
    placed_titles,
    uncluttered,
)
from clustering.figures.palette import SCALE, Colours, chosen_colours
from clustering.figures.theme import GREY
from clustering.layout import arrange
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints, Mask
from clustering.support.wording import counted

MOST_NODES = 100_000
_FADED = 0.16
_HEADROOM = 0.09  # of the picture's longer side: a margin that a title of two lines fits in


@dataclass(frozen=True, eq=False)
class Scene:
    """Nodes, edges and captions, ready to draw in about `size` pixels. All text is plain, not escaped.

    The arrays about nodes have an entry for each drawn node, and `edges` holds pairs of such entries.
    `shades` and `edge_shades` index `palette`, whose first colour is the grey of what is dimmed.
    """

    nodes: Ints  # node numbers in the graph
    names: list[str]
    clusters: Ints
    points: Floats  # y runs upwards
    diameters: Floats  # pixels
    shades: Ints
    opacities: Floats
    edges: Ints
    edge_shades: Ints
    palette: list[str]
    captions: list[Caption]
    bounds: tuple[float, float, float, float]  # left, right, bottom, top
    size: tuple[int, int]
    note: str  # what is left out, or ""
    values: Floats | None = None  # set when the colours show these values, from 0 to 1, on SCALE

    @property
    def scale(self) -> float:
        """Pixels to a unit of `points`."""
        left, right, bottom, top = self.bounds
        return min(self.size[0] / (right - left), self.size[1] / (top - bottom))

    def edge_opacity(self, shade: int) -> float:
        """How strongly to draw the edges of one shade: the more edges, the fainter."""
        crowding = max(1.0, np.count_nonzero((self.edge_shades == 0) == (shade == 0)) / 150)
        return max(0.05, 0.36 * crowding**-0.6) if shade == 0 else max(0.08, 0.6 * crowding**-0.4)


def build_scene(
    result: Clustering,
    positions: Floats | None = None,
    colours: Colours | None = None,
    *,
    measure: str | None = "coherence",
    titles: Sequence[str] | None = None,
    node_names: bool = False,
    highlight: int | None = None,
    values: Floats | None = None,
    size: tuple[int, int] = (760, 620),
    most_edges: int = 10_000,
) -> Scene:
    """Decide what to draw of a clustering.

    `positions`, `colours` and `titles` are the result's own unless given. A cluster is captioned with its
    title and its `measure`, a column of the cluster table, as far as there is room. `highlight` names one
    cluster's nodes and fades the rest. `values` colours the nodes by a number from 0 to 1 instead.
    """
    graph = part = result.graph
    nodes, (positions, own) = np.arange(graph.n_nodes), drawing(result, positions, colours)
    left_out = []
    if len(nodes) > MOST_NODES:
        left_out.append(f"the {MOST_NODES:,} best-linked of {len(nodes):,} nodes")
        kept = np.sort(np.argsort(-graph.degrees[nodes], kind="stable")[:MOST_NODES])
        nodes, positions, part = nodes[kept], positions[kept], part.subgraph(kept)
    clusters = result.labels[nodes]
    bounds, scale = framed(positions, size, _HEADROOM)

    lit = np.ones(len(nodes), bool) if highlight is None else clusters == highlight
    alone = result.totals.size[clusters] == 1
    if values is None:
        used, shades = np.unique(np.array(own)[clusters], return_inverse=True)
        palette, shades = [GREY, *used.tolist()], np.where(alone, 0, shades + 1)
    else:
        palette, values = [GREY, *SCALE], values[nodes]
        shades = 1 + np.clip((values * len(SCALE)).astype(int), 0, len(SCALE) - 1)

    edges = np.column_stack(part.edges()[:2]).astype(np.int64)
    inside = (clusters[edges[:, 0]] == clusters[edges[:, 1]]) & lit[edges[:, 0]]
    drawn = _thinned(inside, most_edges)
    if len(drawn) < len(edges):
        left_out.append(f"a sample of {len(drawn):,} of {counted(len(edges), 'edge')}")
    edges, inside = edges[drawn], inside[drawn]

    names = [graph.display_names[node] for node in nodes.tolist()]
    diameters = node_diameters(positions, graph.degrees[nodes], scale)
    frame = Frame(bounds, size[0], scale)
    wordings = cluster_titles(result, cluster_names(result) if titles is None else titles, measure, highlight)
    wanted = placed_titles(wordings, clusters, positions, diameters, frame)
    if values is None:
        wanted = [title._replace(rim=palette[shades[title.node]]) for title in wanted]
    if node_names or highlight is not None:
        wanted += node_captions(names, positions, diameters, (1 + graph.degrees[nodes]) * lit, int(lit.sum()))
    return Scene(
        nodes=nodes,
        names=names,
        clusters=clusters,
        points=positions,
        diameters=diameters,
        shades=shades,
        opacities=np.where(lit, np.where(shades == 0, 0.55, 1.0), _FADED),
        edges=edges,
        edge_shades=np.where(inside & (values is None), shades[edges[:, 0]], 0),
        palette=palette,
        captions=uncluttered(wanted, frame),
        bounds=bounds,
        size=size,
        note=f"Showing {' and '.join(left_out)}." if left_out else "",
        values=values,
    )


def drawing(
    result: Clustering, positions: Floats | None, colours: Colours | None
) -> tuple[Floats, list[str]]:
    """The given positions and each cluster's given colour, checked, or else the result's own."""
    count = result.graph.n_nodes
    positions = np.asarray(arrange(result)[0] if positions is None else positions, float)
    if positions.shape != (count, 2) or not np.isfinite(positions).all():
        raise InputError(f"positions must hold an x and a y for each of the {count:,} nodes.")
    return positions, chosen_colours(result, colours)


def framed(
    points: Floats, size: tuple[int, int], room: float = 0.06
) -> tuple[tuple[float, float, float, float], float]:
    """Bounds around the points with a margin, and the pixels per unit at which they fit in `size`."""
    low, high = points.min(axis=0), points.max(axis=0)
    span = float((high - low).max()) or 1.0
    margin = span * (room + 0.6 / len(points))
    low, high = low - margin, high + margin
    bounds = (float(low[0]), float(high[0]), float(low[1]), float(high[1]))
    return bounds, float((np.array(size) / (high - low)).min())


def node_diameters(points: Floats, degrees: Ints, scale: float) -> Floats:
    """As large as the usual gap between nodes allows, and larger for a node with more neighbours."""
    sample = points[:: max(1, len(points) // 500)]
    gap = scale * np.median(KDTree(points).query(sample, 2)[0][:, 1]) if len(points) > 1 else np.inf
    least = np.clip(160 / np.sqrt(len(points)), 2.0, 7.0)
    weight = np.sqrt(degrees / max(1, np.quantile(degrees, 0.98)))
    return np.clip(0.8 * gap, least, 20) * np.clip(0.55 + 0.45 * weight, 0, 1.25)


def _thinned(inside: Mask, most: int) -> Ints:
    """Which edges to draw. Those between clusters get an eighth of the room, since they cover the most."""
    if len(inside) <= most // 4:
        return np.arange(len(inside))
    rng = np.random.default_rng(0)
    groups = ((np.flatnonzero(inside), most - most // 8), (np.flatnonzero(~inside), most // 8))
    return np.concatenate([rng.choice(edges, min(len(edges), room), replace=False) for edges, room in groups])
