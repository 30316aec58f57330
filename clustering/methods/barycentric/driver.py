"""The outline of the method: Figure 2 of Cohen, "Barycentric Graph Clustering"."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from clustering.graph import Graph
from clustering.measures.coherence import EdgeLengths
from clustering.methods.barycentric.cleanup import cleaned_up, stripped, without_pendants
from clustering.methods.barycentric.cutting import Scores, edge_lengths, scored, short_edges
from clustering.methods.barycentric.motion import mean_lengths
from clustering.methods.barycentric.springs import Model, Springs, in_bare_clique, normalised
from clustering.support.arrays import Labels
from clustering.support.compilation import in_parallel
from clustering.support.progress import Progress, stage
from clustering.support.structure import connected_parts


class Options(NamedTuple):
    iterations: int
    starts: int
    slacken: bool
    cleanup: int
    ignore_pendants: bool
    hops: int
    threshold: float


def pull_and_cut(
    graph: Graph, model: Model, options: Options, seed: int, progress: Progress
) -> tuple[Labels, EdgeLengths]:
    """Each node's cluster, and each edge's mean length and score."""
    if options.ignore_pendants:
        return _ignoring_pendants(graph, model, options, seed, progress)
    whole = normalised(graph)

    def trials(taut: Springs, starts: range) -> Scores:
        gains = model(taut.strengths, graph.components)
        part = stage(progress, 0.9 * starts.start / options.starts, 0.9 * starts.stop / options.starts)
        lengths = mean_lengths(whole, taut, gains, starts, options.iterations, seed, part)
        return scored(whole, lengths, options.hops)

    midway = options.starts // 2 if options.slacken else 0
    taut = short_edges(whole, trials(whole, range(midway)), options.threshold) if midway else whole
    scores = trials(taut, range(midway, options.starts))

    progress(0.9, "Cutting long edges")
    short = short_edges(whole, scores, options.threshold)
    pieces, lengths = _pieces_and_lengths(whole, short, scores)
    labels = cleaned_up(whole, short, pieces, options.cleanup)
    return _with_cliques_whole(graph, whole, labels), lengths


def _pieces_and_lengths(whole: Springs, short: Springs, scores: Scores) -> tuple[Labels, EdgeLengths]:
    """Neither job divides well among threads, so the two run side by side."""
    everyone = np.zeros(len(whole.strengths), np.int64)
    jobs: list[Callable[[], Any]] = [
        lambda: connected_parts(short.indptr, short.indices, everyone),
        lambda: edge_lengths(whole, scores),
    ]
    pieces, lengths = in_parallel(lambda job: job(), jobs)
    return pieces, lengths


def _with_cliques_whole(graph: Graph, whole: Springs, labels: Labels) -> Labels:
    """All edges of a bare clique have the same expected length: only chance can have cut it (section 5)."""
    return np.where(in_bare_clique(graph, whole), graph.n_nodes + graph.components, labels)


def _ignoring_pendants(
    graph: Graph, model: Model, options: Options, seed: int, progress: Progress
) -> tuple[Labels, EdgeLengths]:
    core, kept = without_pendants(graph)
    labels, of_core = pull_and_cut(core, model, options._replace(ignore_pendants=False), seed, progress)
    lengths = np.full((2, graph.n_edges), np.nan, np.float32)
    lengths[:, kept] = of_core
    return stripped(core, labels) if options.cleanup else labels, EdgeLengths(*lengths)
