"""Splitting a graph that is too large to arrange or to show at once."""

import numpy as np
from scipy import sparse

from clustering.methods.baselines import leiden_labels
from clustering.support.arrays import Csr, Ints, Labels, by_size


def among(csr: Csr, nodes: Ints) -> Csr:
    """The graph among some of the nodes, renumbered in their order."""
    n = len(csr.indptr) - 1
    if len(nodes) == n and (np.diff(nodes) > 0).all():
        return csr
    part = sparse.csr_array((csr.weights, csr.indices, csr.indptr), shape=(n, n))[nodes][:, nodes]
    return Csr(part.indptr.astype(np.int32), part.indices.astype(np.int32), part.data)


def split(csr: Csr, most: int, seed: int) -> Labels:
    """From 2 to `most` groups of well-linked nodes, none with nearly everything. Needs over `most` nodes.

    Groups come from Leiden. The surplus of small ones is bundled. A graph that Leiden leaves in one lump,
    such as a star, is cut into runs of consecutive nodes.
    """
    n = len(csr.indptr) - 1
    groups = by_size(leiden_labels(csr, 1.0, seed)) if len(csr.indices) else np.arange(n)
    sizes = np.bincount(groups)
    if sizes[0] > 0.9 * n:
        return np.arange(n) * min(most, -(-n // most)) // n
    bundles = most // 4
    kept = min(int((sizes > 1).sum()), most - bundles)
    before = np.cumsum(sizes[kept:]) - sizes[kept:]
    in_a_bundle = max(most, -(-sizes[kept:].sum() // bundles))
    return by_size(np.concatenate((np.arange(kept), kept + before // in_a_bundle))[groups])
