"""The matrices whose leading eigenvectors embed a connected graph, as operators on blocks of vectors."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from clustering.support.arrays import Csr, Floats, Index
from clustering.support.compilation import kernel, over_rows

_BOUND_ITERATIONS = 12


@dataclass(frozen=True, eq=False)
class Operator:
    """The symmetric matrix S = `csr` + diag(`diagonal`) − `damping` `damping`ᵀ.

    Its eigenvalues lie between `low` and `high`. `trivial` is the unit eigenvector that says nothing about
    the graph, and is left out.
    """

    csr: Csr
    diagonal: Floats
    trivial: Floats
    low: float
    high: float
    damping: Floats | None = None

    @property
    def size(self) -> int:
        return len(self.diagonal)

    def step(self, block: Floats, out: Floats, scale: float, shift: float) -> None:
        """Replace `out` with scale · (S − shift) `block` − `out`: one step of a Chebyshev recurrence."""
        over_rows(_step, *self.csr, self.diagonal, block, out, scale, shift)
        if self.damping is not None:
            out -= np.outer(self.damping, scale * (self.damping @ block))

    def times(self, block: Floats) -> Floats:
        product = np.zeros_like(block)
        self.step(block, product, 1.0, 0.0)
        return product

    def sparse_part(self) -> sparse.csr_array:
        """S without its damping term."""
        return as_matrix(self.csr) + sparse.diags_array(self.diagonal)

    def dense(self) -> Floats:
        matrix = as_matrix(self.csr).toarray() + np.diag(self.diagonal)
        return matrix if self.damping is None else matrix - np.outer(self.damping, self.damping)


def as_matrix(csr: Csr) -> sparse.csr_array:
    """A scipy view of the arrays."""
    return sparse.csr_array(csr[::-1], shape=(len(csr.indptr) - 1,) * 2)


def normalised_adjacency(csr: Csr, volumes: Floats) -> Operator:
    """D^-1/2 W D^-1/2, which has the eigenvalues of the transition matrix D⁻¹W.

    Whatever part of a node's volume is not in its edges is a loop, as in a coarsened graph.
    """
    roots = np.sqrt(volumes)
    weights = csr.weights / np.repeat(roots, np.diff(csr.indptr)) / roots[csr.indices]
    loops = 1 - as_matrix(csr) @ np.ones(len(volumes)) / volumes
    trivial = roots / np.linalg.norm(roots)
    return Operator(csr._replace(weights=weights), loops, trivial, 2 * float(loops.min()) - 1, 1.0)


def laplacian(csr: Csr, volumes: Floats) -> Operator:
    """W − D: the Laplacian, negated so that the leading eigenvectors are the smooth ones."""
    return Operator(csr, -volumes, _constant(len(volumes)), -_radius(csr, volumes), 0.0)


def q_laplacian(csr: Csr, volumes: Floats) -> Operator:
    """W − ddᵀ / vol(G): White and Smyth's Q-Laplacian, negated likewise."""
    damping = volumes / np.sqrt(volumes.sum())
    radius, nothing = _radius(csr, np.zeros(len(volumes))), np.zeros(len(volumes))
    low = -radius - float(damping @ damping)
    return Operator(csr, nothing, _constant(len(volumes)), low, radius, damping)


def _constant(size: int) -> Floats:
    return np.full(size, size**-0.5)


def _radius(csr: Csr, diagonal: Floats) -> float:
    """An upper bound on the spectral radius of M = W + diag: max (Mx)ᵢ / xᵢ, for any positive x."""
    matrix, vector, bound = as_matrix(csr), np.ones(len(diagonal)), np.inf
    for _ in range(_BOUND_ITERATIONS):
        image = matrix @ vector + diagonal * vector
        bound = min(bound, float((image / vector).max()))
        vector = image / bound + vector / 4  # the second term keeps a bipartite graph from oscillating
    return bound


@kernel(fastmath={"contract"})
def _step(
    start: int,
    stop: int,
    indptr: Index,
    indices: Index,
    weights: Floats,
    diagonal: Floats,
    block: Floats,
    out: Floats,
    scale: float,
    shift: float,
) -> None:
    width = block.shape[1]
    total = np.empty(width)
    for row in range(start, stop):
        own = diagonal[row] - shift
        for column in range(width):
            total[column] = own * block[row, column]
        entry, end = indptr[row] + 0, indptr[row + 1]
        while entry + 4 <= end:  # four neighbours at once save three trips to `total`
            a, b, c, d = indices[entry], indices[entry + 1], indices[entry + 2], indices[entry + 3]
            wa, wb, wc, wd = weights[entry], weights[entry + 1], weights[entry + 2], weights[entry + 3]
            for column in range(width):
                first = wa * block[a, column] + wb * block[b, column]
                total[column] += first + (wc * block[c, column] + wd * block[d, column])
            entry += 4
        for rest in range(entry, end):
            a, wa = indices[rest], weights[rest]
            for column in range(width):
                total[column] += wa * block[a, column]
        for column in range(width):
            out[row, column] = scale * total[column] - out[row, column]
