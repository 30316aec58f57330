"""A real kernel, since a figure that builds can still fail to show."""

from pathlib import Path

import nbformat
import pytest

CELLS = [
    "import clustering, networkx\nfrom clustering.figures.cluster_map import cluster_map\n"
    "graph = clustering.as_graph(networkx.ring_of_cliques(4, 5))",
    "result = clustering.cluster(graph, 'leiden')\nresult",
    "cluster_map(result)",
    "cluster_map(result).show()",
]


def test_results_and_figures_show_in_a_kernel():
    nbclient = pytest.importorskip("nbclient")
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    home = {"metadata": {"path": Path(__file__).parents[1]}}
    nbclient.NotebookClient(notebook, timeout=None, startup_timeout=300, resources=home).execute()
    shown = [{kind for output in cell.outputs for kind in output.get("data", ())} for cell in notebook.cells]
    assert "text/html" in shown[1]
    assert "application/vnd.plotly.v1+json" in shown[2] & shown[3]
