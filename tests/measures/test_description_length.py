import itertools
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from clustering import Graph, generators
from clustering.measures.description_length import Scorer, bits_saved
from clustering.measures.weight_classes import weight_classes
from clustering.support.structure import row_of_entries
from tests.graphs import from_nx, random_graph, to_nx


def naive_bits(graph, labels):
    """Send the partition, and then one edge after another, adding up the log of each probability."""
    network = to_nx(graph)
    n, m, degree = len(network), network.number_of_edges(), dict(network.degree)
    size, k = Counter(labels), len(set(labels))
    volume = {c: sum(degree[node] for node in network if labels[node] == c) for c in size}
    arrangements = math.factorial(n) // math.prod(map(math.factorial, size.values()))
    partition = math.log2(math.factorial(k) / (k * (k + 1) * math.comb(n - 1, k - 1) * arrangements))
    across = sum(degree[a] * degree[b] for a in network for b in network if labels[a] != labels[b])

    def edges(concentration):
        bits, inside = 0.0, Counter()
        for sent, (a, b) in enumerate(network.edges):
            c, inner = labels[a], inside.total()
            if c == labels[b]:
                cluster = (concentration * volume[c] + inside[c]) / (concentration * 2 * m + inner)
                chance = (inner + 1) / (sent + 2) * cluster / (volume[c] ** 2 * (1 - 1 / size[c]))
                inside[c] += 1
            else:
                chance = (sent - inner + 1) / (sent + 2) / across
            bits += math.log2(chance * degree[a] * degree[b])
        return bits

    pairs = sum(degree[a] * degree[b] for a, b in itertools.permutations(network, 2))
    as_one = -1 + sum(math.log2(degree[a] * degree[b] / pairs) for a, b in network.edges)
    mixture = np.logaddexp2.reduce([edges(8.0**power) for power in range(-4, 2)]) - math.log2(6)
    return partition + mixture - as_one


def with_weights(graph, weigh):
    sources, targets, _ = graph.edges()
    half = sparse.csr_array((weigh(sources, targets), (sources, targets)), shape=graph.adjacency.shape)
    return Graph(half + half.T)


@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_sending_the_edges_one_by_one(seed):
    graph = generators.groups(4, 8, 0.7, 0.1, seed).largest_component()
    labels = graph.attributes["group"].to_numpy().copy()
    labels[np.random.default_rng(seed).integers(len(labels), size=seed)] = 4 + np.arange(seed) // 2
    assert bits_saved(graph, labels) == pytest.approx(naive_bits(graph, labels.tolist()))


def test_the_planted_groups_beat_merged_split_and_shuffled_ones():
    graph = generators.groups(8, 16, 0.7, 0.03)
    groups, nodes = graph.attributes["group"].to_numpy(), np.arange(128)
    others = [bits_saved(graph, labels) for labels in (groups // 2, nodes // 8, nodes % 8, nodes)]
    assert bits_saved(graph, groups) > max(others) and max(others[2:]) < 0


def test_one_cluster_saves_nothing_and_isolated_nodes_do_not_count():
    network = nx.ring_of_cliques(6, 5)
    labels = np.arange(30) // 5
    bits = bits_saved(from_nx(network), labels)
    assert (
        bits_saved(from_nx(network), np.zeros(30)) == 0 == bits_saved(from_nx(nx.empty_graph(3)), [0, 1, 2])
    )
    network.add_nodes_from([30, 31])
    assert bits_saved(from_nx(network), [*labels, 0, 6]) == pytest.approx(bits)


def test_sides_that_avoid_themselves_and_the_leaves_of_a_star_are_no_groups():
    assert bits_saved(from_nx(nx.complete_bipartite_graph(20, 20)), np.arange(40) // 20) < 0
    assert bits_saved(from_nx(nx.star_graph(600)), np.arange(601)) < 0


def test_weights_count_only_if_they_are_heavier_inside():
    graph, labels, rng = from_nx(nx.complete_graph(40)), np.arange(40) // 10, np.random.default_rng(0)

    def weight_bits(factor):
        weighted = with_weights(
            graph, lambda a, b: rng.lognormal(0, 0.3, len(a)) * np.where(labels[a] == labels[b], factor, 1)
        )
        return Scorer(weighted).weight_bits(labels)

    assert weight_bits(3) > 300
    assert weight_bits(1) == pytest.approx(-1, abs=0.5) and weight_bits(1 / 3) == pytest.approx(-1)


def test_the_unit_of_weight_changes_nothing():
    graph, labels = random_graph(0), np.arange(30) % 3
    assert bits_saved(Graph(graph.adjacency * 1e-7), labels) == bits_saved(graph, labels)


def test_weight_classes_are_symmetric_ordered_and_deaf_to_an_outlier():
    def weigh(a, b):
        return np.where((a == 0) & (b == 1), 1e30, np.where((a + b) % 2, 1.0, 4.0))

    csr = with_weights(from_nx(nx.complete_graph(40)), weigh).csr
    classes = weight_classes(csr)
    matrix = sparse.csr_array((classes, (row_of_entries(csr.indptr), csr.indices))).toarray()
    assert (matrix == matrix.T).all() and matrix[2, 3] < matrix[2, 4] <= matrix[0, 1]
    assert np.bincount(classes).all()
