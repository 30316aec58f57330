"""The whole command beside a script that does the same job: python -m benchmarks.command [ROW ...].

The clock runs from the start of a process to its end. Ours and the peer's take turns, and medians count.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyarrow import csv, parquet
from sklearn.metrics import adjusted_rand_score

from benchmarks.harness.report import print_table
from benchmarks.inputs import graphs

_HEADER = ("Row", "Ours", "Beside", "Theirs", "Ratio", "Target", "Quality")
_GROUP, _INSIDE, _EDGES_A_BLOCK = 50, 0.75, 4_000_000

_INFOMAP = """
import sys, igraph, pandas
graph = igraph.Graph.Read_GML(sys.argv[1]).as_undirected().simplify()
labels = graph.community_infomap(trials=int(sys.argv[2])).membership
print(pandas.DataFrame({"node": graph.vs["label"], "cluster": labels}).to_csv(index=False))
"""
_PLM = """
import sys, networkit, pandas
graph = networkit.graphio.EdgeListReader(",", 0, commentPrefix="s").read(sys.argv[1])
labels = networkit.community.PLM(graph).run().getPartition().getVector()
pandas.DataFrame({"node": range(len(labels)), "cluster": labels}).to_parquet(sys.argv[2])
"""


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def _run(words: Sequence[object], **environment: str) -> Cost:
    started, quiet = time.perf_counter(), subprocess.DEVNULL
    command = [sys.executable, *map(str, words)]
    process = subprocess.Popen(command, stdout=quiet, stderr=quiet, env=os.environ | environment)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        raise SystemExit(f"This failed: {' '.join(command)}")
    return Cost(time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e9)


def _in_turn(commands: Sequence[Sequence[object]], repeats: int) -> list[Cost]:
    rounds = [[_run(command) for command in commands] for _ in range(repeats)]
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]


def _ours(*words: object) -> list[object]:
    return ["-m", "clustering", "run", *words]


def _line(
    row: str, ours: float, beside: str, theirs: float, most: float | None, unit: str = "s"
) -> list[str]:
    target = "" if most is None else f"≤ {most:g}{'' if ours <= most * theirs else ' MISSED'}"
    return [row, f"{ours:.2f} {unit}", beside, f"{theirs:.2f} {unit}", f"{ours / theirs:.2f}", target]


def planted_file(edges: int) -> tuple[Path, np.ndarray]:
    """A CSV file with a tenth as many nodes as edges, in groups, under shuffled ids; and each id's group."""
    n, rng, path = edges // 10, np.random.default_rng(0), graphs.SCRATCH / f"planted-{edges}.csv"
    ids = rng.permutation(n)
    if not path.exists():
        graphs.SCRATCH.mkdir(exist_ok=True)
        schema, draft = pa.schema({"source": pa.int64(), "target": pa.int64()}), path.with_suffix(".part")
        with draft.open("wb") as file:
            file.write(b"source,target\n")
            with csv.CSVWriter(file, schema, write_options=csv.WriteOptions(include_header=False)) as writer:
                for start in range(0, edges, _EDGES_A_BLOCK):
                    ends, far = rng.integers(n, size=(2, min(_EDGES_A_BLOCK, edges - start)))
                    near = ends - ends % _GROUP + far % _GROUP
                    others = np.where(rng.random(len(ends)) < _INSIDE, near, far)
                    writer.write_table(pa.table([ids[ends], ids[others]], schema=schema))
        draft.replace(path)
    return path, np.argsort(ids) // _GROUP


def _agreement(output: Path, groups: np.ndarray) -> str:
    table = parquet.read_table(output, columns=["node", "cluster"])
    found, planted = table["cluster"].to_numpy(), groups[table["node"].cast(pa.int64()).to_numpy()]
    return f"{adjusted_rand_score(planted, found):.3f}"


def _small(repeats: int) -> Iterator[list[str]]:
    file = graphs.public("polblogs.gml")
    _run(_ours(file))
    ours, usual, once = _in_turn(
        [_ours(file), ["-c", _INFOMAP, file, 10], ["-c", _INFOMAP, file, 1]], repeats
    )
    yield [*_line("polblogs", ours.seconds, "igraph's Infomap, as it comes", usual.seconds, 1.3), ""]
    yield [*_line("polblogs", ours.seconds, "igraph's Infomap, one trial", once.seconds, 1.3), ""]
    firsts = []
    for _ in range(repeats):
        with TemporaryDirectory() as empty:
            firsts.append(_run(_ours(file), NUMBA_CACHE_DIR=empty).seconds)
    yield [*_line("polblogs, nothing compiled", statistics.median(firsts), "later runs", ours.seconds, 4), ""]


def _large(repeats: int, huge: bool) -> Iterator[list[str]]:
    with TemporaryDirectory() as folder:
        mine, peers = Path(folder, "ours.parquet"), Path(folder, "theirs.parquet")
        file, groups = planted_file(8_000_000)
        _run(_ours(planted_file(1_000_000)[0], "-o", mine))
        ours, theirs = _in_turn([_ours(file, "-o", mine), ["-c", _PLM, file, peers]], repeats)
        quality = f"ARI {_agreement(mine, groups)} against {_agreement(peers, groups)}"
        yield [*_line("8m", ours.seconds, "NetworKit's PLM", theirs.seconds, 1.5), quality]
        yield [*_line("8m, memory", ours.gigabytes, "NetworKit's PLM", theirs.gigabytes, 2, "GB"), ""]
        if huge:
            file, groups = planted_file(80_000_000)
            cost = _run(_ours(file, "-o", mine))
            yield [*_line("80m", cost.seconds, "our 8m", ours.seconds, 13), f"ARI {_agreement(mine, groups)}"]
            yield [*_line("80m, memory", cost.gigabytes, "the limit", 10, 1, "GB"), ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help="polblogs, 8m or 80m; by default, all")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    rows = options.rows or ["polblogs", "80m"]
    if unknown := set(rows) - {"polblogs", "8m", "80m"}:
        parser.error(f"No row is named {unknown.pop()!r}.")

    def lines() -> Iterator[list[str]]:
        if "polblogs" in rows:
            yield from _small(options.repeats)
        if {"8m", "80m"} & set(rows):
            yield from _large(options.repeats, "80m" in rows)

    print_table(_HEADER, lines())


if __name__ == "__main__":
    main()
