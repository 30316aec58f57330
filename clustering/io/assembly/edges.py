"""The edge table that every reader produces, and the rules that make a Graph of it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from clustering.errors import InputError
from clustering.graph import Graph, Rows
from clustering.graph.modes import MODE_ATTRIBUTES, SIDES
from clustering.graph.rows import Pairs
from clustering.io.assembly.closeness import as_strengths
from clustering.io.assembly.compact import compacted
from clustering.io.assembly.edge_table import EdgeTable
from clustering.io.assembly.lookalikes import with_lookalikes
from clustering.io.assembly.names import BLANK
from clustering.io.assembly.numbers import parse_numbers
from clustering.io.reading import Reading, fault, quoted
from clustering.support.arrays import Floats, Mask
from clustering.support.compilation import in_parallel
from clustering.support.wording import counted

__all__ = ["EdgeTable", "normalised"]

# So many rows nearly always show a node at both ends, which spares a look at all the others.
_FIRST_ROWS = 20_000
_MANY_ROWS = 2_000_000


def normalised(table: EdgeTable, reading: Reading) -> Graph:
    """The undirected graph of `table`, with a note on everything that had to change."""
    n, notes = len(table.names), reading.notes
    reading.limit("max_nodes", n)
    reading.limit("max_edges", len(table.sources))
    if not n:
        raise InputError("Found no edges and no nodes.")

    reading.report(0.6, "Building the graph")
    if len(table.sources) > _MANY_ROWS:
        pa.default_memory_pool().release_unused()  # Arrow would keep the room that the file's cells had
    table = as_strengths(with_lookalikes(table, reading), reading)
    n, sources, targets = len(table.names), table.sources, table.targets
    whole = (sources != BLANK) & (targets != BLANK)
    if lone := _count((sources != BLANK) ^ (targets != BLANK)):
        notes.append(f"Read {counted(lone, 'row')} with only one name as a node without an edge.")
    if loops := _count(whole & (sources == targets)):
        notes.append(f"Left out {counted(loops, 'self-loop')}. The nodes stay.")
    weights = None
    if table.weights is not None:
        weights = _weights(table, np.flatnonzero(whole & (sources != targets)), reading)
    comma = reading.used.get("decimal") == "comma" or reading.used.get("separator") == "semicolon"
    columns = in_parallel(lambda column: compacted(column, comma), table.columns.values())
    rows = Rows(
        sources,
        targets,
        weights,
        dict(zip(table.columns, columns, strict=True)),
        table.time,
        table.directed,
        reading.options["bad_weights"],
        reading.options["count_repeats"],
        str(reading.used.get("weight", "weight")),
    )
    if not whole.all():
        rows = rows.only(whole)
    del whole
    pairs = rows.pairs(n)
    reading.report(0.95, "Building the graph")
    _note_pairs(rows, pairs, reading)
    if rows.directed is None and pairs.both_ways:
        rows = replace(rows, directed=True)
    attributes = _with_modes(table.attributes, rows, pairs)
    return Graph(
        pairs.adjacency,
        table.names,
        attributes,
        notes,
        None,
        table.keys,
        rows,
        pairs.opposed,
        points=table.points,
    )


def _with_modes(attributes: pd.DataFrame | None, rows: Rows, pairs: Pairs) -> pd.DataFrame | None:
    """Mark two kinds of node where no source is ever a target, in more pairs than a tree could have."""
    n = pairs.adjacency.shape[0]
    marked = attributes is not None and any(title in attributes for title in MODE_ATTRIBUTES[:2])
    if marked or pairs.both_ways or pairs.adjacency.nnz // 2 <= n:
        return attributes
    is_target = np.zeros(n, bool)
    for stop in (_FIRST_ROWS, len(rows)):
        is_target[rows.targets[:stop]] = True
        if is_target[rows.sources[:stop]].any():
            return attributes
    modes = pd.Series(SIDES).take(is_target.astype(int)).reset_index(drop=True)
    return modes.to_frame("mode") if attributes is None else attributes.assign(mode=modes.array)


def _weights(table: EdgeTable, rows: np.ndarray, reading: Reading) -> Floats:
    """Every row's weight as read, with 1 for a blank. Only `rows` are edges, and only they are checked."""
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
    if policy in ("abs", "oppose") and not np.isfinite(weights[bad]).all():
        raise _bad_weight(table, weights, bad[~np.isfinite(weights[bad])])
    kinds = " or ".join(dict.fromkeys(map(_kind, np.unique(np.clip(weights[bad], -1, 1)))))
    edges = f"{counted(len(bad), 'edge')} whose weight was {kinds}"
    reading.notes.append(
        {
            "drop": f"Left out {edges}.",
            "one": f"Gave the weight 1 to {edges}.",
            "abs": f"Dropped the sign of {edges}.",
            "oppose": f"Kept {edges} as opposition.",
        }[policy]
    )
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
    remedies = {}
    if np.isfinite(weights[bad]).all():
        remedies["Negative means opposed: push the two apart"] = {"bad_weights": "oppose"}
    remedies[f"Count {them} as 1"] = {"bad_weights": "one"}
    remedies["Leave that edge out" if len(bad) == 1 else "Leave those edges out"] = {"bad_weights": "drop"}
    if np.isfinite(weights[bad]).all():
        remedies["Drop the minus sign"] = {"bad_weights": "abs"}
    policies = " or ".join(f'"{remedy["bad_weights"]}"' for remedy in remedies.values())
    remedies["Ignore all weights"] = {"weight": "none"}
    advice = "Weights are strengths, not distances, and must be positive."
    advice += f" To go on, set bad_weights to {policies}."
    return fault(table.line_of(row), f"{problem} {advice}", remedies)


def _note_pairs(rows: Rows, pairs: Pairs, reading: Reading) -> None:
    """Say how rows that share a pair became one edge."""
    repeats, both_ways = pairs.repeats, pairs.both_ways
    outcome = "their weights were added up"
    if rows.weights is None:
        outcome = "each listing adds 1 to the weight" if rows.count_repeats else "each pair is one edge"
        if repeats or both_ways:
            reading.used["count_repeats"] = rows.count_repeats
    if both_ways and pairs.mirrored:
        reading.notes.append(
            f"Every edge is listed in both directions, so each counts once: {counted(both_ways, 'edge')}."
        )
    elif both_ways:
        listed = counted(both_ways, "pair is", "pairs are")
        reading.notes.append(f"Direction was dropped. {listed} listed both ways; {outcome}.")
    elif rows.directed and pairs.adjacency.nnz and not reading.direction_implied:
        reading.notes.append(f"Direction was dropped from {counted(pairs.adjacency.nnz // 2, 'edge')}.")
    if repeats:
        reading.notes.append(
            f"{counted(repeats, 'edge repeats', 'edges repeat')} an earlier pair; {outcome}."
        )
