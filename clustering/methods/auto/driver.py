"""The outline of Auto: search, choose the level to show first, and nest the others around it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clustering.evidence import network as evidence
from clustering.evidence.texture import excess_of_triangles
from clustering.graph import Graph
from clustering.measures.agreement import Overlaps
from clustering.measures.description_length import Scorer
from clustering.methods.auto.merging import merged_to, tidied
from clustering.methods.auto.nesting import Levels, nested
from clustering.methods.auto.network import Network
from clustering.methods.auto.search import CONVINCING_BITS, STEADY, Search, search
from clustering.methods.auto.smoothing import smoothed
from clustering.support.arrays import Labels, summed
from clustering.support.louvain import Tick, louvain, moved, without_gaps
from clustering.support.progress import Progress, stage

_BLURRED = 0.5  # steadiness
_EVENLY_DENSE = 1.2  # triangles over those expected. Real groups have more.
_MOST_TRIES = 3
_RETRIED_EDGES = 150_000
_FEW_EDGES = 400  # up to here, no groups can be both faint and beyond chance
_DOUBLINGS = 30  # of the resolution, after which single nodes are as good a start as any


class Choice(NamedTuple):
    found: Search
    levels: Levels
    bits: list[float]  # saved by each level
    is_faint: bool


def choose(graph: Graph, seed: int, k: int | None, least: int, progress: Progress) -> Choice:
    """Auto's levels. The first choice has `k` clusters if that is given, and none under `least` nodes."""
    scorer = Scorer(graph)
    found = graph.derived(
        ("auto", seed), lambda: search(graph, scorer, np.random.default_rng(seed), stage(progress, 0, 0.7))
    )
    network, best, rng = found.network, found.ranked()[0], np.random.default_rng([seed, 1])

    def tick() -> None:
        progress(0.75, "Settling the boundaries")

    labels, faint = best.labels[found.atoms], None
    if k:
        labels = _exactly(graph, found, k, least, rng, tick)
    else:
        if found.steadiness < STEADY:
            if _looks_planted(graph, scorer, labels, rng):
                labels = max((rung.labels[found.atoms] for rung in found.rungs), key=scorer.bits)
                labels = _improved(network, labels, scorer.bits, rng, tick)
            else:
                labels = _improved(network, labels, lambda each: found.worth(network.fit(each)), rng, tick)
        if found.steadiness < _BLURRED and graph.n_edges > _FEW_EDGES and graph.opposed is None:
            faint = _if_faint(graph, scorer, labels, rng, tick)
        labels = tidied(network, labels if faint is None else faint, least)
    levels = nested(found, labels, least, lambda: progress(0.85, "Nesting the levels"))
    return Choice(found, levels, [scorer.bits(each) for each in levels.labels], faint is not None)


def _looks_planted(graph: Graph, scorer: Scorer, labels: Labels, rng: Generator) -> bool:
    """Whether the clusters are as the description length's model has them, so that it can be the judge.

    Real groups have more triangles than it allows, which it takes for ever smaller groups.
    """
    if graph.is_weighted or graph.opposed is not None or scorer.bits(labels) <= CONVINCING_BITS:
        return False
    return excess_of_triangles(evidence.Network.of(graph), labels, rng) <= _EVENLY_DENSE


def _polished(network: Network, labels: Labels, rng: Generator, tick: Tick) -> Labels:
    """The same clusters with better boundaries."""
    mass = network.masses(network.resolution_of(network.fit(labels)))
    return smoothed(network, moved(network.csr, mass, rng, labels, tick), tick)


def _improved(
    network: Network, labels: Labels, worth: Callable[[Labels], float], rng: Generator, tick: Tick
) -> Labels:
    """Polish a rung, then undo wrong merges: cut its clusters where a fresh search does, and merge again."""
    labels = _polished(network, labels, rng, tick)
    for _ in range(min(_RETRIED_EDGES // network.n_edges, _MOST_TRIES)):
        mass = network.masses(network.resolution_of(network.fit(labels)))
        parts = Overlaps.of(labels, louvain(network.csr, mass, rng, None, tick)).of_node
        merged = louvain(network.shrunk(parts).csr, summed(parts, mass), rng, None, tick)[parts]
        labels = max(labels, _polished(network, merged, rng, tick), key=worth)
    return labels


def _if_faint(graph: Graph, scorer: Scorer, labels: Labels, rng: Generator, tick: Tick) -> Labels | None:
    if scorer.bits(labels) > CONVINCING_BITS:
        return None
    from clustering.methods.auto.beliefs import faint_groups

    return faint_groups(graph, labels, rng, tick)


def _exactly(graph: Graph, found: Search, k: int, least: int, rng: Generator, tick: Tick) -> Labels:
    """k clusters in the main body, merged from the coarsest clustering that has enough. Pieces stay whole."""
    network = found.network

    def tidy(labels: Labels) -> Labels:
        whole = np.where(network.sizes > 0, labels + graph.n_components, graph.components)
        return tidied(network, without_gaps(whole), least)

    def starts() -> Iterator[Labels]:
        for rung in sorted(found.rungs, key=lambda rung: rung.k):
            if rung.k >= k or rung is found.rungs[0]:
                yield rung.labels[found.atoms]
        resolution = network.resolution_of(found.rungs[0].fit)
        for doublings in range(1, _DOUBLINGS):
            labels = louvain(network.csr, network.masses(resolution * 2**doublings), rng, None, tick)
            yield Overlaps.of(found.rungs[0].labels[found.atoms], labels).of_node
            if labels.max() + 1 == len(labels):
                return
        yield np.arange(len(network))

    labels = graph.components
    for start in map(tidy, starts()):
        labels = max(labels, start, key=network.body_clusters)
        if network.body_clusters(labels) >= k:
            break
    if k > found.rungs[0].k:  # parts of the finest groups, which moves would mix
        labels = merged_to(network, labels, k, tick, found.rungs[0].labels[found.atoms])
        return merged_to(network, labels, k, tick)
    labels = merged_to(network, labels, k, tick)
    if network.opposition:  # clusters that oppose each other merge last
        labels = merged_to(Network.of(graph, graph.csr.weights), labels, k, tick)
    better = tidy(_polished(network, labels, rng, tick))
    return better if better.max() == labels.max() else labels
