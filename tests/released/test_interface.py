"""A program written against a release keeps working.

Each JSON file here lists what one release's manual shows. Add a file for a release; never edit one.
"""

import importlib
import inspect
import json
import re
from pathlib import Path

import networkx as nx
import pytest

import clustering
from clustering.cli import main

RELEASES = [json.loads(file.read_text()) for file in sorted(Path(__file__).parent.glob("*.json"))]


def released(part):
    return [item for release in RELEASES for item in release[part].items()]


@pytest.mark.parametrize(("module", "calls"), released("calls"), ids=lambda value: str(value)[:40])
def test_names_take_the_same_arguments(module, calls):
    """In the lists, `name=` is optional, those after `*` go by keyword, and `**` stands for more keywords."""
    imported = importlib.import_module(module)
    for name, listed in calls.items():
        signature = inspect.signature(getattr(imported, name))
        by_place, _, by_keyword = (part.split() for part in listed.replace("**", "").partition("*"))
        places = [word.rstrip("=") for word in by_place]
        assert list(signature.parameters)[: len(places)] == places, name
        signature.bind(*places, **{word.rstrip("="): None for word in by_keyword})
        signature.bind(*(word for word in by_place if not word.endswith("=")))
        if "**" in listed:
            assert any(each.kind is each.VAR_KEYWORD for each in signature.parameters.values()), name


def assert_offered(declared, wanted):
    choices = {parameter.name: parameter.choices for parameter in declared}
    for name, values in wanted.items():
        assert set(values) <= set(choices[name]), name


@pytest.mark.parametrize("release", RELEASES)
def test_methods_options_and_demos(release):
    from clustering.demos import DEMOS
    from clustering.io.options import READ_OPTIONS
    from clustering.local import LOCAL_METHODS
    from clustering.methods.registry import get_method
    from clustering.prepare import PREPARE_OPTIONS

    for name, parameters in release["methods"].items():
        assert_offered(get_method(name).parameters, parameters)
    for name, parameters in release["lookups"].items():
        assert_offered(LOCAL_METHODS[name].parameters, parameters)
    assert_offered(READ_OPTIONS, release["reading"])
    assert_offered(PREPARE_OPTIONS, release["preparing"])
    assert set(release["demos"]) <= set(DEMOS)


@pytest.mark.parametrize(("command", "flags"), released("flags"), ids=lambda value: value[:8])
def test_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    assert set(flags.split()) <= set(re.findall(r"--?[a-z][a-z-]*", capsys.readouterr().out))


@pytest.mark.parametrize("release", RELEASES)
def test_page_addresses(release):
    """Streamlit takes a page's address from the name of its script."""
    from pages.parts.ui.frame import PAGES

    assert set(release["pages"]) <= set(PAGES.values())
    assert all(Path(__file__).parents[2].joinpath("pages", f"{page}.py").is_file() for page in PAGES.values())


def test_what_comes_back_has_the_same_parts(tmp_path):
    from clustering.analysis.explain import card
    from clustering.io.preview import preview
    from clustering.reproduce import recipe

    graph = clustering.as_graph(nx.karate_club_graph())
    result = clustering.cluster(graph, "ganc", k=2)
    (tmp_path / "edges.csv").write_text("a,b\nb,c\n")
    parts = {
        "names n_nodes n_edges adjacency attributes notes degrees components edges largest_component "
        "subgraph display_names n_components": graph,
        "labels n_clusters members method parameters seed seconds warnings details modularity nassoc "
        "n_pieces table edge_table curves hierarchy summary": result,
        "cut": result.hierarchy,
        "nodes clusters consensus": clustering.stability(result, reruns=2),
        "ami ari pair_jaccard misclassified moved flows": clustering.compare(result, "club"),
        "members strengths potentials visited conductance curve warnings": clustering.local_cluster(
            graph, ["0"]
        ),
        "sentence": card(result, 0),
        "error used choices rows lines": preview(tmp_path / "edges.csv"),
        "python command": recipe(result),
        "line remedies": clustering.InputError("fault"),
    }
    for names, owner in parts.items():
        assert [name for name in names.split() if not hasattr(owner, name)] == []

    details = clustering.cluster(clustering.as_graph(nx.les_miserables_graph())).details
    assert {"why", "evidence", "bits", "alternatives"} <= set(details)
    assert {"role", "title", "n_clusters", "bits", "method", "parameters"} <= set(details["alternatives"][0])


def test_keywords_that_pass_through(tmp_path):
    from clustering.export import export
    from clustering.figures.picture import picture
    from clustering.figures.report import write_report
    from clustering.layout import layout

    graph = clustering.as_graph(nx.karate_club_graph())
    result = clustering.cluster(graph, "ganc", k=2)
    positions, near = layout(graph, result.labels), clustering.local_cluster(graph, ["0"])
    assert picture(result, positions, node_names=True).data
    export(result, tmp_path / "out.csv", table="clusters", verbatim=True, positions=positions)
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 3
    write_report(result, tmp_path / "out.html", title="A title", names={0: "My name"}, lookups=[near])
    assert "My name" in (tmp_path / "out.html").read_text(encoding="utf-8")
