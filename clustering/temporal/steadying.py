"""The second pass: of the differences between a proposal and the clusters so far, keep the real ones.

A difference is real if the window contradicts the past of the nodes concerned, or if it lasts: the next
proposals have it too. All else is the method's own wavering. Clusters that join must also be closely linked.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from clustering.measures.agreement import Overlaps
from clustering.support.arrays import Ints, Labels, Mask
from clustering.temporal.links import Links
from clustering.temporal.proposals import Proposal

SMALLEST_GROUP = 3  # two nodes are a link, and their comings and goings are no news
LOOK_AHEAD = 2  # proposals share their past, so that one more would often repeat a mistake
_CLOSE = 0.4  # the least density across two clusters that join, as a share of that inside them


def steadied(before: Labels, sizes: Ints, proposal: Proposal, later: Sequence[Proposal]) -> Labels:
    """Labels from 0 for the proposal's nodes. They had the ids `before` (−1 if new), of clusters of `sizes`.

    The nodes that share both an old and a proposed cluster form a cell, and cells move as one. An old
    cluster's largest cell is its core. Other cells leave it, and cores join each other, if that is real.
    """
    cells = Overlaps.of(before + 1, proposal.labels)
    old, proposed, size, every = cells.first, cells.second, cells.shared, np.arange(len(cells.shared))
    contradicted = 2 * np.bincount(cells.of_node, proposal.changed) > size
    futures = [_majority(cells.of_node, _look_up(each.nodes, each.labels, proposal.nodes)) for each in later]

    def lasts(other: Ints, together: bool) -> Mask:
        agree = [(f >= 0) & (f[other] >= 0) & ((f == f[other]) == together) for f in futures]
        return np.all(agree, axis=0) & (len(futures) == LOOK_AHEAD)

    def are_close(other: Ints) -> Mask:
        links = Links.joined([each.links for each in (proposal, *later)]).positive()
        one, two = (_look_up(proposal.nodes, cells.of_node, ends) + 1 for ends in links[:2])
        blocks = sparse.csr_array((links.weights, (one, two)), shape=(len(size) + 1,) * 2)[1:, 1:]
        blocks = blocks + blocks.T
        return blocks[every, other] >= _CLOSE * np.sqrt(blocks.diagonal() * blocks.diagonal()[other])

    core = _largest(old, size)[old]
    is_free = (old == 0) | (np.append(0, sizes)[old] < SMALLEST_GROUP)
    leaves = is_free | ((core != every) & (contradicted | lasts(core, together=False)))
    is_core = (core == every) & ~is_free
    anchor = _largest(proposed, size + is_core * len(before))[proposed]
    joins = leaves | (is_core & are_close(anchor) & (contradicted | lasts(anchor, together=True)))
    goal = np.where(joins, anchor, every)
    goal = np.where(leaves | is_core, goal, goal[core])
    return np.unique(goal, return_inverse=True)[1][cells.of_node]


def _look_up(known: Ints, labels: Labels, nodes: Ints) -> Labels:
    places = np.minimum(np.searchsorted(known, nodes), len(known) - 1)
    return np.where(known[places] == nodes, labels[places], -1)


def _majority(cells: Labels, labels: Labels) -> Labels:
    """Each cell's commonest label, leaving out −1 unless it has no other."""
    found, known = np.full(cells.max() + 1, -1), labels >= 0
    seen = np.unique(cells[known])
    found[seen] = Overlaps.of(cells[known], labels[known]).majority()[seen]
    return found


def _largest(groups: Labels, sizes: Ints) -> Ints:
    """For each group, the place of its largest member. Ties go to the first."""
    found, order = np.zeros(groups.max() + 1, np.int64), np.argsort(-sizes, kind="stable")[::-1]
    found[groups[order]] = order
    return found
