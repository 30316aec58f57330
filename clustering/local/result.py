"""What a lookup returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from html import escape
from typing import Any

import pandas as pd

from clustering.graph import Graph
from clustering.support.wording import counted, shortened


@dataclass(frozen=True, repr=False)
class LocalCluster:
    """The cluster around `seeds`, as plain data: ``LocalCluster(**vars(near))`` survives a trip through JSON.

    ``local_cluster(graph, seeds, method, seed, **parameters)`` gives it again. `members` has the seeds first,
    and the others by rising potential. `potentials` runs from 0 at a seed to 1 far away, for each of the
    `visited` nodes whose neighbours were read. A member's strength is the share of its edges' weight that
    stays in the cluster, and `conductance` is the share of all members' weight that leaves. `curve` has the
    Cheeger ratio of the first 1, 2, 3, … nodes of the ordering in which the boundary was sought.
    """

    seeds: list[Any]
    method: str
    parameters: dict[str, Any]
    seed: int
    members: list[Any]
    potentials: dict[Any, float]
    strengths: dict[Any, float]
    visited: int
    conductance: float
    curve: list[float]
    warnings: list[str] = field(default_factory=list)

    def table(self, graph: Graph | None = None) -> pd.DataFrame:
        """A row a member, closest first. Given the graph, it has the members' labels too, if any."""
        labels = {}
        if graph is not None and graph.display_names is not graph.names:
            labels["label"] = [graph.display_names[graph.index[name]] for name in self.members]
        return pd.DataFrame(
            {
                "node": self.members,
                **labels,
                "rank": range(1, len(self.members) + 1),
                "strength": [self.strengths[name] for name in self.members],
                "potential": [self.potentials[name] for name in self.members],
                "seed": [rank < len(self.seeds) for rank in range(len(self.members))],
            }
        )

    def community(self, graph: Graph) -> set[Hashable]:
        """The members under the source's own keys, as networkx expects.

        >>> import clustering, networkx
        >>> graph = clustering.as_graph(networkx.ring_of_cliques(9, 4))
        >>> sorted(clustering.local_cluster(graph, 5).community(graph))
        [4, 5, 6, 7]
        """
        return {graph.keys[graph.index[name]] for name in self.members}

    def summary(self) -> str:
        """One line on what was found."""
        around = ", ".join(shortened(str(name), 40) for name in self.seeds[:3])
        if len(self.seeds) > 3:
            around += f" and {len(self.seeds) - 3:,} more"
        found, read = counted(len(self.members), "member"), counted(self.visited, "node")
        return f"{found} around {around}, conductance {self.conductance:.3f}, {read} read"

    def __repr__(self) -> str:
        warned = f", with {counted(len(self.warnings), 'warning')}" if self.warnings else ""
        return f"<LocalCluster by {self.method}: {self.summary()}{warned}>"

    def _repr_html_(self) -> str:
        warnings = "".join(f"<p>⚠ {escape(warning)}</p>" for warning in self.warnings)
        table = self.table().to_html(index=False, max_rows=12, float_format="{:.3g}".format)
        return f"<p><b>{escape(self.method)}</b>: {escape(self.summary())}</p>{warnings}{table}"
