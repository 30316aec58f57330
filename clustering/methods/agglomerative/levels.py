"""The hierarchies of GANC and of Newman's method, each built once for a graph, and their levels."""

from collections.abc import Iterable

import numpy as np

from clustering.graph import Graph
from clustering.hierarchy import Hierarchy
from clustering.measures.agreement import Overlaps
from clustering.measures.main_body import Body, main_body
from clustering.measures.quality import modularity
from clustering.methods.agglomerative.engine import Agglomeration, agglomerate
from clustering.methods.auto.merging import tidied
from clustering.methods.auto.nesting import APART, MOST_LEVELS
from clustering.methods.auto.network import Network
from clustering.methods.base import Outcome
from clustering.support.arrays import Floats, Labels, read_only
from clustering.support.louvain import without_gaps
from clustering.support.progress import Progress, silent


def nassoc_hierarchy(graph: Graph, progress: Progress = silent) -> Hierarchy:
    """Greedy merges for normalised association. The values are the NAssoc of the main body alone."""

    def build() -> Hierarchy:
        body = main_body(graph)
        return _hierarchy(body, agglomerate(body.graph, None, progress), 0.0)

    return graph.derived("nassoc hierarchy", build)


def modularity_hierarchy(graph: Graph, progress: Progress = silent) -> Hierarchy:
    """Greedy merges for modularity. The values are the Q of the whole graph, small pieces included."""

    def build() -> Hierarchy:
        body = main_body(graph)
        share = graph.strengths[body.nodes].sum() / graph.strengths.sum()
        found = agglomerate(body.graph, body.graph.strengths.sum() / share, progress)
        return _hierarchy(body, found, modularity(graph, body.labels_of_whole(np.arange(len(body.nodes)))))

    return graph.derived("modularity hierarchy", build)


def with_levels(graph: Graph, outcome: Outcome, candidates: Iterable[int]) -> Outcome:
    """The outcome with further levels: the first few of these k that lie well apart from one another.

    Refining moves nodes across the hierarchy's borders. So a coarser level joins the outcome's clusters
    whole, and in a finer one a node that has moved goes to the closest part of its new cluster.
    """
    assert outcome.hierarchy
    own, cut = outcome.details["k"], outcome.hierarchy.cut
    ks = [own]
    for k in candidates:
        if len(ks) < MOST_LEVELS and not any(1 / APART < k / other < APART for other in ks):
            ks.append(k)
    network = Network.of(graph, graph.csr.weights)

    def joined(labels: Labels, k: int) -> Labels:
        return without_gaps(Overlaps.of(labels, cut(k)).majority()[labels])

    def split(labels: Labels, k: int) -> Labels:
        parts = Overlaps.of(cut(k), labels)
        is_nested = len(parts.shared) == len(parts.first_sizes)
        return parts.of_node if is_nested else tidied(network, cut(k), 1, labels)

    for side, step, wanted in (
        (outcome.coarser, joined, sorted((k for k in ks if k < own), reverse=True)),
        (outcome.finer, split, sorted(k for k in ks if k > own)),
    ):
        last = without_gaps(outcome.labels)
        for k in wanted:
            labels = step(last, k)
            if labels.max() != last.max() and (found := network.body_clusters(labels)) > 1:
                side.append(Outcome(last := labels, details={"k": found}))
    outcome.coarser.reverse()
    return outcome


def _hierarchy(body: Body, found: Agglomeration, first_value: float) -> Hierarchy:
    n = len(body.nodes)
    values: Floats = np.cumsum(np.concatenate(([first_value], found.gains)))
    leaves, k = body.labels_of_whole(np.arange(n)), n - np.arange(len(values))
    return Hierarchy(read_only(leaves), read_only(found.merges), read_only(k), read_only(values))
