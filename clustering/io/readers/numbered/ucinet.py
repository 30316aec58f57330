"""UCINET's DL: whole and half matrices, and lists of edges or neighbours, in one mode or two."""

import re
from dataclasses import dataclass, field

import numpy as np
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.attributes import attribute_table, two_modes
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import Column, numbered, text_column, tidy
from clustering.io.grids.cells import is_whole
from clustering.io.grids.grid import Grid
from clustering.io.grids.splitting import SPACE, split
from clustering.io.options import NO_WEIGHT
from clustering.io.readers.numbered.numbering import check_count, node_numbers, numbered_names
from clustering.io.reading import Reading, examples, fault, quoted
from clustering.io.tables.matrices import are_edges
from clustering.support.arrays import Index, Ints
from clustering.support.wording import counted

_DATA = re.compile(rb"(?<![^\s,])data[ \t]*+:|^[ \t]*+data[ \t]*+$", re.IGNORECASE | re.MULTILINE)
_QUOTED = r""""([^"\n]*+)"|(?<![^\s,=:])'([^'\n]*+)'(?![^\s,])"""
_PHRASE = re.compile(
    rf"{_QUOTED}|(?<![^\s,])(?:(?:(?P<side>row|col|column|matrix|level)[ \t]++)?labels"
    r"(?:[ \t=:]*+(?P<embedded>embedded)\b:?|[ \t]*+(?::|$))"
    r"|(?P<key>n|nr|nc|nm|format|diagonal|type)(?P<equals>\s*+=\s*+|[ \t]++)(?P<value>\w++))"
    r"|(?P<word>[^\s,=]++)",
    re.IGNORECASE | re.MULTILINE,
)
_SIDES = {"row": "row", "col": "column", "column": "column", "matrix": "matrix", "level": "matrix"}
_SHORT = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "edgelist": "edgelist1"}
_SHORT |= {
    "nodelist": "nodelist1",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "el1": "edgelist1",
    "el2": "edgelist2",
}
_MATRICES = ("fullmatrix", "upperhalf", "lowerhalf")
_LISTS = ("edgelist1", "edgelist2", "nodelist1", "nodelist2", "nodelist1b")
_MISSING = r"(?i)^(na|1(\.0*)?e\+?0*3[78])$"  # UCINET stores a missing value as 1E38


@dataclass
class _Header:
    settings: dict[str, str] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=lambda: {"row": [], "column": [], "matrix": []})
    embedded: set[str] = field(default_factory=set)

    @property
    def format(self) -> str:
        given = self.settings.get("format", "fullmatrix")
        return _SHORT.get(given, given)

    def count(self, *keys: str) -> int:
        """The first of these sizes that is given, or 0."""
        key = next((key for key in keys if key in self.settings), None)
        if key and not is_whole(self.settings[key]):
            raise InputError(
                f"In a DL file, {key.upper()} is a whole number, not {quoted(self.settings[key])}."
            )
        return int(self.settings[key]) if key else 0


@dataclass
class _Cells:
    """The entries of the matrices: each one's row, column, matrix, value, and row of the grid."""

    down: Index
    across: Index
    matrices: Ints
    values: Column | None
    rows: Ints


def read_dl(text: bytes, reading: Reading) -> EdgeTable:
    if not (data := _DATA.search(text)):
        raise InputError("Found no edges: a DL file has them after “DATA:”, and this one has no such line.")
    header = _header(text[: data.start()].decode())
    if header.format not in (*_MATRICES, *_LISTS):
        raise InputError(f"The DL format {quoted(header.format)} cannot be read. Export it as a full matrix.")
    height = header.count("nr", "n") or len(header.labels["row"])
    width = header.count("nc", "n") or len(header.labels["column"])
    if not (height and width) and not (header.embedded and header.format in _LISTS):
        raise InputError("A DL file gives its number of nodes as N, or as NR and NC, and this one does not.")
    check_count(max(height, width), None, reading)
    grid = split(_with_spaces(text[data.end() :]), SPACE, text.count(b"\n", 0, data.end()) + 1)
    if header.format in _MATRICES:
        cells = _from_matrices(grid, header, height, width)
    else:
        cells = _from_lists(grid, header, height, width)
    reading.limit("max_edges", len(cells.down))
    table = _with_nodes(cells, header, height, width, reading)
    table.matrix = header.format in _MATRICES and "mode" not in getattr(table.attributes, "columns", ())
    table.line_of = lambda edge: grid.line_of(int(cells.rows[edge]))
    if cells.values is not None and reading.settle("weight", "value", [NO_WEIGHT, "value"]) != NO_WEIGHT:
        table.weights = cells.values
    if (count := int(cells.matrices.max(initial=0)) + 1) > 1:
        titles = [*header.labels["matrix"], *numbered_names(count)[len(header.labels["matrix"]) :]]
        table.columns["relation"] = text_column(titles).take(cells.matrices)
        reading.notes.append(
            f"Read all of {counted(count, 'relation')} as one graph: {examples(titles)}. "
            "To look at one, filter the edges by “relation”."
        )
    return table


def _header(text: str) -> _Header:
    header = _Header()
    lists: list[list[str]] = []  # that the next labels go to
    for phrase in _PHRASE.finditer(text):
        if phrase["key"] and (not lists or "=" in phrase["equals"]):
            header.settings[phrase["key"].lower()], lists = phrase["value"].lower(), []
        elif phrase["key"] or phrase["word"] or phrase[0][0] in "\"'":
            labels = phrase[0].split() if phrase["key"] else [phrase["word"] or phrase[0][1:-1]]
            for listed in lists:
                listed += labels
        else:
            sides = [_SIDES[phrase["side"].lower()]] if phrase["side"] else ["row", "column"]
            header.embedded.update(sides if phrase["embedded"] else ())
            lists = [] if phrase["embedded"] else [header.labels[side] for side in sides]
    if re.search(r"(?i)\bembedded\b", text) and not header.embedded and not header.labels["row"]:
        header.embedded = {"row", "column"}
    return header


def _with_spaces(body: bytes) -> bytes:
    """Commas part cells as spaces do, and either quote holds a label together."""
    if b'"' not in body and b"'" not in body:
        return body.replace(b",", b" ")
    return re.sub(f"{_QUOTED}|,".encode(), lambda m: b" " if m[0] == b"," else b'"%b"' % m[0][1:-1], body)


def _from_matrices(grid: Grid, header: _Header, height: int, width: int) -> _Cells:
    """The values run on, whatever the lines. Embedded labels stand above each matrix and before each row."""
    rows, _, cells = grid.entries()
    rows, cells = rows[keep := np.asarray(pc.not_equal(cells, "!"), bool)], cells.filter(keep)
    gap = int(header.settings.get("diagonal", "present").startswith("a") and height == width)
    if header.format != "fullmatrix" and height != width:
        raise InputError("Half of a matrix must be half of a square one, but NR and NC differ.")
    numbers = np.arange(height)
    lengths = {"lowerhalf": numbers + 1, "upperhalf": width - numbers}.get(
        header.format, np.full(height, width)
    )
    above, before = width * ("column" in header.embedded), int("row" in header.embedded)
    starts = above + np.concatenate(([0], np.cumsum(lengths - gap + before)))
    size, count = int(starts[-1]), header.count("nm") or 1
    if len(cells) != size * count:
        cause = "It seems to be cut short." if len(cells) < size * count else "Check N and the format."
        raise InputError(f"The DL file should have {size * count:,} cells, and has {len(cells):,}. {cause}")
    if above:
        header.labels["column"] = cells[:above].to_pylist()
    if before:
        header.labels["row"] = cells.take(starts[:-1]).to_pylist()

    places = np.flatnonzero(_are_ties(cells))
    matrices, within = np.divmod(places, max(size, 1))
    down = np.searchsorted(starts, within, "right") - 1
    across = within - starts[down] - before
    keep = (down >= 0) & (across >= 0)
    if header.format == "upperhalf":
        across += down + gap
    elif header.format == "fullmatrix":
        across += gap * (across >= down)
    places = places[keep]
    ends = down[keep].astype(np.int32), across[keep].astype(np.int32)
    return _Cells(*ends, matrices[keep], cells.take(places), rows[places])


def _are_ties(cells: Column) -> np.ndarray:
    return are_edges(cells) & ~np.asarray(pc.match_substring_regex(cells, _MISSING), bool)


def _from_lists(grid: Grid, header: _Header, height: int, width: int) -> _Cells:
    """A line is an edge, or a node and its neighbours. A line of “!” starts the next matrix."""
    is_break = np.asarray(pc.equal(grid.text(0), "!"), bool)
    matrices, lines = np.cumsum(is_break)[~is_break], np.flatnonzero(~is_break)
    grid = grid.only(~is_break)
    rows, places, cells = grid.entries(1)
    values = None
    if header.format.startswith("edgelist"):
        if len(extra := rows[places > 2]):
            raise fault(
                grid.line_of(int(extra[0])), "an edge has more than two ends and a value. Quote names."
            )
        values = grid.text(2) if (places == 2).any() else None
        rows, cells = rows[places == 1], cells.filter(places == 1)

    if header.format == "nodelist1b":  # each line starts with its number of neighbours, and none is skipped
        owners = (np.arange(len(grid)) - np.searchsorted(matrices, matrices)).astype(np.int32)
        if owners.max(initial=0) >= height:
            raise InputError(f"The DL file has more lines of neighbours than its {counted(height, 'node')}.")
    else:
        owners = _nodes(grid.text(0), header, "row", height, grid, np.arange(len(grid)))
    across = _nodes(cells, header, "column" if header.format.endswith("2") else "row", width, grid, rows)
    if values is None:
        return _Cells(owners[rows], across, matrices[rows], None, lines[rows])
    known = ~np.asarray(pc.match_substring_regex(values, _MISSING), bool)[rows]
    rows = rows[known]
    return _Cells(owners[rows], across[known], matrices[rows], values.take(rows), lines[rows])


def _nodes(cells: Column, header: _Header, side: str, n: int, grid: Grid, rows: Ints) -> Index:
    """Cells as numbers from 0. Embedded labels that are new are added to those of the `side`."""
    is_numbers = not len(cells) or pc.all(pc.ascii_is_decimal(cells)).as_py()
    if side not in header.embedded and (is_numbers or not header.labels[side]):
        return node_numbers(cells, n, lambda at: grid.line_of(int(rows[at])))
    header.labels[side], (nodes, _) = numbered([cells], text_column(header.labels[side]))
    if (nodes < 0).any():
        raise fault(grid.line_of(int(rows[nodes.argmin()])), "a label is empty.")
    return nodes


def _with_nodes(cells: _Cells, header: _Header, height: int, width: int, reading: Reading) -> EdgeTable:
    down, across = (list(map(tidy, header.labels[side])) for side in ("row", "column"))
    is_list, sides_differ = header.format in _LISTS, bool(down and across and set(down).isdisjoint(across))
    two = header.format.endswith("2") or (not is_list and (height != width or sides_differ))
    targets = cells.across
    if not two and not is_list and down and across and down != across:
        if sorted(down) != sorted(across):
            raise InputError(
                "The matrix is square, but only some of its rows and columns have the same labels."
            )
        place = {label: at for at, label in enumerate(down)}
        targets = np.array([place[label] for label in across], np.int32)[targets]
    sides = [(down, height, "row "), (across, width, "column ")] if two else [(down or across, height, "")]
    if not two and is_list and height != width:
        raise InputError(f"The DL format {header.format} has one kind of node, but NR and NC differ.")

    numbers: list[str] = []
    labels: list[str | None] = []
    for given, n, prefix in sides:
        if given and n and len(given) != n:
            if not is_list and len(given) > n:
                raise InputError(
                    f"The DL file has {len(given):,} labels for {counted(n, 'node')}. Quote names."
                )
            reading.notes.append(f"The file declares {counted(n, 'node')}, and names {len(given):,}.")
        first, n = len(numbers), max(n, len(given))
        numbers += numbered_names(n, prefix=prefix)
        labels += [*given, *[None] * (n - len(given))]
    names = [label or number for label, number in zip(labels, numbers, strict=True)]
    attributes: dict[str, list] = {"mode": two_modes(first, len(names))} if two else {}
    if len(set(names)) < len(names):
        names, attributes["label"] = numbers, labels
    directed = not two and header.format not in ("upperhalf", "lowerhalf") and (None if is_list else True)
    return EdgeTable(
        names, cells.down, targets + first, None, attribute_table(attributes, len(names)), directed
    )
