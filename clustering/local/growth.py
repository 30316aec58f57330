"""Kernels of `auto`: greedy growth from the seeds, and the tidying of what it found."""

import numpy as np

from clustering.local.boundary import is_clear
from clustering.local.frontier import rank, take_best
from clustering.local.membership import gather, join, keep_connected
from clustering.local.patch import Patch, open_node, patch_kernel, read, slot_of, source_row, source_weight
from clustering.support.arrays import Floats, Index

# A node's share of weight in the cluster, as a fraction of the members' mean share, at which it belongs.
BELONGS = 0.6
_STAYS = 0.5  # a member is dropped only below this, so that none goes back and forth
_TIDYING_PASSES = 2
_YOUNG = 12  # members: up to this size, a cluster has too few links to tell its own nodes by those alone
_SHARED_WORTH = 2.0  # a shared neighbour closes a triangle, and counts for both of its other edges


@patch_kernel
def grow(patch: Patch, start: Index, limit: int, ratios: Floats) -> int:
    """Grow a cluster from `start`, always by the node that is pulled hardest, and note the Cheeger ratios.

    Returns the size at the first clear minimum; the cluster is left as grown, somewhat beyond that. Given a
    `limit` above 0, growth goes on to that size instead. Barred nodes are left out.
    """
    state, nodes = patch.state[0], patch.nodes
    gather(patch, start[:0])
    state.queued = 0
    for node in range(state.met):
        nodes[node].pull, nodes[node].place = 0.0, 0
    best = len(start)
    while limit == 0 or state.size < limit:
        node = start[state.size] if state.size < len(start) else _next_member(patch)
        if node < 0:
            break
        join(patch, node)
        _pull_neighbours(patch, node)
        ratio = ratios[state.size - 1] = max(0.0, 1 - state.inner / state.volume)
        if state.size > best and ratio < ratios[best - 1]:
            best = state.size
        elif limit == 0 and state.size > best and is_clear(ratios[best - 1], best, ratio, state.size):
            break
    return best


@patch_kernel
def _next_member(patch: Patch) -> int:
    """The opened node with the highest priority, or -1. Nodes are read as they come to the top."""
    while patch.state[0].queued > 0 and not patch.state[0].cramped:
        node = take_best(patch)
        record = patch.nodes[node]
        if not record.read:
            if read(patch, node):
                _queue(patch, node)
        elif not record.inside and open_node(patch, node):
            return node
    return -1


@patch_kernel
def _queue(patch: Patch, node: int) -> None:
    """Rank a node by the pull on it against its strength. One not yet read gets the benefit of the doubt.

    The power of 3/4 leans towards well-connected nodes: 4 links out of 8 say more than 1 out of 2.
    """
    record = patch.nodes[node]
    root = np.sqrt(record.strength if record.read else max(record.links, patch.state[0].lightest))
    rank(patch, node, record.pull / (root * np.sqrt(root)))


@patch_kernel
def _pull_neighbours(patch: Patch, member: int) -> None:
    """A new member pulls on each neighbour with the edge between them, and with the neighbours they share.

    Shared neighbours are what tells a seed's own group from its stray contacts. Their part fades as the
    cluster grows and its links become evidence enough, which also spares most of the reading.
    """
    nodes, record, size = patch.nodes, patch.nodes[member], patch.state[0].size
    young = size <= _YOUNG or record.seed
    for entry in range(record.first, record.last):
        nodes[patch.targets[entry]].scratch = patch.weights[entry]
    for entry in range(record.first, record.last):
        node = patch.targets[entry]
        if nodes[node].inside or nodes[node].barred:
            continue
        nodes[node].pull += patch.weights[entry]
        if (young or nodes[node].touches > 1) and read(patch, node) and young:
            nodes[node].pull += _SHARED_WORTH * _shared_weight(patch, node) / np.sqrt(size)
        _queue(patch, node)
    for entry in range(record.first, record.last):
        nodes[patch.targets[entry]].scratch = 0.0


@patch_kernel
def _shared_weight(patch: Patch, node: int) -> float:
    """The weight of a node's edges that end where `scratch` is set, each capped by that value."""
    first, last = source_row(patch, node)
    shared = 0.0
    for entry in range(first, last):
        other = patch.table[slot_of(patch.table, patch.nodes, patch.source_indices[entry])] - 1
        if other >= 0 and patch.nodes[other].scratch > 0:
            shared += min(source_weight(patch, entry), patch.nodes[other].scratch)
    return shared


@patch_kernel
def tidy(patch: Patch, size: int) -> None:
    """Cut the grown cluster back to `size`, drop the members that barely belong, and add those it missed."""
    state, nodes = patch.state[0], patch.nodes
    gather(patch, patch.members[:size])
    for _ in range(_TIDYING_PASSES):
        usual, changed = state.inner / state.volume, False
        for index in range(state.visited):
            node = patch.visits[index]
            record = nodes[node]
            if record.seed or record.barred:
                continue
            if record.inside and record.links < _STAYS * usual * record.strength:
                record.inside, changed = False, True
            elif (
                not record.inside
                and record.links > BELONGS * usual * record.strength
                and open_node(patch, node)
            ):
                record.inside = changed = True
        if not changed:
            break
        keep_connected(patch)
