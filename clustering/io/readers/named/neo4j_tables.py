"""Neo4j's CSV: APOC's export, the relationships of its import tool, and patterns saved from its browser."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.attributes import attribute_table, inferred_column
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edge_attributes import with_values
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import BLANK, Column, numbered, tidy, trimmed
from clustering.io.grids.delimited import text_table
from clustering.io.grids.grid import Grid
from clustering.io.readers.json.documents import parsed
from clustering.io.readers.json.neo4j import neo4j_table
from clustering.io.readers.named.properties import STRING, properties
from clustering.io.reading import Reading, fault

_SAMPLE_BYTES = 1 << 16
_ROLE = re.compile(
    r"_(id|labels|start|end|type)(?::\w+)?|[^:]*:(ID|LABEL|START_ID|END_ID|TYPE|IGNORE)(?:\((.*)\))?(?:\{.*\})?"
)
_ROLES = {"label": "labels", "start_id": "start", "end_id": "end"}
_TYPE = re.compile(
    r":(int|integer|long|short|byte|float|double|boolean|string|char|point|duration|\w*date\w*|\w*time)(\[\])?$",
    re.IGNORECASE,
)
_START, _END = (
    rb'(?:(?<![^\n",;|\t ])_%b(?::id)?|:%b_ID)[",;|\t(\n ]' % (e, e.upper()) for e in (b"start", b"end")
)
_BRACES = rf"(\{{(?:{STRING}|[^{{}}\"'`]++|\{{[^{{}}]*+\}})*+\}})?"
_PART = re.compile(rf"(<?)-?([(\[])\w*+((?::(?:\w++|`[^`]*+`))*+) *+{_BRACES}[)\]]", re.DOTALL)
_PATTERNS = rb'\n"?\[?\(:\w[^\n]{0,2000}?\[:\w'
_OBJECTS = rb'\n(?=[^\n]*?""labels"" ?:)(?=[^\n]*?""start(?:Node\w*)?"" ?:)'
_NODES_ALONE = rb'\A(?:"?_id"?[,;\t]"?_labels\b|"?\w*:ID(?:\(\w*\))?"?[,;\t|])'


def is_neo4j_table(text: bytes) -> bool:
    top = b"\n".join(text[:_SAMPLE_BYTES].split(b"\n", 6)[:6]) + b"\n"
    has_ends = re.search(_START, top) and re.search(_END, top)
    return bool(has_ends or any(re.search(mark, top) for mark in (_PATTERNS, _OBJECTS, _NODES_ALONE)))


def read_neo4j(text: bytes, reading: Reading) -> EdgeTable:
    table = text_table(text, reading, lambda _: True)
    header = table.header or []
    matches = [_ROLE.fullmatch(heading) for heading in header]
    roles = [match and _ROLES.get(word := (match[1] or match[2]).lower(), word) for match in matches]
    if "start" not in roles or "end" not in roles:
        if "id" in roles:
            raise InputError(
                "Found no edges: this is Neo4j's table of nodes. Read the one of "
                "relationships, and give this one as nodes.",
                remedies={"Read it as a plain table": {"format": "text"}},
            )
        return _from_objects(table.grid, reading) or _from_patterns(table.grid, reading)

    start, end = roles.index("start"), roles.index("end")
    is_edge = _filled(table.grid.text(start)) | _filled(table.grid.text(end))
    edges = table.grid if is_edge.all() else table.grid.only(is_edge)
    reading.limit("max_edges", len(edges))
    nodes = table.grid.only(~is_edge & _filled(table.grid.text(roles.index("id")))) if "id" in roles else None
    ends = _apart(
        [edges.text(start), edges.text(end)], [match[3] for at in (start, end) if (match := matches[at])]
    )
    ids = None if nodes is None else nodes.text(roles.index("id"))
    names, numbers = numbered(ends, ids)
    if len(lone := np.flatnonzero((numbers[0] == BLANK) | (numbers[1] == BLANK))):
        raise fault(edges.line_of(int(lone[0])), "the relationship has only one end.")

    titles = {
        at: role or _TYPE.sub("", heading) or f"Column {at + 1}"
        for at, (role, heading) in enumerate(zip(roles, header, strict=True))
        if role in (None, "labels", "type")
    }
    result = EdgeTable(names, numbers[0], numbers[1], directed=True, line_of=edges.line_of)
    if nodes is not None:
        result.attributes = attribute_table(
            _node_values(nodes, titles, numbers[2], len(names), reading), len(names)
        )
    own = {
        title: [cell or None for cell in edges.text(at).to_pylist()]
        for at, title in titles.items()
        if _filled(edges.text(at)).any()
    }
    return with_values(result, own, reading)


def _filled(cells: Column) -> np.ndarray:
    return np.asarray(pc.not_equal(trimmed(cells), ""), bool)


def _apart(ends: list[Column], spaces: list[str | None]) -> list[Column]:
    """Ids count apart in each of the import tool's spaces: person 7 is not film 7."""
    one, other = (trimmed(column).cast(pa.large_string()) for column in ends)
    if spaces[0] == spaces[1] or not pc.any(pc.is_in(one, pc.unique(other))).as_py():
        return ends
    prefixes = (f"{space or 'node'} ".replace("\\", "") for space in spaces)
    return [
        pc.replace_substring_regex(column, "^(.)", prefix + r"\1", max_replacements=1)
        for column, prefix in zip((one, other), prefixes, strict=True)
    ]


def _node_values(
    nodes: Grid, titles: dict[int, str], numbers: np.ndarray, n: int, reading: Reading
) -> dict[str, list[object]]:
    reading.declared(n * len(titles), "attribute cells")
    row_of = dict(zip(numbers.tolist(), range(len(numbers)), strict=True))
    values: dict[str, list[object]] = {}
    for at, title in titles.items():
        cells = [cell.lstrip(":") if title == "labels" else cell for cell in nodes.text(at).to_pylist()]
        if any(cells):
            values[title] = inferred_column(
                [cells[row_of[node]] if node in row_of else "" for node in range(n)]
            )
    return values


def _from_objects(grid: Grid, reading: Reading) -> EdgeTable | None:
    """The result of a query, with each node, relationship or path as JSON in a cell."""
    cells = [cell for cell in grid.entries()[2].to_pylist() if cell.startswith(('{"', '[{"'))]
    return neo4j_table(parsed("\n".join(cells).encode(), reading), reading) if cells else None


def plain_headings(header: list[str]) -> list[str]:
    """The headings of the import tool's nodes without their roles and types: name:string is name."""
    if not any((match := _ROLE.fullmatch(heading)) and match[2] == "ID" for heading in header):
        return header
    named = (re.sub(r":(ID|LABEL)\b.*", "", _TYPE.sub("", heading)) for heading in header)
    return [name or ("labels" if "LABEL" in old else "id") for name, old in zip(named, header, strict=True)]


def _from_patterns(grid: Grid, reading: Reading) -> EdgeTable:
    """Rows such as (:Person {name: "Ann"}), [:KNOWS], (:Person {name: "Bo"}), in one cell or several."""
    records = Records(reading)
    records.directed = True
    described: dict[str, dict[str, object]] = {}
    links = []
    for row in range(len(grid)):
        line, before, link = grid.line_of(row), None, None
        for part in _PART.finditer(" ".join(grid.row(row))):
            values, kind = properties(part[4] or "", reading, line), part[3].lstrip(":").replace("`", "")
            if part[2] == "[":
                link = bool(part[1]), {**values, "type": kind}
                continue
            node = f"({part[3]} {part[4] or ''})"  # there are no ids, so what is said of a node tells it
            described.setdefault(node, {**values, "labels": kind})
            if before is not None and link is not None:
                links.append((*((node, before) if link[0] else (before, node)), link[1], line))
            before, link = node, None
    if not links:
        raise InputError(
            "Found no edges: Neo4j's tables have the columns _start and _end, or :START_ID and :END_ID, "
            "or a relationship between two nodes in each row.",
            remedies={"Read it as a plain table": {"format": "text"}},
        )
    names = [tidy(str(values.get("name") or values.get("title") or "")) for values in described.values()]
    if len(set(names) - {""}) < len(names):
        names = [str(number) for number in range(1, len(names) + 1)]
    name_of = dict(zip(described, names, strict=True))
    for node, values in described.items():
        records.node(name_of[node], values)
    for source, target, values, line in links:
        records.edge(name_of[source], name_of[target], values, line)
    reading.notes.append("The file has no ids, so nodes with the same labels and properties are one node.")
    return records.table()
