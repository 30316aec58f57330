"""GDF, as written by GUESS, Gephi and Netvizz: a table of nodes, and then a table of edges."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from clustering.io.assembly.attributes import truth
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.readers.xml.elements import typed
from clustering.io.reading import Reading, fault
from clustering.support.wording import counted

_HEADING = re.compile(r'^[ \t]*+("?)(node|edge)def *>([^\n]*)', re.IGNORECASE | re.MULTILINE)
_TYPES = "varchar|char|text|string|boolean|double|float|real|decimal|integer|int|tinyint|smallint|bigint|long"
_DEFINITION = re.compile(rf"(.+?)(?: ({_TYPES}|date|datetime|timestamp))?(?: default (.*))?", re.IGNORECASE)
_READ_AS = {"boolean": "boolean", "varchar": "string", "char": "string", "text": "string", "string": "string"}
_LONGEST_DEFINITION = 300


class _Column(NamedTuple):
    title: str
    kind: str | None
    default: str | None


def read_gdf(data: bytes, reading: Reading) -> EdgeTable:
    text = data.decode()
    records, headings, long_rows = Records(reading), list(_HEADING.finditer(text)), 0
    separator = next((mark for mark in ",;\t" if any(mark in heading[3] for heading in headings)), ",")
    line, counted_to = 1, 0
    for heading, following in zip(headings, [*headings[1:], None], strict=False):
        line, counted_to = line + text.count("\n", counted_to, heading.start()), heading.start()
        columns, of_nodes = _columns(heading[1] + heading[3], separator), heading[2].lower() == "node"
        if len(columns) < (1 if of_nodes else 2):
            raise fault(line, f"“{heading[2]}def>” must be followed by the names of the columns.")
        titles = [column.title.lower() for column in columns]
        ends = [titles.index(end) for end in ("node1", "node2") if end in titles]
        names = [0] if of_nodes else ends if len(ends) == 2 else [0, 1]
        body = text[heading.end() : following.start() if following else None]
        for at, cells in _rows(body, separator, line):
            if any(cells[len(columns) :]):
                long_rows += 1
                if not of_nodes:
                    raise fault(at, "the edge has more cells than columns. Put a text with commas in quotes.")
            values = _values(cells, columns, names)
            if of_nodes:
                records.node(cells[0], values, at)
            else:
                source, target = (cells[end] or None if end < len(cells) else None for end in names)
                records.edge(source, target, values, at, truth(values.pop("directed", None)))
    if long_rows:
        reading.notes.append(
            f"{counted(long_rows, 'node has', 'nodes have')} more cells than there are columns. "
            "A comma outside quotes may have shifted their attributes."
        )
    return records.table()


def _columns(heading: str, separator: str) -> list[_Column]:
    """The columns of “name VARCHAR(32), visible BOOLEAN default true”."""
    bare = re.sub(r"\(\d+(,\d+)?\)", "", heading)
    parts = re.findall(rf"""(?:'[^'\n]{{0,200}}+'|[^{separator}])++""", bare)
    definitions = (" ".join(part.replace('"', "").split())[:_LONGEST_DEFINITION] for part in parts)
    return [
        _Column(match[1].strip("'"), _READ_AS.get((match[2] or "").lower()), match[3] and match[3].strip("'"))
        for match in map(_DEFINITION.fullmatch, definitions)
        if match
    ]


def _rows(body: str, separator: str, line: int) -> Iterator[tuple[int, list[str]]]:
    """Each row with its line. Either kind of quote encloses a cell, and ends only where the cell does."""
    end = rf" *+(?:{separator}|\n|\Z)"
    cell = re.compile(
        rf""" *+(?:"((?:[^"\\]++|\\"(?!{end})|\\|""|"(?!{end}))*+)"|'((?:[^'\n]++|'(?!{end}))*+)'|"""
        rf"([^{separator}\n]*+)) *+({separator}|\n|\Z)"
    )
    at = 0
    while at < len(body):
        start, cells, more = at, [], True
        while more:
            match = cell.match(body, at)
            assert match
            double, single, bare, after = match.groups()
            if bare is not None and bare.startswith('"') and bare.count('"') == 1:
                raise fault(line, "a quote opens a cell and is never closed.")
            if bare is None:
                quote = "'" if double is None else '"'
                bare = (double or single or "").replace("\\" + quote, quote).replace(2 * quote, quote)
            cells.append(bare.strip())
            at, more = match.end(), after == separator
        if any(cells) and not body.startswith("# ", start):
            yield line, cells
        line += body.count("\n", start, at)


def _values(cells: list[str], columns: list[_Column], names: list[int]) -> dict[str, Any]:
    values = {}
    for at, (title, kind, default) in enumerate(columns):
        cell = (cells[at] if at < len(cells) else "") or default
        if cell and at not in names:
            word = title.lower()
            values[word if word == "directed" else title] = typed(cell, "string" if word == "label" else kind)
    return values
