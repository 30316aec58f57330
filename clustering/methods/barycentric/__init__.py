"""The barycentric and spring methods of Jonathan Cohen, "Barycentric Graph Clustering".

Nodes are scattered at random and pulled together along their edges. Tight groups collapse first, so the
edges that stay longer than those around them lie between groups, and are cut.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from clustering.graph import Graph
from clustering.measures.main_body import in_body
from clustering.methods.barycentric.driver import Options, pull_and_cut
from clustering.methods.barycentric.lanes import LANES
from clustering.methods.barycentric.opposition import parted
from clustering.methods.barycentric.springs import barycentric_gains, neighbour_gains, spring_gains
from clustering.methods.base import Cost, Method, Outcome
from clustering.parameters import Parameter
from clustering.support.arrays import Labels
from clustering.support.progress import Progress, stage

__all__ = ["BARYCENTRIC", "SPRING"]

_HUB_TIMES_MEAN = 8
_SECONDS_AN_ENTRY = 2e-9

_ITERATIONS = Parameter(
    "iterations",
    int,
    5,
    "Iterations",
    "How many times the nodes are pulled together after each start. More gives fewer, larger clusters.",
    low=1,
    high=10_000,
    usual=(1, 30),
)
_SHARED = (
    Parameter(
        "starts",
        int,
        30,
        "Starts",
        "How many random scatterings are averaged. More leaves less to chance, and takes longer.",
        low=1,
        high=100_000,
        usual=(2, 200),
    ),
    Parameter(
        "slacken",
        bool,
        True,
        "Slacken long edges",
        "After half of the starts, long edges stop pulling. This parts groups that a few edges link.",
    ),
    Parameter(
        "cleanup",
        int,
        3,
        "Cleanup passes",
        "Moves a node to a cluster in which it has twice as many neighbours as in any other. 0 is off.",
        low=0,
        high=1_000,
        usual=(0, 10),
    ),
    Parameter(
        "ignore_pendants",
        bool,
        False,
        "Ignore pendants",
        "Leaves out nodes with a single neighbour, so that a hub and its followers don't count as a group.",
        advanced=True,
    ),
    Parameter(
        "hops",
        int,
        1,
        "Neighbourhood",
        "An edge's length is compared with the average of the edges up to this many steps away.",
        low=1,
        high=20,
        usual=(1, 5),
        advanced=True,
    ),
    Parameter(
        "threshold",
        float,
        0.0,
        "Cut threshold",
        "How far above that average an edge is cut: 0.2 is 20% longer. Below 0 gives smaller clusters.",
        low=-0.9,
        high=10,
        usual=(-0.5, 1),
        advanced=True,
    ),
)
_NEIGHBOURS_ONLY = Parameter(
    "neighbours_only",
    bool,
    False,
    "Neighbours only",
    "A node moves to the centre of its neighbours, without counting itself. Poor on tree-like graphs.",
    advanced=True,
)


def _run_spring(graph: Graph, seed: int, progress: Progress, **options: Any) -> Outcome:
    labels, lengths = pull_and_cut(graph, spring_gains, Options(**options), seed, progress)
    return Outcome(labels, _hub_warnings(graph, labels), lengths=lengths)


def _run_barycentric(
    graph: Graph, seed: int, progress: Progress, neighbours_only: bool, **options: Any
) -> Outcome:
    model = neighbour_gains if neighbours_only else barycentric_gains
    midway = 1.0 if graph.opposed is None else 0.3
    labels, lengths = pull_and_cut(graph, model, Options(**options), seed, stage(progress, 0, midway))
    labels = parted(graph, labels, seed, stage(progress, midway, 1))
    return Outcome(labels, _hub_warnings(graph, labels), lengths=lengths)


def _hub_warnings(graph: Graph, labels: Labels) -> list[str]:
    """A warning if the node of highest degree is a hub, and its cluster has most of the main body."""
    hub = graph.degrees.argmax()
    most, mean = int(graph.degrees[hub]), 2 * graph.n_edges / np.count_nonzero(graph.degrees)
    if most < _HUB_TIMES_MEAN * mean or (labels == labels[hub]).sum() <= in_body(graph).sum() / 2:
        return []
    return [
        f"This graph has hubs (up to {most:,} neighbours, against a mean of {mean:,.0f}), and this method "
        "tends to merge the groups around them. Try dropping the largest hubs, or another method."
    ]


def _cost(graph: Graph, iterations: int, starts: int, **others: Any) -> Cost:
    sweeps = (math.ceil(starts / LANES) + 1) * (iterations + 2)
    entries = 2 * graph.n_edges + graph.n_nodes
    return Cost(sweeps * entries * _SECONDS_AN_ENTRY, 60 * graph.n_edges + 200 * graph.n_nodes)


BARYCENTRIC = Method(
    "barycentric",
    "Barycentric",
    "The fastest: finds many small, tight groups in a graph of any size. Weak where hubs link everything.",
    _run_barycentric,
    (_ITERATIONS, *_SHARED, _NEIGHBOURS_ONLY),
    cost=_cost,
    uses_signs=True,
)

SPRING = Method(
    "spring",
    "Spring",
    "Barycentric's gentler sibling, with edges as springs. For graphs whose nodes have similar degrees.",
    _run_spring,
    (replace(_ITERATIONS, default=10), *_SHARED),
    cost=_cost,
)
