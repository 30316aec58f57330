"""Whether clusters come back when some of the edges are left out.

The reruns use one quick search, at the scale of the clusters in question, whatever method found those. So
edited clusters and known groups can be tested too, and a slow method costs no more than a fast one.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import entr

from clustering.evidence.network import Network
from clustering.measures.agreement import Overlaps
from clustering.support.arrays import Csr, Floats, Labels
from clustering.support.louvain import Tick, fitted_resolution, louvain, masses, moved
from clustering.support.structure import contracted

LEFT_OUT = 0.15  # of the edges: enough to move a boundary that noise put there, and too few to erase a group

_SAME_SCALE = 0.1  # nats of entropy, or a tenth more or fewer clusters
_FRESH_SEARCHES = 4
_MERGINGS = 6
_MOST_INSIDE = 0.999  # a resolution cannot be fitted to clusters that no edge leaves


class Steadiness(NamedTuple):
    """For each cluster, its Jaccard overlap with its best match in a rerun, as a mean over the reruns.

    `mutual` has an entry a node instead: the same for its cluster in the first rerun, against the others.
    """

    clusters: Floats
    mutual: Floats


def scale_of(labels: Labels, strengths: Floats) -> float:
    """The entropy of the clusters' volumes: the logarithm of their number, if they are equally large."""
    return float(entr(np.bincount(labels, strengths) / strengths.sum()).sum())


def resolution_of(network: Network, labels: Labels) -> float:
    """The resolution of modularity that suits these clusters."""
    return fitted_resolution(min(network.inside(labels), _MOST_INSIDE), network.expected(labels))


def at_scale(
    csr: Csr, strengths: Floats, scale: float, resolution: float, rng: Generator, tick: Tick
) -> tuple[Labels, float]:
    """Clusters of about that scale, and the resolution that gave them. The search starts at `resolution`."""
    for searches_left in reversed(range(_FRESH_SEARCHES)):
        fine = louvain(csr, masses(strengths, resolution), rng, tick=tick)
        excess = scale_of(fine, strengths) - scale
        if excess > -_SAME_SCALE or not searches_left:
            break
        resolution *= math.exp(min(-2 * excess, 1.5))
    if excess < _SAME_SCALE:
        return fine, resolution

    # Too many clusters: merging them needs only the small graph between them.
    between, volumes = contracted(csr, fine)[0], np.bincount(fine, strengths).astype(float)
    best, low, high = (excess, np.arange(len(volumes)), resolution), 0.0, resolution
    for _ in range(_MERGINGS):
        trial = math.sqrt(low * high) if low else high * math.exp(-min(2 * excess, 2))
        merged = louvain(between, masses(volumes, trial), rng, tick=tick)
        excess = scale_of(merged, volumes) - scale
        low, high = (low, trial) if excess > 0 else (trial, high)
        if abs(excess) < best[0]:
            best = abs(excess), merged, trial
        if best[0] < _SAME_SCALE:
            break
    return moved(csr, masses(strengths, best[2]), rng, best[1][fine], tick), resolution


def steadiness(network: Network, labels: Labels, reruns: int, rng: Generator, tick: Tick) -> Steadiness:
    """Cluster thinned copies of the network anew, and match each cluster with theirs."""
    found = list(_reruns(network, labels, reruns, rng, tick))
    own = np.mean([_best_matches(labels, *each) for each in found], axis=0)
    first = found[0][0]
    mutual = [_best_matches(first, *each)[first] for each in found[1:]]
    return Steadiness(own, np.mean(mutual, axis=0) if mutual else own[labels])


def _reruns(
    network: Network, labels: Labels, count: int, rng: Generator, tick: Tick
) -> Iterator[tuple[Labels, Floats]]:
    """The labels of each rerun, and the strengths that the nodes had in it."""
    scale, resolution = scale_of(labels, network.strengths), resolution_of(network, labels)
    indptr, indices, weights = network.signed
    degrees = np.diff(indptr)
    for _ in range(count):
        # The product of two odd random numbers is as good as random, and the same from either end of an edge.
        tags = rng.integers(0, 2**32, network.n_nodes, np.uint32) | np.uint32(1)
        thinned = weights * (np.repeat(tags, degrees) * tags[indices] >= np.uint32(LEFT_OUT * 2**32))
        positive = thinned if network.opposed is None else np.maximum(thinned, 0)
        strengths = Network(Csr(indptr, indices, positive)).strengths
        if not strengths.any():
            thinned, strengths = weights, network.strengths
        found, resolution = at_scale(Csr(indptr, indices, thinned), strengths, scale, resolution, rng, tick)
        yield found, strengths


def _best_matches(labels: Labels, rerun: Labels, strengths: Floats) -> Floats:
    """Each cluster's highest Jaccard overlap. A node that has lost all of its edges says nothing."""
    linked, best = strengths > 0, np.zeros(labels.max() + 1)
    pairs = Overlaps.of(labels[linked], rerun[linked])
    np.maximum.at(best, pairs.first, pairs.jaccards())
    return best
