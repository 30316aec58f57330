"""Lookups in a graph that is known only through a function."""

import sqlite3
from collections import Counter, namedtuple
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from clustering import InputError, as_graph, generators, local_cluster
from tests.graphs import to_nx

RING = nx.ring_of_cliques(8, 5)


@pytest.mark.parametrize("weighted", [False, True])
def test_a_function_gives_what_the_graph_gives(weighted):
    graph = generators.lfr(1000, 0.4, weighted=weighted)
    network = to_nx(graph)
    for seed in (0, 400, 999):
        near, of_graph = local_cluster(network.adj.__getitem__, [seed]), local_cluster(graph, [seed])
        assert list(map(str, near.members)) == of_graph.members and near.visited == of_graph.visited


@pytest.mark.parametrize("method", ["auto", "fiedler"])
def test_each_visited_node_is_asked_for_once_and_no_other(method):
    network, asked = to_nx(generators.lfr(3000, 0.2, sizes=(300, 400))), Counter()

    def neighbours(node):
        asked[node] += 1
        return network.neighbors(node)

    near = local_cluster(neighbours, [5], method)
    assert set(asked.values()) == {1} and asked.keys() == near.potentials.keys()
    assert 200 < len(near.members) <= near.visited < len(network)


@pytest.mark.parametrize(
    "answer",
    [
        lambda node: list(RING[node]),
        lambda node: ((other, 2.5) for other in RING[node]),
        lambda node: [(other,) for other in RING[node]],
        lambda node: dict.fromkeys(RING[node], 3),
        lambda node: [node, *RING[node], *RING[node], (39 - node, 0)],
    ],
    ids=["names", "pairs", "database rows", "mapping", "loops, repeats and zeros"],
)
def test_every_form_of_answer(answer):
    near = local_cluster(answer, 12)
    assert set(near.members) == set(range(10, 15)) and near.conductance == pytest.approx(2 / 22)


@pytest.mark.parametrize("method", ["auto", "fiedler"])
def test_an_endless_graph_of_tuples(method):
    def grid(node):
        x, y = node
        return [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]

    near = local_cluster(grid, [(0, 0)], method, budget=300)
    assert near.members[0] == (0, 0) and len(near.members) > 1 and near.visited <= 300


def test_an_error_in_the_function_comes_through():
    def neighbours(node):
        if node == 13:
            raise TimeoutError("the database is busy")
        return RING[node]

    with pytest.raises(TimeoutError, match="busy"):
        local_cluster(neighbours, [12])


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda node: None, "must return the neighbours"),
        (lambda node: "abc", "must return the neighbours"),
        (lambda node: [("b", -1)], "has the weight -1"),
        (lambda node: [("b", float("nan"))], "has the weight nan"),
        (lambda node: [{"b"}], "cannot be a node"),
        (lambda node: [("b", "c", 1)], "both ends"),
        (lambda node: [{"other": "b", "km": 3}], "not clear which"),
        ({}.__getitem__, "does not know 'a'"),
    ],
)
def test_bad_answers_are_input_errors(answer, message):
    with pytest.raises(InputError, match=message):
        local_cluster(answer, "a")


def calls():
    """Each edge of a weighted graph in two unequal parts, the second of them turned round."""
    rng, rows = np.random.default_rng(0), []
    for one, other in nx.planted_partition_graph(6, 10, 0.6, 0.05, seed=1).edges:
        rows += [(one, other, int(rng.integers(1, 9))), (other, one, int(rng.integers(1, 3)))]
    return pd.DataFrame(rows, columns=["source", "target", "weight"])


CALLS = calls()
PARALLEL = nx.from_pandas_edgelist(CALLS, edge_attr=True, create_using=nx.MultiGraph)
Call = namedtuple("Call", "weight neighbour")


def touching(node):
    return CALLS[(CALLS["source"] == node) | (CALLS["target"] == node)]


def pairs(node):
    return [(other, weight) for _, other, weight in PARALLEL.edges(node, data="weight")]


def table(node):
    return pd.DataFrame(pairs(node), columns=["friend", "calls"])


@pytest.fixture
def database():
    connection = sqlite3.connect(":memory:")
    CALLS.to_sql("edges", connection, index=False)
    yield connection
    connection.close()


def assert_as_on_the_graph(function, seed=12):
    graph = as_graph(PARALLEL)
    near, expected = local_cluster(function, [seed]), local_cluster(graph, [12])
    assert sorted(near.members) == sorted(expected.community(graph)) and near.seeds == [12]
    assert near.conductance == pytest.approx(expected.conductance) and not near.warnings


WEIGHTED_ANSWERS = {
    "repeated pairs": pairs,
    "a MultiGraph": PARALLEL.__getitem__,
    "edges with weights": lambda node: PARALLEL.edges(node, data="weight"),
    "edges with keys and data": lambda node: PARALLEL.edges(node, keys=True, data=True),
    "decimals": lambda node: [(other, Decimal(weight) / 10) for other, weight in pairs(node)],
    "named tuples": lambda node: [Call(weight, other) for other, weight in pairs(node)],
    "an array": lambda node: np.array(pairs(node)),
    "a DataFrame of pairs": table,
    "a DataFrame without headings": lambda node: pd.DataFrame(pairs(node)),
    "a DataFrame of edges": touching,
    "a grouped DataFrame": lambda node: table(node).groupby("friend").agg(weight=("calls", "sum")),
    "a Series": lambda node: table(node).groupby("friend")["calls"].sum().rename("weight"),
    "an Arrow table": lambda node: pa.Table.from_pandas(touching(node), preserve_index=False),
}


@pytest.mark.parametrize("form", WEIGHTED_ANSWERS)
def test_repeated_rows_add_up_in_every_form(form):
    assert_as_on_the_graph(WEIGHTED_ANSWERS[form])


@pytest.mark.parametrize("seed", [12, np.int64(12), "12"], ids=repr)
@pytest.mark.parametrize("rows", [None, sqlite3.Row])
@pytest.mark.parametrize(
    "query",
    [
        "SELECT * FROM edges WHERE source = :n OR target = :n",
        "SELECT target, weight FROM edges WHERE source = :n "
        "UNION ALL SELECT source, weight FROM edges WHERE target = :n",
    ],
)
def test_a_database_with_any_kind_of_row_and_seed(database, query, rows, seed):
    database.row_factory = rows
    assert_as_on_the_graph(lambda node: database.execute(query, {"n": node}), seed)


@pytest.mark.parametrize(
    "answer",
    [
        RING.neighbors,
        RING.edges,
        lambda node: pd.Series(list(RING[node]), name="target"),
        lambda node: nx.to_pandas_adjacency(RING)[node],
        lambda node: [edge for edge in RING.edges if node in edge],
    ],
)
def test_a_seed_in_text_finds_its_number_once(answer):
    near = local_cluster(answer, ["12", 12])
    assert near.seeds == [12] and sorted(near.members) == list(range(10, 15)) and not near.warnings


def test_a_number_finds_its_text_and_both_can_be_nodes():
    texts = nx.relabel_nodes(RING, str)
    assert local_cluster(texts.neighbors, 12).seeds == ["12"]
    mixed = nx.Graph([("1", 1), ("1", 2), (1, "3"), (2, "3")])
    assert local_cluster(mixed.neighbors, "1").seeds == ["1"]


@pytest.mark.parametrize("method", ["auto", "fiedler"])
def test_edges_that_only_one_end_lists_get_a_warning(method):
    one_way = nx.DiGraph(list(RING.edges))
    assert "does not list it back" in local_cluster(one_way.successors, 11, method).warnings[0]
    uneven = local_cluster(lambda node: dict.fromkeys(RING[node], node + 1), 11, method)
    assert "different weights" in uneven.warnings[0]
