import datetime
import shlex

import numpy as np
import pandas as pd
import pytest

from clustering import InputError, as_graph, cluster, read_graph
from clustering.cli import main
from clustering.prepare import from_records, prepare
from clustering.reproduce import recipe
from tests.io.helpers import edges, noted, read, weighted

CALLS = """from,to,weight,time,kind,cell
ann,bo,2,2024-03-01 09:00,call,7
bo,ann,1,2024-03-01 23:30,text,7
bo,cy,4,2024-03-02 10:00,call,8
cy,di,8,2024-04-01 00:00,,9
"""


@pytest.fixture
def graph():
    return read(CALLS)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"where": {"kind": ["call"]}}, [("ann", "bo", 2), ("bo", "cy", 4)]),
        ({"where": {"kind": "text"}}, [("ann", "bo", 1)]),
        ({"where": {"kind": [None]}}, [("cy", "di", 8)]),
        ({"where": {"kind": {"not": ["call"]}}}, [("ann", "bo", 1), ("cy", "di", 8)]),
        ({"where": {"cell": ["7"], "weight": {"min": 2}}}, [("ann", "bo", 2)]),
        ({"where": {"source": ["bo"]}}, [("ann", "bo", 1), ("bo", "cy", 4)]),
        ({"end": "2024-03-01"}, [("ann", "bo", 3)]),
        ({"start": datetime.date(2024, 3, 2), "end": "2024-03"}, [("bo", "cy", 4)]),
        ({"start": pd.Timestamp("2024-04-01")}, [("cy", "di", 8)]),
    ],
)
def test_the_rows_that_meet_every_condition_make_the_edges(graph, settings, expected):
    kept = prepare(graph, **settings)
    assert edges(kept) == weighted(*expected)
    assert kept.names == graph.names
    assert kept.records["weight"].sum() == sum(weight for *_, weight in expected)


@pytest.mark.parametrize("seed", range(3))
def test_a_filter_gives_the_graph_of_the_filtered_file(seed):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame({"source": rng.integers(20, size=300), "target": rng.integers(20, size=300)})
    table = table.assign(weight=rng.integers(1, 9, 300), time=range(300), kind=rng.choice(list("abc"), 300))
    kept = prepare(as_graph(table), where={"kind": ["a", "b"]}, start=50, end=250)
    assert edges(kept) == edges(as_graph(table.query("kind != 'c' and 50 <= time <= 250")))


def test_a_column_of_the_nodes_keeps_nodes(graph):
    teams = graph.replace(attributes=pd.DataFrame({"team": ["x", "x", "x", "y"], "kind": list("pppq")}))
    kept = prepare(teams, where={"team": ["x"]})
    assert (kept.names, len(kept.records)) == (("ann", "bo", "cy"), 3)
    assert prepare(teams, where={"node.kind": "p"}).names == kept.names


def test_a_value_that_never_occurs_is_named(graph):
    assert noted(prepare(graph, where={"kind": ["call", "sms"]}), "“sms”")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"where": {"knid": "call"}}, "Did you mean 'kind'"),
        ({"where": {"kind": "fax"}}, "holds “call” and “text”"),
        ({"where": {"kind": {"min": 1}}}, "does not hold numbers"),
        ({"where": "kind"}, "must map columns"),
        ({"start": "2025"}, "The times run from"),
        ({"start": "soon"}, "soon"),
    ],
)
def test_a_filter_that_cannot_work_says_why(graph, settings, words):
    with pytest.raises(InputError, match=words):
        prepare(graph, **settings)


def test_a_period_needs_times():
    with pytest.raises(InputError, match="no time"):
        prepare(read("a,b\nb,c"), start=1)


def test_a_part_of_the_records_is_shaped_as_the_whole_was(graph):
    mutual = prepare(graph, link="mutual")
    assert edges(from_records(mutual, np.array([0, 1, 2]))) == weighted(("ann", "bo", 3))
    assert from_records(mutual, np.array([0, 2])).n_edges == 0


@pytest.mark.parametrize(
    "steps",
    [
        [{"where": {"kind": ["call", "text"], "weight": {"max": 4}}, "end": "2024-03", "link": "flow"}],
        [{"where": {"cell": [7, 8]}}, {"where": {"kind": {"not": ["a, b"]}}, "link": "mutual"}],
    ],
)
def test_the_command_and_the_python_lines_give_the_result_again(tmp_path, monkeypatch, steps):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "calls.csv").write_text(CALLS)
    graph = read_graph("calls.csv")
    for step in steps:
        graph = prepare(graph, **step)
    result = cluster(graph, "leiden")
    lines, names = recipe(result), {}
    exec(lines.python, names)
    assert edges(names["graph"]) == edges(graph)
    assert main([*shlex.split(lines.command)[1:], "-o", "out.csv"]) == 0
    assert pd.read_csv("out.csv")["cluster"].tolist() == result.labels.tolist()
