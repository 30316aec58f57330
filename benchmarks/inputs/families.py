"""Graphs with planted groups, and graphs with none, for measuring accuracy."""

from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
from scipy import sparse
from sklearn import datasets
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import scale

from benchmarks.inputs.graphs import from_pairs, labelled, lfr, with_known_groups
from clustering import Graph, generators
from clustering.support.arrays import Floats, Labels

Known = tuple[Graph, Labels]


def planted(graph: Graph) -> Known:
    return graph, graph.attributes["group"].to_numpy(np.int64)


def from_networkx(source: nx.Graph) -> Graph:
    return from_pairs(len(source), np.array(nx.convert_node_labels_to_integers(source).edges()))


def reweighted(known: Known, weigh: Callable[..., Floats]) -> Known:
    """The graph with the weights ``weigh(rng, is_inside, sources, targets)``."""
    graph, groups = known
    sources, targets, _ = graph.edges()
    weights = weigh(np.random.default_rng(0), groups[sources] == groups[targets], sources, targets)
    half = sparse.csr_array((weights, (sources, targets)), shape=(graph.n_nodes, graph.n_nodes), dtype=float)
    return Graph(half + half.T), groups


def _unrelated(n: int, mean_degree: float, k: int) -> Known:
    """Edges that know nothing of the groups."""
    return generators.no_groups(n, mean_degree), np.arange(n) % k


_CLASSICS = ("karate", "football", "polbooks", "polblogs", "email-Eu-core")
_COLLECTED = (
    *("citeseer", "cora-ai", "cora-databases", "cora-hardware", "cora-retrieval", "cora-systems", "eurosis"),
    *("news-2", "news-2-weighted", "news-3a", "news-3b", "news-5", "school"),
)

REAL: dict[str, Callable[[], Known]] = {
    **{name: partial(labelled, name) for name in _CLASSICS},
    **{name: partial(with_known_groups, name) for name in _COLLECTED},
}

PLANTED: dict[str, Callable[[], Known]] = {
    **{f"LFR(5000, {mixing})": partial(lfr, 5000, mixing) for mixing in (0.1, 0.3, 0.5, 0.6, 0.7)},
    "ring of 24 five-cliques": lambda: planted(generators.ring_of_cliques(24, 5)),
    "ring of 1,000 four-cliques": lambda: planted(generators.ring_of_cliques(1000, 4)),
}

WEIGHTED: dict[str, Callable[[], Known]] = {
    "LFR(2000, 0.7), twice as heavy inside": lambda: planted(generators.lfr(2000, 0.7, weighted=True)),
    "LFR(2000, 0.5), heavy-tailed noise for weights": lambda: reweighted(
        lfr(2000, 0.5), lambda rng, inside, *_: rng.lognormal(0, 2, len(inside))
    ),
    "LFR(2000, 0.4), heavier between groups": lambda: reweighted(
        lfr(2000, 0.4), lambda rng, inside, *_: rng.uniform(1, 2, len(inside)) * (3 - 2 * inside)
    ),
    "random edges, 10 groups in the weights alone": lambda: reweighted(
        _unrelated(600, 60, 10), lambda rng, inside, *_: 1 + rng.poisson(1 + 4 * inside)
    ),
    "complete graph, 6 groups in noisy similarities": lambda: reweighted(
        _unrelated(180, 179, 6), lambda rng, inside, *_: rng.normal(0.5 + 0.12 * inside, 0.1).clip(0.01)
    ),
    "complete graph, 4 groups, busy and quiet nodes": lambda: reweighted(
        _unrelated(160, 159, 4),
        lambda rng, inside, *ends: rng.lognormal(0.7 * inside + rng.normal(size=160)[list(ends)].sum(0), 0.5),
    ),
    "similar documents": lambda: planted(generators.documents()),
}


def _blocks(source: nx.Graph) -> Known:
    groups = {node: at for at, block in enumerate(source.graph["partition"]) for node in block}
    return from_networkx(source), np.array([groups[node] for node in source])


def _networkx_lfr() -> Known:
    source = nx.LFR_benchmark_graph(
        1000, 2.5, 1.5, 0.25, average_degree=8, max_degree=60, min_community=15, max_community=120, seed=2
    )
    source.graph["partition"] = {frozenset(source.nodes[node]["community"]) for node in source}
    return _blocks(source)


def _by_chances(chances: Floats, groups: Labels) -> Known:
    drawn = np.triu(np.random.default_rng(0).random(chances.shape) < chances, 1)
    return from_pairs(len(groups), np.argwhere(drawn)), groups


def _bipartite() -> Known:
    groups, side = np.arange(900) % 12, np.arange(900) < 300
    return _by_chances((side[:, None] != side) * np.where(groups[:, None] == groups, 0.2, 0.006), groups)


def _with_hubs() -> Known:
    groups, pull = np.arange(1500) % 15, np.arange(1, 1501) ** -0.7
    chances = np.outer(pull, pull) * np.where(groups[:, None] == groups, 30, 1)
    return _by_chances(chances * 15_000 / chances.sum(), groups)


def _nearest_neighbours(name: str) -> Known:
    points, groups = getattr(datasets, f"load_{name}")(return_X_y=True)
    near = kneighbors_graph(points if name == "digits" else scale(points), 10)
    return from_pairs(len(groups), np.column_stack(near.nonzero())), groups


OTHERS: dict[str, Callable[[], Known]] = {
    "NetworkX's LFR, mean degree 8": _networkx_lfr,
    "Gaussian group sizes": lambda: _blocks(
        nx.gaussian_random_partition_graph(800, 25, 3, 0.25, 0.008, seed=1)
    ),
    "relaxed caveman": lambda: (from_networkx(nx.relaxed_caveman_graph(60, 7, 0.3, 1)), np.arange(420) // 7),
    "groups of 5 to 320": lambda: _blocks(
        nx.random_partition_graph([5, 10, 20, 40, 80, 160, 320] * 2, 0.3, 0.004, seed=1)
    ),
    "bipartite, 12 groups": _bipartite,
    "15 groups with hubs": _with_hubs,
    "groups within regions": lambda: planted(generators.nested_groups(5000, 5)),
    "nearest neighbours: digits": lambda: _nearest_neighbours("digits"),
    "nearest neighbours: wine": lambda: _nearest_neighbours("wine"),
    "nearest neighbours: iris": lambda: _nearest_neighbours("iris"),
}

RANDOM: dict[str, Callable[[int], Graph]] = {
    "uniform, 30 nodes, mean degree 4": lambda seed: generators.no_groups(30, 4, seed=seed),
    "uniform, 300 nodes, mean degree 8": lambda seed: generators.no_groups(300, 8, seed=seed),
    "uniform, 1,000 nodes, mean degree 2": lambda seed: generators.no_groups(1000, 2, seed=seed),
    "uniform, 100 nodes, mean degree 50": lambda seed: generators.no_groups(100, 50, seed=seed),
    "skewed, 100 nodes, mean degree 5": lambda seed: generators.no_groups(100, 5, True, seed),
    "skewed, 1,000 nodes, mean degree 10": lambda seed: generators.no_groups(1000, 10, True, seed),
    "preferential attachment, 500 nodes": lambda seed: from_networkx(nx.barabasi_albert_graph(500, 2, seed)),
    "3-regular, 200 nodes": lambda seed: from_networkx(nx.random_regular_graph(3, 200, seed)),
    "uniform, 200 nodes, random weights": lambda seed: reweighted(
        planted(generators.no_groups(200, 8, seed=seed)),
        lambda rng, edges, *_: rng.lognormal(0, 1, len(edges)),
    )[0],
}
