import csv
import io
import os

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from lxml import etree
from PIL import Image

from clustering import Clustering, Graph, InputError, read_graph
from clustering.export import csv_bytes, export, export_bytes, membership_table, spreadsheets
from clustering.figures.palette import colour
from clustering.support.paths import atomically

NAMES = ["007", "7", "=1+1", "@who", "-3", "Zoë 王", '<b>&"x"</b>', "<r>rich</r>", "a\x01b", "a␁b"]
POSITIONS = np.column_stack((np.arange(10.0), np.arange(10) % 3 / 2))
COLOURS = np.array([0, 1])


@pytest.fixture(scope="module")
def result():
    source = nx.barbell_graph(5, 0)
    source.edges[4, 5]["weight"] = 0.1
    attributes = pd.DataFrame(
        {
            "Cluster": list("ababababab"),
            "size": pd.array([None, *range(9)], "Int64"),
            "id": [2**60] * 10,
            "score": [np.nan, np.inf, *[0.5] * 8],
            "member": [True, False] * 5,
            "=note": ["one\rtwo\nthree", " +cmd", None, [1], 2, *"vwxyz"],
            "joined": pd.date_range("2020-01-01", periods=10),
        }
    )
    graph = Graph(nx.to_scipy_sparse_array(source, dtype=float), NAMES, attributes)
    return Clustering(graph, np.repeat([0, 1], 5), "given")


def drawn(result, format):
    return export_bytes(result, format, positions=POSITIONS, colours=COLOURS, names={1: "<i>Right</i>"})


def test_memberships_lead_with_node_and_cluster_and_keep_clashing_attributes(result):
    table = membership_table(result, {1: "Right"})
    assert list(table.columns[:3]) == ["node", "cluster", "cluster_name"]
    assert table["Cluster_input"].tolist() == list("ababababab")
    assert table["cluster_name"].tolist()[4:6] == ["-3, 007, 7", "Right"]


def test_csv_opens_right_in_excel(result):
    data = export_bytes(result, "csv")
    assert data.startswith(b"\xef\xbb\xbfnode,cluster,")
    rows = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))
    assert [row["node"] for row in rows] == ["007", "7", "'=1+1", "'@who", *NAMES[4:]]
    assert [row["'=note"] for row in rows[:3]] == ["one\rtwo\nthree", "' +cmd", ""]
    assert rows[0]["cluster_name"] == "'-3, 007, 7"


def test_csv_of_any_table():
    table = pd.DataFrame([["=a", -1.5, "é"]], index=[9], columns=["x", "x", 0])
    assert csv_bytes(table, bom=False).decode() == "x,x,0\n'=a,-1.5,é\n"
    assert csv_bytes(table, bom=False, verbatim=True).decode() == "x,x,0\n=a,-1.5,é\n"
    assert csv_bytes(table[:0], bom=False) == b"x,x,0\n"


def test_workbook_keeps_names_as_text_and_numbers_as_numbers(result):
    book = openpyxl.load_workbook(io.BytesIO(export_bytes(result, "xlsx")))
    assert book.sheetnames == ["Nodes", "Clusters"]
    columns = {cells[0].value: cells[1:] for cells in book["Nodes"].columns}
    assert [cell.value for cell in columns["node"]][:8] == NAMES[:8]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert [cell.value for cell in columns["score"][:3]] == [None, "inf", 0.5]
    assert columns["id"][0].value == str(2**60)
    assert columns["joined"][0].value.year == 2020


def test_rows_past_a_sheets_limit_go_on_in_the_next(result, monkeypatch):
    monkeypatch.setattr(spreadsheets, "_SHEET_ROWS", 5)
    sheets = pd.read_excel(
        io.BytesIO(export_bytes(result, "xlsx", table="clusters")), None, engine="openpyxl"
    )
    assert {name: len(sheet) for name, sheet in sheets.items()} == {
        "Clusters": 2,
        "Nodes": 4,
        "Nodes 2": 4,
        "Nodes 3": 2,
    }


def test_parquet_is_exact(result):
    table = pd.read_parquet(io.BytesIO(export_bytes(result, "parquet")))
    pd.testing.assert_frame_equal(table.drop(columns="=note"), membership_table(result).drop(columns="=note"))
    clusters = pd.read_parquet(io.BytesIO(export_bytes(result, "parquet", table="clusters")))
    pd.testing.assert_frame_equal(clusters.drop(columns="name"), result.table())


@pytest.mark.parametrize(("format", "read"), [("graphml", nx.read_graphml), ("gexf", nx.read_gexf)])
def test_networkx_reads_the_graph(result, format, read):
    found = read(io.BytesIO(drawn(result, format)))
    assert list(found) == [*NAMES[:8], "a␁b", "a␁b'"]
    assert nx.to_numpy_array(found) == pytest.approx(result.graph.adjacency.toarray())
    first, node = found.nodes["007"], found.nodes["Zoë 王"]
    assert first["=note"] == "one\rtwo\nthree" and "size_input" not in first and first["member"] is True
    assert (node["cluster"], node["cluster_name"], node["Cluster_input"]) == (1, "<i>Right</i>", "b")
    assert (node["size_input"], node["id_input"], found.nodes["7"]["score"]) == (4, 2**60, np.inf)
    looks = node if format == "graphml" else node["viz"]["color"] | node["viz"]["position"]
    assert "#{r:02X}{g:02X}{b:02X}".format(**looks) == colour(1)
    assert [looks["x"], looks["y"]] == POSITIONS[5].tolist()


def test_svg_has_a_disc_a_node_and_names_as_text(result):
    picture = etree.fromstring(drawn(result, "svg"))
    assert [title.text for title in picture.iterfind(".//{*}circle/{*}title")][:8] == NAMES[:8]
    assert len(picture.findall(".//{*}path")) == result.graph.n_edges
    assert "<i>Right</i>" in [text.text for text in picture.iterfind(".//{*}text")]


def test_png_has_each_node_in_its_colour_where_the_svg_has_it(result):
    image, picture = Image.open(io.BytesIO(drawn(result, "png"))), etree.fromstring(drawn(result, "svg"))
    discs = picture.findall(".//{*}circle")
    for disc in (discs[0], discs[-1]):
        pixel = image.getpixel((2 * float(disc.get("cx")), 2 * float(disc.get("cy"))))
        assert "#" + bytes(pixel).hex().upper() == disc.get("fill")


@pytest.mark.parametrize("format", ["csv", "xlsx", "parquet", "graphml", "gexf", "png", "svg"])
def test_a_single_node_is_written_in_every_format(tmp_path, format):
    graph = Graph(nx.to_scipy_sparse_array(nx.empty_graph(1), dtype=float))
    export(Clustering(graph, np.zeros(1, np.int64), "given"), tmp_path / f"out.{format.upper()}")
    assert [file.stat().st_size > 0 for file in tmp_path.iterdir()] == [True]


@pytest.mark.parametrize("way", ["same", "symlink", "hard link"])
@pytest.mark.parametrize("victim", ["edges.csv", "nodes.csv"])
def test_inputs_are_never_overwritten(tmp_path, way, victim):
    (tmp_path / "edges.csv").write_text("source,target\na,b\n")
    (tmp_path / "nodes.csv").write_text("id,team\na,x\nb,y\n")
    graph = read_graph(tmp_path / "edges.csv", nodes=str(tmp_path / "nodes.csv"))
    target = tmp_path / (victim if way == "same" else "out.csv")
    if way != "same":
        (os.symlink if way == "symlink" else os.link)(tmp_path / victim, target)
    before = target.read_text()
    with pytest.raises(InputError, match="never overwritten"):
        export(Clustering(graph, np.zeros(2, np.int64), "given"), target)
    assert target.read_text() == before


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "out.csv"
    target.write_text("old")
    with pytest.raises(InputError, match="No space"), atomically(target) as file:
        file.write(b"half")
        raise OSError(28, "No space left on device")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.csv", "old")]


def test_a_replaced_file_keeps_its_links_and_permissions(tmp_path, result):
    (tmp_path / "real.csv").touch(0o600)
    (tmp_path / "link.csv").symlink_to("real.csv")
    export(result, tmp_path / "link.csv")
    assert (tmp_path / "real.csv").read_bytes() == export_bytes(result, "csv")
    assert (tmp_path / "real.csv").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("name", "message"), [("out.doc", r"\.graphml"), ("nowhere/out.csv", "no folder")])
def test_wrong_targets_are_explained(tmp_path, result, name, message):
    with pytest.raises(InputError, match=message):
        export(result, tmp_path / name)
