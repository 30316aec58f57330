"""The graphs that benchmarks run on, and their conversion for the peers."""

import os
import tempfile
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

import clustering
from clustering import Graph
from clustering.support.arrays import Labels

SCRATCH = Path(tempfile.gettempdir()) / "cluster-atlas-benchmarks"


def public(name: str, kind: str = "real") -> Path:
    """A file among the public graphs under CLUSTER_ATLAS_DATA."""
    folder = os.environ.get("CLUSTER_ATLAS_DATA")
    if not folder:
        raise SystemExit("Set CLUSTER_ATLAS_DATA to the folder of public graphs (see docs/benchmarks.md).")
    return Path(folder) / kind / name


def from_pairs(n: int, pairs: np.ndarray) -> Graph:
    """An unweighted graph from rows of two node numbers. Loops and repeats are dropped."""
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    half = sparse.csr_array((np.ones(len(pairs), bool), (pairs[:, 0], pairs[:, 1])), shape=(n, n))
    return Graph((half + half.T).astype(float))


def lfr(n: int, mu: float, seed: int = 1) -> tuple[Graph, Labels]:
    """NetworKit's LFR graph and its groups: mean degree 20, at most 50; groups of 20 to 100 nodes."""
    path = SCRATCH / f"lfr-{n}-{mu}-{seed}.npz"
    if not path.exists():
        import networkit as nk

        threads = nk.getMaxNumberOfThreads()
        nk.setNumberOfThreads(1)  # on more, the graph differs from run to run
        nk.setSeed(seed, False)
        generator = nk.generators.LFRGenerator(n)
        generator.generatePowerlawDegreeSequence(20, 50, -2)
        generator.generatePowerlawCommunitySizeSequence(20, 100, -1)
        generator.setMu(mu)
        pairs = np.fromiter(generator.generate().iterEdges(), dtype=np.dtype((np.int32, 2)))
        nk.setNumberOfThreads(threads)
        SCRATCH.mkdir(exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}.npz")
        np.savez(draft, pairs=pairs, groups=generator.getPartition().getVector())
        draft.replace(path)
    with np.load(path) as saved:
        return from_pairs(n, saved["pairs"]), saved["groups"].astype(np.int64)


def labelled(name: str) -> tuple[Graph, Labels]:
    """The largest component of karate, football, polbooks, polblogs or email-Eu-core, and its groups."""
    if name == "karate":
        club = nx.karate_club_graph()
        return from_pairs(len(club), np.array(club.edges)), _codes([club.nodes[v]["club"] for v in club])
    if name == "email-Eu-core":
        graph = clustering.read_graph(public(f"{name}.txt")).largest_component()
        known = dict(
            line.split() for line in public(f"{name}-department-labels.txt").read_text().splitlines()
        )
        return graph, _codes([known[node] for node in graph.names])
    graph = clustering.read_graph(public(f"{name}.gml")).largest_component()
    return graph, _codes(graph.attributes["value"])


def with_known_groups(name: str) -> tuple[Graph, Labels]:
    """A graph of Ivashkin and Chebotarev's collection, and its groups."""
    graph = clustering.read_graph(public(f"{name}.gml.gz", "labelled"))
    return graph, _codes(graph.attributes["gt"])


def _codes(groups: Any) -> Labels:
    return pd.factorize(pd.Series(groups))[0].astype(np.int64)


def cond_mat() -> Graph:
    """The largest component of Cond-Mat 2005, with its two infinite weights read as 1."""
    return clustering.read_graph(public("cond-mat-2005.tsv.gz"), bad_weights="one").largest_component()


def dblp() -> Graph:
    return clustering.read_graph(public("com-dblp.csv.gz"))


def to_igraph(graph: Graph) -> Any:
    """The graph for igraph, with the edge attribute `weight`."""
    import igraph

    sources, targets, weights = graph.edges()
    pairs = np.column_stack([sources, targets])
    return igraph.Graph(n=graph.n_nodes, edges=pairs, edge_attrs={"weight": weights.tolist()})


def to_networkit(graph: Graph) -> Any:
    import networkit as nk

    sources, targets, weights = graph.edges()
    peer = nk.Graph(graph.n_nodes, weighted=graph.is_weighted)
    ends = (sources.astype(np.uint64), targets.astype(np.uint64))
    peer.addEdges((weights, ends) if graph.is_weighted else ends)
    return peer
