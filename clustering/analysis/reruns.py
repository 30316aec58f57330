"""What running a method again says about its result: stability, and the effect of one parameter."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.analysis.comparison import compare
from clustering.errors import InputError
from clustering.graph import Graph
from clustering.measures.agreement import Overlaps
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.methods.run import cluster
from clustering.parameters import SEED, Parameter
from clustering.result import Clustering
from clustering.support.arrays import Floats, Labels, by_size, read_only
from clustering.support.progress import Progress, silent

RERUNS = Parameter(
    "reruns", int, 10, "Reruns", "More reruns give finer confidences.", low=2, high=100, usual=(2, 50)
)
_TRIALS = Parameter("trials", int, 5, "Trials", "Runs at each value.", low=1)
_WEIGHT_NOISE = 0.1
_EDGES_DROPPED = 0.02


@dataclass(frozen=True, eq=False, repr=False)
class Stability:
    """How well a clustering survives reruns. Confidences run from 0 to 1.

    A node's confidence is the overlap (Jaccard) of its cluster with its cluster in a rerun, averaged over
    the reruns. A cluster's is the mean of its members'. `how` says in words what varied.
    """

    nodes: Floats
    clusters: Floats
    consensus: Clustering
    how: str

    def __repr__(self) -> str:
        return f"<Stability: mean confidence {self.nodes.mean():.0%}, {self.how}>"


def stability(
    result: Clustering, reruns: int = RERUNS.default, progress: Progress | None = None
) -> Stability:
    """Run the method again with other seeds or, if it uses none, on slightly perturbed graphs.

    >>> import clustering, networkx
    >>> result = clustering.cluster(clustering.as_graph(networkx.ring_of_cliques(6, 5)), "leiden")
    >>> float(stability(result).nodes.min())
    1.0
    """
    _check_repeatable(result)
    reruns, method = RERUNS.check(reruns), get_method(result.method)
    runs, same = (
        [],
        result.graph.replace(),
    )  # a copy, so that reruns do not crowd out what the graph remembers
    for number in range(reruns):
        report = _part_of(progress, number, reruns)
        if method.uses_seed:
            runs.append(_again(result, same, number + 1, report).labels)
        else:
            graph, place = _perturbed(result.graph, method.uses_weights, number)
            runs.append(_again(result, graph, 0, report).labels[place])

    overlaps = (Overlaps.of(result.labels, labels) for labels in runs)
    nodes = np.sum([each.jaccards()[each.of_node] for each in overlaps], axis=0) / reruns
    if method.uses_seed:
        varied = "other seeds"
    elif method.uses_weights:
        varied = f"the weights shaken by about {_WEIGHT_NOISE:.0%}"
    else:
        varied = f"{_EDGES_DROPPED:.0%} of the edges left out"
    how = f"{reruns} reruns with {varied}"
    labels = read_only(_consensus(result.graph, [result.labels, *runs]))
    details = {"why": f"The consensus of {method.title} over {how}."}
    consensus = Clustering(result.graph, labels, "consensus", details=details)
    return Stability(nodes, np.bincount(result.labels, nodes) / result.totals.size, consensus, how)


def sweep(
    result: Clustering,
    parameter: str,
    values: Iterable[Any],
    reference: Clustering | str | None = None,
    trials: int = _TRIALS.default,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Run the result's method at each value of one parameter, as for Cohen's Figures 9 to 16.

    A row a run: value, seed, clusters, modularity, and the share of nodes misclassified against `reference`,
    which is a clustering or a node attribute (by default `result`). A method without a seed gets one trial.
    """
    _check_repeatable(result)
    trials = _TRIALS.check(trials) if get_method(result.method).uses_seed else 1
    plan, rows = list(product(values, range(trials))), []
    for number, (value, trial) in enumerate(plan):
        run = _again(result, result.graph, trial, _part_of(progress, number, len(plan)), **{parameter: value})
        against = compare(run, reference or result)
        rows.append(
            (value, run.seed, run.n_clusters, run.modularity, against.misclassified / against.n_nodes)
        )
    return pd.DataFrame(rows, columns=["value", "seed", "clusters", "modularity", "misclassified"])


def _check_repeatable(result: Clustering) -> None:
    if result.method not in METHOD_NAMES:
        raise InputError(
            f"This clustering ({result.method}) comes from no method, so it cannot be run again."
        )


def _again(result: Clustering, graph: Graph, offset: int, progress: Progress, **changes: Any) -> Clustering:
    seed = (result.seed + offset) % int(SEED.high or 0)
    return cluster(graph, result.method, seed, progress, **(result.parameters | changes))


def _part_of(progress: Progress | None, number: int, total: int) -> Progress:
    report = progress or silent
    return lambda done, step: report((number + done) / total, f"Run {number + 1:,} of {total:,}")


def _perturbed(graph: Graph, by_weights: bool, seed: int) -> tuple[Graph, Labels]:
    """A slightly different graph, and each node's place in it. A new order breaks ties in new ways."""
    rng = np.random.default_rng(seed)
    sources, targets, weights = graph.edges()
    if by_weights:
        weights = weights / weights.max(initial=0) * rng.lognormal(0, _WEIGHT_NOISE, len(weights))
    else:
        weights = weights * (rng.random(len(weights)) >= _EDGES_DROPPED)
    place = rng.permutation(graph.n_nodes)
    half = sparse.csr_array((weights, (place[sources], place[targets])), shape=graph.adjacency.shape)
    half.eliminate_zeros()
    return Graph(half + half.T), place


def _consensus(graph: Graph, runs: list[Labels]) -> Labels:
    """Each node votes among the clusters of the most typical run. Those that most runs divide are divided."""
    typicality = np.zeros(len(runs))
    for one, other in combinations(range(len(runs)), 2):
        typicality[[one, other]] += Overlaps.of(runs[one], runs[other]).pair_jaccard()
    typical, n = runs[int(typicality.argmax())], graph.n_nodes

    ballots = []
    for labels in runs:
        overlaps = Overlaps.of(labels, typical)
        order, stands_for = np.argsort(overlaps.shared, kind="stable"), np.zeros(n, np.int64)
        stands_for[overlaps.first[order]] = overlaps.second[order]
        ballots.append(stands_for[labels])
    voted, most = typical, np.zeros(n)
    for ballot in [typical, *ballots]:
        votes = np.sum([ballot == other for other in ballots], axis=0)
        voted, most = np.where(votes > most, ballot, voted), np.maximum(votes, most)

    sources, targets, _ = graph.edges()
    together = sum((labels[sources] == labels[targets]).astype(np.int16) for labels in runs)
    kept = (2 * together >= len(runs)) & (voted[sources] == voted[targets])
    agreed = sparse.coo_array((kept[kept], (sources[kept], targets[kept])), shape=(n, n))
    return by_size(sparse.csgraph.connected_components(agreed, directed=False)[1].astype(np.int64))
