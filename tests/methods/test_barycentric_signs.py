import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score as ami

from clustering import cluster, generators
from tests.graphs import partition
from tests.io.helpers import read


def signed(source, foes=(), unit=1):
    rows = [*((a, b, 1) for a, b in source.edges), *foes]
    return read("\n".join(f"n{a},n{b},{weight * unit!r}" for a, b, weight in rows), bad_weights="oppose")


@pytest.mark.parametrize("seed", range(3))
def test_camps_that_only_signs_tell_apart_are_found(seed):
    graph = generators.camps(seed=seed)
    assert ami(cluster(graph, "barycentric").labels, graph.attributes["group"]) >= 0.95


def test_a_foe_is_put_out_only_if_that_outweighs_its_friends():
    clique = nx.complete_graph(6)
    assert cluster(signed(clique, [(0, 1, -2)]), "barycentric").n_clusters == 1
    labels = cluster(signed(clique, [(0, 1, -9)]), "barycentric").labels
    assert labels[0] != labels[1]
    assert np.bincount(labels).tolist() == [5, 1]


def test_foes_that_are_apart_already_change_nothing():
    ring = nx.ring_of_cliques(12, 5)
    with_foes = cluster(signed(ring, [(2, 22, -1), (7, 42, -5)]), "barycentric")
    assert partition(with_foes.labels) == partition(cluster(signed(ring), "barycentric").labels)


def test_the_unit_of_weight_changes_nothing():
    friends, foes = nx.gnp_random_graph(60, 0.2, seed=1), nx.gnp_random_graph(60, 0.2, seed=2).edges
    one, other = (signed(friends, [(a, b, -1.5) for a, b in foes], unit) for unit in (1, 0.007))
    assert np.array_equal(cluster(one, "barycentric").labels, cluster(other, "barycentric").labels)
