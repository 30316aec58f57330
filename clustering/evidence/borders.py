"""Whether the graph changes at a cluster's border, or merely goes on.

Random values are spread along the edges for a few steps, after Chen and Safro, "Algebraic distance on
graphs". They even out within a group and jump at its border. Along a continuum they change at one pace.
"""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import sparse

from clustering.evidence.network import Network, affordable
from clustering.measures.quality import ratio
from clustering.support.arrays import Floats, Labels
from clustering.support.louvain import Tick

_STEPS = 20  # enough to even out a sparse group
_STAYING = 1 / 3  # of a value, at each step: otherwise it would swing between two kinds of node
_VALUE_EDGES = 1_000_000  # edges times values for each node
_MEASURED_EDGES = 1_000_000


def sharpness(network: Network, labels: Labels, rng: Generator, tick: Tick) -> Floats:
    """For each cluster, from 0 where its border is like its inside to 1 where nothing crosses it."""
    values, (sources, targets, _) = _spread(network, rng, tick), _measured(network)
    change = np.linalg.norm(values[sources] - values[targets], axis=1)
    return 1 - _inside_over_border(network, labels, change) * (1 - _hostility(network, labels))


def gaps(network: Network, labels: Labels) -> Floats:
    """For each cluster of points, from 0 where they lie as densely at its border as inside, to 1.

    Joining points to their nearest neighbours hides how dense they are, so this looks at the coordinates.
    """
    assert network.coordinates is not None
    points = network.coordinates / (np.abs(network.coordinates).max() or 1)
    sources, targets, _ = _measured(network)
    parts = np.array_split(np.arange(len(sources)), 1 + len(sources) * points.shape[1] // _VALUE_EDGES)
    lengths = np.concatenate(
        [np.linalg.norm(points[sources[at]] - points[targets[at]], axis=1) for at in parts]
    )
    ends, n = np.concatenate([sources, targets]), network.n_nodes
    spacing = ratio(np.bincount(ends, np.tile(lengths, 2), n), np.bincount(ends, minlength=n))
    return 1 - _inside_over_border(network, labels, spacing[sources] + spacing[targets]) ** 2


def _measured(network: Network) -> list[Any]:
    """The sources, targets and weights of all edges, or of an even sample of very many."""
    return [each[:: 1 + network.n_edges // _MEASURED_EDGES] for each in network.edges]


def _inside_over_border(network: Network, labels: Labels, values: Floats) -> Floats:
    """For each cluster, the mean value of its inner edges over that of its edges to others, up to 1.

    Each other cluster counts by the square of its links, so that stray shortcuts hide no seamless border.
    """
    (sources, targets, weights), k = _measured(network), int(labels.max()) + 1
    first, second, values = labels[sources], labels[targets], values * weights
    inner, cut = first == second, first != second
    inner_weight = np.bincount(first[inner], weights[inner], k)
    inside = ratio(np.bincount(first[inner], values[inner], k), inner_weight)
    links, sums = (sparse.csr_array((x[cut], (first[cut], second[cut])), (k, k)) for x in (weights, values))
    links, sums = links + links.T, sums + sums.T
    border = (links * links).sum(axis=1)
    across = ratio((sums * links).sum(axis=1), border)
    return np.select([inner_weight == 0, border == 0, across <= inside], [1, 0, 1], ratio(inside, across))


def _spread(network: Network, rng: Generator, tick: Tick) -> Floats:
    """A few random values for each node, mixed again and again with those of its neighbours."""
    strengths = np.where(network.degrees > 0, network.strengths, 1.0)[:, None]
    # A weakly linked node's value is the sooner forgotten, so it starts out larger.
    values = rng.normal(size=(network.n_nodes, affordable(_VALUE_EDGES, network.n_edges, 2, 16)))
    values /= np.sqrt(strengths)
    for _ in range(_STEPS):
        tick()
        values = _STAYING * values + (1 - _STAYING) / strengths * (network.matrix @ values)
    return values


def _hostility(network: Network, labels: Labels) -> Floats | float:
    """For each cluster, how much more of the weight is opposed across its border than inside it."""
    if network.opposed is None:
        return 0.0
    k, sums = int(labels.max()) + 1, []
    for pairs in (network.opposed.tocoo(), network.matrix.tocoo()):
        first = labels[pairs.row]
        sums.append(np.bincount(2 * first + (first != labels[pairs.col]), pairs.data, 2 * k).reshape(k, 2))
    inside, across = ratio(sums[0], sums[0] + sums[1]).T
    return np.maximum(across - inside, 0)
