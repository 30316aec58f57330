"""How many bits a clustering saves in describing a graph, against treating it as one group.

The description names each node's cluster, and then lists the edges under a degree-corrected planted
partition, after Zhang and Peixoto, "Statistical inference of assortative community structures". An edge lies
inside a cluster or between two, and picks its ends there in proportion to their degrees. Clusters take
shares of the inner edges near their shares of the volume; how near is averaged over. Last come the
weights, with one distribution inside the clusters and one between them.

Naming clusters costs bits, so groups that are due to chance save none.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from clustering.graph import Graph
from clustering.measures.quality import as_labels, totals
from clustering.measures.weight_classes import weight_classes
from clustering.support.arrays import Floats, Labels
from clustering.support.compilation import kernel
from clustering.support.structure import row_of_entries

# Dirichlet counts for each unit of a cluster's volume: from clusters of any density to clusters all alike.
_CONCENTRATIONS = 8.0 ** np.arange(-4, 2)


class Fit(NamedTuple):
    """A clustering's score, and what the model makes of it."""

    bits: float  # saved in all
    weight_bits: float  # the part of that which the weights give
    modularity: float  # with the weights as given
    concentration: float
    rewards: Floats  # for each weight class, the log odds that it adds to an edge's being inside


@kernel
def cluster_cost(size: float, volume: float, inner: float, concentration: float) -> float:
    """The nats that depend on one cluster alone. `inner` counts its edges, and `volume` its degrees."""
    nats = -math.lgamma(size + 1)
    if inner > 0:
        prior = concentration * volume
        nats += inner * math.log(volume * volume * (1 - 1 / size))
        nats += math.lgamma(prior) - math.lgamma(prior + inner)
    return nats


@kernel
def shared_cost(n: float, m: float, k: float, inner: float, squares: float, concentration: float) -> float:
    """The other nats, for k clusters with `inner` edges in all, whose squared volumes sum to `squares`."""
    outer, prior = m - inner, concentration * 2 * m
    nats = math.lgamma(prior + inner) - math.lgamma(prior)
    # The partition: k with probability 1 / (k (k + 1)), the sizes, and the members, in any order of clusters.
    nats += math.log(k + 1) + math.lgamma(n) - math.lgamma(n - k + 1) - math.lgamma(k)
    nats += math.lgamma(n + 1) - math.lgamma(k)
    if k > 1:
        nats += math.lgamma(m + 2) - math.lgamma(inner + 1) - math.lgamma(outer + 1)
        nats += outer * math.log(max(4 * m * m - squares, 1.0))
    return nats


@kernel
def _cost(size: Floats, volume: Floats, inner: Floats, concentration: float) -> float:
    nats, n, ends, inside, squares = 0.0, 0.0, 0.0, 0.0, 0.0
    for c in range(len(size)):
        nats += cluster_cost(size[c], volume[c], inner[c], concentration)
        n, ends, inside, squares = n + size[c], ends + volume[c], inside + inner[c], squares + volume[c] ** 2
    return nats + shared_cost(n, ends / 2, float(len(size)), inside, squares, concentration)


class Scorer:
    """Scores clusterings of one graph, which has edges and no isolated node."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.degrees = graph.degrees.astype(np.float64)
        self.classes = weight_classes(graph.csr) if graph.is_weighted else np.zeros(0, np.int64)
        self.class_sizes = np.bincount(self.classes) / 2
        self._rows = row_of_entries(graph.csr.indptr) if graph.is_weighted else None
        m = float(graph.n_edges)
        # A cluster's cost rules out loops as if its degrees were equal. The single group gets that exactly,
        # or else any split of a graph with a giant hub would seem to save bits.
        self._as_one_group = math.log(2) + m * math.log(4 * m * m - self.degrees @ self.degrees)

    def fit(self, labels: Labels) -> Fit:
        """Score labels that run from 0 without gaps."""
        sums = totals(self.graph, labels)
        size, inner = sums.size.astype(float), sums.edges.astype(float)
        volume = np.bincount(labels, self.degrees).astype(float)
        costs = np.array([_cost(size, volume, inner, each) for each in _CONCENTRATIONS])
        saved = self._as_one_group + np.logaddexp.reduce(-costs) - np.log(len(costs))
        if inner.sum() / self.graph.n_edges < self._share_inside_by_chance(size, volume):
            # Sides that avoid themselves are a pattern too, but they are no groups.
            saved = min(saved, -saved)
        by_weights, rewards = self._fit_weights(labels)
        bits = float(saved + by_weights) / math.log(2) if len(size) > 1 else 0.0
        concentration = float(_CONCENTRATIONS[costs.argmin()])
        return Fit(bits, by_weights / math.log(2), float(sums.modularity.sum()), concentration, rewards)

    @staticmethod
    def _share_inside_by_chance(size: Floats, volume: Floats) -> float:
        selves = (volume**2 / size).sum()
        return float(((volume**2).sum() - selves) / (volume.sum() ** 2 - selves))

    def _fit_weights(self, labels: Labels) -> tuple[float, Floats]:
        """The nats saved by knowing which edges are inside. They count only if those are the heavier."""
        everywhere = self.class_sizes
        no_rewards = np.zeros(len(everywhere))
        if len(everywhere) < 2:
            return 0.0, no_rewards
        is_inside = labels[self._rows] == labels[self.graph.csr.indices]
        inside = np.bincount(self.classes, is_inside, len(everywhere)) / 2
        outside, ranks = everywhere - inside, np.arange(len(everywhere))
        if (inside @ ranks) * outside.sum() <= (outside @ ranks) * inside.sum():
            return -math.log(2), no_rewards
        saved = _sequence_cost(everywhere) - _sequence_cost(inside) - _sequence_cost(outside)
        odds = (inside + 0.5) / (inside + 0.5).sum() / ((outside + 0.5) / (outside + 0.5).sum())
        return float(np.logaddexp(0, saved)) - math.log(2), np.log(odds)


def _sequence_cost(counts: Floats) -> float:
    """The nats for a sequence with these counts of each symbol, under Jeffreys' prior."""
    half = len(counts) / 2
    return float(gammaln(counts.sum() + half) - gammaln(half) - (gammaln(counts + 0.5) - gammaln(0.5)).sum())


def bits_saved(graph: Graph, labels: ArrayLike) -> float:
    """How much shorter the description of `graph` is with these clusters than with a single one.

    Higher is better, any two clusterings of one graph compare, and a value above 0 is evidence of groups.
    Isolated nodes are left out.
    """
    labels = as_labels(graph, labels)
    if not graph.n_edges:
        return 0.0
    linked = np.flatnonzero(graph.degrees)
    if len(linked) < graph.n_nodes:
        graph = graph.subgraph(linked)
    return Scorer(graph).fit(as_labels(graph, labels[linked])).bits
