"""The hierarchies of GANC and of Newman's method, each built once for a graph."""

import numpy as np

from clustering.graph import Graph
from clustering.hierarchy import Hierarchy
from clustering.measures.main_body import Body, main_body
from clustering.measures.quality import modularity
from clustering.methods.agglomerative.engine import Agglomeration, agglomerate
from clustering.support.arrays import Floats, read_only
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


def _hierarchy(body: Body, found: Agglomeration, first_value: float) -> Hierarchy:
    n = len(body.nodes)
    values: Floats = np.cumsum(np.concatenate(([first_value], found.gains)))
    leaves, k = body.labels_of_whole(np.arange(n)), n - np.arange(len(values))
    return Hierarchy(read_only(leaves), read_only(found.merges), read_only(k), read_only(values))
