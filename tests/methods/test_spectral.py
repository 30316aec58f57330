import networkx as nx
import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.spatial.distance import pdist

from clustering import cluster, generators
from clustering.demos import load_demo
from clustering.measures import modularity
from clustering.methods.spectral.eigensolver import Eigensolver
from clustering.methods.spectral.embedding import EMBEDDINGS, NORMALISATIONS, Embedding, Spectrum
from clustering.methods.spectral.kmeans import kmeans, unit_rows
from clustering.methods.spectral.operators import laplacian, normalised_adjacency, q_laplacian
from clustering.support.progress import silent
from tests.graphs import from_nx, partition, random_graph

MATRICES = {
    normalised_adjacency: lambda w, d: w / np.sqrt(np.outer(d, d)),
    laplacian: lambda w, d: w - np.diag(d),
    q_laplacian: lambda w, d: w - np.outer(d, d) / d.sum(),
}
HARD = {
    "random": lambda: random_graph(0, n=400, p=0.02),
    "chain": lambda: from_nx(nx.path_graph(600)),
    "repeated eigenvalues": lambda: from_nx(nx.hypercube_graph(9)),
    "star": lambda: from_nx(nx.star_graph(400)),
}


@pytest.mark.parametrize("matrix", MATRICES)
@pytest.mark.parametrize("shape", HARD)
def test_the_iterative_solver_agrees_with_a_dense_one(shape, matrix, monkeypatch):
    monkeypatch.setattr("clustering.methods.spectral.eigensolver._DENSE_IF_CHEAPER", 0)
    graph = HARD[shape]()
    dense = MATRICES[matrix](graph.adjacency.toarray() / graph.adjacency.data.mean(), graph.strengths)
    solver = Eigensolver(matrix(graph.csr, graph.strengths))
    values, vectors = solver.leading(40)
    trivial, span = solver.operator.trivial, solver.operator.high - solver.operator.low
    expected = np.linalg.eigvalsh(dense - 9 * span * np.outer(trivial, trivial))[::-1][:40]
    assert solver.products
    assert solver.is_precise(40)
    assert values == pytest.approx(expected, abs=1e-7 * span)
    assert np.abs(vectors @ dense - values[:, None] * vectors).max() < 1e-4 * span
    basis = np.vstack([trivial, vectors])
    assert np.abs(basis @ basis.T - np.eye(41)).max() < 1e-8


def test_a_long_chain_converges_and_is_cut_into_runs():
    result = cluster(from_nx(nx.path_graph(10_000)), "spectral", k=4)
    assert np.count_nonzero(np.diff(result.labels)) == 3
    assert result.totals.size.min() > 2000
    assert not result.warnings


def test_the_first_vectors_do_not_depend_on_how_many_are_asked_for():
    graph = generators.lfr(600)
    at_once, in_steps = (Eigensolver(normalised_adjacency(graph.csr, graph.strengths)) for _ in range(2))
    few, many = in_steps.leading(3), at_once.leading(45)
    assert np.array_equal(few.vectors, many.vectors[:3])
    assert np.array_equal(in_steps.leading(45).vectors, many.vectors)


def leading_columns(matrix, count, skip=0):
    values, vectors = np.linalg.eig(matrix)
    return vectors[:, np.argsort(-values.real)[skip : skip + count]].real


def naive_points(name, w, k):
    """Each embedding from the matrix that defines it. An eigenvector v of D⁻¹W is scaled to vᵀDv = 1."""
    d, n = w.sum(axis=1), len(w)
    walk = eigh(w, np.diag(d))[1][:, ::-1][:, :k]
    return {
        "transition": lambda: unit_rows(walk[:, 1:]),
        "normalised-q": lambda: leading_columns(w / d[:, None] - 1 / n, k - 1),
        "plain-q": lambda: unit_rows(leading_columns(w - np.outer(d, d) / d.sum(), k - 1)),
        "unnormalised": lambda: leading_columns(w - np.diag(d), k),
        "meila-shi": lambda: walk,
        "ng-jordan-weiss": lambda: unit_rows(leading_columns(w / np.sqrt(np.outer(d, d)), k)),
    }[name]()


@pytest.mark.parametrize("name", [*EMBEDDINGS, *NORMALISATIONS])
def test_each_embedding_is_that_of_its_matrix(name):
    graph, recipe = random_graph(1, n=40), {**EMBEDDINGS, **NORMALISATIONS}[name]
    spectrum = Spectrum(recipe.matrix, graph.csr, graph.strengths, graph.components, 1)
    ours = Embedding(spectrum, recipe, 5, silent).points(0, 5)
    naive = naive_points(name, graph.adjacency.toarray(), 5)
    if name == "normalised-q":  # the matrix is not symmetric, so its columns have no one scale
        pair = [(points[:, 1:] / points[:, :1]) for points in (ours, naive)]
        assert np.ptp(pair[0] / pair[1], axis=0).max() < 1e-6
    else:
        assert pdist(ours) / pdist(ours).mean() == pytest.approx(pdist(naive) / pdist(naive).mean(), abs=1e-6)


@pytest.mark.parametrize("embedding", EMBEDDINGS)
def test_each_embedding_finds_the_groups_around_science(embedding):
    result = cluster(load_demo("wordnet-science"), "spectral-1", k_max=14, embedding=embedding)
    assert result.modularity > 0.67
    assert 8 <= result.n_clusters <= 14


@pytest.mark.parametrize("normalisation", NORMALISATIONS)
def test_two_spirals_are_separated(normalisation):
    graph = load_demo("spirals")
    assert graph.n_components == 1
    result = cluster(graph, "spectral", k=2, normalisation=normalisation)
    assert partition(result.labels) == partition(graph.attributes["group"])


def test_spectral_1_keeps_the_best_k_of_its_curve():
    graph = random_graph(2, n=50, p=0.08)
    result = cluster(graph, "spectral-1", k_min=2, k_max=8)
    each = [cluster(graph, "spectral-1", k_min=k, k_max=k) for k in range(2, 9)]
    assert result.curves["k"].tolist() == [one.n_clusters for one in each] == list(range(2, 9))
    assert result.curves["modularity"].tolist() == pytest.approx([one.modularity for one in each])
    assert result.modularity == pytest.approx(result.curves["modularity"].max())


def test_spectral_2_only_splits_and_its_running_q_is_exact():
    graph = generators.lfr(250, 0.2, (5, 15), (15, 40), weighted=True)
    curves, before = cluster(graph, "spectral-2").curves, np.zeros(graph.n_nodes)
    assert len(curves) > 5
    assert (np.diff(curves["modularity"]) > 0).all()
    for k, q in curves.itertuples(index=False):
        labels = cluster(graph, "spectral-2", k_max=k).labels
        assert len(set(zip(labels, before, strict=True))) == labels.max() + 1 == k
        assert modularity(graph, labels) == pytest.approx(q, abs=1e-12)
        before = labels


def test_spectral_2_starts_at_k_min():
    result = cluster(generators.ring_of_cliques(8, 6), "spectral-2", k_min=8)
    assert result.curves["k"].tolist() == [8]
    assert result.totals.size.tolist() == [6] * 8


def test_a_default_range_that_ends_too_soon_brings_a_warning():
    graph = generators.groups(30, 12, inside=1, between=0.003)
    assert any("last k tried" in warning for warning in cluster(graph, "spectral-1").warnings)
    assert not cluster(graph, "spectral-1", k_max=10).warnings


def test_rows_of_no_length_stay_zero():
    assert unit_rows(np.array([[3.0, 4], [0, 0], [1e-20, 0], [0, 2], [1, 0]])).tolist()[:3] == [
        pytest.approx([0.6, 0.8]),
        [0, 0],
        [0, 0],
    ]


def test_kmeans_gives_k_clusters_of_rows_that_coincide():
    points = np.repeat(np.eye(2), 5, axis=0)
    labels = kmeans(points, 4, np.random.default_rng(0))
    assert set(labels) == {0, 1, 2, 3}
    assert not set(labels[:5]) & set(labels[5:])
