"""The graph as springs, and the models that say how far they move a node (sections 2.3 to 2.7)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from clustering.graph import Graph
from clustering.support.arrays import Floats, Index, Labels, Mask, Singles

_WEAKEST = 1e-20  # its reciprocal, and its product with a position, stay well inside float32


class Springs(NamedTuple):
    """A symmetric CSR graph and its weighted degrees. `weights` is empty if they are all 1."""

    indptr: Index
    indices: Index
    weights: Singles
    strengths: Floats


Model = Callable[[Floats, Labels], Floats]
"""From each node's weighted degree and component to its gain μ, in x′ = x − μ L x."""


def barycentric_gains(strengths: Floats, components: Labels) -> Floats:
    """Each node moves to the centre of its neighbours and itself."""
    return 1 / (strengths + 1)


def neighbour_gains(strengths: Floats, components: Labels) -> Floats:
    """Each node moves to the centre of its neighbours. One that has none stays."""
    return 1 / np.maximum(strengths, _WEAKEST / 2)


def spring_gains(strengths: Floats, components: Labels) -> Floats:
    """Appendix A: 1 / (least + greatest degree), among the nodes of a component that a spring pulls on."""
    count = components.max() + 1
    least, greatest = np.full(count, np.inf), np.zeros(count)
    np.minimum.at(least, components, np.where(strengths > 0, strengths, np.inf))
    np.maximum.at(greatest, components, strengths)
    return (1 / (least + greatest))[components]


def normalised(graph: Graph) -> Springs:
    """A spring for each edge, with a mean weight of 1 in each component."""
    indptr, indices, weights = graph.csr
    if not graph.is_weighted:
        return Springs(indptr, indices, np.empty(0, np.float32), graph.strengths)
    if graph.n_components > 1:
        component = graph.components
        means = np.bincount(component, graph.strengths) / np.maximum(np.bincount(component, graph.degrees), 1)
        weights = weights / np.repeat(means[component], graph.degrees)
    singles = weights.astype(np.float32)
    np.maximum(singles, _WEAKEST, out=singles)
    linked, strengths = graph.degrees > 0, np.zeros(graph.n_nodes)
    strengths[linked] = np.add.reduceat(singles, indptr[:-1][linked], dtype=np.float64)
    return Springs(indptr, indices, singles, strengths)


def in_bare_clique(graph: Graph, springs: Springs) -> Mask:
    """Which nodes are in a component where every pair is joined, and with the same weight."""
    component = graph.components
    uneven = graph.degrees < (np.bincount(component) - 1)[component]
    if len(springs.weights) and not uneven.all():
        linked = graph.degrees > 0
        uneven[linked] |= np.maximum.reduceat(springs.weights, springs.indptr[:-1][linked]) > 1
    return (np.bincount(component, uneven) == 0)[component]
