"""Imports run one way, from the pages back to the graph, and every folder can be taken in at a glance."""

import ast
import subprocess
import sys
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from clustering.methods.registry import METHOD_NAMES

ROOT = Path(__file__).parents[1]
FILES = [
    file.relative_to(ROOT) for package in ("clustering", "pages") for file in (ROOT / package).rglob("*.py")
]
REPORT = Path("clustering/figures/report.py")  # it stands on the canvas, but its import path is promised
FLOW = [
    *("support", "graph", "io", "measures", "evidence", "result", "methods", "analysis"),
    *("layout", "figures", "canvas", "export", "workspace", "cli"),
]


@cache
def nodes_of(file):
    return list(ast.walk(ast.parse((ROOT / file).read_text(encoding="utf-8"))))


def imports(package, depth):
    """What each part of a package imports. A part is the first `depth` words of a module's name."""
    found = {}
    for file in FILES:
        if file.parts[0] == package and not (file == REPORT and depth == 2):
            names = found.setdefault(".".join(file.with_suffix("").parts[:depth]), set())
            for node in nodes_of(file):
                if isinstance(node, ast.Import):
                    names.update(alias.name for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    names.update(f"{node.module}.{alias.name}" for alias in node.names)
    return found


def needs(package, depth):
    """The other parts that each part needs. A circle among them is an error."""
    found = imports(package, depth)
    among = {
        part: {
            other
            for other in found
            if other != part and any(f"{name}.".startswith(f"{other}.") for name in names)
        }
        for part, names in found.items()
    }
    TopologicalSorter(among).prepare()
    return among


def test_the_library_imports_neither_the_app_nor_a_benchmark_peer():
    used = {name.partition(".")[0] for name in imports("clustering", 1)["clustering"]}
    assert not used & {"streamlit", "pages", "benchmarks", "igraph", "leidenalg", "infomap", "networkit"}


def test_imports_point_back_along_the_flow():
    found, flow = needs("clustering", 2), [f"clustering.{part}" for part in FLOW]
    for place, part in enumerate(flow):
        assert not found[part] & set(flow[place:]), part


def test_the_pages_rest_on_the_shared_parts_and_those_on_the_state():
    needs("pages", 9)
    found = needs("pages", 3)
    assert found["pages.parts.state"] == set()
    assert found["pages.parts.ui"] == {"pages.parts.state"}


def test_no_page_names_a_method():
    """Methods declare what they return. Only the tour, which is about particular ones, may name them."""
    named = {
        (str(file), node.value)
        for file in FILES
        if file.parts[0] == "pages" and "tour" not in file.parts
        for node in nodes_of(file)
        if isinstance(node, ast.Constant) and node.value in METHOD_NAMES
    }
    assert named == set()


def test_no_folder_is_crowded():
    others = [file for folder in ("benchmarks", "tests") for file in (ROOT / folder).rglob("*.py")]
    counts = Counter(file.parent for file in [*FILES, *others])
    assert {str(folder): n for folder, n in counts.items() if n > 16} == {}


def test_the_package_imports_its_parts_on_first_use():
    script = "import sys, clustering as c; assert 'numba' not in sys.modules; print(c.measures.modularity)"
    assert "function modularity" in subprocess.check_output([sys.executable, "-c", script], text=True)
