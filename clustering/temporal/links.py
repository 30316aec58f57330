"""The links of one window, and the fading memory of earlier ones."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.prepare import from_records
from clustering.support.arrays import Floats, Ints, Mask
from clustering.support.progress import Progress, silent
from clustering.support.times import Times
from clustering.temporal.windows import Windows

ENOUGH = 12.0  # evidence for a node, with which methods place it reliably
_FAINT = 0.1  # links below this are forgotten, which bounds the work of a window
_MOST_ENTRIES = 50_000_000  # of records in windows: about 2 GB while they are sorted


class Links(NamedTuple):
    """Linked pairs, lower node first, each with its evidence.

    That is 1 for a typical record, and about 1 more for each doubling. Evidence below 0 is opposition.
    """

    sources: Ints
    targets: Ints
    weights: Floats

    @classmethod
    def none(cls) -> "Links":
        return cls(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))

    @classmethod
    def of(cls, graph: Graph) -> "Links":
        """A graph's edges, with their weights as they are."""
        signed = graph.adjacency if graph.opposed is None else graph.adjacency - graph.opposed
        return cls(*sparse.find(sparse.triu(signed, 1)))

    @classmethod
    def joined(cls, several: Sequence["Links"]) -> "Links":
        """All their entries, so that a pair may be listed more than once."""
        return cls(*map(np.concatenate, zip(cls.none(), *several, strict=True)))

    def touching(self, nodes: Mask) -> Mask:
        return nodes[self.sources] | nodes[self.targets]

    def only(self, keep: Mask | Ints) -> "Links":
        return Links(self.sources[keep], self.targets[keep], self.weights[keep])

    def positive(self) -> "Links":
        return self.only(self.weights > 0)

    def strengths(self, n: int) -> Floats:
        sizes = np.abs(self.weights)
        return np.add(np.bincount(self.sources, sizes, n), np.bincount(self.targets, sizes, n), dtype=float)

    def added_up(self, n: int) -> "Links":
        """With each pair listed once."""
        total = sparse.csr_array((self.weights, (self.sources, self.targets)), shape=(n, n)).tocoo()
        return Links(total.row.astype(np.int64), total.col.astype(np.int64), total.data)

    def graph(self, nodes: Ints, n: int) -> Graph:
        """The graph among `nodes`, which are numbered from 0 in their order."""
        number = np.full(n, -1)
        number[nodes] = np.arange(len(nodes))
        among = Links(number[self.sources], number[self.targets], self.weights)
        among = among.only((among.sources >= 0) & (among.targets >= 0))

        def matrix(sign: int) -> sparse.csr_array:
            sources, targets, weights = among.only(sign * among.weights > 0)
            half = sparse.csr_array((sign * weights, (sources, targets)), shape=(len(nodes),) * 2)
            return half + half.T

        return Graph(matrix(1), opposed=matrix(-1))


def links_by_window(
    graph: Graph, times: Times, windows: Windows, progress: Progress = silent
) -> tuple[list[Links], Ints]:
    """Each window's links, and its number of records. The unit of weight makes no difference."""
    first, after = windows.spans(times)
    spans = np.maximum(after - first, 0)
    if spans.sum() > max(_MOST_ENTRIES, len(spans)):
        raise InputError(
            f"The windows would hold {spans.sum():,} records in all, since each record is in "
            f"{spans.mean():,.0f} of them. Choose a longer step, or a longer window and no step."
        )
    places = np.repeat(first - np.cumsum(spans) + spans, spans) + np.arange(spans.sum())
    members = sparse.csr_array(
        (np.ones(len(places), bool), (places, np.repeat(times.rows, spans))),
        shape=(len(windows), times.n_rows),
    )

    def chosen() -> Iterator[Ints]:
        for place, some in enumerate(np.split(members.indices, members.indptr[1:-1])):
            progress(place / len(windows), "Cutting the records into windows")
            yield some

    rows = graph.unprojected.rows
    if graph.projection is not None or rows.shaping:
        found = [Links.of(from_records(graph, some)) if len(some) else Links.none() for some in chosen()]
        sizes = np.abs(Links.joined(found).weights)
    else:
        strengths = rows.strengths()
        weights = np.ones(len(rows)) if strengths is None else strengths
        ends = np.minimum(rows.sources, rows.targets), np.maximum(rows.sources, rows.targets)
        every, is_link = Links(*ends, weights), (rows.sources != rows.targets) & (weights != 0)
        found = [every.only(some[is_link[some]]).added_up(graph.n_nodes) for some in chosen()]
        sizes = np.abs(weights[is_link])
    unit = np.median(sizes) if len(sizes) else 1.0
    found = [links._replace(weights=_evidence(links.weights / unit)) for links in found]
    return [links.only(links.weights != 0) for links in found], np.diff(members.indptr).astype(np.int64)


def _evidence(weights: Floats) -> Floats:
    """Rounded, since the last bits depend on the unit of weight and would decide ties."""
    return np.sign(weights) * np.maximum(np.round(np.log2(1 + np.abs(weights)), 6), 1e-6)


def faded(past: Links, now: Floats, memory: float) -> Links:
    """`past` after a window in which the nodes had the strengths `now`.

    A link fades as its ends gather new evidence, and not with the clock. So a quiet night costs nothing, and
    where windows are sparse, more of them are remembered.
    """
    typical = np.maximum(past.strengths(len(now)) * (1 - memory), ENOUGH * (1 - memory))
    kept = np.sqrt(memory ** np.minimum(now / typical, 1))
    links = past._replace(weights=past.weights * kept[past.sources] * kept[past.targets])
    return links.only(np.abs(links.weights) > _FAINT)
