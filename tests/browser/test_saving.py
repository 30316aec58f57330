"""Work outlasts the server, and stays with the browser that made it."""

import json
import time

import networkx as nx
import pytest

from tests.browser.driver import Server


@pytest.fixture
def file(tmp_path):
    nx.write_edgelist(nx.ring_of_cliques(6, 6), tmp_path / "mine.txt", data=False)
    return tmp_path / "mine.txt"


def wait_until_saved(server, text):
    """Until a manifest on disk holds this text."""
    for _ in range(600):
        for manifest in server.home.rglob("*.json"):
            try:
                if json.dumps(text) in manifest.read_text():
                    return
            except FileNotFoundError:  # an older save, which has just made room
                continue
        time.sleep(0.1)
    pytest.fail(f"{text} was never saved")


def test_a_killed_server_gives_everything_back(new_app, file):
    with Server() as server:
        app = new_app(server.address).open("graph").upload(file)
        app.go("Clusters").choose("Method", "GANC").type("Number of clusters", "3")
        app.go("Lookup").canvas().click_node("0")
        app.settle().press("Keep this lookup").go("Clusters")
        app.canvas().rename("", "Ours")
        wait_until_saved(server, "Ours")
        before = app.canvas().colours(), app.canvas().positions()
        server.kill()
        file.unlink()
        server.start()
        app.page.reload()
        text = app.settle().text()
        assert "3 clusters" in text and "mine.txt" in text and "Edited" in text
        assert app.canvas().clusters()[0] == "Ours"
        assert (app.canvas().colours(), app.canvas().positions()) == before
        assert app.page.get_by_label("Number of clusters", exact=True).input_value() == "3"
        assert "0: 6 members" in app.go("Lookup").text()

        assert "mine.txt" not in new_app(server.address).open("graph").text()
        assert "Recent work" in app.open("graph").text()  # a new tab of the same browser
        assert app.press("Open").canvas().clusters()[0] == "Ours"
        app.open("graph").press("Forget").press("Delete it")
        assert "mine.txt" not in app.text()
        assert not [each for each in server.home.rglob("*.json") if "Ours" in each.read_text()]


def test_no_autosave_keeps_nothing(new_app, file):
    with Server("--no-autosave") as server:
        app = new_app(server.address).open("graph").upload(file)
        assert "Nothing is kept on disk" in app.text()
        assert "6 clusters" in app.go("Clusters").text()
        assert list(server.home.iterdir()) == []


def test_a_folder_that_cannot_be_written_gives_one_warning(new_app, file):
    with Server(CLUSTER_ATLAS_HOME=str(file / "home")) as server:
        app = new_app(server.address).open("graph").upload(file).go("Clusters")
        assert app.text().count("cannot be saved automatically") == 1
        app.press("Got it").choose("Method", "Leiden")
        assert "cannot be saved" not in app.text() and "6 clusters" in app.text()
