"""What clustering a whole graph returns."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, partial
from html import escape
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from clustering.errors import InputError
from clustering.evidence import Overlaps, Verdict, grades, overlaps, verdict
from clustering.evidence.details import JudgedDetails
from clustering.graph import Graph
from clustering.levels import Annotation, Level, Series, Step
from clustering.measures.coherence import EdgeLengths, coherence
from clustering.measures.main_body import in_body
from clustering.measures.quality import Totals, totals
from clustering.support.arrays import Ints, Labels, Mask, grouped
from clustering.support.progress import Progress, silent
from clustering.support.wording import counted

if TYPE_CHECKING:
    from clustering.hierarchy import Hierarchy


class Counts(NamedTuple):
    """What a clustering has: the clusters of the main body, and what lies apart from it."""

    clusters: int
    nodes: int  # in those clusters
    pieces: int  # clusters in small separate pieces, which have edges
    piece_nodes: int
    alone: int  # nodes without an edge

    def apart(self) -> str:
        """What lies apart, in words such as "266 nodes without an edge". It is empty if nothing does."""
        pieces = f"{counted(self.pieces, 'cluster')} in small separate pieces" if self.pieces else ""
        alone = f"{counted(self.alone, 'node')} without an edge" if self.alone else ""
        return " and ".join(filter(None, (pieces, alone)))


@dataclass(frozen=True, eq=False, repr=False)
class Clustering:
    """A cluster for every node of `graph`, and how it was found.

    ``cluster(graph, method, seed, **parameters)`` gives the same `labels` again. Cluster 0 is the largest.
    `curves` has a column k and a column for each of modularity, nassoc and curvature that the method
    traced; its k leaves out the small pieces. `details` is what else the method has to say, as JSON values.
    If it has the key "evidence", that and "why" follow `verdict`, which is worked out when they are read.

    A cluster's number is its place by size, and can change with an edit. Its id, ``ids[number]``, lasts.
    The user's `annotations`, and the colours in `palette` that the app handed out, go by id. `origin` is
    how the clustering came about, and `edits` what `clustering.edit` has done to it since.
    """

    graph: Graph
    labels: Labels
    method: str
    parameters: dict[str, Any] = field(default_factory=dict)
    seed: int = 0
    warnings: list[str] = field(default_factory=list)
    curves: pd.DataFrame | None = None
    hierarchy: Hierarchy | None = None
    lengths: EdgeLengths | None = None
    details: dict[str, Any] = field(default_factory=dict)
    seconds: float = 0.0
    _: KW_ONLY
    series: Series | None = None
    level: int = 0
    origin: Step = field(default_factory=lambda: Step("given", {}))
    edits: tuple[Step, ...] = ()
    annotations: Mapping[int, Annotation] = field(default_factory=dict)
    palette: Mapping[int, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if "evidence" in self.details:
            judge = partial(verdict, self.graph, self.labels, self.seed, faint=self._is_faint)
            object.__setattr__(self, "details", JudgedDetails(self.details, judge))

    @property
    def _is_faint(self) -> bool:
        return self.details.get("faint") is True

    @cached_property
    def nested(self) -> Series:
        """`series` or, for labels that came without one, a series of this level alone."""
        if self.series and self.series.levels[self.level].labels is self.labels:
            return self.series
        level = Level(self.labels, np.arange(self.n_clusters), self.warnings, self.details)
        return Series((level,), 0, self.n_clusters)

    @property
    def ids(self) -> Ints:
        """Each cluster's lasting id."""
        return self.nested.levels[self.level if self.nested is self.series else 0].ids

    @property
    def levels(self) -> list[Clustering]:
        """The nested clusterings that this is one of, coarsest first. It is ``levels[level]``."""
        return [self._other_levels.get(place, self) for place in range(len(self.nested.levels))]

    def at_level(self, level: int) -> Clustering:
        """``levels[level]``, or an InputError that says which there are."""
        if not 0 <= level < len(self.levels):
            have = f"levels 0 to {len(self.levels) - 1}" if len(self.levels) > 1 else "only level 0"
            raise InputError(f"There is no level {level}: this clustering has {have}.")
        return self.levels[level]

    @cached_property
    def _other_levels(self) -> dict[int, Clustering]:
        series = self.nested
        settings = {name: value for name, value in self.parameters.items() if name != "level"}
        return {
            place: replace(
                self,
                labels=level.labels,
                warnings=level.warnings,
                details=level.details,
                parameters=settings if place == series.default else settings | {"level": place},
                level=place,
            )
            for place, level in enumerate(series.levels)
            if level.labels is not self.labels
        }

    @property
    def is_edited(self) -> bool:
        """Whether a user has changed it."""
        return bool(self.edits)

    @cached_property
    def annotated(self) -> dict[int, Annotation]:
        """The user's annotations of this level, by cluster number."""
        numbers = np.flatnonzero(np.isin(self.ids, list(self.annotations))).tolist()
        return {number: self.annotations[int(self.ids[number])] for number in numbers}

    @cached_property
    def n_clusters(self) -> int:
        return int(self.labels.max(initial=-1)) + 1

    @cached_property
    def totals(self) -> Totals:
        """Each cluster's size, inner edges, inner weight and volume."""
        return totals(self.graph, self.labels)

    @cached_property
    def is_piece(self) -> Mask:
        """For each cluster, whether it lies outside the graph's main body."""
        return np.bincount(self.labels[in_body(self.graph)], minlength=self.n_clusters) == 0

    @property
    def n_pieces(self) -> int:
        """How many of the clusters lie outside the main body. They do not count towards k."""
        return int(self.is_piece.sum())

    @cached_property
    def counts(self) -> Counts:
        """The clusters that matter, counted apart from small pieces and nodes without an edge."""
        size, linked = self.totals.size, self.totals.volume > 0
        body, pieces = size[~self.is_piece], size[self.is_piece & linked]
        return Counts(len(body), int(body.sum()), len(pieces), int(pieces.sum()), int(size[~linked].sum()))

    @cached_property
    def verdict(self) -> Verdict:
        """How far to believe these clusters: `evidence` is "strong", "weak" or "none", and `why` says why.

        >>> import clustering, networkx
        >>> clustering.cluster(clustering.as_graph(networkx.ring_of_cliques(8, 6)), "leiden").verdict.evidence
        'strong'
        """
        return self.judged()

    def judged(self, progress: Progress = silent) -> Verdict:
        """`verdict`, with reports of progress. An exception raised there cancels the work."""
        return verdict(self.graph, self.labels, self.seed, progress, faint=self._is_faint)

    @cached_property
    def grades(self) -> tuple[str, ...]:
        """For each cluster "firm", "loose", "blur" or "tiny". `evidence.GRADES` says what each means."""
        return self.graded()

    def graded(self, progress: Progress = silent) -> tuple[str, ...]:
        """`grades`, with reports of progress. An exception raised there cancels the work."""
        return tuple(grades(self.graph, self.labels, self.seed, progress))

    @cached_property
    def overlaps(self) -> Overlaps:
        """`memberships` as arrays, with each node's second cluster and its share."""
        return overlaps(self.graph, self.labels)

    @property
    def modularity(self) -> float:
        """Newman and Girvan's Q."""
        return float(self.totals.modularity.sum())

    @property
    def nassoc(self) -> float:
        """The normalised association. Divide by `n_clusters` for a value from 0 to 1."""
        return float(self.totals.nassoc.sum())

    def members(self, cluster: int) -> list[str]:
        """The names of one cluster's nodes."""
        if not 0 <= cluster < self.n_clusters:
            raise InputError(f"There is no cluster {cluster}: they run from 0 to {self.n_clusters - 1}.")
        names = self.graph.names
        return [names[node] for node in np.flatnonzero(self.labels == cluster).tolist()]

    def communities(self) -> list[set[Hashable]]:
        """A set of nodes for each cluster, under the source's own keys, as networkx expects.

        >>> import clustering, networkx
        >>> result = clustering.cluster(clustering.as_graph(networkx.barbell_graph(4, 0)), "ganc", k=2)
        >>> [len(community) for community in result.communities()]
        [4, 4]
        """
        keys, (starts, nodes) = self.graph.keys, grouped(self.labels)
        return [{keys[node] for node in nodes[start:stop].tolist()} for start, stop in pairwise(starts)]

    def memberships(self) -> pd.DataFrame:
        """The columns node, cluster and share, with several rows for a node that lies between clusters.

        A node's own cluster comes first. Another follows if the node has more links to it than stray links
        would give. A node's shares are in proportion to its links to these clusters, and sum to 1.

        >>> import clustering, networkx
        >>> network = networkx.ring_of_cliques(6, 8)
        >>> network.add_edges_from(("both", node) for node in range(3, 13))
        >>> rows = clustering.cluster(clustering.as_graph(network), "leiden").memberships()
        >>> rows.query("node == 'both'")["share"].tolist()
        [0.5, 0.5]
        """
        n, further = self.graph.n_nodes, self.overlaps
        nodes = np.concatenate([np.arange(n), further.nodes])
        own = np.maximum(1.0 - np.bincount(further.nodes, further.shares, n), 0)
        order = np.argsort(nodes, kind="stable")
        return pd.DataFrame(
            {
                "node": np.array(self.graph.names, dtype=object)[nodes[order]],
                "cluster": np.concatenate([self.labels, further.clusters])[order],
                "share": np.concatenate([own, further.shares])[order],
            }
        )

    def table(self, grades: bool = True) -> pd.DataFrame:
        """A row a cluster: its size, how tight it is inside, how separate from the rest, and its grade.

        Grades take several reruns to find. ``grades=False`` leaves them out.
        """
        return self._table.assign(grade=list(self.grades)) if grades else self._table.copy()

    def edge_table(self) -> pd.DataFrame:
        """A row an edge. The barycentric and spring methods add its mean length and its score."""
        sources, targets, weights = self.graph.edges()
        names = np.array(self.graph.names, dtype=object)
        columns = {"source": names[sources], "target": names[targets], "weight": weights}
        inside = self.labels[sources] == self.labels[targets]
        return pd.DataFrame({**columns, "inside": inside, **(self.lengths._asdict() if self.lengths else {})})

    def summary(self) -> str:
        """One line on what was found."""
        counts = self.counts
        found = f"{counted(counts.clusters, 'cluster')} among {counted(counts.nodes, 'node')}"
        if apart := counts.apart():
            found = f"{found}, plus {apart}" if counts.clusters else apart
        edited = f", after {counted(len(self.edits), 'edit')}" if self.edits else ""
        return f"{found}, modularity {self.modularity:.3f}{edited}"

    @cached_property
    def _table(self) -> pd.DataFrame:
        sums = self.totals
        return pd.DataFrame(
            {
                "cluster": np.arange(self.n_clusters),
                "size": sums.size,
                "edges": sums.edges,
                "density": sums.density,
                **coherence(self.graph, self.labels, self.lengths),
                "conductance": sums.conductance,
                "nassoc": sums.nassoc,
                "piece": self.is_piece,
            }
        )

    def __repr__(self) -> str:
        return f"<Clustering by {self.method}: {self.summary()}>"

    def _repr_html_(self) -> str:
        warnings = "".join(f"<p>⚠ {escape(warning)}</p>" for warning in self.warnings)
        table = self.table().to_html(index=False, max_rows=12, float_format="{:.3g}".format, na_rep="")
        return f"<p><b>{escape(self.method)}</b>: {self.summary()}</p>{warnings}{table}"
