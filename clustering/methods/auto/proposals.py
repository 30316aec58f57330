"""Quick clusterings by modularity, which the description length then judges.

The Leiden library is too slow to call a dozen times on a large graph, and cannot give each cluster a
resolution of its own. These are the node moves and contractions that it shares with Louvain.
"""

import numpy as np
from numpy.random import Generator

from clustering.methods.auto.kernels import inner_edges, move_on_modularity
from clustering.support.arrays import Csr, Floats, Index, Labels
from clustering.support.structure import contracted

_BLOCKS = 4096


def without_gaps(labels: Labels) -> Labels:
    """The same clusters in the same order, numbered from 0."""
    return (np.cumsum(np.bincount(labels) > 0) - 1)[labels]


def visiting_order(n: int, rng: Generator) -> Index:
    """The nodes in random order. A large graph's come in runs, so that its rows are read in sequence."""
    run = 1 + n // _BLOCKS
    order = (rng.permutation(-(-n // run))[:, None] * run + np.arange(run)).ravel()
    return order[order < n].astype(np.int32)


def strengths_of(csr: Csr) -> Floats:
    """Each row's total weight, in a graph without isolated nodes."""
    return np.add.reduceat(csr.weights, csr.indptr[:-1])


def climb(csr: Csr, mass: Floats, rng: Generator) -> Labels:
    """Move and contract, for as long as that raises the sum of w(i, j) − mass(i) mass(j) within clusters."""
    labels = np.arange(len(mass))
    while True:
        moved = np.arange(len(mass))
        move_on_modularity(*csr, mass, moved, visiting_order(len(mass), rng))
        moved = without_gaps(moved)
        if moved.max() + 1 == len(mass):
            return labels
        labels, csr, mass = moved[labels], contracted(csr, moved)[0], np.bincount(moved, mass).astype(float)


def by_modularity(csr: Csr, strengths: Floats, resolution: float, rng: Generator) -> Labels:
    """Clusters of high modularity at `resolution`."""
    mass = strengths * np.sqrt(resolution / strengths.sum())
    labels = climb(csr, mass, rng)
    move_on_modularity(*csr, mass, labels, visiting_order(len(mass), rng))
    return without_gaps(labels)


def inside_of(csr: Csr, labels: Labels) -> tuple[Csr, Floats]:
    """The graph without the edges between clusters, and its strengths."""
    indptr, indices, weights = (
        np.zeros_like(csr.indptr),
        np.empty_like(csr.indices),
        np.empty_like(csr.weights),
    )
    strengths = np.zeros(len(labels))
    inner_edges(*csr, labels, (indptr, indices, weights, strengths))
    return Csr(indptr, indices[: indptr[-1]], weights[: indptr[-1]]), strengths


def parts_of(csr: Csr, labels: Labels, rng: Generator, resolution: float = 1.0) -> Labels:
    """Split each cluster by modularity, as if it were a graph of its own. Parts are in order of cluster."""
    inside, strengths = inside_of(csr, labels)
    volumes = np.maximum(np.bincount(labels, strengths), 1e-300)
    parts = climb(inside, strengths * np.sqrt(resolution / volumes)[labels], rng)
    return np.argsort(np.argsort(owners_of(parts, labels), kind="stable"))[parts]


def owners_of(parts: Labels, labels: Labels) -> Labels:
    """The cluster that each part lies in."""
    owners = np.empty(parts.max() + 1, np.int64)
    owners[parts] = labels
    return owners


def fitted_resolution(csr: Csr, strengths: Floats, labels: Labels) -> float:
    """The resolution at which modularity agrees with a planted partition fitted to `labels`.

    It is the logarithmic mean of the densities inside and between clusters, each relative to chance:
    Newman, "Equivalence between modularity optimization and maximum likelihood methods".
    """
    total = strengths.sum()
    found = (inside_of(csr, labels)[1].sum() + 1) / (total + 2)
    expected = min(((np.bincount(labels, strengths) / total) ** 2).sum(), 1 - 1 / (total + 2))
    inside, between = found / expected, (1 - found) / (1 - expected)
    return float((inside - between) / np.log(inside / between)) if inside > 1.001 * between else 1.0
