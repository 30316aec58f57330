"""Candidates, and the one scale on which they are compared."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clustering.graph import Graph
from clustering.measures.description_length import Fit, Scorer
from clustering.methods.auto.proposals import without_gaps
from clustering.support.arrays import Csr, Labels
from clustering.support.structure import connected_parts

CONVINCING_BITS = 10.0  # odds of a thousand to one
NO_MODULARITY = 1e-9  # anything less is rounding


@dataclass(frozen=True, eq=False)
class Candidate:
    """Connected clusters, numbered in order of first node. `family` is the method, and `title` the run."""

    labels: Labels
    fit: Fit
    family: str
    title: str
    refined: bool = False

    @property
    def bits(self) -> float:
        return self.fit.bits

    @cached_property
    def n_clusters(self) -> int:
        return int(self.labels.max()) + 1


class Judge:
    """Scores clusterings of a graph that has no isolated node."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.scorer = graph, Scorer(graph)
        csr = graph.csr
        self.plain: Csr = csr._replace(weights=np.ones_like(csr.weights)) if graph.is_weighted else csr

    def __call__(self, labels: Labels, family: str, title: str = "", refined: bool = False) -> Candidate:
        """Split each cluster into its connected parts, and score those."""
        labels = without_gaps(connected_parts(self.plain.indptr, self.plain.indices, labels))
        return Candidate(labels, self.scorer.fit(labels), family, title or family, refined)

    def effort(self, edges: int, least: int, most: int) -> int:
        """How often a pass over the graph fits into that many edges, within limits."""
        return min(max(edges // self.graph.n_edges, least), most)


def ranked(candidates: list[Candidate]) -> list[Candidate]:
    """From the most bits to the fewest. Ties, to within rounding, keep their order."""
    return sorted(candidates, key=lambda each: -round(each.bits, 6))
