"""The formats of other tools, as those tools and their users write them."""

import json
import pickle
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import xlwt
from scipy import sparse

from clustering import as_graph, read_graph
from clustering.io.preview import preview
from tests.io.helpers import edges, noted, read, refusal, upload, values, weighted
from tests.io.readers.dialects import DIALECTS, MATRIX, saved
from tests.io.samples import FILES, npz, ods, unzipped, xls, zipped

FIELD = Path(__file__).with_name("field")
EXPECTED = json.loads((FIELD / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_files_from_the_field_with_and_without_their_names(name):
    for graph in (read_graph(FIELD / name), read((FIELD / name).read_bytes())):
        assert edges(graph) == weighted(*EXPECTED[name]["edges"])
        assert [graph.names[node] for node in np.flatnonzero(graph.degrees == 0)] == EXPECTED[name][
            "isolated"
        ]


@pytest.mark.parametrize("name", DIALECTS)
def test_every_dialect_gives_the_same_graph(name):
    graph = read(DIALECTS[name])
    assert graph.display_names in (("ann", "bo", "cy"), ("0", "1", "2"), ("1", "2", "3"))
    assert graph.adjacency.toarray().tolist() == MATRIX.tolist()


def test_vosviewer_keeps_its_clusters_weights_and_scores():
    first = read(DIALECTS["VOSviewer"]).attributes.iloc[0].to_dict()
    assert first == {"label": "ann", "cluster": 1, "Links": 1, "Year": 2020.5}


def test_neo4j_keeps_labels_types_and_spaces_of_ids_apart():
    graph = read(FILES["neo4j"])
    assert set(values(graph, "labels").values()) == {"Person"} and set(graph.records["type"]) == {"CALLS"}
    films = read(":START_ID(Person),:END_ID(Film)\n1,1\n2,1\n")
    assert edges(films) == weighted(("Person 1", "Film 1"), ("Person 2", "Film 1"))
    people, calls = "personId:ID,name:string,:LABEL\n1,ann,Person\n2,bo,Person\n", ":START_ID,:END_ID\n1,2\n"
    assert "table of nodes" in str(refusal(people))
    both = read(zipped({"people.csv": people, "calls.csv": calls}))
    assert both.display_names == ("ann", "bo") and list(both.attributes["labels"]) == ["Person"] * 2
    assert refusal("_id,_start,_end\n1,,\n,1,\n").line == 3


@pytest.mark.parametrize(
    "text",
    [
        "dl nr=2 nc=3\nrow labels:\nann,bo\ncol labels:\nx,y,z\ndata:\n1 1 0\n0 1 1\n",
        "dl nr=2 nc=3 format=nodelist2\nrow labels embedded\ncol labels embedded\ndata:\nann x y\nbo y z\n",
        "dl nr=2 nc=3 format=el2\nrow labels:\nann bo\ncolumn labels:\nx y z\ndata:\n1 1\n1 2\n2 2\n2 3\n",
    ],
)
def test_dl_with_two_kinds_of_node(text):
    graph = read(text)
    assert edges(graph) == weighted(("ann", "x"), ("ann", "y"), ("bo", "y"), ("bo", "z"))
    assert graph.modes.tolist() == [0, 0, 1, 1, 1]


def test_dl_lists_and_faults():
    assert edges(read("dl n=4 format=nodelist1\ndata:\n1 2 3\n4 1\n")) == weighted("12", "13", "14")
    assert edges(read("dl n=3 format=nodelist1b\ndata:\n2 2 3\n0\n1 2\n")) == weighted("12", "13", "23")
    assert read(DIALECTS["DL with two relations"]).records["relation"].tolist() == ["work", "home"]
    assert "cut short" in str(refusal("dl n=3\ndata:\n0 1 0\n1 0\n"))
    assert refusal("dl n=2 format=edgelist1\ndata:\n1 2\n1 3\n").line == 4
    assert "blockmatrix" in str(refusal("dl n=2 format=blockmatrix\ndata:\nrows 1\n"))


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_multiline_lists_of_networkx_are_read_back(delimiter, kind):
    for seed in range(6):
        network = kind(nx.gnm_random_graph(8, 3 + 3 * seed, seed=seed, directed=kind is not nx.Graph))
        for one, other, data in network.edges(data=True):
            data.update({"weight": one + other / 2 + 1} if seed % 2 else {})
        written = saved(lambda file, network: nx.write_multiline_adjlist(network, file, delimiter), network)
        assert edges(graph := read(written)) == edges(as_graph(network)) and graph.n_nodes == 8, seed


@pytest.mark.parametrize("format", ["lgl", "ncol", "graphml", "gml", "pajek", "dot"])
def test_what_igraph_writes_is_read_back(format, tmp_path):
    source = pytest.importorskip("igraph").Graph.Famous("Zachary")
    source.vs["name"], source.es["weight"] = (
        [f"v{at}" for at in range(34)],
        [at * 5 % 79 for at in range(1, 79)],
    )
    source.write(str(tmp_path / "club"), format)
    graph = read_graph(tmp_path / "club")
    assert (graph.n_nodes, sorted(edges(graph).values())) == (34, list(range(1, 79)))


@pytest.mark.parametrize(
    "text",
    [
        "# friends\n# undirected\n1 2\n2 3\n3 1\n",
        "# 2019\n1 2\n2 3\n# 2020\n3 1\n",
        "# March\nann bo\nbo cy\n# April\ncy ann\n",
        "1 2\n2 3\n3 1\n",
        "start,end\n1,2\n2,3\n3,1\n",
        "trip_start,trip_end\n1,2\n2,3\n3,1\n",
        "dl ann\nann bo\nbo dl\n",
        '<a href="x">ann</a>,bo\nbo,cy\ncy,<a href="x">ann</a>\n',
    ],
)
def test_edge_lists_are_not_taken_for_other_formats(text):
    seen = preview(upload(text))
    assert (seen.used["format"], seen.graph.n_nodes, seen.graph.n_edges) == ("text", 3, 3)


def test_pickles_in_arrays_are_never_opened(tmp_path):
    class Touch:
        def __reduce__(self):
            return Path.touch, (tmp_path / "opened",)

    objects = np.array([Touch()])
    parts = unzipped(FILES["npz"]) | {"data.npy": saved(np.save, objects)}
    for data in (saved(np.save, objects), saved(np.savez, objects), zipped(parts), pickle.dumps(Touch())):
        assert "pickle" in str(refusal(data))
    assert not (tmp_path / "opened").exists()


def test_sparse_matrices_with_two_kinds_of_node_or_wrong_indices():
    assert edges(read(npz(sparse.csr_array([[0, 4.0, 0]])))) == weighted(("row 0", "column 1", 4))
    parts = unzipped(FILES["npz"]) | {"indices.npy": saved(np.save, np.array([1, 99]))}
    assert "damaged" in str(refusal(zipped(parts)))
    several = saved(np.savez, march=MATRIX, april=2 * MATRIX)
    assert [read(several, **way).adjacency.max() for way in refusal(several).remedies.values()] == [3, 6]


@pytest.mark.parametrize("write", [xls, ods])
def test_workbooks_keep_text_and_join_their_sheet_of_nodes(write):
    links = [["source", "target"], ["007", 7], [7, "Zoë"]]
    graph = read(write({"Nodes": [["id", "team"], [7, "red"]], "Edges": links}))
    assert edges(graph) == weighted(("007", "7"), ("7", "Zoë")) and values(graph, "team") == {"7": "red"}
    assert refusal(write({"Edges": [["from", "to", "weight"], ["a", "b", 1], ["b", "c", -1]]})).line == 3


def test_a_cell_with_an_error_is_no_blank_weight():
    failed = '<table:table-cell office:value-type="float" office:value="0"><text:p>#DIV/0!</text:p>'
    parts = unzipped(FILES["ods"])
    content = re.sub(rb'<table:table-cell [^>]*"3"><text:p>3</text:p>', failed.encode(), parts["content.xml"])
    book = xlwt.Workbook()
    row = book.add_sheet("Calls").row(0)
    row.write(0, "ann"), row.write(1, "bo"), row.set_cell_error(2, "#DIV/0!")
    assert "#DIV/0!" in str(refusal(zipped(parts | {"content.xml": content})))
    assert "#DIV/0!" in str(refusal(saved(book.save), weight=3))


def test_a_large_xls_lies_in_many_sectors():
    rows = [[f"node{at}", f"node{at + 1}", at % 7 + 1] for at in range(3000)]
    assert edges(read(xls({"Calls": [["from", "to", "weight"], *rows]}))) == weighted(*rows)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("# by igraph\nLEDA.GRAPH\nstring\nvoid\n-2\n2\n|{a}|\n|{b}|\n1\n1 2 0 |{}|\n", "LEDA"),
        ("*Node data\nID\na\n*Tie data\nfrom to\na b\n", "VNA"),
        ("1 ann\n2 bo\n#\n1 2\n", "TGF"),
        (nx.to_graph6_bytes(nx.path_graph(4)), "graph6"),
        (nx.to_sparse6_bytes(nx.path_graph(4)), "sparse6"),
        ('(tlp "2.3"\n(nodes 0..1)\n(edge 0 0 1)\n)', "Tulip"),
        ("flowchart LR\n  a --> b\n", "Mermaid"),
        ("CREATE (:Person {name: 'ann'})-[:CALLS]->(:Person {name: 'bo'});", "Cypher"),
        ('<gxl><graph id="g"><node id="a"/></graph></gxl>', "GXL"),
        ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        ('{"id": 1, "label": "person", "outE": {"knows": [{"id": 7, "inV": 2}]}}', "GraphSON"),
        (b"MATLAB 5.0 MAT-file\0\0", "MATLAB"),
        (b"RDX3\nX\n\0\0\0\3", "RData"),
        (b"ARROW1\0\0", "Feather"),
        (zipped({"Project_xml": "", "Workspace_1_xml": ""}), "Gephi project"),
        (zipped({"CytoscapeSession-2024/networks/a.xgmml": ""}), "Cytoscape session"),
        (zipped({"xl/workbook.bin": ""}), "xlsb"),
        (zipped({"word/document.xml": ""}), "Word"),
        (zipped({"graph/data.pkl": ""}), "pickle"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_what_stays_unread_is_refused_by_name(content, name):
    assert name in str(refusal(content))


def test_dot_as_graphviz_understands_it():
    assert edges(read("digraph {\n graph [rankdir=LR]\n a -> b\n}")) == weighted("ab")
    assert edges(read("strict graph{edge[weight=1];a--b[weight=5];a--b}")) == weighted(("a", "b", 5))
    reopened = read("graph { subgraph s { edge [weight=4]; node [team=red] } c -- d; subgraph s { a -- b } }")
    assert edges(reopened) == weighted(("a", "b", 4), "cd")
    assert values(reopened, "team") == {"a": "red", "b": "red"}
    assert read('graph { a [label="R&amp;D &#233; &lt"] }').display_names == ("R&D é &lt",)
    clusters = read(
        "graph { subgraph one { cluster=true; a } subgraph Cluster_2 { b } subgraph plain { c } }"
    )
    assert values(clusters, "subgraph") == {"a": "one", "b": "Cluster_2"}


def test_pajek_labels_lose_the_entities_of_igraph():
    assert read('*Vertices 1\n1 "say &#34;hi&#34; &#92;"\n').display_names == ('say "hi" \\',)


def test_a_fault_in_a_run_of_gml_edges_has_its_line():
    text = DIALECTS["GML in a run"].replace(b"weight 3", b"weight -3")
    assert refusal(text).line == text[: text.rindex(b"edge")].count(b"\n") + 1


def dated_calls():
    network = nx.MultiDiGraph()
    network.add_edge("ann", "bo", weight=2.0, date="2024-03-01", channel="phone")
    network.add_edge("bo", "ann", weight=-1.0, date="2024-03-02", channel="mail")
    network.add_edge("bo", "cy", weight=3.0, date="2024-03-03", channel="phone")
    return nx.DiGraph(network)


def written(write):
    return lambda network, **options: read(saved(lambda file: write(network, file)), **options)


@pytest.mark.parametrize(
    "make",
    [
        as_graph,
        *map(written, (nx.write_gml, nx.write_graphml, nx.write_gexf)),
        lambda network, **options: read(json.dumps(nx.node_link_data(network, edges="links")), **options),
    ],
    ids=["networkx", "gml", "graphml", "gexf", "json"],
)
def test_records_keep_direction_sign_time_and_other_columns(make):
    graph = make(dated_calls(), bad_weights="oppose")
    assert graph.display_names == ("ann", "bo", "cy")
    assert graph.records[["weight", "time", "channel"]].astype(str).to_numpy().tolist() == [
        ["2.0", "2024-03-01", "phone"],
        ["-1.0", "2024-03-02", "mail"],
        ["3.0", "2024-03-03", "phone"],
    ]
    assert graph.arcs.toarray().tolist() == [[0, 2, 0], [0, 0, 3], [0, 0, 0]]
    assert graph.opposed[0, 1] == 1


@pytest.mark.parametrize("make", [as_graph, *map(written, (nx.write_gml, nx.write_graphml, nx.write_gexf))])
def test_two_kinds_of_node_are_kept(make):
    assert make(nx.complete_bipartite_graph(2, 3)).modes.tolist() == [0, 0, 1, 1, 1]


def test_intervals_become_the_time():
    assert read(DIALECTS["GEXF with times"]).records["time"].tolist() == [
        "[2020-01-01, ]",
        "[2020-02-01, 2020-03-01)",
    ]
    pajek = read(DIALECTS["Pajek with times"]).records
    assert (pajek["time"].tolist(), pajek["directed"].tolist()) == (["[1, 3]; 7", "[2, ]"], [True, False])
    network = nx.Graph([("a", "b", {"spells": [(1, 2), (5, None)]})])
    assert as_graph(network).records["time"].tolist() == ["[1, 2]; [5, ]"]


def test_an_attribute_of_signs_opposes_on_request():
    network = nx.Graph([("a", "b", {"sign": 1, "weight": 2}), ("b", "c", {"sign": -1, "weight": 3})])
    assert noted(as_graph(network), "marked as negative") and as_graph(network).n_edges == 2
    graph = as_graph(network, bad_weights="oppose")
    assert edges(graph) == weighted(("a", "b", 2)) and graph.opposed[1, 2] == 3
