"""From a table to its edges, in the reading that was chosen."""

import re
from contextlib import suppress
from dataclasses import replace

import pandas as pd
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.edges import EdgeTable, normalised
from clustering.io.assembly.names import Column, numbered
from clustering.io.grids.cells import is_whole
from clustering.io.grids.frames import from_frame
from clustering.io.grids.grid import Grid, Table
from clustering.io.options import TABLES
from clustering.io.reading import Offer, Reading, quoted
from clustering.io.tables import columns
from clustering.io.tables.candidates import Candidate
from clustering.io.tables.choosing import chosen_reading, offered, ranked
from clustering.io.tables.coordinates import point_table
from clustering.io.tables.extras import direction, extras
from clustering.io.tables.kinds import with_kinds
from clustering.io.tables.lists import mark_name
from clustering.io.tables.matrices import matrix_table
from clustering.io.tables.node_columns import attributes_of, by_key, node_list, properties
from clustering.io.tables.profiles import MOST_COLUMNS, Sample, without_fractions
from clustering.io.tables.ragged import check_separators
from clustering.io.tables.several import group_table, membership_table, neighbour_table

_ENOUGH_ROWS = 10
_EDGE_NAME = r"^(?P<source>.+) \([^()]*\) (?P<target>.+)$"
_TRIED_CELLS = 100_000  # of a large table, for the counts that are shown with each reading
_SHOWN_EDGES = 3


def frame_table(frame: pd.DataFrame, reading: Reading) -> EdgeTable:
    return edges_of(from_frame(frame), reading)


def edges_of(table: Table, reading: Reading) -> EdgeTable:
    reading.settle("table", "edges", TABLES)
    if not len(table.grid):
        raise InputError("Found no edges: the table has a header, and no rows below it.")
    reading.report(0.35, "Weighing the columns")
    sample = Sample(_with_cytoscape_ends(_without_counts(table, reading)))
    if reading.previewing:
        reading.offers = [_tried(way, sample.table, reading) for way in offered(ranked(sample, reading))]
    way = chosen_reading(sample, reading)
    reading.used |= way.options(sample.table)
    if way.table not in ("matrix", "points"):
        reading.roles = {sample.table.names[at]: "target" for at in way.targets}
        if way.source is not None:
            reading.roles[sample.table.names[way.source]] = "source"
    edges = _built(way, sample, reading)
    sample.release()
    return edges


def _built(way: Candidate, sample: Sample, reading: Reading) -> EdgeTable:
    if way.table == "matrix":
        return matrix_table(sample.table, reading)
    if way.table == "points":
        return point_table(sample.table, reading)
    if way.table == "edges":
        check_separators(sample.table.grid)
        if not any(way.marks.values()):
            return _edge_list(way, sample, reading)
    builders = {"groups": group_table, "memberships": membership_table}
    return builders.get(way.table, neighbour_table)(way, sample, reading)


def _tried(way: Candidate, table: Table, reading: Reading) -> Offer:
    """A reading with the graph that it gives, of the first rows if there are many."""
    rows = len(table.grid) if way.table == "matrix" else max(_TRIED_CELLS // len(table.names), 100)
    offer = Offer(way.caption(table), way.options(table), rows=rows if rows < len(table.grid) else None)
    trial = Reading({"weight": "none", "kinds": reading.options["kinds"], "max_edges": 20 * _TRIED_CELLS})
    trial.size = reading.size
    start = replace(table, grid=table.grid.between(0, rows))
    if way.targets and len(table.names) > MOST_COLUMNS:  # the others were not weighed, and change no count
        header = table.header and table.header[:MOST_COLUMNS]
        start = replace(start, grid=start.grid.columns(0, MOST_COLUMNS), header=header)
    with suppress(InputError):
        graph = normalised(_built(way, Sample(start), trial), trial)
        ends = zip(graph.rows.sources[:100].tolist(), graph.rows.targets[:100].tolist(), strict=True)
        pairs = {frozenset(pair): pair for pair in ends if pair[0] != pair[1]}
        shown = [(graph.names[one], graph.names[other]) for one, other in pairs.values()]
        return offer._replace(nodes=graph.n_nodes, edges=graph.n_edges, examples=shown[:_SHOWN_EDGES])
    return offer


def _edge_list(way: Candidate, sample: Sample, reading: Reading) -> EdgeTable:
    table, grid, (source, target) = sample.table, sample.table.grid, way.used
    given = reading.options["source"] and reading.options["target"]
    named = columns.pairing(table.heading(source), table.heading(target))
    if not given and not named and (table.header or way.used != [0, 1]):
        ends = f"{quoted(table.names[source])} and {quoted(table.names[target])}"
        reading.notes.append(f"Took {ends} as the two ends of each edge.")
    if table.header and grid.width > len(table.header) and len(grid.entries(len(table.header))[0]):
        reading.notes.append("Some rows have more cells than the header has names.")

    listed = node_list(sample, source, target)
    paired = {} if listed else properties(sample, source, target)
    taken = {listed.key, *listed.described} - set(listed.shared) if listed else set()
    unweighable = [at for pair in paired.values() for at in pair]
    weights, others, time = extras(sample, way.used, taken, reading, described=unweighable)
    reading.report(0.4, "Numbering the nodes")
    cells: list[Column] = [grid.names(source), grid.names(target)]
    if listed:
        cells.append(grid.text(listed.key).take(listed.rows))
    cells = without_fractions(cells, reading)
    names, (sources, targets, *declared) = numbered(cells[:2], *cells[2:])
    _note_lists(names, reading)

    told: dict[str, list] = {
        title: [(one, sources, None), (other, targets, None)] for title, (one, other) in paired.items()
    }
    if listed:
        reading.notes.append(
            f"Read {len(listed.rows):,} rows as nodes, named in {quoted(table.names[listed.key])}."
        )
        told = by_key(table, listed.described, declared[0], listed.rows)
    attributes = attributes_of(table, told, len(names), reading)
    directed = direction(sample, way.used, reading)
    edges = EdgeTable(names, sources, targets, weights, attributes, directed, grid.line_of, others, time)
    return edges if told else with_kinds(edges, table, way.used, reading)


def _note_lists(names: list[str], reading: Reading) -> None:
    """A few lists in a long column can escape the sample."""
    if reading.options["split"] is not None:
        return
    text = "\n".join(names)
    for mark in (mark for mark in ";|," if mark in text):
        known = set(names)
        for name in names:
            if mark in name and all(part.strip() in known for part in name.split(mark)):
                reading.notes.append(
                    f"Read {quoted(name)} as one node, though each of its parts is a node too. "
                    f'To part such names, set split="{mark_name(mark)}".'
                )
                return


def _with_cytoscape_ends(table: Table) -> Table:
    """Cytoscape's table of edges has no column for either end, only a name such as "a (binds) b"."""
    header, grid = table.header or [], table.grid
    if "name" not in header or grid.width != len(header) or columns.end_columns(header[:100]):
        return table
    if grid.width > 100 or not all(re.search(_EDGE_NAME, cell) for cell in grid.sample(header.index("name"))):
        return table
    parts = pc.extract_regex(grid.text(header.index("name")), _EDGE_NAME)
    cells = [grid.column(at) for at in range(grid.width)]
    cells += [pc.struct_field(parts, end) for end in ("source", "target")]
    return Table(Grid(cells, grid.line_of), [*header, "source", "target"])


def _without_counts(table: Table, reading: Reading) -> Table:
    """Some programs start a list of numbered nodes with how many nodes and edges there are."""
    grid, first = table.grid, table.grid.row(0)
    if table.header or len(grid) <= _ENOUGH_ROWS or len(first) > 3:
        return table
    if first[-1] != str(len(grid) - 1) or not all(map(is_whole, first)) or len(set(first[:-1])) != 1:
        return table
    body = grid.between(1)
    names, _ = numbered([body.text(0), body.text(1)])
    if not all(map(is_whole, names)) or not max(map(int, names)) <= int(first[0]) < int(first[-1]):
        return table
    reading.notes.append(f"Skipped the first row, {quoted(' '.join(first))}, which counts nodes and edges.")
    return Table(body, None, table.remarks)
