"""The edge table that every reader produces, and the rules that make a Graph of it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.io.assembly.names import BLANK, Column
from clustering.io.assembly.numbers import parse_numbers
from clustering.io.reading import Reading, fault, quoted
from clustering.support.arrays import Floats, Index, Mask
from clustering.support.wording import counted


@dataclass
class EdgeTable:
    """Edges as a file lists them, between node numbers. A row with a BLANK end is no edge.

    `weights` are numbers or still text. `line_of` finds a row's line in the file, and may be slow.
    `columns` is all else that is known of each row, as text or typed, and `time` names the one that holds
    its time. `keys` is what the source calls each node, where that is not its name.
    """

    names: Sequence[str]
    sources: Index
    targets: Index
    weights: Column | None = None
    attributes: pd.DataFrame | None = None
    directed: bool = False
    line_of: Callable[[int], int | None] = lambda row: None
    columns: dict[str, Column] = field(default_factory=dict)
    time: str | None = None
    keys: Sequence[Hashable] | None = None


def normalised(table: EdgeTable, reading: Reading) -> Graph:
    """The undirected graph of `table`, with a note on everything that had to change."""
    n, notes = len(table.names), reading.notes
    reading.limit("max_nodes", n)
    reading.limit("max_edges", len(table.sources))
    if not n:
        raise InputError("Found no edges and no nodes.")

    sources, targets = table.sources, table.targets
    keep = (sources != BLANK) & (targets != BLANK)
    if lone := _count((sources != BLANK) ^ (targets != BLANK)):
        notes.append(f"Read {counted(lone, 'row')} with only one name as a node without an edge.")
    if loops := _count(keep & (sources == targets)):
        notes.append(f"Left out {counted(loops, 'self-loop')}. The nodes stay.")
        keep &= sources != targets
    weights = None
    if table.weights is not None:
        weights = _weights(table, np.flatnonzero(keep), reading)
        keep &= weights > 0
    if not keep.all():
        sources, targets = sources[keep], targets[keep]
        weights = None if weights is None else weights[keep]
    return Graph(
        _symmetric(n, sources, targets, weights, table.directed, reading),
        table.names,
        table.attributes,
        notes,
        keys=table.keys,
    )


def _weights(table: EdgeTable, rows: np.ndarray, reading: Reading) -> Floats:
    """Every row's weight, with 0 for no edge. Only `rows` are edges, and only they are checked."""
    weights, blank = parse_numbers(table.weights, reading, table.line_of)
    weights[blank] = 1
    if blanks := _count(blank[rows]):
        reading.notes.append(f"Gave the weight 1 to {counted(blanks, 'edge')} with a blank weight.")
    given = weights[rows]
    if zeros := _count(given == 0):
        reading.notes.append(f"Left out {counted(zeros, 'edge')} of weight zero. The nodes stay.")

    bad = rows[~np.isfinite(given) | (given < 0)]
    if not len(bad):
        return weights
    reading.used["bad_weights"] = policy = reading.options["bad_weights"]
    if policy == "error":
        raise _bad_weight(table, weights, bad)
    if policy == "abs" and not np.isfinite(weights[bad]).all():
        raise _bad_weight(table, weights, bad[~np.isfinite(weights[bad])])
    kinds = " or ".join(dict.fromkeys(map(_kind, np.unique(np.clip(weights[bad], -1, 1)))))
    weights[bad] = {"drop": 0, "one": 1, "abs": -weights[bad]}[policy]
    action = {"drop": "Left out", "one": "Gave the weight 1 to", "abs": "Dropped the sign of"}[policy]
    reading.notes.append(f"{action} {counted(len(bad), 'edge')} whose weight was {kinds}.")
    return weights


def _count(mask: Mask) -> int:
    return int(np.count_nonzero(mask))


def _kind(bad_weight: float) -> str:
    return "not a number" if np.isnan(bad_weight) else "negative" if bad_weight < 0 else "infinite"


def _bad_weight(table: EdgeTable, weights: Floats, bad: np.ndarray) -> InputError:
    assert table.weights is not None
    row = int(bad[0])
    ends = " and ".join(quoted(table.names[end[row]]) for end in (table.sources, table.targets))
    problem = f"the weight {quoted(table.weights[row].as_py())} between {ends} is {_kind(weights[row])}."
    if len(bad) > 1:
        problem += f" In all, {len(bad):,} weights cannot be used."
    them = "it" if len(bad) == 1 else "them"
    remedies = {f"Count {them} as 1": {"bad_weights": "one"}}
    remedies["Leave that edge out" if len(bad) == 1 else "Leave those edges out"] = {"bad_weights": "drop"}
    if np.isfinite(weights[bad]).all():
        remedies["Drop the minus sign"] = {"bad_weights": "abs"}
    policies = " or ".join(f'"{remedy["bad_weights"]}"' for remedy in remedies.values())
    remedies["Ignore all weights"] = {"weight": "none"}
    advice = "Weights are strengths, not distances, and must be positive."
    advice += f" To go on, set bad_weights to {policies}."
    return fault(table.line_of(row), f"{problem} {advice}", remedies)


def _symmetric(
    n: int, sources: Index, targets: Index, weights: Floats | None, directed: bool, reading: Reading
) -> sparse.csr_array:
    """The adjacency matrix. scipy builds and transposes it by counting sorts, so nothing is compiled."""
    counting = weights is None and reading.options["count_repeats"]
    values = np.ones(len(sources), float if counting else bool) if weights is None else weights
    listed = sparse.csr_array((values, (sources, targets)), shape=(n, n))
    mirrored = listed.T.tocsr()
    all_both_ways = (
        np.array_equal(listed.indptr, mirrored.indptr)
        and np.array_equal(listed.indices, mirrored.indices)
        and (weights is None or np.allclose(listed.data, mirrored.data, rtol=1e-12, atol=0))
    )
    once = all_both_ways and not counting
    adjacency = listed.maximum(mirrored) if once else listed + mirrored
    if weights is not None and not np.isfinite(adjacency.data).all():
        raise InputError("The weights of a repeated pair add up to infinity. Use a smaller unit of weight.")

    repeats, both_ways = len(sources) - listed.nnz, listed.nnz - adjacency.nnz // 2
    if weights is None and (repeats or both_ways):
        reading.used["count_repeats"] = counting
    outcome = "their weights were added up" if weights is not None else "each pair is one edge"
    outcome = "each listing adds 1 to the weight" if counting else outcome
    if both_ways and once:
        reading.notes.append(
            f"Every edge is listed in both directions, so each counts once: {counted(both_ways, 'edge')}."
        )
    elif both_ways:
        pairs = counted(both_ways, "pair is", "pairs are")
        reading.notes.append(f"Direction was dropped. {pairs} listed both ways; {outcome}.")
    elif directed and listed.nnz:
        reading.notes.append(f"Direction was dropped from {counted(listed.nnz, 'edge')}.")
    if repeats:
        reading.notes.append(
            f"{counted(repeats, 'edge repeats', 'edges repeat')} an earlier pair; {outcome}."
        )
    return adjacency
