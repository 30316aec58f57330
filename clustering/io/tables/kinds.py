"""Whether the two ends of the edges are one kind of node, or two such as users and items."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import BLANK, is_plain_number
from clustering.io.grids.grid import Table
from clustering.io.reading import Reading, quoted
from clustering.io.tables import columns
from clustering.support.arrays import Index

SIDES = ("source", "target")

_SURE_LOOPS = 5  # where chance would give so many self-loops, it gives none in under 1% of tables


def with_kinds(
    edges: EdgeTable, table: Table, ends: list[int], reading: Reading, firsts: Index | None = None
) -> EdgeTable:
    """`edges` with two kinds of node, if that is what the two columns hold. `firsts` are all of the first."""
    headings = table.heading(ends[0]), table.heading(ends[1])
    konect = re.match(r"\s*% *bip\b", table.remarks) and reading.options["kinds"] != "one"
    if konect or are_two_kinds(headings, list(edges.names), edges.sources, edges.targets, reading):
        return as_two_kinds(edges, ("left", "right") if konect else kind_names(headings), reading, firsts)
    return edges


def as_two_kinds(
    edges: EdgeTable,
    kinds: tuple[str, str],
    reading: Reading,
    firsts: Index | None = None,
    seconds: Index | None = None,
) -> EdgeTable:
    """`edges` with the attribute `mode`. `firsts` and `seconds` add each kind's nodes that have no edge."""
    m = len(edges.sources)
    sources, targets = (
        ends if more is None else np.concatenate([ends, more])
        for ends, more in ((edges.sources, firsts), (edges.targets, seconds))
    )
    names, new_sources, targets, attributes = kept_apart(kinds, list(edges.names), sources, targets, reading)
    if edges.attributes is not None:  # which describe the first kind
        old = np.full(len(names) + 1, BLANK)
        old[new_sources] = sources
        described = (
            edges.attributes.drop(columns="mode", errors="ignore").reindex(old[:-1]).reset_index(drop=True)
        )
        whole = edges.attributes.select_dtypes(["integer", "bool"]).columns.intersection(described.columns)
        described[whole] = described[whole].convert_dtypes()  # the gaps would make them fractions
        attributes = described.join(attributes)
    return replace(edges, names=names, sources=new_sources[:m], targets=targets[:m], attributes=attributes)


def kind_names(headings: tuple[str, str], fallback: tuple[str, str] = SIDES) -> tuple[str, str]:
    """What to call the two kinds: user_id and item_id hold a user and an item."""
    one, other = (" ".join(columns.subject(heading)) for heading in headings)
    return (one, other) if one and other and one != other else fallback


def are_two_kinds(
    headings: tuple[str, str], names: list[str], sources: Index, targets: Index, reading: Reading
) -> bool:
    """Whether the ends are two kinds of node, going by the option, the headings and then the edges."""
    if reading.options["kinds"] or not columns.name_different_things(*headings):
        return bool(reading.options["kinds"] and reading.settle("kinds", None) == "two")
    as_source, as_target = (np.bincount(end + 1, minlength=len(names) + 1)[1:] for end in (sources, targets))
    both = np.flatnonzero((as_source > 0) & (as_target > 0))
    two = not len(both)
    if len(both) and all(is_plain_number(names[node]) for node in both[:1_000].tolist()):
        # Numbers coincide by chance. If they do, user 7 meets item 7 as often as any other item.
        loops = np.count_nonzero((sources == targets) & (sources != BLANK))
        by_chance = float(as_source[both] @ as_target[both].astype(float)) / len(sources)
        if (named := columns.are_different_kinds(*headings)) is not None:
            two = named
        elif by_chance / 4 <= loops <= 3 * by_chance + 2 and all(map(columns.names_ids, headings)):
            two = True
        elif loops or by_chance < _SURE_LOOPS:
            reading.notes.append(
                f"An id that stands in both {quoted(headings[0])} and {quoted(headings[1])} is one node. "
                'If they number different things, set kinds="two".'
            )
    return bool(reading.settle("kinds", "two" if two else "one") == "two")


def kept_apart(
    kinds: tuple[str, str], names: list[str], firsts: Index, seconds: Index, reading: Reading
) -> tuple[list[str], Index, Index, pd.DataFrame]:
    """Names, both ends and the attribute `mode`, with two nodes for a name that is of both kinds."""
    present = np.zeros((len(names) + 1, 2), bool)  # BLANK falls on the spare row at the end
    present[firsts, 0] = present[seconds, 1] = True
    present[BLANK] = False
    nodes, sides = np.nonzero(present)
    if len(both := np.flatnonzero(present.all(axis=1))):
        one, other = (quoted(f"{kind} {names[both[0]]}") for kind in kinds)
        reading.notes.append(
            f"Read two kinds of node, so {one} and {other} are different nodes. "
            'If they are the same, set kinds="one".'
        )
    if len(both) or len(nodes) < len(names):
        number = np.full(present.shape, BLANK, np.int32)
        number[nodes, sides] = np.arange(len(nodes))
        firsts, seconds = number[firsts, 0], number[seconds, 1]
        prefixes = [f"{kind} " if len(both) else "" for kind in kinds]
        names = [prefixes[side] + names[n] for n, side in zip(nodes.tolist(), sides.tolist(), strict=True)]
    modes = pd.Series(kinds).take(sides).reset_index(drop=True)
    return names, firsts, seconds, modes.to_frame("mode")
