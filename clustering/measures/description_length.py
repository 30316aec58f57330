"""How many bits a clustering saves in describing a graph, against treating it as one group.

The description names each node's cluster, and then lists the edges under a degree-corrected planted
partition, after Zhang and Peixoto, "Statistical inference of assortative community structures". An edge lies
inside a cluster or between two, and picks its ends there in proportion to their degrees. Clusters take
shares of the inner edges near their shares of the volume; how near is averaged over. Last come the
weights, with one distribution inside the clusters and one between them.

Naming clusters costs bits, so groups that are due to chance save none.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, xlogy

from clustering.graph import Graph
from clustering.measures.quality import as_labels, cluster_sums
from clustering.measures.weight_classes import weight_classes
from clustering.support.arrays import Floats, Labels, summed

# Dirichlet counts for each unit of a cluster's volume: from clusters of any density to clusters all alike.
_CONCENTRATIONS = 8.0 ** np.arange(-4, 2)


class Scorer:
    """Scores clusterings of one graph that has edges. Isolated nodes are left out."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.classes = weight_classes(graph.csr) if graph.is_weighted else np.zeros(0, np.int8)

    def bits(self, labels: Labels) -> float:
        """The bits saved by labels that are below the number of nodes."""
        size = summed(labels, self.graph.degrees > 0)
        used = size > 0
        if used.sum() < 2:
            return 0.0
        inner = cluster_sums(*self.graph.csr, labels, len(size))[0][used].astype(float)
        size, volume, m = size[used], summed(labels, self.graph.degrees)[used], self.graph.n_edges
        # A cluster's cost rules out loops as if its degrees were equal. The single group gets that exactly,
        # or else any split of a graph with a giant hub would seem to save bits.
        as_one_group = math.log(2) + m * math.log(
            4.0 * m * m - np.square(self.graph.degrees, dtype=float).sum()
        )
        costs = np.array([_cost(size, volume, inner, each) for each in _CONCENTRATIONS])
        saved = as_one_group + np.logaddexp.reduce(-costs) - np.log(len(costs))
        selves = (volume**2 / size).sum()
        if inner.sum() / m < ((volume**2).sum() - selves) / (volume.sum() ** 2 - selves):
            # Sides that avoid themselves are a pattern too, but they are no groups.
            saved = min(saved, -saved)
        return float(saved) / math.log(2) + self.weight_bits(labels)

    def weight_bits(self, labels: Labels) -> float:
        """What the weights save, given which edges are inside. They count only if those are the heavier."""
        everywhere = np.bincount(self.classes) / 2
        if len(everywhere) < 2:
            return 0.0
        small = labels.astype(np.int32)
        is_inside = np.repeat(small, self.graph.degrees) == small[self.graph.csr.indices]
        inside = np.bincount(self.classes[is_inside], minlength=len(everywhere)) / 2
        outside, ranks = everywhere - inside, np.arange(len(everywhere))
        if (inside @ ranks) * outside.sum() <= (outside @ ranks) * inside.sum():
            return -1.0
        saved = _sequence_cost(everywhere) - _sequence_cost(inside) - _sequence_cost(outside)
        return float(np.logaddexp(0, saved)) / math.log(2) - 1


def _cost(size: Floats, volume: Floats, inner: Floats, concentration: float) -> float:
    """The nats for two or more clusters. `inner` counts their edges, and `volume` their degrees."""
    n, m, k, inside = size.sum(), volume.sum() / 2, len(size), inner.sum()
    # The partition: k with probability 1 / (k (k + 1)), the sizes, and the members, in any order of clusters.
    nats = math.log(k + 1) + gammaln(n) - gammaln(n - k + 1) - 2 * gammaln(k)
    nats += gammaln(n + 1) - gammaln(size + 1).sum()
    # Which edges are inside, which cluster each of those is in, and the ends of all.
    nats += gammaln(m + 2) - gammaln(inside + 1) - gammaln(m - inside + 1)
    prior = concentration * volume
    nats += (
        gammaln(prior.sum() + inside) - gammaln(prior.sum()) + (gammaln(prior) - gammaln(prior + inner)).sum()
    )
    nats += xlogy(inner, volume * volume * (1 - 1 / size)).sum()
    return float(nats + (m - inside) * math.log(max(4 * m * m - volume @ volume, 1.0)))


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
    return Scorer(graph).bits(labels) if graph.n_edges else 0.0
