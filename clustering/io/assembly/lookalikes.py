"""Names that look like one node typed twice."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from clustering.io.assembly.edge_table import EdgeTable
from clustering.io.assembly.names import BLANK, text_column
from clustering.io.reading import Reading, quoted
from clustering.support.wording import counted

_MOST_LISTED = 500


def lookalikes(names: Sequence[str]) -> list[list[int]]:
    """The sets of names that differ only in case, spacing, width or a final full stop, as places in `names`.

    >>> lookalikes(["Acme Inc.", "Bo", "ACME  INC", "Ｂｏ", "Cy"])
    [[0, 2], [1, 3]]
    """
    text = "\n".join(names)
    plain = text.isascii() and text == text.lower() and not any(mark in text + "\n" for mark in (" ", ".\n"))
    if plain:
        return []
    bare = text_column(names)
    if not text.isascii():
        bare = pc.replace_substring(pc.utf8_normalize(bare, "NFKC"), "。", ".")
    if "  " in text or not text.isascii():
        bare = pc.replace_substring_regex(bare, " {2,}", " ")
    bare = pc.utf8_lower(pc.if_else(pc.ends_with(bare, "."), pc.utf8_slice_codeunits(bare, 0, -1), bare))
    codes = bare.dictionary_encode().indices.to_numpy()
    sets: dict[int, list[int]] = {}
    for place in np.flatnonzero(np.bincount(codes)[codes] > 1).tolist():
        sets.setdefault(codes[place], []).append(place)
    return list(sets.values())


def with_lookalikes(table: EdgeTable, reading: Reading) -> EdgeTable:
    """`table` with a note on such names or, if the option says so, with each set under its usual spelling."""
    names, sets = table.names, lookalikes(table.names)
    if not sets:
        return table
    reading.used["merge_names"] = reading.options["merge_names"]
    reading.lookalikes = [[names[node] for node in alike] for alike in sets[:_MOST_LISTED]]
    count, example = sum(map(len, sets)), " and ".join(quoted(names[node]) for node in sets[0][:2])
    ways = "upper and lower case"
    if any(len({names[node].lower() for node in alike}) > 1 for alike in sets):
        ways += ", spacing, width or a final full stop"
    if not reading.options["merge_names"]:
        reading.notes.append(
            f"{counted(count, 'name')} differ only in {ways}, such as {example}. They were kept apart; "
            "to merge them, set merge_names."
        )
        return table

    reading.notes.append(
        f"Merged {counted(count, 'name')} such as {example} into {counted(len(sets), 'node')}."
    )
    mentions = np.bincount(np.concatenate((table.sources, table.targets)) + 1, minlength=len(names) + 1)[1:]
    into = np.arange(len(names))
    for alike in sets:
        into[alike] = max(alike, key=mentions.__getitem__)
    kept, merged = np.unique(into, return_inverse=True)
    number = np.append(merged, BLANK).astype(np.int32)
    attributes = table.attributes
    if attributes is not None:  # what is known under any spelling is known of the node
        known = attributes.groupby(number[:-1]).first()
        attributes = attributes.iloc[kept].reset_index(drop=True).fillna(known)
    return replace(
        table,
        names=[names[node] for node in kept.tolist()],
        sources=number[table.sources],
        targets=number[table.targets],
        attributes=attributes,
        keys=None if table.keys is None else [table.keys[node] for node in kept.tolist()],
        points=None,
    )
