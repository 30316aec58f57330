"""Gathers the node and edge records of formats that list them one by one, such as GML and GraphML."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from clustering.io.assembly.attributes import attribute_table, typed_column, with_modes
from clustering.io.assembly.edge_attributes import Spell, with_directions, with_spells
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import Column, as_text, numbered, text_column, tidy
from clustering.io.options import NO_WEIGHT
from clustering.io.reading import Reading, examples, fault, quoted
from clustering.io.tables import columns
from clustering.support.wording import counted

_Sparse = defaultdict[str, dict[int, Any]]  # attribute -> record number -> value


class Records:
    """Call `node` and `edge` in any order, then `table`."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.directed: bool | None = False  # None if the file does not say
        self.ids: list[str] = []
        self.node_values: _Sparse = defaultdict(dict)
        self.edge_values: _Sparse = defaultdict(dict)
        self.sources: list[str] = []
        self.targets: list[str] = []
        self.spells: dict[int, list[Spell]] = {}  # by the number of the edge
        self._directions: dict[int, bool] = {}
        self._lines: list[int | None] = []
        self._most_edges = reading.options["max_edges"]

    def node(self, name: object, values: Mapping[str, Any], line: int | None = None) -> None:
        if not tidy(text := as_text(name)):
            raise fault(line, f"node number {len(self.ids) + 1:,} has no id.")
        for key, value in values.items():
            self.node_values[key][len(self.ids)] = value
        self.ids.append(text)
        self.reading.limit("max_nodes", len(self.ids), line)

    def edge(
        self,
        source: object,
        target: object,
        values: Mapping[str, Any],
        line: int | None = None,
        directed: bool | None = None,
    ) -> None:
        """`directed` is for an edge that says so itself. The others follow `self.directed`."""
        row = len(self.sources)
        if source is None or target is None:
            raise fault(line, f"edge number {row + 1:,} has no {'source' if source is None else 'target'}.")
        if row >= self._most_edges:
            self.reading.limit("max_edges", row + 1, line)
        for key, value in values.items():
            self.edge_values[key][row] = value
        if directed is not None:
            self._directions[row] = directed
        self.sources.append(as_text(source))
        self.targets.append(as_text(target))
        self._lines.append(line)

    def expect(self, edges: int, line: int | None) -> None:
        """Refuse a short statement that stands for too many edges, before they are made."""
        self.reading.limit("max_edges", len(self.sources) + edges, line)
        self.reading.declared(len(self.sources) + edges, "edges", line)

    def table(self, usual_weight: float | None = None) -> EdgeTable:
        """`usual_weight` is what the format itself gives an edge without a weight."""
        notes = self.reading.notes
        ends = [text_column(self.sources), text_column(self.targets)]
        names, (sources, targets, nodes) = numbered(ends, text_column(self.ids), notes)
        declared = int(nodes.max(initial=-1)) + 1
        if repeats := len(nodes) - declared:
            twice = (names[node] for node in np.flatnonzero(np.bincount(nodes) > 1))
            notes.append(
                f"Merged {counted(repeats, 'node')} with an earlier one of that id: {examples(twice)}."
            )
        if 0 < declared < len(names):
            added = counted(len(names) - declared, "node")
            notes.append(f"Added {added} that only the edges mention: {examples(names[declared:])}.")

        self.reading.declared(len(names) * len(self.node_values), "attribute cells")
        node_of, attributes = nodes.tolist(), {}
        for key, values in self.node_values.items():
            attributes[key] = column = [None] * len(names)
            for record, value in values.items():
                column[node_of[record]] = value
        return self._with_edge_values(
            EdgeTable(
                names,
                sources,
                targets,
                attributes=with_modes(attribute_table(attributes, len(names)), sources, targets),
                directed=self.directed,
                line_of=self._lines.__getitem__,
            ),
            usual_weight,
        )

    def _with_edge_values(self, table: EdgeTable, usual_weight: float | None) -> EdgeTable:
        self.reading.declared(len(self.sources) * len(self.edge_values), "attribute cells")
        weight = self._weight_key()
        if weight is not None:
            table.weights = _weight_column(self._cells(weight, usual_weight if weight == "weight" else None))
        for key in self.edge_values:
            if key != weight and (column := typed_column(self._cells(key))).null_count < len(column):
                table.columns[tidy(key)] = column
        if self._directions:
            stated, usual = self._directions.get, bool(self.directed)
            table = with_directions(table, [stated(row, usual) for row in range(len(self.sources))])
        return with_spells(table, self.spells)

    def _weight_key(self) -> str | None:
        """The attribute that holds the weights: the one that was asked for, or is named so."""
        reading = self.reading
        keys = list(self.edge_values)
        free = [key for key in keys if key != reading.options["time"]]
        found = columns.weight_column(free)
        if found is not None and columns.plain(free[found]) != "weight":
            # A `value` may as well be a caption.
            values = self.edge_values[free[found]].values()
            found = found if any(map(_is_number, values)) else None
        guess = NO_WEIGHT if found is None else free[found]
        key = reading.settle("weight", guess, [NO_WEIGHT, *keys]) if keys else reading.options["weight"]
        if key in (None, NO_WEIGHT):
            numeric = [k for k in free if columns.may_be_weight(k) and _all_numbers(self.edge_values[k])]
            if numeric and reading.options["weight"] is None:
                reading.notes.append(
                    f"The edges have no weights. "
                    f"Their attribute {examples(numeric)} can be chosen as the weight."
                )
            return None
        key = keys[columns.chosen(key, keys, "edge attribute")] if key not in keys else key
        if columns.plain(key) != "weight":
            reading.notes.append(f"Took the edge attribute {quoted(key)} as the weight: more means closer.")
        return key

    def _cells(self, key: str, usual: Any = None) -> list[Any]:
        given = self.edge_values[key]
        return [given.get(row, usual) for row in range(len(self.sources))]


def _weight_column(cells: list[Any]) -> Column:
    """Numbers if all are, or else text, so that a message can quote the one that is not."""
    if set(map(type, cells)) <= {float, type(None)}:
        return pa.array(cells, pa.float64())
    return text_column([as_text(int(c) if isinstance(c, bool | np.bool_) else c) for c in cells])


def _all_numbers(values: Mapping[int, Any]) -> bool:
    return all(map(_is_number, values.values()))


def _is_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError, OverflowError):
        return False
    return not isinstance(value, bool)
