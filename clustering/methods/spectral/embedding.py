"""From a graph to points: the eigenvectors of each component, and what each recipe makes of them."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from clustering.methods.spectral.eigensolver import TOLERANCE, Eigenpairs, Eigensolver
from clustering.methods.spectral.kmeans import kmeans, unit_rows
from clustering.methods.spectral.operators import (
    Operator,
    as_matrix,
    laplacian,
    normalised_adjacency,
    q_laplacian,
)
from clustering.support.arrays import Csr, Floats, Ints, Labels, grouped
from clustering.support.progress import Progress, silent, stage

Matrix = Callable[[Csr, Floats], Operator]


class Recipe(NamedTuple):
    """A matrix, and ``points(values, columns, trivial)``, which turns its eigenvectors into a row a node."""

    matrix: Matrix
    points: Callable[[Floats, Floats, Floats], Floats]


def _on_sphere(values: Floats, columns: Floats, trivial: Floats) -> Floats:
    """Also for D⁻¹W: its eigenvectors are these with row i over √dᵢ, which unit rows do not show."""
    return unit_rows(columns)


def _damped_on_sphere(values: Floats, columns: Floats, trivial: Floats) -> Floats:
    """If D⁻¹W v = λv, then λv − mean(v) is an eigenvector of D⁻¹W − E/n, the normalised Q-Laplacian."""
    walk = columns / trivial[:, None]
    means = walk.mean(axis=0)
    return unit_rows(walk - np.divide(means, values, out=np.zeros(len(means)), where=abs(values) > 1e-9))


def _scaled_back(values: Floats, columns: Floats, trivial: Floats) -> Floats:
    """The first k eigenvectors, with the rows scaled so that the trivial one is constant."""
    return np.column_stack([trivial, columns]) / trivial[:, None]


def _with_trivial_on_sphere(values: Floats, columns: Floats, trivial: Floats) -> Floats:
    return unit_rows(np.column_stack([trivial, columns]))


EMBEDDINGS = {
    "transition": Recipe(normalised_adjacency, _on_sphere),
    "normalised-q": Recipe(normalised_adjacency, _damped_on_sphere),
    "plain-q": Recipe(q_laplacian, _on_sphere),
}
NORMALISATIONS = {
    "unnormalised": Recipe(laplacian, _scaled_back),
    "meila-shi": Recipe(normalised_adjacency, _scaled_back),
    "ng-jordan-weiss": Recipe(normalised_adjacency, _with_trivial_on_sphere),
}


class Part(NamedTuple):
    """One connected component."""

    nodes: Ints
    solver: Eigensolver


class Spectrum:
    """The eigenvectors of the first `n_parts` components of a graph, found on demand and kept."""

    def __init__(
        self,
        matrix: Matrix,
        csr: Csr,
        volumes: Floats,
        components: Labels,
        n_parts: int,
        tolerance: float = TOLERANCE,
    ) -> None:
        self.components, self.n_parts = components, n_parts
        self._matrix, self._csr, self._volumes, self._tolerance = matrix, csr, volumes, tolerance

    @cached_property
    def parts(self) -> list[Part]:
        starts, order = grouped(self.components)
        csr = self._csr
        if len(starts) > 2:
            blocks = as_matrix(csr)[order][:, order]
            csr = Csr(blocks.indptr.astype(np.int32), blocks.indices.astype(np.int32), blocks.data)
        parts = []
        for start, stop in pairwise(starts[: self.n_parts + 1].tolist()):
            first, last = csr.indptr[start], csr.indptr[stop]
            own = Csr(
                csr.indptr[start : stop + 1] - first, csr.indices[first:last] - start, csr.weights[first:last]
            )
            nodes = order[start:stop]
            parts.append(Part(nodes, Eigensolver(self._matrix(own, self._volumes[nodes]), self._tolerance)))
        return parts


class Embedding:
    """Points for the nodes. Eigenvectors for `k_max` clusters are found at once, and more when asked for.

    The matrix of a graph is a block for each component, so each eigenvector belongs to one. A component gets
    a cluster, and one more for each of the leading eigenvectors that is its own.
    """

    def __init__(self, spectrum: Spectrum, recipe: Recipe, k_max: int, progress: Progress) -> None:
        self.components, self.n_parts = spectrum.components, spectrum.n_parts
        self._spectrum, self._recipe = spectrum, recipe
        self.is_precise = True
        extra, values = k_max - self.n_parts, []
        for part in range(self.n_parts if extra else 0):
            pairs = self._leading(
                part, extra, stage(progress, part / self.n_parts, (part + 1) / self.n_parts)
            )
            values.append(np.minimum.accumulate(pairs.values))
        owners = np.repeat(np.arange(len(values)), [len(each) for each in values])
        self._owners = owners[np.argsort(-np.concatenate([[], *values]), kind="stable")]

    @property
    def parts(self) -> list[Part]:
        return self._spectrum.parts

    def points(self, part: int, k: int, progress: Progress = silent) -> Floats:
        """A row for each node of a component, to divide it into k clusters."""
        values, vectors = self._leading(part, k - 1, progress)
        columns = np.ascontiguousarray(vectors.T)
        return self._recipe.points(values, columns, self.parts[part].solver.operator.trivial)

    def _leading(self, part: int, count: int, progress: Progress) -> Eigenpairs:
        solver = self.parts[part].solver
        pairs = solver.leading(count, progress)
        if not solver.is_precise(count):
            self.is_precise = False
        return pairs

    def clustered(self, k: int, seed: int) -> Labels:
        """k clusters in the embedded components, and one for each of the others. Labels have no gaps."""
        labels = self.components.copy()
        for part, extra in zip(*np.unique(self._owners[: k - self.n_parts], return_counts=True), strict=True):
            found = kmeans(self.points(part, extra + 1), extra + 1, np.random.default_rng([seed, extra]))
            labels[self.parts[part].nodes] = np.where(found == 0, part, found + labels.max())
        return labels
