"""Two kinds of node, such as people and events, and what a graph of one kind remembers of the other."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from clustering.support.arrays import Ints

if TYPE_CHECKING:
    from clustering.graph.core import Graph

# The readers set the first. networkx and igraph mark their two-mode graphs with the others.
MODE_ATTRIBUTES = ("mode", "bipartite", "type")
SIDES = ("source", "target")


class Kinds(NamedTuple):
    modes: NDArray[np.int8]
    names: tuple[str, str]


def kinds_of(graph: Graph) -> Kinds | None:
    """The two kinds of node, if an attribute names them and every record joins one of each."""
    attributes = graph.attributes
    for title in MODE_ATTRIBUTES:
        if title not in attributes:
            continue
        codes, values = pd.factorize(attributes[title].astype("string"), sort=True)
        if len(values) != 2 or codes.min() < 0:
            continue
        rows = graph.rows
        if ((codes[rows.sources] == codes[rows.targets]) & (rows.sources != rows.targets)).any():
            continue
        if pd.api.types.is_numeric_dtype(attributes[title]):
            return Kinds(codes.astype(np.int8), SIDES)
        first = int(codes[rows.sources[0] if len(rows) else 0])
        return Kinds((codes != first).astype(np.int8), (str(values[first]), str(values[1 - first])))
    return None


@dataclass(frozen=True, eq=False)
class Projection:
    """Where a graph of one kind of node came from.

    `whole` is the graph with both kinds. `members` are the projected graph's nodes, and `events` all nodes
    of the other kind, both as node numbers of `whole`. `side` is "source" or "target". Each member was
    joined to its `nearest`, and `shaping` lists the changes of weight since, as in `Rows`.
    """

    whole: Graph
    side: str
    members: Ints
    events: Ints
    nearest: int
    shaping: tuple[Mapping[str, Any], ...] = ()

    @cached_property
    def memberships(self) -> sparse.csr_array:
        """Members by events, with the weights as given."""
        return self.whole.adjacency[self.members][:, self.events]

    @cached_property
    def event_names(self) -> list[str]:
        """What to show for each column of `memberships`."""
        shown = self.whole.display_names
        return [shown[event] for event in self.events.tolist()]

    def among(self, nodes: Ints) -> Projection:
        return replace(self, members=self.members[nodes])
