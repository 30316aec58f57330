"""A new user's way through the whole app, with files as analysts have them."""

import re

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import expect

from clustering.methods.registry import all_methods
from pages.parts.ui.frame import PAGES
from tests.browser.driver import PATIENCE, serve


def visit_every_page(app):
    for title in PAGES:
        app.go(title.removesuffix("?"))
        assert not app.page.get_by_test_id("stAlertContentError").count(), title
        assert app.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth"), (
            title
        )


def test_football_shows_its_conferences(new_app, public_data):
    with serve(public_data / "real/football.gml") as address:
        app = new_app(address).open()
        assert 11 <= len(set(app.canvas().colours().values())) <= 13
        assert app.canvas().read("stage.labels.plates.length") >= 8
        assert float(re.search(r"\(AMI\)\s+([\d.]+)", app.go("Compare").text())[1]) > 0.88
        visit_every_page(app)


@pytest.mark.parametrize(("dark", "size"), [(False, (1024, 768)), (True, (1440, 900))])
def test_a_workbook_goes_in_and_results_come_out(new_app, server, tmp_path, dark, size):
    edges = [(f"{one:03}", f"{other:03}") for one, other in nx.ring_of_cliques(6, 6).edges]
    pd.DataFrame(edges, columns=["From", "To"]).to_excel(tmp_path / "edges.xlsx", index=False)
    app = new_app(server, dark=dark, size=size).open("graph").upload(tmp_path / "edges.xlsx")
    assert "6 clusters" in app.press("See its clusters").text()
    app.go("Share")
    assert "007" in pd.read_excel(app.download("nodes-xlsx"), dtype=str, engine="openpyxl")["node"].tolist()
    assert (
        len(
            set(
                nx.get_node_attributes(nx.read_graphml(app.download("clustered-graphml")), "cluster").values()
            )
        )
        == 6
    )
    assert app.download("picture-png").read_bytes().startswith(b"\x89PNG")
    visit_every_page(app)


def test_email_is_compared_with_its_departments(app, public_data):
    app.open("graph").upload(public_data / "real/email-Eu-core.txt").press("Add a node table")
    app.upload(public_data / "real/email-Eu-core-department-labels.txt", "node-table").press("Join it on")
    app.go("Clusters").choose("Method", "Barycentric").press("Switch to Auto")
    expect(app.canvas().select_cluster("").panel).to_contain_text("Stands out")
    assert float(re.search(r"\(AMI\)\s+([\d.]+)", app.go("Compare").text())[1]) > 0.55
    visit_every_page(app)


def test_every_method_runs_on_a_graph_of_many_components(app, public_data):
    app.open("graph").upload(public_data / "real/netscience.gml").go("Clusters")
    for method in all_methods():
        app.choose("Method", method.title)
        assert 1 < int(re.search(r"(\d+) clusters\s+in netscience", app.text())[1]) < 379, method.name
        assert "Still showing" not in app.text()


def test_a_million_edges_are_all_drawn(new_app, public_data):
    with serve(public_data / "real/com-dblp.csv.gz", "--method", "barycentric") as address:
        app = new_app(address)
        app.page.set_default_timeout(4 * PATIENCE)  # half a minute of computing, if the cores are idle
        picture = app.open().canvas()
        assert picture.read("model.graph.names.length") == 317_080
        assert picture.find("38868").selected() == {"38868"}
