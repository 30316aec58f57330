import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

from clustering import Clustering
from clustering.generators import lfr, ring_of_cliques
from clustering.layout import given_positions, layout
from clustering.layout.map import MOST_DISCS, map_level
from tests.graphs import from_nx

SHAPES = {
    "one node": nx.empty_graph(1),
    "no edges": nx.empty_graph(300),
    "one edge": nx.path_graph(2),
    "star": nx.star_graph(700),
    "path": nx.path_graph(700),
    "clique": nx.complete_graph(40),
    "pieces": nx.disjoint_union_all([nx.path_graph(n) for n in range(1, 30)]),
}


@pytest.mark.parametrize("name", SHAPES)
def test_nodes_get_distinct_repeatable_places(name):
    graph = from_nx(SHAPES[name])
    points = layout(graph)
    assert points.shape == (graph.n_nodes, 2)
    assert np.array_equal(points, layout(graph))
    assert pdist(points).min(initial=2) > 1


def test_a_giant_cluster_among_many_small_ones_leaves_no_vast_gaps():
    graph = from_nx(nx.barabasi_albert_graph(4000, 2, seed=0))
    points = layout(graph, np.maximum(np.arange(4000) // 2, 1200))
    assert np.ptp(points, axis=0).prod() < 100 * graph.n_nodes
    assert KDTree(points).query(points, 2)[0][:, 1].min() > 1


def test_clusters_lie_apart():
    graph = lfr()
    groups = graph.attributes["group"].to_numpy()
    points = layout(graph, groups)
    assert (groups[KDTree(points).query(points, 2)[1][:, 1]] == groups).mean() > 0.99


def test_linked_clusters_lie_close():
    graph = ring_of_cliques(24, 5)
    centres = layout(graph, np.arange(120) // 5).reshape(24, 5, 2).mean(axis=1)
    along_the_ring = np.linalg.norm(centres - np.roll(centres, 1, axis=0), axis=1)
    assert along_the_ring.max() < 2 * pdist(centres).min()  # no room for another cluster in between


def test_positions_from_a_file_count_only_if_complete():
    graph = from_nx(nx.path_graph(2))
    placed = graph.replace(attributes=pd.DataFrame({"x": [0, 1], "y": [2, 3]}))
    assert given_positions(placed).tolist() == [[0, 2], [1, 3]]
    assert given_positions(graph.replace(attributes=pd.DataFrame({"x": [0, None], "y": [2, 3]}))) is None


@pytest.mark.parametrize("source", [nx.ring_of_cliques(1500, 3), nx.empty_graph(4500)])
def test_the_map_reaches_every_cluster_through_small_levels(source):
    result = Clustering(from_nx(source), np.arange(4500) // 3, "thirds")
    reached, waiting = [], [None]
    while waiting:
        level = map_level(result, waiting.pop())
        assert 1 < len(level.discs) <= MOST_DISCS
        assert (pdist(level.centres) > pdist(level.radii[:, None], lambda a, b: a[0] + b[0])).all()
        reached += [disc[0] for disc in level.discs if len(disc) == 1]
        waiting += [disc for disc in level.discs if len(disc) > 1]
    assert sorted(reached) == list(range(1500))
