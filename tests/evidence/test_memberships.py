"""Nodes between clusters."""

import sys
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.stats import binom

import clustering
from clustering import generators
from clustering.evidence import overlaps


def overlapping(seed, groups=8, size=40, shared=30):
    rng, n = np.random.default_rng(seed), groups * size
    member = np.eye(groups, dtype=bool)[np.arange(n) // size]
    twice = rng.choice(n, shared, replace=False)
    member[twice, (twice // size + rng.integers(1, groups, shared)) % groups] = True
    drawn = np.triu(rng.random((n, n)) < np.where(member @ member.T, 0.4, 0.005), 1)
    return nx.from_numpy_array(drawn + drawn.T, edge_attr=None), set(twice.tolist())


def naive(network, labels):
    volume, cut = Counter(), Counter()
    for node in network:
        volume[labels[node]] += network.degree[node]
        cut[labels[node]] += sum(labels[other] != labels[node] for other in network[node])
    for node in network:
        home, links = labels[node], Counter(labels[other] for other in network[node])
        for other, count in links.items():
            chance = cut[home] / volume[home] * volume[other] / (volume.total() - volume[home])
            tail = binom.sf(count - 1, network.degree[node], chance)
            if other != home and count > 1 and count >= 0.2 * links[home] and tail * (len(volume) - 1) < 0.05:
                yield node, other


@pytest.mark.parametrize("seed", range(3))
def test_they_are_those_that_a_binomial_test_finds_in_blocks_of_any_size(seed, monkeypatch):
    network, _ = overlapping(seed)
    labels = np.arange(len(network)) // 40
    for entries in (97, 10**6):
        monkeypatch.setattr(sys.modules[overlaps.__module__], "_ENTRIES_A_BLOCK", entries)
        found = overlaps(clustering.as_graph(network), labels)
        assert set(zip(found.nodes, found.clusters, strict=True)) == set(naive(network, labels))


@pytest.mark.parametrize("method", ["auto", "leiden", "multilevel"])
def test_planted_overlaps_are_found_and_shares_add_up(method):
    network, twice = overlapping(5)
    rows = clustering.cluster(clustering.as_graph(network), method).memberships()
    found = set(rows["node"][rows["node"].duplicated()].astype(int))
    assert len(found & twice) >= 0.8 * len(twice)
    assert len(found - twice) <= 0.05 * len(network)
    assert np.allclose(rows.groupby("node")["share"].sum(), 1)


def test_stray_links_make_few_second_clusters():
    result = clustering.cluster(generators.lfr(1000, mixing=0.3))
    assert (result.overlaps.second >= 0).mean() < 0.05


def test_exports_have_the_second_cluster_and_a_column_a_level():
    from clustering.export import membership_table

    network = nx.ring_of_cliques(6, 8)
    network.add_edges_from(("both", node) for node in range(3, 13))
    table = membership_table(clustering.cluster(clustering.as_graph(network), "leiden")).set_index("node")
    assert table["second_share"].dropna().to_dict() == {"both": 0.5}
    assert {*table.loc["both", ["cluster", "second_cluster"]]} == {*table.loc[["3", "12"], "cluster"]}

    result = clustering.cluster(clustering.as_graph(nx.les_miserables_graph()), "newman")
    table = membership_table(result)
    assert len(result.levels) > 1
    for level in result.levels:
        assert table[f"cluster_level_{level.level}"].tolist() == level.labels.tolist()
