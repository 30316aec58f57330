"""Groups over time, beside leidenalg's temporal method: python -m benchmarks.timeline"""

import argparse
import os
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.report import print_table
from clustering import Graph, as_graph, read_graph, timeline
from clustering.measures.agreement import Overlaps
from clustering.planted import merge_and_split, planted_records
from clustering.support.arrays import Labels

_WINDOWS = 50
_DEGREE = 20  # records for each node of a window, in the graphs that are timed
_SEEDS = 5
# Groups, their size, the records for each node and window, and the share of those that go anywhere.
_PLANTED = ((4, 32, 16, 0.2), (6, 30, 8, 0.3), (10, 20, 6, 0.2), (8, 50, 10, 0.4))


def leiden_table(graph: Graph, window: float, seed: int = 0) -> tuple[pd.DataFrame, float]:
    """leidenalg's clusters in the form of `Timeline.table`, and its seconds once the slices are built."""
    import igraph
    import leidenalg

    rows = graph.rows
    times = np.asarray(rows.times, float)
    origin = times.min() if times.min().is_integer() else np.floor(times.min())
    ends = np.sort([rows.sources, rows.targets], axis=0)
    records = pd.DataFrame({"window": ((times - origin) // window).astype(int), "a": ends[0], "b": ends[1]})
    slices, places = [], []
    for place, some in records.groupby("window"):
        edges = some.groupby(["a", "b"]).size().reset_index()
        nodes, numbers = np.unique(edges[["a", "b"]].to_numpy(), return_inverse=True)
        slices.append(igraph.Graph(len(nodes), numbers.reshape(-1, 2).tolist()))
        slices[-1].vs["id"], slices[-1].es["weight"] = nodes.tolist(), edges[0].tolist()
        places.append(pd.DataFrame({"window": place, "node": np.array(graph.names)[nodes]}))
    started = time.perf_counter()
    found, _ = leidenalg.find_partition_temporal(slices, leidenalg.ModularityVertexPartition, seed=seed)
    return pd.concat(places).assign(cluster=np.concatenate(found)), time.perf_counter() - started


def ami(first: Labels, second: Labels) -> float:
    return Overlaps.of(first, second).ami()


def agreement(table: pd.DataFrame, truth: Labels) -> tuple[float, float]:
    """AMI within windows, weighted by their active nodes, and pooled over all pairs of node and window."""
    windows = [some for _, some in table.assign(truth=truth).groupby("window")]
    within = [ami(some["cluster"].to_numpy(), some["truth"].to_numpy()) for some in windows]
    return np.average(within, weights=list(map(len, windows))), ami(table["cluster"].to_numpy(), truth)


def planted_truth(table: pd.DataFrame, groups: Sequence[Labels]) -> Labels:
    return np.array(groups)[table["window"], table["node"].astype(int)]


def school(_large: bool) -> None:
    folder = Path(os.environ.get("CLUSTER_ATLAS_DATA", "data")) / "rich"
    if not (folder / "primary_school.groups.csv").exists():
        print("The school is left out: CLUSTER_ATLAS_DATA does not name a folder with rich/primary_school.\n")
        return
    graph = read_graph(folder / "primary_school.edges.csv.gz")
    classes = pd.read_csv(folder / "primary_school.groups.csv", dtype=str).set_index("node")["group"]
    rows = []
    for window in (1800, 3600, 7200):
        for name, table in {
            "timeline": timeline(graph, window).table(),
            "timeline, memory 0": timeline(graph, window, memory=0).table(),
            "leidenalg": leiden_table(graph, window)[0],
        }.items():
            scores = agreement(table, pd.factorize(table["node"].map(classes))[0])
            rows.append([f"{window // 60} min", name, *(f"{score:.3f}" for score in scores)])
    print("Primary school: AMI with the classes", end="\n\n")
    print_table(["Window", "", "Within windows", "Pooled"], rows)


def events(_large: bool) -> None:
    rows = []
    for k, size, degree, mixing in _PLANTED:
        changing = merge_and_split(k, size)
        found, false, steady, scores = 0, 0, 0, []
        for seed in range(_SEEDS):
            rng = np.random.default_rng(seed)
            graph = as_graph(planted_records(changing, degree, mixing, rng))
            story = timeline(graph, 1)
            told = [(event.kind, event.window) for event in story.history]
            hits = sum(
                bool({(kind, at), (kind, at + 1)} & {*told}) for kind, at in (("merged", 4), ("split", 8))
            )
            found, false = found + hits, false + len(told) - hits
            tables = (story.table(), leiden_table(graph, 1)[0])
            scores.append([agreement(table, planted_truth(table, changing))[1] for table in tables])
            steady += len(
                timeline(as_graph(planted_records(changing[:1] * 12, degree, mixing, rng)), 1).history
            )
        means = (f"{score:.3f}" for score in np.mean(scores, axis=0))
        rows.append([f"{k} × {size}", degree, mixing, f"{found} of {2 * _SEEDS}", false, steady, *means])
    columns = ["Groups", "Records a node", "Mixing", "Found in time", "Other events", "Events when steady"]
    print("A planted merge and split", end="\n\n")
    print_table([*columns, "Pooled AMI", "leidenalg's"], rows)


def speed(large: bool, sizes: Sequence[int] = (250_000, 500_000, 1_000_000)) -> None:
    timeline(as_graph(planted_records(merge_and_split(4, 50), _DEGREE, 0.2, np.random.default_rng(0))), 1)
    rows = []
    for records in (*sizes, *(2_000_000, 4_000_000) * large):
        groups = merge_and_split(max(4, 2 * records // (_WINDOWS * _DEGREE * 50)), 50, _WINDOWS)
        graph = as_graph(planted_records(groups, _DEGREE, 0.2, np.random.default_rng(0)))
        started = time.perf_counter()
        table = timeline(graph, 1).table()
        seconds = time.perf_counter() - started
        row = [f"{records:,}", f"{seconds:.1f}", f"{seconds / records * 1e6:.1f}"]
        row.append(f"{ami(table['cluster'].to_numpy(), planted_truth(table, groups)):.3f}")
        if records == sizes[-1]:
            table, theirs = leiden_table(graph, 1)
            score = ami(table["cluster"].to_numpy(), planted_truth(table, groups))
            row += [f"{theirs:.1f}", f"{score:.3f}", f"{seconds / theirs:.2f}"]
        rows.append(row + [""] * (7 - len(row)))
    columns = [
        "Records",
        "Seconds",
        "Seconds a million",
        "Pooled AMI",
        "leidenalg's seconds",
        "Its AMI",
        "Ratio",
    ]
    print(f"Records in {_WINDOWS} windows", end="\n\n")
    print_table(columns, rows)


def main() -> None:
    parts: dict[str, Callable[[bool], None]] = {"school": school, "events": events, "speed": speed}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(parts), help="Print one of the tables.")
    parser.add_argument("--large", action="store_true", help="Also time two and four million records.")
    arguments = parser.parse_args()
    for name, part in parts.items():
        if arguments.only in (None, name):
            part(arguments.large)


if __name__ == "__main__":
    main()
