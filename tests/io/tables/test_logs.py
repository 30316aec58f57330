"""Which columns are the ends: in logs, whose further columns describe one end, and in a few bare rows."""

import io
import random

import pytest

from clustering import read_graph

NAMES = ["Ann", "Bo", "Cy", "Di", "Eve", "Flo", "Gus", "Hal", "Ida", "Jo"]


def table(header, row, names=NAMES):
    rng = random.Random(1)
    pairs = [rng.sample(names, 2) for _ in range(80)]
    lines = [",".join(map(str, row(at, *pair, rng))) for at, pair in enumerate(pairs)]
    return io.StringIO("\n".join([header, *lines])), set(map(frozenset, pairs))


@pytest.mark.parametrize(
    ("header", "row", "names"),
    [
        (
            "date,home_team,away_team,home_score,away_score",
            lambda at, a, b, rng: (f"2020-05-{1 + at % 28:02}", a, b, rng.randrange(4), rng.randrange(4)),
            NAMES,
        ),
        (
            "src_ip,src_port,dst_ip,dst_port,proto",
            lambda at, a, b, rng: (a, rng.randrange(1024, 65000), b, rng.choice([80, 443]), "tcp"),
            [f"10.0.0.{last}" for last in range(1, 15)],
        ),
        (
            "call_id,a_number,b_number,cell",
            lambda at, a, b, rng: (at, a, b, f"C{rng.randrange(5)}"),
            [f"+4477009001{last:02}" for last in range(15)],
        ),
    ],
)
def test_the_ends_are_found_and_nothing_else_becomes_a_weight(header, row, names):
    file, pairs = table(header, row, names)
    graph = read_graph(file)
    sources, targets, _ = graph.edges()
    assert {
        frozenset((graph.names[a], graph.names[b])) for a, b in zip(sources, targets, strict=True)
    } == pairs
    assert not graph.is_weighted


def test_naming_a_column_makes_the_first_row_a_header():
    graph = read_graph(
        io.StringIO("play,roles\nHamlet,Ann; Bo\nLear,Bo; Cy\n"), table="groups", target="roles"
    )
    assert graph.names == ("Ann", "Bo", "Cy")


@pytest.mark.parametrize(
    ("text", "names", "edges"),
    [
        ("source,target\na,", ("a",), 0),
        ("source,target,label\nEve,,knows", ("Eve",), 0),
        ("n20 n27 2", ("n20", "n27"), 1),
        ("c,a,2\nc,g,2\nc,g,3", ("c", "a", "g"), 2),
    ],
)
def test_a_few_rows_are_read_by_custom(text, names, edges):
    graph = read_graph(io.StringIO(text))
    assert (graph.names, graph.n_edges) == (names, edges)
