"""Belief propagation, for groups so blurred that greedy moves get stuck in the noise around them.

After Decelle, Krzakala, Moore and Zdeborová, "Asymptotic analysis of the stochastic block model for modular
networks and its algorithmic applications", with a correction for degrees. It averages over all clusterings,
so chance patterns cancel. An edge is 1 + `gain` times as likely inside a group as between two, and the gain
is the least at which k groups can be detected at all.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clustering.graph import Graph
from clustering.measures.quality import modularity
from clustering.support.arrays import Csr, Floats, Index, Ints, Labels
from clustering.support.compilation import kernel
from clustering.support.louvain import Tick, visiting_order, without_gaps

_MOST_SWEEPS = 40
_SETTLED = 3e-3  # the mean change of a node's beliefs in one sweep
_HEAD_START = 0.3  # of a node's first beliefs, given to the group that it is hinted to be in
_GROUPS = (2, 3, 4, 6, 8, 16, 32)
_MOST_BELIEFS = 1_500_000  # edges times groups
_CONVINCING_BITS = 10.0  # odds of a thousand to one


class Beliefs(NamedTuple):
    """`bits` is what the groups save when summed over all clusterings. It is rough unless beliefs settled."""

    labels: Labels
    bits: float
    settled: bool


def faint_groups(graph: Graph, hints: Labels, rng: Generator, tick: Tick) -> Labels | None:
    """The most convincing groups on which beliefs settle, if any. Each isolated node is a further group."""
    linked = np.flatnonzero(graph.degrees)
    csr = (graph.subgraph(linked) if len(linked) < graph.n_nodes else graph).csr
    best, most = None, _CONVINCING_BITS
    for k in _GROUPS:
        if k * graph.n_edges > _MOST_BELIEFS or k * k > len(linked):
            break
        beliefs, labels = _believed(csr, hints[linked], k, rng, tick), k + np.arange(graph.n_nodes)
        labels[linked] = beliefs.labels
        # Around a giant hub Bethe's estimate fails, and vouches for splits that have no modularity.
        if (
            beliefs.settled
            and beliefs.bits > most
            and 3 * modularity(graph, labels) > modularity(graph, hints)
        ):
            best, most = without_gaps(labels), beliefs.bits
    return best


def _believed(csr: Csr, start: Labels, k: int, rng: Generator, tick: Tick) -> Beliefs:
    """Each node's likeliest of k groups, ignoring weights. The clusters of `start` are dealt out as hints."""
    degrees = np.diff(csr.indptr).astype(np.float64)
    n, branching = len(degrees), degrees @ degrees / degrees.sum() - 1
    gain = k / max(math.sqrt(branching) - 1, 0.25)
    beliefs = (1 - _HEAD_START) * rng.dirichlet(np.ones(k), n)
    beliefs[np.arange(n), rng.permutation(start.max() + 1)[start] % k] += _HEAD_START
    incoming, mirror = beliefs[csr.indices], np.argsort(csr.indices, kind="stable")
    for _ in range(_MOST_SWEEPS):
        tick()
        order, shares = visiting_order(n, rng), degrees @ beliefs / degrees.sum()
        settled = _sweep(csr.indptr, mirror, order, gain, incoming, beliefs, shares) < _SETTLED * n
        if settled:
            break
    return Beliefs(beliefs.argmax(axis=1), _bethe_bits(csr.indptr, mirror, gain, incoming, shares), settled)


def _bethe_bits(indptr: Index, mirror: Ints, gain: float, incoming: Floats, shares: Floats) -> float:
    """Bethe's estimate of the log likelihood ratio: a term for each node, less one for each edge."""
    k, mean = len(shares), 1 + gain / len(shares)
    crowding = gain / mean * (shares - 1 / k)
    of_nodes = np.add.reduceat(np.log((1 + gain * incoming) / mean) - crowding, indptr[:-1])
    of_edges = np.log((1 + gain * (incoming * incoming[mirror]).sum(axis=1)) / mean) - crowding @ shares
    nats = (np.logaddexp.reduce(of_nodes, axis=1) - math.log(k)).sum() - of_edges.sum() / 2
    return float(nats) / math.log(2)


@kernel
def _sweep(
    indptr: Index, mirror: Ints, order: Index, gain: float, incoming: Floats, beliefs: Floats, shares: Floats
) -> float:
    """Update each node's beliefs and the messages that it sends. Returns the total change."""
    k, change = len(shares), 0.0
    new = np.empty(k)
    for node in order:
        degree, least = indptr[node + 1] - indptr[node], 1.0
        for group in range(k):
            shares[group] -= degree * beliefs[node, group] / len(mirror)
            least = min(least, shares[group])
        total = 1.0
        for group in range(k):
            new[group] = math.exp(-min(degree * gain / (1 + gain / k) * (shares[group] - least), 300.0))
        for entry in range(indptr[node], indptr[node + 1]):
            scale, total = 1 / total, 0.0
            for group in range(k):
                new[group] = max(new[group] * scale, 1e-150) * (1 + gain * incoming[entry, group])
                total += new[group]
        for group in range(k):
            new[group] /= total
            change += abs(new[group] - beliefs[node, group])
            beliefs[node, group] = new[group]
            shares[group] += degree * new[group] / len(mirror)
        for entry in range(indptr[node], indptr[node + 1]):
            back, total = mirror[entry], 0.0
            for group in range(k):
                incoming[back, group] = new[group] / (1 + gain * incoming[entry, group])
                total += incoming[back, group]
            for group in range(k):
                incoming[back, group] /= total
    return change
