"""Splitting clusters that are plainly several groups. One resolution lumps small groups beside large ones."""

import numpy as np
from numpy.random import Generator
from scipy.special import rel_entr, xlogy

from clustering.measures.quality import cluster_sums, ratio
from clustering.support.arrays import Csr, Labels
from clustering.support.louvain import Tick, louvain, without_gaps
from clustering.support.structure import row_of_entries

_PLAINLY = 3.0  # times the cost of naming the parts. Slices of a continuum and of a tree save less.
_SEPARATE = 0.9  # of a cluster's inner weight must stay inside its parts


def without_lumps(csr: Csr, labels: Labels, rng: Generator, tick: Tick) -> Labels:
    """Search each cluster as a graph of its own, and keep its parts if few edges run between them."""
    rows, labels = row_of_entries(csr.indptr), without_gaps(labels)
    open_ = np.ones(len(labels), bool)
    while True:
        kept = open_[rows] & (labels[rows] == labels[csr.indices]) & (csr.weights > 0)
        if not kept.any():
            return labels
        degrees = np.bincount(rows[kept], minlength=len(labels))
        inner = Csr(np.append(0, np.cumsum(degrees)).astype(np.int32), csr.indices[kept], csr.weights[kept])
        strengths = np.bincount(rows[kept], inner.weights, len(labels))
        volumes = np.bincount(labels, strengths)
        parts = louvain(inner, ratio(strengths, np.sqrt(volumes)[labels]), rng, None, tick)

        owner = np.zeros(parts.max() + 1, np.int64)
        owner[parts] = labels
        inside = ratio(np.bincount(owner, cluster_sums(*inner, parts, len(owner))[1]), volumes).clip(0, 1)
        expected = np.bincount(owner, ratio(np.bincount(parts, strengths), volumes[owner]) ** 2)
        expected = expected.clip(1e-12, 1 - 1e-12)
        nats = (
            np.bincount(labels, degrees)
            / 2
            * (rel_entr(inside, expected) + rel_entr(1 - inside, 1 - expected))
        )
        sizes, part_sizes = np.bincount(labels), np.bincount(parts)
        naming = xlogy(sizes, sizes) - np.bincount(owner, xlogy(part_sizes, part_sizes))
        splits = (inside >= np.maximum(_SEPARATE, expected)) & (naming > 0) & (nats > _PLAINLY * naming)
        open_ = splits[labels]
        labels = without_gaps(np.where(open_, len(volumes) + parts, labels))
