"""Clusters in which any two nodes are a few hops apart, and that are as large as that allows."""

from typing import Any

import numpy as np

from clustering.graph import Graph
from clustering.methods.base import Cost, Method, Outcome
from clustering.methods.distance_k.growth import grown, stars
from clustering.parameters import Parameter
from clustering.support.progress import Progress

_SECONDS_A_READING = 3e-9
_BYTES_A_NODE = 200


def distance_k(graph: Graph, seed: int, progress: Progress, *, diameter: int, growth: str) -> Outcome:
    """Start with a cluster around each hub, then join neighbouring clusters while the bound holds."""
    hubs_first = np.argsort(-graph.degrees, kind="stable")
    centres = stars(graph, hubs_first) if diameter > 1 else np.arange(graph.n_nodes)
    bound = min(diameter, graph.n_nodes)
    return Outcome(grown(graph, centres, hubs_first, bound, growth == "several", progress))


def _cost(graph: Graph, *, diameter: int, **_: Any) -> Cost:
    """A test reads about one cluster's edges, and a cluster is about a ball of half the diameter."""
    degrees = graph.degrees.astype(float)
    branching = max(1.0, degrees @ degrees / degrees.sum() - 1)
    ball = np.exp(min(np.log(graph.n_edges), np.log(branching) * diameter / 2))
    readings = graph.n_edges * (20 + ball / 4)
    return Cost(_SECONDS_A_READING * readings, _BYTES_A_NODE * graph.n_nodes)


DISTANCE_K = Method(
    name="distance-k",
    title="Distance-k cliques",
    when="When every two members of a cluster must be within a given number of steps of each other.",
    run=distance_k,
    parameters=(
        Parameter(
            "diameter",
            int,
            3,
            "Most steps apart",
            "The most edges between any two members, on a path inside their cluster. 1 gives cliques.",
            low=1,
            usual=(1, 10),
        ),
        Parameter(
            "growth",
            str,
            "one",
            "Clusters growing at a time",
            "With one, the largest hub's cluster takes all it can before the next starts. Several take "
            "turns, which gives more even sizes.",
            choices=("one", "several"),
        ),
    ),
    uses_weights=False,
    uses_seed=False,
    cost=_cost,
)
