"""Two methods that analysts already know, each from a library."""

import random
from typing import Any

import graspologic_native
import numpy as np

from clustering.graph import Graph
from clustering.methods.base import Cost, Method, Outcome
from clustering.parameters import Parameter
from clustering.support.arrays import Csr, Labels
from clustering.support.progress import Progress
from clustering.support.structure import connected_parts, edge_list

_EDGES_A_REPORT = 100_000
_VISITS_A_REPORT = 2_000
_PASSING = "Passing labels between neighbours"


def leiden_labels(csr: Csr, resolution: float = 1.0, seed: int = 0, iterations: int = 2) -> Labels:
    """Leiden's clusters for modularity at `resolution`, numbered from 0 without gaps. Each is connected.

    Traag, Waltman and van Eck, "From Louvain to Leiden: guaranteeing well-connected communities".
    """
    n = len(csr.indptr) - 1
    labels = np.arange(n)
    if len(csr.indices):
        _, found = graspologic_native.leiden_csr(
            csr.indptr.astype(np.int64),
            np.ascontiguousarray(csr.indices),
            np.ascontiguousarray(csr.weights),
            n,
            resolution=resolution,
            iterations=iterations,
            seed=seed,
        )
        labels[np.fromiter(found, np.int64, len(found))] = np.fromiter(found.values(), np.int64, len(found))
    return np.unique(connected_parts(csr.indptr, csr.indices, labels), return_inverse=True)[1]


def _leiden(graph: Graph, seed: int, progress: Progress, resolution: float, iterations: int) -> Outcome:
    progress(0.05, "Moving nodes and merging clusters")
    return Outcome(leiden_labels(graph.csr, resolution, seed, iterations))


class _Ticking(random.Random):
    """networkx takes no callback, but asks its random numbers to choose a label for each node it visits."""

    def __init__(self, seed: int, progress: Progress, n_nodes: int) -> None:
        super().__init__(seed)
        self._progress, self._n_nodes, self._visits = progress, n_nodes, 0

    def choice(self, seq: Any) -> Any:
        self._visits += 1
        if self._visits % _VISITS_A_REPORT == 0:
            self._progress(1 - 0.7 * self._n_nodes / (self._n_nodes + self._visits), _PASSING)
        return super().choice(seq)


def _label_propagation(graph: Graph, seed: int, progress: Progress) -> Outcome:
    """Traag and Šubelj, "Large network community detection by fast label propagation"."""
    import networkx as nx  # slow to import, and Leiden has no need of it

    network, edges = nx.empty_graph(graph.n_nodes), edge_list(graph.csr)
    for start in range(0, graph.n_edges, _EDGES_A_REPORT):
        progress(0.3 * start / graph.n_edges, "Listing the edges")
        columns = (column[start : start + _EDGES_A_REPORT].tolist() for column in edges)
        network.add_weighted_edges_from(zip(*columns, strict=True))
    progress(0.3, _PASSING)
    groups = nx.community.fast_label_propagation_communities(
        network, weight="weight" if graph.is_weighted else None, seed=_Ticking(seed, progress, graph.n_nodes)
    )
    labels = np.empty(graph.n_nodes, np.int64)
    for label, members in enumerate(groups):
        labels[list(members)] = label
    return Outcome(connected_parts(graph.csr.indptr, graph.csr.indices, labels))


LEIDEN = Method(
    "leiden",
    "Leiden",
    "The usual way to maximise modularity. On a large graph it merges small groups unless you raise the "
    "resolution.",
    _leiden,
    (
        Parameter(
            "resolution",
            float,
            1.0,
            "Resolution",
            "Higher values give more and smaller clusters. 1 is plain modularity.",
            low=1e-6,
            high=1_000_000,
            usual=(0.1, 10.0),
        ),
        Parameter(
            "iterations",
            int,
            2,
            "Iterations",
            "How many times the method runs, each time from its last result.",
            low=1,
            high=100,
            usual=(1, 10),
            advanced=True,
        ),
    ),
    cost=lambda graph, resolution, iterations: Cost(1.5e-6 * graph.n_edges * iterations, 150 * graph.n_edges),
)

LABEL_PROPAGATION = Method(
    "label-propagation",
    "Label propagation",
    "Each node takes its neighbours' commonest label. It needs no settings, but one label can flood a graph "
    "with hubs or blurred groups.",
    _label_propagation,
    cost=lambda graph: Cost((3e-5 if graph.is_weighted else 1.2e-5) * graph.n_edges, 450 * graph.n_edges),
)
