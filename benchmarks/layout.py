"""The layouts beside igraph's DrL and Fruchterman-Reingold: time, and how well they keep neighbours together.

python -m benchmarks.layout [GRAPH ...] [--large] [--limit SECONDS]

Each contender is timed in a process of its own, on the largest component. The grouped layout is given Auto's
clusters off the clock, so it is there for its time, and is no peer of the others.
"""

import argparse
import random
from collections.abc import Callable
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy.spatial import KDTree

import clustering
from benchmarks.harness.measuring import Prepare, measure
from benchmarks.harness.report import print_table
from benchmarks.inputs.graphs import cond_mat, dblp, from_pairs, labelled, lfr, public, to_igraph
from clustering import Graph
from clustering.layout import force_layout, grouped_layout
from clustering.support.arrays import Floats, Labels

_SAMPLE = 2_000  # nodes whose neighbours are looked for
_THREADS = 2

GRAPHS: dict[str, Callable[[], Graph]] = {
    "football": lambda: labelled("football")[0],
    "netscience": lambda: clustering.read_graph(public("netscience.gml")).largest_component(),
    "polblogs": lambda: labelled("polblogs")[0],
    "email-Eu-core": lambda: labelled("email-Eu-core")[0],
    "grid": lambda: from_pairs(
        1600, np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(40, 40)).edges)
    ),
    "LFR-5000": lambda: lfr(5000, 0.3)[0],
    "Cond-Mat": cond_mat,
    "com-dblp": dblp,
}
_LARGE = ("Cond-Mat", "com-dblp")


def neighbourhood_preservation(graph: Graph, points: Floats) -> float:
    """Of a node's d neighbours, the share that are among the d nodes nearest to it, averaged over nodes."""
    tree, (indptr, indices, _), shares = KDTree(points), graph.csr, []
    for node in np.random.default_rng(0).permutation(np.flatnonzero(graph.degrees))[:_SAMPLE].tolist():
        neighbours = indices[indptr[node] : indptr[node + 1]]
        nearest = tree.query(points[node], len(neighbours) + 1)[1]
        shares.append(np.isin(neighbours, nearest[nearest != node][: len(neighbours)]).mean())
    return float(np.mean(shares))


def _force(graph: Graph) -> Callable[[], Any]:
    return partial(force_layout, graph)


def _grouped(graph: Graph) -> Callable[[], Any]:
    return partial(grouped_layout, clustering.cluster(graph))


def _igraph(name: str, graph: Graph) -> Callable[[], Any]:
    random.seed(0)  # igraph draws from Python's generator
    return partial(to_igraph(graph).layout, name, weights="weight" if graph.is_weighted else None)


CONTENDERS: dict[str, Prepare] = {
    "force": _force,
    "igraph DrL": partial(_igraph, "drl"),
    "igraph Fruchterman-Reingold": partial(_igraph, "fr"),
    "grouped": _grouped,
}


def _load(name: str) -> tuple[Graph, None]:
    return GRAPHS[name](), None


def _judge(graph: Graph, planted: Labels | None, points: Any) -> str:
    return f"{neighbourhood_preservation(graph, np.array(list(points))):.2f}"


def _row(name: str, limit: float) -> list[str]:
    found = (measure(partial(_load, name), each, _judge, _THREADS, 1, limit) for each in CONTENDERS.values())
    return [
        name,
        *(each if isinstance(each, str) else f"{each.seconds:.2f} s, {each.quality}" for each in found),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", metavar="GRAPH", help=", ".join(GRAPHS))
    parser.add_argument("--large", action="store_true", help=f"add {' and '.join(_LARGE)}")
    parser.add_argument("--limit", type=float, default=300, help="seconds after which a contender is stopped")
    options = parser.parse_args()
    if unknown := set(options.graphs) - set(GRAPHS):
        parser.error(f"there is no graph {min(unknown)}")
    names = options.graphs or [name for name in GRAPHS if options.large or name not in _LARGE]
    print("Seconds, and the share of neighbours that are drawn nearest:\n")
    print_table(["Graph", *CONTENDERS], (_row(name, options.limit) for name in names))


if __name__ == "__main__":
    main()
