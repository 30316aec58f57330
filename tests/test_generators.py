import networkx as nx
import numpy as np
import pytest

from clustering import InputError, cluster, generators
from clustering.demos import DEMOS, load_demo
from clustering.measures import density, modularity
from tests.graphs import to_nx

SMALLER = {"nested_groups": {"n": 2000, "regions": 4}}
# Their groups are not the dense parts of the plain graph: tests/prepare finds them.
NOT_DENSE = {"no_groups", "calls", "camps", "supply_chain", "southern_women"}


def share_leaving(graph):
    group, (sources, targets, _) = graph.attributes["group"].to_numpy(), graph.edges()
    return (group[sources] != group[targets]).mean()


@pytest.mark.parametrize("name", generators.__all__)
def test_each_gives_the_same_simple_graph_every_time(name):
    one, other = (getattr(generators, name)(**SMALLER.get(name, {})) for _ in range(2))
    matrix = one.adjacency
    assert (matrix != matrix.T).nnz == (matrix != other.adjacency).nnz == 0
    assert not matrix.diagonal().any()
    assert matrix.data.min() > 0
    assert len(one.attributes["group"]) == one.n_nodes
    assert name in NOT_DENSE or modularity(one, one.attributes["group"]) > 0.45


def test_thirty_groups_of_thirty_has_about_the_papers_edges():
    graph = generators.groups()
    assert graph.n_nodes == 900
    assert graph.n_edges == pytest.approx(15_598, rel=0.02)
    assert density(graph, graph.attributes["group"]).mean() == pytest.approx(0.9, abs=0.01)
    assert (graph.adjacency != generators.groups(seed=1).adjacency).nnz


def test_cliques_are_linked_in_a_grid_or_a_ring():
    grid = generators.linked_cliques(16)
    assert (grid.n_nodes, grid.n_edges, grid.n_components) == (1024, 256 * 6 + 2 * 16 * 15, 1)
    assert grid.degrees.max() == 4
    assert nx.is_isomorphic(to_nx(generators.ring_of_cliques(4, 3)), nx.ring_of_cliques(4, 3))


def test_hub_and_spokes_is_a_tree():
    graph = generators.hub_and_spokes()
    assert nx.is_tree(to_nx(graph))
    assert np.array_equal(graph.degrees == 1, graph.attributes["role"] == "spoke")


def test_documents_are_joined_by_cosines_above_the_threshold():
    weights = generators.documents(threshold=0.4).adjacency.data
    assert 0.4 <= weights.min() < weights.max() <= 1


@pytest.mark.parametrize("mixing", [0.1, 0.3, 0.6])
def test_lfr_has_the_mixing_degrees_and_sizes_asked_for(mixing):
    graph = generators.lfr(3000, mixing)
    assert share_leaving(graph) == pytest.approx(mixing, abs=0.02)
    assert graph.degrees.mean() == pytest.approx(19.5, abs=1.5)
    assert np.bincount(graph.attributes["group"]).min() >= 20


def test_nested_groups_lie_within_regions():
    graph = generators.nested_groups(4000, 5)
    assert (graph.attributes.groupby("group")["region"].nunique() == 1).all()
    assert modularity(graph, graph.attributes["region"]) > 0.7


def test_camps_are_told_apart_by_their_signs():
    graph = generators.camps()
    group, foes = graph.attributes["group"].to_numpy(), graph.opposed.tocoo()
    assert (group[foes.row] != group[foes.col]).all()
    assert (2 * graph.n_edges + foes.nnz) / graph.n_nodes == pytest.approx(20, abs=0.6)
    friends_between = share_leaving(graph) * graph.n_edges
    assert friends_between / (friends_between + foes.nnz / 2) == pytest.approx(0.3, abs=0.02)


def test_the_demos_of_direction_and_of_two_kinds_have_them():
    assert list(load_demo("calls").records) == ["source", "target", "time", "kind"]
    assert load_demo("supply-chain").arcs is not None
    women = load_demo("southern-women")
    assert (women.mode_names, np.bincount(women.modes).tolist()) == (("woman", "event"), [18, 14])


def test_an_argument_out_of_range_is_named():
    with pytest.raises(InputError, match="between must be from 0 to 1"):
        generators.groups(between=2)


@pytest.mark.parametrize("name", [name for name in DEMOS if name != "million"])
def test_each_demo_clusters_well_by_its_suggested_method(name):
    demo, graph = DEMOS[name], load_demo(name)
    assert (graph.origin.kind, graph.origin.name) == ("demo", name)
    result = cluster(graph, demo.method, **demo.parameters)
    assert name.replace("-", "_") in NOT_DENSE or result.modularity > 0.35


def test_an_unknown_demo_brings_a_hint():
    with pytest.raises(InputError, match="Did you mean 'karate'"):
        load_demo("carate")
