"""Whether a graph has more structure than chance would give it.

Bits saved are proof enough: chance saves b bits with a probability of at most 2⁻ᵇ. But a small or sparse
graph can have real groups that cost more to name than they save, so there are milder tests as well.
"""

from typing import Literal, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse

from clustering.measures.quality import totals
from clustering.methods.auto.judge import Candidate, Judge
from clustering.methods.auto.proposals import by_modularity, inside_of, strengths_of
from clustering.support.arrays import Csr, Floats, Ints
from clustering.support.progress import Progress
from clustering.support.structure import edge_list

_REWIRED_EDGES = 200_000  # in all copies together
_MOST_EDGES = 250_000
_OWN_RUNS = 5
_DEEPEST_TREE = 50
_SWAP_ROUNDS = 16
_DEVIATIONS = 3.5
_LEAST_EXCESS = 0.02  # of modularity: on a large graph, the slightest quirk is many deviations
_CLIQUE_MODULARITY = 0.25
_LEAVES_OF_A_HUB = 4
_MOSTLY = 0.75


class Evidence(NamedTuple):
    grade: Literal["strong", "weak", "none"]
    reason: str  # a sentence


def without_bits(judge: Judge, found: Candidate, rng: Generator, progress: Progress) -> Evidence:
    """The evidence for clusters that save too few bits to convince."""
    if are_cliques(judge, found):
        return Evidence("weak", "Each cluster is a clique, though too small a one to rule out chance.")
    if found.n_clusters == 1:
        return Evidence("none", "No split keeps more of the edges inside than chance would.")
    graph = judge.graph
    cycles = graph.n_edges - graph.n_nodes + graph.n_components
    if found.n_clusters == graph.n_components and 2 * cycles >= graph.n_components:
        return Evidence("weak", "No edge joins one cluster to another, and none divides any further.")
    if cycles == 0 and graph.n_components == 1 and graph.degrees.max() > 2:
        return Evidence("weak", "The clusters are branches of a tree, and any tree has branches as clear.")
    if _is_hubs_and_leaves(judge):
        return Evidence("weak", "The clusters are hubs and their followers, as the degrees alone imply.")
    if _beats_rewired_copies(judge, rng, progress):
        return Evidence(
            "weak",
            "The graph divides more clearly than randomly rewired copies of it do, but it is too small or "
            "too sparse to settle the exact boundaries.",
        )
    return Evidence("none", "A random graph with the same degrees divides about as well.")


def are_cliques(judge: Judge, found: Candidate) -> bool:
    """Whether the clusters are cliques of three or more, with few edges between them."""
    if found.fit.modularity < _CLIQUE_MODULARITY:
        return False
    sums = totals(judge.graph, found.labels)
    return bool(sums.size.min() > 2 and sums.density.min() == 1)


def _is_hubs_and_leaves(judge: Judge) -> bool:
    """Rewiring such a graph gives the same stars, which does not make them any less plain to see."""
    csr, n = judge.plain, judge.graph.n_nodes
    leaves = np.bincount(csr.indices[csr.indptr[:-1][judge.graph.degrees == 1]], minlength=n)
    return bool(leaves[leaves >= _LEAVES_OF_A_HUB].sum() > _MOSTLY * n)


def _beats_rewired_copies(judge: Judge, rng: Generator, progress: Progress) -> bool:
    """Whether modularity, with or without weights, gets clearly higher than on rewired copies."""
    graph, own, by_chance = judge.graph, [], []
    if graph.n_edges > _MOST_EDGES:
        return False
    copies = judge.effort(_REWIRED_EDGES, 2, 24)
    sources, targets, weights = edge_list(graph.csr)
    ends = np.array([sources, targets], np.int64)
    core = _off_the_trees(ends, graph.n_nodes)
    for done in range(copies):
        progress(done / copies, "Comparing with rewired copies")
        ends[:, core] = rewired(ends[:, core], graph.n_nodes, rng)
        copy = _csr_of(ends, rng.permutation(weights), graph.n_nodes)
        by_chance.append(_modularities(copy, graph.is_weighted, rng))
        if done < _OWN_RUNS:
            own.append(_modularities(graph.csr, graph.is_weighted, rng))
    excess = np.mean(own, axis=0) - np.mean(by_chance, axis=0)
    usual = np.maximum(_DEVIATIONS * np.std(by_chance, axis=0, ddof=1), _LEAST_EXCESS)
    return bool(((excess > usual) & (np.mean(own, axis=0) > np.max(by_chance, axis=0))).any())


def _off_the_trees(ends: Ints, n: int) -> Ints:
    """The edges that are on no dangling tree. Rewiring the others would break pieces off the graph."""
    core = np.arange(ends.shape[1])
    for _ in range(_DEEPEST_TREE):
        left = ends[:, core]
        core = core[np.bincount(left.ravel(), minlength=n)[left].min(axis=0) > 1]
        if len(core) == left.shape[1]:
            break
    return core


def rewired(ends: Ints, n: int, rng: Generator) -> Ints:
    """Let random pairs of edges swap ends, except where that would make a loop or repeat an edge."""
    half = ends.shape[1] // 2
    for _ in range(_SWAP_ROUNDS):
        ends = ends[:, rng.permutation(ends.shape[1])]
        ends = np.where(rng.random(ends.shape[1]) < 0.5, ends, ends[::-1])
        swapped = np.array([ends[0, : 2 * half], np.roll(ends[1, : 2 * half], half)])
        both = np.concatenate([swapped, ends], axis=1)
        _, which, counts = np.unique(both.min(0) * n + both.max(0), return_inverse=True, return_counts=True)
        is_new = (counts[which[: 2 * half]] == 1) & (swapped[0] != swapped[1])
        allowed = np.flatnonzero(is_new & np.roll(is_new, half))
        ends[:, allowed] = swapped[:, allowed]
    return ends


def _csr_of(ends: Ints, weights: Floats, n: int) -> Csr:
    matrix = sparse.csr_array((np.tile(weights, 2), (ends.ravel(), ends[::-1].ravel())), shape=(n, n))
    return Csr(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data)


def _modularities(csr: Csr, weighted: bool, rng: Generator) -> list[float]:
    found = []
    for reading in (csr, csr._replace(weights=np.ones_like(csr.weights)))[: 1 + weighted]:
        strengths = strengths_of(reading)
        labels, total = by_modularity(reading, strengths, 1.0, rng), strengths.sum()
        inside = inside_of(reading, labels)[1].sum() / total
        found.append(inside - ((np.bincount(labels, strengths) / total) ** 2).sum())
    return found
