"""Run a method, and hold its result to what every method promises."""

import time
from typing import Any

import numpy as np

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.levels import Level, Series, Step
from clustering.methods import advice
from clustering.methods.base import Method, Outcome
from clustering.methods.registry import get_method
from clustering.parameters import LEVEL, SEED, checked
from clustering.result import Clustering
from clustering.support.arrays import Labels, by_size, read_only
from clustering.support.progress import Progress, silent, watched

_BRIEF_EDGES = 100_000  # on so few, Ctrl+C waits for no step of any method
_NO_EDGES = "The graph has no edges, so each node stands alone."


def cluster(
    graph: Graph, method: str = "auto", seed: int = 0, progress: Progress | None = None, **parameters: Any
) -> Clustering:
    """Put every node of `graph` in a cluster.

    Components never share a cluster. The same graph, parameters and seed give the same labels on any
    number of threads, and in any unit of weight. ``progress(share_done, step)`` is called along the way;
    an exception raised there cancels the run. ``level=i`` gives ``levels[i]`` of the result, where 0 is
    the coarsest.

    >>> import clustering, networkx
    >>> graph = clustering.as_graph(networkx.ring_of_cliques(24, 5))
    >>> cluster(graph, "ganc").n_clusters
    24
    """
    if not isinstance(graph, Graph):
        raise InputError(f"Expected a Graph, not {type(graph).__name__}. Use read_graph or as_graph first.")
    chosen = get_method(method)
    level = LEVEL.check(parameters.pop("level", None))
    settings, seed = checked(chosen.parameters, parameters, method), SEED.check(seed)

    def run(report: Progress) -> tuple[Outcome, Series]:
        report(0.0, advice.forecast(graph, chosen, settings) or "Starting")
        if graph.n_edges:
            outcome = chosen.run(graph, seed, report, **settings)
        else:
            outcome = Outcome(np.arange(graph.n_nodes), [_NO_EDGES])
        series = _series(graph, chosen, outcome)
        report(1.0, "Done")
        return outcome, series

    started, is_brief = time.perf_counter(), progress is None and graph.n_edges <= _BRIEF_EDGES
    outcome, series = run(silent) if is_brief else watched(run, progress or silent)
    own = series.levels[series.default]
    result = Clustering(
        graph,
        own.labels,
        method,
        settings,
        seed,
        own.warnings,
        outcome.curves,
        outcome.hierarchy,
        outcome.lengths,
        own.details,
        time.perf_counter() - started,
        series=series,
        level=series.default,
        origin=Step("cluster", {}),
    )
    return result if level is None else result.at_level(level)


def _series(graph: Graph, method: Method, outcome: Outcome) -> Series:
    """The outcome's levels. The chosen one's ids are its cluster numbers, and the others' follow on."""
    outcomes, default = [*outcome.coarser, outcome, *outcome.finer], len(outcome.coarser)
    levels, next_id = {}, 0
    for place in sorted(range(len(outcomes)), key=lambda place: place != default):
        each = outcomes[place]
        labels = _apart_and_by_size(graph, each.labels)
        fault = advice.degenerate(graph, labels)
        warnings = each.warnings + ([f"{fault} {advice.next_step(method)}"] if fault else [])
        ids = next_id + np.arange(labels.max(initial=-1) + 1)
        levels[place] = Level(read_only(labels), read_only(ids), warnings, outcome.details | each.details)
        next_id += len(ids)
    return Series(tuple(levels[place] for place in range(len(outcomes))), default, next_id)


def _apart_and_by_size(graph: Graph, labels: Labels) -> Labels:
    labels = np.asarray(labels, np.int64)
    return by_size(labels if graph.n_components == 1 else labels * graph.n_components + graph.components)
