"""Edge weights reduced to a few ordered classes, so that neither their unit nor their outliers matter."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from clustering.support.arrays import Csr, Floats

_MOST_CLASSES = 8
_STEPS_A_DEVIATION = 8
_WIDEST_LOG_RATIO = 10.0
_NODE_EFFECT_WORTH_REMOVING = 0.1  # as a share of the variance


def weight_classes(csr: Csr) -> NDArray[np.int8]:
    """A class for each stored entry, from 0 for the lightest, without gaps.

    The classes are k-means clusters of the log weights, so that a gap between light and heavy edges falls
    between two classes. A small graph gets fewer of them.
    """
    logs = np.log(csr.weights)
    logs = np.clip(logs - np.median(logs), -_WIDEST_LOG_RATIO, _WIDEST_LOG_RATIO)
    step = max(logs.std() / _STEPS_A_DEVIATION, 1e-9)
    steps = np.round(_without_node_effects(csr, logs - logs.mean()) / step).astype(np.int64)
    steps -= steps.min()
    counts = np.bincount(steps)
    values = np.arange(len(counts))

    wanted = int(np.clip(np.log2(len(logs) / 2) - 3, 2, _MOST_CLASSES))
    inner_quantiles = np.searchsorted(np.cumsum(counts), np.arange(1, wanted - 1) / (wanted - 1) * len(logs))
    centres = np.unique([0, *inner_quantiles, values[-1]]).astype(float)
    for _ in range(20):
        class_of = np.searchsorted((centres[1:] + centres[:-1]) / 2, values)
        held = np.bincount(class_of, counts)
        centres = np.bincount(class_of, counts * values)[held > 0] / held[held > 0]
    return (np.cumsum(held > 0) - 1)[class_of].astype(np.int8)[steps]


def _without_node_effects(csr: Csr, logs: Floats) -> Floats:
    """The residuals of log w(i, j) = a(i) + a(j), if the nodes differ in how heavy their edges are.

    Two busy nodes have a heavy edge whether or not they share a group. The variance of a is the
    covariance of edges that meet at a node, and it sets how far each a(i) is shrunk towards 0.
    """
    counts = np.diff(csr.indptr)
    n, degrees = len(counts), counts.astype(float)

    def matrix(values: Floats) -> sparse.csr_array:
        return sparse.csr_array((values, csr.indices, csr.indptr), shape=(n, n))

    sums = matrix(logs) @ np.ones(n)
    between = ((sums**2).sum() - (logs**2).sum()) / max(degrees @ (degrees - 1), 1)
    variance = logs.var()
    if between <= _NODE_EFFECT_WORTH_REMOVING * variance:
        return logs
    shrinkage, effects, links = max(variance / between - 2, 1e-3), np.zeros(n), matrix(np.ones(len(logs)))
    for _ in range(12):
        residuals = sums - degrees * effects - links @ effects
        effects += 0.6 * (residuals - shrinkage * effects) / (degrees + shrinkage)
    return logs - (np.repeat(effects, counts) + effects[csr.indices])
