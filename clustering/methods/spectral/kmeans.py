"""Elkan's k-means, from centroids that are as near orthogonal as possible."""

import numpy as np
from numpy.random import Generator

from clustering.methods.spectral.threads import one_blas_thread, one_openmp_thread
from clustering.support.arrays import Floats, Ints, Labels

_MAX_STARTS = 8
_WORK_FOR_STARTS = 2_000_000
_MAX_ITERATIONS = 100
_SAME_DIRECTION = 1e-12
_NO_LENGTH = 1e-12


def unit_rows(points: Floats) -> Floats:
    """Each row scaled to length 1. A row that is zero, up to rounding, has no direction and stays zero."""
    lengths = np.sqrt(np.einsum("ij,ij->i", points, points))
    has_length = lengths > _NO_LENGTH * np.median(lengths)
    scale = np.divide(1, lengths, out=np.zeros(len(points)), where=has_length)
    return np.multiply(points, scale[:, None], order="C")


def kmeans(points: Floats, k: int, rng: Generator) -> Labels:
    """Exactly k clusters of the rows. Small problems get several starts, and the tightest result wins."""
    from sklearn import config_context
    from sklearn.cluster import KMeans

    starts = int(np.clip(_WORK_FOR_STARTS // (points.size * k), 1, _MAX_STARTS))
    directions, fits = unit_rows(points), []
    unchecked = config_context(assume_finite=True, skip_parameter_validation=True)
    with one_blas_thread(), one_openmp_thread(), unchecked:
        for first in rng.permutation(len(points))[:starts]:
            seeds, nearest = _spread_out(directions, k, first)
            if len(seeds) < k:
                return _with_k_clusters(nearest, k)
            model = KMeans(k, init=points[seeds], n_init=1, max_iter=_MAX_ITERATIONS, algorithm="elkan")
            model.fit(points)
            fits.append((model.inertia_, model.labels_))
    return _with_k_clusters(min(fits, key=lambda fit: fit[0])[1].astype(np.int64), k)


def _spread_out(directions: Floats, k: int, first: int) -> tuple[Ints, Labels]:
    """Up to k rows, each at the widest angle from those before it, and the nearest of them to every row."""
    squares = np.einsum("ij,ij->i", directions, directions)
    gaps, nearest = np.full(len(directions), np.inf), np.zeros(len(directions), np.int64)
    seeds: list[int] = []
    while len(seeds) < k and gaps[first] > _SAME_DIRECTION:
        distances = squares + squares[first] - 2 * (directions @ directions[first])
        nearest[distances < gaps] = len(seeds)
        seeds.append(first)
        gaps = np.minimum(gaps, distances)
        first = int(gaps.argmax())
    return np.array(seeds), nearest


def _with_k_clusters(labels: Labels, k: int) -> Labels:
    """Fill each empty cluster with half of the largest. It takes rows that coincide to leave one empty."""
    for empty in np.flatnonzero(np.bincount(labels, minlength=k) == 0):
        members = np.flatnonzero(labels == np.bincount(labels).argmax())
        labels[members[len(members) // 2 :]] = empty
    return labels
