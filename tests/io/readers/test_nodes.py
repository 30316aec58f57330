import io

import networkx as nx
import pandas as pd
import pytest

from clustering import InputError, cluster, read_graph
from clustering.io.nodes import join_nodes
from clustering.reproduce import recipe
from tests.io.helpers import noted, read, upload, values
from tests.io.samples import FILES, ods, xls


def join(edges, nodes, **options):
    return join_nodes(read(edges), upload(nodes, "people.csv"), **options)


def test_attributes_get_their_types_and_strangers_are_reported():
    before = read("ann,bo\nbo,cy\n")
    table = "Label,Id,age,zip\nBo B,bo,45,0150\nAnn A, ann ,31,7\nZed,zed,1,1\nAgain,bo,2,2\n"
    graph = join_nodes(before, upload(table))
    assert graph.display_names == ("Ann A", "Bo B", "cy")
    assert values(graph, "age") == {"ann": 31, "bo": 45}
    assert values(graph, "zip") == {"ann": "7", "bo": "0150"}
    for words in ("not in the graph: “zed”", "no row in the node table: “cy”", "first row counts: “bo”"):
        assert noted(graph, words)
    assert before.attributes.empty


@pytest.mark.parametrize(
    "table",
    [
        "0 1\n1 1\n2 0\n",
        "9 4\n0 1\n1 1\n2 0\n",
        "node,team\n0,1\n1,1\n2,0\n",
        "# id team\n0 1\n1 1\n2 0\n",
        ",team\n0,1\n1,1\n2,0\n",
    ],
)
def test_numbered_nodes_with_and_without_a_header(table):
    assert join("0 1\n1 2\n", table).attributes.to_numpy().tolist() == [[1], [1], [0]]


def test_the_key_is_the_column_that_matches_or_the_one_given():
    table = ",boss,who\n0,bo,ann\n1,bo,bo\n"
    assert values(join("ann,bo\n", table), "boss") == {"ann": "bo", "bo": "bo"}
    assert values(join("ann,bo\n", table, node_key="boss"), "who") == {"bo": "ann"}


def test_labels_match_where_ids_do_not_and_old_values_fill_gaps():
    graph = join(FILES["gml"], "name;team;score\nbo;blue;0,5\n")
    assert values(graph, "team") == {"1": "red", "2": "blue"}
    assert values(graph, "score") == {"2": 0.5}


def test_a_parquet_table_with_positions():
    table = pd.DataFrame({"id": [1, 2], "X": [0.5, 1.0], "Y": [2.0, 3.0]}).to_parquet()
    assert join("1 2\n", table).attributes[["x", "y"]].to_numpy().tolist() == [[0.5, 2], [1, 3]]


def test_faults_say_that_they_are_the_node_tables():
    for table in ("id,age\nzed,3\n", "", "id,age\nann,3,4\n"):
        with pytest.raises(InputError, match="node table") as caught:
            join("ann,bo\n", table)
        assert caught.value.line is None


def test_the_recipe_joins_the_table_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "calls.csv").write_text("ann,bo\n")
    (tmp_path / "people.csv").write_text("boss,who\nbo,ann\nann,bo\n")
    graph = join_nodes(read_graph("calls.csv"), tmp_path / "people.csv", node_key="who")
    assert graph.origin.options == {"nodes": "people.csv", "node_key": "who"}
    scope = {}
    exec(recipe(cluster(graph, "label-propagation")).python, scope)
    assert scope["graph"].attributes.equals(graph.attributes)


def from_networkx():
    file = io.BytesIO()
    nx.write_gml(nx.Graph([(1, 0), (0, 2)]), file)
    return file.getvalue()


def test_names_that_fit_both_ids_and_labels_need_a_choice():
    table = "node,team\n0,zero\n1,one\n2,two\n"
    with pytest.raises(InputError, match="node_match") as caught:
        read(from_networkx(), nodes=upload(table))
    teams = []
    for way in caught.value.remedies.values():
        graph = read(from_networkx(), nodes=upload(table), **way)
        assert graph.origin.options["node_match"] == way["node_match"]
        teams.append(dict(zip(graph.display_names, graph.attributes["team"], strict=True)))
    assert teams == [{"0": "zero", "1": "one", "2": "two"}, {"1": "zero", "0": "one", "2": "two"}]


def test_no_choice_is_needed_where_ids_and_labels_agree_or_the_table_has_both():
    assert values(join(from_networkx(), "node,team\n2,two\n"), "team") == {"2": "two"}
    both = join(from_networkx(), "id,label,team\n0,1,one\n1,0,zero\n2,2,two\n")
    assert values(both, "team") == {"0": "one", "1": "zero", "2": "two"}


def test_ids_that_pandas_wrote_as_floats():
    assert values(join("1,2\n", "id,team\n1.0,red\n,none\n2.0,blue\n"), "team") == {"1": "red", "2": "blue"}
    assert values(join("1.0,1\n", "id,team\n1.0,red\n"), "team") == {"1.0": "red"}


@pytest.mark.parametrize("write", [xls, ods])
def test_a_node_table_in_any_workbook(write):
    table = write({"People": [["id", "age"], ["ann", 31], ["bo", 45]]})
    assert values(join("ann,bo\n", table), "age") == {"ann": 31, "bo": 45}
