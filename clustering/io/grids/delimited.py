"""Tables in text: CSV, TSV, columns between spaces, SNAP, KONECT and the edge lists of networkx."""

import re

from clustering.io.assembly.names import tidy
from clustering.io.grids.cells import numeric_share
from clustering.io.grids.grid import Table
from clustering.io.grids.headers import HeaderTest, first_line, with_header
from clustering.io.grids.notations import has_dictionaries, tabulating, with_dictionaries
from clustering.io.grids.separators import separator_of
from clustering.io.grids.splitting import SPACE, rows_of, split
from clustering.io.reading import Reading, quoted
from clustering.io.tables.columns import end_columns, key_column
from clustering.support.progress import stage
from clustering.support.wording import counted

_SAMPLE_BYTES = 1 << 16
_SAMPLE_LINES = 200
_SPARE_LINES = 1_000
_DECLARATION = re.compile(rb'\s*"?sep=([^\n"])"?[,;\t]*(?=\n)', re.IGNORECASE)
_PLAIN_REMARKS = re.compile(rb"(?:[ \t]*+(?:(?:#++|%++|//)(?: [^\n]*+)?)?\n)*+")
_MARKED = re.compile(rb"^[ \t]*+(?:[#%]|//)[^\n]*+", re.MULTILINE)
_RULE = re.compile(rb"^[ |+:]*+[-=]{3}[-=|+: \t]*+$", re.MULTILINE)


def text_table(text: bytes, reading: Reading, is_header: HeaderTest) -> Table:
    if len(text) > reading.options["max_edges"]:
        reading.limit("max_edges", text.count(b"\n") - text.count(b"\n\n") - _SPARE_LINES)
    if declared := _DECLARATION.match(text):
        text = b"\n" * declared[0].count(b"\n") + text[declared.end() :]
    header = reading.options["header"]
    above = _PLAIN_REMARKS.match(text, _offset(text, header or 1))
    assert above
    sample = _sample(text, above.end())
    unmarked = _RULE.sub(b"", _MARKED.sub(b"", sample)).decode()
    if has_dictionaries(unmarked):
        return with_dictionaries(text, reading)
    if reading.options["separator"] in (None, "tab") and (rewrite := tabulating(unmarked)):
        text, unmarked = rewrite(text), rewrite(unmarked.encode()).decode()
    separator = separator_of(
        unmarked if unmarked.strip() else sample.decode(), declared and declared[1].decode(), reading
    )

    remarks = b"\n".join(_MARKED.findall(text, 0, _SAMPLE_BYTES)).decode(errors="ignore")
    text = _without_comments(text, separator, unmarked, reading)
    start = re.compile(rb"\n*").match(text)
    assert start
    head = rows_of(_sample(text, start.end()).decode(), separator, start.end() + 1, strict=False)
    tidied = [(line, list(map(tidy, row))) for line, row in head]
    line = first_line([(line, row) for line, row in tidied if any(row)], reading)
    grid = split(text[_offset(text, line) :], separator, line, stage(reading.report, 0.1, 0.35))
    return with_header(grid, reading, is_header, remarks)


def _offset(text: bytes, line: int) -> int:
    at = 0
    for _ in range(line - 1):
        if not (at := text.find(b"\n", at) + 1):
            return len(text)
    return at


def _sample(text: bytes, start: int) -> bytes:
    """Whole lines from `start` on: enough to guess from."""
    end = text.find(b"\n", start + _SAMPLE_BYTES)
    return b"\n".join(text[start : None if end < 0 else end].split(b"\n", _SAMPLE_LINES)[:_SAMPLE_LINES])


def _without_comments(text: bytes, separator: str, unmarked: str, reading: Reading) -> bytes:
    """The text with empty lines in place of comments. #rust is a name where its line looks like any other."""
    rows = [row for _, row in rows_of(unmarked, separator, strict=False)]
    widths = set(map(len, rows))
    numbers = numeric_share([tidy(row[0]) for row in rows[1:]]) == 1
    if _RULE.search(text, 0, _SAMPLE_BYTES):
        text = _RULE.sub(b"", text)
    last = max(map(text.rfind, (b"#", b"%", b"/")))  # which spares most files the slower search below
    if last < 0:
        return text
    end = text.find(b"\n", last)

    pieces, at, line, among_rows, skipped, example = [], 0, 1, False, 0, ""
    for match in _MARKED.finditer(text, 0, len(text) if end < 0 else end):
        before, marked = text[at : match.start()], match[0].decode().strip()
        if len(_cells(padded := match[0].decode().lstrip(), separator)) in widths and marked.strip("#%/"):
            marked = padded  # its last cells are blank
        line += before.count(b"\n")
        among_rows = among_rows or bool(before.strip())
        bare = marked.lstrip("#%/").lstrip(" ")
        cells = _cells(marked, separator)
        odd = widths and len(cells) not in widths
        spaced = not bare or marked.lstrip("#%/").startswith(" ") or marked.startswith(("##", "%%"))
        names = (
            []
            if among_rows
            else _cells(bare.removeprefix("\t") if len(cells) not in widths else bare, separator)
        )
        if line == reading.options["header"] or (
            reading.options["header"] is None and len(names) in widths and _are_headings(names, rows)
        ):
            kept = (bare if len(cells) in widths else bare.lstrip()).encode()
        elif spaced or numbers or len(cells) < 2 or (odd and (separator == SPACE or not among_rows)):
            # An odd quote ends a cell that began on an earlier line.
            kept = match[0] if among_rows and marked.count('"') % 2 else b""
            skipped += not kept
            if among_rows and not kept:
                example = example or f", such as {quoted(marked)} on line {line}"
        else:
            kept = match[0]
        pieces += [before, kept]
        at, among_rows = match.end(), among_rows or bool(kept)
    if skipped:
        reading.notes.append(f"Skipped {counted(skipped, 'line')} of comment{example}.")
    return b"".join([*pieces, text[at:]])


def _cells(line: str, separator: str) -> list[str]:
    return [tidy(cell) for _, row in rows_of(line, separator, strict=False) for cell in row]


def _are_headings(names: list[str], rows: list[list[str]]) -> bool:
    """Whether a comment holds the header, as in "# FromNodeId ToNodeId"."""
    if len(names) > 100 or end_columns(rows[0][:100], strictly=True):
        return False
    ends = end_columns(names)
    if ends is None:
        return len(names) > 1 and key_column(names) == 0 and key_column(rows[0][:100]) is None
    cells = {cell.strip().lstrip("#") for row in rows for cell in row}
    named = [names[end] for end in ends]
    return not cells.intersection(named) and numeric_share(named) == 0 and min(map(len, named)) > 1
