"""The tests of one clustering. Each is run when it is first needed, and serves both verdict and grades."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.random import Generator

from clustering.evidence import lookalikes
from clustering.evidence.borders import gaps, sharpness
from clustering.evidence.chance import Standing, judged_nodes, standing
from clustering.evidence.network import Network, affordable
from clustering.evidence.reruns import at_scale, scale_of, steadiness
from clustering.graph import Graph
from clustering.support.arrays import Floats, Labels, Mask
from clustering.support.caches import Memo
from clustering.support.louvain import Tick
from clustering.support.progress import Progress

_Value = TypeVar("_Value")

MARGIN = 0.35
"""The lead in distinctness over a look-alike that makes groups real. Groupless graphs reach 0.1 ± 0.1."""

STEADY = 0.55
"""The least steadiness of real groups: a rerun must have more of a cluster right than wrong."""

_DEVIATIONS = 2.5  # among look-alikes, which differ widely if they are small or cut into few slices
_TESTS_KEPT = 64  # for each graph: three for each of some twenty levels, edits and runs
_RERUN_EDGES = 150_000  # in all reruns together
_MOST_RERUNS = 8
_LOOKALIKE_RERUNS = 2
_COPIES = range(2, 11)  # of a look-alike. More than the fewest are drawn only while the outcome is open.
_SETTLED = 1.0  # over the number of copies: this far from the bar, more would not change the outcome
_FEWEST_SLICES = 8  # of a look-alike, unless there are fewer clusters


class Marks(NamedTuple):
    """What the tests make of each cluster. `shares` are of the judged nodes.

    `distinctness` adds up three marks from 0 to 1: steadiness, sharpness and the share of weight `kept`
    inside. For points, the gap around the cluster is a fourth. `mutual` is the reruns' own agreement.
    """

    steadiness: Floats
    sharpness: Floats
    kept: Floats
    distinctness: Floats
    shares: Floats
    mutual: float

    def mean(self, values: Floats | Mask) -> float:
        """The mean over the judged nodes."""
        return float((values * self.shares).sum())


class Baseline(NamedTuple):
    """How slices of groupless look-alikes do: on average, and at `best`. Real groups must clear the `bar`."""

    steadiness: float
    distinctness: float
    bar: float
    best: float


class Trial:
    """The graph remembers the outcomes, so a renamed cluster or a second look costs nothing."""

    def __init__(self, graph: Graph, labels: Labels, seed: int, progress: Progress) -> None:
        self.graph, self.labels, self.seed, self._progress = graph, labels, seed, progress
        self._digest = hashlib.blake2b(np.ascontiguousarray(labels, np.int64).data).digest()
        self._memo = graph.derived("trials", lambda: Memo(_TESTS_KEPT))

    @cached_property
    def network(self) -> Network:
        return Network.of(self.graph)

    @cached_property
    def judged(self) -> Mask:
        return judged_nodes(self.graph)

    def rng(self, stream: int = 0) -> Generator:
        """Each test has its own random numbers, so the order in which they are asked for changes nothing."""
        return np.random.default_rng([self.seed, stream])

    def standing(self, bits: float | None = None) -> Standing:
        tick = self._tick(0.0, "Comparing with chance")
        return self._once("standing", lambda: standing(self.graph, self.labels, self.rng(1), tick, bits))

    def marks(self) -> Marks:
        reruns = affordable(_RERUN_EDGES, self.graph.n_edges, 1, _MOST_RERUNS)
        tick = self._tick(0.2, "Leaving out some of the edges")
        return self._once(
            "marks", lambda: _marks(self.network, self.labels, self.judged, reruns, self.rng(2), tick)
        )

    def lookalike(self) -> lookalikes.Lookalike:
        tick = self._tick(0.6, "Making a similar graph without groups")
        return self._memo(
            ("look-alike", self.seed), lambda: lookalikes.with_same_triangles(self.network, self.rng(3), tick)
        )

    def baseline(self) -> Baseline:
        """That of the look-alike which is the hardest to beat."""

        def hardest() -> Baseline:
            recipes = [self.lookalike()]
            if (points := self.graph.points) is not None:
                recipes.append(lookalikes.with_same_spread(self.network, points, self.judged, self.rng(4)))
            return max(map(self._baseline, recipes), key=lambda each: each.bar)

        return self._once("baseline", hardest)

    def has_real_borders(self) -> bool:
        """Whether the clusters as a whole come back, and are more distinct than slices of a look-alike."""
        marks = self.marks()
        return (
            marks.mean(marks.steadiness) >= STEADY and marks.mean(marks.distinctness) >= self.baseline().bar
        )

    def _baseline(self, recipe: lookalikes.Lookalike) -> Baseline:
        rng, tick = self.rng(5), self._tick(0.7, "Comparing with similar graphs without groups")
        # A smaller look-alike is cut into fewer slices, of the clusters' own size.
        scale = scale_of(self.labels[self.judged], self.network.strengths[self.judged])
        smaller = math.log(max(self.judged.sum() / recipe.n_nodes, 1))
        scale, resolution = max(scale - smaller, min(scale, math.log(_FEWEST_SLICES))), 1.0
        own, copies = self.marks().mean(self.marks().distinctness), []
        while True:
            copy = recipe.draw(rng)
            if self.network.coordinates is None:
                copy = Network(copy.csr)
            slices, resolution = at_scale(copy.csr, copy.strengths, scale, resolution, rng, tick)
            copies.append(_marks(copy, slices, copy.degrees > 0, _LOOKALIKE_RERUNS, rng, tick))
            if len(copies) in _COPIES:
                found = _summed_up(copies)
                if len(copies) == _COPIES[-1] or abs(own - found.bar) > _SETTLED / len(copies):
                    return found

    def _once(self, test: str, run: Callable[[], _Value]) -> _Value:
        return self._memo((test, self._digest, self.seed), run)

    def _tick(self, done: float, step: str) -> Tick:
        return lambda: self._progress(done, step)


def _marks(network: Network, labels: Labels, judged: Mask, reruns: int, rng: Generator, tick: Tick) -> Marks:
    steady, mutual = steadiness(network, labels, reruns, rng, tick)
    sharp, kept = sharpness(network, labels, rng, tick), network.kept(labels)
    distinctness = steady + sharp + kept + (0 if network.coordinates is None else gaps(network, labels))
    shares = np.bincount(labels, judged) / judged.sum()
    return Marks(steady, sharp, kept, distinctness, shares, float(mutual[judged].mean()))


def _summed_up(copies: list[Marks]) -> Baseline:
    means = [each.mean(each.distinctness) for each in copies]
    mean = float(np.mean(means))
    return Baseline(
        float(np.mean([each.mean(each.steadiness) for each in copies])),
        mean,
        mean + max(MARGIN, _DEVIATIONS * float(np.std(means, ddof=1))),
        # A sparse look-alike has separate pieces, whose perfect marks say nothing of borders.
        max(float(each.distinctness[each.sharpness < 1].max(initial=mean)) for each in copies),
    )
