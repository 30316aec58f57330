"""Films of the methods at work. The movement in each comes from the method's own code."""

from itertools import combinations

import numpy as np
import plotly.graph_objects as go
from scipy.spatial.distance import pdist

from clustering.figures.captions import Caption
from clustering.figures.palette import HUES, cluster_colours, hex_colours
from clustering.figures.picture import annotations
from clustering.figures.theme import CLEAR, GREY, chart, escape_plotly, translucent
from clustering.figures.tour_film import FAINT, Shot, film, fitted
from clustering.graph import Graph
from clustering.layout import layout
from clustering.local import LocalCluster, local_cluster
from clustering.methods.barycentric.motion import trajectory
from clustering.methods.barycentric.springs import barycentric_gains, normalised
from clustering.methods.multilevel.coarsening import Level, coarser
from clustering.result import Clustering
from clustering.support.arrays import Floats, Labels
from clustering.support.wording import counted

_WARM = HUES[5]
_STARTS = 15
_WIDE = 1.8  # x and y are separate starts, so the picture may take the shape of the page
_TOLERANCES = (0.7, 0.5, 0.35, 0.2)  # each stops the descent later than the one before


def barycentric_film(result: Clustering, height: int) -> go.Figure:
    """Two of a run's random starts as x and y, and then the edges that the whole run found too long.

    The nodes draw together as a whole too, so the view closes in on them at each step.
    """
    assert result.lengths, "only the barycentric and spring methods measure edges"
    graph, moves = result.graph, _clearest_moves(result)
    iterations = len(moves) - 1
    tidy = fitted(layout(graph, result.labels))
    grey, coloured = [GREY] * graph.n_nodes, hex_colours(cluster_colours(result, moves[-1])[result.labels])
    shots = [
        Shot("The nodes are scattered at random", moves[0], grey, [FAINT, FAINT]),
        *(
            Shot(f"Pulled together: step {step} of {iterations}", points, grey, [FAINT, FAINT])
            for step, points in enumerate(moves[1:], 1)
        ),
        Shot("Some links stay longer than those around them", moves[-1], grey, [FAINT, _WARM]),
        Shot("Those are cut", moves[-1], grey, [FAINT, CLEAR]),
        Shot("What holds together is a cluster", moves[-1], coloured, [FAINT, CLEAR]),
        Shot(f"The {counted(result.n_clusters, 'cluster')}, laid out neatly", tidy, coloured, [FAINT, FAINT]),
    ]
    edges, long = _edges(graph), result.lengths.score > 0
    return film(shots, [edges[~long], edges[long]], height)


def _clearest_moves(result: Clustering) -> list[Floats]:
    """The positions after each step, in the pair of starts that leaves the clusters farthest apart."""
    springs = normalised(result.graph)
    gains = barycentric_gains(springs.strengths, result.graph.components)
    blocks = trajectory(springs, gains, range(_STARTS), result.parameters["iterations"], result.seed)
    steps = [
        np.hstack([fitted(start[:, None]) for start in block.T[:_STARTS].astype(float)]) for block in blocks
    ]
    middles = np.array([steps[-1][result.labels == label].mean(axis=0) for label in range(result.n_clusters)])
    pair = min(combinations(range(_STARTS), 2), key=lambda pair: (pdist(middles[:, pair]) ** -2).sum())
    return [step[:, pair] * [_WIDE, 1] for step in steps]


def potential_film(graph: Graph, near: LocalCluster, height: int) -> go.Figure:
    """The descent of a local Fiedler lookup, stopped ever later, and then the members that it chose."""
    points, is_seed = fitted(layout(graph)), np.isin(graph.names, near.seeds)
    is_member, names = np.isin(graph.names, near.members), np.array(graph.display_names)

    def shot(caption: str, potentials: dict[str, float]) -> Shot:
        warmth = np.sqrt([1 - potentials.get(name, 1.0) for name in graph.names])
        fills = [
            translucent(_WARM, 0.15 + 0.85 * share) if share else translucent(GREY, 0.6) for share in warmth
        ]
        return Shot(caption, points, fills, [translucent(GREY, 0.22)], 8 + 9 * warmth + 4 * is_seed)

    stages = [
        local_cluster(graph, near.seeds, near.method, near.seed, **near.parameters | {"tolerance": tolerance})
        for tolerance in _TOLERANCES
    ]
    shots = [
        shot(f"Start from {', '.join(near.seeds)}", dict.fromkeys(near.seeds, 0.0)),
        *(shot("The potential spreads along the links", stage.potentials) for stage in stages),
        shot("It settles, and fades with distance", near.potentials),
    ]
    rims = np.where(is_member, HUES[0], CLEAR).tolist()
    shots.append(shots[-1]._replace(caption=f"The group: {counted(len(near.members), 'member')}", rims=rims))
    seeds = [
        Caption(x, y, name, True, 24) for (x, y), name in zip(points[is_seed], names[is_seed], strict=True)
    ]
    return film(shots, [_edges(graph)], height, graph.display_names, annotations=annotations(seeds))


def warmth_chart(graph: Graph, near: LocalCluster, height: int, most: int = 16) -> go.Figure:
    """A bar for each of the nodes closest to a lookup's seeds: 1 minus its potential."""
    closest = sorted(near.potentials, key=near.potentials.__getitem__)[:most]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [1 - near.potentials[name] for name in closest],
        "y": [escape_plotly(graph.display_names[graph.index[name]]) for name in closest],
        "marker": {"color": [HUES[0] if name in near.members else GREY for name in closest]},
        "hovertemplate": "%{y}: %{x:.0%}<extra></extra>",
    }
    across = {"title": {"text": "Warmth"}, "tickformat": ".0%"}
    return chart(
        [bars], height, xaxis=across, yaxis={"type": "category", "autorange": "reversed", "dtick": 1}
    )


def coarsening_film(result: Clustering, positions: Floats, height: int) -> go.Figure:
    """The levels of a multilevel run on a connected graph, down and back up, in its final colours.

    Each node sits at the middle of the merged node that it is part of.
    """
    graph, rng = result.graph, np.random.default_rng(result.seed)
    level = Level(graph.csr, np.zeros(graph.n_nodes), graph.strengths, graph.components)
    parts: list[Labels] = [np.arange(graph.n_nodes)]
    for size in result.details["levels"][1:]:
        level, parents = coarser(level, level.size - size, rng)
        parts.append(parents[parts[-1]])

    def shot(caption: str, part: Labels, fills: list[str]) -> Shot:
        sizes = np.bincount(part)
        middles = np.column_stack([np.bincount(part, axis) / sizes for axis in fitted(positions).T])
        return Shot(caption.format(len(sizes)), middles[part], fills, [FAINT], 2 + 3.4 * sizes[part] ** 0.5)

    grey, coloured = [GREY] * graph.n_nodes, hex_colours(result.labels)
    shots = [
        shot("{:,} points, each linked to its nearest", parts[0], grey),
        *(shot("Neighbours merge: {:,} are left", part, grey) for part in parts[1:]),
        shot("The small graph is easy to split", parts[-1], coloured),
        shot("The merges are undone: {:,} nodes", parts[len(parts) // 2], coloured),
        shot("All {:,} points have their cluster", parts[0], coloured),
    ]
    return film(shots, [_edges(graph)], height)


def _edges(graph: Graph) -> Labels:
    return np.column_stack(graph.edges()[:2]).astype(np.int64)
