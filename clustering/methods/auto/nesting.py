"""From the search's rungs to a few levels that nest, around the one that is shown first."""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from clustering.levels import parents
from clustering.measures.agreement import Overlaps
from clustering.measures.quality import cluster_sums
from clustering.methods.auto.merging import tidied
from clustering.methods.auto.network import Fit, Network
from clustering.methods.auto.search import Search
from clustering.methods.auto.smoothing import smoothed
from clustering.support.arrays import Labels, summed
from clustering.support.louvain import Tick

MOST_LEVELS = 6
APART = 1.4  # the least factor between two levels' numbers of clusters
_SMALLEST_PART = 3  # nodes: anything less is an edge, not a group


class Levels(NamedTuple):
    """Nested labels, coarsest first, and their places from the first choice to the last."""

    labels: list[Labels]
    ranking: list[int]


def nested(found: Search, chosen: Labels, least: int, tick: Tick) -> Levels:
    """Levels around `chosen`: coarser ones join its clusters whole, and finer ones stay within them."""
    network, k = found.network, found.network.body_clusters(chosen)
    ks = [k, *(rung.k for rung in found.rungs)]
    apart = max(APART, (max(ks) / min(ks)) ** (1 / (MOST_LEVELS + 1)))
    clusters, least = network.shrunk(chosen), max(least, _SMALLEST_PART)

    # Each entry is a rung's number of clusters and its labels, in the order of the ranking.
    taken = [(k, chosen)]
    for rung in found.ranked():
        if len(taken) == MOST_LEVELS or any(1 / apart < rung.k / other < apart for other, _ in taken):
            continue
        tick()
        labels = rung.labels[found.atoms]
        if rung.k > k:
            labels = tidied(network, smoothed(network, labels, tick), least, chosen)
            pays = _parts_pay(network, chosen, labels)
        else:
            pays = _regions_pay(clusters, Overlaps.of(chosen, labels).majority(), network.n_edges)
        if pays:
            taken.append((rung.k, labels))

    levels, last = {0: chosen}, chosen
    by_size = sorted(range(len(taken)), key=lambda rank: taken[rank][0])
    for rank in by_size[by_size.index(0) + 1 :]:
        tick()
        finer = taken[rank][1] if last is chosen else tidied(network, taken[rank][1], least, last)
        if finer.max() > last.max():
            levels[rank] = last = finer
    last = chosen
    for rank in by_size[: by_size.index(0)][::-1]:
        tick()
        joined = Overlaps.of(last, taken[rank][1]).majority()[parents(chosen, last)]
        coarser = clusters.connected(joined)[chosen]
        if coarser.max() < last.max() and network.body_clusters(coarser) > 1:
            levels[rank] = last = coarser
    order = [rank for rank in by_size if rank in levels]
    return Levels([levels[rank] for rank in order], np.argsort(order).tolist())


def _parts_pay(network: Network, chosen: Labels, parts: Labels) -> bool:
    """Whether the edges inside clusters keep within their parts by enough to pay for naming those."""
    outer, inner, body = network.fit(chosen), network.fit(parts), network.sizes > 0
    if not outer.inside:
        return False
    within = Fit(min(inner.inside / outer.inside, 1), inner.expected / outer.expected, 0.0)
    edges = outer.inside * np.diff(network.csr.indptr)[body].sum() / 2
    return bool(edges * within.information > _naming(parts[body]) - _naming(chosen[body]))


def _regions_pay(clusters: Network, regions: Labels, n_edges: int) -> bool:
    """Whether the edges between clusters keep within the regions by enough to pay for naming those."""
    between = clusters.csr._replace(weights=np.maximum(clusters.csr.weights, 0))
    outward = np.maximum(clusters.strengths - clusters.loops, 0) * (clusters.sizes > 0)
    if not outward.any() or not between.weights.any():
        return False
    inside = cluster_sums(*between, regions, regions.max() + 1)[1].sum() / between.weights.sum()
    fit, selves = Fit.of(inside, summed(regions, outward)), ((outward / outward.sum()) ** 2).sum()
    fit = fit._replace(expected=max((fit.expected - selves) / max(1 - selves, 1e-12), 1e-12))
    edges = n_edges * between.weights.sum() / clusters.strengths.sum()
    return bool(edges * fit.information > _naming(regions[outward > 0]))


def _naming(labels: Labels) -> float:
    """The nats that it takes to pick out this partition among those with the same sizes."""
    sizes = np.bincount(labels)
    return float(gammaln(len(labels) + 1) - gammaln(sizes + 1).sum() - gammaln(np.count_nonzero(sizes) + 1))
