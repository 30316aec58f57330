"""The leading eigenvectors of an operator, by filtered subspace iteration with locking.

A window of vectors slides down the spectrum: each round filters it, finds the best approximations in it,
locks the leading ones that have converged and refills it at random. A block finds repeated eigenvalues,
which single-vector Lanczos misses. Nothing in a round depends on how many vectors were asked for, so the
first j come out the same, to the last bit, whether j are wanted or a thousand.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from clustering.methods.spectral.filters import Inverse, chebyshev, deflate
from clustering.methods.spectral.operators import Operator
from clustering.methods.spectral.threads import one_blas_thread
from clustering.support.arrays import Floats
from clustering.support.progress import Progress, silent

WINDOW = 32
TOLERANCE = 1e-5
ALWAYS_DENSE = 300
_DENSE_IF_CHEAPER = 2_500
_FIRST_DEGREE = 32
_DOUBLINGS = 7
_ROUNDING = 1e-12
_CROWDED = 1e-3
_SOLVE_WORK = 100  # a window's worth of solves, in multiply-adds for each entry of the factors and column
_MAX_FACTOR_ENTRIES = 50_000_000


class Eigenpairs(NamedTuple):
    """Eigenvalues from the highest down, and a unit eigenvector in each row of `vectors`."""

    values: Floats
    vectors: Floats


class _State(NamedTuple):
    values: Floats  # locked
    basis: Floats  # the trivial vector, then the locked ones, as rows
    window: Floats  # columns, orthogonal to `basis`
    top: float  # the highest and lowest approximate eigenvalues that the window last held
    bottom: float
    error: float  # the residual that goes with `top`
    rounds: int = 0
    effort: int = 0  # rises with each round that locks nothing
    products: int = 0
    inverted: bool = False
    precise: int | None = None  # how many met the tolerance, if not all


class Eigensolver:
    """Finds eigenvectors as they are asked for, and carries on from there when asked for more.

    A vector has converged when its residual is within `tolerance` of its eigenvalue's distance from the top
    of the spectrum. The state is replaced whole after each round, so a cancelled or concurrent call is safe.
    """

    def __init__(self, operator: Operator, tolerance: float = TOLERANCE) -> None:
        self.operator = operator
        self._tolerance = tolerance
        self._span = operator.high - operator.low
        middle = operator.low + self._span / 2
        nothing = np.empty((operator.size, 0))
        self._state = _State(np.empty(0), operator.trivial[None], nothing, middle, middle, self._span)

    def leading(self, count: int, progress: Progress = silent) -> Eigenpairs:
        """The first `count` pairs other than the trivial one, or all if there are fewer. Do not write."""
        count, state = min(count, self.operator.size - 1), self._state
        with one_blas_thread():
            while (found := len(state.values)) < count:
                report = partial(progress, found / count, f"Finding eigenvectors: {found:,} of {count:,}")
                report()
                state = self._rest(state) if self._dense_is_better(state) else self._round(state, report)
                if state.rounds > self._state.rounds:
                    self._state = state
        return Eigenpairs(state.values[:count], state.basis[1 : count + 1])

    def is_precise(self, count: int) -> bool:
        """Whether the first `count` vectors, once found, met the tolerance."""
        return self._state.precise is None or count <= self._state.precise

    @property
    def products(self) -> int:
        """How many times the window has been multiplied by the matrix, or solved with it."""
        return self._state.products

    def _round(self, state: _State, report: Callable[[], None]) -> _State:
        state = self._filtered(self._refilled(state), report)
        values, vectors, errors = _best_approximations(self.operator, state.window, state.basis)
        wanted = np.maximum(self._tolerance * (self.operator.high - values), _ROUNDING * self._span)
        # Once the degree has reached its limit, each idle round settles for less. So the search always ends.
        settled = _ROUNDING * self._span * 10.0 ** (state.effort - _DOUBLINGS)
        done = int(np.cumprod(errors <= np.maximum(wanted, settled)).sum())
        if state.precise is None and (rough := np.flatnonzero(errors[:done] > wanted[:done])).size:
            state = state._replace(precise=len(state.values) + int(rough[0]))
        first = min(done, WINDOW - 1)
        return state._replace(
            values=np.concatenate([state.values, values[:done]]),
            basis=np.vstack([state.basis, vectors[:, :done].T]) if done else state.basis,
            window=vectors[:, done:],
            top=float(values[first]),
            bottom=float(values[-1]),
            error=float(errors[first]) if done < WINDOW else self._span,
            rounds=state.rounds + 1,
            effort=max(0, state.effort - 1) if done else state.effort + 1,
        )

    def _refilled(self, state: _State) -> _State:
        shape = (self.operator.size, WINDOW - state.window.shape[1])
        fresh = np.random.default_rng(state.rounds).uniform(-1, 1, shape) / np.sqrt(shape[0])
        deflate(fresh, state.basis)
        return state._replace(window=np.hstack([state.window, fresh]))

    def _filtered(self, state: _State, report: Callable[[], None]) -> _State:
        operator = self.operator
        if state.inverted or self._inverse_is_better(state):
            window = self._inverse.times(state.window)
            return state._replace(window=window, products=state.products + 2, inverted=True)
        max_degree = _FIRST_DEGREE << min(state.effort, _DOUBLINGS)
        # If the whole window sits on one eigenvalue, a cut right there would damp nothing.
        cut = min(state.bottom, state.top - (state.top - operator.low) / max_degree**2)
        window, degree = chebyshev(
            operator,
            state.window,
            state.basis,
            cut=max(cut, operator.low + 1e-6 * self._span),
            best=min(state.top + 2 * state.error, state.values.min(initial=operator.high)),
            max_degree=max_degree,
            drift=3 / np.sqrt(self._tolerance),
            report=report,
        )
        return state._replace(window=window, products=state.products + degree + 1)

    def _work(self, state: _State) -> float:
        """Roughly the multiply-adds so far. A dearer way is taken once it would have cost no more."""
        n, entries = self.operator.size, len(self.operator.csr.indices)
        per_round = n * 8 * (WINDOW + len(state.basis) / 2)
        return WINDOW * (state.products * (entries + 3.0 * n) + state.rounds * per_round)

    def _inverse_is_better(self, state: _State) -> bool:
        if self.operator.high - state.bottom > _CROWDED * self._span:
            return False
        inverse = self._inverse
        work = inverse.work + _SOLVE_WORK * WINDOW * inverse.entries
        return inverse.entries <= _MAX_FACTOR_ENTRIES and work <= self._work(state)

    @cached_property
    def _inverse(self) -> Inverse:
        return Inverse(self.operator)

    def _dense_is_better(self, state: _State) -> bool:
        n = self.operator.size
        if n <= ALWAYS_DENSE or 2 * len(state.basis) > n:
            return True
        return n <= _DENSE_IF_CHEAPER and self._work(state) > n**3

    def _rest(self, state: _State) -> _State:
        """All remaining pairs from the dense matrix, with the known ones pushed below its spectrum."""
        known = len(state.basis)
        values, vectors = np.linalg.eigh(self.operator.dense() - 2 * self._span * state.basis.T @ state.basis)
        return state._replace(
            values=np.concatenate([state.values, values[known:][::-1]]),
            basis=np.vstack([state.basis, vectors.T[known:][::-1]]),
            rounds=state.rounds + 1,
        )


def _best_approximations(operator: Operator, block: Floats, basis: Floats) -> tuple[Floats, Floats, Floats]:
    """Rayleigh–Ritz in the span of `block`: values from the highest down, vectors and residual norms."""
    block = _orthonormal(block, basis)
    image = operator.times(block)
    values, rotation = np.linalg.eigh(-(block.T @ image))
    vectors, residuals = block @ rotation, image @ rotation
    residuals += vectors * values
    deflate(residuals, basis)
    return -values, vectors, np.sqrt(np.einsum("ij,ij->j", residuals, residuals))


def _orthonormal(block: Floats, basis: Floats) -> Floats:
    """Orthonormal columns, orthogonal to `basis`. Directions lost to rounding come back as noise."""
    for attempt in range(6):
        deflate(block, basis)
        gram = block.T @ block
        scale = 1 / np.sqrt(np.maximum(gram.diagonal(), 1e-300))
        spread, axes = np.linalg.eigh(gram * scale * scale[:, None])
        block = block @ (scale[:, None] * axes / np.sqrt(np.maximum(spread, 1e-15)))
        if attempt and spread[0] > 0.1:
            break
    return block
