import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from clustering import Graph, InputError, cluster
from clustering.measures.main_body import main_body
from clustering.methods.spectral.operators import as_matrix
from clustering.support.arrays import by_size
from clustering.support.structure import connected_parts, contracted
from tests.graphs import from_nx, partition, random_graph, to_nx


@pytest.fixture
def graph():
    """A pair, an isolated node, then two linked cliques of five."""
    source = nx.disjoint_union_all([nx.path_graph(2), nx.empty_graph(1), nx.barbell_graph(5, 0)])
    source.edges[0, 1]["weight"] = 4
    attributes = pd.DataFrame({"age": range(13), "label": ["Ann", None, *[""] * 11]})
    return Graph(from_nx(source).adjacency.copy(), "abcdefghijklm", attributes, ["A note."])


def test_sizes_degrees_and_components(graph):
    assert (graph.n_nodes, graph.n_edges, graph.n_components) == (13, 22, 3)
    assert graph.degrees.tolist() == [1, 1, 0, 4, 4, 4, 4, 5, 5, 4, 4, 4, 4]
    assert graph.components.tolist() == [1, 1, 2, *[0] * 10]
    assert graph.index["d"] == 3
    assert graph.display_names[:3] == ("Ann", "b", "c")


def test_edges_keep_the_given_weights_and_kernels_get_a_mean_of_one(graph):
    assert list(zip(*graph.edges(), strict=True)) == sorted(to_nx(graph).edges(data="weight"))
    assert graph.csr.weights.mean() == pytest.approx(1)
    assert graph.strengths == pytest.approx(graph.adjacency.sum(axis=1) * 22 / 25)
    assert graph.is_weighted
    assert not Graph(from_nx(nx.path_graph(3)).adjacency * 7).is_weighted


def test_a_graph_cannot_be_changed_through_what_it_hands_out(graph):
    with pytest.raises(ValueError, match="read-only"):
        graph.adjacency.data[0] = 9
    attributes = graph.attributes
    attributes["age"] = 0
    graph.notes.clear()
    assert graph.attributes["age"].tolist() == list(range(13))
    assert graph.notes == ["A note."]


def test_subgraphs_keep_names_attributes_and_weights(graph):
    part = graph.subgraph([4, 1, 0])
    assert part.names == ("e", "b", "a")
    assert part.attributes["age"].tolist() == [4, 1, 0]
    assert part.adjacency.toarray().tolist() == [[0, 0, 0], [0, 0, 4], [0, 4, 0]]

    largest = graph.largest_component()
    assert largest.names == tuple("defghijklm")
    assert "left out 3 nodes" in largest.notes[-1]
    assert largest.largest_component() is largest


def test_pickling_keeps_everything(graph):
    copy = pickle.loads(pickle.dumps(graph))
    assert (copy.names, copy.notes, copy.origin) == (graph.names, graph.notes, graph.origin)
    assert copy.attributes.equals(graph.attributes)
    assert (copy.adjacency != graph.adjacency).nnz == 0


def test_derived_values_are_kept_but_not_for_ever(graph):
    kept = graph.derived("key", object)
    assert graph.derived("key", object) is kept
    assert graph.replace().derived("key", object) is not kept
    for key in range(100):
        graph.derived(key, object)
    assert graph.derived("key", object) is not kept


def test_the_main_body_leaves_out_the_small_pieces(graph):
    body = main_body(graph)
    assert body.nodes.tolist() == list(range(3, 13))
    assert partition(body.labels_of_whole(np.zeros(10, np.int64))) == partition(graph.components)
    with pytest.raises(InputError, match="main body has only 10 nodes"):
        body.feasible(11)


def test_a_clustering_describes_its_clusters(graph):
    result = cluster(graph, "ganc", k=2)
    assert (result.n_clusters, result.n_pieces) == (4, 2)
    assert result.members(0) == list("defgh")
    assert result.table()[["size", "edges", "piece"]].to_dict("list") == {
        "size": [5, 5, 2, 1],
        "edges": [10, 10, 1, 0],
        "piece": [False, False, True, True],
    }
    assert result.edge_table().query("not inside")[["source", "target"]].to_numpy().tolist() == [["h", "i"]]
    assert result.counts == (2, 10, 1, 2, 1)
    assert "10 nodes, plus 1 cluster in small separate pieces and 1 node without an edge" in result.summary()
    with pytest.raises(InputError, match="no cluster 4"):
        result.members(4)


def test_a_clustering_cannot_be_changed_through_what_it_hands_out(graph):
    result = cluster(graph, "newman")
    with pytest.raises(ValueError, match="read-only"):
        result.labels[0] = 0
    table = result.table()
    table["size"] = 0
    assert result.table()["size"].sum() == 13


def test_only_a_graph_and_a_known_method_are_taken(graph):
    with pytest.raises(InputError, match="as_graph"):
        cluster(nx.path_graph(3))
    with pytest.raises(InputError, match="Did you mean 'ganc'"):
        cluster(graph, "gank")


def test_labels_are_ordered_by_size_then_by_first_node():
    assert by_size(np.array([900, 7, 7, 3, 5, 5, 5])).tolist() == [2, 1, 1, 3, 0, 0, 0]


@pytest.mark.parametrize("seed", range(3))
def test_connected_parts_and_contraction(seed):
    graph, labels = random_graph(seed, n=40, p=0.08), np.random.default_rng(seed).permutation(40) % 4
    source = to_nx(graph)
    expected = {
        frozenset(part)
        for group in partition(labels)
        for part in nx.connected_components(source.subgraph(group))
    }
    assert partition(connected_parts(graph.csr.indptr, graph.csr.indices, labels)) == expected

    between, inner = contracted(graph.csr, labels)
    members = np.eye(4)[labels]
    assert np.allclose(
        as_matrix(between).toarray() + np.diag(inner), members.T @ as_matrix(graph.csr) @ members
    )
