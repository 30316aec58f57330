"""Imports run one way, from the pages back to the graph."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "clustering"
FLOW = [
    "support",
    "graph",
    "io",
    "measures",
    "evidence",
    "result",
    "methods",
    "analysis",
    "layout",
    "figures",
    "export",
    "workspace",
    "cli",
]


def imports_by_part():
    found = {}
    for file in PACKAGE.rglob("*.py"):
        names = found.setdefault(file.relative_to(PACKAGE).with_suffix("").parts[0], set())
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                names.update(f"{node.module}.{alias.name}" for alias in node.names)
    return found


def test_the_library_imports_neither_the_app_nor_a_benchmark_peer():
    used = {name.partition(".")[0] for names in imports_by_part().values() for name in names}
    assert not used & {"streamlit", "pages", "benchmarks", "igraph", "leidenalg", "infomap", "networkit"}


def test_imports_point_back_along_the_flow():
    needs = {
        part: {name.split(".")[1] for name in names if name.startswith("clustering.")} - {part}
        for part, names in imports_by_part().items()
    }
    TopologicalSorter(needs).prepare()  # raises on a cycle
    for place, part in enumerate(FLOW):
        assert not needs[part] & set(FLOW[place:]), part


def test_the_package_imports_its_parts_on_first_use():
    script = "import sys, clustering as c; assert 'numba' not in sys.modules; print(c.measures.modularity)"
    assert "function modularity" in subprocess.check_output([sys.executable, "-c", script], text=True)
