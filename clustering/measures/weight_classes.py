"""Edge weights reduced to a few ordered classes, so that neither their unit nor their outliers matter."""

import numpy as np

from clustering.support.arrays import Csr, Floats, Ints
from clustering.support.structure import row_of_entries

_MOST_CLASSES = 8
_STEPS_A_DEVIATION = 8
_WIDEST_LOG_RATIO = 10.0
_NODE_EFFECT_WORTH_REMOVING = 0.1  # as a share of the variance


def weight_classes(csr: Csr) -> Ints:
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
    return (np.cumsum(held > 0) - 1)[class_of][steps]


def _without_node_effects(csr: Csr, logs: Floats) -> Floats:
    """The residuals of log w(i, j) = a(i) + a(j), if the nodes differ in how heavy their edges are.

    Two busy nodes have a heavy edge whether or not they share a group. The variance of a is the
    covariance of edges that meet at a node, and it sets how far each a(i) is shrunk towards 0.
    """
    rows, degrees = row_of_entries(csr.indptr), np.diff(csr.indptr).astype(float)
    n, meetings = len(degrees), degrees * (degrees - 1)
    products = np.bincount(rows, logs, n) ** 2 - np.bincount(rows, logs**2, n)
    between, variance = products.sum() / max(meetings.sum(), 1), logs.var()
    if between <= _NODE_EFFECT_WORTH_REMOVING * variance:
        return logs
    shrinkage = max(variance / between - 2, 1e-3)
    effects, residuals = np.zeros(n), logs
    for _ in range(12):
        effects += 0.6 * (np.bincount(rows, residuals, n) - shrinkage * effects) / (degrees + shrinkage)
        residuals = logs - (effects[rows] + effects[csr.indices])
    return residuals
