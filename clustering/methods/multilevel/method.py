"""The outline of the method: coarsen, cluster the smallest graph, and refine on the way back."""

import numpy as np
from numpy.random import Generator

from clustering.graph import Graph
from clustering.measures.main_body import main_body
from clustering.methods.agglomerative import nassoc_hierarchy
from clustering.methods.agglomerative.curvature import peaks, plain_curves, search_range
from clustering.methods.base import Method, Outcome
from clustering.methods.multilevel.coarsening import Level, coarser
from clustering.methods.multilevel.kernel_kmeans import refined_level
from clustering.methods.spectral.embedding import NORMALISATIONS, Embedding, Spectrum
from clustering.parameters import Parameter
from clustering.support.arrays import Labels
from clustering.support.progress import Progress, stage

_NODES_A_CLUSTER = 20
_MOST_SPECTRAL = 200  # clusters: the spectral start costs about k³
_ROUGH = 0.1  # refinement makes up for rough eigenvectors
_GENTLE = 5  # below 20k nodes, a level loses at most one node in this many


def multilevel(graph: Graph, seed: int, progress: Progress, *, k: int | None, local_search: bool) -> Outcome:
    body, chosen = main_body(graph), 0.0 if k else 0.5
    k = body.feasible(k or _sharpest_bend(graph, stage(progress, 0, chosen)))
    progress, spectral = stage(progress, chosen, 1), k <= _MOST_SPECTRAL

    coarsest = _NODES_A_CLUSTER * k if spectral else k
    levels, parents = _coarsened(
        body.graph, k, coarsest, np.random.default_rng(seed), stage(progress, 0, 0.4)
    )
    sizes = [level.size for level in levels]
    labels = _spectral_start(levels[-1], k, seed, stage(progress, 0.4, 0.6)) if spectral else np.arange(k)
    while levels:
        progress(1 - 0.4 * len(levels) / len(sizes), f"Refining a graph of {levels[-1].size:,} nodes")
        labels = refined_level(levels.pop(), labels, local_search)
        if parents:
            labels = labels[parents.pop()]

    details = {"k": k, "levels": sizes, "start": "spectral" if spectral else "coarsening"}
    return Outcome(body.labels_of_whole(labels), details=details)


def _sharpest_bend(graph: Graph, progress: Progress) -> int:
    """GANC's choice of k, which is made for the same measure."""
    hierarchy = nassoc_hierarchy(graph, progress)
    k_min, k_max = search_range(hierarchy, None, None)
    return next(iter(peaks(plain_curves(hierarchy), k_min, k_max)), k_min)


def _coarsened(
    graph: Graph, k: int, coarsest: int, rng: Generator, progress: Progress
) -> tuple[list[Level], list[Labels]]:
    """Ever smaller graphs down to at most `coarsest` nodes, and the map from each to the next."""
    levels, parents = [Level(graph.csr, np.zeros(graph.n_nodes), graph.strengths, graph.components)], []
    while (n := levels[-1].size) > coarsest:
        progress(1 - n / graph.n_nodes, f"Coarsening a graph of {n:,} nodes")
        most_merges = max(n - _NODES_A_CLUSTER * k // 2, min(n - k, n // _GENTLE + 1))
        level, parent = coarser(levels[-1], most_merges, rng)
        levels.append(level)
        parents.append(parent)
    return levels, parents


def _spectral_start(level: Level, k: int, seed: int, progress: Progress) -> Labels:
    recipe, n_parts = NORMALISATIONS["ng-jordan-weiss"], int(level.components.max()) + 1
    spectrum = Spectrum(recipe.matrix, level.csr, level.volumes, level.components, n_parts, _ROUGH)
    return Embedding(spectrum, recipe, k, progress).clustered(k, seed)


MULTILEVEL = Method(
    name="multilevel",
    title="Multilevel",
    when="For a given number of well-separated clusters in a large graph, fast.",
    run=multilevel,
    parameters=(
        Parameter(
            "k",
            int,
            None,
            "Number of clusters",
            "Leave it empty to take the number that GANC's curvature suggests.",
            low=1,
            usual=(2, 200),
        ),
        Parameter(
            "local_search",
            bool,
            True,
            "Local search",
            "After k-means at each level, move single nodes wherever that fits better.",
            advanced=True,
        ),
    ),
)
