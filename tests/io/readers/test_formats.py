"""What each graph format can say, and how its writers bend it."""

import json

import pytest

from clustering.io.options import FORMATS
from clustering.io.preview import preview
from tests.io.helpers import edges, noted, read, refusal, upload, values, weighted
from tests.io.samples import FILES, TEXTS


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", [None, "wrong.csv", "wrong.gml", "wrong.xlsx"])
def test_the_content_decides_the_format(format, name):
    seen = preview(upload(FILES[format], name))
    assert seen.used["format"] == format
    graph = seen.graph
    assert graph.display_names in (("ann", "bo", "cy", "di"), ("1", "2", "3", "4"), ("0", "1", "2", "3"))
    one, other = (1, 1) if format == "sif" else (2, 3)
    assert graph.adjacency.toarray().tolist() == [
        [0, one, 0, 0],
        [one, 0, other, 0],
        [0, other, 0, 0],
        [0] * 4,
    ]


@pytest.mark.parametrize(
    "format", ["gml", "graphml", "gexf", "pajek", "dot", "json", "xgmml", "gdf", "neo4j"]
)
def test_positions_and_attributes_are_kept(format):
    first = read(FILES[format]).attributes.iloc[0]
    assert (first["x"], first["y"]) == (1.5, 2)
    assert format == "pajek" or first["team"] == "red"


@pytest.mark.parametrize("format", FORMATS)
def test_weights_can_be_ignored(format):
    assert read(FILES[format], weight="none").adjacency.data.tolist() == [1] * 4


@pytest.mark.parametrize(
    ("format", "old", "new", "line"),
    [
        ("gml", "value 3", "value -3", 6),
        ("graphml", ">3<", ">-3<", 10),
        ("gexf", 'weight="3"', 'weight="-3"', 7),
        ("pajek", "2 3 3", "2 3 -3", 9),
        ("mtx", "3 2 3", "3 2 -3", 5),
        ("metis", "3 3\n2 3", "3 -3\n2 -3", 4),
        ("xgmml", 'weight="3"', 'weight="-3"', 6),
        ("gdf", "cy,3", "cy,-3", 8),
        ("dl", "2 3 3", "2 3 -3", 6),
        ("lgl", "cy 3", "cy -3", 4),
        ("multiline", ": 3", ": -3", 4),
        ("neo4j", 'S","3', 'S","-3', 7),
        ("dot", "weight=3", "weight=-3", 5),
    ],
)
def test_a_bad_weight_names_its_line(format, old, new, line):
    text = TEXTS[format].replace(old, new)
    assert refusal(text).line == line
    assert read(text, bad_weights="abs").adjacency.max() == 3


@pytest.mark.parametrize(
    "format", ["gml", "graphml", "gexf", "xgmml", "mtx", "dot", "json", "xlsx", "ods", "npz", "parquet"]
)
def test_a_file_that_is_cut_short_is_refused(format):
    assert "cut short" in str(refusal(FILES[format][:-6]))


def test_labels_may_repeat():
    graph = read(
        'graph [ node [ id 1 label "A &amp; B" ] node [ id 2 label "A &amp; B" ] edge [ source 1 target 2 ] ]'
    )
    assert graph.names == ("1", "2")
    assert graph.display_names == ("A & B", "A & B")


def test_graphml_with_groups_drawings_and_undeclared_keys():
    graph = read("""<graphml xmlns:y="y"><key id="g" for="node"/><graph edgedefault="directed">
        <node id="group"><data key="rank">7</data><graph>
          <node id="a"><data key="g"><y:ShapeNode><y:Geometry x="0" y="10" width="4" height="2"/>
            <y:NodeLabel>Ann</y:NodeLabel></y:ShapeNode></data></node>
          <node id="b"/><edge source="a" target="b"/></graph></node>
        <hyperedge><endpoint node="a"/><endpoint node="c"/><endpoint node="group"/></hyperedge>
        </graph><graph><node id="second"/></graph></graphml>""")
    assert edges(graph) == weighted("ab", "ac", ("a", "group"), ("c", "group"))
    assert (values(graph, "label"), values(graph, "y"), values(graph, "rank")) == (
        {"a": "Ann"},
        {"a": 11},
        {"group": 7},
    )
    assert all(noted(graph, words) for words in ("Read the first", "only the edges mention", "Direction"))


def test_gexf_with_defaults_nested_nodes_and_weights_as_attributes():
    graph = read("""<gexf><graph mode="dynamic">
        <attributes class="node"><attribute id="0" title="old" type="boolean">
        <default>false</default></attribute></attributes>
        <attributes class="edge"><attribute id="0" title="Weight" type="float"/></attributes>
        <nodes><node id="a"><attvalues><attvalue for="0" value="true"/></attvalues>
        <nodes><node id="b"/></nodes></node></nodes>
        <edges><edge source="a" target="b">
        <attvalues><attvalue for="0" value="2.5"/></attvalues></edge></edges>
        </graph></gexf>""")
    assert edges(graph) == weighted(("a", "b", 2.5))
    assert values(graph, "old") == {"a": True, "b": False}
    assert noted(graph, "changes over time")


@pytest.mark.parametrize(
    "links",
    [
        "*Arcslist\n1 2 3\n*Edgeslist\n4 1\n",
        '*arcs :1 "likes"\n1 2\n*ARCS :2\n1 3\n\n*Edges\n4 1 c Red\n',
        "*Arcs\n1: 1 2 1\n2: 1 3 1\n2: 4 1 1\n",
        "*Matrix\n0 1 1 0\n0 0 0 0\n0 0\n0 0\n1.0 0.000 0 0\n",
    ],
)
def test_pajek_sections(links):
    assert edges(read("*Network one\n*Vertices 4\n" + links)) == weighted("12", "13", "14")


def test_pajek_two_modes_and_projects():
    graph = read(
        '*Vertices 3 1\n1 "a b"\n*Matrix\n2 0\n*Partition team.clu\n*Vertices 3\n5\n5\n6\n*Vertices 1\n'
    )
    assert edges(graph) == weighted(("1", "2", 2))
    assert graph.attributes[["mode", "team"]].to_numpy().tolist() == [[1, 5], [2, 5], [2, 6]]
    assert graph.display_names == ("a b", "2", "3")
    assert refusal("*Vertices 2\n*Edges\n1 2\n1 3\n").line == 4


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n3  2\n",
        "%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n",
        "%MatrixMarket matrix coordinate real symmetric\n% 3 3 2\n2 1 1\n3 2 1\n",
        "%%MatrixMarket matrix array real general\n3 3\n0\n1\n0\n1\n0\n1\n0\n1\n0\n",
        "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n",
        "3 3 2\n1 2\n3 2\n",
    ],
)
def test_matrix_market_forms(text):
    graph = read(text, "g.mtx")
    assert edges(graph) == weighted("12", "23")
    assert graph.n_nodes == 3


def test_a_matrix_that_is_not_square_has_two_kinds_of_node():
    graph = read("%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 4\n")
    assert edges(graph) == weighted(("row 1", "column 1", 4))


def test_metis_with_lone_nodes_and_node_weights():
    assert edges(read("4 1\n\n3\n% a comment\n2\n\n")) == weighted("23")
    assert read("4 1\n2\n1", "g.graph").n_nodes == 4
    graph = read("2 1 011 2\n5 6 2 9\n7 8 1 9\n")
    assert edges(graph) == weighted(("1", "2", 9))
    assert values(graph, "weight 2") == {"1": 6, "2": 8}
    assert "cut short" in str(refusal("4 3\n2\n1 3 4\n", "g.graph"))


def test_edge_lists_are_not_taken_for_metis():
    assert edges(read("3 3\n1 2\n2 3\n3 1\n")) == weighted("12", "23", "13")
    assert edges(read("1 2\n2 3\n3 4\n", "g.graph")) == weighted("12", "23", "34")


def test_sif_with_several_targets():
    assert edges(read("a binds b c\nd\n", "g.sif")) == weighted("ab", "ac")
    assert edges(read("a x\tpp\tb y\tc\n")) == weighted(("a x", "b y"), ("a x", "c"))
    assert edges(read("1 pp 2\n2 pp 3\n")) == weighted("12", "23")
    assert refusal("a pp b\nb pp\n", "g.sif").line == 2


def test_dot_statements():
    graph = read(r"""# 1 "made.dot"
        digraph "the graph" { rankdir=LR; edge [weight=2]
          a:out:s -> { b; c } -> "d" + "e" [weight=0.5, label="a -> z"]  // b -> y
          subgraph cluster_0 { label="Team"; node [team=red]; edge [weight=3]; f -> -1.5 }
          "node" -> "say \"hi\""; g, h -> a; Zoë [label=<<b>Zo&euml;</b> B>]
        }""")
    light = [(*pair, 0.5) for pair in ("ab", "ac", ("b", "de"), ("c", "de"))]
    assert edges(graph) == weighted(*light, ("f", "-1.5", 3), ("node", 'say "hi"', 2), (*"ga", 2), (*"ha", 2))
    assert values(graph, "subgraph") == {"f": "Team", "-1.5": "Team"}
    assert values(graph, "team") == {"f": "red", "-1.5": "red"}
    assert values(graph, "label") == {"Zoë": "Zoë B"}


def test_a_strict_dot_graph_has_each_edge_once():
    assert edges(read("strict graph { a -- b [weight=2]; b -- a; a--c }")) == weighted(("a", "b", 2), "ac")
    assert refusal("graph {\n a -- ;\n}").line == 2


EDGE = {"source": "a", "target": "b", "weight": 2}


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": [{"id": "a"}, {"id": "b"}], "edges": [EDGE]},
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1, "value": 2}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1, "weight": 2}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{**EDGE, "source": {"id": "a", "index": 0}}]},
        {"nodes": ["a", "b"], "edges": [{"from": "a", "to": "b", "value": 2}]},
        {
            "nodes": [{"key": "a", "attributes": {"id": 5}}, {"key": "b"}],
            "edges": [{"source": "a", "target": "b", "attributes": {"weight": 2, "source": "web"}}],
        },
        {"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}], "edges": [{"data": EDGE}]}},
        {"elements": [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": EDGE}]},
        {"graph": {"nodes": {"a": {"label": "A"}, "b": {}}, "edges": [EDGE]}},
        {
            "nodes": [{"id": "a"}, {"id": "b"}],
            "adjacency": [[{"id": "b", "weight": 2}], [{"id": "a", "weight": 2}]],
        },
        [EDGE],
        [["a", "b", 2]],
        [["a", "b", {"weight": 2}]],
        {"a": {"b": {"weight": 2}}},
        {"a": {"b": 2}, "b": {"a": 2}},
        {"source": {"0": "a"}, "target": {"0": "b"}, "weight": {"0": 2}},
        {"columns": ["target", "weight", "source"], "data": [["b", 2, "a"]]},
    ],
)
def test_json_forms(document):
    graph = read(json.dumps(document))
    assert edges(graph) == weighted(("a", "b", 2))
    assert graph.n_nodes == 2


def test_json_lines_and_numbered_ids():
    assert edges(read('{"source": 1, "target": 2}\n{"source": 2, "target": "02"}\n')) == weighted(
        "12", ("2", "02")
    )
    nodes = [{"id": 2}, {"id": 0}, {"id": 1}]
    assert edges(read(json.dumps({"nodes": nodes, "links": [{"source": 0, "target": 1}]}))) == weighted("01")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"name": "package", "version": "1"}', "no edges"),
        ('[{"name": "ann"}]', "no source and target"),
        ("<!DOCTYPE html>\n<html><body>Not found</body></html>", "web page"),
        ('<?xml version="1.0"?><svg/>', "neither GraphML nor GEXF"),
        ("c made by hand\np edge 2 1\ne 1 2\n", "DIMACS"),
        (b"\x80\x04\x95 a pickle", "pickle"),
        (bytes(range(256)) * 4, "neither text"),
    ],
)
def test_other_files_are_named_for_what_they_are(content, words):
    assert words in str(refusal(content))
