"""Our speed beside each peer's: python -m benchmarks.speed [ROW ...].

Each contender runs warm, in its own process. Converting the graph for a peer is off the clock. Our runs get
a fresh graph each time, and pay for its components and scaled weights.
"""

import argparse
import math
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.harness import contenders
from benchmarks.harness.contenders import K, ours
from benchmarks.harness.measuring import Judge, Load, Measurement, Prepare, measure
from benchmarks.harness.report import print_table
from benchmarks.inputs import graphs
from clustering import Graph, generators
from clustering.support.arrays import Labels

_HEADER = (
    "Row",
    "Edges",
    "Contender",
    "Seconds",
    "Ours / theirs",
    "Target",
    "Peak MB",
    "Bytes an edge",
    "Quality",
)
_SPECTRAL_K = 50


class Peer(NamedTuple):
    prepare: Prepare
    target: float | None = None  # for our time over its


class Row(NamedTuple):
    load: Load
    prepare: Prepare
    peers: Mapping[str, Peer]
    judge: Judge


def _cond_mat() -> tuple[Graph, None]:
    return graphs.cond_mat(), None


def _dblp() -> tuple[Graph, None]:
    return graphs.dblp(), None


def _small() -> tuple[Graph, Labels]:
    graph = generators.lfr(3000, weighted=True)
    return graph, graph.attributes["group"].to_numpy()


def _star(n: int) -> tuple[Graph, None]:
    return graphs.from_pairs(n + 1, np.column_stack([np.zeros(n, np.int32), np.arange(1, n + 1)])), None


def _power_law(n: int, edges: int, exponent: float, near: float = 0) -> tuple[Graph, None]:
    """Chung and Lu's model, with about that many edges, in a random order of the nodes.

    The share `near` of the edges instead join random nodes of one group of 500.
    """
    rng, local = np.random.default_rng(0), int(near * edges)
    odds = np.cumsum(np.arange(1, n + 1) ** (-1 / (exponent - 1)))
    far = np.searchsorted(odds, rng.uniform(0, odds[-1], (edges - local, 2)))
    ends = rng.integers(n, size=local, dtype=np.int32)
    partners = np.minimum(ends - ends % 500 + rng.integers(500, size=local, dtype=np.int32), n - 1)
    order = rng.permutation(n).astype(np.int32)
    pairs = np.concatenate([rng.permutation(order)[far], order[np.column_stack([ends, partners])]])
    return graphs.from_pairs(n, pairs), None


def _rows() -> dict[str, Row]:
    million, ten_million = partial(graphs.lfr, 100_000, 0.3), partial(graphs.lfr, 1_000_000, 0.3)
    by_q, by_nassoc = contenders.agreement_and_q, contenders.mean_nassoc
    plm_and_plp = {
        "NetworKit PLM": Peer(partial(contenders.networkit, "PLM"), 0.5),
        "NetworKit PLP": Peer(partial(contenders.networkit, "PLP"), 0.6),
    }
    solvers = {
        f"scikit-learn, {solver}": Peer(partial(contenders.spectral_clustering, solver, _SPECTRAL_K), 1)
        for solver in ("amg", "lobpcg", "arpack")
    }
    barycentric = (partial(ours, "barycentric"), plm_and_plp, by_q)
    auto = (partial(ours, "auto"), {"igraph Infomap": Peer(contenders.infomap, 0.3)}, by_q)
    plm = {"NetworKit PLM": Peer(partial(contenders.networkit, "PLM"), 2)}
    paris = {"scikit-network Paris": Peer(contenders.paris, 0.2)}
    ganc = (partial(ours, "ganc"), paris, contenders.mean_nassoc_of_level)
    fastgreedy = {"igraph fastgreedy": Peer(contenders.fastgreedy, 0.5)}
    multilevel = (partial(ours, "multilevel", k=K), {"METIS": Peer(contenders.metis, 2)}, by_nassoc)
    forces = {"igraph Fruchterman–Reingold": Peer(contenders.fruchterman_reingold, 0.5)}
    ganc_alone: dict[str, Load] = {
        "ganc-star-100k": partial(_star, 100_000),
        "ganc-star-1m": partial(_star, 1_000_000),
        "ganc-power-law-500k": partial(_power_law, 100_000, 500_000, 2.1),
        "ganc-power-law-5m": partial(_power_law, 1_000_000, 5_000_000, 2.1),
        "ganc-16m": partial(_power_law, 3_800_000, 16_600_000, 3, near=0.7),
    }
    return {
        "barycentric-1m": Row(million, *barycentric),
        "barycentric-10m": Row(ten_million, *barycentric),
        "auto-1m": Row(million, *auto),
        "auto-10m": Row(ten_million, partial(ours, "auto"), plm, by_q),
        "auto-dblp": Row(_dblp, *auto),
        "ganc-cond-mat": Row(_cond_mat, *ganc),
        "ganc-dblp": Row(_dblp, *ganc),
        "newman-cond-mat": Row(_cond_mat, partial(ours, "newman"), fastgreedy, by_q),
        "multilevel-cond-mat": Row(_cond_mat, *multilevel),
        "multilevel-dblp": Row(_dblp, *multilevel),
        "spectral-2-cond-mat": Row(_cond_mat, partial(ours, "spectral-2", k_max=_SPECTRAL_K), solvers, by_q),
        "layout-cond-mat": Row(_cond_mat, contenders.our_layout, forces, contenders.edge_length),
        **{name: Row(load, partial(ours, "ganc"), {}, by_nassoc) for name, load in ganc_alone.items()},
    }


def _lines(name: str, row: Row, options: argparse.Namespace) -> Iterator[list[str]]:
    def measured(prepare: Prepare) -> Measurement | str:
        load = _small if options.small else row.load
        return measure(load, prepare, row.judge, options.threads, options.repeats, options.limit)

    own = measured(row.prepare)
    yield _line(name, "Cluster Atlas", own)
    for title, peer in ({} if options.alone else row.peers).items():
        theirs, ratio, target = measured(peer.prepare), "", ""
        if isinstance(own, Measurement) and isinstance(theirs, Measurement):
            ratio = f"{own.seconds / theirs.seconds:.2f}"
            if peer.target:
                target = (
                    f"≤ {peer.target:g}{'' if own.seconds <= peer.target * theirs.seconds else ' MISSED'}"
                )
        yield _line(name, title, theirs, ratio, target)


def _line(name: str, title: str, found: Measurement | str, ratio: str = "", target: str = "") -> list[str]:
    if isinstance(found, str):
        return [name, "", title, found, "", "", "", "", ""]
    memory = [f"{found.memory / 1e6:,.0f}", f"{found.memory / found.edges:,.0f}"]
    memory = ["", ""] if math.isnan(found.memory) else memory
    return [name, f"{found.edges:,}", title, f"{found.seconds:.3f}", ratio, target, *memory, found.quality]


def main() -> None:
    rows = _rows()
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"Rows: {', '.join(rows)}.")
    parser.add_argument("rows", nargs="*", metavar="ROW", help="any part of a row's name; by default, all")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=5, help="at most; they stop after 20 s in all")
    parser.add_argument("--limit", type=float, default=900, help="seconds before a contender is stopped")
    parser.add_argument("--alone", action="store_true", help="leave out the peers")
    parser.add_argument(
        "--small", action="store_true", help="one small graph throughout, to check the set-up"
    )
    options = parser.parse_args()
    if unknown := [part for part in options.rows if not any(part in name for name in rows)]:
        parser.error(f"No row is named {unknown[0]!r}. The rows are: {', '.join(rows)}.")
    chosen = [name for name in rows if any(part in name for part in options.rows or [""])]
    print_table(_HEADER, (line for name in chosen for line in _lines(name, rows[name], options)))


if __name__ == "__main__":
    main()
