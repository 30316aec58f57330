"""What a graph looks like from close by: its triangles and squares, measured on a sample of its edges."""

import numpy as np
from numpy.random import Generator

from clustering.evidence.network import Network
from clustering.measures.quality import ratio
from clustering.support.arrays import Floats, Index, Ints, Labels

_SAMPLE = 1_500  # edges, which gives a mean overlap to within about 0.01
_SAMPLE_ENTRIES = 500_000  # in the rows of the sampled edges' ends, which are long for hubs

# For `is_plain`. Slices of a continuum have over 0.2 and 1.5, and so have clumps.
_FEW_ACROSS = 0.15
_EVENLY_DENSE = 1.3
_ENOUGH_TRIANGLES = 50


def overlap(network: Network, rng: Generator) -> float:
    """How far the two ends of an edge have the same other neighbours: a cosine, as a mean by weight."""
    sources, targets, weights = _some_edges(network, rng)
    first, second = network.matrix[sources], network.matrix[targets]
    others = [np.maximum((rows * rows).sum(axis=1) - weights**2, 0) for rows in (first, second)]
    return float(
        np.average(ratio((first * second).sum(axis=1), np.sqrt(others[0] * others[1])), weights=weights)
    )


def detours(network: Network, rng: Generator) -> float:
    """Of the unlinked pairs that have a neighbour in common, the share that have a second one.

    In a continuum most do. Where triangles come from separate teams or introductions, few do.
    """
    middles, firsts, _ = _some_edges(network, rng)
    lasts = network.csr.indices[network.csr.indptr[middles] + rng.integers(network.degrees[middles])]
    affordable = np.cumsum(network.degrees[lasts], dtype=np.int64) <= _SAMPLE_ENTRIES
    apart = affordable & (firsts != lasts) & (network.matrix[firsts, lasts] == 0)
    return float((_shared(network, firsts[apart], lasts[apart]) > 1).mean()) if apart.any() else 1.0


def is_plain(network: Network, labels: Labels, rng: Generator) -> bool:
    """Whether each cluster is evenly dense, and the ends of the edges between them share few neighbours.

    Then the clusters account for all the triangles, and there is nothing else that could pass for groups.
    """
    sources, targets, _ = _some_edges(network, rng)
    triangles, inner = _shared(network, sources, targets), labels[sources] == labels[targets]
    if inner.all() or triangles[inner].sum() < _ENOUGH_TRIANGLES:
        return False
    return bool(
        triangles[~inner].mean() < _FEW_ACROSS * triangles[inner].mean()
        and 1 / _EVENLY_DENSE**2 < _excess(network, labels, sources, targets, triangles) < _EVENLY_DENSE
    )


def excess_of_triangles(network: Network, labels: Labels, rng: Generator) -> float:
    """The triangles on the clusters' inner edges, over those that evenly dense clusters would have."""
    sources, targets, _ = _some_edges(network, rng)
    return _excess(network, labels, sources, targets, _shared(network, sources, targets))


def _excess(network: Network, labels: Labels, sources: Ints, targets: Index, triangles: Ints) -> float:
    inner = labels[sources] == labels[targets]
    # If a cluster's edges were placed at random, two members would share (a − 1)(b − 1) Σ d(d − 1) / (Σ d)²
    # neighbours, where a, b and d are degrees within it. Every degree is taken to have the same share inside.
    degrees, homes = network.degrees * inner.mean(), labels[sources[inner]]
    spread = ratio(np.bincount(labels, degrees * (degrees - 1)), np.bincount(labels, degrees) ** 2)
    by_chance = (degrees[sources[inner]] - 1) * (degrees[targets[inner]] - 1) * spread[homes]
    return float(ratio(triangles[inner].sum(), by_chance.sum()))


def _shared(network: Network, firsts: Index | Ints, seconds: Index | Ints) -> Ints:
    """How many neighbours each pair has in common."""
    return np.diff((network.matrix[firsts] * network.matrix[seconds]).indptr).astype(np.int64)


def _some_edges(network: Network, rng: Generator) -> tuple[Ints, Index, Floats]:
    """Edges drawn at random, each from either end, for as long as their ends' rows stay within the budget."""
    indptr, indices, weights = network.csr
    entries = rng.integers(len(indices), size=_SAMPLE, dtype=np.int32)
    sources, targets = np.searchsorted(indptr, entries, "right") - 1, indices[entries]
    work = np.cumsum(network.degrees[sources] + network.degrees[targets], dtype=np.int64)
    count = 1 + int(np.searchsorted(work, _SAMPLE_ENTRIES))
    return sources[:count], targets[:count], weights[entries[:count]]
