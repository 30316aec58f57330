import networkx as nx
import numpy as np
import pandas as pd
import pytest

from clustering import Clustering, InputError, compare
from clustering.analysis.comparison import group_columns, known_groups
from clustering.analysis.explain import cluster_names
from clustering.generators import groups, ring_of_cliques
from clustering.support.arrays import by_size
from tests.graphs import from_nx


def labelled(graph, labels):
    return Clustering(graph, by_size(np.array(labels)), "by hand")


def test_two_joined_groups_of_thirty_are_thirty_errors():
    graph = groups(4, 30)
    truth = graph.attributes["group"].to_numpy()
    found = compare(labelled(graph, np.minimum(truth, 2)), "group")
    assert found.misclassified == 30
    assert len(set(truth[found.moved])) == 1
    assert sorted(found.flows["nodes"]) == [30] * 4


def test_the_numbering_of_clusters_does_not_matter():
    graph = ring_of_cliques(4, 5)
    labels = np.arange(20) // 5
    found = compare(Clustering(graph, labels, "a"), Clustering(graph, 3 - labels, "b"))
    assert (found.ami, found.ari, found.pair_jaccard, found.misclassified) == (1, 1, 1, 0)


def test_nodes_without_a_known_group_are_left_out():
    graph = ring_of_cliques(2, 3).replace(attributes=pd.DataFrame({"team": ["a", "a", None, "b", "b", ""]}))
    assert known_groups(graph, "team").details["names"] == ["a", "(no value)", "b"]
    found = compare(labelled(graph, [0, 0, 1, 1, 1, 0]), "team")
    assert (found.n_nodes, found.ari) == (4, 1)


def test_known_groups_are_named_by_their_values_and_know_their_column():
    graph = ring_of_cliques(2, 3).replace(attributes=pd.DataFrame({"floor": [7, 7, 2, 2, 2, 2]}))
    known = known_groups(graph, "floor")
    assert cluster_names(known) == ["floor 2", "floor 7"]
    assert known.origin[:2] == ("known groups", {"column": "floor"})


def test_nodes_without_an_edge_count_only_on_request():
    source = nx.disjoint_union(nx.barbell_graph(3, 0), nx.empty_graph(4))
    graph = from_nx(source).replace(attributes=pd.DataFrame({"team": [*"aaabbbaab", None]}))
    result = labelled(graph, [0, 0, 0, 1, 1, 1, 2, 3, 4, 5])
    linked, everyone = compare(result, "team"), compare(result, "team", isolated=True)
    assert (linked.n_nodes, linked.n_isolated, linked.ari, linked.misclassified) == (6, 3, 1, 0)
    assert (everyone.n_nodes, everyone.n_isolated, everyone.moved.tolist()) == (9, 0, [6, 7, 8])


def test_a_graph_without_edges_can_still_be_compared():
    result = labelled(from_nx(nx.empty_graph(3)), [0, 1, 2])
    assert (compare(result, result).n_nodes, compare(result, result).n_isolated) == (3, 0)


def test_only_columns_with_repeated_values_are_offered_as_groups():
    columns = {"id": range(6), "team": list("aabbcc"), "all": [1] * 6, "x": [0, 0, 0, 1, 1, 1]}
    assert group_columns(ring_of_cliques(2, 3).replace(attributes=pd.DataFrame(columns))) == ["team"]


def test_mistakes_are_named():
    result = labelled(ring_of_cliques(2, 3), [0] * 6)
    with pytest.raises(InputError, match="Did you mean 'group'"):
        compare(result, "groups")
    with pytest.raises(InputError, match="same nodes"):
        compare(result, labelled(ring_of_cliques(2, 4), [0] * 8))
