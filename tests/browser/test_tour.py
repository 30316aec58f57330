import pytest
from playwright.sync_api import expect

OPEN = "Open in the explorer"


def at_stop(app, name):
    return app.open("tour").press(name)


@pytest.mark.parametrize(("size", "dark"), [((1440, 900), False), ((1024, 768), True)])
def test_a_presenter_clicks_through_without_scrolling(new_app, server, size, dark):
    app = new_app(server, size=size, dark=dark).open("tour")
    findings = [
        ["the 18 pieces"],
        ["By modularity: 12 clusters", "By curvature: 24 clusters"],
        ["Its top is at"],
        ["Who belongs with Fantine"],
        ["both arms are cut"],
        ["the verdict here is “No better than chance”"],
        ["merge"],
    ]
    expect(app.page.get_by_role("button", name="Back")).to_be_disabled()
    for number, phrases in enumerate(findings, 1):
        for phrase in (f"Stop {number} of {len(findings)}", *phrases):
            expect(app.page.get_by_test_id("stMain")).to_contain_text(phrase)
        box = app.canvas().root.bounding_box()
        assert box["y"] + box["height"] <= size[1]
        if number < len(findings):
            app.press("Next")
    expect(app.page.get_by_role("button", name="Next")).to_be_disabled()
    app.press("Back").page.reload()
    assert "Stop 6 of" in app.settle().text()


def test_the_film_plays_to_coloured_clusters(app):
    film = app.open("tour").canvas()
    assert "scattered at random" in app.text()
    assert len(set(film.colours().values())) == 1
    app.page.get_by_role("button", name="Play").click()
    expect(app.page.get_by_test_id("stMain")).to_contain_text("laid out neatly")
    expect(app.page.get_by_role("button", name="Play")).to_be_visible()
    assert len(set(app.settle().canvas().colours().values())) >= 10


def test_a_point_of_the_curve_is_drawn_and_goes_along_to_the_explorer(app):
    at_stop(app, "3 How many?").click_point("tour-3-0", 3, trace=0)
    expect(app.page.get_by_text("4 clusters, Q =")).to_be_visible()
    app.press(OPEN)
    expect(app.page.get_by_text("4 clusters among 245 nodes")).to_be_visible()
    expect(app.chart("modularity")).to_be_visible()
    assert "Stop 3 of" in app.go("Tour").text()


@pytest.mark.parametrize(
    ("stop", "script", "shown"),
    [
        ("1 Pull and cut", "clusters", ["Caves", "18 clusters"]),
        ("2 Small groups", "how_many", ["Ring of 24 cliques", "24 clusters"]),
        ("4 One node", "lookup", ["Les Misérables", "Fantine", "Orponen and Schaeffer"]),
        ("6 No groups", "clusters", ["No groups at all", "No better than chance"]),
    ],
)
def test_a_stop_opens_in_the_explorer(app, stop, script, shown):
    at_stop(app, stop).press(OPEN)
    app.page.wait_for_url(f"**/{script}?*")
    for phrase in shown:
        expect(app.page.get_by_test_id("stApp")).to_contain_text(phrase)


def test_the_users_own_graph_outlasts_the_tour(app, tmp_path):
    for name in ("first.csv", "mine.csv"):
        (tmp_path / name).write_text(f"source,target\na,b\nb,c\nc,a\nc,{name}\n")
    app.open("graph").upload(tmp_path / "first.csv")
    app.upload(tmp_path / "mine.csv")
    assert "Your work on mine.csv will wait" in app.go("Tour").text()
    app.press(OPEN)
    expect(app.page.get_by_text("This drops your earlier work on first.csv")).to_be_visible()
    app.press("Drop it and open")
    app.go("Tour").press("Next").press(OPEN)
    app.go("Graph").press("Go back to your work on mine.csv")
    assert "mine.csv · 4 nodes" in app.text()
