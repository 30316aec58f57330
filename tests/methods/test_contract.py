"""What holds for every registered method."""

import json

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from sklearn.metrics import adjusted_rand_score

from clustering import Graph, InputError, cluster, generators, read_graph
from clustering.measures.main_body import in_body
from clustering.methods.registry import METHOD_NAMES, all_methods, get_method
from clustering.support import compilation as compiled
from tests.graphs import from_nx, random_graph

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
every_method = pytest.mark.parametrize("method", METHOD_NAMES)


def taking(name):
    return [method.name for method in all_methods() if name in {each.name for each in method.parameters}]


def quickly(graph, method, seed=0, **options):
    """A run without the spectral methods' search through dozens of k."""
    few = {"spectral-1": {"k_max": 5}, "spectral": {"k": 5}}.get(method, {})
    return cluster(graph, method, seed, **{**few, **options})


def scaled(graph, factor=1.0):
    """A copy that shares no cached work."""
    return Graph(graph.adjacency * factor)


def with_pieces():
    """Four linked cliques of ten, with 30 pairs, 10 triangles and 5 isolated nodes, in shuffled order."""
    parts = [
        nx.ring_of_cliques(4, 10),
        *[nx.path_graph(2)] * 30,
        *[nx.cycle_graph(3)] * 10,
        nx.empty_graph(5),
    ]
    graph = from_nx(nx.disjoint_union_all(parts))
    return graph.subgraph(np.random.default_rng(0).permutation(graph.n_nodes))


def assert_well_formed(graph, result):
    labels = result.labels
    assert labels.shape == (graph.n_nodes,)
    assert labels.dtype == np.int64
    sizes = np.bincount(labels)
    assert sizes.min() > 0
    assert (np.diff(sizes) <= 0).all()
    assert len(set(zip(labels, graph.components, strict=True))) == result.n_clusters
    assert np.isfinite([result.modularity, result.nassoc]).all()
    table = result.table()
    assert len(table) == result.n_clusters
    assert np.isfinite(table[["size", "density", "conductance", "nassoc"]].to_numpy(float)).all()
    if result.curves is not None:
        assert "k" in result.curves
        assert np.isfinite(result.curves.to_numpy(float)).all()
    json.dumps([result.parameters, result.details], allow_nan=False)


@every_method
def test_it_declares_itself(method):
    declared = get_method(method)
    assert declared.name == method
    assert declared.title
    assert declared.when.endswith(".")
    for parameter in declared.parameters:
        assert parameter.label
        assert parameter.help.endswith(".")
        assert parameter.check(parameter.default) == parameter.default


SHAPES = {
    "one node": nx.empty_graph(1),
    "no edges": nx.empty_graph(5),
    "one edge": nx.path_graph(2),
    "two edges apart": nx.Graph([(0, 1), (2, 3)]),
    "triangle": nx.complete_graph(3),
    "clique": nx.complete_graph(12),
    "star": nx.star_graph(60),
    "path": nx.path_graph(50),
    "bipartite": nx.complete_bipartite_graph(3, 9),
}


@every_method
@pytest.mark.parametrize("shape", SHAPES)
def test_plain_shapes_give_a_sensible_result(method, shape):
    graph = from_nx(SHAPES[shape])
    assert_well_formed(graph, cluster(graph, method))


@every_method
def test_weights_of_wildly_different_sizes_give_a_sensible_result(method):
    half = sparse.triu(random_graph(1, n=120, p=0.04).adjacency, format="csr")
    half.data = 10 ** np.random.default_rng(0).uniform(-100, 100, half.nnz)
    graph = Graph(half + half.T)
    assert_well_formed(graph, cluster(graph, method))


@every_method
def test_components_never_share_a_cluster(method):
    graph = with_pieces()
    result = cluster(graph, method)
    assert_well_formed(graph, result)
    assert (result.totals.size[result.labels[graph.degrees == 0]] == 1).all()
    assert result.n_pieces >= 45


@every_method
def test_every_choice_of_a_parameter_runs(method):
    graph = with_pieces()
    for parameter in get_method(method).parameters:
        for value in parameter.choices or ([not parameter.default] if parameter.kind is bool else []):
            result = quickly(graph, method, **{parameter.name: value})
            assert_well_formed(graph, result)
            assert result.parameters[parameter.name] == value


@every_method
def test_the_same_seed_gives_the_same_labels_on_any_number_of_threads(method, monkeypatch):
    graph = generators.lfr(400, mixing=0.45, weighted=True)
    monkeypatch.setattr(compiled, "_ENTRIES_WORTH_A_THREAD", 100)
    found = []
    for threads in (1, 3):
        monkeypatch.setattr(compiled.numba.config, "NUMBA_NUM_THREADS", threads)
        found.append(quickly(scaled(graph), method, seed=7).labels)
    assert np.array_equal(*found)


@every_method
def test_earlier_runs_and_the_recorded_parameters_change_nothing(method):
    graph = random_graph(3, n=60, p=0.08)
    quickly(graph, method, seed=1)
    first = quickly(graph, method, seed=2)
    assert np.array_equal(first.labels, cluster(scaled(graph), method, first.seed, **first.parameters).labels)


@every_method
@pytest.mark.parametrize("weights", ["real", "tied", "equal"])
def test_scaling_all_weights_changes_nothing(method, weights):
    matrix = random_graph(2, n=60, p=0.08).adjacency.copy()
    matrix.data = {"real": matrix.data, "tied": np.ceil(matrix.data), "equal": np.ones(matrix.nnz)}[weights]
    graph = Graph(matrix)
    expected = quickly(graph, method).labels
    for factor in (1e-9, 0.3, 7e11):
        assert np.array_equal(quickly(scaled(graph, factor), method).labels, expected)


@pytest.mark.parametrize("method", [method.name for method in all_methods() if not method.uses_weights])
def test_a_method_that_says_so_ignores_weights(method):
    weighted, plain = (random_graph(4, weighted=weighted) for weighted in (True, False))
    assert np.array_equal(cluster(weighted, method).labels, cluster(plain, method).labels)


@every_method
def test_the_graph_is_left_as_it_was(method):
    graph = random_graph(5)
    arrays = [*graph.csr, graph.strengths, graph.degrees, graph.components, graph.adjacency.data]
    before = [array.copy() for array in arrays]
    quickly(graph, method)
    assert all(map(np.array_equal, arrays, before))


@every_method
def test_plain_groups_are_found(method):
    graph = generators.groups(count=5, size=12, inside=1, between=0.01)
    options = {"diameter": 1} if method == "distance-k" else {}
    assert adjusted_rand_score(graph.attributes["group"], cluster(graph, method, **options).labels) > 0.8


@pytest.mark.parametrize("method", taking("k"))
@pytest.mark.parametrize("shape", ["clique", "star", "path", "bipartite"])
def test_k_means_exactly_k(method, shape):
    graph = from_nx(SHAPES[shape])
    for k in (1, 2, 3, 7, graph.n_nodes - 1, graph.n_nodes):
        assert cluster(graph, method, k=k).n_clusters == k
    with pytest.raises(InputError, match="has only"):
        cluster(graph, method, k=graph.n_nodes + 1)


@pytest.mark.parametrize(
    ("method", "name"), [(method, name) for name in ("k", "k_max") for method in taking(name)]
)
def test_small_pieces_do_not_use_up_k(method, name):
    result = cluster(with_pieces(), method, **{name: 4})
    assert result.n_pieces == 45
    assert result.totals.size[~result.is_piece].tolist() == pytest.approx([10] * 4, abs=1)


@pytest.mark.parametrize("method", taking("k"))
def test_k_is_shared_among_large_components(method):
    graph = from_nx(nx.disjoint_union(nx.ring_of_cliques(4, 20), nx.ring_of_cliques(3, 20)))
    assert cluster(graph, method, k=7).totals.size.tolist() == [20] * 7
    assert cluster(graph, method, k=1).n_clusters == 2


@every_method
def test_a_degenerate_result_says_what_to_try(method):
    for shape in ("clique", "star"):
        result = cluster(from_nx(SHAPES[shape]), method)
        sizes = result.totals.size
        if sizes[0] >= 0.9 * sizes.sum() or (sizes == 1).sum() >= 0.8 * sizes.sum():
            assert any("try" in warning.lower() for warning in result.warnings)


@every_method
def test_netscience_gives_a_useful_result(method, public_data):
    graph = read_graph(public_data / "real" / "netscience.gml")
    result = cluster(graph, method)
    assert_well_formed(graph, result)
    assert result.n_pieces >= 395
    body = np.bincount(result.labels[in_body(graph)])
    assert (body >= 3).sum() >= 5
    assert result.modularity > 0.75
    assert body.max() < body.sum() / 2 or any("hubs" in warning for warning in result.warnings)


class Cancelled(Exception):
    pass


@every_method
def test_progress_rises_and_an_exception_cancels_cleanly(method):
    graph, reports = generators.lfr(350, mixing=0.4), []
    expected = quickly(scaled(graph), method, progress=lambda *report: reports.append(report)).labels
    shares = [done for done, _ in reports]
    assert (shares[0], shares[-1]) == (0, 1)
    assert len(shares) > 2
    assert np.diff(shares).min() > -1e-12
    assert all(step for _, step in reports)

    calls = iter(range(len(reports) // 2, -1, -1))

    def cancel_midway(done, step):
        if not next(calls):
            raise Cancelled

    with pytest.raises(Cancelled):
        quickly(graph, method, progress=cancel_midway)
    assert np.array_equal(quickly(graph, method).labels, expected)


@every_method
def test_bad_parameters_are_input_errors(method):
    graph = from_nx(SHAPES["path"])
    with pytest.raises(InputError, match="Unknown parameter"):
        cluster(graph, method, colour="red")
    for parameter in get_method(method).parameters:
        for bad in ([1], float("nan"), *([] if parameter.low is None else [parameter.low - 1])):
            with pytest.raises(InputError, match=parameter.name):
                cluster(graph, method, **{parameter.name: bad})


@pytest.mark.parametrize("method", taking("k_min"))
def test_an_empty_range_of_k_is_an_input_error(method):
    with pytest.raises(InputError, match="more than k_max"):
        cluster(from_nx(SHAPES["path"]), method, k_min=5, k_max=4)


@pytest.mark.parametrize("method", ["spectral-1", "spectral-2", "spectral"])
def test_a_dense_embedding_too_large_for_memory_is_refused_beforehand(method):
    n = 500_000
    path = Graph(sparse.diags_array([np.ones(n - 1)] * 2, offsets=[-1, 1], format="csr"))
    with pytest.raises(InputError, match=r"GB of memory.*GANC"):
        cluster(path, method, **{"k" if method == "spectral" else "k_max": n})
