"""Boundaries redrawn by short random walks, which see further than a node's own edges do."""

import numpy as np

from clustering.methods.auto.network import Network
from clustering.support.arrays import Labels
from clustering.support.louvain import Tick, without_gaps

_STEPS = 5
_ROUNDS = 2
_MOST_WORK = 4_000_000  # edges times clusters
_KEPT = 0.97  # of the information: where walks mix at once, they wash the clusters out instead


def smoothed(network: Network, labels: Labels, tick: Tick) -> Labels:
    """Give each node to the cluster in which walks from it spend the most time, beyond its due share."""
    if network.n_edges * network.body_clusters(labels) > _MOST_WORK:
        return labels
    body = np.flatnonzero(network.sizes)
    walk, strengths = network.matrix()[body][:, body], network.strengths[body]
    walk.data = (walk.data / np.repeat(abs(walk).sum(axis=1), np.diff(walk.indptr))).astype(np.float32)
    found = without_gaps(labels[body])
    for _ in range(_ROUNDS):
        tick()
        shares = np.bincount(found, strengths) / strengths.sum()
        reached = (np.eye(len(shares)) - shares).astype(np.float32)[found]
        visits = np.zeros_like(reached)
        for _ in range(_STEPS):
            reached = walk @ reached
            visits += reached
        found = visits.argmax(axis=1)
    redrawn = labels + len(labels)
    redrawn[body] = found
    redrawn = without_gaps(redrawn)
    is_clear = network.fit(redrawn).information >= _KEPT * network.fit(labels).information
    return redrawn if is_clear else labels
