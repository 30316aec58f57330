"""Advice before a run that would be too dear, and after one that went badly."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import psutil

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.methods.base import Method
from clustering.support.arrays import Labels
from clustering.support.wording import duration

_SLOW_SECONDS = 60
_SHARE_OF_MEMORY = 0.8
_NEARLY_ALL = 0.9
_FASTER = "Auto, GANC, barycentric and Leiden fit a graph of this size."


def forecast(graph: Graph, method: Method, parameters: Mapping[str, Any]) -> str | None:
    """A warning if the run would be slow, or an InputError if it would not fit in memory."""
    if method.cost is None or graph.n_edges == 0:
        return None
    cost = method.cost(graph, **parameters)
    memory = psutil.virtual_memory().total
    if cost.memory > _SHARE_OF_MEMORY * memory:
        raise InputError(
            f"{method.title} would need about {cost.memory / 1e9:,.0f} GB of memory with these settings, "
            f"and this machine has {memory / 1e9:,.0f} GB. {_FASTER}"
        )
    if cost.seconds > _SLOW_SECONDS:
        return f"{method.title} may take about {duration(cost.seconds)} with these settings. {_FASTER}"
    return None


def degenerate(graph: Graph, labels: Labels) -> str | None:
    """What is wrong, if one cluster has nearly everything or nearly all nodes stand alone.

    Isolated nodes are left out, and a giant cluster is measured against the largest component as long as
    that dominates the graph, so that small pieces do not hide it. That component may be one group, though, if
    each of its nodes is linked to half of the others.
    """
    linked = graph.degrees > 0
    total = int(linked.sum())
    if total < 2:
        return None
    sizes = np.bincount(labels[linked])
    if (alone := (sizes == 1).sum() / total) >= 0.8:
        return f"{alone:.0%} of the linked nodes are in clusters of their own."
    largest = int((graph.components == 0).sum())
    whole, among = (
        (largest, "largest component") if total > largest > total * 2 / 3 else (total, "linked nodes")
    )
    is_dense_piece = 2 * graph.degrees[graph.components == 0].min() >= largest and whole < total
    if (share := sizes.max() / whole) >= _NEARLY_ALL and not is_dense_piece:
        return f"One cluster holds {share:.0%} of the {among}."
    return None


def next_step(method: Method) -> str:
    """What to try after a degenerate result."""
    if method.returns.verdict:
        return "The graph may have no groups at this scale: try a finer level, or drop its largest hubs."
    return 'Try Auto (method="auto"), which picks a method and a scale to suit the graph.'
