"""Run a method, and hold its result to what every method promises."""

import time
from typing import Any

import numpy as np

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.methods import advice
from clustering.methods.base import Outcome
from clustering.methods.registry import get_method
from clustering.parameters import SEED, checked
from clustering.result import Clustering
from clustering.support.arrays import Labels, by_size, read_only
from clustering.support.progress import Progress, silent


def cluster(
    graph: Graph, method: str = "auto", seed: int = 0, progress: Progress | None = None, **parameters: Any
) -> Clustering:
    """Put every node of `graph` in a cluster.

    Components never share a cluster. The same graph, parameters and seed give the same labels on any
    number of threads, and in any unit of weight. ``progress(share_done, step)`` is called along the way;
    an exception raised there cancels the run.

    >>> import clustering, networkx
    >>> graph = clustering.as_graph(networkx.ring_of_cliques(24, 5))
    >>> cluster(graph, "ganc").n_clusters
    24
    """
    if not isinstance(graph, Graph):
        raise InputError(f"Expected a Graph, not {type(graph).__name__}. Use read_graph or as_graph first.")
    chosen = get_method(method)
    settings, seed = checked(chosen.parameters, parameters, method), SEED.check(seed)
    progress = progress or silent
    progress(0.0, advice.forecast(graph, chosen, settings) or "Starting")

    started = time.perf_counter()
    if graph.n_edges:
        outcome = chosen.run(graph, seed, progress, **settings)
    else:
        outcome = Outcome(np.arange(graph.n_nodes), ["The graph has no edges, so each node stands alone."])
    labels = _apart_and_by_size(graph, outcome.labels)
    if fault := advice.degenerate(graph, labels):
        outcome.warnings.append(f"{fault} {advice.next_step(chosen)}")
    progress(1.0, "Done")

    found = {**vars(outcome), "labels": read_only(labels), "seconds": time.perf_counter() - started}
    return Clustering(graph, method=method, parameters=settings, seed=seed, **found)


def _apart_and_by_size(graph: Graph, labels: Labels) -> Labels:
    labels = np.asarray(labels, np.int64)
    return by_size(labels if graph.n_components == 1 else labels * graph.n_components + graph.components)
