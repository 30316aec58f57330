"""What holds on every page: cold links, memory, privacy, and names that stay text."""

import re
from contextlib import nullcontext

import pytest
from playwright.sync_api import expect

from pages.parts.ui.frame import PAGES
from tests.browser.driver import serve

MARKUP = "<img src=x onerror=window.hit=1>**b**$x$:red[r]"


@pytest.mark.parametrize("title", PAGES)
def test_a_link_straight_to_a_page_works_also_as_a_servers_first_request(new_app, server, title):
    with serve() if title in ("Lookup", "Tour") else nullcontext(server) as address:
        app = new_app(address).open(PAGES[title])
        heading = {"Tour": "Groups pull themselves together", "Clusters": "clusters"}.get(title, title)
        expect(app.page.get_by_role("heading", level=1).first).to_contain_text(heading)
        assert app.page.get_by_test_id("stTopNavLink").first.is_visible()


def test_it_opens_on_a_drawn_demo_that_needs_no_scrolling(app):
    picture = app.open().canvas()
    assert len(picture.shown()) == 77
    box = picture.surface.bounding_box()
    assert box["y"] + box["height"] <= 900
    assert box["width"] * box["height"] > 1440 * 900 / 2


def test_choices_and_work_outlast_page_switches_and_a_refresh(app):
    app.open().choose("Method", "GANC").type("Number of clusters", "4").canvas().rename("", "The barricade")
    app.go("Graph").go("Clusters")
    app.page.reload()
    app.settle()
    assert "4 clusters" in app.text()
    assert "The barricade" in app.canvas().clusters()
    expect(app.page.get_by_label("Number of clusters", exact=True)).to_have_value("4")


def test_markup_in_names_shows_as_typed(app, tmp_path):
    others = ["b", "c", "d"]
    rows = [f"{MARKUP},{name}" for name in others] + ["b,c", "x,y", "y,z", "z,x", "d,x"]
    (file := tmp_path / "<b>x.csv").write_text("\n".join(["source,target", *rows]))
    app.open("graph").upload(file).go("Clusters")
    assert "<b>x.csv" in app.text()
    assert MARKUP in app.canvas().click_node(MARKUP).panel.inner_text()
    app.press("Physics")
    frame = app.page.frames[-1]
    frame.wait_for_selector("canvas")
    assert frame.evaluate("nodes.get(0).title").startswith(MARKUP)
    assert frame.evaluate("window.hit") is None
    app.go("Lookup").canvas().click_node(MARKUP)
    app.settle()
    assert MARKUP[:28] in app.text()
    app.go("Graph").press("Paste edges").paste(f"source,target,weight\n{MARKUP},b,-1")
    assert MARKUP in app.page.get_by_test_id("stAlert").inner_text()
    assert app.page.evaluate("window.hit") is None
    assert app.page.locator("img[src=x]").count() == 0


def test_five_visitors_tuning_and_editing_keep_their_own_work(new_app, server, tmp_path):
    apps = [new_app(server).open("graph") for _ in range(5)]
    for number, app in enumerate(apps):
        cliques = range(20 + number)
        edges = [f"{c}-{i},{c}-{j}" for c in cliques for i in range(5) for j in range(i)]
        (file := tmp_path / f"{number}.csv").write_text("\n".join(edges))
        app.upload(file).go("Clusters").choose("Method", "Barycentric")
    for _ in range(4):
        for app in apps:
            app.page.get_by_role("slider", name="Starts").press("PageUp")
    for number, app in enumerate(apps):
        picture = app.settle().canvas()
        picture.rename("", f"Visitor {number}").merge(*picture.clusters()[:2])
    for number, app in enumerate(apps):
        text = app.settle().text()
        assert f"{19 + number} clusters" in text
        assert re.findall(r"Visitor (\d)", " ".join(app.canvas().clusters())) == [str(number)]
