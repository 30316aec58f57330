"""Is the verdict true, and are the nodes between clusters the right ones?

python -m benchmarks.verdict [groupless] [random] [real] [overlaps] [--seeds N]
"""

import argparse
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from benchmarks.harness.report import print_table
from benchmarks.inputs.families import RANDOM, REAL
from benchmarks.inputs.graphs import from_pairs, public, to_networkit
from benchmarks.inputs.groupless import KINDS
from clustering import Clustering, Graph, cluster, read_graph
from clustering.evidence.wording import Strength

Cover = Sequence[set[int]]
"""Groups of node numbers, which may overlap."""

_NODES, _DEGREE = 1000, 12  # of the groupless graphs
_STRENGTHS: tuple[Strength, ...] = ("strong", "weak", "none")


def _tally(name: str, results: Iterable[Clustering]) -> list[object]:
    verdicts = [result.verdict for result in results]
    strengths, badges = Counter(each.evidence for each in verdicts), Counter(each.badge for each in verdicts)
    return [name, *(strengths[each] for each in _STRENGTHS), badges.most_common(1)[0][0]]


def _verdicts(title: str, graphs: dict[str, Callable[[int], Graph]], seeds: int) -> None:
    rows = (
        _tally(name, (cluster(build(seed), seed=seed) for seed in range(seeds)))
        for name, build in graphs.items()
    )
    print_table([f"{title}, {seeds} seeds", *_STRENGTHS, "Commonest verdict"], rows)


def groupless(seeds: int) -> None:
    def sized(build: Callable[[int, int, int], Graph]) -> Callable[[int], Graph]:
        return lambda seed: build(_NODES, _DEGREE, seed)

    _verdicts("Without groups", {name: sized(build) for name, build in KINDS.items()}, seeds)


def random(seeds: int) -> None:
    _verdicts("Wired at random", RANDOM, seeds)


def real(seeds: int) -> None:
    def same(graph: Graph) -> Callable[[int], Graph]:
        return lambda seed: graph

    _verdicts("Real, with known groups", {name: same(build()[0]) for name, build in REAL.items()}, seeds)


def _cover(result: Clustering) -> Cover:
    rows = result.memberships()
    return [set(nodes) for _, nodes in rows["node"].map(result.graph.index).groupby(rows["cluster"])]


def _partition(result: Clustering) -> Cover:
    return [set(np.flatnonzero(result.labels == each).tolist()) for each in range(result.n_clusters)]


def _lfm(graph: Graph, seed: int) -> Cover:
    import networkit as nk

    nk.setSeed(seed, False)
    peer = to_networkit(graph)
    local = nk.scd.LFMLocal(peer)
    found = nk.community.LFM(peer, local).run().getCover()
    return [set(found.getMembers(each)) for each in found.getSubsetIds()]


def _f1(known: Cover, found: Cover) -> float:
    """Each group's best F1 with a group of the other side, averaged over the groups and then the sides."""
    scores = np.array([[2 * len(a & b) / (len(a) + len(b)) for b in found] for a in known])
    return float(scores.max(axis=0).mean() + scores.max(axis=1).mean()) / 2


def _planted_overlaps(
    seed: int, groups: int = 10, size: int = 50, shared: float = 0.1
) -> tuple[Graph, Cover]:
    """Groups of equal size, and a share of the nodes that belong to a second one as fully as to the first."""
    rng, n = np.random.default_rng(seed), groups * size
    member = np.eye(groups, dtype=bool)[np.arange(n) // size]
    twice = rng.choice(n, round(shared * n), replace=False)
    member[twice, (twice // size + rng.integers(1, groups, len(twice))) % groups] = True
    drawn = np.triu(rng.random((n, n)) < np.where(member @ member.T, 0.3, 0.005), 1)
    return from_pairs(n, np.argwhere(drawn)), [set(np.flatnonzero(each).tolist()) for each in member.T]


def _circles(name: str) -> tuple[Graph, Cover]:
    graph = read_graph(public(f"{name}.edges.csv", "rich"))
    rows = pd.read_csv(public(f"{name}.groups.csv", "rich"), dtype=str)
    nodes = rows["node"].map(graph.index).dropna().astype(int)
    return graph, [set(members) for _, members in nodes.groupby(rows["group"])]


def _overlap_rows(seeds: int) -> Iterator[list[object]]:
    cases: dict[str, Callable[[int], tuple[Graph, Cover]]] = {
        "planted, a tenth of the nodes in two groups": _planted_overlaps,
        "fb_348": lambda seed: _circles("fb_348"),
        "fb_414": lambda seed: _circles("fb_414"),
    }
    for name, build in cases.items():
        scores = []
        for seed in range(seeds):
            graph, known = build(seed)
            result = cluster(graph, seed=seed)
            scores.append(
                [_f1(known, each) for each in (_cover(result), _partition(result), _lfm(graph, seed))]
            )
        yield [name, *np.mean(scores, axis=0)]


def overlaps(seeds: int) -> None:
    print_table(
        ["Mean best F1", "Memberships", "One cluster a node", "NetworKit's LFM"], _overlap_rows(seeds)
    )


def main() -> None:
    parts = {part.__name__: part for part in (groupless, random, real, overlaps)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    for part in arguments.parts or parts:
        parts[part](arguments.seeds)


if __name__ == "__main__":
    main()
