"""Films of the methods at work: scenes that the canvas glides between. The movement is the methods' own."""

from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial.distance import pdist

from clustering.canvas import Scene
from clustering.graph import Graph
from clustering.layout import force_layout, grouped_layout
from clustering.local import LocalCluster, local_cluster
from clustering.methods.barycentric.motion import trajectory
from clustering.methods.barycentric.springs import barycentric_gains, normalised
from clustering.methods.multilevel.coarsening import Level, coarser
from clustering.result import Clustering
from clustering.support.arrays import Floats, Labels
from clustering.support.wording import counted

_STARTS = 15
_WIDE = 1.8  # x and y are separate starts, so the picture may take the shape of the page
_TOLERANCES = (0.7, 0.5, 0.35, 0.2)  # each stops the descent later than the one before


class Shot(NamedTuple):
    caption: str
    scene: Scene


_unlabelled = partial(Scene, labels=False)  # for graphs whose names are bare numbers


def barycentric_film(result: Clustering) -> list[Shot]:
    """Two of a run's random starts as x and y, and then the edges that the whole run found too long."""
    assert result.lengths, "only the barycentric and spring methods measure edges"
    graph, moves = result.graph, _clearest_moves(result)
    sources, targets, weights = (part[result.lengths.score <= 0] for part in graph.edges())
    kept = sparse.csr_array((weights, (sources, targets)), graph.adjacency.shape)
    cut = Graph(kept + kept.T, graph.names)
    return [
        Shot("The nodes are scattered at random", _unlabelled(graph, moves[0])),
        *(
            Shot(f"Pulled together: step {step} of {len(moves) - 1}", _unlabelled(graph, points))
            for step, points in enumerate(moves[1:], 1)
        ),
        Shot("The links that stay longer than those around them are cut", _unlabelled(cut, moves[-1])),
        Shot(
            "What holds together is a cluster",
            _unlabelled(replace(result, graph=cut, lengths=None), moves[-1]),
        ),
        Shot(
            f"The {counted(result.n_clusters, 'cluster')}, laid out neatly",
            _unlabelled(result, grouped_layout(result), layout="grouped"),
        ),
    ]


def _clearest_moves(result: Clustering) -> list[Floats]:
    """The positions after each step, in the pair of starts that leaves the clusters farthest apart.

    The nodes draw together as a whole too, so each step is scaled up again.
    """
    springs = normalised(result.graph)
    gains = barycentric_gains(springs.strengths, result.graph.components)
    blocks = trajectory(springs, gains, range(_STARTS), result.parameters["iterations"], result.seed)
    starts = [block[:, :_STARTS].astype(float) for block in blocks]
    steps = [(start - start.min(axis=0)) / np.ptp(start, axis=0) for start in starts]
    middles = np.array([steps[-1][result.labels == label].mean(axis=0) for label in range(result.n_clusters)])
    pair = min(combinations(range(_STARTS), 2), key=lambda pair: (pdist(middles[:, pair]) ** -2).sum())
    return [step[:, pair] * [_WIDE, 1] * result.graph.n_nodes**0.5 for step in steps]


def potential_film(graph: Graph, near: LocalCluster) -> list[Shot]:
    """The descent of a local Fiedler lookup, stopped ever later, and then the members that it chose."""
    points = force_layout(graph)

    def shot(caption: str, potentials: dict[str, float], members: list[str] = near.seeds) -> Shot:
        stage = replace(near, potentials=potentials, members=members)
        return Shot(caption, Scene(graph, points, layout="force", lookup=stage, colour_by="potential"))

    settings: list[dict[str, Any]] = [near.parameters | {"tolerance": each} for each in _TOLERANCES]
    stages = [local_cluster(graph, near.seeds, near.method, near.seed, **each) for each in settings]
    return [
        shot(f"Start from {', '.join(near.seeds)}", dict.fromkeys(near.seeds, 0.0)),
        *(shot("The potential spreads along the links", stage.potentials) for stage in stages),
        shot("It settles, and fades with distance", near.potentials),
        shot(f"The group: {counted(len(near.members), 'member')}", near.potentials, near.members),
    ]


def coarsening_film(result: Clustering, positions: Floats) -> list[Shot]:
    """The levels of a multilevel run on a connected graph, down and back up.

    Each node sits at the middle of the merged node that it is part of.
    """
    graph, rng = result.graph, np.random.default_rng(result.seed)
    level = Level(graph.csr, np.zeros(graph.n_nodes), graph.strengths, graph.components)
    parts: list[Labels] = [np.arange(graph.n_nodes)]
    for size in result.details["levels"][1:]:
        level, parents = coarser(level, level.size - size, rng)
        parts.append(parents[parts[-1]])

    def shot(caption: str, part: Labels, subject: Graph | Clustering) -> Shot:
        sizes = np.bincount(part)
        middles = np.column_stack([np.bincount(part, axis) / sizes for axis in positions.T])
        return Shot(caption.format(len(sizes)), _unlabelled(subject, middles[part]))

    return [
        shot("{:,} points, each linked to its nearest", parts[0], graph),
        *(shot("Neighbours merge: {:,} are left", part, graph) for part in parts[1:]),
        shot("The small graph is easy to split", parts[-1], result),
        shot("The merges are undone: {:,} nodes", parts[len(parts) // 2], result),
        shot("All {:,} points have their cluster", parts[0], result),
    ]
