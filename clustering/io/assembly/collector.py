"""Gathers the node and edge records of formats that list them one by one, such as GML and GraphML."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from clustering.io.assembly.attributes import attribute_table, with_modes
from clustering.io.assembly.edge_attributes import Spell, with_directions, with_spells, with_values
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import as_text, numbered, text_column, tidy
from clustering.io.reading import Reading, examples, fault
from clustering.support.wording import counted

_Sparse = defaultdict[str, dict[int, Any]]  # attribute -> record number -> value
_BETWEEN_CHECKS = 1_000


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
        if (
            row >= self._most_edges or not row % _BETWEEN_CHECKS
        ):  # a check is also where reading can be cancelled
            self.reading.limit("max_edges", row + 1, line)
        for key, value in values.items():
            self.edge_values[key][row] = value
        if directed is not None:
            self._directions[row] = directed
        self.sources.append(as_text(source))
        self.targets.append(as_text(target))
        self._lines.append(line)

    def edges(
        self, sources: list[Any], targets: list[Any], values: Mapping[str, list[Any]], lines: Iterable[int]
    ) -> None:
        """Many edges at once, with their ends as text."""
        first = len(self.sources)
        self.reading.limit("max_edges", first + len(sources))
        for key, column in values.items():
            self.edge_values[key].update(enumerate(column, first))
        self.sources += sources
        self.targets += targets
        self._lines += islice(lines, len(sources))

    def expect(self, edges: int, line: int | None) -> None:
        """Refuse a short statement that stands for too many edges, before they are made."""
        self.reading.limit("max_edges", len(self.sources) + edges, line)
        self.reading.declared(len(self.sources) + edges, "edges", line)

    def table(self, usual_weight: float | None = None) -> EdgeTable:
        """`usual_weight` is what the format itself gives an edge without a weight."""
        notes = self.reading.notes
        ends = [text_column(self.sources), text_column(self.targets)]
        names, (sources, targets, nodes) = numbered(ends, text_column(self.ids))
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
        rows = range(len(self.sources))
        cells = {key: list(map(given.get, rows)) for key, given in self.edge_values.items()}
        table = with_values(table, cells, self.reading, usual_weight)
        if self._directions:
            stated, usual = self._directions.get, bool(self.directed)
            table = with_directions(table, [stated(row, usual) for row in range(len(self.sources))])
        return with_spells(table, self.spells)
