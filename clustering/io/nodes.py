"""Joining a table of labels and attributes on to a graph's nodes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.io.assembly.attributes import attribute_table, inferred_column
from clustering.io.assembly.names import tidy
from clustering.io.grids.cells import is_number, numeric_share
from clustering.io.grids.delimited import text_table
from clustering.io.grids.frames import parquet_table
from clustering.io.grids.grid import Grid, Table
from clustering.io.grids.workbooks import Workbook
from clustering.io.readers.named.neo4j_tables import plain_headings
from clustering.io.reading import Reading, examples, quoted, within_memory
from clustering.io.source.catalogue import WORKBOOKS
from clustering.io.source.decoding import decoded
from clustering.io.source.formats import binary_format
from clustering.io.source.unpacking import NODE_WORDS, opened
from clustering.io.tables import columns
from clustering.support.wording import counted

_KEY_CANDIDATES = 30
_AS_FLOAT = re.compile(r"-?[0-9]+\.0")


def join_nodes(graph: Graph, file: Any, node_key: str | int | None = None, **options: Any) -> Graph:
    """`graph` with the columns of a node table as attributes, and notes on the names that did not match.

    `file` is a path or an open file, with a row a node. `node_key` is the column that names the nodes; by
    default it is the one that matches best. Where it fits both the nodes' ids and their labels, and these
    disagree, `node_match` must say which it holds. `options` are those of `read_graph`, such as `sheet`.

    >>> import io, clustering
    >>> graph = clustering.read_graph(io.StringIO("ann,bo\\nbo,cy"))
    >>> join_nodes(graph, io.StringIO("id,age\\nann,31\\nbo,45\\ncy,28")).attributes["age"].tolist()
    [31, 45, 28]
    """
    reading = Reading({**options, "node_key": node_key})
    with within_memory():
        try:
            table = node_table(file, reading, heads_nodes(graph))
        except InputError as error:  # its line and remedies would be taken for those of the graph's file
            problem = str(error).replace("Found no edges", "Found no nodes")
            raise InputError(f"The node table cannot be read. {problem}") from error
        result = joined(graph, table, reading)
    recipe = {
        name: value for name, value in graph.origin.options.items() if name not in ("node_key", "node_match")
    }
    recipe["nodes"] = reading.name
    if node_key is not None:
        recipe["node_key"] = reading.options["node_key"]
    if reading.options["node_match"]:
        recipe["node_match"] = reading.options["node_match"]
    return result.replace(origin=replace(graph.origin, options=recipe))


def node_table(file: Any, reading: Reading, is_header: Callable[[Grid], bool]) -> Table:
    content = opened(file, reading, NODE_WORDS)
    format = None if content.typed else binary_format(content.data)
    if format in WORKBOOKS:
        return Workbook(content.data, reading).table(reading, NODE_WORDS, is_header)
    if format == "parquet":
        return parquet_table(content.data, reading)
    return text_table(decoded(content.data, reading, content.typed), reading, is_header)


def heads_nodes(graph: Graph) -> Callable[[Grid], bool]:
    """The test of whether a node table's first row is a header: it is, unless it reads like the others."""

    def is_header(grid: Grid) -> bool:
        first, body = grid.row(0)[:_KEY_CANDIDATES], grid.between(1)
        samples = [body.sample(at) for at in range(len(first))]
        known = {*graph.names, *graph.display_names}
        key = max(range(len(first)), key=lambda at: len(known.intersection(samples[at])))
        pairs = list(zip(first, samples, strict=True))
        if any(cell and not is_number(cell) and numeric_share(cells) == 1 for cell, cells in pairs):
            return first[key] not in known or any(map(columns.is_heading, first))
        if first[key] in known:
            return False
        return not any(cell and (is_number(cell) or cell in cells) for cell, cells in pairs) or not first[0]

    return is_header


def joined(graph: Graph, table: Table, reading: Reading) -> Graph:
    table = replace(table, header=table.header and plain_headings(table.header))
    key, index = _key(graph, table, reading)
    row_of: dict[int, int] = {}
    strangers, repeats = [], []
    for row, cell in enumerate(table.grid.text(key).to_pylist()):
        name = _known(tidy(cell), index)
        if name not in index:
            strangers += [name] if name else []
        elif row_of.setdefault(index[name], row) != row:
            repeats.append(name)
    if not row_of:
        raise InputError(
            f"No name in the node table's {quoted(table.names[key])} ({examples(table.grid.sample(key))}) is "
            f"a node of the graph ({examples(graph.names)}). Choose the column of names with node_key."
        )

    reading.declared(len(table.grid) * len(table.names), "attribute cells")
    rows = [row_of.get(node) for node in range(graph.n_nodes)]
    comma = reading.options["decimal"] == "comma" or reading.used.get("separator") in ("semicolon", "tab")
    values = {}
    for at, name in enumerate(table.names):
        if at != key and not (at == 0 and table.header and not table.heading(0)):
            cells = table.grid.text(at).to_pylist()
            values[name] = inferred_column(["" if row is None else cells[row] for row in rows], comma)
    added = attribute_table(values, graph.n_nodes)

    notes = [
        *(f"Node table: {note}" for note in reading.notes),
        f"Joined {counted(added.shape[1], 'attribute')} to {len(row_of):,} of "
        f"{counted(graph.n_nodes, 'node')}, by {quoted(table.names[key])} in {quoted(reading.name)}.",
    ]
    missing = [name for name, row in zip(graph.names, rows, strict=True) if row is None]
    replaced = [name for name in added.columns if name in graph.attributes]
    for names, one, several, rest in (
        (strangers, "name in the node table is", "names in the node table are", "not in the graph"),
        (missing, "node has", "nodes have", "no row in the node table"),
        (repeats, "row repeats", "rows repeat", "a name in the node table, where the first row counts"),
        (replaced, "attribute now has", "attributes now have", "the node table's values"),
    ):
        if names:
            notes.append(f"{counted(len(names), one, several)} {rest}: {examples(names, 5)}.")
    return graph.replace(attributes=_merged(graph.attributes, added), notes=[*graph.notes, *notes])


def _key(graph: Graph, table: Table, reading: Reading) -> tuple[int, Mapping[str, int]]:
    """The column that names the nodes, and the nodes by those names: their ids, or else their labels."""
    if not table.names:
        raise InputError("The node table has no columns.")
    given = reading.options["node_key"]
    candidates = range(min(len(table.names), _KEY_CANDIDATES))
    named = columns.key_column(table.header or [])
    indexes, match = [graph.index], reading.options["node_match"]
    if "label" in graph.attributes and match != "id":
        labels = pd.Series(graph.display_names).drop_duplicates(keep=False)
        indexes = [*([] if match else indexes), dict(zip(labels, labels.index, strict=True))]

    best, most = (0, 0), -1.0
    for at in candidates if given is None else [columns.chosen(given, table.names, "column")]:
        cells = set(map(tidy, table.grid.text(at).unique().to_pylist()))
        # Row numbers and counts match numbered nodes by chance, so a column's name counts as well.
        trust = 2.0 if at == named else 0.9 if table.header and not table.heading(at) else 1.0
        for kind, index in enumerate(indexes):
            if (matches := trust * sum(_known(cell, index) in index for cell in cells)) > most:
                best, most = (at, kind), matches
    at, kind = best
    if len(indexes) > 1 and _repeats_labels(graph, table, at):
        return at, graph.index
    if len(indexes) > 1:
        _check_agreement(graph, table, at, indexes)
    return at, indexes[kind]


def _known(name: str, index: Mapping[str, int]) -> str:
    """`name`, or 2 for the 2.0 that pandas writes in a column with gaps."""
    return name if name in index or not _AS_FLOAT.fullmatch(name) else name.partition(".")[0]


def _repeats_labels(graph: Graph, table: Table, key: int) -> bool:
    """Whether another column has the labels of the nodes with these ids, which shows that they are ids."""
    nodes = [graph.index.get(_known(name, graph.index)) for name in table.grid.sample(key)]
    rows = [(row, graph.display_names[node]) for row, node in enumerate(nodes) if node is not None]
    others = (table.grid.sample(at) for at in range(min(len(table.names), _KEY_CANDIDATES)) if at != key)
    return len(rows) > 2 and any(all(cells[row] == label for row, label in rows) for cells in others)


def _check_agreement(graph: Graph, table: Table, at: int, indexes: list[Mapping[str, int]]) -> None:
    """Refuse names that fit both ids and labels, and mean other nodes as the one than as the other."""
    cells = list(filter(None, map(tidy, table.grid.text(at).unique().to_pylist())))
    found = [[index.get(_known(cell, index)) for cell in cells] for index in indexes]
    counts = [sum(node is not None for node in nodes) for nodes in found]
    torn = [(cell, *both) for cell, *both in zip(cells, *found, strict=True) if len({*both} - {None}) > 1]
    if torn:
        cell, by_id, by_label = torn[0]
        raise InputError(
            f"The node table's {quoted(table.names[at])} fits both the nodes' ids ({counts[0]:,} names) and "
            f"their labels ({counts[1]:,}), and these disagree: {quoted(cell)} is the id of the node with "
            f"the label {quoted(graph.display_names[by_id])}, and the label of the node with the id "
            f'{quoted(graph.names[by_label])}. Set node_match to "label" or "id". '
            "In a file from networkx, the labels are the nodes' own names.",
            remedies={
                "The node table has the labels": {"node_match": "label"},
                "The node table has the ids": {"node_match": "id"},
            },
        )


def _merged(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Both tables' columns. Where they share one, the new values go before the old."""
    merged = old.copy()
    for name, column in new.items():
        if name in old and column.isna().any():
            both = column.astype(object).where(column.notna(), old[name].astype(object))
            cells = [None if pd.isna(value) else value for value in both]
            column = attribute_table({"both": cells}, len(cells))["both"]
        merged[name] = column
    return merged
