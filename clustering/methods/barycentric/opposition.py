"""Part the clusters that negative edges run through. Cohen's paper leaves these to future work.

A node moves to the centre of its friends and of the mirror images of its foes, as in Kunegis and others,
"Spectral Analysis of Signed Graphs for Clustering, Prediction and Visualization". Foes so drift to opposite
sides of their cluster. The sides stay apart if there is more opposition than support between them.
"""

from functools import partial

import numpy as np
from numpy.random import Generator
from scipy import sparse

from clustering.graph import Graph
from clustering.support.arrays import Csr, Floats, Labels, summed
from clustering.support.louvain import Tick, louvain, moved, without_gaps
from clustering.support.progress import Progress
from clustering.support.structure import connected_parts, row_of_entries

_PULLS = 30  # camps in a sparse graph outgrow the noise by about a quarter in each
_MOST_ROUNDS = 16  # each can halve every cluster
_LEAST_GAIN = 1e-3  # a round that resolves less than this share of the opposition is idle
_IDLE_ROUNDS = 2  # one could be an unlucky start
_WEIGHT_STEP = 2.0**-20  # sums of its multiples are exact, so that ties do not depend on the unit of weight


def parted(graph: Graph, labels: Labels, seed: int, progress: Progress) -> Labels:
    """`labels`, with clusters split wherever that leaves less opposition inside than it cuts support."""
    if graph.opposed is None:
        return labels
    signed = (graph.adjacency - graph.opposed) / graph.adjacency.data.mean()
    signed.data = np.round(signed.data / _WEIGHT_STEP) * _WEIGHT_STEP
    pieces = without_gaps(labels)
    signed = _contested(signed, pieces)
    if not signed.nnz:
        return labels
    csr = Csr(signed.indptr.astype(np.int32), signed.indices.astype(np.int32), signed.data)
    rng, labels, idle = np.random.default_rng(seed), pieces, 0
    agreement, enough = _agreement(csr, pieces, pieces), -_LEAST_GAIN * signed.data[signed.data < 0].sum()
    for done in range(_MOST_ROUNDS):
        tick = partial(progress, done / _MOST_ROUNDS, "Pushing foes apart")
        sides = _positions(_contested(signed, labels), labels, rng, tick) > 0
        tried = _settled(csr, without_gaps(2 * labels + sides), rng, tick)
        gains = np.maximum(_agreement(csr, tried, pieces) - agreement, 0)
        labels = without_gaps(np.where(gains[pieces] > 0, tried + len(labels), labels))
        agreement += gains
        idle = idle + 1 if gains.sum() < enough else 0
        if idle == _IDLE_ROUNDS:
            break
    labels = moved(_by_evidence(csr, labels), np.zeros(len(labels)), rng, labels, tick)
    split = np.bincount(pieces, labels != labels[np.unique(pieces, return_index=True)[1]][pieces]) > 0
    joined = connected_parts(graph.csr.indptr, graph.csr.indices, labels)
    return np.where(split[pieces], joined + len(labels), labels)


def _by_evidence(csr: Csr, labels: Labels) -> Csr:
    """Each sign weighted by the log of its odds inside against between clusters, to place doubtful nodes.

    Where friends are found everywhere but foes hardly ever inside, one foe says more than one friend.
    """
    between, foe = labels[row_of_entries(csr.indptr)] != labels[csr.indices], csr.weights < 0
    shares = summed(2 * between + foe, np.abs(csr.weights), 4).reshape(2, 2) + 1
    shares /= shares.sum(axis=1, keepdims=True)
    for_friend, for_foe = np.log(shares[0] / shares[1])
    if not between.any() or not for_foe < 0 < for_friend:
        return csr
    return csr._replace(weights=np.where(foe, csr.weights * round(-for_foe / for_friend, 3), csr.weights))


def _contested(signed: sparse.csr_array, labels: Labels) -> sparse.csr_array:
    """The edges inside those clusters that have a negative one inside."""
    homes = labels[row_of_entries(signed.indptr)]
    inside = homes == labels[signed.indices]
    contested = np.bincount(homes[inside & (signed.data < 0)], minlength=labels.max() + 1) > 0
    kept = signed.copy()
    kept.data *= inside & contested[homes]
    kept.eliminate_zeros()
    return kept


def _positions(signed: sparse.csr_array, labels: Labels, rng: Generator, tick: Tick) -> Floats:
    """Where the nodes come to rest on a line, about the centre of their cluster. Those without edges at 0."""
    strengths = abs(signed).sum(axis=1)
    totals = np.maximum(np.bincount(labels, strengths), _WEIGHT_STEP)
    positions = before = rng.standard_normal(len(labels))
    for _ in range(_PULLS):
        tick()
        before, positions = positions, (positions + signed @ positions) / (1 + strengths)
        positions -= (np.bincount(labels, strengths * positions) / totals)[labels]
        spreads = np.bincount(labels, strengths * np.abs(positions)) / totals
        positions /= np.where(spreads > 0, spreads, 1)[labels]
    return (positions + before) * (strengths > 0)  # the sum cancels any swinging to and fro


def _settled(csr: Csr, labels: Labels, rng: Generator, tick: Tick) -> Labels:
    """Nodes and whole sides join whom they support more than they oppose. An outcast stands alone."""
    n = len(labels)
    labels = louvain(csr, np.zeros(n), rng, labels, tick)
    outcast = _agreement(csr, labels, np.arange(n)) < 0
    if not outcast.any():
        return labels
    return louvain(csr, np.zeros(n), rng, without_gaps(np.where(outcast, n + np.arange(n), labels)), tick)


def _agreement(csr: Csr, labels: Labels, parts: Labels) -> Floats:
    """For each of `parts`, support less opposition between its nodes and the others of their clusters."""
    rows = row_of_entries(csr.indptr)
    return summed(parts[rows], csr.weights * (labels[rows] == labels[csr.indices]), parts.max() + 1)
