"""Two ways to damp the unwanted eigenvectors in a block: a polynomial of the matrix, or its inverse."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import sparse

from clustering.methods.spectral.operators import Operator
from clustering.support.arrays import Floats, Index

_GAIN = math.log(1e6)  # of the best vector over the worst, in one pass: what orthogonalising can undo
_SAFE_GAIN = math.log(1e100)
_STEPS_PER_REPORT = 8
_NUDGE = 1e-13  # keeps the shifted matrix invertible


def deflate(block: Floats, basis: Floats) -> None:
    """Take the directions of the orthonormal rows of `basis` out of the columns of `block`."""
    block -= basis.T @ (basis @ block)


def chebyshev(
    operator: Operator,
    block: Floats,
    basis: Floats,
    *,
    cut: float,
    best: float,
    max_degree: int,
    drift: float,
    report: Callable[[], None],
) -> tuple[Floats, int]:
    """`block` times a polynomial that is within ±1 up to `cut` and soars above it, and its degree.

    `best` estimates the highest eigenvalue still to be found. Those in `basis` are higher and grow faster,
    so they are taken out whenever they may have gained a factor of `drift`.
    """
    centre, half = (cut + operator.low) / 2, (cut - operator.low) / 2
    wanted, fastest = (math.acosh(max((top - centre) / half, 1 + 1e-15)) for top in (best, operator.high))
    degree = max(2, int(min(max_degree, _GAIN / wanted, _SAFE_GAIN / fastest)))
    interval = max(1, int(math.log(drift) / max(fastest - wanted, 1e-9)))

    previous, current = block.copy(), np.zeros_like(block)
    operator.step(previous, current, 1 / half, centre)
    for order in range(1, degree):
        if order % interval == 0:
            deflate(previous, basis)
            deflate(current, basis)
        if order % _STEPS_PER_REPORT == 0:
            report()
        operator.step(current, previous, 2 / half, centre)
        previous, current = current, previous
    return current, degree


class Inverse:
    """Solves with high − S. Chains and thin meshes, where polynomials are slowest, factorise cheaply."""

    def __init__(self, operator: Operator) -> None:
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        shift = operator.high + _NUDGE * (operator.high - operator.low)
        matrix = sparse.csr_array(shift * sparse.eye_array(operator.size) - operator.sparse_part())
        self._order: Index = reverse_cuthill_mckee(matrix, symmetric_mode=True)
        self._matrix = matrix[self._order][:, self._order]
        self._damping = operator.damping
        # The factors stay within the envelope: in each row, from its first entry to the diagonal.
        firsts = np.minimum.reduceat(self._matrix.indices, self._matrix.indptr[:-1])
        widths = np.arange(operator.size) - firsts + 1.0
        self.entries, self.work = float(widths.sum()), float(widths @ widths)

    def times(self, block: Floats) -> Floats:
        solved = self._solve(block)
        if self._damping is not None:  # Sherman and Morrison's formula
            along = self._solve(self._damping)
            solved -= np.outer(along, self._damping @ solved / (1 + self._damping @ along))
        return solved

    def _solve(self, right: Floats) -> Floats:
        solved = np.empty_like(right)
        solved[self._order] = self._factors(right[self._order])
        return solved

    @cached_property
    def _factors(self) -> Callable[[Floats], Floats]:
        from scipy.sparse.linalg import splu

        return splu(self._matrix.tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0).solve
