import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

from clustering import Clustering, InputError, cluster
from clustering.generators import lfr, ring_of_cliques
from clustering.layout import arrange, choice, force_layout, given_positions, grouped_layout, layout
from clustering.layout.map import MOST_DISCS, map_level
from clustering.levels import Level, Series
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


@pytest.mark.parametrize("place", [layout, force_layout])
@pytest.mark.parametrize("name", SHAPES)
def test_nodes_get_distinct_repeatable_places(name, place):
    graph = from_nx(SHAPES[name])
    points = place(graph)
    assert points.shape == (graph.n_nodes, 2)
    assert np.array_equal(points, place(graph))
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


def test_every_level_is_in_patches_and_the_clusters_fill_the_picture():
    nodes = np.arange(1920)
    source = nx.planted_partition_graph(48, 40, 0.3, 0.002, seed=0)
    levels = tuple(Level(nodes // size, size * 100 + np.arange(1920 // size)) for size in (480, 160, 80, 40))
    result = Clustering(from_nx(source), levels[2].labels, "given", series=Series(levels, 2, 10**6), level=2)
    points = grouped_layout(result)
    assert np.array_equal(points, grouped_layout(result.levels[0]))
    nearest = KDTree(points).query(points, 4)[1][:, 1:]
    for level in levels:
        assert (level.labels[nearest] == level.labels[:, None]).mean() > 0.9
    centres = points.reshape(4, 480, 2).mean(axis=1)
    assert (KDTree(centres).query(points)[1] == levels[0].labels).mean() > 0.75
    anywhere = np.random.default_rng(0).uniform(points.min(axis=0), points.max(axis=0), (2000, 2))
    assert (KDTree(points).query(anywhere)[0] < 2).mean() > 0.3
    assert 1 < np.divide(*np.ptp(points, axis=0)) < 1.6


@pytest.mark.parametrize("kind", ["force", "grouped"])
def test_small_pieces_lie_under_the_main_body(kind):
    source = nx.disjoint_union_all([nx.ring_of_cliques(6, 8), nx.path_graph(3), nx.empty_graph(40)])
    points = arrange(cluster(from_nx(source), "leiden"), kind)[0]
    assert points[48:, 1].max() < points[:48, 1].min()


def test_clusters_are_set_apart_by_default_only_if_they_are_strong_or_the_graph_is_large(monkeypatch):
    assert arrange(cluster(ring_of_cliques(8, 6), "leiden"))[1] == "grouped"
    chance = cluster(from_nx(nx.gnm_random_graph(150, 600, seed=0)), "leiden")
    points, kind = arrange(chance)
    assert kind == "force"
    assert np.array_equal(points, force_layout(chance.graph))
    with pytest.raises(InputError, match="no positions"):
        arrange(chance, "file")
    with pytest.raises(InputError, match="grouped"):
        arrange(chance, "groupd")
    monkeypatch.setattr(choice, "QUICK_NODES", 100)
    assert arrange(chance)[1] == "grouped"


@pytest.mark.parametrize("kind", ["force", "grouped"])
def test_progress_rises_and_can_cancel(kind):
    result, shares = cluster(lfr(), "leiden"), []
    arrange(result, kind, progress=lambda share, words: shares.append(share))
    assert len(shares) > 5
    assert np.diff([0, *shares, 1]).min() >= -1e-9
    with pytest.raises(ZeroDivisionError):
        arrange(result, kind, progress=lambda share, words: 1 / 0)


@pytest.mark.parametrize("seed", range(3))
def test_a_chain_of_a_few_clusters_is_not_drawn_as_a_row(seed):
    source = nx.disjoint_union_all([nx.complete_graph(12)] * 4)
    source.add_edges_from([(0, 12), (13, 24), (25, 36)])
    assert np.divide(*np.ptp(layout(from_nx(source), np.arange(48) // 12, seed), axis=0)) < 1.8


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
