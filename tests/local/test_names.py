import io

import networkx as nx
import pandas as pd
import pytest

from clustering import InputError, as_graph, local_cluster, read_graph
from clustering.local.names import search
from tests.graphs import from_nx

NOVEL = from_nx(nx.les_miserables_graph())
LABELLED = from_nx(nx.path_graph(4)).replace(
    attributes=pd.DataFrame({"label": ["Éponine", "Twin", "Twin", None]})
)


def found(graph, text, limit=10):
    return [graph.names[node] for node in search(graph, text, limit)]


@pytest.mark.parametrize("typed", ["Valjan", "valjean", "Vlajean", " Valjean"])
def test_an_unknown_node_gets_did_you_mean(typed):
    with pytest.raises(InputError, match="Did you mean 'Valjean'"):
        local_cluster(NOVEL, [typed])


@pytest.mark.parametrize("typed", ["zzzzqq", "", "9" * 5000, "\ud800", "①①"])
def test_no_hint_where_nothing_is_near(typed):
    with pytest.raises(InputError, match="no node named") as raised:
        local_cluster(NOVEL, [typed])
    assert "Did you mean" not in str(raised.value) and len(str(raised.value)) < 200


def test_a_label_will_do_unless_it_is_shared():
    assert local_cluster(LABELLED, "Éponine").seeds == ["0"]
    with pytest.raises(InputError, match=r"Several nodes have the label 'Twin'.*'1' \(Twin\) or '2'"):
        local_cluster(LABELLED, "Twin")


def test_a_name_that_looks_like_a_number_is_not_a_position():
    graph = from_nx(nx.Graph([("2", "007"), ("0", "7")]))
    assert set(local_cluster(graph, [0]).members) == {"0", "7"}
    assert set(local_cluster(graph, ["007"]).members) == {"2", "007"}


def test_search_puts_whole_matches_before_starts_before_parts():
    assert found(NOVEL, "gillenormand")[0] == "Gillenormand"
    assert found(NOVEL, "ma", 2) == ["Marius", "Mabeuf"]
    assert found(NOVEL, "thenar") == ["Thenardier", "MmeThenardier"]


def test_search_ignores_accents_and_takes_no_patterns():
    assert found(LABELLED, "EPON") == ["0"]
    assert found(NOVEL, ".*") == found(NOVEL, "  ") == []


def test_a_seed_that_is_an_id_and_another_nodes_label_is_never_chosen_in_silence():
    file = io.BytesIO()
    nx.write_pajek(nx.karate_club_graph(), file)
    graph = read_graph(file)
    warning = local_cluster(graph, "33").warnings[0]
    assert "ambiguous" in warning and "label '32'" in warning and "node '34'" in warning
    for match, seeds in (("label", ["34"]), ("id", ["33"])):
        near = local_cluster(graph, "33", node_match=match)
        assert (near.seeds, near.warnings) == (seeds, [])
    assert not local_cluster(graph, "34").warnings and local_cluster(graph, "0").seeds == ["1"]


def test_a_tuple_is_one_seed_where_it_is_a_node():
    graph = as_graph(nx.grid_2d_graph(3, 3))
    near = local_cluster(graph, (0, 1))
    assert near.seeds == ["(0, 1)"] and (0, 1) in near.community(graph)
