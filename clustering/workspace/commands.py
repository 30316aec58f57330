"""The state of a document, and every way to change it. A command turns one state into the next."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Protocol

import numpy as np

from clustering.errors import InputError
from clustering.figures.palette import coloured
from clustering.graph import Graph
from clustering.result import Clustering
from clustering.support.arrays import Floats, read_only
from clustering.workspace.model import check_positions

if TYPE_CHECKING:
    from clustering.local import LocalCluster
    from clustering.temporal import Timeline

# Tuning makes a run at every step of a slider. Past these, the oldest that nobody has edited make room.
MOST_RUNS = 40
MOST_RUN_BYTES = 1e9


@dataclass(frozen=True, eq=False)
class Run:
    """A clustering in a document. Its number counts from 1, and lasts through edits."""

    number: int
    result: Clustering

    @property
    def is_edited(self) -> bool:
        return bool(self.result.edits or self.result.annotations)

    @property
    def n_bytes(self) -> int:
        """Roughly the memory that it holds, with the measures that are worked out from it."""
        result = self.result
        per_node = 56 + 8 * len(result.nested.levels)
        return per_node * result.graph.n_nodes + 8 * result.graph.n_edges * (result.lengths is not None)


@dataclass(frozen=True, eq=False)
class State:
    """A document at one revision. Nothing in it ever changes, so states share what they can."""

    graph: Graph
    original: Graph
    runs: tuple[Run, ...] = ()
    shown: int | None = None  # a run's number
    positions: Floats | None = None
    layout: str | None = None
    lookups: tuple[LocalCluster, ...] = ()
    timeline: Timeline | None = None

    @property
    def current(self) -> Run | None:
        """The run on show."""
        return None if self.shown is None else self.run(self.shown)

    def run(self, number: int) -> Run:
        for run in self.runs:
            if run.number == number:
                return run
        raise InputError(f"There is no run {number}.")

    def with_result(self, number: int, result: Clustering) -> State:
        changed = self.run(number)
        return replace(self, runs=tuple(Run(number, result) if run is changed else run for run in self.runs))


class Command(Protocol):
    @property
    def title(self) -> str:
        """What it did, for an Undo button."""

    def __call__(self, state: State) -> State: ...


@dataclass(frozen=True, eq=False)
class AddRun:
    """Add a clustering and show it. Its clusters take over the colours of those that they resemble."""

    result: Clustering
    title = "Made a new run"

    def __call__(self, state: State) -> State:
        _check_nodes(state, self.result.graph)
        before = state.current
        number = max((run.number for run in state.runs), default=0) + 1
        runs = [
            *state.runs,
            Run(number, coloured(self.result, before.result if before else None, state.positions)),
        ]
        spare = [run for run in state.runs if run is not before and not run.is_edited]
        while spare and (len(runs) > MOST_RUNS or sum(run.n_bytes for run in runs) > MOST_RUN_BYTES):
            runs.remove(spare.pop(0))
        return replace(state, runs=tuple(runs), shown=number)


@dataclass(frozen=True)
class ShowRun:
    number: int
    title = "Showed another run"

    def __call__(self, state: State) -> State:
        return state if state.shown == self.number else replace(state, shown=state.run(self.number).number)


@dataclass(frozen=True)
class ShowLevel:
    """Go to another of a run's nested levels."""

    number: int
    level: int
    title = "Changed the level"

    def __call__(self, state: State) -> State:
        result = state.run(self.number).result
        # A copy, or each level would hold on to the one that it was reached from.
        return (
            state
            if self.level == result.level
            else state.with_result(self.number, replace(result.at_level(self.level)))
        )


@dataclass(frozen=True, eq=False)
class Edit:
    """Replace a run's clustering with what a function of `clustering.edit` has made of it."""

    number: int
    result: Clustering

    @property
    def title(self) -> str:
        return self.result.edits[-1].sentence

    def __call__(self, state: State) -> State:
        before = state.run(self.number).result
        extends = self.result.edits[: len(before.edits)] == before.edits != self.result.edits
        if not extends or self.result.graph is not before.graph:
            raise InputError("The clustering has changed meanwhile, so that edit was not made. Try it again.")
        return state.with_result(self.number, coloured(self.result, None, state.positions))


@dataclass(frozen=True, eq=False)
class Place:
    """Put the nodes somewhere else. The document takes a copy, so no two documents share an array."""

    positions: Floats
    layout: str | None = None
    title: str = "Moved nodes"

    def __call__(self, state: State) -> State:
        positions = np.array(self.positions, np.float64)
        check_positions(positions, state.graph)
        return replace(state, positions=read_only(positions), layout=self.layout or state.layout)


@dataclass(frozen=True, eq=False)
class KeepLookup:
    lookup: LocalCluster
    title = "Kept a lookup"

    def __call__(self, state: State) -> State:
        if not self.lookup.potentials.keys() <= state.graph.index.keys():
            raise InputError("That lookup was made on another graph.")
        return (
            state if self.lookup in state.lookups else replace(state, lookups=(*state.lookups, self.lookup))
        )


@dataclass(frozen=True, eq=False)
class DropLookup:
    lookup: LocalCluster
    title = "Removed a lookup"

    def __call__(self, state: State) -> State:
        kept = tuple(lookup for lookup in state.lookups if lookup != self.lookup)
        return state if kept == state.lookups else replace(state, lookups=kept)


@dataclass(frozen=True, eq=False)
class SetAttributes:
    """Go on with a graph that differs only in its nodes' attributes. The runs stay."""

    graph: Graph
    original: Graph
    title = "Joined a node table"

    def __call__(self, state: State) -> State:
        _check_nodes(state, self.graph)
        runs = tuple(Run(run.number, replace(run.result, graph=self.graph)) for run in state.runs)
        timeline = state.timeline and replace(state.timeline, graph=self.graph)
        return replace(state, graph=self.graph, original=self.original, runs=runs, timeline=timeline)


@dataclass(frozen=True, eq=False)
class SetTimeline:
    """Replace the timeline. Its clusters take over the user's names of those that they resemble."""

    timeline: Timeline
    title = "Made a timeline"

    def __call__(self, state: State) -> State:
        _check_nodes(state, self.timeline.graph)
        if self.timeline is state.timeline:
            return state
        return replace(state, timeline=self.timeline.named_after(state.timeline))


@dataclass(frozen=True)
class NameInTimeline:
    """Name a cluster of the timeline. An empty name brings back the automatic one."""

    cluster: int
    name: str
    title = "Renamed a cluster of the timeline"

    def __call__(self, state: State) -> State:
        if state.timeline is None:
            raise InputError("There is no timeline.")
        return replace(state, timeline=state.timeline.renamed(self.cluster, self.name))


def _check_nodes(state: State, graph: Graph) -> None:
    if graph.names is not state.graph.names and graph.names != state.graph.names:
        raise InputError("That belongs to a graph with other nodes than this document's.")
