"""Which reading of a table to take, and when to ask instead."""

from dataclasses import replace

from clustering.errors import InputError
from clustering.io.grids.grid import Table
from clustering.io.reading import Reading, examples, quoted
from clustering.io.tables import columns
from clustering.io.tables.candidates import MARGIN, Candidate, marks_of, weighed
from clustering.io.tables.coordinates import looks_like_points
from clustering.io.tables.ends import SHARED_NAMES, mostly_loops
from clustering.io.tables.lists import mark_given
from clustering.io.tables.matrices import is_matrix
from clustering.io.tables.profiles import Sample, shared
from clustering.io.tables.ragged import check_even, row_lists

_SURE = 100.0  # the odds of a shape that leaves no doubt, such as the same names along both sides
_MOST_OFFERED = 5
_WORTH_OFFERING = 3 * MARGIN  # how far behind the best a reading may be
_TELLING_ROWS = 5


def chosen_reading(sample: Sample, reading: Reading) -> Candidate:
    """The reading that the options ask for, or else the one that is well ahead of all others."""
    table = sample.table
    reading.choices["source"] = reading.choices["target"] = tuple(table.names)
    if any(reading.options[option] for option in ("table", "source", "target")):
        return _as_given(sample, reading)
    ends = columns.end_columns(table.names[: sample.width], strictly=True)
    if ends and bool(sample[ends[0]].filled) != bool(sample[ends[1]].filled):  # nodes without an edge
        return Candidate("edges", ends[0], ends[1:])
    found = ranked(sample, reading)
    if not found:
        raise _one_column()
    best = found[0]
    if best.odds < _SURE and not table.header:
        check_even(table.grid)
    if best.table == "points":
        raise InputError(
            "This looks like a table of measurements, not of edges. To join each row to its nearest, "
            'set table="points"; to read it as edges all the same, set table="edges".',
            remedies={
                "Join each point to its nearest": {"table": "points"},
                "Read each row as an edge": {"table": "edges"},
                "Read it as a matrix": {"table": "matrix"},
            },
        )
    offers = offered(found)
    if usual := _by_custom(offers, sample):
        best, offers = usual, [usual]
    _check_for_nodes(best, offers, sample)
    if best.table == "edges":
        _check_edges(best, offers, sample)
    if len(offers) > 1 and (offers[1].odds > best.odds - MARGIN or best.table == "groups"):
        raise _question("This table can be read in more than one way.", offers, table)
    return best


def ranked(sample: Sample, reading: Reading) -> list[Candidate]:
    """Every reading, the likeliest first."""
    table = sample.table
    if is_matrix(table):
        return [Candidate("matrix", odds=_SURE)]
    found = _with_split(weighed(sample), sample, reading)
    if lists := row_lists(table, reading):
        return [*(Candidate(kind, odds=_SURE) for kind in lists), *found]
    doubtful = not found or (found[0].odds < SHARED_NAMES - MARGIN and found[0].table != "memberships")
    return [Candidate("points", odds=_SURE), *found] if doubtful and looks_like_points(table) else found


def offered(found: list[Candidate]) -> list[Candidate]:
    """The few readings that are worth showing, each once."""
    best = next((candidate.odds for candidate in found if candidate.odds < _SURE), _SURE)
    offers: dict[tuple, Candidate] = {}
    for candidate in found:
        if candidate.odds > best - _WORTH_OFFERING:
            split = frozenset(at for at, mark in candidate.marks.items() if mark)
            offers.setdefault((candidate.table, frozenset(candidate.used), split), candidate)
    return list(offers.values())[:_MOST_OFFERED]


def _by_custom(offers: list[Candidate], sample: Sample) -> Candidate | None:
    """Name, name and weight, where a few rows without headings give no other reading a clear lead."""
    if sample.table.header or sample.width != 3 or len(sample.rows) > 2 * _TELLING_ROWS:
        return None
    usual = next((offer for offer in offers if offer.table == "edges" and offer.used == [0, 1]), None)
    fits = usual and not usual.marks and usual.odds > offers[0].odds - MARGIN and sample[2].numeric == 1
    return usual if fits else None


def _question(problem: str, offers: list[Candidate], table: Table) -> InputError:
    remedies = {offer.caption(table): offer.options(table) for offer in offers}
    ways = [f"{caption} ({_spelled(options)})." for caption, options in remedies.items()]
    return InputError(f"{problem} What is one row? {' '.join(ways)}", remedies=remedies)


def _spelled(options: dict[str, str]) -> str:
    return ", ".join(f'{name}="{value}"' for name, value in options.items())


def _one_column() -> InputError:
    return InputError(
        "Found no edges: the table has only one column, and an edge needs two names. Check the separator."
    )


def _check_for_nodes(best: Candidate, offers: list[Candidate], sample: Sample) -> None:
    """A name and its label, and nothing that joins one row to another, make a table of nodes."""
    table, used = sample.table, [sample.likeliest(at) for at in best.used]
    if columns.key_column([table.heading(0)]) != 0 or not columns.is_description(table.heading(1)):
        return
    linked = len(used) > 1 and (shared(used[0], used[1]) or columns.pairing(used[0].heading, used[1].heading))
    if sample[0].distinct and not linked and best.table != "memberships":
        ways = {offer.caption(table): offer.options(table) for offer in offers if any(offer.marks.values())}
        raise InputError(
            f"Found no edges: with the columns {examples(table.names)}, this seems to be a table of nodes. "
            "Open the file of edges, and join this one to it as the node table.",
            remedies=ways | {"Read each row as an edge": {"table": "edges"}},
        )


def _check_edges(best: Candidate, offers: list[Candidate], sample: Sample) -> None:
    """Even the best two columns may give no graph worth the name."""
    table = sample.table
    one, other = (sample.likeliest(at) for at in best.used)
    if columns.pairing(one.heading, other.heading) > SHARED_NAMES:
        return
    for end in (one, other):
        if columns.weight_column([end.heading]) == 0 and end.numeric > 0.5:
            raise InputError(
                f"Found no edges: the columns are {examples(table.names, 6)}, and no two of them seem to "
                "name nodes. Choose them with source and target.",
                remedies={f"Take {quoted(end.heading)} as names": {"table": "edges"}},
            )
    if len(sample.rows) >= _TELLING_ROWS:
        pair = " and ".join(quoted(table.names[at]) for at in best.used)
        if mostly_loops(one, other):
            raise _question(f"{pair} agree in most rows, which would be self-loops.", offers, table)
        if any(end.ticks and end.heading and len(end.counts) < 3 for end in (one, other)):
            raise _question(f"{pair} would give a hub that is only a tick.", offers, table)


def _as_given(sample: Sample, reading: Reading) -> Candidate:
    """The reading that the options describe, with what they leave open from the likeliest that fits."""
    table, options = sample.table, reading.options
    source = None if options["source"] is None else columns.chosen(options["source"], table.names, "column")
    targets = () if options["target"] is None else columns.several(options["target"], table.names)
    kind = options["table"] or ("neighbours" if len(targets) > 1 else "edges")
    if kind in ("matrix", "points"):
        return Candidate(kind)
    if source is not None and source in targets and kind != "groups":
        raise InputError(
            f"The source and the target are both {quoted(table.names[source])}. Choose two columns."
        )
    if kind == "edges" and len(targets) > 1:
        raise InputError('An edge has one target. For a node and its neighbours, set table="neighbours".')
    given = Candidate(kind, source, targets)
    whole_rows = kind != "edges" and not given.used and bool(row_lists(table, reading) or not table.header)
    if not whole_rows and (not targets or (source is None and kind != "groups")):
        for found in weighed(sample, tuple(given.used)):
            for way in (found, *_turned(found)):
                if way.table == kind and source in (None, way.source) and targets in ((), way.targets):
                    return _with_split([way], sample, reading)[0]
    free = [at for at in range(len(table.names)) if at not in given.used]
    if kind == "edges" and len(free) < 2 - len(given.used):
        raise _one_column()
    if source is None and kind != "groups" and (targets or kind == "edges"):
        given = replace(given, source=free.pop(0) if free else 0)
    if kind == "edges" and not targets:
        given = replace(given, targets=(free[0],))
    used = given.used if given.targets else range(sample.width if table.header else 0)
    return _with_split([replace(given, marks=marks_of(*map(sample.likeliest, used)))], sample, reading)[0]


def _turned(found: Candidate) -> list[Candidate]:
    if found.table != "edges" or found.source is None:
        return []
    return [replace(found, source=found.targets[0], targets=(found.source,))]


def _with_split(found: list[Candidate], sample: Sample, reading: Reading) -> list[Candidate]:
    """The readings with the user's mark: in the columns that seem to hold such lists, or else in all."""
    mark = mark_given(reading)
    if mark is None:
        return found

    def marks(candidate: Candidate) -> dict[int, str]:
        used = candidate.used if candidate.targets else range(sample.width)
        return dict.fromkeys(
            [at for at in used if sample.listing(at)[0] == mark and at in candidate.marks] or used, mark
        )

    return [replace(candidate, marks=marks(candidate)) for candidate in found]
