"""Scatter the nodes, let the springs pull, and measure the edges (sections 2.1 and 2.8).

Sixteen starts advance together, as the lanes of one block. Nearly all of the time goes into fetching the
rows of neighbours, so each loop asks for a row some entries before it needs it. Loops count in unsigned
integers, which spares numba's test for a negative index.
"""

from collections.abc import Iterator
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from clustering.methods.barycentric import lanes
from clustering.methods.barycentric.lanes import LANES
from clustering.methods.barycentric.springs import Springs
from clustering.support.arrays import Floats, Index, Singles
from clustering.support.compilation import kernel, over_rows, prefetch
from clustering.support.progress import Progress

_AHEAD = 48
_QUANTILE_BITS = 12
_DRAWS_A_HASH = 4
_ROUNDING = 2.0**-20  # eight steps of float32, as a share of a position


class Lengths(NamedTuple):
    """The mean length of each stored entry, and a row a node: the sum of its lengths, and its degree.

    The sums are raised by the rounding error of the positions. So where nodes have landed on one spot,
    none of their edges counts as longer than the others.
    """

    of_entries: Singles
    of_nodes: Singles


def mean_lengths(
    whole: Springs,
    taut: Springs,
    gains: Floats,
    starts: range,
    iterations: int,
    seed: int,
    progress: Progress,
) -> Lengths:
    """The lengths of all edges of `whole`, after those of `taut` have pulled, averaged over `starts`."""
    lengths = Lengths(np.empty(len(whole.indices), np.float32), np.empty((len(gains), 2), np.float32))
    for done in range(0, len(starts), LANES):
        batch = starts[done : done + LANES]
        for step, positions in enumerate(trajectory(taut, gains, batch, iterations, seed)):
            progress((done + len(batch) * step / (iterations + 1)) / len(starts), "Pulling nodes together")
            if step == iterations:
                share = np.float32(1 / len(starts))
                over_rows(_measure, whole.indptr, whole.indices, positions, share, done > 0, *lengths)
    return lengths


def trajectory(taut: Springs, gains: Floats, starts: range, iterations: int, seed: int) -> Iterator[Singles]:
    """The positions at first and after each iteration, in blocks that are reused.

    A column is one of at most LANES `starts`. The other columns are zero, and add nothing to any length.
    """
    positions, moved = lanes.new_block(len(gains)), lanes.new_block(len(gains))
    key = np.random.SeedSequence([starts.start, seed]).generate_state(1, np.uint64)[0]
    used = (np.arange(LANES) < len(starts)).astype(np.float32)[None]
    over_rows(_scatter, taut.indptr, key, _normal_quantiles(), used, positions)
    yield positions
    stay, pull = (1 - gains * taut.strengths).astype(np.float32), gains.astype(np.float32)
    for _ in range(iterations):
        over_rows(_pull, taut.indptr, taut.indices, taut.weights, stay, pull, positions, moved)
        positions, moved = moved, positions
        yield positions


@cache
def _normal_quantiles() -> Singles:
    count = 2**_QUANTILE_BITS
    quantiles = np.array([NormalDist().inv_cdf((rank + 0.5) / count) for rank in range(count)])
    return (quantiles / quantiles.std()).astype(np.float32)


@kernel
def _scatter(
    start: int, stop: int, indptr: Index, key: np.uint64, quantiles: Singles, used: Singles, out: Singles
) -> None:
    """Normal positions that depend on the key, the node and the lane alone: SplitMix64 picks quantiles."""
    for node in range(np.uint64(start), np.uint64(stop)):
        for first in range(0, LANES, _DRAWS_A_HASH):
            bits = key + (np.uint64(node) * np.uint64(LANES) + np.uint64(first)) * np.uint64(
                0x9E3779B97F4A7C15
            )
            bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
            bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
            bits ^= bits >> np.uint64(31)
            for lane in range(first, first + _DRAWS_A_HASH):
                out[node, lane] = quantiles[bits & np.uint64(2**_QUANTILE_BITS - 1)] * used[0, lane]
                bits >>= np.uint64(_QUANTILE_BITS)


@kernel
def _pull(
    start: int,
    stop: int,
    indptr: Index,
    indices: Index,
    weights: Singles,
    stay: Singles,
    pull: Singles,
    positions: Singles,
    moved: Singles,
) -> None:
    """One iteration: moved[i] = stay[i] · positions[i] + pull[i] · Σ w(i, j) · positions[j]."""
    ahead, last = np.uint64(_AHEAD), np.uint64(len(indices) - 1)
    for node in range(start, stop):
        total = lanes.filled(np.float32(0))
        for entry in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            prefetch(positions, indices[min(entry + ahead, last)])
            theirs = lanes.load(positions, indices[entry])
            if len(weights):
                theirs = lanes.times(theirs, lanes.filled(weights[entry]))
            total = lanes.plus(total, theirs)
        mine = lanes.times(lanes.load(positions, node), lanes.filled(stay[node]))
        lanes.store(moved, node, lanes.plus(mine, lanes.times(total, lanes.filled(pull[node]))))


@kernel
def _measure(
    start: int,
    stop: int,
    indptr: Index,
    indices: Index,
    positions: Singles,
    share: np.float32,
    add: bool,
    of_entries: Singles,
    of_nodes: Singles,
) -> None:
    """Write, or `add`, a block's part of the mean lengths.

    An edge is measured from both ends, so that no thread writes to the rows of another.
    """
    ahead, last = np.uint64(_AHEAD), np.uint64(len(indices) - 1)
    for node in range(start, stop):
        mine, degree = lanes.load(positions, node), indptr[node + 1] - indptr[node]
        total = _ROUNDING * degree * share * lanes.distance(mine, lanes.filled(np.float32(0)))
        for entry in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            prefetch(positions, indices[min(entry + ahead, last)])
            length = share * lanes.distance(mine, lanes.load(positions, indices[entry]))
            of_entries[entry] = of_entries[entry] + length if add else length
            total += length
        of_nodes[node, 0] = of_nodes[node, 0] + total if add else total
        of_nodes[node, 1] = degree
