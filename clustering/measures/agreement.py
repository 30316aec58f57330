"""How far two clusterings of the same nodes agree. All of it follows from their table of overlaps."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import gammaln

from clustering.support.arrays import Floats, Ints, Labels


class Overlaps(NamedTuple):
    """An entry for each pair of clusters that share nodes. `of_node` is the entry that each node is in."""

    first: Labels
    second: Labels
    shared: Ints
    of_node: Ints
    first_sizes: Ints
    second_sizes: Ints

    @classmethod
    def of(cls, first: Labels, second: Labels) -> Overlaps:
        width = int(second.max(initial=0)) + 1
        sizes = np.bincount(first), np.bincount(second)
        parent = np.zeros(len(sizes[0]), np.int64)
        parent[first] = second
        if np.array_equal(parent[first], second):  # nested clusters need no sorting
            used = np.flatnonzero(sizes[0])
            return cls(used, parent[used], sizes[0][used], (np.cumsum(sizes[0] > 0) - 1)[first], *sizes)
        pairs, of_node, shared = np.unique(first * width + second, return_inverse=True, return_counts=True)
        return cls(pairs // width, pairs % width, shared, of_node, *sizes)

    @property
    def identical(self) -> bool:
        return len(self.shared) == np.count_nonzero(self.first_sizes) == np.count_nonzero(self.second_sizes)

    def jaccards(self) -> Floats:
        """For each entry, the shared nodes over the nodes in either cluster."""
        return self.shared / (self.first_sizes[self.first] + self.second_sizes[self.second] - self.shared)

    def matched(self) -> Ints:
        """The entries of the one-to-one matching of clusters that keeps the most nodes together."""
        return best_matching(self.first, self.second, self.shared)

    def majority(self) -> Ints:
        """For each cluster of the first clustering, the one of the second that has most of its nodes."""
        found, order = np.zeros(len(self.first_sizes), np.int64), np.lexsort((-self.second, self.shared))
        found[self.first[order]] = self.second[order]
        return found

    def pair_jaccard(self) -> float:
        """Of the pairs of nodes that either clustering puts together, the share that both do."""
        both, first, second = self._pairs()
        return 1.0 if self.identical else both / (first + second - both)

    def ari(self) -> float:
        """Hubert and Arabie's adjusted Rand index."""
        if self.identical:
            return 1.0
        (both, first, second), n = self._pairs(), len(self.of_node)
        by_chance = first * second / (n * (n - 1) / 2)
        return (both - by_chance) / ((first + second) / 2 - by_chance)

    def ami(self) -> float:
        """Vinh, Epps and Bailey's adjusted mutual information, normalised by the mean entropy."""
        if self.identical:
            return 1.0
        entropies = _entropy(self.first_sizes) + _entropy(self.second_sizes)
        by_chance = _expected_information(self.first_sizes, self.second_sizes)
        return (entropies - _entropy(self.shared) - by_chance) / (entropies / 2 - by_chance)

    def _pairs(self) -> list[float]:
        return [
            float(sizes @ (sizes - 1.0)) / 2 for sizes in (self.shared, self.first_sizes, self.second_sizes)
        ]


def best_matching(first: Ints, second: Ints, gains: Ints | Floats) -> Ints:
    """Of the distinct pairs (first, second), the places of a one-to-one choice with the highest total gain.

    Gains are positive. The solver wants every row matched, so each also gets a column of its own, at no gain.
    """
    if not len(first):
        return np.zeros(0, np.int64)
    rows, columns = (np.unique(side, return_inverse=True)[1] for side in (first, second))
    n_rows, n_columns, spare = rows.max() + 1, columns.max() + 1, np.arange(rows.max() + 1)
    costs = gains.max() + 1.0 - np.concatenate((gains, np.zeros(n_rows)))
    places = np.concatenate((rows, spare)), np.concatenate((columns, n_columns + spare))
    matrix = sparse.csr_array((costs, tuple(axis.astype(np.int32) for axis in places)))
    partner = np.empty(n_rows, np.int64)
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching  # slow to import

    matched_rows, matched_columns = min_weight_full_bipartite_matching(matrix)
    partner[matched_rows] = matched_columns
    return np.flatnonzero(partner[rows] == columns)


def _entropy(sizes: Ints) -> float:
    shares = sizes[sizes > 0] / sizes.sum()
    return float(-shares @ np.log(shares))


def _expected_information(first_sizes: Ints, second_sizes: Ints) -> float:
    """The mutual information of shuffled labels.

    scikit-learn sums this over all pairs of clusters, which takes minutes for tens of thousands. Clusters of
    one size contribute alike, and n nodes allow at most √(2n) different sizes.
    """
    n, total = int(first_sizes.sum()), 0.0
    log_factorial = gammaln(np.arange(n + 1) + 1)

    def log_ways(among: Ints | int, chosen: Ints | int) -> Floats:
        return log_factorial[among] - log_factorial[chosen] - log_factorial[among - chosen]

    sizes, repeats = np.unique(second_sizes[second_sizes > 0], return_counts=True)
    for a, times in zip(*np.unique(first_sizes[first_sizes > 0], return_counts=True), strict=True):
        least = np.maximum(1, a + sizes - n)
        spans = np.minimum(a, sizes) - least + 1
        b = np.repeat(sizes, spans)
        shared = np.arange(len(b)) + np.repeat(least - (np.cumsum(spans) - spans), spans)
        chance = np.exp(log_ways(a, shared) + log_ways(n - a, b - shared) - log_ways(n, b))
        total += times * (np.repeat(repeats, spans) * chance) @ (shared / n * np.log(n * shared / (a * b)))
    return float(total)
