"""Tabatabaei, Coates and Rabbat, "GANC: Greedy agglomerative normalized cut for graph clustering"."""

from typing import Any

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.measures.main_body import main_body
from clustering.methods.agglomerative.curvature import (
    loose_limit,
    peaks,
    plain_curves,
    refined_curves,
    search_range,
)
from clustering.methods.agglomerative.levels import nassoc_hierarchy, with_levels
from clustering.methods.agglomerative.refinement import refined
from clustering.methods.base import Cost, Method, Outcome, Returns
from clustering.parameters import Parameter
from clustering.support.progress import Progress, stage

_SECONDS_AN_EDGE = 1e-6
_SECONDS_AN_EDGE_AND_LEVEL = 5e-8
_BYTES_AN_EDGE = 80
_BYTES_A_NODE = 200


def ganc(
    graph: Graph,
    seed: int,
    progress: Progress,
    *,
    k: int | None,
    k_min: int | None,
    k_max: int | None,
    refine: bool,
    curvature: str,
) -> Outcome:
    """Algorithm 1: agglomerate, choose k by curvature, refine."""
    k, k_min, k_max = _feasible(graph, k, k_min, k_max)
    merged = 0.8 if curvature == "plain" else 0.1
    hierarchy = nassoc_hierarchy(graph, stage(progress, 0, merged))

    k_min, k_max = search_range(hierarchy, k_min, k_max)
    if curvature == "plain":
        curves = plain_curves(hierarchy)
    else:
        curves = refined_curves(graph, hierarchy, k_min, k_max, stage(progress, merged, 0.8))
    highest = peaks(curves, k_min, k_max)
    k = k or (highest[0] if highest else k_min)

    labels = hierarchy.cut(k)
    if refine:
        labels, _ = refined(graph.csr, labels, stage(progress, 0.8, 1))
    details = {"k": k, "k_min": k_min, "k_max": k_max, "peaks": highest}
    return with_levels(graph, Outcome(labels, curves=curves, hierarchy=hierarchy, details=details), highest)


def _feasible(graph: Graph, k: int | None, k_min: int | None, k_max: int | None) -> tuple[int | None, ...]:
    if k_min and k_max and k_min > k_max:
        raise InputError(f"k_min is {k_min:,}, which is more than k_max, {k_max:,}.")
    body = main_body(graph)
    return (
        k and body.feasible(k),
        k_min and body.feasible(k_min, "k_min"),
        k_max and body.feasible(min(k_max, body.graph.n_nodes)),
    )


def _cost(graph: Graph, *, k_min: int | None, k_max: int | None, curvature: str, **_: Any) -> Cost:
    levels = 0
    if curvature == "refined":
        levels = max(1, min(k_max or loose_limit(graph.n_nodes), graph.n_nodes) - (k_min or 0))
    seconds = graph.n_edges * (_SECONDS_AN_EDGE + levels * _SECONDS_AN_EDGE_AND_LEVEL)
    return Cost(seconds, _BYTES_AN_EDGE * graph.n_edges + _BYTES_A_NODE * graph.n_nodes)


GANC = Method(
    name="ganc",
    title="GANC",
    when="For a whole hierarchy of well-separated clusters, with a plot that suggests how many to take.",
    run=ganc,
    parameters=(
        Parameter(
            "k",
            int,
            None,
            "Number of clusters",
            "Leave it empty to take the highest peak of the curvature.",
            low=1,
        ),
        Parameter(
            "k_min",
            int,
            None,
            "Fewest clusters",
            "Where the search for a peak starts. By default, once no cluster holds over 90% of the nodes.",
            low=1,
        ),
        Parameter(
            "k_max",
            int,
            None,
            "Most clusters",
            "Where the search for a peak ends. By default, before the clusters get small and loose.",
            low=1,
        ),
        Parameter(
            "refine",
            bool,
            True,
            "Refine the boundaries",
            "Afterwards, move single nodes to a neighbouring cluster wherever that fits better.",
        ),
        Parameter(
            "curvature",
            str,
            "plain",
            "Curvature",
            "Refined tidies every level in the range before comparing them. It is slower, and finds the "
            "number of clusters more often when they are blurred.",
            choices=("plain", "refined"),
            advanced=True,
        ),
    ),
    uses_seed=False,
    cost=_cost,
    returns=Returns(("nassoc", "curvature"), hierarchy=True, levels=True),
)
