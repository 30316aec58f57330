"""Everything that a user has done with one graph."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from clustering.graph import Graph
from clustering.result import Clustering
from clustering.support.arrays import Floats

if TYPE_CHECKING:
    from clustering.local import LocalCluster


@dataclass(eq=False)
class Workspace:
    """A graph and the work on it.

    `current` is the place in `runs` of the run on show. ``names[run][cluster]`` is the user's name for a
    cluster. `positions` has a row for each node. `original` is the graph before it was prepared, if it was.
    """

    graph: Graph
    runs: list[Clustering] = field(default_factory=list)
    current: int | None = None
    names: dict[int, dict[int, str]] = field(default_factory=dict)
    positions: Floats | None = None
    lookups: list[LocalCluster] = field(default_factory=list)
    original: Graph | None = None
