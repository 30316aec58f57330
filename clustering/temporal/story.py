"""What following clusters through time returns."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.measures.agreement import best_matching
from clustering.prepare.records import times_of
from clustering.result import Clustering
from clustering.support.arrays import Ints, by_size
from clustering.support.wording import counted
from clustering.temporal import telling
from clustering.temporal.identities import Event, Frame
from clustering.temporal.links import Links, links_by_window
from clustering.temporal.windows import Windows, with_meaning

TABLES = ("members", "events", "moves", "clusters")
_MOST_SHOWN = 12  # events, in a notebook
_ALIKE = 0.7  # the cosine of two clusters' members: about that of a group and half of it


@dataclass(frozen=True, eq=False, repr=False)
class Timeline:
    """The clusters of each window of time, and what happened to them.

    Windows are numbered from 0, and the empty ones count. A node is in a window if it has an edge there. A
    cluster's id is a number from 0 that it keeps while it lives, and gets back if it parts from a merger.
    `notes` say how the times were read and which rows had none, and `warnings` what not to trust.
    """

    graph: Graph
    windows: Windows
    frames: tuple[Frame, ...]
    history: tuple[Event, ...]
    records: Ints  # how many each window has
    settings: Mapping[str, Any]  # the arguments of `timeline` that give it again
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    own_names: Mapping[int, str] = field(default_factory=dict)

    def table(self) -> pd.DataFrame:
        """A row for each node of each window: window, start, node and cluster."""
        windows, nodes, ids = self.entries
        return pd.DataFrame({**self._when(windows), "node": self._node_names[nodes], "cluster": ids})

    def events(self) -> pd.DataFrame:
        """A row an event: its window, its kind (born, ended, merged or split), and a list of its clusters.

        The first cluster of a merge is the one that results, and the first of a split the one that was
        split. An end is in the first window that has records and lacks the cluster.
        """
        return pd.DataFrame(
            {
                "window": np.array([event.window for event in self.history], np.int64),
                "kind": pd.Series([event.kind for event in self.history], dtype=str),
                "clusters": pd.Series([list(event.clusters) for event in self.history], dtype=object),
            }
        )

    def moves(self) -> pd.DataFrame:
        """A row each time that a node is in another cluster than when it was last seen.

        The columns are window, start, node, from, to and why: "merged" or "split" if its cluster took it
        along, and "moved" if it went by itself.
        """
        moves = self.changes
        columns = {"node": self._node_names[moves["node"]], **moves[["from", "to", "why"]]}
        return pd.DataFrame({**self._when(moves["window"].to_numpy()), **columns})

    def clusters(self) -> pd.DataFrame:
        """A row a cluster: its name, its first and last window, and its usual and largest size."""
        windows, ids, sizes = sparse.find(self.sizes)
        lives = pd.DataFrame({"cluster": ids.astype(np.int64), "window": windows, "size": sizes})
        table = lives.groupby("cluster").agg(
            first=("window", "min"), last=("window", "max"), size=("size", "median"), largest=("size", "max")
        )
        table.insert(0, "name", self.names)
        return table.astype({"size": np.int64}).reset_index()

    def tables(self) -> dict[str, pd.DataFrame]:
        """`table`, `events`, `moves` and `clusters` as they are written to files, with names and dates."""
        members, events = self.table(), self.events()
        members["name"] = np.array(self.names, object)[members["cluster"]]
        events.insert(1, "start", self._when(events["window"].to_numpy())["start"])
        events["clusters"] = pd.Series([" ".join(map(str, ids)) for ids in events["clusters"]], dtype=str)
        events["what"] = pd.Series([telling.sentence(self, event) for event in self.history], dtype=str)
        return dict(zip(TABLES, (members, events, self.moves(), self.clusters()), strict=True))

    def sentences(self) -> list[str]:
        """Each of `events` in words, with its date."""
        return [telling.dated(self, event, telling.sentence(self, event)) for event in self.history]

    def describe(self, cluster: int) -> list[str]:
        """One cluster's story, in sentences."""
        return telling.story_of(self, self._checked(cluster))

    def path(self, node: Hashable) -> pd.DataFrame:
        """The clusters that one node was in, a row a stay: first and last window, cluster and name."""
        number = self.graph.index.get(str(node))
        if number is None:
            raise InputError(f"There is no node {str(node)!r} in this graph.")
        windows, nodes, ids = self.entries
        windows, ids = windows[nodes == number], ids[nodes == number]
        begins, ends = (np.flatnonzero(np.diff(ids, **{side: -1})) for side in ("prepend", "append"))  # type: ignore[call-overload]
        names = [self.names[cluster] for cluster in ids[begins].tolist()]
        return pd.DataFrame(
            {"first": windows[begins], "last": windows[ends], "cluster": ids[begins], "name": names}
        )

    def renamed(self, cluster: int, name: str) -> Timeline:
        """This timeline with another name for one cluster. An empty one brings back the automatic name."""
        names = {**self.own_names, self._checked(cluster): " ".join(name.split())}
        story = replace(self, own_names={cluster: name for cluster, name in names.items() if name})
        vars(story).update(
            {key: value for key, value in vars(self).items() if key not in ("own_names", "names")}
        )
        return story

    def named_after(self, earlier: Timeline | None) -> Timeline:
        """This timeline, with the user's names from another of the same nodes where the clusters match."""
        if earlier is None or not earlier.own_names:
            return self
        old, new = (
            of.stays @ sparse.diags_array(of.stays.power(2).sum(axis=0) ** -0.5) for of in (earlier, self)
        )
        alike = (old.T @ new).tocoo()
        good = (alike.data > _ALIKE) & np.isin(alike.row, list(earlier.own_names))
        was, now = alike.row[good].astype(np.int64), alike.col[good].astype(np.int64)
        pairs = best_matching(was, now, alike.data[good])
        names = {int(now[pair]): earlier.own_names[int(was[pair])] for pair in pairs}
        return replace(self, own_names={**names, **self.own_names})

    def summary(self) -> str:
        """One line on what was found."""
        return telling.summary(self)

    @cached_property
    def names(self) -> list[str]:
        """Each cluster's name, by id. It is chosen once, so it stays while members come and go."""
        return [self.own_names.get(cluster, name) for cluster, name in enumerate(self._automatic_names)]

    @property
    def n_clusters(self) -> int:
        return int(self.sizes.shape[1])

    @cached_property
    def entries(self) -> tuple[Ints, Ints, Ints]:
        """`table` as arrays: windows, node numbers and ids."""
        windows = np.repeat(np.arange(len(self.frames)), [len(frame.nodes) for frame in self.frames])
        nodes, ids = (np.concatenate(part) for part in zip(*self.frames, strict=True))
        return windows, nodes, ids

    @cached_property
    def sizes(self) -> sparse.csc_array:
        """The number of active members, with a row a window and a column a cluster."""
        windows, _, ids = self.entries
        shape = (len(self.frames), int(ids.max()) + 1)
        return sparse.csc_array((np.ones(len(ids), np.int64), (windows, ids)), shape=shape)

    @cached_property
    def changes(self) -> pd.DataFrame:
        """`moves` with node numbers, and with the window in which each node was last seen as `since`."""
        order = np.argsort(self.entries[1], kind="stable")
        windows, nodes, ids = (part[order] for part in self.entries)
        at = np.flatnonzero((np.diff(nodes) == 0) & (np.diff(ids) != 0))
        columns = {"window": windows[at + 1], "since": windows[at], "node": nodes[at]}
        moves = pd.DataFrame({**columns, "from": ids[at], "to": ids[at + 1]})
        moves = moves.sort_values(["window", "node"], ignore_index=True)
        ways = [(e.window, old, new, e.kind) for e in self.history for old in e.before for new in e.after]
        events = pd.DataFrame(ways, columns=["when", "from", "to", "why"]).astype({"from": int, "to": int})
        along = moves.reset_index().merge(events).query("since < when <= window").drop_duplicates("index")
        return moves.assign(
            why=along.set_index("index")["why"].reindex(moves.index).fillna("moved").astype(str)
        )

    @cached_property
    def links(self) -> list[Links]:
        """Each window's own links."""
        given = self.settings
        times = with_meaning(times_of(self.graph, given["date_order"]), given["window"] or given["step"])
        return links_by_window(self.graph, times, self.windows)[0]

    def clustering_at(self, window: int) -> tuple[Clustering, Ints]:
        """One window as a Clustering of its active nodes, and the id here of each of its clusters."""
        nodes, ids = self.frames[window]
        edges = self.links[window].graph(nodes, self.graph.n_nodes)
        graph = Graph(edges.adjacency, self._node_names[nodes], self.graph.attributes.iloc[nodes])
        labels = by_size(ids)
        lasting = np.zeros(labels.max(initial=-1) + 1, np.int64)
        lasting[labels] = ids
        return Clustering(graph, labels, str(self.settings["method"])), lasting

    @cached_property
    def stays(self) -> sparse.csc_array:
        """The number of windows spent in each cluster, with a row a node and a column a cluster."""
        _, nodes, ids = self.entries
        return sparse.csc_array((np.ones(len(ids)), (nodes, ids)), (self.graph.n_nodes, self.n_clusters))

    @cached_property
    def _automatic_names(self) -> list[str]:
        return telling.automatic_names(self)

    @cached_property
    def _node_names(self) -> np.ndarray:
        return np.array(self.graph.names, dtype=object)

    def _when(self, windows: Ints) -> dict[str, np.ndarray]:
        return {"window": windows, "start": self.windows.axis.column(self.windows.starts)[windows]}

    def _checked(self, cluster: int) -> int:
        if not 0 <= cluster < self.n_clusters:
            raise InputError(f"There is no cluster {cluster}: they run from 0 to {self.n_clusters - 1}.")
        return int(cluster)

    def __repr__(self) -> str:
        return f"<Timeline by {self.settings['method']}: {self.summary()}>"

    def _repr_html_(self) -> str:
        shown = self.sentences()[:_MOST_SHOWN]
        lines = [*(f"⚠ {warning}" for warning in self.warnings), *shown]
        if more := len(self.history) - len(shown):
            lines.append(f"And {counted(more, 'more event')}.")
        items = "".join(f"<li>{escape(line)}</li>" for line in lines)
        return f"<p><b>{escape(self.summary())}</b></p><ul>{items}</ul>"
