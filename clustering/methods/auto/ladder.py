"""Ever coarser clusterings, from the finest groups down to two: the candidates for levels."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from clustering.methods.auto.network import Network
from clustering.support.arrays import Labels
from clustering.support.louvain import MOST_VISITS, Tick, louvain, moved

_SMALL_STEP = 2**0.25  # from one resolution to the next
_LARGE_STEP = 3.0
_CAREFUL_EDGES = 200_000  # beyond this, the steps are large
_HASTY_EDGES = 500_000  # beyond this, nodes have two visits, which bounds a rung's time
_FEWER = 1.15  # the least factor between two rungs' numbers of clusters
_LOWEST_RESOLUTION = 1e-3


def coarser_and_coarser(
    network: Network, labels: Labels, resolution: float, rng: Generator, tick: Tick
) -> Iterator[Labels]:
    """Lower the resolution until clusters merge, let nodes move between the merged ones, and repeat."""
    clusters = network.shrunk(labels)
    while np.count_nonzero(clusters.sizes) > 2 and resolution > _LOWEST_RESOLUTION:
        resolution /= _SMALL_STEP if clusters.n_edges <= _CAREFUL_EDGES else _LARGE_STEP
        merged = louvain(clusters.csr, clusters.masses(resolution), rng, None, tick, _visits(clusters))
        if clusters.body_clusters(merged) * _FEWER <= np.count_nonzero(clusters.sizes):
            fitted = clusters.resolution_of(clusters.fit(merged))
            labels = moved(network.csr, network.masses(fitted), rng, merged[labels], tick, _visits(network))
            clusters = network.shrunk(labels)
            yield labels


def _visits(network: Network) -> int:
    return MOST_VISITS if network.n_edges <= _HASTY_EDGES else 2
