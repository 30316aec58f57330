"""Direction, two kinds of node and signs: how well groups are found, and what each transformation costs.

    python -m benchmarks.records [accuracy] [transformations] [reading] [--large] [--released FOLDER]

Transformations run on a million records, and with --large on ten million too. Memory is the rise of the
resident set's peak. --released names a checkout of a release that keeps no records, to compare reading with.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from sklearn.metrics import adjusted_mutual_info_score

from benchmarks.harness.measuring import _peak, _reset_peak
from benchmarks.harness.report import print_table
from benchmarks.inputs.graphs import SCRATCH
from clustering import Graph, cluster, generators, read_graph
from clustering.prepare import prepare

_PARTS = ("accuracy", "transformations", "reading")
_PUBLIC: list[tuple[str, dict[str, Any], float | None]] = [
    ("fly_left", {"link": "similarity"}, 0.6),
    ("florida_bay", {"link": "similarity"}, 0.45),
    ("classic3", {}, 0.9),
    ("classic3", {"project": "source"}, None),
    ("senate_bills", {"project": "source"}, 0.17),
]
_PLANTED: list[tuple[Callable[..., Graph], dict[str, Any]]] = [
    (generators.calls, {"link": "mutual"}),
    (generators.calls, {"link": "flow"}),
    (generators.supply_chain, {"link": "similarity"}),
    (partial(generators.memberships, mixing=0.35), {"project": "source"}),
]
_SEEDS = range(3)
_READ_ONCE = """
import io, re, sys, time, clustering
def kilobytes(what): return int(re.search(what + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
clustering.read_graph(io.StringIO("1,2\\n2,3"))
before, started = kilobytes("VmRSS"), time.perf_counter()
clustering.read_graph(sys.argv[1])
print(time.perf_counter() - started, (kilobytes("VmHWM") - before) / 1000)
"""


def _ami(graph: Graph, method: str = "auto") -> float:
    """Against the attribute `group`, over the nodes that have one."""
    groups = graph.attributes["group"]
    known = groups.notna().to_numpy()
    return float(adjusted_mutual_info_score(groups[known].astype(str), cluster(graph, method).labels[known]))


def _public(name: str, **options: Any) -> Graph:
    folder = Path(os.environ["CLUSTER_ATLAS_DATA"]) / "rich"
    graph = read_graph(next(folder.glob(f"{name}.edges.*")), **options)
    groups = pd.read_csv(folder / f"{name}.groups.csv", dtype=str, index_col=0).iloc[:, 0]
    return graph.replace(attributes=graph.attributes.assign(group=groups.reindex(graph.names).to_numpy()))


def _spelled(settings: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in settings.items()) or "as read"


def accuracy(has_data: bool) -> Iterator[list[object]]:
    for name, settings, target in _PUBLIC if has_data else ():
        graph = _public(name)
        yield [name, _spelled(settings), _ami(prepare(graph, **settings)), _ami(graph), target or ""]
    for generate, settings in _PLANTED:
        graphs = [generate(seed=seed) for seed in _SEEDS]
        found = statistics.mean(_ami(prepare(graph, **settings)) for graph in graphs)
        yield [graphs[0].origin.name, _spelled(settings), found, statistics.mean(map(_ami, graphs)), ""]


def signs(has_data: bool) -> Iterator[list[object]]:
    cases = {"camps": [generators.camps(seed=seed) for seed in _SEEDS]}
    for name in ("sampson", "stocks_2015") if has_data else ():
        cases[name] = [_public(name, bad_weights="oppose")]
    for name, graphs in cases.items():
        positive = [prepare(graph, where={"weight": {"min": 0}}) for graph in graphs]
        for method in ("auto", "barycentric"):
            found = (statistics.mean(_ami(graph, method) for graph in each) for each in (graphs, positive))
            yield [name, method, *found, 0.95 if name == "camps" else ""]


def transformations(records: int) -> Iterator[list[object]]:
    """The memberships have an event that everyone attends, whose pairs alone would not fit in memory."""
    cases: list[tuple[Callable[[int], Graph], list[dict[str, Any]]]] = [
        (
            lambda size: generators.calls(max(2, size // 500)),
            [
                {"where": {"kind": ["call"]}},
                {"start": "2024-03-08", "end": "2024-03-14"},
                *({"link": link} for link in ("mutual", "flow", "similarity")),
            ],
        ),
        (
            lambda size: generators.memberships(max(2, size // 450)),
            [{"project": side} for side in ("source", "target")],
        ),
    ]
    for generate, steps in cases:
        small, graph = generate(2_000), generate(records)
        for settings in steps:
            prepare(small, **settings)  # loads the kernels
            before, started = _reset_peak(), time.perf_counter()
            edges = prepare(graph.replace(), **settings).n_edges
            seconds, megabytes = time.perf_counter() - started, (_peak() - before) / 1e6
            yield [f"{len(graph.rows):,}", _spelled(settings), f"{edges:,}", seconds, f"{megabytes:,.0f}"]


def reading(released: Path, edges: int, repeats: int) -> Iterator[list[object]]:
    path = SCRATCH / f"plain-{edges}.csv"
    if not path.exists():
        SCRATCH.mkdir(exist_ok=True)
        ends = np.random.default_rng(0).integers(edges // 10, size=(2, edges))
        pyarrow.csv.write_csv(pa.table({"source": ends[0], "target": ends[1]}), path.with_suffix(".part"))
        path.with_suffix(".part").replace(path)

    def once(folder: Path) -> list[float]:
        command = [sys.executable, "-c", _READ_ONCE, str(path)]
        said = subprocess.check_output(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(folder)})
        return [float(word) for word in said.split()]

    # Taking turns spreads any drift of the machine over both.
    rounds = [[once(folder) for folder in (Path(__file__).parents[1], released)] for _ in range(repeats)]
    ours, theirs = np.median(rounds, axis=0).tolist()
    for at, (title, target) in enumerate((("seconds", 1.1), ("MB", 1.15))):
        yield [f"{edges:,}", title, ours[at], theirs[at], ours[at] / theirs[at], target]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("parts", nargs="*", help=f"Any of: {', '.join(_PARTS)}. By default all.")
    parser.add_argument("--records", type=int, default=1_000_000, help="How many records are transformed.")
    parser.add_argument("--large", action="store_true", help="Transform ten times as many too.")
    parser.add_argument("--released", type=Path, help="The checkout to compare reading with.")
    parser.add_argument("--repeats", type=int, default=3, help="How many readings the median is taken of.")
    arguments = parser.parse_args()
    parts, size = arguments.parts or _PARTS, arguments.records
    if unknown := set(parts) - set(_PARTS):
        parser.error(f"unknown part: {unknown.pop()}")
    if "accuracy" in parts:
        if not (has_data := bool(os.environ.get("CLUSTER_ATLAS_DATA"))):
            print("CLUSTER_ATLAS_DATA is not set, so the public graphs are left out.\n")
        print_table(["graph", "preparation", "Auto's AMI", "as read", "target"], accuracy(has_data))
        print_table(["graph", "method", "AMI with signs", "positive edges alone", "target"], signs(has_data))
    if "transformations" in parts:
        rows = (
            row for records in (size, 10 * size)[: 1 + arguments.large] for row in transformations(records)
        )
        print_table(["records", "preparation", "edges made", "seconds", "MB"], rows)
    if "reading" in parts and arguments.released:
        header = ["edges in a plain file", "cost", "with records", "released", "ratio", "target"]
        print_table(header, reading(arguments.released.resolve(), 10 * size, arguments.repeats))


if __name__ == "__main__":
    main()
