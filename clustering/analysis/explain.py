"""Clusters in words: a name for each, and a card on any one of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.analysis.centrality import pagerank_with_priors
from clustering.analysis.comparison import KNOWN_GROUPS
from clustering.analysis.marks import Mark, descriptive_columns, marks
from clustering.errors import InputError
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints, read_only
from clustering.support.wording import counted, shortened

__all__ = ["Card", "card", "centrality", "cluster_names", "tightest"]

_Value = TypeVar("_Value")

_MEMBERS_IN_A_NAME = 3
_LONGEST_MEMBER_NAME = 30


class Member(NamedTuple):
    """A central node. `name` is what to show, and `node` is its number."""

    node: int
    name: str
    centrality: float


class Bridge(NamedTuple):
    """A member with `links` edges that leave the cluster, `share` of its weight. Most goes to `cluster`."""

    node: int
    name: str
    links: int
    share: float
    cluster: int


class Neighbour(NamedTuple):
    """Another cluster, reached by `links` edges that carry `share` of all the weight that leaves."""

    cluster: int
    name: str
    links: int
    share: float


@dataclass(frozen=True)
class Card:
    """What there is to say about one cluster. Each list has its best entry first. All text is plain."""

    cluster: int
    name: str
    size: int
    sentence: str
    central: tuple[Member, ...]
    bridges: tuple[Bridge, ...]
    closest: tuple[Neighbour, ...]
    marks: tuple[Mark, ...]


def _remembered(compute: Callable[[Clustering], _Value]) -> Callable[[Clustering], _Value]:
    """Compute once for each result, and forget the value with the result."""
    known: WeakKeyDictionary[Clustering, _Value] = WeakKeyDictionary()

    @wraps(compute)
    def recall(result: Clustering) -> _Value:
        if result not in known:
            known[result] = compute(result)
        return known[result]

    return recall


@_remembered
def centrality(result: Clustering) -> Floats:
    """Each node's PageRank with priors on its own cluster. The values of a cluster add up to 1."""
    return read_only(pagerank_with_priors(result.graph, result.labels))


def cluster_names(result: Clustering, renamed: Mapping[int, str] | None = None) -> list[str]:
    """A name for each cluster: its three most central members, unless `renamed` has the user's own."""
    names = list(_default_names(result))
    own = {cluster: annotation.name for cluster, annotation in result.annotated.items()}
    for cluster, name in {**own, **(renamed or {})}.items():
        _check(result, cluster)
        names[cluster] = name.strip() or names[cluster]
    return names


def card(result: Clustering, cluster: int, renamed: Mapping[int, str] | None = None, top: int = 5) -> Card:
    """Describe one cluster, with at most `top` entries in each list. The work follows the cluster's size."""
    _check(result, cluster)
    graph, names = result.graph, cluster_names(result, renamed)
    starts, ranked = _ranking(result)
    members = ranked[starts[cluster] : starts[cluster + 1]]
    ties = _Ties.of(result, cluster, members)
    scores = centrality(result)
    return Card(
        cluster=int(cluster),
        name=names[cluster],
        size=len(members),
        sentence=_sentence(result, cluster),
        central=tuple(
            Member(node, graph.display_names[node], float(scores[node])) for node in members[:top].tolist()
        ),
        bridges=_bridges(result, members, ties, top),
        closest=_closest(ties, names, top),
        marks=tuple(marks(_columns(result), members)[:top]),
    )


def tightest(result: Clustering, top: int = 10, renamed: Mapping[int, str] | None = None) -> pd.DataFrame:
    """The rows of `result.table()` with the highest coherence, named. A group takes three nodes or more.

    Coherence is inner edges over the fewest that could connect the cluster: 1 for a tree, and n / 2 for a
    clique. On a weighted graph the edges count by their weight.
    """
    table = result.table()
    table.insert(1, "name", cluster_names(result, renamed))
    measure = "weighted_coherence" if result.graph.is_weighted else "coherence"
    groups = table[table["size"] >= 3].sort_values(measure, ascending=False, kind="stable")
    return groups.head(top).reset_index(drop=True)


def _check(result: Clustering, cluster: int) -> None:
    if not (isinstance(cluster, int | np.integer) and 0 <= cluster < result.n_clusters):
        raise InputError(f"There is no cluster {cluster!r}: they run from 0 to {result.n_clusters - 1}.")


@_remembered
def _ranking(result: Clustering) -> tuple[Ints, Ints]:
    """Like `grouped`, with each cluster's most central node first. Rounding leaves ties in node order."""
    order = np.lexsort((-centrality(result).astype(np.float32), result.labels))
    return np.concatenate(([0], np.cumsum(np.bincount(result.labels)))), order


@_remembered
def _default_names(result: Clustering) -> tuple[str, ...]:
    if result.origin.action == KNOWN_GROUPS and not result.edits and "names" in result.details:
        return tuple(result.details["names"])
    starts, ranked = _ranking(result)
    shown, nodes = result.graph.display_names, ranked.tolist()
    stops = np.minimum(starts[:-1] + _MEMBERS_IN_A_NAME, starts[1:])
    return tuple(
        ", ".join([shortened(shown[node], _LONGEST_MEMBER_NAME) for node in nodes[start:stop]])
        for start, stop in zip(starts[:-1].tolist(), stops.tolist(), strict=True)
    )


_columns = _remembered(lambda result: descriptive_columns(result.graph))


class _Ties(NamedTuple):
    """The edges that leave a cluster: from which of its members, to which cluster, and how strong."""

    member: Ints
    cluster: Ints
    weight: Floats

    @classmethod
    def of(cls, result: Clustering, cluster: int, members: Ints) -> "_Ties":
        indptr, indices, weights = result.graph.csr
        edges = sparse.csr_array((weights, indices, indptr), shape=(len(indptr) - 1,) * 2)[members].tocoo()
        reached = result.labels[edges.col]
        leaving = reached != cluster
        return cls(edges.row[leaving], reached[leaving], edges.data[leaving])


def _heaviest(keys: Ints, weights: Floats, top: int) -> list[tuple[int, int, float]]:
    """The keys with the most weight, each with its count and its weight."""
    distinct, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
    totals = np.bincount(inverse, weights)
    best = np.argsort(-totals, kind="stable")[:top]
    return [(int(distinct[at]), int(counts[at]), float(totals[at])) for at in best]


def _bridges(result: Clustering, members: Ints, ties: _Ties, top: int) -> tuple[Bridge, ...]:
    graph, bridges = result.graph, []
    for member, links, weight in _heaviest(ties.member, ties.weight, top):
        node, own = int(members[member]), ties.member == member
        towards = _heaviest(ties.cluster[own], ties.weight[own], 1)[0][0]
        share = min(1.0, weight / float(graph.strengths[node]))
        bridges.append(Bridge(node, graph.display_names[node], links, share, towards))
    return tuple(bridges)


def _closest(ties: _Ties, names: list[str], top: int) -> tuple[Neighbour, ...]:
    return tuple(
        Neighbour(other, names[other], links, weight / float(ties.weight.sum()))
        for other, links, weight in _heaviest(ties.cluster, ties.weight, top)
    )


def _sentence(result: Clustering, cluster: int) -> str:
    sums = result.totals
    size, edges = int(sums.size[cluster]), int(sums.edges[cluster])
    inner, volume = float(sums.inner[cluster]), float(sums.volume[cluster])
    if size == 1:
        return "A single node, linked only to other clusters." if volume else "A single node with no links."
    if edges == 0:
        return f"{counted(size, 'node')} with no links among them: not a group in its own right."
    return f"{_tightness(size, edges)}, {_separation(result, inner, volume)}."


def _tightness(size: int, edges: int) -> str:
    density, each = 2 * edges / (size * (size - 1)), 2 * edges / size
    if size == 2:
        return "A linked pair"
    if density == 1:
        return f"A clique of {size:,}, in which everyone is linked to everyone"
    kind = "very tight" if density >= 0.6 else "tight" if density >= 0.25 or each >= 8 else "loose"
    if edges < 1.25 * size and density < 0.6:
        kind = "thinly linked"
    others = counted(round(each), "other")
    return f"A {kind} group of {size:,}, in which the average member is linked to {others}"


def _separation(result: Clustering, inner: float, volume: float) -> str:
    """A large cluster keeps many links by its size alone, so the share kept is judged against chance."""
    kept, by_chance = inner / volume, volume / float(result.totals.volume.sum())
    if kept >= 1 - 1e-12:
        return "with no links to anything else"
    beyond = (kept - by_chance) / (1 - by_chance)
    steps = ((0.75, "well apart from"), (0.5, "fairly separate from"), (0.25, "much entangled with"))
    verdict = next((words for least, words in steps if beyond >= least), "hardly separate from")
    what = "link weight" if result.graph.is_weighted else "links"
    verb = "stays" if result.graph.is_weighted else "stay"
    return f"and {verdict} the rest: {min(kept, 0.99):.0%} of its members' {what} {verb} inside"
