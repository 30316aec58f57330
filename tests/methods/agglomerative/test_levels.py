"""The levels that GANC's peaks and Newman's hierarchy give."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import clustering
from clustering import generators


def test_the_peaks_of_a_ring_of_cliques_are_its_levels():
    result = clustering.cluster(generators.ring_of_cliques(24, 5), "ganc")
    assert [level.n_clusters for level in result.levels][-2:] == [12, 24]
    assert [level.details["k"] for level in result.levels][-2:] == [12, 24]


@pytest.mark.parametrize("method", ["ganc", "newman"])
@pytest.mark.parametrize("seed", range(4))
def test_levels_nest_though_refining_has_moved_nodes(method, seed):
    network = nx.disjoint_union(nx.random_geometric_graph(300, 0.11, seed=seed), nx.path_graph(3))
    result = clustering.cluster(clustering.as_graph(network), method)
    assert 1 < len(result.levels) <= 6
    for coarse, fine in pairwise(result.levels):
        assert coarse.n_clusters < fine.n_clusters
        assert len(np.unique(np.column_stack([coarse.labels, fine.labels]), axis=0)) == fine.n_clusters
    again = clustering.cluster(result.graph, method, level=0)
    assert np.array_equal(again.labels, result.levels[0].labels)
