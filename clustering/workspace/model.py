"""What a workspace file holds."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.levels import Annotation
from clustering.result import Clustering
from clustering.support.arrays import Floats

if TYPE_CHECKING:
    from clustering.local import LocalCluster
    from clustering.temporal import Timeline


@dataclass(eq=False)
class Workspace:
    """A graph and the work on it, as plain fields. To work on one with undo, open it as a `Document`.

    `current` is the place in `runs` of the run on show. ``names[run][cluster]`` is the user's name for a
    cluster. It mirrors the runs' annotations, and whatever a program changes in it is saved. `positions` has
    a row for each node, and `layout` says what kind they are. `original` is the graph before it was prepared,
    if it was. `numbers` are what the app calls the runs. `timeline` belongs to `graph`.
    """

    graph: Graph
    runs: list[Clustering] = field(default_factory=list)
    current: int | None = None
    names: dict[int, dict[int, str]] = field(default_factory=dict)
    positions: Floats | None = None
    lookups: list[LocalCluster] = field(default_factory=list)
    original: Graph | None = None
    _: KW_ONLY
    layout: str | None = None
    timeline: Timeline | None = None
    numbers: list[int] = field(default_factory=list)
    _mirrored: dict[int, dict[int, str]] = field(default_factory=dict, repr=False)

    def mirror_names(self) -> Workspace:
        """Fill `names` in from the runs."""
        self._mirrored = {place: names for place, run in enumerate(self.runs) if (names := names_of(run))}
        self.names = {place: dict(names) for place, names in self._mirrored.items()}
        return self

    def named_runs(self) -> list[Clustering]:
        """The runs, with what has changed in `names` put into their annotations."""
        for place in (self.current, *self.names):
            if place is not None and not 0 <= place < len(self.runs):
                raise InputError(f"The workspace has no run {place}.")
        runs = []
        for place, run in enumerate(self.runs):
            before, now = self._mirrored.get(place, {}), self.names.get(place, {})
            gone = {cluster: "" for cluster, name in before.items() & names_of(run).items() if name}
            changes = {cluster: name for cluster, name in (gone | now).items() if before.get(cluster) != name}
            runs.append(with_names(run, changes, place))
        return runs

    def run_numbers(self) -> list[int]:
        """A distinct number for each run. Runs that have none yet count on from the highest."""
        known = self.numbers[: len(self.runs)]
        first = max(known, default=0) + 1
        return [*known, *range(first, first + len(self.runs) - len(known))]


def names_of(run: Clustering) -> dict[int, str]:
    """The user's names, by cluster number."""
    return {cluster: annotation.name for cluster, annotation in run.annotated.items() if annotation.name}


def with_names(run: Clustering, names: dict[int, str], place: int) -> Clustering:
    """The run at that `place`, with these names for its clusters. That counts as no edit."""
    annotations = dict(run.annotations)
    for cluster, name in names.items():
        if not 0 <= cluster < run.n_clusters:
            raise InputError(f"Run {place} has no cluster {cluster} to name.")
        cluster_id = int(run.ids[cluster])
        annotations[cluster_id] = annotations.get(cluster_id, Annotation())._replace(name=name)
    return run if annotations == run.annotations else replace(run, annotations=annotations)


def check_positions(positions: Floats, graph: Graph) -> None:
    if np.shape(positions) != (graph.n_nodes, 2) or not np.isfinite(positions).all():
        raise InputError(f"positions must hold an x and a y for each of the {graph.n_nodes:,} nodes.")
