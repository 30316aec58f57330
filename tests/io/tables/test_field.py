"""Small tables modelled on what analysts download and export, each with its right result."""

import json
from pathlib import Path

import pytest

from clustering import InputError, read_graph
from tests.io.helpers import edges, values, weighted

FOLDER = Path(__file__).with_name("field")
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_the_right_graph_or_the_right_question(name):
    expected = EXPECTED[name]
    if "error_mentions" in expected:
        with pytest.raises(InputError) as caught:
            read_graph(FOLDER / name)
        assert all(word in str(caught.value).lower() for word in expected["error_mentions"])
        assert all(read_graph(FOLDER / name, **way).n_edges for way in caught.value.remedies.values())
        return
    graph = read_graph(FOLDER / name)
    assert edges(graph) == weighted(*expected["edges"])
    assert [graph.names[node] for node in (graph.degrees == 0).nonzero()[0]] == expected["isolated"]


def test_a_contact_log_keeps_its_times_and_classes():
    graph = read_graph(FOLDER / "school_day.csv")
    assert graph.records["time"].iloc[0] == 30600
    assert (values(graph, "Column 4")["900"], values(graph, "Column 4")["917"]) == ("1X", "3Y")
