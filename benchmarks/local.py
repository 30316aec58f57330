"""Lookups beside NetworKit's TCE and LocalTightnessExpansion: F1 against known groups, and time.

python -m benchmarks.local [accuracy] [held-out] [time] [--nodes N]
"""

import argparse
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import networkit as nk
import numpy as np

from benchmarks.harness.report import print_table
from benchmarks.inputs.families import OTHERS, Known
from benchmarks.inputs.graphs import labelled, lfr, to_networkit
from clustering import Graph, local_cluster
from clustering.support.arrays import Labels

_SEEDS = 200
_METHODS = ("auto", "fiedler", "fiedler on demand", "TCE", "LocalTightnessExpansion")
_STANDARD: dict[str, Callable[[], Known]] = {
    "LFR(5000, 0.3)": lambda: lfr(5000, 0.3),
    "LFR(5000, 0.5)": lambda: lfr(5000, 0.5),
    "football": lambda: labelled("football"),
}


def lookups(graph: Graph) -> list[Callable[[int], Iterable[Any]]]:
    """For each of the methods, a function from a node to its cluster. Ours give names, the peers numbers."""
    peer, names = to_networkit(graph), graph.names
    tce, tightness = nk.scd.TCE(peer), nk.scd.LocalTightnessExpansion(peer)
    return [
        lambda node: local_cluster(graph, [names[node]]).members,
        lambda node: local_cluster(graph, [names[node]], "fiedler").members,
        lambda node: local_cluster(graph, [names[node]], "fiedler", on_demand=True).members,
        tce.expandOneCommunity,
        tightness.expandOneCommunity,
    ]


def some_nodes(graph: Graph) -> list[int]:
    return np.random.default_rng(0).permutation(np.flatnonzero(graph.degrees))[:_SEEDS].tolist()


def f1(graph: Graph, found: Iterable[Any], groups: Labels, node: int) -> float:
    members = [graph.index[each] if isinstance(each, str) else each for each in found]
    wanted = groups == groups[node]
    return float(2 * wanted[members].sum() / (len(members) + wanted.sum()))


def f1_rows(graphs: Mapping[str, Callable[[], Known]]) -> Iterator[list[object]]:
    means = []
    for name, build in graphs.items():
        graph, groups = build()
        nodes = some_nodes(graph)
        means.append(
            [np.mean([f1(graph, find(node), groups, node) for node in nodes]) for find in lookups(graph)]
        )
        yield [name, *means[-1]]
    if len(means) > 1:
        yield ["**mean**", *np.mean(means, axis=0)]


def milliseconds(graph: Graph) -> list[float]:
    """Each method's median time for a lookup, from a node that it has not started from before."""
    first, *nodes = some_nodes(graph)
    medians = []
    for find in lookups(graph):
        find(first)
        times = []
        for node in nodes:
            started = time.perf_counter()
            find(node)
            times.append(time.perf_counter() - started)
        medians.append(1000 * float(np.median(times)))
    return medians


def time_rows(n: int) -> Iterator[list[object]]:
    small, large = (milliseconds(lfr(size, 0.3)[0]) for size in (n, 100 * n))
    yield [f"LFR({n:,}, 0.3)", *small]
    yield [f"LFR({100 * n:,}, 0.3)", *large]
    yield ["times slower on the larger", *np.divide(large, small)]
    yield ["share of LocalTightnessExpansion's, on the smaller", *np.divide(small, small[-1])]


def main() -> None:
    parts = ["accuracy", "held-out", "time"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--nodes", type=int, default=5000, help="of the smaller graph that is timed")
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    chosen = arguments.parts or parts
    if "accuracy" in chosen:
        email = {"email-Eu-core": lambda: labelled("email-Eu-core")}
        print_table(["Mean F1", *_METHODS], [*f1_rows(_STANDARD), *f1_rows(email)])
    if "held-out" in chosen:
        print_table(["Mean F1, other graphs", *_METHODS], f1_rows(OTHERS))
    if "time" in chosen:
        print_table(["Milliseconds a lookup", *_METHODS], time_rows(arguments.nodes))


if __name__ == "__main__":
    main()
