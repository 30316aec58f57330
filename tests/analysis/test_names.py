from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from clustering import Clustering, as_graph, cluster, edit
from clustering.analysis.explain import card, centrality, cluster_names
from clustering.prepare import prepare
from tests.graphs import from_nx

GROUP = np.repeat(np.arange(4), 30)


def planted(labels=GROUP, **attributes):
    graph = from_nx(nx.planted_partition_graph(4, 30, 0.4, 0.02, seed=1))
    return Clustering(graph.replace(attributes=pd.DataFrame(attributes)), labels, "given")


def central(result, number):
    return [member.name for member in card(result, number, top=3).central]


def test_a_value_names_only_the_clusters_that_it_marks_out():
    rng = np.random.default_rng(0)
    town = np.where(GROUP < 2, np.array(["Ayr", "Bath"])[GROUP % 2], rng.choice(list("pqrstuvw"), 120))
    result = planted(town=town, nearly_all=np.arange(120) > 3)
    assert cluster_names(result) == ["Ayr", "Bath", *(", ".join(central(result, c)) for c in (2, 3))]


def test_a_cluster_of_two_values_is_not_named_after_one_of_them():
    town = np.array(["Ayr"] * 19 + ["Bath"] * 11 + ["Cork"] * 90)
    assert cluster_names(planted(town=town))[0] == "Ayr and Bath"


def test_a_value_that_a_minority_has_is_no_name():
    assert "Ayr" not in cluster_names(planted(town=np.where(np.arange(120) < 12, "Ayr", None)))[0]


def test_codes_come_with_their_attribute_and_shared_values_with_a_member():
    assert cluster_names(planted(floor=GROUP * 7 % 4))[:2] == ["floor 0", "floor 3"]
    result = planted(town=np.array(["Ayr", "Bath", "Cork", "Derby"])[GROUP], labels=np.arange(120) // 15)
    assert cluster_names(result)[:2] == [f"Ayr, around {central(result, c)[0]}" for c in (0, 1)]


def test_words_in_labels_name_a_cluster_whatever_their_case():
    topics = np.array(["Whale songs", "WHALE diets", "whale\nsongs"] * 10 + ["Notes"] * 90)
    result = planted(label=[f"The {topic} of {1900 + node}" for node, topic in enumerate(topics)])
    assert cluster_names(result)[0] == "Whale, songs, diets"
    assert (
        card(result, 0).marks[0].sentence == "100% of its labels have the word “Whale”, against 0% elsewhere."
    )


@pytest.mark.parametrize("seed", range(5))
def test_unrelated_values_and_words_name_nothing(seed):
    rng = np.random.default_rng(seed)
    first = rng.choice(["John", "Mary", "Anne", "George", "Thomas"], 120)
    noise = {f"kind{i}": rng.choice(["left", "right", "centre"], 120) for i in range(6)}
    result = planted(np.arange(120) // 6, label=[f"{name} {i}" for i, name in enumerate(first)], **noise)
    assert cluster_names(result) == [", ".join(central(result, c)) for c in range(20)]


def test_names_with_commas_are_kept_apart():
    assert cluster_names(planted(label=[f"N{node}, A" for node in range(120)]))[0].count("; ") == 2


def test_events_name_clusters_together_and_projected():
    source = nx.Graph()
    source.add_nodes_from(range(12), bipartite=0)
    source.add_nodes_from(["chess", "golf", "census"], bipartite=1)
    source.add_edges_from((person, "chess" if person < 6 else "golf") for person in range(12))
    source.add_edges_from((person, "census") for person in range(12))
    graph, halves = as_graph(source), np.arange(12) // 6
    assert cluster_names(Clustering(graph, np.append(halves, [0, 1, 0]), "given")) == ["chess", "golf"]
    projected = Clustering(prepare(graph, project="source"), halves, "given")
    assert cluster_names(projected) == ["chess", "golf"]
    assert [mark.sentence for mark in card(projected, 1).marks] == [
        "“golf” is linked to 100% of its members, against 0% elsewhere."
    ]


def test_a_rename_computes_nothing_again_and_new_attributes_are_seen():
    result = cluster(planted().graph, "ganc", k=4)
    assert centrality(edit.rename(result, 1, "Yours")) is centrality(result)
    joined = result.graph.replace(attributes=pd.DataFrame({"town": np.array(["Ayr", "Bath"] * 2)[GROUP]}))
    assert "Bath" not in cluster_names(result)[1]
    assert cluster_names(replace(result, graph=joined))[1].startswith("Bath")
