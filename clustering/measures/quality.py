"""How good a clustering is, as a whole and cluster by cluster."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.support.arrays import Floats, Index, Ints, Labels, summed
from clustering.support.compilation import kernel, over_rows, prefetch

_AHEAD = 48  # entries, between asking for a neighbour's label and needing it


class Totals(NamedTuple):
    """The sums that the measures are made of, an entry a cluster. Weights are those of `Graph.csr`."""

    size: Ints
    edges: Ints  # inner edges, each once
    inner: Floats  # w(C, C), with each inner edge twice
    volume: Floats  # d(C)

    @property
    def modularity(self) -> Floats:
        total = self.volume.sum()
        return ratio(self.inner, total) - ratio(self.volume, total) ** 2

    @property
    def nassoc(self) -> Floats:
        return ratio(self.inner, self.volume)

    @property
    def cut(self) -> Floats:
        return np.maximum(self.volume - self.inner, 0)

    @property
    def conductance(self) -> Floats:
        return np.minimum(ratio(self.cut, np.minimum(self.volume, self.volume.sum() - self.volume)), 1)

    @property
    def density(self) -> Floats:
        return ratio(2 * self.edges, self.size * (self.size - 1))


def ratio(above: ArrayLike, below: ArrayLike) -> Floats:
    """above / below, and 0 where `below` is not positive."""
    above, below = np.broadcast_arrays(np.asarray(above, float), np.asarray(below, float))
    return np.divide(above, below, out=np.zeros(above.shape), where=below > 0)


def as_labels(graph: Graph, groups: ArrayLike) -> Labels:
    """A group for each node, of any type, as labels from 0 without gaps, in the groups' sorted order."""
    values = np.asarray(groups)
    if values.shape != (graph.n_nodes,):
        raise InputError(
            f"Expected a label for each of the {graph.n_nodes:,} nodes, but got {values.size:,}."
        )
    return pd.factorize(values, sort=True, use_na_sentinel=False)[0].astype(np.int64)


def totals(graph: Graph, labels: ArrayLike) -> Totals:
    """Sizes, inner edges, inner weights and volumes, in one pass over the edges."""
    labels = as_labels(graph, labels)
    size = np.bincount(labels)
    return Totals(size, *cluster_sums(*graph.csr, labels, len(size)))


def cluster_sums(
    indptr: Index, indices: Index, weights: Floats, labels: Labels, k: int
) -> tuple[Ints, Floats, Floats]:
    """The last three fields of `Totals`, for labels below k."""
    of_nodes = np.empty((3, len(labels)))
    over_rows(_node_sums, indptr, indices, weights, labels.astype(np.int32), of_nodes)
    edges, inner, volume = (summed(labels, each, k) for each in of_nodes)
    return edges.astype(np.int64), inner, volume


@kernel
def _node_sums(
    start: int, stop: int, indptr: Index, indices: Index, weights: Floats, labels: Index, sums: Floats
) -> None:
    last = len(indices) - _AHEAD
    for node in range(start, stop):
        mine, count, inside, whole = labels[node], 0, 0.0, 0.0
        for entry in range(indptr[node], indptr[node + 1]):
            if entry < last:
                prefetch(labels, indices[np.uint64(entry + _AHEAD)])
            other, weight = indices[np.uint64(entry)], weights[np.uint64(entry)]
            same = labels[np.uint64(other)] == mine
            count += same & (other > node)
            inside += same * weight
            whole += weight
        sums[0, node], sums[1, node], sums[2, node] = count, inside, whole


def modularity(graph: Graph, labels: ArrayLike) -> float:
    """Newman and Girvan's Q = Σ w(C, C) / M − (d(C) / M)², where M is twice the total weight."""
    return float(totals(graph, labels).modularity.sum())


def normalised_association(graph: Graph, labels: ArrayLike) -> float:
    """NAssoc = Σ w(C, C) / d(C), with inner edges counted twice. An isolated node adds 0."""
    return float(totals(graph, labels).nassoc.sum())


def normalised_cut(graph: Graph, labels: ArrayLike) -> float:
    """Shi and Malik's NCut = Σ cut(C) / d(C), which is k − NAssoc if no node is isolated."""
    sums = totals(graph, labels)
    return float(ratio(sums.cut, sums.volume).sum())


def conductance(graph: Graph, labels: ArrayLike) -> Floats:
    """For each cluster, cut(C) / min(d(C), d(rest)). It is 0 for a cluster that no edge leaves."""
    return totals(graph, labels).conductance


def density(graph: Graph, labels: ArrayLike) -> Floats:
    """For each cluster, the share of its pairs of nodes that have an edge. It is 0 for a single node."""
    return totals(graph, labels).density
