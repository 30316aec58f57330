"""Tables of known graphs: in a random shape, with random other columns, and with or without headings."""

import csv
import io
import random
from collections.abc import Callable
from itertools import combinations
from typing import Any, NamedTuple

import networkx as nx

Column = tuple[str, list[Any]]
Edges = dict[frozenset[str], float]


class Case(NamedTuple):
    """A table, and the graph in it. `headings` is "usual", "unknown" (made-up words) or "none"."""

    shape: str
    headings: str
    text: str
    edges: Edges


class Draft(NamedTuple):
    columns: list[Column]
    edges: Edges
    needs_header: bool = False  # because the headings are nodes
    bare: bool = False  # no other columns can stand beside these


_ENDS = [
    ("source", "target"),
    ("From", "To"),
    ("node1", "node2"),
    ("Gene A", "Gene B"),
    ("winner", "loser"),
    ("lender", "borrower"),
    ("user_id", "friend_id"),
    ("home_team", "away_team"),
]
_TWO_KINDS = [("user", "item"), ("Student", "Course"), ("plant", "pollinator"), ("director_id", "board_id")]


def _word(rng: random.Random) -> str:
    return "".join(rng.choice("bdfgklmnprstvz") + rng.choice("aeiou") for _ in range(rng.randint(3, 4)))


def _names(rng: random.Random, n: int, numbers: bool = True) -> list[str]:
    styles: list[Callable[[int], object]] = [
        lambda at: _word(rng).title(),
        lambda at: f"{_word(rng).title()} {_word(rng).title()}",
        lambda at: f"{_word(rng).title()}, {rng.choice('ABCDEF')}.",
        lambda at: f"{_word(rng)}@example.org",
        lambda at: f"{_word(rng)[:3].upper()}{at}",
    ]
    if numbers:
        styles += [lambda at: at, lambda at: at + 1, lambda at: rng.randrange(10_000, 99_999)]
    style, names = rng.choice(styles), dict[str, None]()
    while len(names) < n:
        names[str(style(len(names)))] = None
    return list(names)


def _network(rng: random.Random, numbers: bool = True) -> nx.Graph:
    n, seed = rng.choice([8, 12, 20, 40, 100, 300]), rng.randrange(10**6)
    network = rng.choice(
        [
            lambda: nx.gnm_random_graph(n, round(n * rng.uniform(1.2, 3)), seed),
            lambda: nx.barabasi_albert_graph(n, rng.randint(1, 3), seed),
            lambda: nx.planted_partition_graph(4, n // 4, min(1, 20 / n), 1 / n, seed),
        ]
    )()
    return nx.relabel_nodes(network, dict(enumerate(_names(rng, n, numbers))))


def _plain(pairs: list[tuple[str, str]]) -> Edges:
    return dict.fromkeys(map(frozenset, pairs), 1.0)


def _pairs(rng: random.Random, network: nx.Graph) -> list[tuple[str, str]]:
    pairs = list(network.edges)
    return (
        pairs
        if rng.random() < 0.5
        else [tuple(rng.sample(pair, 2)) for pair in rng.sample(pairs, len(pairs))]
    )


def _ends(headings: tuple[str, str], pairs: list[tuple[str, str]]) -> list[Column]:
    return [(heading, [pair[side] for pair in pairs]) for side, heading in enumerate(headings)]


def edge_list(rng: random.Random) -> Draft:
    pairs = _pairs(rng, _network(rng))
    return Draft(_ends(rng.choice(_ENDS), pairs), _plain(pairs))


def weighted_list(rng: random.Random) -> Draft:
    pairs = _pairs(rng, _network(rng))
    weights = (
        [rng.randint(1, 9) for _ in pairs]
        if rng.random() < 0.5
        else [round(rng.uniform(0.1, 900), 2) for _ in pairs]
    )
    spelling = rng.choice(["{}", "{}", "{}", "${}", "{} €", "{}%"])
    column = rng.choice(["weight", "Amount", "count", "calls"]), [spelling.format(w) for w in weights]
    edges = dict(zip(map(frozenset, pairs), map(float, weights), strict=True))
    return Draft([*_ends(rng.choice(_ENDS), pairs), column], edges)


def contact_log(rng: random.Random) -> Draft:
    network = _network(rng)
    pairs = rng.choices(list(network.edges), k=3 * network.size())
    start, step = rng.choice([(0, 1), (0, 20), (28_800, 20), (1_700_000_000, 60)])
    times = [start + step * (row // 4) for row in range(len(pairs))]
    classes = rng.choice([["1A", "1B", "2A"], ["nurse", "doctor", "patient", "admin"], list("12345")])
    of = {node: classes[at * len(classes) // len(network)] for at, node in enumerate(network)}
    properties = _ends(("class_i", "class_j"), [(of[one], of[other]) for one, other in pairs])
    ends = _ends(("i", "j"), pairs)
    order = rng.choice([ends, ends + properties, [ends[0], properties[0], ends[1], properties[1]]])
    return Draft([("t", [*times]), *order], _plain(pairs))


def two_kinds(rng: random.Random) -> Draft:
    n = rng.choice([8, 20, 100])
    people = _names(rng, n)
    things = [
        name for name in _names(rng, max(4, n // rng.randint(1, 4)), numbers=False) if name not in people
    ]
    pairs = [(person, thing) for person in people for thing in rng.sample(things, rng.randint(1, 3))]
    return Draft(_ends(rng.choice(_TWO_KINDS), pairs), _plain(pairs))


def _lists(rng: random.Random, most: int, numbers: bool = True) -> dict[str, list[str]]:
    network = _network(rng, numbers)
    return {node: rng.sample(list(near), min(most, len(near))) for node, near in network.adjacency()}


def _listed(lists: dict[str, list[str]]) -> Edges:
    return _plain([(node, other) for node, near in lists.items() for other in near])


def survey(rng: random.Random) -> Draft:
    lists = _lists(rng, rng.randint(2, 5))
    word = rng.choice(["Friend {}", "choice_{}", "Colleague #{}"])
    width = max(map(len, lists.values()))
    columns = [
        (word.format(at + 1), [[*near, *[""] * width][at] for near in lists.values()]) for at in range(width)
    ]
    return Draft([(rng.choice(["Name", "respondent", "ID"]), [*lists]), *columns], _listed(lists))


def recipients(rng: random.Random) -> Draft:
    lists = {node: near for node, near in _lists(rng, 5).items() if near}
    mark = rng.choice(["; ", ";", "|", ", ", None])
    cells = [mark.join(near) if mark else repr(near) for near in lists.values()]
    one, other = rng.choice([("From", "To"), ("sender", "recipients"), ("package", "depends_on")])
    return Draft([(one, [*lists]), (other, [*cells])], _listed(lists))


def authors(rng: random.Random) -> Draft:
    people = _names(rng, rng.choice([10, 30, 200]), numbers=False)
    teams = [rng.sample(people, rng.randint(1, 5)) for _ in people]
    mark = rng.choice(["; ", "|", ", ", " and "])
    columns: list[Column] = [
        (rng.choice(["Authors", "cast", "attendees"]), list(map(mark.join, teams))),
        ("Title", [f"On {_word(rng)} {_word(rng)}" for _ in teams]),
    ]
    return Draft(rng.sample(columns, 2), _plain([pair for team in teams for pair in combinations(team, 2)]))


def ticks(rng: random.Random) -> Draft:
    people, clubs = (
        _names(rng, rng.choice([6, 20, 100])),
        [_word(rng).title() + " club" for _ in range(rng.randint(3, 9))],
    )
    yes, no = rng.choice([("x", ""), ("1", "0"), ("1", ""), ("Yes", "No"), ("TRUE", "FALSE"), ("✓", "")])
    pairs = [(person, club) for person in people for club in clubs if rng.random() < 0.35]
    columns: list[Column] = [(club, [yes if (p, club) in pairs else no for p in people]) for club in clubs]
    return Draft(
        [(rng.choice(["Member", "name", "Who"]), [*people]), *columns], _plain(pairs), needs_header=True
    )


def matrix(rng: random.Random) -> Draft:
    network = _network(rng)
    nodes = list(network)[:40]
    pairs = [pair for pair in combinations(nodes, 2) if network.has_edge(*pair)]
    edges = {frozenset(pair): float(rng.randint(1, 9)) for pair in pairs}
    zero = rng.choice(["0", ""])
    columns: list[Column] = [
        (a, [int(edges.get(frozenset((a, b)), 0)) or zero for b in nodes]) for a in nodes
    ]
    return Draft([(rng.choice(["", "name", "Unnamed: 0"]), [*nodes]), *columns], edges, True, True)


def nodes_and_edges(rng: random.Random) -> Draft:
    network = _network(rng)
    pairs, n = _pairs(rng, network), len(network)
    gap: list[object] = [""] * len(pairs)
    columns: list[Column] = [("id", [*network, *gap]), ("label", [*_names(rng, n, numbers=False), *gap])]
    columns += [(heading, [*[""] * n, *cells]) for heading, cells in _ends(rng.choice(_ENDS[:3]), pairs)]
    return Draft(columns, _plain(pairs), bare=True)


SHAPES = (
    edge_list,
    weighted_list,
    contact_log,
    two_kinds,
    survey,
    recipients,
    authors,
    ticks,
    matrix,
    nodes_and_edges,
)


def _other_column(rng: random.Random, m: int) -> Column:
    kinds = [_word(rng) for _ in range(rng.randint(2, 6))]
    first = rng.choice([0, 1, 5_001])
    makers: dict[str, Callable[[int], object]] = {
        "row_id": lambda row: first + row,
        "reference": lambda row: f"R-{rng.randrange(16**6):06x}",
        "date": lambda row: f"2024-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}",
        "timestamp": lambda row: rng.randrange(1_600_000_000, 1_700_000_000),
        "year": lambda row: rng.randint(1990, 2024),
        "category": lambda row: rng.choice(kinds),
        "dataset": lambda row: kinds[0],
        "verified": lambda row: rng.choice(["yes", "no"]),
        "comment": lambda row: rng.choice(["", " ".join(_word(rng) for _ in range(rng.randint(2, 9)))]),
        "tags": lambda row: ";".join(rng.sample(kinds, rng.randint(1, 2))),
    }
    heading = rng.choice(list(makers))
    return heading, [makers[heading](row) for row in range(m)]


def random_table(seed: int) -> Case:
    rng = random.Random(seed)
    shape = SHAPES[seed % len(SHAPES)]
    draft = shape(rng)
    columns = list(draft.columns)
    others = dict(
        _other_column(rng, len(columns[0][1])) for _ in range(0 if draft.bare else rng.randint(0, 3))
    )
    for column in others.items():
        columns.insert(rng.choice([0, len(columns), len(columns), len(columns)]), column)
    headings = "usual" if draft.needs_header else rng.choice(["usual", "usual", "unknown", "none"])
    header = [_word(rng) if headings == "unknown" else heading for heading, _ in columns]
    file = io.StringIO()
    writer = csv.writer(file, delimiter=rng.choice(",,,\t;"), lineterminator="\n")
    writer.writerows([header] * (headings != "none"))
    writer.writerows(zip(*(cells for _, cells in columns), strict=True))
    return Case(shape.__name__.replace("_", " "), headings, file.getvalue(), draft.edges)
