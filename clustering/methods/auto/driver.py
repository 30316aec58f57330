"""The outline of Auto: propose, score, refine, choose, and weigh the evidence."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clustering.graph import Graph
from clustering.methods.auto.candidates import candidates, faint_groups
from clustering.methods.auto.evidence import Evidence
from clustering.methods.auto.judge import Candidate, Judge, ranked
from clustering.methods.auto.refine import improved
from clustering.methods.auto.verdict import verdict
from clustering.methods.auto.views import coarser, finer, runners_up
from clustering.support.progress import Progress, stage

_REFINED_EDGES = 300_000
_ROUND_EDGES = 1_000_000


class Choice(NamedTuple):
    """`views` has the chosen candidate under "best". `tried` counts those that it was chosen from."""

    views: dict[str, Candidate]
    evidence: Evidence
    tried: int


def choose(graph: Graph, seed: int, progress: Progress) -> Choice:
    """Auto's choice for a graph that has no isolated node."""
    judge, rng = Judge(graph), np.random.default_rng(seed)
    found = candidates(judge, rng, stage(progress, 0, 0.5))
    faint = faint_groups(judge, found, rng, stage(progress, 0.5, 0.55))
    starts = [candidate for candidate, _ in faint[:2]] + _worth_refining(judge, found)
    found += [candidate for candidate, _ in faint]
    tried = len(found)
    found += _refined(judge, starts, rng, stage(progress, 0.55, 0.85))
    best, evidence = verdict(judge, found, faint, rng, stage(progress, 0.85, 0.9))

    progress(0.9, "Looking for a coarser view")
    views = {"best": best, **runners_up(judge, best, found), "coarser": coarser(judge, best, rng)}
    progress(0.93, "Looking for a finer view")
    views["finer"] = finer(judge, best, rng)
    return Choice({name: view for name, view in views.items() if view}, evidence, tried)


def _worth_refining(judge: Judge, found: list[Candidate]) -> list[Candidate]:
    """The best of each method, and the finest candidate, from which merging can reach any scale."""
    leaders = {each.family: each for each in reversed(ranked(found))}
    first, *others = ranked(list(leaders.values()))
    finest = max((each for each in found if each.family == "Louvain"), key=lambda each: each.n_clusters)
    return list(dict.fromkeys([first, finest, *others]))[: judge.effort(_REFINED_EDGES, 1, 5)]


def _refined(judge: Judge, starts: list[Candidate], rng: Generator, progress: Progress) -> list[Candidate]:
    rounds, share = judge.effort(_ROUND_EDGES, 1, 6), 1 / len(starts)
    return [
        improved(judge, start, rounds, rng, stage(progress, at * share, (at + 1) * share))
        for at, start in enumerate(starts)
    ]
