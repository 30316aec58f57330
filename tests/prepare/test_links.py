import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from sklearn.metrics import adjusted_mutual_info_score as ami

from clustering import InputError, as_graph, cluster, generators
from clustering.prepare import prepare
from clustering.prepare.nearest import most_alike, profiles
from tests.io.helpers import edges, read, weighted


def directed(seed):
    source, rng = nx.gnp_random_graph(30, 0.2, seed, directed=True), np.random.default_rng(seed)
    source.remove_edges_from(list(source.out_edges(0)))
    nx.set_edge_attributes(source, {edge: rng.uniform(1, 5) for edge in source.edges}, "weight")
    return source


@pytest.mark.parametrize("seed", range(3))
def test_mutual_keeps_the_reciprocal_pairs(seed):
    source = directed(seed)
    both = source.to_undirected(reciprocal=True).edges
    expected = [(str(a), str(b), source[a][b]["weight"] + source[b][a]["weight"]) for a, b in both]
    assert edges(prepare(as_graph(source), link="mutual")) == pytest.approx(weighted(*expected))


@pytest.mark.parametrize("seed", range(3))
def test_flow_is_pagerank_times_the_chance_of_each_step(seed):
    source = directed(seed)
    out = dict(source.out_degree(weight="weight"))
    visits = nx.pagerank(source, personalization=out, tol=1e-12, max_iter=500)
    crossings = np.zeros((30, 30))
    for a, b, weight in source.edges(data="weight"):
        crossings[a, b] = visits[a] * weight / out[a]
    found = prepare(as_graph(source), link="flow").adjacency.toarray()
    assert found / found.sum() == pytest.approx((crossings + crossings.T) / crossings.sum() / 2, abs=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_each_row_is_joined_to_those_with_the_highest_cosines(seed):
    table = sparse.random_array((60, 40), density=0.3, rng=seed, format="csr")
    unit = profiles(table).toarray()
    cosines = unit @ unit.T - np.eye(60)
    chosen = cosines >= np.sort(cosines, axis=1)[:, [-5]]
    assert most_alike(table, 5).toarray() == pytest.approx(cosines * (chosen | chosen.T), abs=1e-6)


def test_the_search_in_bounded_work_still_finds_the_groups():
    graph = generators.memberships(count=4, size=500, events=10, visits=5)
    found = most_alike(graph.adjacency[:2000], 10, steps=1).tocoo()
    assert (found.row // 500 == found.col // 500).mean() > 0.9


def test_a_hub_does_not_join_every_pair():
    star = as_graph(nx.DiGraph((leaf, "hub") for leaf in range(3000)))
    alike = prepare(star, link="similarity", nearest=10)
    assert alike.n_edges <= 10 * 3000
    assert alike.degrees.max() < 50


def test_the_unit_of_weight_changes_no_likeness():
    table = sparse.random_array((40, 30), density=0.3, rng=0, format="csr")
    assert most_alike(table * 1e-9, 5).toarray() == pytest.approx(most_alike(table, 5).toarray(), abs=1e-6)


@pytest.mark.parametrize(
    ("generator", "settings"),
    [
        (generators.calls, {"link": "mutual"}),
        (generators.supply_chain, {"link": "similarity"}),
        (generators.memberships, {"project": "source"}),
    ],
)
def test_the_planted_groups_are_found(generator, settings):
    graph = prepare(generator(seed=1), **settings)
    assert ami(cluster(graph).labels, graph.attributes["group"]) > 0.9


@pytest.mark.parametrize(
    ("source", "settings", "words"),
    [
        (nx.path_graph(4), {"link": "mutual"}, "undirected"),
        (nx.path_graph(4).to_directed(), {"link": "flow"}, "same both ways"),
        (nx.DiGraph(["ab", "bc"]), {"link": "mutual"}, "No pair is linked both ways"),
        (nx.DiGraph(["ab", "cd"]), {"link": "similarity"}, "No two nodes have a link in common"),
        (nx.davis_southern_women_graph(), {"link": "flow"}, "two kinds of node"),
        (nx.cycle_graph(5), {"project": "source"}, "has one kind"),
        (nx.cycle_graph(5), {"project": "source", "link": "flow"}, "not both"),
        (nx.cycle_graph(5), {"nearest": 3}, "goes with"),
    ],
)
def test_an_option_that_does_not_suit_the_graph_says_why(source, settings, words):
    with pytest.raises(InputError, match=words):
        prepare(as_graph(source), **settings)


def test_user_7_and_item_7_are_projected_apart():
    graph = read("user_id,item_id\n7,7\n8,7\n8,9\n9,9\n")
    users, items = (prepare(graph, project=side) for side in ("source", "target"))
    assert set(edges(users)) == {("user 7", "user 8"), ("user 8", "user 9")}
    assert set(edges(items)) == {("item 7", "item 9")}
    assert users.records.equals(graph.records)


def test_an_event_that_all_attend_counts_for_next_to_nothing():
    rows = [f"p{person},{event}" for person in range(40) for event in ("fair", f"club{person // 10}")]
    assert prepare(read("\n".join(["person,event", *rows])), project="source").n_components == 4
