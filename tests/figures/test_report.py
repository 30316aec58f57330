"""What the report says. tests/browser/test_report.py looks at how it behaves."""

import gzip
import hashlib
import json
from base64 import b64decode
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from lxml import html
from plotly.offline import get_plotlyjs

from clustering import InputError, __version__, cluster, edit, generators, local_cluster, read_graph
from clustering.canvas import Scene, Section
from clustering.canvas.packing import unpack
from clustering.cli import main
from clustering.demos import load_demo
from clustering.figures.palette import hex_colours
from clustering.figures.report import report_html, write_report
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.prepare import prepare
from clustering.reproduce import recipe
from clustering.workspace import Workspace, save_workspace
from tests.graphs import from_nx


def parsed(page):
    return html.fromstring(page.replace(get_plotlyjs(), ""))


def text(page, part):
    (element,) = page.xpath(f"//*[@id='{part}']")
    return " ".join("".join(element.xpath(".//text()[not(parent::script)]")).split())


def figures(page, part):
    return [
        json.loads(data) for data in page.xpath(f"//*[@id='{part}']//script[@type='application/json']/text()")
    ]


def scenes(page, part):
    """The parts of each canvas."""
    texts = page.xpath(f"//*[@id='{part}']//*[@data-atlas-scene]/script/text()")
    messages = [unpack(gzip.decompress(b64decode(text))) for text in texts]
    return [{name: unpack(part.tobytes()) for name, part in each["parts"].items()} for each in messages]


@pytest.fixture(scope="module")
def novel():
    return cluster(load_demo("les-miserables"), "ganc")


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "ring.csv"
    path.write_text("source,target\n" + "".join(f"n{a},n{b}\n" for a, b in nx.ring_of_cliques(6, 5).edges))
    return path


def test_summary_cards_table_and_curves(novel):
    page = parsed(
        report_html(replace(novel, warnings=["Take care."]), title="Hugo", names={1: "The students"})
    )
    assert page.findtext(".//h1") == page.findtext(".//title") == "Hugo"
    for said in (f"{novel.n_clusters} clusters", f"{novel.modularity:.3f}", "Warning. Take care."):
        assert said in text(page, "summary")
    assert "The students" in text(page, "cluster-1")
    assert all(member in text(page, "cluster-1") for member in novel.members(1))
    assert scenes(page, "picture")[0]["style"]["names"][1] == "The students"
    assert list(map(int, page.xpath("//tbody/tr/td[3]/text()"))) == novel.table()["size"].tolist()
    assert page.xpath("//*[@id='curves']//h3/text()") == ["Curvature", "Normalised association"]
    assert all(page.xpath(f"//*[@id='{link[1:]}']") for link in page.xpath("//@href | //@src"))


def test_small_pieces_are_left_out_of_the_count_but_not_of_the_modularity():
    whole = nx.disjoint_union_all([nx.ring_of_cliques(4, 8), nx.complete_graph(4), nx.complete_graph(4)])
    groups = [range(start, start + 8) for start in range(0, 32, 8)] + [range(32, 36), range(36, 40)]
    summary = text(parsed(report_html(cluster(from_nx(whole)))), "summary")
    assert summary.startswith("4 clusters among 32 nodes")
    assert f"{nx.community.modularity(whole, map(set, groups)):.3f} modularity" in summary
    said = "2 clusters in small separate pieces. The figures beside that number are for the whole graph."
    assert said in summary


def test_auto_gives_its_reasons():
    result = cluster(load_demo("no-groups"))
    summary = text(parsed(report_html(result)), "summary")
    assert "Evidence of groups: none." in summary
    assert result.verdict.why in summary


def test_how_it_was_made(file):
    result = cluster(prepare(read_graph(file, separator="comma"), drop_hubs=1), "barycentric", 17, starts=44)
    page = parsed(report_html(result))
    checksum = hashlib.sha256(file.read_bytes()).hexdigest()
    for said in (checksum, "separator = comma", "drop_hubs = 1", "starts = 44", "Seed17", __version__):
        assert said in text(page, "making")
    assert result.graph.notes[-1] in text(page, "making")
    assert tuple(page.xpath("//*[@id='making']/pre/text()")) == recipe(result)


def test_lookups(novel):
    lookups = [local_cluster(novel.graph, [name]) for name in ("Myriel", "Fantine")]
    page = parsed(report_html(novel, lookups=iter(lookups)))
    for near in lookups:
        assert ", ".join(near.members) in text(page, "lookups")
        assert recipe(near, novel.graph).command in text(page, "lookups")
    assert len(figures(page, "lookups")) == len(scenes(page, "lookups")) == 2
    with pytest.raises(InputError, match="Myriel"):
        report_html(cluster(load_demo("karate"), "ganc"), lookups=lookups)


def test_given_positions_and_colours_are_kept(novel):
    positions = np.column_stack([np.arange(77.0) + 1000, np.arange(77) % 9])
    colours = np.arange(novel.n_clusters)[::-1]
    page = parsed(report_html(novel, positions=positions, colours=colours))
    (scene,) = scenes(page, "picture")
    assert np.array_equal(scene["layout"]["points"], positions.ravel())
    assert [f"#{each:06X}" for each in scene["style"]["colours"][novel.level]] == hex_colours(colours)
    assert [style[-7:] for style in page.xpath("//tbody//span/@style")] == hex_colours(colours)
    with pytest.raises(InputError, match="an x and a y"):
        report_html(novel, positions=positions[:5])


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_every_method(method):
    takes_k = any(parameter.name == "k" for parameter in get_method(method).parameters)
    result = cluster(load_demo("karate"), method, **{"k": 3} if takes_k else {})
    page = parsed(report_html(result))
    assert len(page.xpath("//tbody/tr")) == result.n_clusters
    assert bool(figures(page, "curves")) == (result.curves is not None)


@pytest.mark.parametrize("method", ["auto", "ganc", "newman"])
@pytest.mark.parametrize("source", [nx.empty_graph(1), nx.empty_graph(4), nx.path_graph(2), nx.star_graph(5)])
def test_the_smallest_graphs(source, method):
    graph = from_nx(source)
    page = parsed(report_html(cluster(graph, method), lookups=[local_cluster(graph, ["0"])]))
    assert "nan" not in (text(page, "summary") + text(page, "table")).replace("Conductance", "")
    assert "Around 0" in text(page, "lookups")


def test_labels_that_no_method_made(novel):
    page = parsed(report_html(replace(novel, method="imported")))
    assert "imported" in text(page, "making")
    assert not page.xpath("//pre")


def test_lists_have_limits_and_the_picture_states_its_own():
    result = cluster(generators.linked_cliques(60), "barycentric")
    whole = report_html(result)
    page = parsed(whole)
    assert len(whole.encode()) < 1_500_000
    (scene,) = scenes(page, "picture")
    assert len(scene["graph"]["sources"]) == result.graph.n_edges
    assert "holds up to 100,000 nodes, with their attributes, and 500,000 edges" in text(page, "picture")
    assert len(page.xpath("//*[@id='cards']//article")) == 24
    assert "Table of the 500 largest clusters" in text(page, "table")


def test_edits_and_notes_are_told(novel):
    changed = edit.note(edit.move(edit.merge(novel, [0, 1]), ["Javert", "Myriel"]), 0, "Ask <i>Hugo</i>.")
    page = parsed(report_html(changed))
    assert page.xpath("//*[@id='edits']//li/bdi/text()") == [step.sentence for step in changed.edits]
    assert "Ask <i>Hugo</i>." in text(page, "cluster-0")
    assert changed.verdict.why in text(page, "verdict")
    assert page.xpath("//tbody/tr/td[8]/bdi/text()") == list(changed.grades)


def test_a_further_section_has_its_own_canvas(novel):
    section = Section("A & B", "<p>More</p>", Scene(novel.graph, np.zeros((77, 2))))
    page = parsed(report_html(novel, sections=[section]))
    assert text(page, "section-1") == "A & B More"
    assert len(scenes(page, "section-1")[0]["graph"]["names"]) == 77


def test_cancelling_leaves_no_file(novel, tmp_path):
    def progress(done, step):
        if done > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_report(novel, tmp_path / "report.html", progress=progress)
    assert list(tmp_path.iterdir()) == []


def test_the_command_reports_a_workspace_with_its_names_and_lookups(novel, tmp_path):
    work = Workspace(
        novel.graph, [novel], 0, {0: {0: "Zoë’s own"}}, None, [local_cluster(novel.graph, "Myriel")]
    )
    save_workspace(work, tmp_path / "work.atlas")
    out = tmp_path / "out.html"
    assert main(["report", str(tmp_path / "work.atlas"), "--lookup", "Fantine", "-o", str(out)]) == 0
    page = parsed(out.read_text(encoding="utf-8"))
    assert "Zoë’s own" in text(page, "cluster-0")
    assert page.xpath("//*[@id='lookups']//h3/bdi/text()") == ["Myriel", "Fantine"]


@pytest.mark.parametrize("flags", [[], ["-o", "out.pdf"], ["-o", "out.html", "--lookup", "nobody"]])
def test_the_commands_mistakes(file, flags, monkeypatch):
    monkeypatch.chdir(file.parent)
    assert main(["report", file.name, *flags]) == 2
    assert list(file.parent.iterdir()) == [file]
