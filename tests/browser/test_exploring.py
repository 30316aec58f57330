"""Tuning, curves, lookups and comparisons, on the demos."""

import pandas as pd
import pytest
from playwright.sync_api import expect


def test_tuning_recolours_the_picture_and_moves_nothing(app):
    picture = app.open().canvas()
    places, camera, colours = picture.positions(), picture.camera(), picture.colours()
    app.choose("Method", "Barycentric").type("Seed", "3")
    assert (picture.rest().positions(), picture.camera()) == (places, camera)
    assert picture.colours() != colours


def test_the_table_merges_splits_and_undoes(app):
    app.open().demo("Ring of 24 cliques").press("Table").tick(0).tick(1).press("Merge these 2")
    assert "23 clusters" in app.text() and "Edited" in app.text()
    assert "24 clusters" in app.tick(0).press("Split it").text()
    assert "23 clusters" in app.press("Undo").text()
    assert "edit.merge(" in app.press("History").text()
    app.press("Table").tick(0).press("Show it in the picture")
    assert len(app.canvas().selected()) == 10


def test_a_click_on_a_curve_makes_that_clustering_the_current_one(app):
    app.open().demo("Ring of 24 cliques").go("How many").press("k = 12")
    assert len(app.canvas().clusters()) == 12
    app.click_point("nassoc", app.drawn("nassoc", "x").index(30))
    assert "30 clusters" in app.text()
    app.press("Modularity Q")
    for trace, method in enumerate(["Spectral-1", "Spectral-2", "Newman"]):
        k, q = (app.drawn("modularity", axis, trace)[trace + 1] for axis in "xy")
        app.click_point("modularity", trace + 1, trace)
        assert f"{k} clusters among 120 nodes, modularity {q:.3f}" in app.text(), method
    assert f"{k} clusters" in app.go("Clusters").text()


def test_a_clicked_node_becomes_a_lookup_and_lookups_can_be_kept(app):
    app.open().demo("Ring of 24 cliques").go("Lookup").canvas().click_node("12")
    assert "5 members · read" in app.settle().text()
    assert "exactly the cluster" in app.text()
    assert sorted(pd.read_csv(app.download("members-csv"))["node"]) == [10, 11, 12, 13, 14]
    app.press("Keep this lookup").canvas().find("60")
    assert "They share no node" in app.settle().text()
    app.page.get_by_label("Seed node").press_sequentially("117")
    expect(app.page.get_by_role("button", name="117")).to_be_visible()


def test_a_degenerate_result_offers_auto_and_chance_is_called_chance(app):
    app.open().demo("No groups at all").choose("Method", "Label propagation")
    assert "No better than chance" in app.press("Switch to Auto").text()


def test_stability_colours_the_picture_and_gives_a_consensus(app):
    app.open().choose("Method", "Barycentric").press("Stability").press("Test stability")
    assert "doubtful" in app.canvas().root.inner_text()
    assert "The consensus of Barycentric" in app.press("Use the consensus").text()


def test_runs_are_compared_with_known_groups_and_swept(app):
    app.open().demo("Ring of 24 cliques").go("Compare")
    assert "0 of 120" in app.text()
    app.go("Clusters").type("Number of clusters", "23").go("Compare")
    assert "5 of 120" in app.text()
    assert app.canvas("first").positions() == app.canvas("second").positions()
    app.press("Sweep a parameter").type("Values", "12, 24").press("Run the sweep")
    assert app.drawn("misclassified", "y") == [0.5, 0]


def test_a_long_run_is_announced_and_can_be_cancelled(app):
    app.open().demo("A million edges").choose("Method", "Spectral-1", wait=False)
    app.type("Most clusters", "400")
    assert "may take about" in app.text()
    app.page.get_by_role("button", name="Run it anyway").click()
    app.page.get_by_role("button", name="Cancel").click()
    assert "cancelled" in app.settle().text()
    assert "Still showing Run 1" in app.text()


def test_a_workspace_opens_in_another_session(new_app, server, tmp_path):
    app = new_app(server).open().choose("Method", "Newman")
    places = app.canvas().rename("", "Ours").positions()
    saved = app.go("Share").download("atlas").rename(tmp_path / "work.atlas")
    assert "Ours" in app.download("report-html").read_text()
    other = new_app(server).open("graph").upload(saved).go("Clusters")
    assert other.canvas().positions() == places
    assert other.canvas().clusters()[0] == "Ours"


@pytest.mark.parametrize("size", [(1024, 768), (1440, 900)])
def test_the_verdict_is_seen_without_scrolling(new_app, server, size):
    app = new_app(server, size=size).open().demo("No groups at all")
    badges = app.page.locator(".stMarkdownBadge:visible").filter(has_text="No better than chance")
    assert [badge.bounding_box()["y"] < size[1] for badge in badges.all()].count(True) == 1


@pytest.mark.parametrize("edges", ["source,target\na,", "a b"])
def test_the_smallest_graphs_go_through_every_page(app, edges):
    app.open("graph").press("Paste edges").paste(edges)
    assert app.go("Clusters").canvas().positions()
    for view in ("Table", "Stability", "History"):
        assert "in pasted.txt" in app.press(view).text()
    assert "too few edges" in app.go("How many").text()
    assert "only one run" in app.go("Lookup").go("Compare").text()
    assert "pasted.txt" in app.go("Share").download("report-html").read_text()
