"""Graphs that have no groups, though all of them divide far better than random wiring does."""

from collections.abc import Callable
from itertools import combinations

import networkx as nx
import numpy as np
from numpy.random import default_rng
from scipy import sparse
from scipy.spatial import KDTree

from benchmarks.inputs.graphs import from_pairs
from clustering import Graph
from clustering.points import neighbour_graph


def uniform_points(n: int, degree: int, seed: int, dimensions: int = 2) -> Graph:
    return neighbour_graph(default_rng(seed).random((n, dimensions)), degree)


def one_gaussian(n: int, degree: int, seed: int, dimensions: int = 5) -> Graph:
    return neighbour_graph(default_rng(seed).normal(size=(n, dimensions)), degree)


def grid(n: int, degree: int, seed: int) -> Graph:
    """Squares, with their diagonals from a degree of 8 and in three dimensions from 16."""
    dimensions = 3 if degree >= 16 else 2
    places = np.argwhere(np.ones([round(n ** (1 / dimensions)) + seed % 3] * dimensions))
    return from_pairs(
        len(places), KDTree(places).query_pairs(1.5 if degree >= 8 else 1.1, output_type="ndarray")
    )


def geometric(n: int, degree: int, seed: int) -> Graph:
    reach = np.sqrt(degree / (np.pi * n))
    return from_pairs(n, KDTree(default_rng(seed).random((n, 2))).query_pairs(reach, output_type="ndarray"))


def small_world(n: int, degree: int, seed: int, rewired: float = 0.1) -> Graph:
    return from_pairs(n, np.array(nx.watts_strogatz_graph(n, degree, rewired, seed).edges))


def team_members(n: int, degree: int, seed: int, size: int = 5) -> np.ndarray:
    """A row a team, of people drawn at random. A degree of 12 gives 600 teams of five among 1,000."""
    rng = default_rng(seed)
    return np.array([rng.choice(n, size, replace=False) for _ in range(n * degree // (size * (size - 1)))])


def random_teams(n: int, degree: int, seed: int, size: int = 5) -> Graph:
    teams = team_members(n, degree, seed, size)
    return from_pairs(n, np.concatenate([teams[:, pair] for pair in combinations(range(size), 2)]))


def triadic_closure(n: int, degree: int, seed: int, closing: float = 0.7) -> Graph:
    return from_pairs(n, np.array(nx.powerlaw_cluster_graph(n, degree // 2, closing, seed).edges))


def noise_correlations(n: int, degree: int, seed: int, samples: int = 20) -> Graph:
    correlations = np.triu(np.corrcoef(default_rng(seed).normal(size=(n, samples))), 1)
    kept = correlations * (correlations > np.quantile(correlations, 1 - degree / (2 * n)))
    return Graph(sparse.csr_array(kept + kept.T))


def as_edge_list(graph: Graph) -> Graph:
    """The graph without its weights and its points."""
    return from_pairs(graph.n_nodes, np.column_stack(graph.edges()[:2]))


KINDS: dict[str, Callable[[int, int, int], Graph]] = {
    "nearest neighbours of uniform points": uniform_points,
    "nearest neighbours of one Gaussian": one_gaussian,
    "grid": grid,
    "random geometric graph": geometric,
    "small-world ring": small_world,
    "random teams of five": random_teams,
    "preferential attachment with triadic closure": triadic_closure,
    "thresholded correlations of noise": noise_correlations,
}
