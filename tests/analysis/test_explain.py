import gc
import io
import weakref

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from clustering import Clustering, InputError, edit, read_graph
from clustering.analysis import centrality as walks
from clustering.analysis.explain import card, centrality, cluster_names, tightest
from clustering.analysis.marks import chance_of_at_least
from tests.graphs import from_nx, random_graph, to_nx


def planted(groups=6, size=25, **attributes):
    graph = from_nx(nx.planted_partition_graph(groups, size, 0.4, 0.02, seed=1))
    graph = graph.replace(attributes=pd.DataFrame(attributes))
    return Clustering(graph, np.repeat(np.arange(groups), size), "given")


def pagerank(result):
    source, scores = to_nx(result.graph), np.zeros(result.graph.n_nodes)
    for cluster in range(result.n_clusters):
        members = np.flatnonzero(result.labels == cluster).tolist()
        ranks = nx.pagerank(source, 0.7, dict.fromkeys(members, 1), tol=1e-12)
        scores[members] = [ranks[node] for node in members]
        scores[members] /= scores[members].sum()
    return scores


@pytest.mark.parametrize("seed", range(3))
def test_centrality_is_pagerank_with_priors(seed):
    result = Clustering(random_graph(seed), np.arange(30) % 4, "given")
    assert centrality(result) == pytest.approx(pagerank(result), rel=1e-4)


def test_walks_kept_near_their_cluster_stay_close_to_the_exact_ones(monkeypatch):
    monkeypatch.setattr(walks, "_EXACT_WORK", 0)
    result = planted()
    assert centrality(result) == pytest.approx(pagerank(result), rel=0.02)


@pytest.mark.parametrize("exact_work", [0, 10**6])
@pytest.mark.parametrize("source", [nx.empty_graph(1), nx.empty_graph(3), nx.path_graph(2), nx.star_graph(5)])
def test_tiny_graphs_have_cards(monkeypatch, source, exact_work):
    monkeypatch.setattr(walks, "_EXACT_WORK", exact_work)
    graph = from_nx(source)
    for labels in (graph.components, np.arange(graph.n_nodes)):
        result = Clustering(graph, labels, "given")
        assert np.bincount(labels, centrality(result)) == pytest.approx(1)
        assert card(result, 0).central[0].name == "0"
        assert "nan" not in card(result, 0).sentence


def test_names_are_the_three_most_central_labels_unless_renamed():
    graph = from_nx(nx.karate_club_graph())
    graph = graph.replace(attributes=pd.DataFrame({"label": [f"m{node}" for node in range(34)]}))
    labels = np.array([club != "Mr. Hi" for _, club in nx.karate_club_graph().nodes("club")], np.int64)
    result = Clustering(graph, labels, "given")
    assert cluster_names(result) == ["m0, m1, m2", "m33, m32, m23"]
    assert cluster_names(result, {0: " ", 1: "Officers"}) == ["m0, m1, m2", "Officers"]
    assert card(result, 0, {1: "Officers"}).closest[0].name == "Officers"


def test_what_is_remembered_goes_with_the_result():
    result = planted()
    assert centrality(result) is centrality(result)
    card(result, 0)
    alive = weakref.ref(result)
    del result
    gc.collect()
    assert alive() is None


def test_card_of_a_clique_with_two_bridges():
    source = nx.disjoint_union_all([nx.complete_graph(5), nx.complete_graph(4), nx.path_graph(4)])
    source.add_edges_from([(2, 5), (2, 6), (2, 9), (4, 7)])
    result = Clustering(from_nx(source), np.repeat([0, 1, 2], [5, 4, 4]), "given")
    first = card(result, 0)
    assert first.sentence.startswith("A clique of 5") and "83% of its members' links" in first.sentence
    assert first.bridges == ((2, "2", 3, pytest.approx(3 / 7), 1), (4, "4", 1, pytest.approx(1 / 5), 1))
    assert [(other.cluster, other.links, other.share) for other in first.closest] == [
        (1, 3, 0.75),
        (2, 1, 0.25),
    ]
    assert "thinly linked" in card(result, 2).sentence
    assert tightest(result, top=2)[["cluster", "coherence"]].to_numpy().tolist() == [[0, 2.5], [1, 2]]
    with pytest.raises(InputError, match="no cluster 3"):
        card(result, 3)


def test_marks_find_categories_codes_and_quantities():
    rng, group = np.random.default_rng(0), np.repeat(np.arange(6), 25)
    result = planted(
        town=np.where(group == 0, "Ayr", rng.choice(["Bath", "Cork", None], 150)),
        department=pd.array(group * 7 % 6, "Int64"),
        age=rng.integers(20, 50, 150) + 25 * (group == 0),
        x=group * 1.5,
    )
    found = {mark.attribute: mark for mark in card(result, 0).marks}
    assert set(found) == {"town", "department", "age"}
    assert found["town"].sentence == "town is Ayr for 100% of its members, against 0% elsewhere."
    assert found["department"].value == "0"
    assert found["age"].value == "higher"
    assert found["age"].inside == result.graph.attributes["age"][:25].median()


def test_unrelated_attributes_seldom_mark_anything():
    rng = np.random.default_rng(0)
    noise = {f"kind{i}": rng.choice(list("abcd"), 400) for i in range(5)}
    noise |= {f"amount{i}": rng.normal(size=400) for i in range(5)}
    result = planted(40, 10, **noise, blank=np.nan, same=1.5, lists=[[1]] * 400)
    assert sum(bool(card(result, cluster).marks) for cluster in range(40)) <= 4


def test_the_chance_of_a_mark_is_never_understated_and_close_where_it_is_small():
    hits = np.arange(13)
    bound, exact = chance_of_at_least(hits, 12, 30, 100), stats.hypergeom.sf(hits - 1, 100, 30, 12)
    assert (bound >= exact * (1 - 1e-9)).all()
    assert bound[exact < 0.05] == pytest.approx(exact[exact < 0.05], rel=0.05)


def read(rows, **options):
    return read_graph(io.StringIO("from,to,weight\n" + "\n".join(rows.split())), **options)


def test_a_card_says_what_flows_in_and_out():
    graph = read("a,b,1 b,a,2 c,d,1 e,f,1 a,c,5 b,d,1 b,e,2 f,a,4")
    first = card(Clustering(graph, np.arange(6) // 2, "given"), 0)
    assert [(to.cluster, to.links, to.share) for to in first.outflow] == [(1, 2, 0.75), (2, 1, 0.25)]
    assert [(to.cluster, to.links, to.share) for to in first.inflow] == [(2, 1, 1)]
    assert first.flow == "Weight coming in from other clusters: 4. Going out: 8. Staying inside: 3."
    assert (first.opposed, first.opposition) == ((), "")


def test_a_card_counts_negative_edges():
    graph = read("a,b,1 b,c,1 d,e,1 e,f,1 a,c,-1 a,d,-2 c,f,-1", bad_weights="oppose")
    first = card(Clustering(graph, np.arange(6) // 3, "given"), 0)
    assert [(other.cluster, other.links) for other in first.opposed] == [(1, 2)]
    assert first.opposition == "It has 2 negative edges to other clusters, and 1 inside."
    assert "no positive links to anything else" in first.sentence


def test_both_cards_list_a_node_between_clusters_and_have_grade_and_note():
    source = nx.ring_of_cliques(6, 8)
    source.add_edges_from((48, node) for node in range(2, 12))
    result = edit.note(Clustering(from_nx(source), np.append(np.arange(48) // 8, 0), "given"), 1, "Ask Jo")
    first, second = card(result, 0), card(result, 1)
    assert first.between == ((48, "48", 1, pytest.approx(0.6), True),)
    assert second.between == ((48, "48", 0, pytest.approx(0.4), False),)
    assert (first.note, second.note, second.grade) == ("", "Ask Jo", result.grades[1])
    assert (first.flow, first.inflow, first.outflow) == ("", (), ())
