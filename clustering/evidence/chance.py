"""Whether clusters are more than random wiring would give.

Bits saved are proof enough: chance saves b bits with a probability of at most 2⁻ᵇ. But a small or sparse
graph can have real groups that cost more to name than they save, so it is compared with shuffled copies too.
"""

import math
from itertools import islice
from typing import Literal

import numpy as np
from numpy.random import Generator
from scipy import sparse
from scipy.special import betaln

from clustering.evidence.network import Network, affordable
from clustering.evidence.reruns import resolution_of
from clustering.evidence.shuffles import is_derived, shuffled_copies
from clustering.graph import Graph
from clustering.measures.description_length import bits_saved
from clustering.measures.quality import totals
from clustering.support.arrays import Csr, Labels, Mask
from clustering.support.louvain import Tick, louvain, masses, without_gaps

Standing = Literal["proven", "likely", "missed", "separate", "cliques", "tree", "hubs", "undivided", "chance"]
"""The first two are beyond chance. With "missed" only the graph is. Then come shapes that shuffling keeps."""

CONVINCING_BITS = 10.0  # odds of a thousand to one

_SHUFFLED_EDGES = 100_000  # in all copies together
_MOST_EDGES = 250_000  # on a larger graph, groups that save no bits are too faint to be of use
_OWN_RUNS = 4
_DEVIATIONS = 3.5
_LEAST_EXCESS = 0.02  # of modularity: on a large graph, the slightest quirk is many deviations
_CLIQUE_MODULARITY = 0.25
_LEAVES_OF_A_HUB = 4
_MOSTLY = 0.75
_PIECE = 0.05  # of the largest component's nodes


def judged_nodes(graph: Graph) -> Mask:
    """The nodes that the verdict is about. Small pieces say nothing of whether the rest has groups."""
    if graph.opposed is not None:
        return graph.degrees > 0
    sizes = np.bincount(graph.components)
    return (sizes >= max(2, _PIECE * sizes.max(initial=0)))[graph.components]


def standing(graph: Graph, labels: Labels, rng: Generator, tick: Tick, bits: float | None = None) -> Standing:
    """How the clusters stand against chance. `bits` are those that they save, if that is known."""
    judged = judged_nodes(graph)
    if not judged.any() or np.ptp(labels[judged]) == 0:
        return "undivided"
    if is_derived(graph):
        if _bits_of_memberships(graph, labels) > CONVINCING_BITS:
            return "proven"
        return _against_shuffles(graph, labels, rng, tick)
    if graph.degrees[~judged].any():
        nodes = np.flatnonzero(judged)
        kinds = None if graph.modes is None else graph.attributes.iloc[nodes]
        graph, bits = Graph(graph.adjacency[nodes][:, nodes], attributes=kinds), None
        labels = without_gaps(labels[nodes])
    if (bits_saved(graph, labels) if bits is None else bits) + _bits_of_signs(
        graph, labels
    ) > CONVINCING_BITS:
        return "proven"
    if shape := _plain_shape(graph, labels):
        return shape
    return _against_shuffles(graph, labels, rng, tick) if graph.n_edges <= _MOST_EDGES else "chance"


def _bits_of_memberships(graph: Graph, labels: Labels) -> float:
    """The bits saved on the two-mode graph behind a projection, with each event in its members' cluster."""
    if graph.projection is None:
        return 0.0
    table, n = graph.projection.memberships, graph.n_nodes
    in_cluster = sparse.csr_array((np.ones(n), labels, np.arange(n + 1)))
    votes = (table.T @ in_cluster).tocoo()
    # An event goes where it is the most over-represented, or else the largest cluster would get them all.
    usual = np.bincount(votes.col, votes.data) / votes.data.sum()
    surplus = votes.data - usual[votes.col] * np.bincount(votes.row, votes.data)[votes.row]
    order, of_events = np.argsort(surplus, kind="stable"), np.zeros(table.shape[1], np.int64)
    of_events[votes.row[order]] = votes.col[order]
    both = Graph(sparse.block_array([[None, table], [table.T, None]], format="csr"))
    return bits_saved(both, np.concatenate([labels, of_events]))


def _bits_of_signs(graph: Graph, labels: Labels) -> float:
    """The bits saved in listing the edges' signs, if the negative ones lie between clusters more often."""
    if graph.opposed is None:
        return 0.0
    sides = (graph.adjacency.tocoo(), graph.opposed.tocoo())
    positive, negative = (np.bincount(labels[e.row] != labels[e.col], minlength=2) / 2 for e in sides)
    if negative[1] * positive[0] <= negative[0] * positive[1]:
        return 0.0
    nats = betaln(positive + 1, negative + 1).sum() - betaln(positive.sum() + 1, negative.sum() + 1)
    return max(float(nats), 0.0) / math.log(2)


def _plain_shape(graph: Graph, labels: Labels) -> Standing | None:
    """Shuffling gives a tree or a set of stars the same shape again, and tiny cliques prove nothing."""
    sums = totals(graph, labels)
    linked = sums.volume > 0
    cycles, k = graph.n_edges - graph.n_nodes + graph.n_components, np.count_nonzero(linked)
    if sums.modularity.sum() < _CLIQUE_MODULARITY:
        return None
    if sums.size[linked].min() > 2 and sums.density[linked].min() == 1:
        return "cliques"
    if sums.edges.sum() == graph.n_edges and 2 * cycles >= k:
        return "separate"
    if cycles == 0 and graph.degrees.max() > 2 and np.ptp(graph.components[graph.degrees > 0]) == 0:
        return "tree"
    leaves = np.bincount(graph.csr.indices[graph.csr.indptr[:-1][graph.degrees == 1]])
    return "hubs" if leaves[leaves >= _LEAVES_OF_A_HUB].sum() > _MOSTLY * sums.size[linked].sum() else None


def _against_shuffles(graph: Graph, labels: Labels, rng: Generator, tick: Tick) -> Standing:
    """Compare modularity, at the clusters' own resolution, with the best that shuffled copies give."""
    own, copies = Network(graph.csr), []
    count = affordable(_SHUFFLED_EDGES, max(graph.n_edges, graph.unprojected.n_edges), 2, 20)
    for copy in islice(shuffled_copies(graph, rng), count):
        tick()
        copies.append(copy)
    found = _standing_among(own, copies, labels, rng, tick)
    if found == "chance" and graph.is_weighted:  # weights that are noise can drown what the edges show
        return _standing_among(_unweighted(own), list(map(_unweighted, copies)), labels, rng, tick)
    return found


def _standing_among(
    own: Network, copies: list[Network], labels: Labels, rng: Generator, tick: Tick
) -> Standing:
    resolution = resolution_of(own, labels)

    def modularity(network: Network, found: Labels) -> float:
        return network.inside(found) - resolution * network.expected(found)

    def searched(network: Network) -> float:
        if not network.n_edges:
            return 0.0
        return modularity(
            network, louvain(network.csr, masses(network.strengths, resolution), rng, tick=tick)
        )

    # A better search than that on the copies would win on any graph, so the same search must win first.
    by_chance = [searched(copy) for copy in copies]
    usual = np.mean(by_chance) + max(_DEVIATIONS * np.std(by_chance, ddof=1), _LEAST_EXCESS)
    if np.mean([searched(own) for _ in copies[:_OWN_RUNS]]) <= max(usual, *by_chance):
        return "chance"
    if modularity(own, labels) > max(by_chance):
        return "likely"
    by_lot = max(_DEVIATIONS * math.sqrt(own.expected(labels) / own.n_edges), _LEAST_EXCESS)
    return "missed" if own.inside(labels) - own.expected(labels) > by_lot else "chance"


def _unweighted(network: Network) -> Network:
    return Network(Csr(network.csr.indptr, network.csr.indices, np.ones_like(network.csr.weights)))
