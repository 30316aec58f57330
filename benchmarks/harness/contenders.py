"""Our methods and their peers as calls to be timed, and the measures that judge what they return."""

import warnings
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np
from scipy import sparse

from benchmarks.inputs.graphs import to_igraph, to_networkit
from clustering import Clustering, Graph, cluster, measures
from clustering.support.arrays import Labels

Run = Callable[[], Any]

K = 82  # what Blondel's method finds on Cond-Mat, and so where the GANC paper compares
_METIS_MEAN_WEIGHT = 100  # METIS takes whole numbers


def ours(method: str, graph: Graph, **parameters: Any) -> Run:
    return lambda: cluster(graph, method, **parameters)


def our_layout(graph: Graph) -> Run:
    from clustering.layout import layout

    return lambda: layout(graph)


def networkit(algorithm: str, graph: Graph) -> Run:
    peer, build = to_networkit(graph), getattr(import_module("networkit").community, algorithm)
    return lambda: build(peer).run().getPartition().getVector()


def _weights(graph: Graph) -> str | None:
    return "weight" if graph.is_weighted else None


def infomap(graph: Graph) -> Run:
    peer = to_igraph(graph)
    return lambda: peer.community_infomap(edge_weights=_weights(graph), trials=1).membership


def fastgreedy(graph: Graph) -> Run:
    peer = to_igraph(graph)
    return lambda: peer.community_fastgreedy(weights=_weights(graph)).as_clustering().membership


def fruchterman_reingold(graph: Graph) -> Run:
    peer = to_igraph(graph)
    return lambda: peer.layout_fruchterman_reingold(weights=_weights(graph)).coords


def paris(graph: Graph) -> Run:
    from sknetwork.hierarchy import Paris

    matrix = sparse.csr_matrix(graph.adjacency, copy=True)
    return lambda: Paris().fit_predict(matrix)


def metis(graph: Graph) -> Run:
    import pymetis

    whole = pymetis.zero_copy_dtype()
    indptr, indices, weights = graph.csr
    adjacency = pymetis.CSRAdjacency(indptr.astype(whole), indices.astype(whole))
    rounded = np.ceil(_METIS_MEAN_WEIGHT * weights).astype(whole) if graph.is_weighted else None
    return lambda: pymetis.part_graph(K, adjacency, eweights=rounded).vertex_part


def spectral_clustering(solver: str, k: int, graph: Graph) -> Run:
    from sklearn.cluster import SpectralClustering

    if solver == "amg":
        import_module("pyamg")
    warnings.simplefilter("ignore")  # lobpcg lists every residual that misses its tolerance
    matrix = graph.adjacency.copy()
    model = SpectralClustering(k, affinity="precomputed", eigen_solver=solver, random_state=0)
    return lambda: model.fit_predict(matrix)


def _labels(result: Any) -> Labels:
    return result.labels if isinstance(result, Clustering) else np.asarray(result)


def agreement_and_q(graph: Graph, planted: Labels | None, result: Any) -> str:
    from sklearn.metrics import adjusted_rand_score

    labels = _labels(result)
    found = f"Q {measures.modularity(graph, labels):.3f}, k = {len(np.unique(labels)):,}"
    return found if planted is None else f"ARI {adjusted_rand_score(planted, labels):.3f}, {found}"


def mean_nassoc(graph: Graph, planted: Labels | None, result: Any) -> str:
    labels = _labels(result)
    k = len(np.unique(labels))
    return f"NAssoc/k {measures.normalised_association(graph, labels) / k:.3f} at k = {k:,}"


def mean_nassoc_of_level(graph: Graph, planted: Labels | None, result: Any) -> str:
    """GANC's hierarchy and Paris's dendrogram, each cut at the same k."""
    if isinstance(result, Clustering):
        return mean_nassoc(graph, planted, cluster(result.graph, "ganc", k=K))
    from sknetwork.hierarchy import cut_straight

    return mean_nassoc(graph, planted, cut_straight(result, n_clusters=K))


def edge_length(graph: Graph, planted: Labels | None, result: Any) -> str:
    """The mean length of an edge, as a share of the mean distance between any two nodes."""
    points, (sources, targets, _) = np.asarray(result), graph.edges()
    one, other = np.random.default_rng(0).integers(graph.n_nodes, size=(2, 100_000))
    edges = np.linalg.norm(points[sources] - points[targets], axis=1).mean()
    return f"edge length {edges / np.linalg.norm(points[one] - points[other], axis=1).mean():.3f}"
