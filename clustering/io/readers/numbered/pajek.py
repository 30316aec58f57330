"""Pajek networks and projects: edges, lists and matrices, in one mode or two."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.attributes import attribute_table, inferred, two_modes, unescaped
from clustering.io.assembly.edge_attributes import Spell, with_directions, with_spells
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import Column
from clustering.io.grids.cells import is_number, is_whole
from clustering.io.grids.grid import Grid
from clustering.io.grids.splitting import split_plainly
from clustering.io.options import NO_WEIGHT
from clustering.io.readers.numbered.numbering import (
    check_count,
    node_numbers,
    numbered_names,
    without_comments,
)
from clustering.io.reading import Reading, fault, quoted
from clustering.io.tables.matrices import are_edges
from clustering.support.arrays import Index, Ints

_HEADING = re.compile(rb"^[ \t]*\*([A-Za-z]+)([^\n]*)", re.MULTILINE)
_VERTEX = re.compile(r'\s*(\S+)\s*(?:"(.*?)"(?=\s|$)|(\S*))(.*)')
_RELATION = re.compile(r':\s*(\d+)\s*(?:"(.*?)")?')
_TIMES = re.compile(rb"\[([\d*, \t-]++)\]")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_UNUSED = ("permutation", "cluster", "hierarchy")
_VALUES = ("partition", "vector")


@dataclass(frozen=True)
class _Section:
    kind: str
    rest: str  # of the heading
    body: bytes  # from the end of the heading's line
    line: int

    def rows(self) -> Grid:
        return split_plainly(self.body, first_line=self.line)


@dataclass(frozen=True)
class _Links:
    sources: Index
    targets: Index
    weights: pa.Array
    lines: Grid
    rows: Ints
    relations: Column | None = None  # if each line names its own


def read_pajek(text: bytes, reading: Reading) -> EdgeTable:
    network, extras = _first_network(_sections(without_comments(text)), reading)
    vertices = network[0]
    sizes = vertices.rest.split()[:2]
    if not sizes or not is_whole(sizes[0]):
        raise fault(vertices.line, "*Vertices must be followed by the number of nodes.")
    n = int(sizes[0])
    first_mode = int(sizes[1]) if len(sizes) > 1 and is_whole(sizes[1]) and 0 < int(sizes[1]) < n else 0
    check_count(n, vertices.line, reading)
    base = 0 if re.match(rb"\s*0\s", vertices.body) else 1

    attributes = _vertices(vertices, n, base)
    if first_mode:
        attributes["mode"] = two_modes(first_mode, n)
    for title, section in extras.items():
        if len(cells := section.body.decode().split()) == n:
            attributes.setdefault(title, list(map(inferred, cells)))
    parts = [_links(section, n, first_mode, base, reading) for section in network[1:]]
    starts = np.cumsum([0, *(len(part.rows) for part in parts)])

    def line_of(edge: int) -> int | None:
        at = int(np.searchsorted(starts, edge, "right")) - 1
        return parts[at].lines.line_of(int(parts[at].rows[edge - starts[at]]))

    none = np.empty(0, np.int32)
    table = EdgeTable(
        numbered_names(n, base),
        np.concatenate([none, *(part.sources for part in parts)]),
        np.concatenate([none, *(part.targets for part in parts)]),
        _weights(parts, reading),
        attribute_table(attributes, n),
        line_of=line_of,
        columns=_relations(network[1:], parts),
    )
    arcs = [s.kind.startswith("arcs") or (s.kind == "matrix" and not first_mode) for s in network[1:]]
    table = with_directions(table, np.repeat(arcs, np.diff(starts)))
    return with_spells(table, _spells(network[1:], parts, starts))


def _sections(text: bytes) -> list[_Section]:
    headings = list(_HEADING.finditer(text))
    sections, line, counted_to = [], 1, 0
    for at, heading in enumerate(headings):
        line, counted_to = line + text.count(b"\n", counted_to, heading.start()), heading.start()
        body = text[heading.end() : headings[at + 1].start() if at + 1 < len(headings) else None]
        sections.append(_Section(heading[1].decode().lower(), heading[2].decode().strip(), body, line))
    return sections


def _first_network(sections: list[_Section], reading: Reading) -> tuple[list[_Section], dict[str, _Section]]:
    """The first network's vertices and links, and a project's partitions and vectors by their titles."""
    networks: list[list[_Section]] = []
    extras = {}
    for before, section in zip([None, *sections], sections, strict=False):
        if section.kind == "vertices":
            if before and before.kind in _VALUES:
                extras[re.sub(r"\.(clu|vec)\b.*", "", before.rest.strip('"')) or before.kind] = section
            elif not before or before.kind not in _UNUSED:
                networks.append([section])
        elif section.kind in _LINKS:
            if not networks:
                raise fault(section.line, "a Pajek file needs a line *Vertices before its edges.")
            networks[-1].append(section)
        elif section.kind not in ("network", *_UNUSED, *_VALUES) and section.body.strip():
            raise fault(section.line, f"{quoted('*' + section.kind)} is no section of a Pajek network.")
    if not networks:
        raise InputError("Found no edges: a Pajek file starts with *Vertices, and this one has no such line.")
    if len(networks) > 1:
        reading.notes.append(f"The file holds {len(networks):,} graphs. Read the first.")
    return networks[0], extras


def _vertices(section: _Section, n: int, base: int) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {name: [None] * n for name in ("label", "x", "y")}
    for line, content in enumerate(section.body.decode().split("\n"), section.line):
        if not (match := _VERTEX.match(content)):
            continue
        number, enclosed, bare, rest = match.groups()
        if not is_whole(number) or not 0 <= (node := int(number) - base) < n:
            raise fault(
                line, f"{quoted(number)} is not the number of a node, from {base} to {n - 1 + base:,}."
            )
        columns["label"][node] = unescaped(bare if enclosed is None else enclosed)
        position = rest.split()[:2]
        if len(position) == 2 and all(map(is_number, position)):
            columns["x"][node], columns["y"][node] = map(_coordinate, position)
    if len(set(zip(columns["x"], columns["y"], strict=True))) == 1:  # networkx writes 0 0 for no position
        del columns["x"], columns["y"]
    return columns


def _coordinate(text: str) -> float | None:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def _links(section: _Section, n: int, first_mode: int, base: int, reading: Reading) -> _Links:
    reading.limit("max_edges", section.body.count(b"\n") - section.body.count(b"\n\n") - 1)
    grid = section.rows()
    if section.kind == "matrix":
        return _matrix(grid, n, first_mode, section.line)
    if section.kind.endswith("list"):
        rows, _, cells = grid.entries(1)
        owners = node_numbers(pc.utf8_ltrim(grid.text(0), "-"), n, grid.line_of, base)
        ends = node_numbers(pc.utf8_ltrim(cells, "-"), n, lambda at: grid.line_of(int(rows[at])), base)
        return _Links(owners[rows], ends, pa.nulls(len(rows), pa.large_string()), grid, rows)
    relations = None
    if len(grid) and grid.row(0)[0].endswith(":"):  # each line starts with the number of its relation
        relations = pc.utf8_rtrim(grid.text(0), ":")
        grid = Grid([grid.text(at) for at in (1, 2, 3)], grid.line_of)
    sources, targets = (node_numbers(grid.text(at), n, grid.line_of, base) for at in (0, 1))
    third = grid.text(2).cast(pa.large_string())
    # A short word there starts the drawing instructions (c Blue), and a bracket the times.
    absent = pc.match_substring_regex(third, r"^(|[a-z]|[a-z][a-z12]|fos|lphi|font|\[.*)$")
    return _Links(sources, targets, pc.if_else(absent, None, third), grid, np.arange(len(grid)), relations)


def _matrix(grid: Grid, n: int, first_mode: int, line: int) -> _Links:
    rows, _, cells = grid.entries()
    height, width = (first_mode, n - first_mode) if first_mode and len(cells) != n * n else (n, n)
    if len(cells) != height * width:
        raise fault(line, f"the matrix should have {height:,} × {width:,} cells, and has {len(cells):,}.")
    places = np.flatnonzero(are_edges(cells))
    sources, targets = np.divmod(places, max(width, 1))
    ends = sources.astype(np.int32), (targets + n - width).astype(np.int32)
    return _Links(*ends, cells.take(places).cast(pa.large_string()), grid, rows[places])


def _weights(parts: list[_Links], reading: Reading) -> pa.ChunkedArray | None:
    weights = pa.chunked_array([part.weights for part in parts], pa.large_string())
    if weights.null_count == len(weights):
        return None
    return None if reading.settle("weight", "weight", [NO_WEIGHT, "weight"]) == NO_WEIGHT else weights


def _relations(sections: list[_Section], parts: list[_Links]) -> dict[str, Column]:
    """Each edge's relation, if the network has any: *Arcs :2 "likes"."""
    stated = [_RELATION.match(section.rest) for section in sections]
    if not any(stated) and all(part.relations is None for part in parts):
        return {}
    titles = {match[1]: match[2] for match in stated if match and match[2]}
    cells: list[str | None] = []
    for match, part in zip(stated, parts, strict=True):
        own = [match and match[1]] * len(part.rows) if part.relations is None else part.relations.to_pylist()
        cells += [titles.get(number, number) for number in own]
    return {"relation": pa.array(cells, pa.string())}


def _spells(sections: list[_Section], parts: list[_Links], starts: Ints) -> dict[int, list[Spell]]:
    """The times at the end of an edge's line: [1-3,7,9-*]."""
    spells = {}
    for section, part, first in zip(sections, parts, starts.tolist(), strict=False):
        if section.kind not in ("edges", "arcs") or b"[" not in section.body:
            continue
        lines = section.body.split(b"\n")
        for row in range(len(part.rows)):
            if times := _TIMES.search(lines[(part.lines.line_of(row) or 0) - section.line]):
                spans = [span.split("-") for span in times[1].decode().split(",")]
                spells[first + row] = [Spell(_step(span[0]), _step(span[-1])) for span in spans]
    return spells


def _step(text: str) -> int | None:
    return int(text) if is_whole(text.strip()) else None
