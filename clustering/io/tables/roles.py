"""Which columns of an edge table hold the two ends and the weight: by their names, or else by position."""

import re
from itertools import combinations

import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.io.grids.cells import are_dates, are_times, count_up, is_whole, numeric_share, overlap
from clustering.io.grids.grid import Grid, Table
from clustering.io.reading import Reading, examples, quoted
from clustering.io.tables import columns

_CONSIDERED = 100
_EDGE_NAME = r"^(?P<source>.+) \([^()]*\) (?P<target>.+)$"
_DESCRIPTIONS = ("label", "name", "cluster", "community")
_ROW_NUMBERS = (
    "",
    "unnamed0",
    "index",
    "indexlevel0",
    "row",
    "rowid",
    "edge",
    "edgeid",
    "id",
    "no",
    "nr",
    "x",
)


def end_roles(table: Table, reading: Reading) -> tuple[int, int]:
    """The source and the target column."""
    names = table.names
    reading.choices["source"] = reading.choices["target"] = tuple(names)
    source, target = (
        None if reading.options[role] is None else columns.chosen(reading.options[role], names, "column")
        for role in ("source", "target")
    )
    if source is None or target is None:
        named = columns.end_columns(table.header[:_CONSIDERED]) if table.header else None
        guess = named or _by_position(table)
        free = [at for at in (*guess, *range(len(names))) if at not in (source, target)]
        if len(set(free)) < (source, target).count(None):
            raise InputError(
                "Found no edges: the table has only one column, and an edge needs two names. "
                "Check the separator."
            )
        source = free[0] if source is None else source
        target = next(at for at in [*guess[1:], *free] if at != source) if target is None else target
        if not named and not any(reading.options[option] for option in ("source", "target", "table")):
            _check_guess(table, (source, target), reading)
        if not named and (table.header or (source, target) != (0, 1)):
            ends = f"{quoted(names[source])} and {quoted(names[target])}"
            reading.notes.append(f"Took {ends} as the two ends of each edge.")
    reading.used["source"], reading.used["target"] = names[source], names[target]
    if source == target:
        raise InputError(f"The source and the target are both {quoted(names[source])}. Choose two columns.")
    return source, target


def with_cytoscape_ends(table: Table) -> Table:
    """Cytoscape's table of edges has no column for either end, only a name such as "a (binds) b"."""
    header, grid = table.header or [], table.grid
    if "name" not in header or grid.width != len(header) or columns.end_columns(header[:_CONSIDERED]):
        return table
    if grid.width > _CONSIDERED or not all(
        re.search(_EDGE_NAME, cell) for cell in grid.sample(header.index("name"))
    ):
        return table
    parts = pc.extract_regex(grid.text(header.index("name")), _EDGE_NAME)
    cells = [grid.column(at) for at in range(grid.width)]
    cells += [pc.struct_field(parts, end) for end in ("source", "target")]
    return Table(Grid(cells, grid.line_of), [*header, "source", "target"])


def _check_guess(table: Table, ends: tuple[int, int], reading: Reading) -> None:
    """Columns that were taken by position alone may have names that speak against it."""
    samples = [table.grid.sample(at) for at in range(min(len(table.names), 4))]
    describes = (
        columns.plain(table.heading(1)) in _DESCRIPTIONS and columns.key_column([table.heading(0)]) == 0
    )
    if describes and len(set(samples[0])) == len(samples[0]) and not _links_names(samples[1:]):
        raise InputError(
            f"Found no edges: with the columns {examples(table.names)}, this seems to be a table of nodes. "
            "Open the file of edges, and join this one to it as the node table.",
            remedies={"Read each row as an edge": {"table": "edges"}},
        )
    for at in ends:
        if columns.weight_column([table.heading(at)]) == 0 and numeric_share(table.grid.sample(at)) > 0.5:
            raise InputError(
                f"Found no edges: the columns are {examples(table.names, 6)}, and no two of them seem to "
                "name nodes. Choose them with source and target.",
                remedies={f"Take {quoted(table.names[at])} as names": {"table": "edges"}},
            )


def _links_names(samples: list[list[str]]) -> bool:
    return any(overlap(one, other) and numeric_share(one) < 1 for one, other in combinations(samples, 2))


def _by_position(table: Table) -> tuple[int, ...]:
    samples = {at: table.grid.sample(at) for at in range(min(len(table.names), _CONSIDERED))}
    filled = [at for at, cells in samples.items() if any(cells)]
    if len(filled) < 2:
        return tuple(samples)[:2]
    weight = columns.weight_column(table.header[:_CONSIDERED]) if table.header else None
    likely = filled
    for unfit in (
        lambda at: at == filled[0] and _numbers_rows(table, at, [samples[other] for other in filled[:3]]),
        lambda at: are_dates(samples[at]),
        lambda at: at == weight and numeric_share(samples[at]) > 0.5,
        lambda at: at == filled[0] and are_times(samples[at]) and not are_times(samples[filled[1]]),
    ):
        rest = [at for at in likely if not unfit(at)]
        likely = rest if len(rest) >= 2 else likely
    if len(likely) > 2 and not overlap(samples[likely[0]], samples[likely[1]]):
        if _is_relation(*(samples[at] for at in likely[:3])):
            return likely[0], likely[2]
        words = [at for at in likely[:10] if numeric_share(samples[at]) < 0.5 and len(set(samples[at])) > 2]
        for one, other in combinations(words, 2):
            if overlap(samples[one], samples[other]) > 0.25:
                return one, other
    return likely[0], likely[1]


def _numbers_rows(table: Table, at: int, samples: list[list[str]]) -> bool:
    """Whether the first column only numbers the rows, as pandas, R and databases do."""
    cells = samples[0]
    if table.header:
        heading = columns.plain(table.heading(at))
        distinct = len(set(cells)) == len(cells) and all(map(is_whole, cells))
        refers_to_itself = (
            heading == "id" and len(samples) > 2 and overlap(cells, samples[1]) > overlap(*samples[1:])
        )
        return heading in _ROW_NUMBERS and (distinct or not heading) and not refers_to_itself
    return count_up(cells) and all(numeric_share(other) == 0 for other in samples[1:])


def _is_relation(first: list[str], middle: list[str], last: list[str]) -> bool:
    """Whether the middle column says how the other two are related: a, likes, b."""
    if numeric_share(middle) > 0 or abs(numeric_share(first) - numeric_share(last)) > 0.5:
        return False
    fewer = len(set(middle)) < len(set(last))
    if numeric_share(last) > 0.5:  # or else these are ratings: user, film, stars
        return overlap(first, last) > (0.1 if fewer else 0.7)
    return overlap(first, last) > 0 or (fewer and len(set(middle)) == 1)
