"""Groups over time, beside leidenalg's temporal method: python -m benchmarks.timeline"""

import argparse
import multiprocessing
import os
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness.report import print_table
from clustering import Graph, as_graph, read_graph, timeline
from clustering.measures.agreement import Overlaps
from clustering.planted import merge_and_split, planted_records
from clustering.support.arrays import Labels

_WINDOWS = 50
_DEGREE = 20  # records for each node of a window, in the graphs that are timed
_PATIENCE = 3  # leidenalg takes minutes, so it is stopped at this many times our seconds
# Groups, their size, the records for each node and window, and the share of those that go anywhere.
_PLANTED = ((4, 32, 16, 0.2), (6, 30, 8, 0.3), (10, 20, 6, 0.2), (8, 50, 10, 0.4))


def leiden_table(graph: Graph, window: float, started: Callable[[], None] = lambda: None) -> pd.DataFrame:
    """leidenalg's clusters in the form of `Timeline.table`. `started` is called once its input is built."""
    import igraph
    import leidenalg

    rows = graph.rows
    times = np.asarray(rows.times, float)
    ends = np.sort([rows.sources, rows.targets], axis=0)
    records = pd.DataFrame({"window": (times - np.floor(times.min())) // window, "a": ends[0], "b": ends[1]})
    slices, places = [], []
    for place, some in records.groupby("window"):
        edges = some.groupby(["a", "b"]).size().reset_index()
        nodes, numbers = np.unique(edges[["a", "b"]].to_numpy(), return_inverse=True)
        slices.append(igraph.Graph(len(nodes), numbers.reshape(-1, 2).tolist()))
        slices[-1].vs["id"], slices[-1].es["weight"] = nodes.tolist(), edges[0].tolist()
        places.append(pd.DataFrame({"window": int(place), "node": np.array(graph.names)[nodes]}))
    started()
    found, _ = leidenalg.find_partition_temporal(slices, leidenalg.ModularityVertexPartition, seed=0)
    return pd.concat(places).assign(cluster=np.concatenate(found))


def leiden_seconds(graph: Graph, limit: float | None) -> float | None:
    """leidenalg's time on windows of 1, in a process of its own. None if it is stopped at the limit."""
    context = multiprocessing.get_context("spawn")
    started = context.Event()
    process = context.Process(target=leiden_table, args=(graph, 1, started.set))
    process.start()
    while process.is_alive() and not started.wait(0.01):
        pass
    start = time.perf_counter()
    process.join(limit)
    seconds, status = time.perf_counter() - start, process.exitcode
    process.kill()
    if status:
        raise SystemExit("leidenalg failed.")
    return None if status is None else seconds


def ami(first: Labels, second: Labels) -> float:
    return Overlaps.of(first, second).ami()


def agreement(table: pd.DataFrame, truth: Labels) -> tuple[float, float]:
    """AMI within windows, weighted by their active nodes, and pooled over all pairs of node and window."""
    windows = [some for _, some in table.assign(truth=truth).groupby("window")]
    within = [ami(some["cluster"].to_numpy(), some["truth"].to_numpy()) for some in windows]
    return np.average(within, weights=list(map(len, windows))), ami(table["cluster"].to_numpy(), truth)


def planted_truth(table: pd.DataFrame, groups: Sequence[Labels]) -> Labels:
    return np.array(groups)[table["window"], table["node"].astype(int)]


def school(large: bool) -> None:
    folder = Path(os.environ.get("CLUSTER_ATLAS_DATA", "data")) / "rich"
    if not (folder / "primary_school.groups.csv").exists():
        print("The school is left out: CLUSTER_ATLAS_DATA does not name a folder with rich/primary_school.\n")
        return
    graph = read_graph(folder / "primary_school.edges.csv.gz")
    classes = pd.read_csv(folder / "primary_school.groups.csv", dtype=str).set_index("node")["group"]
    rows = []
    for window in (1800, 3600, 7200) if large else (3600,):
        for name, table in {
            "timeline": timeline(graph, window).table(),
            "timeline, memory 0": timeline(graph, window, memory=0).table(),
            "leidenalg": leiden_table(graph, window),
        }.items():
            rows.append(
                [f"{window // 60} min", name, *agreement(table, pd.factorize(table["node"].map(classes))[0])]
            )
    print("Primary school: AMI with the classes\n")
    print_table(["Window", "", "Within windows", "Pooled"], rows)


def events(large: bool) -> None:
    rows, seeds = [], 10 if large else 2
    for k, size, degree, mixing in _PLANTED:
        changing = merge_and_split(k, size)
        found, others, steady, scores = 0, 0, 0, []
        for seed in range(seeds):
            rng = np.random.default_rng(seed)
            graph = as_graph(planted_records(changing, degree, mixing, rng))
            story = timeline(graph, 1)
            told = {(event.kind, event.window) for event in story.history}
            hits = sum(
                bool({(kind, at), (kind, at + 1)} & told) for kind, at in (("merged", 4), ("split", 8))
            )
            found, others = found + hits, others + len(story.history) - hits
            tables = (story.table(), leiden_table(graph, 1))
            scores.append([agreement(table, planted_truth(table, changing))[0] for table in tables])
            unchanging = as_graph(planted_records(changing[:1] * len(changing), degree, mixing, rng))
            steady += len(timeline(unchanging, 1).history)
        counts = [f"{found} of {2 * seeds}", others, steady]
        rows.append([f"{k} × {size}", degree, str(mixing), *counts, *np.mean(scores, axis=0)])
    print("A planted merge and split in 12 windows, and the same groups without them\n")
    columns = ["Groups", "Records a node", "Mixing", "Found in time", "Other events", "Events when steady"]
    print_table([*columns, "AMI within windows", "leidenalg's"], rows)


def speed(large: bool, records: int = 1_000_000) -> None:
    timeline(as_graph(planted_records(merge_and_split(4, 50, 3), _DEGREE, 0.2, np.random.default_rng(0))), 1)
    rows = []
    for count in (records // 4, records, *(4 * records,) * large):
        groups = merge_and_split(max(4, 2 * count // (_WINDOWS * _DEGREE * 50)), 50, _WINDOWS)
        graph = as_graph(planted_records(groups, _DEGREE, 0.2, np.random.default_rng(0)))
        started = time.perf_counter()
        table = timeline(graph, 1).table()
        seconds = time.perf_counter() - started
        score, peer = agreement(table, planted_truth(table, groups))[0], ["", ""]
        if count == records:
            limit = _PATIENCE * seconds
            theirs = leiden_seconds(graph, None if large else limit)
            peer = (
                [f"{theirs:.1f}", f"{seconds / theirs:.2f}"]
                if theirs
                else [f"stopped after {limit:.0f}", f"under {1 / _PATIENCE:.2f}"]
            )
        rows.append([f"{count:,}", f"{seconds:.1f}", f"{seconds / count * 1e6:.1f}", score, *peer])
    print(f"Records in {_WINDOWS} windows\n")
    print_table(["Records", "Seconds", "Seconds a million", "AMI", "leidenalg's seconds", "Ratio"], rows)


def main() -> None:
    parts: dict[str, Callable[[bool], None]] = {"school": school, "events": events, "speed": speed}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(parts), help="Print one of the tables.")
    parser.add_argument(
        "--large", action="store_true", help="More windows, seeds and records, and let leidenalg finish."
    )
    arguments = parser.parse_args()
    for name, part in parts.items():
        if arguments.only in (None, name):
            part(arguments.large)


if __name__ == "__main__":
    main()
