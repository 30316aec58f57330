"""Numbers that are no strengths: distances and correlations, and the edges that are made of them."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from clustering.errors import InputError
from clustering.graph import Points
from clustering.io.assembly.edge_table import EdgeTable
from clustering.io.assembly.names import BLANK
from clustering.io.assembly.numbers import parse_numbers
from clustering.io.reading import Reading, fault, quoted
from clustering.io.tables import columns
from clustering.support.arrays import Floats, Ints, Mask
from clustering.support.wording import counted

_ROUNDING = 1e-5  # float32 keeps seven digits, and a few operations lose one or two
_NEARLY_ALL = 0.9  # of all pairs, in a table that compares everything with everything
_FEWEST_TRIANGLES = 5  # nodes; fewer satisfy the triangle inequality by chance
_TRIED_NODES = 60
_MOST_PLACED = 5_000  # nodes, for which coordinates are worked out
_MOST_DIMENSIONS = 50
_KEPT_VARIANCE = 0.9
_USUAL_NEIGHBOURS = 10


def as_strengths(table: EdgeTable, reading: Reading) -> EdgeTable:
    """`table` with weights for which more means closer. Numbers that seem otherwise raise a question."""
    options, n = reading.options, len(table.names)
    cut = options["cutoff"] is not None or (options["neighbours"] and reading.used.get("table") != "points")
    complete = n > 2 and len(table.sources) >= _NEARLY_ALL * n * (n - 1) / 2 and table.points is None
    if table.weights is None:
        if options["values"] in ("distances", "correlations"):
            raise InputError(
                f"There are no numbers to take as {options['values']}. Name their column with weight."
            )
        far = [name for name in table.columns if columns.heads_distances(name)]
        if complete and far and n > 3 and options["weight"] is None:
            raise _distance_question(
                f"Every pair is listed, with its {quoted(far[0])}", n, {"weight": far[0]}
            )
        return table
    if not (complete or table.matrix or options["values"] or cut) or table.points is not None:
        return table

    numbers, blank = parse_numbers(table.weights, reading, table.line_of)
    reading.notes[:] = dict.fromkeys(reading.notes)
    known = ~blank & (table.sources != BLANK) & (table.targets != BLANK)
    square = _square(table, numbers, known & np.isfinite(numbers)) if complete else None
    values = options["values"] or _seeming(table, square, numbers[known], reading)
    if square is not None or values != "strengths":
        reading.settle("values", values)
    if values == "strengths" and not cut:
        return _evened(table, numbers, square)
    if (
        values == "correlations"
        and not cut
        and (options["bad_weights"] != "error" or (numbers[known] >= 0).all())
    ):
        edges = _evened(table, numbers, square)
        if square is not None and not options["values"]:
            reading.notes.append(
                "These seem to be correlations, and every pair is an edge. Groups stand out better with "
                "a cutoff, or with each node's nearest neighbours."
            )
        return replace(edges, points=_placed(square, values, n - 1))
    if values == "correlations" and not cut:
        raise _correlation_question(table, numbers, known)
    return _thinned(table, numbers, known, square, values, reading)


def _square(table: EdgeTable, numbers: Floats, known: Mask) -> Floats | None:
    """The numbers by both ends, with NaN where there is none. None if a pair is listed twice."""
    square = np.full((len(table.names),) * 2, np.nan)
    square[table.sources[known], table.targets[known]] = numbers[known]
    return square if np.count_nonzero(~np.isnan(square)) == np.count_nonzero(known) else None


def _mirrored(square: Floats) -> Floats:
    """Both halves alike: their mean, or the one that is given."""
    return np.where(
        np.isnan(square), square.T, np.where(np.isnan(square.T), square, square / 2 + square.T / 2)
    )


def _is_symmetric(square: Floats) -> bool:
    """But for rounding: in the last bits of float32, or in the last digit written of a few cells."""
    gaps = np.nan_to_num(np.abs(square / 2 - square.T / 2)) * 2
    largest = np.nanmax(np.abs(square), initial=0)
    beyond = gaps > _ROUNDING * np.nan_to_num(np.abs(square))
    few = np.count_nonzero(beyond) <= 0.01 * square.size and gaps.max() <= 0.0011 * largest <= 0.0012
    return bool(few or not beyond.any())


def _evened(table: EdgeTable, numbers: Floats, square: Floats | None) -> EdgeTable:
    """Halves that differ only by rounding are one edge listed twice, and must not be added up."""
    if square is None or np.array_equal(square, square.T, equal_nan=True) or not _is_symmetric(square):
        return table
    if not np.isfinite(numbers).all() or BLANK in table.sources or BLANK in table.targets:
        return table
    return replace(table, weights=pa.array(_mirrored(square)[table.sources, table.targets]))


def _seeming(table: EdgeTable, square: Floats | None, numbers: Floats, reading: Reading) -> str:
    """What the numbers seem to be. Distances are never taken as such without a question."""
    n, weight = len(table.names), reading.options["weight"]
    if square is not None and _is_symmetric(square) and np.nanmax(np.abs(square), initial=0) <= 1 + _ROUNDING:
        named = "corr" in f"{reading.title} {reading.used.get('weight')}".lower()
        if (np.abs(square.diagonal() - 1) < _ROUNDING).all() or named:
            return "correlations" if (np.round(numbers) != numbers).any() else "strengths"
    if not table.matrix or weight or (numbers < 0).any() or len(np.unique(numbers)) < 2:
        return "strengths"
    if square is not None and np.nansum(square.diagonal()):
        return "strengths"
    if columns.heads_distances(reading.title) or (
        square is not None and columns.heads_distances(reading.name)
    ):
        raise _distance_question("Going by its heading or name, the matrix holds distances", n, {})
    if square is not None and n >= _FEWEST_TRIANGLES and _has_no_shortcuts(_mirrored(square)):
        raise _distance_question(
            "The matrix looks like one of distances: no detour is shorter than the way", n, {}
        )
    return "strengths"


def _has_no_shortcuts(square: Floats) -> bool:
    """Whether the triangle inequality holds, among numbers that vary enough to break it."""
    part = square[:: len(square) // _TRIED_NODES + 1, :: len(square) // _TRIED_NODES + 1].copy()
    np.fill_diagonal(part, np.nan)
    given = part[~np.isnan(part)]

    def broken(matrix: Floats) -> int:
        return int(np.count_nonzero(matrix[:, None, :] > 1.02 * (matrix[:, :, None] + matrix[None, :, :])))

    shuffled = np.triu(np.random.default_rng(0).choice(given, part.shape), 1) if len(given) else part
    shuffled = np.where(np.isnan(part), np.nan, shuffled + shuffled.T)
    return broken(shuffled) > max(2, 10 * broken(part))


def _fitting_neighbours(n: int) -> int:
    return min(_USUAL_NEIGHBOURS, max(2, (n - 1) // 4))


def _distance_question(reason: str, n: int, options: dict[str, Any]) -> InputError:
    k = _fitting_neighbours(n)
    return InputError(
        f"{reason}. As weights, distances would tie the farthest most closely. "
        f'Set values="distances", perhaps with neighbours={k} or a cutoff; or else values="strengths".',
        remedies={
            f"Distances: join each to its {k} nearest": {**options, "values": "distances", "neighbours": k},
            "Distances: join all, the near ones more strongly": {**options, "values": "distances"},
            "Strengths: more means closer": {**options, "values": "strengths"},
        },
    )


def _correlation_question(table: EdgeTable, numbers: Floats, known: Mask) -> InputError:
    n, row = len(table.names), int((known & ~(numbers >= 0)).argmax())
    k, pairs = _fitting_neighbours(n), numbers[known & (table.sources != table.targets)]
    typical = np.nanquantile(pairs, max(0, 1 - k / max(n - 1, 1)))
    cutoff = max(float(np.floor(20 * typical)) / 20, 0.05)
    return fault(
        table.line_of(row),
        f"{quoted(table.weights[row].as_py())} is negative, and these seem to be correlations. "  # type: ignore[index]
        f'Say which pairs are edges: neighbours={k}, cutoff={cutoff}, or bad_weights="oppose".',
        {
            f"Join each to the {k} that it correlates with most": {"values": "correlations", "neighbours": k},
            f"Keep correlations of at least {cutoff}": {"values": "correlations", "cutoff": cutoff},
            "Negative means opposed: push the two apart": {"bad_weights": "oppose"},
            "Leave out the negative ones": {"bad_weights": "drop"},
            "Drop the minus sign": {"bad_weights": "abs"},
        },
    )


def _thinned(
    table: EdgeTable, numbers: Floats, known: Mask, square: Floats | None, values: str, reading: Reading
) -> EdgeTable:
    """A row for each pair that is near enough, weighted by how near."""
    n, cutoff, k = len(table.names), reading.options["cutoff"], reading.options["neighbours"]
    reading.used |= {"cutoff": cutoff, "neighbours": k}
    far, policy = values == "distances", reading.options["bad_weights"]
    known = known & (table.sources != table.targets)
    bad = known & (np.isnan(numbers) | ((numbers < 0) if far else np.isinf(numbers)))
    if values == "correlations":
        bad |= known & (np.abs(numbers) > 1 + _ROUNDING)
    if bad.any() and policy != "drop":
        problem = f"{quoted(table.weights[bad.argmax()].as_py())} cannot be one of the {values}."  # type: ignore[index]
        raise fault(
            table.line_of(int(bad.argmax())), problem, {"Leave such pairs out": {"bad_weights": "drop"}}
        )
    if bad.any():
        reading.notes.append(f"Left out {counted(int(bad.sum()), 'number')} that cannot be {values}.")
    rows = np.flatnonzero(known & ~bad & np.isfinite(numbers))
    low, high = np.sort([table.sources[rows], table.targets[rows]], axis=0).astype(np.int64)
    _, first, pair = np.unique(low * n + high, return_index=True, return_inverse=True)
    given = np.bincount(pair, numbers[rows] / np.bincount(pair)[pair])  # the mean of both ways
    rows, low, high = rows[first], low[first], high[first]

    nearness = -given if far else np.abs(given) if policy in ("abs", "oppose") else given
    ranks = _ranks(low, high, np.asarray(nearness, np.float64))
    keep = (ranks < (k or n)) & (far | (nearness > 0))
    if cutoff is not None:
        keep &= nearness >= (-cutoff if far else cutoff)
    weights, others = given[keep], {name: column.take(rows[keep]) for name, column in table.columns.items()}
    rules = [
        *([f"each node's {k:,} nearest"] if k else []),
        *([f"those {'up to' if far else 'of at least'} {cutoff:g}"] if cutoff is not None else []),
    ]
    note = f"Read the numbers as {values}, and kept {counted(len(weights), 'pair')} of {len(given):,}"
    reading.notes.append(note + (f": {', and of them '.join(rules)}." if rules else "."))
    if far:
        close = given[(ranks < _fitting_neighbours(n)) & (given > 0)]
        scale = float(np.median(close)) if len(close) else 1.0
        others["distance"] = pa.array(weights)
        weights = 1 / (1 + np.minimum(weights / scale, 1e100) ** 2)
        reading.notes.append(
            f"A distance d has the weight 1 / (1 + (d / {scale:.3g})²), so nearer is stronger."
        )
    rows, line_of = rows[keep], table.line_of
    return replace(
        table,
        sources=table.sources[rows],
        targets=table.targets[rows],
        weights=pa.array(weights),
        directed=False,
        columns=others,
        line_of=lambda row: line_of(int(rows[row])),
        points=_placed(square, values, k or round(2 * len(rows) / n)),
    )


def _ranks(low: Ints, high: Ints, nearness: Floats) -> Ints:
    """Each pair's place among the nearest of one end or the other, whichever is better, from 0."""
    ends = np.concatenate([low, high])
    order = np.lexsort((np.concatenate([high, low]), -np.tile(nearness, 2), ends))
    ranks = np.empty(len(ends), np.int64)
    ranks[order] = np.arange(len(ends)) - np.searchsorted(ends[order], ends[order])
    return ranks.reshape(2, -1).min(axis=0)


def _placed(square: Floats | None, values: str, neighbours: int) -> Points | None:
    """Coordinates with these distances (Torgerson's scaling), which the verdict compares with a cloud."""
    if square is None or values == "strengths" or len(square) > _MOST_PLACED:
        return None
    from scipy.sparse.linalg import eigsh

    n, full = len(square), _mirrored(square)
    np.fill_diagonal(full, 0 if values == "distances" else 1)
    if values == "distances":
        largest = np.nanmax(full) or 1
        squares = (np.nan_to_num(full, nan=largest) / largest) ** 2
    else:
        squares = 2 - 2 * np.clip(np.nan_to_num(full), -1, 1)
    squares -= squares.mean(axis=0)
    inner = (squares.mean(axis=1)[:, None] - squares) / 2
    if not inner.any():
        return None
    if n > 10 * _MOST_DIMENSIONS:
        spread, axes = eigsh(inner, _MOST_DIMENSIONS, which="LA", v0=np.cos(np.arange(n)), tol=1e-6)
    else:
        spread, axes = np.linalg.eigh(inner)
    spread, axes = np.maximum(spread[::-1], 0)[:_MOST_DIMENSIONS], axes[:, ::-1]
    spread = spread[: np.searchsorted(np.cumsum(spread), _KEPT_VARIANCE * np.trace(inner)) + 1]
    return Points(axes[:, : len(spread)] * np.sqrt(spread), int(np.clip(neighbours, 1, n - 1)))
