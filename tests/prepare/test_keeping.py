"""Workspaces and graph files keep the records."""

import io
import json
import zipfile
from contextlib import suppress

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from clustering import Clustering, InputError, as_graph, generators
from clustering.export import export_bytes
from clustering.points import neighbour_graph
from clustering.prepare import from_records, prepare
from clustering.workspace import Workspace, load_workspace, save_workspace
from tests.io.helpers import edges, read, weighted
from tests.workspace.test_damage import paths

PAYMENTS = """from,to,weight,date,kind,id,note
ann,bo,2,2024-03-01,card,1,<a & b>
bo,ann,1.5,2024-03-02,cash,,
ann,bo,3,2024-03-02,card,3,
bo,cy,-4,2024-03-03,card,4,refund
cy,cy,1,2024-03-04,cash,5,
cy,ann,1,2024-03-04,cash,6,
"""
GRAPHS = {
    "signed": lambda: read(PAYMENTS, bad_weights="oppose"),
    "timestamps": lambda: prepare(generators.calls(2, 5, 1), link="flow"),
    "projected": lambda: prepare(generators.memberships(2, 8, 4, 3), project="source", min_weight=0.2),
    "keys": lambda: as_graph(nx.Graph([(1, (2, "b")), (1, "c")])),
    "points": lambda: neighbour_graph(np.random.default_rng(0).random((12, 3)), neighbours=3),
}


def saved(graph):
    file = io.BytesIO()
    save_workspace(Workspace(graph), file)
    return io.BytesIO(file.getvalue())


def exported(graph, format):
    result = Clustering(graph, graph.components, "given")
    return export_bytes(result, format, positions=np.zeros((graph.n_nodes, 2)))


def dense(matrix):
    return None if matrix is None else matrix.toarray().tolist()


@pytest.mark.parametrize("name", GRAPHS)
def test_a_workspace_gives_the_graph_back_whole(name):
    graph = GRAPHS[name]()
    again = load_workspace(saved(graph)).graph
    pd.testing.assert_frame_equal(again.records, graph.records)
    assert (list(again.keys), again.link) == (list(graph.keys), graph.link)
    assert (dense(again.arcs), dense(again.opposed)) == (dense(graph.arcs), dense(graph.opposed))
    assert name != "points" or np.array_equal(again.points.coordinates, graph.points.coordinates)
    half = np.arange(0, len(graph.records), 2)
    assert edges(from_records(again, half)) == edges(from_records(graph, half))


@pytest.mark.parametrize("name", ["signed", "projected", "points"])
def test_a_wrong_entry_about_the_records_opens_or_is_refused(name):
    archive = zipfile.ZipFile(saved(GRAPHS[name]()))
    refused, text = 0, archive.read("workspace.json")
    for path in paths(json.loads(text)):
        if len(path) in (4, 5) and path[2] in ("records", "projection", "points"):
            manifest = place = json.loads(text)
            for key in path[:-1]:
                place = place[key]
            place[path[-1]] = "wrong" if isinstance(place[path[-1]], str) else -1
            with zipfile.ZipFile(file := io.BytesIO(), "w") as out:
                for entry in archive.namelist():
                    out.writestr(
                        entry, json.dumps(manifest) if entry.endswith("json") else archive.read(entry)
                    )
            refused += 1
            with suppress(InputError):
                assert len(load_workspace(io.BytesIO(file.getvalue())).graph.records)
                refused -= 1
    assert refused >= 3


@pytest.mark.parametrize("format", ["graphml", "gexf"])
def test_a_graph_file_holds_every_record(format):
    graph = GRAPHS["signed"]()
    content = exported(graph, format)
    again = read(content, f"out.{format}", bad_weights="oppose")
    expected = graph.records.rename(columns={"id": "id_input"})
    pd.testing.assert_frame_equal(again.records[expected.columns].astype(str), expected.astype(str))
    assert (dense(again.arcs), dense(again.opposed)) == (dense(graph.arcs), dense(graph.opposed))
    theirs = getattr(nx, f"read_{format}")(io.BytesIO(content))
    assert (type(theirs), theirs.size(), theirs.size("weight")) == (nx.MultiDiGraph, 6, 4.5)


@pytest.mark.parametrize("format", ["graphml", "gexf"])
@pytest.mark.parametrize(
    ("text", "options", "settings"),
    [
        ("a,b\nb,a\nb,c\nc,b", {}, {}),
        ("a,b\na,b\nb,a\nb,c", {}, {}),
        ("a,b\na,b\nb,a\nb,c", {"count_repeats": True}, {}),
        (PAYMENTS, {"bad_weights": "drop"}, {}),
        (PAYMENTS, {"bad_weights": "abs"}, {"min_weight": 2}),
        (PAYMENTS, {"bad_weights": "abs"}, {"ignore_weights": True}),
        (PAYMENTS, {"bad_weights": "abs"}, {"link": "mutual"}),
        ("person,event\na,x\nb,x\nb,y\nc,y", {}, {"project": "source"}),
    ],
)
def test_a_graph_file_gives_the_same_edges_again(format, text, options, settings):
    graph = prepare(read(text, **options), **settings)
    assert edges(read(exported(graph, format), f"out.{format}")) == edges(graph)


def test_edges_listed_from_both_ends_are_written_once():
    theirs = nx.read_graphml(io.BytesIO(exported(read("a,b,2\nb,a,2"), "graphml")))
    assert (type(theirs), weighted(*theirs.edges(data="weight"))) == (nx.Graph, weighted(("a", "b", 2)))
