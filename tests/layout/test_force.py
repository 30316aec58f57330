import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

from clustering import Graph
from clustering.layout import force_layout, repulsion
from clustering.support.arrays import grouped
from tests.graphs import from_nx, random_graph


def pushes_of(points, masses, groups):
    pushes = np.zeros((len(points), 3))
    repulsion.repel(repulsion.tree_of(points, *grouped(groups)), points, masses, 1e-9, pushes)
    return pushes


def test_the_tree_gives_nearly_the_sum_over_all_pairs_of_a_group():
    rng = np.random.default_rng(0)
    points, masses, groups = rng.normal(size=(900, 2)), rng.uniform(1, 5, 900), rng.integers(0, 2, 900)
    gaps = points[:, None] - points
    exact = (masses * (groups[:, None] == groups) / ((gaps**2).sum(axis=2) + 1e-9))[..., None] * gaps
    error = pushes_of(points, masses, groups)[:, :2] - exact.sum(axis=1)
    assert np.linalg.norm(error) < 0.03 * np.linalg.norm(exact.sum(axis=1))


def test_the_number_of_threads_changes_nothing(monkeypatch):
    graph = random_graph(0, n=300, p=0.02)
    monkeypatch.setattr(repulsion, "_NODES_WORTH_A_THREAD", 50)
    found = []
    for threads in (1, 3):
        monkeypatch.setattr(repulsion, "n_threads", lambda threads=threads: threads)
        found.append(force_layout(graph))
    assert np.array_equal(*found)


def test_the_seed_matters_and_the_unit_of_weight_does_not():
    graph = random_graph(1)
    assert np.array_equal(force_layout(graph), force_layout(Graph(graph.adjacency * 1e6)))
    assert not np.allclose(force_layout(graph), force_layout(graph, seed=1))


def test_a_grid_unfolds():
    source = nx.grid_2d_graph(20, 20)
    assert np.corrcoef(pdist(force_layout(from_nx(source))), pdist(np.array(source)))[0, 1] > 0.9


@pytest.mark.parametrize("seed", range(2))
def test_planted_groups_show_and_a_random_graph_has_no_gaps(seed):
    points = force_layout(from_nx(nx.planted_partition_graph(8, 50, 0.2, 0.005, seed=seed)), seed)
    assert (KDTree(points).query(points, 2)[1][:, 1] // 50 == np.arange(400) // 50).mean() > 0.95

    points = force_layout(from_nx(nx.gnm_random_graph(400, 2400, seed=seed)), seed)
    tree, probes = KDTree(points), np.random.default_rng(0).uniform(-1, 1, (500, 2))
    holes = tree.query(points.mean(axis=0) + probes * points.std(axis=0))[0]
    assert holes.max() < 2.5 * np.median(tree.query(points, 2)[0][:, 1])
