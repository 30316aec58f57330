"""Auto's search: find the finest groups, merge them rung by rung, and rank the rungs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clustering.graph import Graph
from clustering.measures.description_length import Scorer
from clustering.methods.auto.finest import finest_groups, steadiness
from clustering.methods.auto.ladder import coarser_and_coarser
from clustering.methods.auto.merging import without_fragments
from clustering.methods.auto.network import Fit, Network
from clustering.methods.auto.splitting import without_lumps
from clustering.support.arrays import Labels
from clustering.support.louvain import ticking
from clustering.support.progress import Progress, stage

STEADY = 0.92  # finest groups that a second search matches this well are the first choice
_UNSTEADY = 0.78  # from here down, detail has its full price
# The power of the entropy that the information is divided by. At 1 the coarsest rung nearly always wins, and
# at 0 the finest. Real graphs with known groups did alike from 0.7 to 0.8.
_FULL_PRICE = 0.75
_LARGE_EDGES = 250_000  # beyond this, the finest groups move between rungs whole
_NEARLY_ALL = 0.9  # of the main body's nodes: a rung with such a cluster shows nothing
_CLEARLY_BETTER = 0.2  # of the bits: a smaller gain is no reason to overrule the user's weights
CONVINCING_BITS = 10.0  # odds of a thousand to one


class Rung(NamedTuple):
    """A candidate for a level. `labels` has a cluster for each of the search's atoms."""

    labels: Labels
    k: int  # in the main body
    fit: Fit


class Search(NamedTuple):
    """What Auto found. `atoms` has each node's unit: the node itself, or on a large graph its group."""

    network: Network
    reading: str  # how the weights were taken
    atoms: Labels
    rungs: list[Rung]  # the finest first
    steadiness: float  # of the finest

    def worth(self, fit: Fit) -> float:
        """What clusters say of the edges, for the detail that it takes. Unsteady detail is dearer."""
        price = _FULL_PRICE * float(np.interp(self.steadiness, (_UNSTEADY, STEADY), (1, 0)))
        return round(fit.information / fit.entropy**price, 9) if fit.information else 0.0

    def ranked(self) -> list[Rung]:
        """The rungs, the best first."""
        kept = 1 if self.steadiness >= STEADY else 0
        return self.rungs[:kept] + sorted(self.rungs[kept:], key=lambda rung: -self.worth(rung.fit))


def search(graph: Graph, scorer: Scorer, rng: Generator, progress: Progress) -> Search:
    """The search on the weights as given, unless another reading of them describes the graph much better."""
    if not graph.is_weighted or graph.opposed is not None:
        return _search(Network.of(graph), "as given", rng, progress)
    best, needed = None, -np.inf
    for at, (reading, network) in enumerate(_readings(graph, scorer)):
        found = _search(network, reading, rng, stage(progress, at / 3, (at + 1) / 3))
        bits = scorer.bits(found.ranked()[0].labels[found.atoms])
        if best is None or bits > needed:
            best, needed = found, max(bits, 0) * (1 + _CLEARLY_BETTER) + CONVINCING_BITS
    assert best is not None
    return best


def _readings(graph: Graph, scorer: Scorer) -> Iterator[tuple[str, Network]]:
    """Weights may carry the groups, hide them under outliers, or be noise."""
    yield "as given", Network.of(graph)
    yield "ignored", Network.of(graph, np.ones(2 * graph.n_edges))
    yield "ranked", Network.of(graph, 2 ** scorer.classes.astype(np.float64))


def _search(network: Network, reading: str, rng: Generator, progress: Progress) -> Search:
    labels, resolution = finest_groups(network, rng, stage(progress, 0, 0.6))
    progress(0.6, "Joining fragments")
    is_large = network.n_edges > _LARGE_EDGES
    labels, clusters = without_fragments(network, labels)
    if not is_large:
        labels = without_lumps(network.csr, labels, rng, ticking(progress, 0.65, "Splitting lumps"))
    units, atoms = (clusters, labels) if is_large else (network, np.arange(len(labels)))
    ladder = [np.arange(len(clusters)) if is_large else labels]
    ladder += coarser_and_coarser(units, ladder[0], resolution, rng, ticking(progress, 0.7, "Merging groups"))
    rungs = [
        Rung(each, units.body_clusters(each), units.fit(each))
        for each in ladder
        if each is ladder[0] or np.bincount(each, units.sizes).max() < _NEARLY_ALL * units.sizes.sum()
    ]

    related = np.argsort(np.argsort(np.lexsort(ladder))[atoms], kind="stable")
    steady = steadiness(network, labels, resolution, related, rng, ticking(progress, 0.9, "Searching again"))
    return Search(network, reading, atoms, rungs, steady)
