"""The verdict and the grades, on graphs whose truth is known by construction."""

import networkx as nx
import numpy as np
import pytest

import clustering
from benchmarks.inputs import groupless
from benchmarks.inputs.families import REAL
from clustering import generators
from clustering.evidence import GRADES, grades, verdict


class Cancelled(Exception):
    pass


@pytest.mark.parametrize("seed", [11, 12])
def test_graphs_without_groups_are_seldom_called_strong(seed):
    verdicts = {
        name: clustering.cluster(build(600, 10, seed), seed=seed).verdict
        for name, build in groupless.KINDS.items()
    }
    assert len([name for name, found in verdicts.items() if found.evidence == "strong"]) <= 2, verdicts
    assert verdicts["grid"].badge == "Slices of a continuum"


@pytest.mark.parametrize("method", ["auto", "leiden", "ganc"])
def test_random_wiring_is_chance_whatever_the_method(method):
    graph = clustering.as_graph(nx.gnm_random_graph(400, 2000, seed=3))
    assert clustering.cluster(graph, method).verdict.evidence == "none"


@pytest.mark.parametrize("seed", range(3))
def test_planted_groups_are_strong_and_groups_drawn_by_lot_are_not(seed):
    graph = generators.lfr(600, mixing=0.3, seed=seed)
    planted = graph.attributes["group"].to_numpy()
    assert verdict(graph, planted).evidence == "strong"
    assert verdict(graph, np.random.default_rng(seed).permutation(planted)).evidence == "none"


def test_most_real_graphs_with_known_groups_are_strong(public_data):
    graphs = [graph for graph, _ in (build() for build in REAL.values()) if graph.n_edges < 30_000]
    found = [clustering.cluster(graph).verdict.evidence for graph in graphs]
    assert found.count("strong") >= 0.7 * len(found)
    assert "none" not in found


def test_one_cluster_or_no_edge_is_no_finding():
    assert verdict(clustering.as_graph(nx.complete_graph(9)), np.zeros(9)).badge == "No groups found"
    assert "no edge" in verdict(clustering.as_graph(nx.empty_graph(4)), np.arange(4)).why


def test_firm_groups_are_told_from_the_blur_beside_them():
    network = nx.disjoint_union(nx.ring_of_cliques(3, 15), nx.gnm_random_graph(300, 1200, seed=1))
    network.add_edges_from([(0, 50), (16, 90), (32, 130)])
    result = clustering.cluster(clustering.as_graph(network), "leiden")
    of_nodes = np.array(result.grades)[result.labels]
    assert set(of_nodes[:45]) == {"firm"}
    assert "firm" not in of_nodes[45:]
    assert result.table()["grade"].tolist() == list(result.grades)
    assert set(result.grades) <= set(GRADES)


def test_the_order_of_the_questions_changes_no_answer():
    one, other = (generators.lfr(400, mixing=0.55) for _ in range(2))
    labels = clustering.cluster(one, "leiden").labels
    first = verdict(one, labels), grades(one, labels)
    assert (grades(other, labels), verdict(other, labels)) == first[::-1]


def test_a_cancelled_verdict_can_be_asked_for_again():
    def cancel(done, step):
        if done > 0.5:
            raise Cancelled

    result = clustering.cluster(generators.lfr(400, mixing=0.3), "leiden")
    with pytest.raises(Cancelled):
        result.judged(cancel)
    assert result.verdict.evidence == "strong"
