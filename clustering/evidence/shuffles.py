"""Copies of a graph in which chance decides who is linked to whom, and every node keeps its degree."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from clustering.evidence.network import Network
from clustering.graph import Graph
from clustering.support.arrays import Ints

_SWAP_ROUNDS = 12
_DEEPEST_TREE = 50


def is_derived(graph: Graph) -> bool:
    """Whether the edges are likenesses of other links. Those clump even if the links are random."""
    return graph.projection is not None or graph.link == "similarity"


def shuffled_copies(graph: Graph, rng: Generator) -> Iterator[Network]:
    """Copies without end. What was observed is shuffled: edges, memberships or the underlying links."""
    if is_derived(graph):
        yield from _from_shuffled_records(graph, rng)
    network = Network.of(graph)
    sources, targets, weights = network.edges
    ends = np.array([sources, targets], np.int64)
    if (modes := graph.modes) is not None:
        ends = np.where(modes[sources] == 0, ends, ends[::-1])
    core = _off_the_trees(ends, graph.n_nodes)
    while True:
        ends[:, core] = rewired(ends[:, core], graph.n_nodes, rng, keep_sides=modes is not None)
        yield Network.joining(graph.n_nodes, ends[0], ends[1], rng.permutation(weights))


def _from_shuffled_records(graph: Graph, rng: Generator) -> Iterator[Network]:
    from clustering.prepare.records import remade

    whole = graph.unprojected
    rows, n = whole.rows, whole.n_nodes
    ends = np.array([rows.sources, rows.targets], np.int64)
    if graph.projection is not None:
        ends = np.where(np.isin(ends[0], graph.projection.events), ends[::-1], ends)
    elif not rows.directed:
        ends = np.sort(ends, axis=0)
    # Rows that repeat a pair move together, so that it keeps its weight.
    pairs, of_row = np.unique(ends[0] * n + ends[1], return_inverse=True)
    ends, keep_sides = np.array(np.divmod(pairs, n)), graph.projection is not None or bool(rows.directed)
    while True:
        ends = rewired(ends, n, rng, keep_sides)
        sources, targets = ends[:, of_row].astype(np.int32)
        yield Network(remade(graph, replace(rows, sources=sources, targets=targets)).csr)


def rewired(ends: Ints, n: int, rng: Generator, keep_sides: bool = False) -> Ints:
    """Let random pairs of edges swap ends, except where that would make a loop or repeat an edge.

    With `keep_sides`, every edge keeps its first end, and only second ends are swapped.
    """
    ends, half = ends.copy(), ends.shape[1] // 2
    for _ in range(_SWAP_ROUNDS):
        if not keep_sides:
            ends = np.where(rng.random(ends.shape[1]) < 0.5, ends, ends[::-1])
        chosen = rng.permutation(ends.shape[1])[: 2 * half]
        swapped = np.array([ends[0, chosen], np.roll(ends[1, chosen], half)])
        both = np.concatenate([swapped, ends], axis=1)
        first, second = both if keep_sides else (both.min(axis=0), both.max(axis=0))
        _, which, counts = np.unique(first * n + second, return_inverse=True, return_counts=True)
        is_new = (counts[which[: 2 * half]] == 1) & (swapped[0] != swapped[1])
        allowed = is_new & np.roll(is_new, half)
        ends[:, chosen[allowed]] = swapped[:, allowed]
    return ends


def _off_the_trees(ends: Ints, n: int) -> Ints:
    """The edges that are on no dangling tree. Rewiring the others would break pieces off the graph."""
    core = np.arange(ends.shape[1])
    for _ in range(_DEEPEST_TREE):
        left = ends[:, core]
        core = core[np.bincount(left.ravel(), minlength=n)[left].min(axis=0) > 1]
        if len(core) == left.shape[1]:
            break
    return core
