import json
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from sklearn.metrics import adjusted_mutual_info_score

from clustering import Graph, cluster, generators, read_graph
from clustering.measures.description_length import bits_saved
from tests.graphs import from_nx, partition, random_graph


def agreement(graph, result):
    return adjusted_mutual_info_score(graph.attributes["group"], result.labels)


def assert_nested(levels):
    for wide, narrow in pairwise(levels):
        assert wide.n_clusters < narrow.n_clusters == len(set(zip(wide.labels, narrow.labels, strict=True)))


def warns_of_chance(result):
    warned = any("no more structure than chance" in warning for warning in result.warnings)
    assert warned == (result.details["evidence"] == "none")
    return warned


def reweighted(graph, weigh):
    sources, targets, _ = graph.edges()
    groups = graph.attributes["group"].to_numpy()
    weights = weigh(np.random.default_rng(0), groups[sources] == groups[targets])
    half = sparse.csr_array((weights, (sources, targets)), shape=graph.adjacency.shape)
    return Graph(half + half.T, attributes=graph.attributes)


@pytest.mark.parametrize(
    ("graph", "least"),
    [
        (generators.ring_of_cliques(100, 5), 1),
        (generators.ring_of_cliques(200, 3), 1),
        (generators.linked_cliques(), 1),
        (generators.groups(2, 100, 0.15, 0.02), 0.95),
        (generators.lfr(1000, 0.55), 0.95),
        (generators.lfr(1000, 0.3, (3, 20), (10, 30)), 0.95),
        (generators.hub_and_spokes(), 0.85),
    ],
    ids=["ring", "triangles", "4-cliques", "halves", "blurred", "sparse", "hubs"],
)
def test_finds_planted_groups_at_any_scale(graph, least):
    result = cluster(graph)
    assert agreement(graph, result) >= least - 1e-9 and not result.warnings


@pytest.mark.parametrize(
    "graph", [generators.groups(6, 200, 0.025, 0.004), generators.groups(2, 500, 0.01, 0.002)]
)
def test_finds_groups_too_faint_for_leiden(graph):
    result = cluster(graph)
    assert agreement(graph, result) > agreement(graph, cluster(graph, "leiden")) + 0.2 and not result.warnings


@pytest.mark.parametrize(
    ("graph", "weigh"),
    [
        (generators.groups(5, 20, 1, 1), lambda rng, inside: rng.lognormal(0.6 * inside, 0.3)),
        (generators.lfr(600, 0.3), lambda rng, inside: rng.lognormal(0, 3, len(inside))),
        (generators.lfr(600, 0.3), lambda rng, inside: 5.0 - 4 * inside),
    ],
    ids=["groups in the weights alone", "wild weights", "misleading weights"],
)
def test_uses_weights_where_they_help(graph, weigh):
    weighted = reweighted(graph, weigh)
    result = cluster(weighted)
    assert agreement(graph, result) > 0.98 and result.details["bits"] > 10
    assert (cluster(Graph(weighted.adjacency * 1e-6)).labels == result.labels).all()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("skewed", [False, True])
@pytest.mark.parametrize(("n", "mean_degree"), [(40, 5), (400, 2.5), (300, 10)])
def test_warns_on_random_graphs(n, mean_degree, skewed, seed):
    result = cluster(generators.no_groups(n, mean_degree, skewed, seed))
    assert warns_of_chance(result) and result.n_clusters - result.n_pieces > 1


@pytest.mark.parametrize("p", [0.08, 1])
def test_warns_on_random_weights(p):
    assert warns_of_chance(cluster(random_graph(0, n=80, p=p, connected=False)))


@pytest.mark.parametrize(
    "network",
    [
        nx.karate_club_graph(),
        nx.Graph(nx.karate_club_graph().edges),
        nx.les_miserables_graph(),
        nx.ring_of_cliques(3, 3),
        nx.ring_of_cliques(4, 5),
        nx.barbell_graph(4, 0),
        nx.barbell_graph(5, 1),
        nx.disjoint_union(nx.complete_graph(6), nx.complete_graph(9)),
        nx.grid_2d_graph(12, 12),
    ],
    ids=str,
)
def test_no_warning_on_clear_structure(network):
    graph = from_nx(network)
    for seed in range(3):
        result = cluster(graph, seed=seed)
        assert not result.warnings and result.n_clusters > 1


def test_football(public_data):
    graph = read_graph(public_data / "real" / "football.gml")
    result = cluster(graph)
    assert adjusted_mutual_info_score(graph.attributes["value"], result.labels) > 0.87
    assert result.details["evidence"] == "strong" and not result.warnings


@pytest.mark.parametrize(
    "network",
    [nx.path_graph(2), nx.complete_graph(40), nx.star_graph(600), nx.complete_bipartite_graph(6, 9)],
    ids=str,
)
def test_a_graph_without_parts_stays_whole(network):
    result = cluster(from_nx(network))
    assert result.n_clusters == 1 and warns_of_chance(result) and result.details["alternatives"] == []


def test_a_clique_beside_a_smaller_one_is_not_chance():
    result = cluster(from_nx(nx.disjoint_union(nx.complete_graph(3), nx.complete_graph(9))))
    assert result.n_clusters == 2 and not warns_of_chance(result)


def test_many_small_sparse_groups_are_not_lumped_together():
    graph = generators.lfr(1400, 0.2, (2, 4), (5, 20)).largest_component()
    result = cluster(graph)
    assert agreement(graph, result) > agreement(graph, cluster(graph, "leiden")) + 0.03


def test_the_branches_of_a_tree_stay_connected():
    network = nx.balanced_tree(3, 4)
    result = cluster(from_nx(network))
    assert result.n_clusters > 2 and result.modularity > 0.6
    assert all(nx.is_connected(network.subgraph(nodes)) for nodes in partition(result.labels))


def test_the_unit_of_weight_changes_nothing():
    graph = from_nx(nx.karate_club_graph())
    result, scaled = cluster(graph), cluster(Graph(graph.adjacency * 0.37))
    assert (result.labels == scaled.labels).all() and result.details == scaled.details


def test_a_graph_without_edges():
    assert cluster(from_nx(nx.empty_graph(3))).n_clusters == 3


def test_small_pieces_stay_whole_and_larger_ones_are_split():
    pieces = [nx.complete_graph(3), nx.path_graph(2), nx.path_graph(3), nx.empty_graph(1)] * 30
    network = nx.disjoint_union_all([nx.ring_of_cliques(40, 6), nx.ring_of_cliques(4, 6), *pieces])
    graph = from_nx(network)
    expected = np.where(np.arange(graph.n_nodes) < 264, np.arange(graph.n_nodes) // 6, 50 + graph.components)
    assert partition(cluster(graph).labels) == partition(expected)


def test_small_pieces_do_not_vouch_for_a_random_body():
    network = nx.disjoint_union_all([nx.gnm_random_graph(200, 900, seed=1), *[nx.complete_graph(5)] * 10])
    assert warns_of_chance(cluster(from_nx(network)))


def test_each_alternative_is_what_its_parameters_give():
    network = nx.les_miserables_graph()
    network.add_node("alone")
    result = cluster(from_nx(network), seed=3)
    details = result.details
    assert json.loads(json.dumps(details)) == details
    assert details["bits"] == pytest.approx(bits_saved(result.graph, result.labels))
    assert {each["role"] for each in details["alternatives"]} >= {"coarser", "finer"}
    for each in details["alternatives"]:
        other = cluster(from_nx(network), each["method"], result.seed, **each["parameters"])
        assert other.n_clusters == each["n_clusters"] and not other.warnings
        assert bits_saved(other.graph, other.labels) == pytest.approx(each["bits"]) == other.details["bits"]
        assert partition(other.labels) != partition(result.labels)
        assert {"view": "best"} in [back["parameters"] for back in other.details["alternatives"]]


def test_a_graph_with_one_level_still_has_nested_views_at_no_second_search():
    graph, steps = generators.lfr(600, 0.2), []
    best = cluster(graph)
    finer = cluster(graph, view="finer", progress=lambda done, step: steps.append(step))
    assert len(best.levels) == 1 and "Finding the finest groups" not in steps
    assert_nested([cluster(graph, view="coarser"), best, finer])
    assert partition(finer.levels[0].labels) == partition(best.labels)


def test_a_view_that_does_not_exist_says_so():
    result = cluster(from_nx(nx.barbell_graph(8, 0)), view="coarser")
    assert result.n_clusters == 2 and "no coarser view" in result.warnings[0]


def test_threads_change_nothing(monkeypatch):
    first = cluster(generators.lfr(500, 0.6, weighted=True), seed=5)
    monkeypatch.setattr("clustering.support.compilation.n_threads", lambda: 1)
    second = cluster(generators.lfr(500, 0.6, weighted=True), seed=5)
    assert (first.labels == second.labels).all() and first.details == second.details


def test_progress_rises_in_small_steps_and_can_cancel():
    graph, shares = generators.lfr(500, 0.3), []

    def cancel(done, step):
        if done > 0.6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cluster(graph, progress=cancel)
    cluster(graph.replace(), progress=lambda done, step: shares.append(done))
    assert np.diff(shares).min() > -1e-9 and np.diff(shares).max() < 0.3


def test_regions_of_groups_are_a_level():
    chances = np.kron(np.eye(4), np.full((5, 5), 0.04)) + 0.002 + 0.6 * np.eye(20)
    graph = from_nx(nx.stochastic_block_model([20] * 20, chances.tolist(), seed=1))
    result = cluster(graph)
    assert_nested(result.levels)
    assert partition(result.labels) == partition(np.arange(400) // 20)
    assert partition(np.arange(400) // 100) in [partition(level.labels) for level in result.levels]
    assert (cluster(graph, level=0).labels == result.levels[0].labels).all()


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("seed", range(2))
def test_levels_nest_and_their_clusters_are_connected(seed, large, monkeypatch):
    if large:
        monkeypatch.setattr("clustering.methods.auto.search._LARGE_EDGES", 100)
        monkeypatch.setattr("clustering.methods.auto.finest._SAMPLED_EDGES", 1000)
    network = nx.random_geometric_graph(900, 0.055, seed=seed)
    levels = cluster(from_nx(network), seed=seed).levels
    assert 3 <= len(levels) <= 6
    assert_nested(levels)
    for level in levels:
        assert all(nx.is_connected(network.subgraph(nodes)) for nodes in partition(level.labels))


def test_a_large_clique_among_small_ones_stays_whole():
    network = nx.disjoint_union(nx.ring_of_cliques(100, 5), nx.complete_graph(40))
    network.add_edge(0, 500)
    assert partition(cluster(from_nx(network)).labels) == partition(np.minimum(np.arange(540) // 5, 100))


def test_small_groups_are_not_lumped_beside_large_ones():
    sizes = [30, 40, 50, 60, 400, 400]
    network = nx.random_partition_graph(sizes, 0.3, 0.004, seed=5)
    assert partition(cluster(from_nx(network)).labels) == partition(np.repeat(range(6), sizes))


@pytest.mark.parametrize("k", [2, 5, 12, 30])
def test_k_clusters_are_made_of_whole_groups_or_lie_within_them(k):
    graph = generators.groups(12, 20, 0.8, 0.01)
    result = cluster(graph, k=k)
    assert result.n_clusters == k
    assert len(set(zip(result.labels, graph.attributes["group"], strict=True))) <= 1.1 * max(k, 12)
    assert_nested(result.levels)


def test_no_level_has_a_cluster_below_the_smallest_size():
    network = nx.disjoint_union(nx.random_geometric_graph(500, 0.09, seed=0), nx.path_graph(3))
    result = cluster(from_nx(network), min_size=40)
    assert result.counts.clusters > 2 and result.totals.size[-1] == 3
    assert all(level.totals.size[~level.is_piece].min() >= 40 for level in result.levels)


def test_k_gives_way_to_the_smallest_size_and_says_so():
    result = cluster(generators.ring_of_cliques(6, 5), k=12, min_size=5)
    assert result.n_clusters == 6 and "only 6 clusters of at least 5" in result.warnings[0]


@pytest.mark.parametrize("seed", range(3))
def test_negative_edges_push_camps_apart(seed):
    graph = generators.camps(3, 200, 20, 0.3, seed)
    assert agreement(graph, cluster(graph)) > 0.95
    assert agreement(graph, cluster(graph, k=3)) > 0.95
    assert cluster(graph, k=2).counts.clusters == 2


@pytest.mark.parametrize("name", ["news-2-weighted", "news-5", "school"])
def test_real_groups_are_found_better_than_by_leiden(name, public_data):
    graph = read_graph(public_data / "labelled" / f"{name}.gml.gz")
    ours, leiden = (cluster(graph, method).labels for method in ("auto", "leiden"))
    known = graph.attributes["gt"]
    assert adjusted_mutual_info_score(known, ours) > adjusted_mutual_info_score(known, leiden) + 0.03
