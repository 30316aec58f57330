"""Spectral-1, Spectral-2 and k-way spectral clustering: their parameters, drivers and forecasts."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.measures.main_body import main_body
from clustering.methods.base import Cost, Method, Outcome, Returns
from clustering.methods.spectral.eigensolver import WINDOW
from clustering.methods.spectral.embedding import EMBEDDINGS, NORMALISATIONS, Embedding, Recipe, Spectrum
from clustering.methods.spectral.operators import normalised_adjacency
from clustering.methods.spectral.search import Found, by_splitting, every_k
from clustering.parameters import Parameter
from clustering.support.progress import Progress, stage

Search = Callable[[Graph, Embedding, range, int, Progress], Found]

_LARGE = 1_000  # nodes: above this, twice as many values of k are tried by default
_KS_TRIED = 25
_NEAR_THE_END = 0.85  # of the range: Q wavers from one k to the next, so a late peak may not be the last
_MANY_COMPONENTS = 1_000
_IMPRECISE = (
    "Some eigenvectors could only be found roughly, because their eigenvalues lie so close together. "
    "Weights that span many orders of magnitude do that: try ignoring them, or dropping the weakest edges."
)


def _search(
    search: Search, graph: Graph, seed: int, progress: Progress, recipe: Recipe, k_min: int, k_max: int | None
) -> Outcome:
    """Embed the main body, then search the range of k for the highest modularity."""
    ks = _range_of_k(graph, k_min, k_max)
    n_parts = main_body(graph).graph.n_components
    spectrum = graph.derived(
        ("spectrum", recipe.matrix),
        lambda: Spectrum(recipe.matrix, graph.csr, graph.strengths, graph.components, n_parts),
    )
    k_at_once = ks[-1] if search is every_k else ks[0]
    share = 0.6 * k_at_once / ks[-1]
    embedding = Embedding(spectrum, recipe, k_at_once, stage(progress, 0, share))
    labels, curve = search(graph, embedding, ks, seed, stage(progress, share, 1))

    warnings = [] if embedding.is_precise else [_IMPRECISE]
    k = int(labels.max()) + 1 - (graph.n_components - n_parts)
    near_the_end = len(curve) == len(ks) and k > ks[0] + _NEAR_THE_END * (len(ks) - 1)
    if k_max is None and near_the_end:
        warnings.append(
            f"Modularity was highest at k = {k:,}, and the last k tried was {ks[-1]:,}. "
            "Ask for more clusters to go on."
        )
    curves = pd.DataFrame({"k": ks[: len(curve)], "modularity": curve})
    return Outcome(labels, warnings, curves, details={"k": k, "k_min": ks[0], "k_max": ks[-1]})


def _range_of_k(graph: Graph, k_min: int, k_max: int | None) -> range:
    if k_max is not None and k_min > k_max:
        raise InputError(f"k_min is {k_min:,}, which is more than k_max, {k_max:,}.")
    body = main_body(graph)
    first, n = body.feasible(k_min, "k_min"), body.graph.n_nodes
    if k_max is None and body.graph.n_components > _MANY_COMPONENTS:
        k_max = first
    elif k_max is None:
        k_max = first - 1 + (_KS_TRIED if n <= _LARGE else 2 * _KS_TRIED)
    return range(first, min(max(first, k_max), n) + 1)


def _white_smyth(
    search: Search, graph: Graph, seed: int, progress: Progress, k_min: int, k_max: int | None, embedding: str
) -> Outcome:
    return _search(search, graph, seed, progress, EMBEDDINGS[embedding], k_min, k_max)


def _k_way(graph: Graph, seed: int, progress: Progress, k: int | None, normalisation: str) -> Outcome:
    k = k and main_body(graph).feasible(k)
    return _search(every_k, graph, seed, progress, NORMALISATIONS[normalisation], k or 1, k)


def _cost(graph: Graph, recipe: Recipe, ks: range, runs: range) -> Cost:
    """The eigenvectors for the last of `ks`, and k-means on the whole graph for each k of `runs`."""
    body = main_body(graph).graph
    n, spent = body.n_nodes, body.n_components - 1
    columns = ks[-1] - spent + WINDOW
    # An unnormalised spectrum is as wide as the largest degree, and the filter's degree goes with its root.
    spread = 1.0 if recipe.matrix is normalised_adjacency else body.strengths.max() / body.strengths.mean()
    products = 12 * columns * np.sqrt(spread) * (2 * body.n_edges + 3 * n)
    orthogonalising = 40.0 * n * columns**2
    k_means = 10.0 * n * sum((k - spent) * (k - spent + 50) for k in runs)
    seconds = products / 2e9 + orthogonalising / 1e10 + k_means / 5e9 + 1e-3 * spent * (len(ks) > 1)
    return Cost(float(seconds), 8.0 * n * (7 * columns))


def _white_smyth_cost(search: Search, graph: Graph, k_min: int, k_max: int | None, embedding: str) -> Cost:
    ks = _range_of_k(graph, k_min, k_max)
    return _cost(graph, EMBEDDINGS[embedding], ks, ks if search is every_k else ks[:1])


def _k_way_cost(graph: Graph, k: int | None, normalisation: str) -> Cost:
    k = k and main_body(graph).feasible(k)
    ks = _range_of_k(graph, k or 1, k)
    return _cost(graph, NORMALISATIONS[normalisation], ks, ks)


_WHITE_SMYTH = (
    Parameter("k_min", int, 1, "Fewest clusters", "The search starts here.", low=1, usual=(1, 50)),
    Parameter(
        "k_max",
        int,
        None,
        "Most clusters",
        "The search ends here. By default it covers 25 values, or 50 on a graph of over 1,000 nodes.",
        low=1,
        usual=(2, 100),
    ),
    Parameter(
        "embedding",
        str,
        "transition",
        "Embedding",
        "The matrix whose eigenvectors place the nodes: the random walk's transition matrix, or the "
        "normalised or plain Q-Laplacian.",
        choices=tuple(EMBEDDINGS),
        advanced=True,
    ),
)

SPECTRAL_1 = Method(
    "spectral-1",
    "Spectral-1",
    "For up to a few dozen clusters: tries every number in a range, and keeps the highest modularity.",
    partial(_white_smyth, every_k),
    _WHITE_SMYTH,
    cost=partial(_white_smyth_cost, every_k),
    returns=Returns(("modularity",), k_from=("k_min", "k_max")),
)

SPECTRAL_2 = Method(
    "spectral-2",
    "Spectral-2",
    "A faster, rougher Spectral-1: splits clusters in two for as long as that raises the modularity.",
    partial(_white_smyth, by_splitting),
    _WHITE_SMYTH,
    cost=partial(_white_smyth_cost, by_splitting),
    returns=Returns(("modularity",), k_from=("k_max",)),  # it reaches k by splitting, from where it started
)

K_WAY = Method(
    "spectral",
    "k-way spectral",
    "For a known, small number of clusters of any shape, such as in a nearest-neighbour graph of points.",
    _k_way,
    (
        Parameter(
            "k",
            int,
            None,
            "Clusters",
            "How many clusters to make. By default, the number that gives the highest modularity.",
            low=1,
            usual=(2, 50),
        ),
        Parameter(
            "normalisation",
            str,
            "unnormalised",
            "Normalisation",
            "Unnormalised suits nodes of similar degree. On a graph with hubs, choose one of the other two.",
            choices=tuple(NORMALISATIONS),
        ),
    ),
    cost=_k_way_cost,
    returns=Returns(("modularity",)),
)
