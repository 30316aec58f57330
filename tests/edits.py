"""Random corrections, for property tests."""

import networkx as nx
import numpy as np

import clustering
from clustering import InputError, edit
from clustering.levels import Level, Series

TEXTS = ["", "Ours", '=1+"x" <b>\\', "två\nrader"]


def nested_result():
    """Twelve cliques of five, in six pairs, in two halves."""
    graph = nx.ring_of_cliques(12, 5)
    graph.add_edges_from((node, (node + 30) % 60) for node in range(0, 60, 2))
    nodes = np.arange(60)
    levels = [
        Level(nodes // size, first + np.arange(60 // size)) for size, first in ((30, 6), (10, 0), (5, 8))
    ]
    series = Series(tuple(levels), default=1, next_id=20)
    return clustering.Clustering(
        clustering.as_graph(graph), levels[1].labels, "given", series=series, level=1
    )


def random_edit(result, rng):
    def cluster():
        return rng.randrange(result.n_clusters)

    def nodes():
        return rng.sample(result.graph.names, rng.choice([1, 3, 12]))

    changes = [
        lambda: edit.rename(result, cluster(), rng.choice(TEXTS)),
        lambda: edit.note(result, cluster(), rng.choice(TEXTS)),
        lambda: edit.recolour(result, cluster(), rng.choice(["", "#123abc"])),
        lambda: edit.merge(result, [cluster(), cluster(), cluster()]),
        lambda: edit.split(result, cluster(), "ganc", k=2),
        lambda: edit.move(result, nodes(), cluster()),
        lambda: edit.move(result, nodes()),
    ]
    while True:
        try:
            return rng.choice(changes)()
        except InputError:  # such as merging a cluster with itself
            continue


def described(workspace):
    """All that a workspace holds, as plain values that can be compared."""

    def level(result):
        return result.labels.tolist(), result.ids.tolist(), result.warnings, result.details, result.parameters

    def run(result):
        levels = [level(each) for each in result.levels]
        return (
            result.method,
            result.level,
            levels,
            result.edits,
            result.annotations,
            result.palette,
            result.origin,
        )

    graph, positions = workspace.graph, workspace.positions
    return {
        "graph": (graph.names, [part.tolist() for part in graph.edges()], graph.attributes.to_dict()),
        "runs": [run(result) for result in workspace.runs],
        "positions": None if positions is None else positions.tolist(),
        **{name: getattr(workspace, name) for name in ("current", "names", "lookups", "layout", "numbers")},
    }
