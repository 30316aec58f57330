"""What a picture of a clustering shows, whatever draws it: Plotly, pyvis, SVG or PNG."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from clustering.errors import InputError
from clustering.figures.captions import Caption, cluster_captions, node_captions, uncluttered
from clustering.figures.palette import SCALE, cluster_colours, hex_colours
from clustering.figures.theme import GREY
from clustering.graph import Graph
from clustering.layout import given_positions, layout
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints, Mask
from clustering.support.wording import counted

MOST_NODES = 100_000
_FADED = 0.16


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

    def edge_opacity(self, shade: int) -> float:
        """How strongly to draw the edges of one shade: the more edges, the fainter."""
        crowding = max(1.0, np.count_nonzero((self.edge_shades == 0) == (shade == 0)) / 150)
        return max(0.05, 0.36 * crowding**-0.6) if shade == 0 else max(0.25, 0.6 * crowding**-0.2)


def build_scene(
    result: Clustering,
    positions: Floats | None = None,
    colours: Ints | None = None,
    *,
    measure: str | None = "coherence",
    titles: Sequence[str] | None = None,
    node_names: bool = False,
    highlight: int | None = None,
    values: Floats | None = None,
    only: Ints | None = None,
    size: tuple[int, int] = (760, 620),
    most_edges: int = 10_000,
) -> Scene:
    """Decide what to draw of a clustering.

    `colours` are colour numbers from `cluster_colours`. Each cluster is captioned with its `measure`, a
    column of the cluster table, and its entry in `titles`, as far as there is room. `highlight` names one
    cluster's nodes and fades the rest. `values` colours the nodes by a number from 0 to 1 instead.
    `only` limits the picture to some nodes, and then `positions` has a row for each of those.
    """
    graph = result.graph
    nodes = np.arange(graph.n_nodes) if only is None else only
    part = graph if only is None else graph.subgraph(only)
    if positions is None:
        positions = _placed(part, result.labels[nodes])
    if colours is None:
        colours = cluster_colours(result, positions if only is None else None)
    left_out = []
    if len(nodes) > MOST_NODES:
        left_out.append(f"the {MOST_NODES:,} best-linked of {len(nodes):,} nodes")
        kept = np.sort(np.argsort(-graph.degrees[nodes], kind="stable")[:MOST_NODES])
        nodes, positions, part = nodes[kept], positions[kept], part.subgraph(kept)
    clusters = result.labels[nodes]
    bounds, scale = framed(positions, size)

    lit = np.ones(len(nodes), bool) if highlight is None else clusters == highlight
    alone = result.totals.size[clusters] == 1
    if values is None:
        used, shades = np.unique(colours[clusters], return_inverse=True)
        palette, shades = [GREY, *hex_colours(used)], np.where(alone, 0, shades + 1)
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
    wanted = cluster_captions(result, clusters, positions, scale, measure, titles, highlight)
    if values is None:
        wanted = [c._replace(rim=palette[shades[c.node]]) if c.lift else c for c in wanted]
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
        captions=uncluttered(wanted, bounds, size[0], scale),
        bounds=bounds,
        size=size,
        note=f"Showing {' and '.join(left_out)}." if left_out else "",
        values=values,
    )


def drawing(result: Clustering, positions: Floats | None, colours: Ints | None) -> tuple[Floats, Ints]:
    """The given positions and colours, or else the file's positions, or else new ones."""
    positions = np.asarray(_placed(result.graph, result.labels) if positions is None else positions, float)
    if positions.shape != (result.graph.n_nodes, 2) or not np.isfinite(positions).all():
        raise InputError(f"positions must hold an x and a y for each of the {result.graph.n_nodes:,} nodes.")
    return positions, cluster_colours(result, positions) if colours is None else colours


def _placed(graph: Graph, labels: Ints) -> Floats:
    given = given_positions(graph)
    return layout(graph, labels) if given is None else given


def framed(points: Floats, size: tuple[int, int]) -> tuple[tuple[float, float, float, float], float]:
    """Bounds around the points with a margin, and the pixels per unit at which they fit in `size`."""
    low, high = points.min(axis=0), points.max(axis=0)
    span = float((high - low).max()) or 1.0
    margin = span * (0.06 + 0.6 / len(points))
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
