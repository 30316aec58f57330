"""Reading a large edge list beside pandas, the same at ten times the size, and refusals past a limit.

    python -m benchmarks.reading [--repeats 5] [--times 10]

Each measurement runs in a fresh process, after the imports. Memory is the rise of the resident set's peak.
"""

import argparse
import gzip
import multiprocessing
import resource
import statistics
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import psutil

from benchmarks.harness.report import print_table
from benchmarks.inputs.graphs import SCRATCH, public
from clustering import InputError, read_graph

_SPARE_MEGABYTES = 500


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    outcome: str


def with_atlas(path: Path, **options: Any) -> str:
    try:
        graph = read_graph(path, **options)
    except InputError as error:
        return str(error)
    return f"{graph.n_nodes:,} nodes, {graph.n_edges:,} edges"


def with_pandas(path: Path) -> str:
    """The least that keeps names as text. It is told the separator, and builds no matrix."""
    frame = pd.read_csv(path, sep="\t", header=None, dtype=str, na_filter=False)
    _, names = pd.factorize(pd.concat([frame[0], frame[1]], ignore_index=True))
    return f"{len(names):,} nodes, {len(frame):,} rows"


def _peak() -> int:
    """The resident set's peak in bytes. Unlike getrusage's, this one is not inherited from the parent."""
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.partition("VmHWM:")[2].split()[0])


def _measured(work: Callable[[], str], capped: bool) -> Cost:
    memory = psutil.Process().memory_info()
    if capped:
        cap = memory.data + _SPARE_MEGABYTES * 10**6
        resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
    start = time.perf_counter()
    outcome = work()
    return Cost(time.perf_counter() - start, (_peak() - memory.rss) / 1e6, outcome)


def cost(work: Callable[[], str], capped: bool = False) -> Cost:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measured, work, capped).result()


def copies(times: int, prefix: str = "") -> Path:
    """com-dblp `times` over, each copy on nodes of its own, with `prefix` before every name."""
    path = SCRATCH / f"dblp-{prefix}{times}.tsv.gz"
    if not path.exists():
        pairs = pd.read_csv(public("com-dblp.csv.gz"), sep="\t", header=None)
        span = int(pairs.to_numpy().max()) + 1
        draft = path.with_suffix(".part")
        with gzip.open(draft, "wt", compresslevel=6) as file:
            for copy in range(times):
                (prefix + (pairs + copy * span).astype(str)).to_csv(file, sep="\t", header=False, index=False)
        draft.replace(path)
    return path


def readings(repeats: int, times: int) -> Iterator[list[object]]:
    files = {
        "com-dblp": public("com-dblp.csv.gz"),
        "com-dblp, names that are no numbers": copies(1, "author"),
        f"com-dblp × {times}": copies(times),
    }
    for title, path in files.items():
        # Taking turns spreads any drift of the machine over both.
        rounds = [[cost(partial(read, path)) for read in (with_atlas, with_pandas)] for _ in range(repeats)]
        ours, theirs = (statistics.median(costs[at].seconds for costs in rounds) for at in (0, 1))
        peaks = [round(max(costs[at].megabytes for costs in rounds)) for at in (0, 1)]
        yield [title, rounds[0][0].outcome, ours, theirs, ours / theirs, *peaks]


def refusals() -> Iterator[list[object]]:
    block = b"1 2\n" * 1_000_000
    (SCRATCH / "bomb.gz").write_bytes(gzip.compress(block) * 2_500)
    with zipfile.ZipFile(SCRATCH / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("edges.txt", block * 50)
    (SCRATCH / "many.net").write_text("*Vertices 2000000000\n")
    (SCRATCH / "deep.json").write_text("[" * 1_000_000)
    cases = {
        "10 GB in a gzip of 10 MB": partial(with_atlas, SCRATCH / "bomb.gz"),
        "200 MB in a zip of 0.2 MB": partial(with_atlas, SCRATCH / "bomb.zip"),
        "Pajek that declares two billion nodes": partial(with_atlas, SCRATCH / "many.net"),
        "JSON a million levels deep": partial(with_atlas, SCRATCH / "deep.json"),
        "com-dblp with max_edges=500000": partial(with_atlas, public("com-dblp.csv.gz"), max_edges=500_000),
    }
    for title, work in cases.items():
        seconds, megabytes, message = cost(work, capped=True)
        yield [title, seconds, round(megabytes), message.partition(". ")[0]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--repeats", type=int, default=5, help="How many runs the median is taken of.")
    parser.add_argument("--times", type=int, default=10, help="How many copies make the larger file.")
    arguments = parser.parse_args()
    SCRATCH.mkdir(exist_ok=True)
    header = ["file", "graph", "read_graph (s)", "pandas (s)", "ratio", "read_graph (MB)", "pandas (MB)"]
    print_table(header, readings(arguments.repeats, arguments.times))
    print_table([f"input, with {_SPARE_MEGABYTES} MB to spare", "seconds", "MB", "answer"], refusals())


if __name__ == "__main__":
    main()
