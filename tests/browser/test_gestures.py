"""The canvas under the mouse, fingers and keys, on a ring of cliques whose clusters are beyond doubt."""

import re
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image
from playwright.sync_api import expect

CLIQUES = [{f"{letter}{member}" for member in range(6)} for letter in "abcdef"]


@pytest.fixture
def picture(app, tmp_path):
    network = nx.Graph(pair for clique in CLIQUES for pair in combinations(sorted(clique), 2))
    nx.add_cycle(network, [min(clique) for clique in CLIQUES])
    network.add_node("loner")
    nx.set_node_attributes(network, {node: "north" if node < "c" else "south" for node in network}, "side")
    nx.write_graphml(network, tmp_path / "ring.graphml")
    return app.open("graph").upload(tmp_path / "ring.graphml").go("Clusters").canvas()


def letters_sent(picture):
    return picture.read("state.view.receipt.events")


def test_panning_and_zooming_need_no_server_and_outlast_a_page_change(app, picture):
    page, fitted, before = app.page, picture.spot("a1"), letters_sent(picture)
    corner = picture.on_screen(30, 120)
    picture.drag(corner, (corner[0] + 50, corner[1] + 20))
    assert picture.spot("a1") == pytest.approx((fitted[0] + 50, fitted[1] + 20), abs=1)

    held, scale = picture.spot("a1"), picture.camera()["scale"]
    page.mouse.move(*held)
    page.mouse.wheel(0, -200)
    assert picture.rest().camera()["scale"] > 1.3 * scale
    assert picture.spot("a1") == pytest.approx(held, abs=2)
    assert letters_sent(picture) == before

    camera = picture.camera()
    assert app.go("Graph").go("Clusters").canvas().camera() == camera
    picture.surface.press("0")
    assert picture.rest().spot("a1") == pytest.approx(fitted, abs=1)
    picture.surface.press("ArrowLeft")
    assert picture.rest().spot("a1")[0] > fitted[0] + 30


def test_two_fingers_pinch(app, picture):
    scale, (x, y) = picture.camera()["scale"], picture.on_screen(300, 300)
    touch = app.page.context.new_cdp_session(app.page)
    for kind, gap in (("touchStart", 40), ("touchMove", 60), ("touchMove", 80), ("touchEnd", 0)):
        fingers = [{"x": x - gap, "y": y}, {"x": x + gap, "y": y}] if gap else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert picture.rest().camera()["scale"] == pytest.approx(2 * scale, rel=0.05)


def test_hover_click_and_lasso(app, picture):
    app.page.mouse.move(*picture.spot("a1"))
    expect(picture.root.get_by_role("tooltip")).to_contain_text(re.compile("a1.*north", re.DOTALL))
    assert picture.click_node("a1").selected() == {"a1"}
    app.page.keyboard.down("Shift")
    assert picture.click_node("d2").selected() == {"a1", "d2"}
    app.page.keyboard.up("Shift")
    app.page.keyboard.press("Escape")

    xs, ys = zip(*map(picture.spot, CLIQUES[2]), strict=True)
    left, right, top, bottom = min(xs) - 8, max(xs) + 8, min(ys) - 8, max(ys) + 8
    picture.press("Lasso").drag((left, top), (right, top), (right, bottom), (left, bottom))
    assert picture.selected() == CLIQUES[2]


def test_a_dragged_node_or_cluster_stays_there_until_it_is_undone(app, picture):
    def moved_since(places):
        return {name for name, place in picture.positions().items() if place != pytest.approx(places[name])}

    start, (x, y) = picture.positions(), picture.spot("b3")
    picture.drag((x, y), (x + 30, y + 30))
    assert moved_since(start) == {"b3"}
    x, y = picture.label(picture.cluster_of("e1"))
    picture.drag((x, y), (x - 30, y))
    app.page.reload()
    app.settle().canvas()
    assert moved_since(start) == {"b3"} | CLIQUES[4]
    picture.surface.press("Control+z")
    picture.rest()
    assert moved_since(start) == {"b3"}


def test_hiding_filtering_and_the_tray(picture):
    linked, first = set().union(*CLIQUES), picture.cluster_of("a1")
    assert picture.shown() == linked
    assert picture.select_cluster(first).press("Show alone").shown() == CLIQUES[0]
    assert picture.press("Show the rest").press("Hide").shown() == linked - CLIQUES[0]
    assert picture.press("Show all (1 hidden)").select_cluster(first).press("Collapse").shown() < linked
    picture.press("Show all (1 collapsed)").choose("Colour by", "side")
    assert len({picture.colours()[name] for name in linked}) == 2
    picture.root.get_by_role("group", name="Legend").get_by_role("button", name="south").click()
    assert picture.rest().shown() == CLIQUES[0] | CLIQUES[1]
    assert "loner" in picture.press("Show all (filtered)").press("1 set aside").shown()


def test_corrections_from_a_selection_and_their_undoing(app, picture):
    picture.move("a5", picture.cluster_of("d1"))
    assert picture.cluster_of("a5") == picture.cluster_of("d1")
    assert len(picture.find("b2").press("Make a cluster").clusters()) == 7
    for _ in range(2):
        picture.surface.press("Control+z")
        picture.rest()
    assert picture.cluster_of("a5") == picture.cluster_of("a1")
    assert "Edited" not in app.settle().text()
    picture.find("f3").press("Look up")
    expect(picture.panel).to_contain_text("6 of 6")


def test_the_list_does_it_all_by_keyboard(app, picture):
    picture.root.get_by_role("treeitem").first.focus()
    for key in ("Space", "ArrowDown", "Space"):
        app.page.keyboard.press(key)
    assert len(picture.rest().selected()) == 12
    picture.root.get_by_role("button", name="Merge", exact=True).press("Enter")
    assert len(picture.rest().clusters()) == 5


def test_the_view_is_saved_with_its_legend(app, picture):
    picture.choose("Colour by", "side")
    files = {}
    for kind in ("PNG", "SVG"):
        with app.page.expect_download() as started:
            picture.press("Save the picture").press(f"Save as {kind}")
        files[kind] = started.value.path()
    colour = tuple(bytes.fromhex(picture.colours()["a1"][1:]))
    assert colour in {found for _, found in Image.open(files["PNG"]).convert("RGB").getcolors(1 << 24)}
    assert {"north", "south"} <= {
        text.split()[0] for text in ElementTree.parse(files["SVG"]).getroot().itertext() if text.strip()
    }


def test_an_event_whose_letter_is_lost_is_sent_again(picture):
    picture.read("void (atlas.mailbox.send = () => delete atlas.mailbox.send)")
    picture.read("atlas.emit('rename', { level: state.level, cluster: model.level.ids[0], name: 'Found' })")
    assert "Found" in picture.rest().clusters()
