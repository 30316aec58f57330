import copy
from collections import Counter, namedtuple

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import sparse

from clustering import InputError, as_graph, cluster
from tests.io.helpers import edges, values, weighted


def test_a_networkx_graph_is_read_and_left_alone():
    source = nx.MultiDiGraph([(1, "b", {"weight": 2}), ("b", 1, {"weight": 3}), ("b", "b"), ("b", "c")])
    source.add_node("d", team="red", pos=(1.0, 2.0))
    before = copy.deepcopy(source)
    graph = as_graph(source)
    assert edges(graph) == weighted(("1", "b", 5), "bc")
    assert (values(graph, "team"), values(graph, "y")) == ({"d": "red"}, {"d": 2})
    assert nx.utils.graphs_equal(source, before)


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array, sparse.coo_matrix, sparse.lil_array])
def test_a_matrix_is_read_and_left_alone(kind):
    cells = [[4.0, 2, 0], [2, 0, 3], [0, 3, 0]]
    matrix = kind(np.array(cells))
    assert edges(as_graph(matrix)) == weighted(("0", "1", 2), ("1", "2", 3))
    assert sparse.coo_array(matrix).toarray().tolist() == cells


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"weight": [2, np.nan], "target": [2.0, 3.0], "source": [1, 2]}),
        pd.DataFrame([(1, "2", 2), ("2", 3, None)]),
        pd.DataFrame(
            {"p": pd.array([1, 2], "Int64"), "q": pd.Categorical(["2", "3"]), "calls": [2, 1]}, index=[7, 3]
        ),
        pd.DataFrame({"p": [1, 1, 2], "q": [2, 2, 3]}).groupby(["p", "q"]).size().to_frame("n"),
        pd.DataFrame([[0, 2, 0], [2, 0, 1], [0, 1, 0]], [1, 2, 3], [1, 2, 3]),
    ],
)
def test_a_data_frame_is_read_and_left_alone(frame):
    before = frame.copy()
    assert edges(as_graph(frame)) == weighted(("1", "2", 2), "23")
    pd.testing.assert_frame_equal(frame, before)


def test_options_apply():
    frame = pd.DataFrame({"year": [1, 2], "a": ["x", "y"], "b": ["y", "z"], "r": [-1.0, 2.0]})
    graph = as_graph(frame, source="a", target="b", weight="r", bad_weights="abs")
    assert edges(graph) == weighted("xy", ("y", "z", 2))
    assert frame["r"].tolist() == [-1, 2]


@pytest.mark.parametrize(
    "source",
    [
        "calls.csv",
        np.ones((2, 3)),
        np.array([[0, -1], [-1, 0]]),
        nx.Graph(),
        [],
        [1, 2],
        ["ab", "cd"],
        [(1, "1")],
        {"a": 3},
        {"a": [("b", "c", "d")]},
        {"source": [1], "target": [1, 2]},
        np.arange(4),
        np.zeros((2, 2, 2)),
        np.eye(2, dtype=complex),
        pd.Series([1, 2]),
        None,
        nx.Graph([(1, "1")]),
        pd.DataFrame(),
        pd.DataFrame({"only": [1]}),
        pd.DataFrame({"source": [], "target": []}),
    ],
)
def test_what_makes_no_graph(source):
    with pytest.raises(InputError):
        as_graph(source)


ROWS = [(10, 20, 2), (20, 30, 3), (30, 40, 1), (40, 10, 5)]
SQUARE = weighted(*((str(one), str(other), weight) for one, other, weight in ROWS))
TABLE = pd.DataFrame(ROWS, columns=["source", "target", "weight"])
NETWORK = nx.from_pandas_edgelist(TABLE, edge_attr=True)


def polars(lazy=False):
    frame = pytest.importorskip("polars").DataFrame(TABLE.to_dict("list"))
    return frame.lazy() if lazy else frame


def igraph():
    return pytest.importorskip("igraph").Graph.TupleList(ROWS, weights=True)


def networkit():
    graph = pytest.importorskip("networkit").Graph(41, weighted=True)
    for node in set(range(41)) - set(NETWORK):
        graph.removeNode(node)
    for row in ROWS:
        graph.addEdge(*row)
    return graph


SOURCES = {
    "tuples": lambda: ROWS,
    "lists": lambda: list(map(list, ROWS)),
    "a generator": lambda: iter(ROWS),
    "a set": lambda: set(ROWS),
    "rows under a header": lambda: [("source", "target", "weight"), *ROWS],
    "named tuples": lambda: list(map(namedtuple("Call", "source target weight")._make, ROWS)),
    "records": lambda: TABLE.to_dict("records"),
    "columns": lambda: TABLE.to_dict("list"),
    "a Counter of pairs": lambda: Counter({row[:2]: row[2] for row in ROWS}),
    "neighbours with weights": lambda: {one: [(other, weight)] for one, other, weight in ROWS},
    "networkx": lambda: NETWORK,
    "its view of edges": lambda: NETWORK.edges,
    "its edges with data": lambda: NETWORK.edges(data=True),
    "its edges with keys": lambda: nx.MultiGraph(NETWORK).edges(keys=True, data=True),
    "its dictionaries": lambda: nx.to_dict_of_dicts(NETWORK),
    "its adjacency": lambda: nx.MultiGraph(NETWORK).adj,
    "whole numbers": lambda: np.array(ROWS),
    "floats": lambda: np.array(ROWS, np.float32),
    "objects": lambda: np.array(ROWS, object),
    "a record array": lambda: TABLE.to_records(index=False),
    "pandas": lambda: TABLE,
    "a grouped Series": lambda: TABLE.groupby(["source", "target"])["weight"].sum(),
    "an adjacency frame": lambda: nx.to_pandas_adjacency(NETWORK),
    "Arrow": lambda: pa.Table.from_pandas(TABLE),
    "an Arrow batch": lambda: pa.RecordBatch.from_pandas(TABLE),
    "Polars": polars,
    "lazy Polars": lambda: polars(lazy=True),
    "igraph": igraph,
    "igraph from networkx": lambda: pytest.importorskip("igraph").Graph.from_networkx(NETWORK),
    "NetworKit": networkit,
}


@pytest.mark.parametrize("kind", SOURCES)
def test_every_source_gives_the_graph_under_its_own_keys(kind):
    graph = as_graph(SOURCES[kind]())
    assert edges(graph) == SQUARE
    assert list(graph.keys) == list(map(int, graph.names)) and set(map(type, graph.keys)) == {int}


@pytest.mark.parametrize("make", [lambda g: g, nx.to_pandas_edgelist, nx.to_numpy_array, nx.to_dict_of_lists])
def test_communities_go_back_into_networkx(make):
    network = nx.ring_of_cliques(4, 5)
    result = cluster(as_graph(make(network)), "leiden")
    assert nx.community.modularity(network, result.communities()) == pytest.approx(result.modularity)


def test_rows_of_an_array_or_a_list():
    assert edges(as_graph(np.array([[0, 1, 2, 3], [1, 2, 3, 0]]))) == weighted("01", "12", "23", "03")
    assert edges(as_graph(np.array([["a", "b"], ["b", "c"]]))) == weighted("ab", "bc")
    assert edges(as_graph([[1, 2], [2, 3]])) == weighted("12", "23")
    assert edges(as_graph([[0, 2, 0], [2, 0, 1], [0, 1, 0]])) == weighted(("0", "1", 2), "12")
    assert edges(as_graph([("a", "b", "3"), ("b", "c", "2")])) == weighted(("a", "b", 3), ("b", "c", 2))
    assert as_graph([((0, 0), (0, 1)), ((0, 1), None)]).keys == [(0, 0), (0, 1)]


@pytest.mark.parametrize("make", [list, np.array])
def test_unix_times_are_no_weights(make):
    graph = as_graph(make([(at % 5, (at + 1) % 5, 1_700_000_000 + 60 * at) for at in range(12)]))
    assert not graph.is_weighted and "time" in graph.records and sorted(graph.keys) == list(range(5))


def test_an_array_that_is_neither_square_nor_edges_needs_a_word():
    counts = np.array([[0.5, 0, 2, 1], [0, 1.5, 0, 1], [1, 1, 0, 0]])
    with pytest.raises(InputError, match="not square") as caught:
        as_graph(counts)
    graph = as_graph(counts, **next(iter(caught.value.remedies.values())))
    assert graph.modes.tolist() == [0] * 3 + [1] * 4 and graph.adjacency.sum() == 2 * counts.sum()


def test_long_ids_survive_a_gap_in_arrow():
    table = pa.table({"source": [2**60 + 1, 5], "target": [2**60 + 2, None]})
    assert set(as_graph(table).keys) == {2**60 + 1, 2**60 + 2, 5}


def test_igraph_keeps_its_order_direction_attributes_and_kinds():
    source = pytest.importorskip("igraph").Graph(4, [(2, 0), (2, 1), (3, 1)], directed=True)
    source.vs["name"], source.vs["type"], source.es["year"] = list("aabc"), [0, 0, 1, 1], [2001, 2002, 2003]
    graph = as_graph(source)
    assert (list(graph.keys), graph.display_names) == ([0, 1, 2, 3], tuple("aabc"))
    assert graph.records.to_numpy().tolist() == [["2", "0", 2001], ["2", "1", 2002], ["3", "1", 2003]]
    assert graph.rows.directed and graph.modes.tolist() == [0, 0, 1, 1]


def test_a_matrix_of_single_precision_is_symmetric_but_for_its_rounding():
    samples = np.random.default_rng(0).random((30, 50)).astype(np.float32)
    matrix = np.abs(np.corrcoef(samples, dtype=np.float32))
    assert (matrix != matrix.T).any()
    np.fill_diagonal(matrix, 0)
    for form in (matrix, sparse.csr_array(matrix * (matrix > 0.1)), pd.DataFrame(matrix)):
        found = as_graph(form).adjacency.toarray()
        assert found == pytest.approx(matrix * (found > 0), rel=1e-5) and found.any()
