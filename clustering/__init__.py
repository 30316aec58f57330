"""Find the groups in a graph.

>>> import clustering, networkx
>>> graph = clustering.as_graph(networkx.ring_of_cliques(6, 5))
>>> clustering.cluster(graph).n_clusters
6

Names are imported on first use, so that a script pays only for the libraries it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from clustering.version import __version__

if TYPE_CHECKING:
    from clustering.analysis.comparison import compare
    from clustering.analysis.reruns import stability
    from clustering.errors import InputError
    from clustering.graph import Graph
    from clustering.io import as_graph, read_graph
    from clustering.local import LocalCluster, local_cluster
    from clustering.methods.run import cluster
    from clustering.notebook import explore
    from clustering.result import Clustering
    from clustering.temporal import Timeline, timeline

_HOMES = {
    "Clustering": "result",
    "Graph": "graph",
    "InputError": "errors",
    "LocalCluster": "local",
    "Timeline": "temporal",
    "as_graph": "io",
    "cluster": "methods.run",
    "compare": "analysis.comparison",
    "explore": "notebook",
    "local_cluster": "local",
    "read_graph": "io",
    "stability": "analysis.reruns",
    "timeline": "temporal",
}
_MODULES = (
    "demos",
    "edit",
    "generators",
    "measures",
    "points",
    "prepare",
)  # reachable without an import of their own

__all__ = [
    "Clustering",
    "Graph",
    "InputError",
    "LocalCluster",
    "Timeline",
    "__version__",
    "as_graph",
    "cluster",
    "compare",
    "explore",
    "local_cluster",
    "read_graph",
    "stability",
    "timeline",
]


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return import_module(f"clustering.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'clustering' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(f"clustering.{_HOMES[name]}"), name)
        return value
