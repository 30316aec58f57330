"""The Graph page."""

import pandas as pd
import pytest

from tests.browser.driver import serve


@pytest.fixture
def file(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


def test_a_bad_file_leaves_the_work_and_offers_a_way_out(app, file):
    app.open("graph").upload(file("calls.csv", "from,to,weight\nAnn,Bob,2\nBob,Cat,inf\n"))
    assert "On line 3" in app.text()
    assert "77 nodes" in app.text()
    assert "3 nodes, 2 edges" in app.press("Count it as 1").text()
    app.upload(file("noise.bin", bytes(range(256)) * 4))
    assert app.page.get_by_test_id("stAlertContentError").is_visible()
    assert "3 nodes, 2 edges" in app.text()
    assert "not a Cluster Atlas workspace" in app.upload(file("cut.atlas", b"PK\x03\x04")).text()


def test_the_chart_of_degrees_is_drawn_when_its_fold_opens(app):
    assert app.open("graph").chart("degrees").count() == 0
    assert app.press("How many neighbours").drawn("degrees", "y")


def test_a_guess_can_be_changed_and_the_recipe_follows(app, file):
    app.open("graph").upload(file("t.csv", "source;target;boss\na;b;x\nc;d;x\n"))
    assert "4 nodes, 2 edges" in app.text()
    assert "3 nodes, 2 edges" in app.choose("boss", "Other end").text()
    assert 'target="boss"' in app.go("Share").text()


def test_a_table_with_two_readings_asks_what_one_row_is(app, file):
    papers = "Authors,Title\nAnn; Bo; Cy,Moss\nBo; Cy,Ferns\nDi; Ann,Bark\nCy,Roots\n"
    text = app.open("graph").upload(file("papers.csv", papers)).text()
    assert "4 nodes and 4 edges" in text
    assert "8 nodes and 8 edges" in text
    app.page.get_by_text("joined to each other").click()
    assert "4 nodes, 4 edges" in app.settle().text()


def test_nodes_and_edges_dropped_together_are_joined_and_lookalikes_merged(app, file):
    calls = file("calls.csv", "from,to\nAnn,Bo\nbo,Cy\nCy,Ann\nBo,Di\n")
    people = file("people.csv", "name,team\nAnn,red\nBo,red\nCy,blue\nDi,blue\n")
    assert "5 nodes, 4 edges" in app.open("graph").upload([people, calls]).text()
    assert "4 nodes, 4 edges" in app.press("Merge them").text()
    assert "Joined 1 attribute to 4 of 4 nodes" in app.text()


def test_preparing_can_be_undone_and_brings_the_runs_back(app, file):
    app.open("graph").upload(file("t.csv", "a,b\nb,c\nc,a\nx,y\n")).go("Clusters").choose("Method", "Leiden")
    app.go("Graph").press("Prepare the graph").type("Minimum degree", "2").press("Apply")
    assert "3 nodes, 3 edges" in app.text()
    assert "5 nodes, 4 edges" in app.press("Back to the whole graph").text()
    assert "Run 2: Leiden" in app.go("Share").text()


def test_own_work_can_be_had_back_after_looking_at_demos(app, file):
    app.open("graph").upload(file("mine.csv", "a,b\nb,c\n")).demo("Karate club").demo("Caves").go("Graph")
    assert "3 nodes, 2 edges" in app.press("Go back to your work").text()


def test_a_node_table_is_joined_and_its_strangers_are_reported(app, file):
    app.open("graph").upload(file("t.csv", "a,b\nb,c\nc,d\n")).press("Add a node table")
    app.upload(file("n.csv", "id,team\na,red\nb,red\nc,blue\nd,blue\nstranger,red\n"), "node-table")
    assert "stranger" in app.press("Join it on").text()
    memberships = pd.read_csv(app.go("Share").download("nodes-csv"))
    assert memberships["team"].tolist() == ["red", "red", "blue", "blue"]


def test_a_file_from_the_command_line_that_fails_opens_on_its_error(new_app, file):
    with serve(file("bad.csv", "from,to,weight\na,b,-2\n")) as address:
        app = new_app(address).open()
        assert "2 nodes, 1 edge" in app.press("Drop the minus sign").text()


def test_a_pasted_path_is_not_opened(app, file):
    app.open("graph").press("Paste edges").paste(str(file("secret.csv", "hidden,b\nb,c\nc,d\n")))
    assert "hidden" not in app.text()
    assert "4 nodes" not in app.text()
