"""Tests for real change: where a window contradicts the past by more than chance would.

Each compares the share of links that cross a boundary now with the share that did before. Its log-likelihood
ratio must pay for naming the change, so that the best of many chance patterns does not pass. A change must
also be large: groups that mingle a little have not merged.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.special import rel_entr

from clustering.support.arrays import Floats, Labels, Mask
from clustering.support.louvain import louvain
from clustering.temporal.links import Links

_SURE = 5.0  # nats: odds of 150 to 1
# Densities across a boundary, as shares of the density inside. The gap between the first two is what keeps
# a group with cliques in it whole, and two friendly groups apart.
_JOINED = 0.6
_PARTED = 0.2
_CANDIDATE = 0.6  # parts are looked for at this resolution, at which chance alone seldom finds any
_BACKGROUND = 1.5  # in a noisy graph, parts with up to this many times the links of strangers are apart too
_TIGHT = 0.8  # of the share of their links that groups kept inside, which their union must still keep
_LEFT = 1 / 3  # links that a node may keep at home for each that it has in its new cluster


def changed_nodes(past: Links, coming: Sequence[Links], labels: Labels, rng: Generator) -> Mask:
    """The nodes whose cluster has merged or split, or who have left it. `labels` is −1 for a new node.

    `coming` is this window and the next few. Together they must make the change certain, and it must be
    large both in this window and after it.
    """
    n, nodes = len(labels), np.flatnonzero(labels >= 0)
    compact = np.full(n, -1)
    compact[nodes] = np.unique(labels[nodes], return_inverse=True)[1]
    past, now, *later = (
        links.only((links.weights > 0) & (compact[links.sources] >= 0) & (compact[links.targets] >= 0))
        for links in (past, *coming)
    )
    if not len(past.weights) or not len(now.weights):
        return np.zeros(n, bool)
    periods = [now, Links.joined(later)] if later else [now]
    clusters = _merged(past, periods, compact) | _split(past, periods, compact, rng)
    return (labels >= 0) & (clusters[compact] | _moved(past, periods, compact))


def _surprise(counts: Floats, past_counts: Floats) -> Floats:
    """Nats by which two shares fit better than one: half the G statistic. Rows are across and inside."""
    table = np.array([counts, past_counts])
    expected = table.sum(0) * table.sum(1, keepdims=True) / np.maximum(table.sum((0, 1)), 1e-9)
    return rel_entr(table, expected).sum((0, 1))


def _between(links: Links, rows: Labels, columns: Labels) -> sparse.csr_array:
    """The evidence from each group of `rows` to each group of `columns`. Each link counts from both ends."""
    ends = np.concatenate((links.sources, links.targets)), np.concatenate((links.targets, links.sources))
    shape = (rows.max() + 1, columns.max() + 1)
    return sparse.csr_array((np.tile(links.weights, 2), (rows[ends[0]], columns[ends[1]])), shape=shape)


def _merged(past: Links, periods: Sequence[Links], labels: Labels) -> Mask:
    """The clusters that are linked to another about as densely as to themselves, and were not before."""
    before, *after = (_between(links, labels, labels) for links in (past, *periods))
    one, other, _ = sparse.find(sparse.triu(after[0], 1))
    merged = np.zeros(before.shape[0], bool)
    if not len(one):
        return merged

    def counts(blocks: sparse.csr_array) -> Floats:
        return np.array([blocks[one, other], (blocks.diagonal()[one] + blocks.diagonal()[other]) / 2])

    def is_joined(blocks: sparse.csr_array) -> Mask:
        # Two parts of one group have across² = inside × inside, whatever their sizes and degrees.
        return blocks[one, other] >= _JOINED * np.sqrt(blocks.diagonal()[one] * blocks.diagonal()[other])

    found = _surprise(counts(sum(after)), counts(before)) > _SURE + np.log(len(one))
    found &= np.all([is_joined(blocks) for blocks in after], axis=0) & ~is_joined(before)
    merged[one[found]] = merged[other[found]] = True
    # What they form must be a group too. In a crowd, each is as close to any other as to itself.
    joins = sparse.csr_array((np.ones(found.sum()), (one[found], other[found])), shape=before.shape)
    unions = connected_components(joins, directed=False)[1]

    def share_inside(blocks: sparse.csr_array) -> Floats:
        rows, columns, weights = sparse.find(blocks)
        inside = np.bincount(unions[rows], weights * (unions[rows] == unions[columns]), len(unions))
        return inside / np.maximum(np.bincount(unions[rows], weights, len(unions)), 1e-9)

    return merged & (share_inside(sum(after)) >= _TIGHT * share_inside(before))[unions]


def _split(past: Links, periods: Sequence[Links], labels: Labels, rng: Generator) -> Mask:
    """The clusters that fall into parts with few links between them, and did not before."""
    n, k = len(labels), labels.max() + 1
    everywhere = Links.joined(periods).strengths(n)
    past, *periods = (
        links.only(labels[links.sources] == labels[links.targets]) for links in (past, *periods)
    )
    inside = Links.joined(periods)
    nodes = np.flatnonzero(inside.strengths(n))
    if not len(nodes):
        return np.zeros(k, bool)
    parts = np.full(n, -1)
    apart = inside.graph(nodes, n)
    own_volumes = np.bincount(labels[nodes], apart.strengths)[labels[nodes]]
    parts[nodes] = louvain(apart.csr, apart.strengths * np.sqrt(_CANDIDATE / own_volumes), rng)

    def counts(links: Links) -> Floats:
        links = links.only((parts[links.sources] >= 0) & (parts[links.targets] >= 0))
        across = parts[links.sources] != parts[links.targets]
        return np.array(
            [np.bincount(labels[links.sources], links.weights * side, k) for side in (across, ~across)]
        )

    before, after = counts(past) + 0.5, np.array([counts(links) for links in periods])
    surprise = rel_entr(after.sum(0), after.sum((0, 1)) * before / before.sum(0)).sum(0)
    part_sizes, sizes = np.bincount(parts[nodes]), np.bincount(labels[nodes], minlength=k)
    naming = -np.bincount(labels[nodes], np.log(part_sizes[parts[nodes]] / sizes[labels[nodes]]), k)
    # The links that the parts would have if they were as foreign to each other as to the rest of the graph.
    volumes = np.bincount(labels[nodes], everywhere[nodes], k)
    in_other_parts = volumes[labels[nodes]] - np.bincount(parts[nodes], everywhere[nodes])[parts[nodes]]
    pairs = np.bincount(labels[nodes], everywhere[nodes] * in_other_parts, k) / 2
    outer = np.maximum(volumes - 2 * after.sum((0, 1)), 0)
    of_strangers = outer * pairs / np.maximum(volumes * (everywhere.sum() - volumes), 1e-9)
    odds = _BACKGROUND * of_strangers / np.maximum(after[:, 1].sum(0), 1e-9)
    most = np.clip(odds * before[1] / before[0], _PARTED, _CANDIDATE)
    parted = after[:, 0] * before[1] < most * after[:, 1] * before[0]
    return parted.all(axis=0) & (surprise > naming + _SURE)


def _moved(past: Links, periods: Sequence[Links], labels: Labels) -> Mask:
    """The nodes whose links have gone from their own cluster to one other."""
    n, every = len(labels), np.arange(len(labels))
    ahead = Links.joined(periods)
    pulls = _between(ahead.only(labels[ahead.sources] != labels[ahead.targets]), every, labels).tocoo()
    rival, order = np.full(n, -2), np.argsort(pulls.data, kind="stable")
    rival[pulls.row[order]] = pulls.col[order]

    def counts(links: Links) -> Floats:
        ends = (links.sources, links.targets), (links.targets, links.sources)
        return np.array(
            [
                sum(np.bincount(own, links.weights * (labels[far] == side[own]), n) for own, far in ends)
                for side in (rival, labels)
            ]
        )

    before, after = counts(past), np.array([counts(links) for links in periods])
    has_left = (after[:, 1] < _LEFT * after[:, 0]).all(axis=0) & (before[1] > before[0])
    return has_left & (_surprise(after.sum(0), before) > _SURE)
