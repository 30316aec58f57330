"""Where a table starts below its titles, and whether its first row names the columns."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.assembly.names import trimmed
from clustering.io.grids.cells import (
    are_dates,
    are_ticks,
    count_up,
    is_number,
    is_total,
    is_whole,
    numeric_share,
    overlap,
)
from clustering.io.grids.grid import SAMPLE_ROWS, Grid, Table
from clustering.io.reading import Reading, examples, fault, quoted
from clustering.io.tables import columns
from clustering.io.tables.matrices import is_matrix_header
from clustering.support.wording import counted

Rows = Sequence[tuple[int, list[str]]]  # each with its line, tidied, and none of them blank
HeaderTest = Callable[[Grid], bool]

_MOST_TITLES = 30
_TELLING_COLUMNS = 40
_TELLING_ROWS = 5
_LISTED = re.compile(r"\S ?[;|,] ?\S")


def first_line(rows: Rows, reading: Reading) -> int:
    """The line of the header, or of the first row if there is no header."""
    if given := reading.options["header"]:
        return given
    if not rows:
        raise InputError("Found no edges: the file is empty.")
    start = _named_header(rows) if given is None else None
    start = _past_titles(rows) if start is None else start
    if start:
        reading.title = " ".join(cell for _, row in rows[:start] for cell in row)
        title = quoted(" ".join(rows[0][1]))
        reading.notes.append(f"Skipped {counted(start, 'line')} above the table: {title}.")
    return rows[start][0]


def with_header(grid: Grid, reading: Reading, is_header: HeaderTest, remarks: str = "") -> Table:
    """The table of a grid that starts at `first_line`."""
    given = reading.options["header"]
    if given and (not len(grid) or grid.line_of(0) != given or not any(grid.row(0))):
        reading.used["header"] = given
        raise InputError(f"Line {given:,} is blank or past the end of the file, so it cannot be the header.")
    if not len(grid):
        raise InputError("Found no edges: the file is empty.")
    grid = grid.without_padding()
    guess = given is None and (_has_asked_column(grid, reading) or is_header(grid))
    if given is None and is_header is heads_edges and not guess:
        guess = _heads_after_all(grid, reading)
    if reading.settle("header", grid.line_of(0) if guess else 0):
        header, grid = grid.row(0), grid.between(1)
        table = _aligned(Table(_without_repeats(grid, header, reading), header, remarks), reading)
    else:
        table = Table(grid, None, remarks)
    table = Table(_without_footer(table.grid, reading), table.header, remarks)
    table.show(reading)
    _check_widths(table, reading)
    return table


def _has_asked_column(grid: Grid, reading: Reading) -> bool:
    """Whether the user has named a column by a word of the first row."""
    asked = {str(reading.options[role]).casefold() for role in ("source", "target") if reading.options[role]}
    return any(cell.casefold() in asked and not is_number(cell) for cell in grid.row(0)[:_TELLING_COLUMNS])


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _named_header(rows: Rows) -> int | None:
    """The first row that names both ends or the nodes, if what stands above it is no part of the table."""
    for at, (line, row) in enumerate(rows[:_MOST_TITLES]):
        if at and columns.key_column(row[:1]) == 0 and all(_filled(r) < _filled(row) for _, r in rows[:at]):
            return at
        if len(row) > 3 and _heads_matrix(row, rows[at + 1 :]):
            return at
        ends = columns.end_columns(row[:_TELLING_COLUMNS])
        if ends is None or any(len(row[end]) < 2 or is_number(row[end]) for end in ends):
            continue
        names = {row[end] for end in ends}
        if at == 0:
            return 0
        others = {cell for _, other in rows if other != row for cell in other[:_TELLING_COLUMNS]}
        if names & others or {_shape(name) for name in names} & set(map(_shape, others)):
            continue
        apart = line > rows[at - 1][0] + 1 or all(_filled(above) != _filled(row) for _, above in rows[:at])
        if apart or "source" in map(str.lower, names) or numeric_share(row) < numeric_share(rows[-1][1]):
            return at
    return None


def _heads_matrix(row: list[str], below: Rows) -> bool:
    down = [cells[0] for _, cells in below]
    numbers = bool(below) and numeric_share(below[0][1][1:]) > 0.5
    return numbers and not is_number(row[0]) and overlap(row[1 : len(down) + 1], down) > 0.7


def _past_titles(rows: Rows) -> int:
    """How many of the first rows are titles: lone cells, or rows of another length that stand apart."""
    below = [row for _, row in rows[len(rows) // 2 :]]
    width = Counter(map(len, below)).most_common(1)[0][0]
    even = all(len(row) == width for row in below)
    if max(map(_filled, below)) < 2:
        return 0
    numbers = all(numeric_share(row) == 1 for row in below)
    start = 0
    for at, (line, row) in enumerate(rows[: min(_MOST_TITLES, len(rows) - 1)]):
        following = rows[at + 1][1]
        apart = rows[at + 1][0] > line + 1 and rows[-1][0] - rows[at + 1][0] < 1.5 * (len(rows) - at - 2) + 1
        if _filled(row) == 1:
            alone = even and len(row) < width and not is_number(row[0])
            above_names = any(map(columns.is_heading, following)) or not following[0]
            plain = apart or alone or above_names or " " in "".join(row)
            if plain or (even and numbers and len(row) == 1) or _stands_above_header(row, rows[at + 1 :]):
                start = at + 1
        elif any({*row[:2]} & {*cells[:2]} - {""} for _, cells in rows[at + 1 :]):
            break
        elif (
            even and len(row) != width and (apart or (len(row) > width and _is_prose(row, rows[at + 1 :])))
        ) or (apart and _filled(row) < _filled(following) and numeric_share(row) < 1):
            start = at + 1
        else:
            break
    return start


def _stands_above_header(row: list[str], below: Rows) -> bool:
    """Whether a lone word is a title, since it is no name further down and the next row is a header."""
    lines, cells = [line for line, _ in below], [cell for _, other in below for cell in other]
    if len(below) < 4 or max(row) in cells or is_number(max(row)):
        return False
    grid = Grid.of_rows(cells, [len(other) for _, other in below], lines)
    return heads_edges(grid) or (len(below) > 4 * _TELLING_ROWS and bool(_is_stranger(grid)))


def _is_prose(row: list[str], below: Rows) -> bool:
    """Whether a row has words, and none of them is a name further down."""
    words = {cell for cell in row if not is_number(cell)}
    return len(words) > 2 and not any(words.intersection(cells) for _, cells in below)


def _shape(cell: str) -> str:
    """What names of one series have in common: node1 and node22, or a and b."""
    return "a" if len(cell) == 1 and cell.isalpha() else re.sub(r"\d+|(?<=[ _])[A-Za-z]$", "0", cell)


def heads_edges(grid: Grid) -> bool:
    """Whether the first row names the columns of edges, points or a matrix."""
    if is_matrix_header(grid):
        return True
    first, body = grid.row(0)[:_TELLING_COLUMNS], grid.between(1)
    samples = [body.sample(at) for at in range(len(first))]
    ends = columns.end_columns(first)
    if ends and {columns.plain(first[end]) for end in ends} in ({"source", "target"}, {"from", "to"}):
        return True
    if any(cell.startswith("Unnamed: 0") for cell in first):
        return True
    if numeric_share(first) == 1:
        return _numbers_columns(first, samples)

    places = ends or [at for at, cell in enumerate(first) if cell][:2]
    words = [first[at] for at in places if not is_number(first[at])]
    over_numbers = [
        at
        for at, cell in enumerate(first)
        if (cell and not is_number(cell) and numeric_share(samples[at]) > 0.9)
        or (cell[:1].isalpha() and are_dates(samples[at]))
    ]
    if any(columns.is_heading(first[at]) for at in over_numbers):
        return True
    ticks = [cell for cell, cells in zip(first, samples, strict=True) if are_ticks(set(cells) - {""})]
    if len(ticks) > 1 and len(set(ticks)) == len(ticks) and not any(are_ticks([cell]) for cell in ticks):
        return all(ticks)
    if len(words) < len(places) or any(_recurs(word, first, body, places) for word in words):
        return False
    counted_up = Counter(filter(None, map(columns.series, first)))
    series_below = {columns.series(cell) for cells in samples for cell in cells[:20]}
    if (
        len(first) > 2
        and len(body)
        and any(count > 1 and series not in series_below for series, count in counted_up.items())
    ):
        return True  # Name, Friend 1, Friend 2
    if over_numbers or columns.end_columns(first, strictly=True):
        return True
    if any(map(is_number, first)):
        return False
    below = [cell for at in places for cell in samples[at] if cell]
    if set(map(_shape, words)) & set(map(_shape, below)):
        return False
    if ends and (below or len(words[0]) > 1):
        return True
    if any(
        columns.is_heading(cell) and cell not in cells for cell, cells in zip(first, samples, strict=True)
    ):
        return True
    for cell, cells in zip(first, samples, strict=True):  # Authors, over cells that list several
        if columns.names_several(cell) and not _LISTED.search(cell) and any(map(_LISTED.search, cells)):
            return True
    if len(words) < 2 or not below:
        return False
    coded = all(re.search(r"[\d@]", cell) for cell in below) and not re.search(r"[\d@]", "".join(words))
    return coded or all(columns.is_node_word(word) or columns.names_several(word) for word in words)


def _numbers_columns(first: list[str], samples: list[list[str]]) -> bool:
    """Whether the first row is the 0, 1, 2 that pandas writes over columns without names, and no edge."""
    indexed = not first[0]
    if first[0] == "1" or not count_up(first[indexed:]) or "0" not in first[:2] or not samples[0]:
        return False
    if any(cells and numeric_share(cells) == 0 for cells in samples[indexed:][:2]) or indexed:
        return not indexed or all(map(is_whole, samples[0]))
    ends = [*samples[0], *samples[1]]
    if not all(map(is_number, filter(None, ends))) or len(ends) < 2 * _TELLING_ROWS:
        return False
    pairs = list(zip(samples[0], samples[1], strict=True))
    return (
        any(all("." in cell for cell in cells) for cells in samples)  # among fractions, 2 would be 2.0
        or (min(map(len, filter(None, ends)), default=0) > 2 and len(first) < 6)
        or (len(first) > 2 and not {"0", "1"} & {*ends} and len({*ends}) < 0.5 * len(ends) < SAMPLE_ROWS)
        or (len(first) > 2 and ("0", "1") in pairs and len(set(pairs)) == len(pairs))
    )


def _heads_after_all(grid: Grid, reading: Reading) -> bool:
    """A first row of unknown words is a header if it alone is unlike the others. Doubt gets a note."""
    first, found = grid.row(0)[:_TELLING_COLUMNS], _is_stranger(grid)
    row = quoted(", ".join(first))
    counts = len(first) > 2 and first[0] == "0" and count_up(first)
    if found:
        reading.notes.append(f"Took the first row, {row}, as the header. If it is an edge, set header=0.")
    elif found is None or (counts and reading.used.get("separator") != "space"):
        reading.notes.append(
            f"Read the first row, {row}, as an edge. If it names the columns, set header={grid.line_of(0)}."
        )
    return bool(found)


def _is_stranger(grid: Grid) -> bool | None:
    """Whether the first row alone is unlike the others, or None if that is in doubt."""
    first, body = grid.row(0)[:_TELLING_COLUMNS], grid.between(1)
    samples = [body.sample(at) for at in range(len(first))]
    below = {cell for cells in samples for cell in cells}
    if len(first) < 2 or not len(body) or any(not cell or cell in below or "@" in cell for cell in first[:2]):
        return False
    if any(map(is_number, first)) or re.search(r"\d", "".join(first[:2])) or are_dates(first[:1]):
        return False
    if any(_recurs(word, first, body, range(min(len(first), 3))) for word in first[:2]):
        return False
    mentions = Counter(cell for cells in samples for cell in cells)
    rows = list(zip(*samples, strict=True))
    # How often another row is as much a stranger as this one, in its names and in the style of its cells.
    new = [at for at, cell in enumerate(first) if cell and cell not in below]
    strangers = sum(all(mentions[cells[at]] == 1 for at in new) for cells in rows)
    styled = sum(
        len(styles := set(map(_style, filter(None, cells)))) < 3 and _style(cell) not in styles
        for cell, cells in zip(first, samples, strict=True)
    )
    if (len(rows) >= 2 * _TELLING_ROWS and not strangers) or (len(rows) >= _TELLING_ROWS and styled > 1):
        return True
    return None


def _style(cell: str) -> tuple[bool, ...]:
    return cell[:1].isupper(), cell.isupper(), any(map(str.isdigit, cell)), *(mark in cell for mark in "@_[")


def _recurs(word: str, header: list[str], body: Grid, places: Sequence[int]) -> bool:
    """Whether a word of the first row is also a node further down, other than in a copy of that row."""
    if any(word in body.sample(at) for at in places) and not _copies(body.between(0, SAMPLE_ROWS), header):
        return True
    copies = _copies(body, header)
    for at in places:
        found = np.asarray(pc.equal(trimmed(body.text(at)), word))
        if found.sum() > found[copies].sum():
            return True
    return False


def _copies(grid: Grid, header: list[str]) -> list[int]:
    at = next(at for at, cell in enumerate(header) if cell) if any(header) else 0
    if not any(header) or at >= grid.width or not len(grid):
        return []
    alike = np.flatnonzero(np.asarray(pc.ends_with(grid.text(at), header[at])))
    return [row for row in alike[:1_000].tolist() if grid.row(row) == header]


def _without_repeats(grid: Grid, header: list[str], reading: Reading) -> Grid:
    """Files that were joined end to end have their header several times."""
    if numeric_share(header) == 1 or not (copies := _copies(grid, header)):
        return grid
    reading.notes.append(f"Skipped {counted(len(copies), 'repeat')} of the header.")
    keep = np.ones(len(grid), bool)
    keep[copies] = False
    return grid.only(keep)


def _without_footer(grid: Grid, reading: Reading) -> Grid:
    """A row of totals at the end, or a remark below a blank line, is no node."""
    last = range(len(grid) - 1, max(len(grid) - _MOST_TITLES, -1), -1)
    rows = [(at, row) for at in last if any(row := grid.row(at))]
    start = None
    for (at, row), (before, above) in pairwise(rows):
        total = is_total(row[0]) and len(row) > 2 and not row[1] and _filled(row) > 1
        if not total and (_filled(row) > 1 or " " not in row[0]):
            break
        apart = (grid.line_of(at) or 0) > (grid.line_of(before) or 0) + 1
        if total or (apart and _filled(above) > 1) or re.fullmatch(r"\(\d+ rows?.*\)", row[0]):
            start = at
    if start is None:
        return grid
    reading.notes.append(f"Skipped what stands below the table: {quoted(' '.join(grid.row(start)))}.")
    return grid.between(0, start)


def _aligned(table: Table, reading: Reading) -> Table:
    """R writes no heading over the names of the rows."""
    grid, header = table.grid, table.header or []
    if len(grid) and (grid.widths == len(header) + 1).all() and any(grid.sample(len(header))):
        names = grid.sample(0)
        numbered = all(map(is_whole, names)) and reading.used.get("separator") != "comma"
        if len(set(names)) == len(names) and (set(names) <= set(header) or (numbered and names[0] == "1")):
            return Table(grid, ["", *header], table.remarks)
    return table


def _check_widths(table: Table, reading: Reading) -> None:
    """Cells beyond the header are the trace of a separator in a name, which would shift the columns."""
    grid, header = table.grid, table.header
    if (
        not header
        or grid.width <= len(header)
        or reading.options["table"] in ("neighbours", "groups", "edges")
    ):
        return
    if (
        len(header) == 2
        and columns.names_several(header[1])
        and len(set(grid.sample(0))) == len(grid.sample(0))
    ):
        return  # a node and its Neighbours
    longer = grid.only(grid.widths > len(header))
    rows, _, _ = longer.entries(len(header))
    if len(rows):
        row = longer.row(int(rows[0]))
        raise fault(
            longer.line_of(int(rows[0])),
            f"there are {len(row)} cells ({examples(row, 5)}), but the header has {len(header)}. "
            "Put a name or a number that holds the separator in double quotes, or choose another separator.",
            {
                "Ignore the extra cells": {"table": "edges"},
                "Read each row as a node and its neighbours": {"table": "neighbours"},
            },
        )
