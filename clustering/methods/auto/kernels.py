"""Node moves, on modularity for proposals and on the description length for refinement.

Both kernels take nodes from a ring that starts full, and put back the neighbours of a node that moves.
Their labels lie below the number of nodes, and are changed in place.
"""

import numpy as np

from clustering.measures.description_length import cluster_cost, shared_cost
from clustering.support.arrays import Floats, Index, Labels
from clustering.support.compilation import kernel

_MOST_VISITS = 20  # on average, for each node
_WORTH_A_MOVE = 1e-6  # nats


@kernel
def _wake(
    node: int, indptr: Index, indices: Index, labels: Labels, ring: Index, asleep: Index, tail: int
) -> int:
    """Queue the neighbours that `node` has outside its new cluster, and return the ring's new end."""
    for entry in range(indptr[node], indptr[node + 1]):
        other = indices[entry]
        if asleep[other] and labels[other] != labels[node]:
            asleep[other] = 0
            ring[tail % len(ring)] = other
            tail += 1
    return tail


@kernel
def move_on_modularity(
    indptr: Index, indices: Index, weights: Floats, mass: Floats, labels: Labels, ring: Index
) -> None:
    """Raise the sum of w(i, j) − mass(i) mass(j) over the pairs that share a cluster."""
    n = len(labels)
    held, pull = np.zeros(n), np.zeros(n)
    near, asleep = np.zeros(n + 1, np.int32), np.zeros(n, np.int32)
    for node in range(n):
        held[labels[node]] += mass[node]
    head, tail = 0, n
    while head < tail and head < _MOST_VISITS * n:
        node = int(ring[head % n])
        head += 1
        asleep[node] = 1
        found = 0
        for entry in range(indptr[node], indptr[node + 1]):
            theirs = labels[indices[entry]]
            near[found] = theirs
            found += pull[theirs] == 0
            pull[theirs] += weights[entry]
        mine = best = labels[node]
        held[mine] -= mass[node]
        most = pull[mine] * (1 + 1e-9) - mass[node] * held[mine]
        for slot in range(found):
            theirs = near[slot]
            gain = pull[theirs] - mass[node] * held[theirs]
            pull[theirs] = 0
            if gain > most:
                best, most = theirs, gain
        held[best] += mass[node]
        if best != mine:
            labels[node] = best
            tail = _wake(node, indptr, indices, labels, ring, asleep, tail)


@kernel
def move_on_score(
    indptr: Index,
    indices: Index,
    counts: Floats,
    rewards: Floats,
    nodes: Floats,
    clusters: Floats,
    labels: Labels,
    ring: Index,
    concentration: float,
) -> None:
    """Shorten the description by moving nodes to a neighbour's cluster, or to a new one.

    An entry stands for `counts` edges, whose weights save `rewards` nats if they are inside a cluster
    (empty without weights). A row of `nodes` or `clusters` is a size, a volume and a number of inner edges.
    """
    n = len(labels)
    links, reward, cost = np.zeros(n), np.zeros(n), np.zeros(n)
    near, asleep, unused = np.zeros(n + 2, np.int32), np.zeros(n, np.int32), np.zeros(n, np.int32)
    members, m, k, inner, squares, n_unused = 0.0, 0.0, 0.0, 0.0, 0.0, 0
    for c in range(n):
        if clusters[c, 0] == 0:
            unused[n_unused] = c
            n_unused += 1
            continue
        cost[c] = cluster_cost(clusters[c, 0], clusters[c, 1], clusters[c, 2], concentration)
        members, m, k = members + clusters[c, 0], m + clusters[c, 1] / 2, k + 1
        inner, squares = inner + clusters[c, 2], squares + clusters[c, 1] ** 2
    shared = shared_cost(members, m, k, inner, squares, concentration)

    head, tail = 0, n
    while head < tail and head < _MOST_VISITS * n:
        node = int(ring[head % n])
        head += 1
        asleep[node] = 1
        size, volume, own, mine, found = nodes[node, 0], nodes[node, 1], nodes[node, 2], labels[node], 0
        for entry in range(indptr[node], indptr[node + 1]):
            theirs = labels[indices[entry]]
            near[found] = theirs
            found += links[theirs] == 0
            links[theirs] += counts[entry]
            if len(rewards):
                reward[theirs] += rewards[entry]

        # The score is dear, so only the three clusters that promise most are tried, and a new cluster.
        left_size, left_volume = clusters[mine, 0] - size, clusters[mine, 1] - volume
        left_inner = clusters[mine, 2] - own - links[mine]
        by_links = by_excess = by_reward = -1
        most_links, most_excess, most_reward = 0.0, 0.0, 0.0
        for slot in range(found):
            theirs = near[slot]
            if theirs == mine:
                continue
            if links[theirs] > most_links:
                by_links, most_links = theirs, links[theirs]
            if links[theirs] > most_excess * (clusters[theirs, 1] + volume):
                by_excess, most_excess = theirs, links[theirs] / (clusters[theirs, 1] + volume)
            if reward[theirs] + links[theirs] > most_reward:
                by_reward, most_reward = theirs, reward[theirs] + links[theirs]
        fresh = unused[n_unused - 1] if left_size > 0 and size > 1 else -1
        settled = size == 1 and 3 * most_links < links[mine] and 3 * most_reward < links[mine] + reward[mine]

        best, most, best_cost, best_shared, left_cost = mine, _WORTH_A_MOVE, 0.0, 0.0, 0.0
        if not settled:
            left_cost = cluster_cost(left_size, left_volume, left_inner, concentration)
        for turn in range(0 if settled else 4):
            theirs = by_links if turn == 0 else by_excess if turn == 1 else by_reward if turn == 2 else fresh
            if theirs < 0 or (turn > 0 and theirs == by_links):
                continue
            new_cost = cluster_cost(
                clusters[theirs, 0] + size,
                clusters[theirs, 1] + volume,
                clusters[theirs, 2] + own + links[theirs],
                concentration,
            )
            new_shared = shared_cost(
                members,
                m,
                k + (turn == 3) - (left_size == 0),
                inner + links[theirs] - links[mine],
                squares + 2 * volume * (clusters[theirs, 1] - left_volume),
                concentration,
            )
            gain = cost[mine] + cost[theirs] - left_cost - new_cost + (shared - new_shared)
            gain += reward[theirs] - reward[mine]
            if gain > most:
                best, most, best_cost, best_shared = theirs, gain, new_cost, new_shared

        if best != mine:
            if best == fresh:
                n_unused, k = n_unused - 1, k + 1
            if left_size == 0:
                unused[n_unused] = mine
                n_unused, k = n_unused + 1, k - 1
            inner += links[best] - links[mine]
            squares += 2 * volume * (clusters[best, 1] - left_volume)
            clusters[mine, 0], clusters[mine, 1], clusters[mine, 2] = left_size, left_volume, left_inner
            clusters[best, 0] += size
            clusters[best, 1] += volume
            clusters[best, 2] += own + links[best]
            cost[mine], cost[best], shared, labels[node] = left_cost, best_cost, best_shared, best
            tail = _wake(node, indptr, indices, labels, ring, asleep, tail)
        for slot in range(found):
            links[near[slot]] = reward[near[slot]] = 0


@kernel
def splits_that_pay(
    clusters: Floats, parts: Floats, starts: Labels, lost: Floats, concentration: float, pays: Index
) -> None:
    """Mark each cluster c that is better off as ``parts[starts[c]:starts[c + 1]]``, at a loss of `lost`."""
    members, m, k, inner, squares = 0.0, 0.0, float(len(clusters)), 0.0, 0.0
    for c in range(len(clusters)):
        members, m = members + clusters[c, 0], m + clusters[c, 1] / 2
        inner, squares = inner + clusters[c, 2], squares + clusters[c, 1] ** 2
    for c in range(len(clusters)):
        gain = cluster_cost(clusters[c, 0], clusters[c, 1], clusters[c, 2], concentration) - lost[c]
        new_k, new_inner, new_squares = k - 1, inner - clusters[c, 2], squares - clusters[c, 1] ** 2
        for p in range(starts[c], starts[c + 1]):
            gain -= cluster_cost(parts[p, 0], parts[p, 1], parts[p, 2], concentration)
            new_k, new_inner, new_squares = new_k + 1, new_inner + parts[p, 2], new_squares + parts[p, 1] ** 2
        gain += shared_cost(members, m, k, inner, squares, concentration)
        gain -= shared_cost(members, m, new_k, new_inner, new_squares, concentration)
        if gain > _WORTH_A_MOVE:
            pays[c], k, inner, squares = 1, new_k, new_inner, new_squares


@kernel
def inner_edges(indptr: Index, indices: Index, weights: Floats, labels: Labels, out: tuple) -> None:
    """Copy the entries inside clusters to three arrays of `out`, and their row sums to the fourth."""
    out_ptr, out_indices, out_weights, strengths = out
    used = 0
    for node in range(len(labels)):
        for entry in range(indptr[node], indptr[node + 1]):
            if labels[indices[entry]] == labels[node]:
                out_indices[used], out_weights[used] = indices[entry], weights[entry]
                strengths[node] += weights[entry]
                used += 1
        out_ptr[node + 1] = used
