"""Join each row of a sparse table to the rows most like it, in work that is linear in the table.

scikit-learn's neighbour search compares all pairs of sparse rows, and a sparse product holds every pair that
shares a column: one hub makes either quadratic.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any, cast

import numpy as np
from scipy import sparse

from clustering.support.arrays import Floats, Index, Singles
from clustering.support.compilation import in_parallel, kernel, n_threads
from clustering.support.progress import Progress, silent

# The search is exact while it takes fewer steps than this, which is a second or two.
_EXACT_STEPS = 400_000_000
# Past that, a row meets at least this many of the others in each of its columns.
_FEWEST_MET = 24
# Rows that share only a column that nearly all have are far less alike than this share of the best match.
_WEAKEST_SHARE = 0.05
_ENTRIES_A_ROUND = 400_000  # between two reports of progress
_MOST_EDGES = 10_000_000
_FEWEST_NEAREST, _MOST_NEAREST = 10, 50
_wide = cast(Callable[[Any], int], np.int64)  # in a kernel, int() would leave an int32 as it is


def usual_nearest(n_rows: int) -> int:
    """The root of the number of rows: enough to hold a large group together, too few to swamp a small one."""
    affordable = _MOST_EDGES // max(n_rows, 1)
    return max(_FEWEST_NEAREST, min(round(n_rows**0.5), _MOST_NEAREST, affordable))


def profiles(table: sparse.csr_array) -> sparse.csr_array:
    """The rows at length 1, with large entries damped and common columns counting for little.

    An entry w becomes log(1 + |w| / median) · log((n + 1) / d) with its sign, where d of the n rows that have
    any entry have one in its column. That is tf-idf, in a form that does not depend on the unit of weight.
    """
    table = sparse.csr_array(table, dtype=np.float64, copy=True)
    table.sum_duplicates()
    table.eliminate_zeros()
    if not table.nnz:
        return table
    sizes, lengths = np.abs(table.data), np.diff(table.indptr)
    values = np.sign(table.data)
    if sizes.min() != sizes.max():
        values *= np.logaddexp(0, np.clip(np.log(sizes) - np.log(np.median(sizes)), -50, None))
    holders = np.bincount(table.indices, minlength=table.shape[1])
    values *= np.log((np.count_nonzero(lengths) + 1) / np.maximum(holders, 1))[table.indices]
    norms = np.sqrt(np.add.reduceat(values**2, table.indptr[:-1][lengths > 0]))
    table.data = values / np.repeat(norms, lengths[lengths > 0])
    return table


def most_alike(
    table: sparse.csr_array, nearest: int, progress: Progress = silent, steps: int = _EXACT_STEPS
) -> sparse.csr_array:
    """A symmetric matrix that joins each row to its `nearest` by the cosine of their `profiles`.

    Where an exact search would take more than `steps`, a row meets only a random part of each crowded column,
    and the best of those that it met are then compared in full. The draw is fixed, and so is the result.
    """
    n = table.shape[0]
    nearest = max(1, min(nearest, n - 1))
    order = np.random.default_rng(0).permutation(n).astype(np.int32)
    rows = profiles(table)[order]
    rows.sort_indices()
    columns = rows.T.tocsr()
    found, cosines = np.zeros((n, nearest), np.int32), np.zeros((n, nearest), np.float32)
    met = _most_met(np.diff(columns.indptr), steps)
    search = partial(_searched, (*_arrays(rows), *_arrays(columns), met, found, cosines))
    rounds = 1 + rows.nnz // _ENTRIES_A_ROUND
    del rows, columns
    for done, cuts in enumerate(pairwise(np.linspace(0, n, rounds + 1))):
        progress(done / rounds, "Finding the most alike")
        in_parallel(search, pairwise(np.linspace(*cuts, n_threads() + 1).astype(int).tolist()))
    del search

    keep = cosines > _WEAKEST_SHARE * cosines[:, :1]
    ends = np.repeat(order, keep.sum(axis=1)), order[found[keep]]
    chosen = sparse.csr_array((np.minimum(cosines[keep], 1), ends), shape=(n, n))
    return sparse.csr_array(chosen.maximum(chosen.T), dtype=np.float64)


def _searched(arguments: tuple[Any, ...], rows: tuple[int, int]) -> None:
    _search(*rows, *arguments)


def _arrays(matrix: sparse.csr_array) -> tuple[Index, Index, Singles]:
    whole = (np.require(array, np.int32, ["C", "W"]) for array in (matrix.indptr, matrix.indices))
    return next(whole), next(whole), matrix.data.astype(np.float32)


def _most_met(holders: Index, steps: int) -> int:
    """How many rows of a column each may meet, for all of that to fit in `steps`."""
    sizes, counts = np.unique(holders.astype(np.int64), return_counts=True)
    met = int(sizes.max(initial=1))
    while met > _FEWEST_MET and (counts * sizes * np.minimum(sizes, met)).sum() > steps:
        met = max(_FEWEST_MET, met * 3 // 4)
    return met


@kernel(inline="always")
def _draw(one: int, other: int) -> float:
    """A fixed number from 0 to 1 for each pair, by the mixing step of SplitMix64."""
    bits = ((np.uint64(one) << np.uint64(32)) + np.uint64(other)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(bits >> np.uint64(11)) / 2.0**53


@kernel(inline="always")
def _offer(best: Index, scores: Floats, row: int, other: int, cosine: float) -> None:
    """Put `other` in its place among the best. Ties go by lot, so that twins don't all pick the same few."""
    if cosine * (1 + 1e-9) > scores[-1]:
        score, place = cosine * (1 + 1e-9 * _draw(row, other)), len(best) - 1
        if score > scores[place]:
            while place and scores[place - 1] < score:
                best[place], scores[place] = best[place - 1], scores[place - 1]
                place -= 1
            best[place], scores[place] = other, score


@kernel(inline="always")
def _first_from(indices: Index, low: int, high: int, value: int) -> int:
    while low < high:
        middle = (low + high) // 2
        if indices[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _cosine(indptr: Index, indices: Index, values: Singles, one: int, other: int) -> float:
    """Each entry of the shorter row is looked up in the longer, so that a hub costs little."""
    if indptr[one + 1] - indptr[one] > indptr[other + 1] - indptr[other]:
        one, other = other, one
    total, at, end = np.float32(0), _wide(indptr[other]), _wide(indptr[other + 1])
    for entry in range(indptr[one], indptr[one + 1]):
        if at + 16 < end and indices[at + 16] < indices[entry]:
            at = _first_from(indices, at, end, indices[entry])
        while at < end and indices[at] < indices[entry]:
            at += 1
        if at < end and indices[at] == indices[entry]:
            total += values[entry] * values[at]
    return float(total)


@kernel
def _search(
    start: int,
    stop: int,
    indptr: Index,
    indices: Index,
    values: Singles,
    column_ptr: Index,
    holders: Index,
    held: Singles,
    most_met: int,
    found: Index,
    cosines: Singles,
) -> None:
    """Fill these rows of `found` and `cosines`, the best first.

    Rows are in random order. A row enters every crowded column at the same random place, so that it meets the
    same others in each, and what they share adds up.
    """
    n, nearest = found.shape
    sums, seen_by, met = np.zeros(n, np.float32), np.full(n, -1, np.int32), np.empty(n, np.int32)
    shortlist, rough = np.zeros(2 * nearest, np.int32), np.zeros(2 * nearest)
    best, scores = np.zeros(nearest, np.int32), np.zeros(nearest)
    for row in range(start, stop):
        count, exact, entrance = 0, True, int(_draw(row, n) * n)
        seen_by[row] = row
        for entry in range(indptr[row], indptr[row + 1]):
            begin, end = _wide(column_ptr[indices[entry]]), _wide(column_ptr[indices[entry] + 1])
            at = begin
            if end - begin > most_met:
                at, exact = _first_from(holders, begin, end, entrance), False
            for _ in range(min(end - begin, most_met)):
                if at == end:
                    at = begin
                other = holders[at]
                if seen_by[other] != row:
                    seen_by[other], sums[other], met[count] = row, 0, other
                    count += 1
                sums[other] += values[entry] * held[at]
                at += 1
        if not exact:
            rough[:] = 0
            for place in range(count):
                _offer(shortlist, rough, row, met[place], float(sums[met[place]]))
            count = 0
            while count < len(rough) and rough[count] > 0:
                met[count] = shortlist[count]
                sums[met[count]] = _cosine(indptr, indices, values, row, _wide(met[count]))
                count += 1
        scores[:] = 0
        for place in range(count):
            _offer(best, scores, row, met[place], float(sums[met[place]]))
        for place in range(nearest):
            found[row, place], cosines[row, place] = best[place], scores[place]
