"""The report as its reader meets it: a file opened with no network and no server."""

import io

import networkx as nx
import pytest
from PIL import Image
from playwright.sync_api import expect

from clustering import cluster, local_cluster
from clustering.demos import load_demo
from clustering.figures.report import write_report
from tests.browser.canvas import Canvas
from tests.graphs import from_nx

WINDOW = {"width": 1440, "height": 900}
MARKUP = [
    "</script><h6>",
    '<img src=x onerror="document.title=1">',
    "<a href='x'>$a$ &amp; 5%",
    "<!--<script>",
]


@pytest.fixture
def opened(browser, tmp_path):
    """``opened(result, **options)`` opens a new report in the dark theme. It must fetch nothing else."""
    context, faults = browser.new_context(offline=True, color_scheme="dark", viewport=WINDOW), []

    def open_report(result, **options):
        path, page = tmp_path / "report.html", context.new_page()
        write_report(result, path, **options)
        page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(path.as_uri())
        expect(page.locator(".js-plotly-plot")).to_have_count(page.locator(".chart").count())
        return page

    yield open_report
    context.close()
    assert faults == []


@pytest.fixture(scope="module")
def novel():
    return cluster(load_demo("les-miserables"), "ganc")


def test_the_picture_drills_down_and_the_table_sorts(opened, novel):
    page = opened(novel, names={1: "The students"})
    canvas = Canvas(page)
    assert canvas.shown() == set(novel.graph.names)
    page.locator("#cluster-1").get_by_role("link").click()
    assert canvas.rest().selected() == set(novel.members(1))
    expect(canvas.panel).to_contain_text("Most central")
    expect(canvas.panel.get_by_role("button", name="Rename")).to_have_count(0)
    canvas.find("jave")
    expect(canvas.panel).to_contain_text(f"Neighbours ({novel.graph.degrees[novel.graph.index['Javert']]})")
    page.get_by_role("button", name="Coherence").click()
    assert page.locator("tbody td").first.inner_text() == str(novel.table()["coherence"].idxmax())


def test_it_prints_in_dark_ink_within_the_paper(opened, novel):
    page = opened(novel, lookups=[local_cluster(novel.graph, ["Myriel"])])
    ink = "chart => getComputedStyle(chart.querySelector('.xtick text')).fill"
    curve = page.locator("#curves .chart").first
    assert curve.evaluate(ink) == "rgb(232, 234, 238)"
    Canvas(page)
    assert page.pdf(format="A4").count(b"/Type /Page\n") in range(3, 9)
    assert curve.evaluate(ink) == "rgb(232, 234, 238)"

    page.evaluate("dispatchEvent(new Event('beforeprint')); document.body.style.width = '600px'")
    page.emulate_media(media="print")
    assert curve.evaluate(ink) == "rgb(31, 36, 48)"
    expect(page.locator("#lookups pre").first).to_be_visible()
    frame = page.locator("#picture .atlas-printed")
    assert frame.bounding_box()["width"] <= 600
    expect(page.locator("#picture .atlas-stage")).to_be_hidden()
    colours = Image.open(io.BytesIO(frame.screenshot())).convert("RGB").getcolors(1 << 24)
    assert max(colours)[1] == (255, 255, 255)
    assert (0x00, 0x72, 0xB2) in {colour for _, colour in colours}


def test_names_stay_text(opened):
    graph = from_nx(nx.relabel_nodes(nx.ring_of_cliques(3, 4), dict(enumerate(MARKUP))))
    result = cluster(graph, "ganc", k=3)
    page = opened(result, title=MARKUP[0], names={1: MARKUP[1]}, lookups=[local_cluster(graph, MARKUP[:1])])
    assert page.title() == page.locator("h1").inner_text() == MARKUP[0]
    canvas = Canvas(page)
    for name in MARKUP:
        assert name in page.locator("#lookups").inner_text()
        expect(canvas.find(name).panel.locator(".atlas-name")).to_have_text(name)
        page.mouse.move(*canvas.spot(name))
        expect(canvas.root.get_by_role("tooltip")).to_contain_text(name)
    assert page.locator("h6, img, .main-svg a, .atlas a").count() == 0
