"""The scale of groups that are real, but too small or sparse for the description length to place.

Naming such groups costs more than they save, so that score prefers too few of them. The map equation has no
such cost: Rosvall and Bergstrom, "Maps of random walks on complex networks reveal community structure". It
finds groups in noise as well, so it picks a scale and never counts as evidence.
"""

import math

import numpy as np
from numpy.random import Generator
from scipy import sparse
from scipy.special import entr

from clustering.measures.quality import ratio
from clustering.methods.auto.judge import Candidate, Judge
from clustering.methods.auto.proposals import by_modularity, inside_of, strengths_of
from clustering.methods.baselines import leiden_labels
from clustering.support.arrays import Csr, Labels
from clustering.support.progress import Progress

_RESOLUTIONS = (0.7, 1, 1.4, 2, 2.8, 4, 5.6, 8, 11, 16, 32, 64, 128, 256, 512, 1024)
_PATIENCE = 3  # resolutions beyond the best
_LEIDEN_EDGES = 20_000
_CLEARLY_SHORTER = 0.2  # bits a step
_TREE_LIKE = 3  # mean degree: below this, even real groups have few triangles
_THIN_BITS_AN_EDGE = 0.25
_MOST_PATHS = 5e6  # of two steps, which counting triangles has to list


def walk_bits(csr: Csr, labels: Labels) -> float:
    """The bits that the clusters save in describing each step of a random walk, against one cluster."""
    strengths = strengths_of(csr)
    visits = np.bincount(labels, strengths) / strengths.sum()
    exits = np.maximum(visits - np.bincount(labels, inside_of(csr, labels)[1]) / strengths.sum(), 0)
    return float(entr(exits.sum()) - 2 * entr(exits).sum() + entr(visits + exits).sum()) / math.log(2)


def by_walks(judge: Judge, rival: Candidate, rng: Generator, progress: Progress) -> Candidate:
    """Modularity's clusters at the resolution that describes a walk most briefly.

    Unless they do so in clearly fewer bits than the `rival`, that stays.
    """
    graph, csr = judge.graph, judge.graph.csr
    method = "Leiden" if graph.n_edges <= _LEIDEN_EDGES else "Louvain"
    best, best_at = rival, 0
    least = walk_bits(csr, rival.labels) + _CLEARLY_SHORTER
    most = walk_bits(csr, graph.components)
    for at, resolution in enumerate(_RESOLUTIONS):
        if at > best_at + _PATIENCE:
            break
        progress(at / len(_RESOLUTIONS), "Searching for the scale of the groups")
        if method == "Leiden":
            labels = leiden_labels(csr, resolution, int(rng.integers(2**31)))
        else:
            labels = by_modularity(csr, strengths_of(csr), resolution, rng)
        if (bits := walk_bits(csr, labels)) > most + 1e-9:
            best, most, best_at = judge(labels, method, f"{method} at resolution {resolution:,g}"), bits, at
    return best if most > least else rival


def hides_small_groups(judge: Judge, found: Candidate) -> bool:
    """Whether clusters that save few bits are very sparse, or have more triangles than degrees explain."""
    if found.bits > _THIN_BITS_AN_EDGE * judge.graph.n_edges:
        return False
    if judge.graph.degrees.mean() < _TREE_LIKE:
        return True
    inside, degrees = inside_of(judge.plain, found.labels)
    if degrees @ degrees > _MOST_PATHS:
        return False
    matrix = sparse.csr_array(inside[::-1], shape=(len(degrees), len(degrees)))
    triangles = (matrix @ matrix).multiply(matrix).sum() / 6
    branching = ratio(np.bincount(found.labels, degrees * (degrees - 1)), np.bincount(found.labels, degrees))
    by_chance = (branching**3).sum() / 6
    return bool(triangles > 1.5 * by_chance + 4 * math.sqrt(by_chance + 1))
