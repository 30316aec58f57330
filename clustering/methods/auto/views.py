"""Other ways to see the graph than the chosen one: runners-up, and a coarser and a finer view of it."""

import math

import numpy as np
from numpy.random import Generator

from clustering.methods.auto.judge import CONVINCING_BITS, NO_MODULARITY, Candidate, Judge, ranked
from clustering.methods.auto.proposals import climb, parts_of
from clustering.support.structure import contracted

RUNNERS_UP = ("runner-up", "second runner-up")

_STEP = 1.5  # the least factor between the numbers of clusters of two views, and between resolutions
_MOST_TRIES = 20
_FINER_EDGES = 2_000_000
_DIFFERENT = 0.02  # of the nodes
_COMPARABLE = 0.8  # of the chosen one's modularity
_NEARLY_ALL = 0.9
_MOSTLY_ALONE = 0.5


def runners_up(judge: Judge, chosen: Candidate, others: list[Candidate]) -> dict[str, Candidate]:
    """The best of the candidates that differ from the chosen one, and from each other."""
    if chosen.bits < CONVINCING_BITS:  # then the most bits go to whatever splits least
        others = [each for each in others if each.fit.modularity > _COMPARABLE * chosen.fit.modularity]
    kept = [chosen]
    for each in ranked(others):
        if len(kept) <= len(RUNNERS_UP) and _is_a_view(judge, each) and all(_differ(each, o) for o in kept):
            kept.append(each)
    return dict(zip(RUNNERS_UP, kept[1:], strict=False))


def coarser(judge: Judge, chosen: Candidate, rng: Generator) -> Candidate | None:
    """Whole clusters merged by modularity, at a resolution from 1 down that merges enough, but not all."""
    graph = judge.graph
    between = contracted(graph.csr, chosen.labels)[0]
    volumes, sizes = np.bincount(chosen.labels, graph.strengths), np.bincount(chosen.labels)
    cuts = chosen.n_clusters - graph.n_components
    resolution, too_low, too_high = 1.0, 0.0, _STEP
    for _ in range(_MOST_TRIES if cuts > 1 else 0):
        merged = climb(between, volumes * np.sqrt(resolution / volumes.sum()), rng)
        left = merged.max() + 1 - graph.n_components
        if _STEP * left > cuts:
            too_high = resolution
        elif left == 0 or np.bincount(merged, sizes).max() >= _NEARLY_ALL * graph.n_nodes:
            too_low = resolution
        else:
            return judge(merged[chosen.labels], "Related clusters merged")
        resolution = math.sqrt(too_low * too_high) if too_low else resolution / _STEP
    return None


def finer(judge: Judge, chosen: Candidate, rng: Generator) -> Candidate | None:
    """Each cluster split by modularity, at the first resolution from a low one up that splits enough."""
    graph, tries = judge.graph, judge.effort(_FINER_EDGES, 1, 4)
    wanted, parts = chosen.n_clusters + (_STEP - 1) * (chosen.n_clusters - graph.n_components), chosen.labels
    for step in range(1 - tries, 1):
        parts = parts_of(graph.csr, chosen.labels, rng, _STEP ** (step / 2))
        if parts.max() + 1 > wanted:
            break
    if parts.max() + 1 == chosen.n_clusters:
        return None
    found = judge(parts, "Clusters split into their parts")
    return found if _is_a_view(judge, found) else None


def _is_a_view(judge: Judge, found: Candidate) -> bool:
    """Real groups: neither one cluster with nearly everything, nor mostly single nodes."""
    sizes, n = np.bincount(found.labels), judge.graph.n_nodes
    lopsided = sizes.max() >= _NEARLY_ALL * n or (sizes == 1).sum() >= _MOSTLY_ALONE * n
    return found.fit.modularity > NO_MODULARITY and not lopsided


def _differ(one: Candidate, other: Candidate) -> bool:
    """Whether enough nodes lie outside the largest overlap of their cluster, seen from either side."""
    pairs, counts = np.unique(one.labels * other.n_clusters + other.labels, return_counts=True)
    for side in np.divmod(pairs, other.n_clusters):
        largest = np.zeros(side.max() + 1, np.int64)
        np.maximum.at(largest, side, counts)
        if largest.sum() < (1 - _DIFFERENT) * len(one.labels):
            return True
    return False
