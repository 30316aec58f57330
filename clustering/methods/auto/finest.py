"""The finest groups that a graph shows, and whether a second search finds them again."""

import math

import numpy as np
from numpy.random import Generator

from clustering.measures.agreement import Overlaps
from clustering.methods.auto.network import Network, as_csr
from clustering.support.arrays import Ints, Labels
from clustering.support.louvain import Tick, louvain, moved, ticking
from clustering.support.progress import Progress
from clustering.support.structure import row_of_entries

_FINDING = "Finding the finest groups"
_NEIGHBOURHOODS = 8  # at the first resolution, no cluster gains from outgrowing this many
_MOST_SEARCHES = 4
_SEARCHED_EDGES = 1_000_000  # in all searches together, though there is always one
_SAME_RESOLUTION = 1.2  # resolutions within this factor should give the same groups, if those are real
_SAMPLED_EDGES = 100_000
_SHAKE = 0.3  # the most that a weight is changed by, as a share of itself


def finest_groups(network: Network, rng: Generator, progress: Progress) -> tuple[Labels, float]:
    """Clusters of high modularity at the resolution that they themselves imply, and that resolution.

    The search starts from very small clusters, and fits resolution and clusters to each other in turn.
    """
    linked = np.count_nonzero(network.strengths)
    resolution = max(2.0, linked**2 / (2 * network.n_edges) / _NEIGHBOURHOODS)
    labels = moved(network.csr, network.masses(resolution), rng, None, ticking(progress, 0, _FINDING))
    searches = min(1 + _SEARCHED_EDGES // network.n_edges, _MOST_SEARCHES)
    for done in range(searches):
        tick = ticking(progress, (1 + done) / (1 + searches), _FINDING)
        before, resolution = resolution, network.resolution_of(network.fit(labels))
        if done and abs(math.log(resolution / before)) < math.log(_SAME_RESOLUTION) / 2:
            break
        # A search can merge the clusters that it starts from, but not split them.
        start = labels if resolution < before * _SAME_RESOLUTION else None
        labels = louvain(network.csr, network.masses(resolution), rng, start, tick)
    return labels, resolution


def steadiness(
    network: Network, labels: Labels, resolution: float, order: Ints, rng: Generator, tick: Tick
) -> float:
    """How well the clusters match those of a fresh search, with shaken weights and a finer resolution.

    It is the mean over nodes of their cluster's best Jaccard index. Of a large graph only the first nodes in
    `order` are searched, so that should list related clusters together.
    """
    order = order[network.sizes[order] > 0]
    taken = order[np.cumsum(np.diff(network.csr.indptr)[order]) <= 2 * _SAMPLED_EDGES]
    nodes = order[np.isin(labels[order], labels[np.append(taken, order[0])])]
    csr = as_csr(network.matrix()[nodes][:, nodes])
    phases = rng.random(len(nodes))
    noise = 2 * ((phases[row_of_entries(csr.indptr)] + phases[csr.indices]) % 1) - 1  # alike at both ends
    shaken = csr.weights * (1 + _SHAKE * noise)
    mass = network.masses(resolution * _SAME_RESOLUTION)[nodes]
    overlaps = Overlaps.of(labels[nodes], louvain(csr._replace(weights=shaken), mass, rng, None, tick))
    best = np.zeros(len(overlaps.first_sizes))
    np.maximum.at(best, overlaps.first, overlaps.jaccards())
    return float(best @ overlaps.first_sizes / len(nodes))
