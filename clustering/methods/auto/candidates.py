"""The clusterings that Auto chooses among: by modularity at searched resolutions, barycentric and GANC."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clustering.measures.main_body import in_body
from clustering.methods.agglomerative.curvature import peaks, plain_curves, search_range
from clustering.methods.agglomerative.levels import nassoc_hierarchy
from clustering.methods.agglomerative.refinement import refined
from clustering.methods.auto.beliefs import Beliefs, believed
from clustering.methods.auto.judge import CONVINCING_BITS, NO_MODULARITY, Candidate, Judge, ranked
from clustering.methods.auto.proposals import by_modularity, fitted_resolution, strengths_of
from clustering.methods.barycentric import BARYCENTRIC
from clustering.methods.baselines import leiden_labels
from clustering.parameters import checked
from clustering.support.arrays import Csr
from clustering.support.compilation import in_parallel
from clustering.support.progress import Progress, stage

# Up to here, restarts of Leiden cover the ground, and compiling two more methods would be most of the wait.
_TINY_EDGES = 400
# Beyond this, Leiden and GANC would each cost as much as all the rest, and refinement makes up for them.
_LARGE_EDGES = 250_000
_SEARCH_EDGES = 1_000_000
_RESTART_EDGES = 20_000
_CLEAR_BITS_AN_EDGE = 0.25
_MOST_BELIEFS = 1_500_000  # edges times groups
_FAINT_KS = (2, 3, 4, 8, 16, 32, 64)
_FINE_NEIGHBOURHOODS = 16  # at resolution r, no cluster gains from having over n / r nodes
_STRIDE = 2.0  # the factor from one resolution to the next, where nothing is known beyond it
_ALIKE = 1.1  # resolutions closer than this factor are not both tried


class Probe(NamedTuple):
    """Modularity's clusters for one reading of the weights, at one resolution."""

    reading: str
    resolution: float
    found: Candidate


def candidates(judge: Judge, rng: Generator, progress: Progress) -> list[Candidate]:
    """Every candidate, unrefined. The larger the graph, the fewer."""
    edges, readings = judge.graph.n_edges, _readings(judge)
    probes = _searched(judge, readings, rng, stage(progress, 0, 0.6))
    found, best = [probe.found for probe in probes], _best(probes)
    if edges <= _LARGE_EDGES:
        for turn in range(judge.effort(_RESTART_EDGES, 1, 8)):
            progress(0.6, "Running Leiden")
            resolution = 1.0 if turn % 2 else best.resolution
            labels = leiden_labels(readings[best.reading], resolution, _seed(rng))
            found.insert(turn, judge(labels, "Leiden", _title("Leiden", best.reading, resolution)))
    if edges > _TINY_EDGES:
        found.append(_barycentric(judge, _seed(rng), stage(progress, 0.7, 0.85)))
    if _TINY_EDGES < edges <= _LARGE_EDGES:
        found += _ganc_levels(judge, ranked(found)[0], stage(progress, 0.85, 1))
    return found


def faint_groups(
    judge: Judge, found: list[Candidate], rng: Generator, progress: Progress
) -> list[tuple[Candidate, Beliefs]]:
    """If nothing `found` saves much, what belief propagation finds convincing, the most convincing first."""
    graph = judge.graph
    if graph.n_edges <= _TINY_EDGES or ranked(found)[0].bits > _CLEAR_BITS_AN_EDGE * graph.n_edges:
        return []
    start = max(found, key=lambda each: each.fit.modularity)
    ks = [k for k in _FAINT_KS if k * graph.n_edges <= _MOST_BELIEFS and 6 * k <= graph.n_nodes]
    faint = []
    for at, k in enumerate(ks):
        beliefs = believed(
            judge.plain, start.labels, k, rng, stage(progress, at / len(ks), (at + 1) / len(ks))
        )
        if beliefs.bits > CONVINCING_BITS:
            candidate = judge(beliefs.labels, "Belief propagation", f"Belief propagation for {k} groups")
            # Around a giant hub Bethe's estimate fails, and vouches for splits that have no modularity.
            if candidate.fit.modularity > max(start.fit.modularity / 3, NO_MODULARITY):
                faint.append((candidate, beliefs))
    return sorted(faint, key=lambda pair: -pair[1].bits)


def _readings(judge: Judge) -> dict[str, Csr]:
    """Weights may carry the groups, hide them under outliers, or be noise. The score will tell."""
    readings = {"": judge.graph.csr}
    if judge.graph.is_weighted:
        readings["on ranked weights"] = judge.plain._replace(weights=judge.scorer.classes.astype(float) + 0.5)
        readings["without weights"] = judge.plain
    return readings


def _searched(judge: Judge, readings: dict[str, Csr], rng: Generator, progress: Progress) -> list[Probe]:
    """Search for the resolution whose clusters save the most bits.

    The search starts from both ends: from 1, and from a resolution high enough that no cluster outgrows a
    few neighbourhoods. After that it takes two steps at a time, which run side by side.
    """
    strengths = {name: strengths_of(csr) for name, csr in readings.items()}

    def probe(job: tuple[tuple[str, float], Generator]) -> Probe:
        (name, resolution), own = job
        labels = by_modularity(readings[name], strengths[name], resolution, own)
        return Probe(name, resolution, judge(labels, "Louvain", _title("Louvain", name, resolution)))

    graph, rounds = judge.graph, judge.effort(_SEARCH_EDGES, 2, 6)
    fine = _rounded(max(_STRIDE, graph.n_nodes**2 / (2 * graph.n_edges) / _FINE_NEIGHBOURHOODS))
    first = (1.0, fine) if rounds == 2 else (1.0, fine, _rounded(fine * _STRIDE**2))
    wanted = [(name, resolution) for name in readings for resolution in first]
    probes: list[Probe] = []
    for done in range(rounds):
        for at in range(0, len(wanted), 2):
            progress((done + at / len(wanted)) / rounds, "Searching for the scale of the groups")
            pair = wanted[at : at + 2]
            probes += in_parallel(probe, zip(pair, rng.spawn(len(pair)), strict=True))
        if done + 1 < rounds:
            name = _best(probes).reading
            tried = [each for each in probes if each.reading == name]
            wanted = [(name, each) for each in _next_resolutions(tried, readings[name], done == 0)]
    return probes


def _next_resolutions(tried: list[Probe], csr: Csr, from_all: bool) -> list[float]:
    """Two new resolutions: those that fit the clusters found so far, or else steps to either side."""
    best, known = _best(tried), [each.resolution for each in tried]
    strengths, here = strengths_of(csr), best.resolution
    below = max((each for each in known if each < here), default=here / _STRIDE**2)
    above = min((each for each in known if each > here), default=here * _STRIDE**2)
    fitted = [
        fitted_resolution(csr, strengths, each.found.labels) for each in (tried if from_all else [best])
    ]
    new: list[float] = []
    for each in (*fitted, math.sqrt(here * below), math.sqrt(here * above)):
        if all(max(each / other, other / each) > _ALIKE for other in known + new):
            new.append(_rounded(each))
    return new[:2]


def _best(probes: list[Probe]) -> Probe:
    return max(probes, key=lambda probe: round(probe.found.bits, 6))


def _rounded(resolution: float) -> float:
    return float(f"{resolution:.2g}")


def _title(method: str, reading: str, resolution: float) -> str:
    return f"{method} at resolution {resolution:,g} {reading}".strip()


def _seed(rng: Generator) -> int:
    return int(rng.integers(2**31))


def _barycentric(judge: Judge, seed: int, progress: Progress) -> Candidate:
    defaults = checked(BARYCENTRIC.parameters, {}, BARYCENTRIC.name)
    return judge(BARYCENTRIC.run(judge.graph, seed, progress, **defaults).labels, "Barycentric")


def _ganc_levels(judge: Judge, leader: Candidate, progress: Progress) -> list[Candidate]:
    """GANC's refined levels at the highest peaks of curvature, and at the number of clusters that leads."""
    graph = judge.graph
    hierarchy = nassoc_hierarchy(graph, stage(progress, 0, 0.5))
    highest = peaks(plain_curves(hierarchy), *search_range(hierarchy, None, None))
    leading = len(np.unique(leader.labels[in_body(graph)]))
    found = []
    for k in list(dict.fromkeys([leading, *highest]))[: judge.effort(_SEARCH_EDGES // 4, 2, 4)]:
        labels = refined(graph.csr, hierarchy.cut(k), stage(progress, 1, 1))[0]
        found.append(judge(labels, "GANC", f"GANC at k = {k:,}"))
    return found
