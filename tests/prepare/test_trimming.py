import networkx as nx
import pytest

from clustering import InputError, as_graph
from clustering.prepare import prepare
from tests.graphs import from_nx, random_graph, to_nx
from tests.io.helpers import edges, noted, values, weighted


def test_without_settings_nothing_changes():
    graph = random_graph(0)
    assert prepare(graph) is graph


@pytest.mark.parametrize("seed", range(5))
def test_minimum_degree_gives_the_core(seed):
    graph = random_graph(seed, n=60, p=0.08, connected=False)
    assert set(prepare(graph, min_degree=3).names) == set(map(str, nx.k_core(to_nx(graph), 3)))


def test_minimum_weight_keeps_equal_weights_and_all_nodes():
    source = nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 1.9})])
    graph = prepare(as_graph(source), min_weight=2)
    assert (edges(graph), graph.n_nodes) == (weighted(("a", "b", 2)), 3)
    assert noted(graph, "1 edge with a weight below 2")


def test_hubs_go_before_the_largest_component_is_taken():
    source = nx.Graph(["ab", "bc", "de", *(("hub", node) for node in "abcde")])
    nx.set_node_attributes(source, {node: node.upper() for node in source}, "label")
    graph = prepare(as_graph(source), largest_component=True, drop_hubs=1)
    assert edges(graph) == weighted("ab", "bc")
    assert values(graph, "label") == {"a": "A", "b": "B", "c": "C"}
    assert noted(graph, "HUB")


def test_the_original_stays_and_the_steps_are_recorded():
    graph = random_graph(1)
    before = edges(graph)
    prepared = prepare(prepare(graph, min_weight=2, ignore_weights=True), min_degree=2)
    assert set(edges(prepared).values()) == {1}
    assert all(before[pair] >= 2 for pair in edges(prepared))
    assert prepared.origin.preparation == ({"min_weight": 2, "ignore_weights": True}, {"min_degree": 2})
    assert (edges(graph), graph.notes, graph.origin.preparation) == (before, [], ())


@pytest.mark.parametrize(
    "settings", [{"min_weight": 2}, {"min_degree": 2}, {"drop_hubs": 4}, {"min_degree": -1}, {"hubs": 1}]
)
def test_settings_that_leave_nothing_or_make_no_sense(settings):
    with pytest.raises(InputError):
        prepare(from_nx(nx.path_graph(4)), **settings)
