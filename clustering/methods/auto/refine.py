"""Improve a clustering on the description length itself: move nodes, merge clusters, split them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import expit

from clustering.measures.description_length import Fit, Scorer
from clustering.methods.auto.judge import Candidate, Judge
from clustering.methods.auto.kernels import move_on_score, splits_that_pay
from clustering.methods.auto.proposals import inside_of, owners_of, parts_of, visiting_order, without_gaps
from clustering.support.arrays import Csr, Floats, Labels
from clustering.support.progress import Progress, stage
from clustering.support.structure import contracted

_ROUNDING = 1e-6  # bits
_WORTH_A_ROUND = 1e-3  # of the bits saved


class Level(NamedTuple):
    """A graph whose nodes may each stand for many. See `move_on_score` for the fields."""

    counts: Csr
    rewards: Floats
    nodes: Floats

    @classmethod
    def of(cls, scorer: Scorer, plain: Csr, fit: Fit) -> Level:
        degrees = scorer.degrees
        rewards = fit.rewards[scorer.classes] if fit.rewards.any() else np.zeros(0)
        return cls(plain, rewards, np.column_stack([np.ones_like(degrees), degrees, np.zeros_like(degrees)]))

    def affinities(self) -> Csr:
        """The edges, each weighted by the chance that its weight gives it of lying inside a cluster."""
        return self.counts._replace(weights=expit(self.rewards)) if len(self.rewards) else self.counts

    def contracted(self, labels: Labels) -> tuple[Level, Floats]:
        """A node for each cluster, and the rewards of the edges that vanish inside each."""
        counts, twice_inner = contracted(self.counts, labels)
        rewards, kept = self.rewards, np.zeros(len(twice_inner))
        if len(rewards):
            between, kept = contracted(self.counts._replace(weights=rewards), labels)
            rewards = between.weights
        nodes = self._summed(labels, len(twice_inner))
        nodes[:, 2] += twice_inner / 2
        return Level(counts, rewards, nodes), kept / 2

    def moved(self, labels: Labels, concentration: float, rng: Generator) -> Labels:
        """`labels` after every move that shortens the description."""
        n, labels = len(labels), labels.copy()
        clusters = self._summed(labels, n)
        clusters[:, 2] += np.bincount(labels, inside_of(self.counts, labels)[1], n) / 2
        order = visiting_order(n, rng)
        move_on_score(*self.counts, self.rewards, self.nodes, clusters, labels, order, concentration)
        return without_gaps(labels)

    def _summed(self, labels: Labels, k: int) -> Floats:
        return np.column_stack([np.bincount(labels, column, k) for column in self.nodes.T])


def merged(level: Level, labels: Labels, concentration: float, rng: Generator) -> Labels:
    """Move whole clusters into one another, and then the merged ones, until none gains by it."""
    step = labels
    while True:
        level = level.contracted(step)[0]
        step = level.moved(np.arange(len(level.nodes)), concentration, rng)
        if step.max() + 1 == len(step):
            return labels
        labels = step[labels]


def regrouped(level: Level, labels: Labels, parts: Labels, concentration: float, rng: Generator) -> Labels:
    """Break the clusters that are better off as their `parts`, move single parts, and merge."""
    owners = owners_of(parts, labels)
    of_parts = level.contracted(parts)[0]
    of_clusters, lost = of_parts.contracted(owners)
    starts = np.concatenate(([0], np.cumsum(np.bincount(owners))))
    pays = np.zeros(len(lost), np.int32)
    splits_that_pay(of_clusters.nodes, of_parts.nodes, starts, lost, concentration, pays)
    split = np.where(pays[owners], np.arange(len(owners)), starts[owners])
    return merged(of_parts, of_parts.moved(split, concentration, rng), concentration, rng)[parts]


def improved(judge: Judge, start: Candidate, rounds: int, rng: Generator, progress: Progress) -> Candidate:
    """Refine for at most that many rounds, each under the model that was fitted to the last one's result."""
    best, labels = start, start.labels
    for done in range(rounds):
        level, concentration = Level.of(judge.scorer, judge.plain, best.fit), best.fit.concentration
        steps = stage(progress, done / rounds, (done + 1) / rounds)
        steps(0, "Moving nodes between clusters")
        if done == 0:
            labels = merged(level, level.moved(labels, concentration, rng), concentration, rng)
        steps(0.3, "Splitting and merging clusters")
        # Every other round cuts smaller parts, which can change sides where the larger ones could not.
        parts = parts_of(level.affinities(), labels, rng, resolution=1 + done % 2)
        steps(0.7, "Splitting and merging clusters")
        labels = level.moved(regrouped(level, labels, parts, concentration, rng), concentration, rng)
        found = judge(labels, start.family, start.title, refined=True)
        gain = found.bits - best.bits
        if gain > _ROUNDING:
            best = found
        if done > 0 and gain <= _WORTH_A_ROUND * abs(best.bits):
            break
        labels = best.labels
    return best
