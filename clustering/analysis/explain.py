"""Clusters in words: a name for each, and a card on any one of them."""

from collections.abc import Callable, Mapping
from dataclasses import InitVar, dataclass
from functools import wraps
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary, ref

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.analysis.centrality import pagerank_with_priors
from clustering.analysis.comparison import KNOWN_GROUPS
from clustering.analysis.marks import Mark, amount, descriptive_columns, marks, percent
from clustering.analysis.names import default_names
from clustering.analysis.ties import Bridge, Neighbour, Ties
from clustering.analysis.traits import EVENTS, VALUES, Telling, telling_traits
from clustering.errors import InputError
from clustering.graph import Graph
from clustering.levels import Level
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints, read_only
from clustering.support.wording import counted, shortened

__all__ = ["Card", "card", "centrality", "cluster_names", "tightest"]

_Value = TypeVar("_Value")

_TRAITS_ON_A_CARD = 3  # events, and words: those that a name can hold


class Member(NamedTuple):
    """A central node. `name` is what to show, and `node` is its number."""

    node: int
    name: str
    centrality: float


class Between(NamedTuple):
    """A node that this cluster shares with `cluster`. `share` of it belongs here."""

    node: int
    name: str
    cluster: int
    share: float
    is_member: bool


@dataclass(frozen=True)
class Card:
    """What there is to say about one cluster. Each list has its best entry first. All text is plain.

    In a graph with direction, `inflow` and `outflow` are the clusters that send to this one and that it sends
    to, and `flow` says how much. With signs, `opposed` are those that it has negative edges with, and
    `opposition` counts them. Otherwise these are empty. `note` is the user's own.
    """

    cluster: int
    name: str
    size: int
    sentence: str
    central: tuple[Member, ...]
    bridges: tuple[Bridge, ...]
    closest: tuple[Neighbour, ...]
    marks: tuple[Mark, ...]
    between: tuple[Between, ...]
    inflow: tuple[Neighbour, ...]
    outflow: tuple[Neighbour, ...]
    flow: str
    opposed: tuple[Neighbour, ...]
    opposition: str
    note: str
    result: InitVar[Clustering]

    def __post_init__(self, result: Clustering) -> None:
        vars(self)["_result"] = result

    @property
    def grade(self) -> str:
        """The cluster's entry in `result.grades`. It is found on first use, which takes several reruns."""
        return str(vars(self)["_result"].grades[self.cluster])


def _remembered(compute: Callable[[Clustering], _Value]) -> Callable[[Clustering], _Value]:
    """Compute once for each level of a graph, so that a rename costs nothing. It goes with the level."""
    known: WeakKeyDictionary[Level, tuple[ref[Graph], _Value]] = WeakKeyDictionary()

    @wraps(compute)
    def recall(result: Clustering) -> _Value:
        level = next(level for level in result.nested.levels if level.labels is result.labels)
        kept = known.get(level)
        if kept is None or kept[0]() is not result.graph:
            kept = known[level] = ref(result.graph), compute(result)
        return kept[1]

    return recall


@_remembered
def centrality(result: Clustering) -> Floats:
    """Each node's PageRank with priors on its own cluster. The values of a cluster add up to 1."""
    return read_only(pagerank_with_priors(result.graph, result.labels))


def cluster_names(result: Clustering, renamed: Mapping[int, str] | None = None) -> list[str]:
    """A name for each cluster: the user's own, else what marks it out, else its three most central members.

    A cluster is marked out by events that its members share (in a graph with two kinds of node, or projected
    from one), else by one or two values of an attribute that cover most of them, else by words in their
    labels. Each must be twice as common in it as elsewhere, and values and words more so than by chance.

    Parameters
    ----------
    renamed
        Names to use for some clusters, by number.

    >>> import clustering, networkx
    >>> cluster_names(clustering.cluster(clustering.as_graph(networkx.karate_club_graph()), "ganc", k=2))
    ['Officer', 'Mr. Hi']
    """
    is_known = result.origin.action == KNOWN_GROUPS and not result.edits and "names" in result.details
    names = list(result.details["names"] if is_known else _default_names(result))
    own = {cluster: annotation.name for cluster, annotation in result.annotated.items()}
    for cluster, name in {**own, **(renamed or {})}.items():
        _check(result, cluster)
        names[cluster] = name.strip() or names[cluster]
    return names


def card(result: Clustering, cluster: int, renamed: Mapping[int, str] | None = None, top: int = 5) -> Card:
    """Describe one cluster as a `Card`, with at most `top` entries in each list.

    >>> import clustering, networkx
    >>> card(clustering.cluster(clustering.as_graph(networkx.barbell_graph(4, 0)), "ganc", k=2), 0).bridges
    (Bridge(node=3, name='3', links=1, share=0.25, cluster=1),)
    """
    _check(result, cluster)
    graph, names = result.graph, cluster_names(result, renamed)
    starts, ranked = _ranking(result)
    members, scores = ranked[starts[cluster] : starts[cluster + 1]], centrality(result)
    indptr, indices, weights = graph.csr
    ties = Ties.of(sparse.csr_array((weights, indices, indptr), shape=(graph.n_nodes,) * 2), result, members)
    sent = received = against = None
    if (arcs := graph.arcs) is not None:
        sent = Ties.of(arcs, result, members)
        received = Ties.of(graph.derived("arcs reversed", lambda: arcs.T.tocsr()), result, members)
    if graph.opposed is not None:
        against = Ties.of(graph.opposed, result, members)
    found = marks(descriptive_columns(graph), members) + _trait_marks(result, cluster)
    return Card(
        cluster=int(cluster),
        name=names[cluster],
        size=len(members),
        sentence=_sentence(result, cluster),
        central=tuple(
            Member(node, graph.display_names[node], float(scores[node])) for node in members[:top].tolist()
        ),
        bridges=ties.bridges(result, top),
        closest=ties.neighbours(names, top),
        marks=tuple(sorted(found, key=lambda mark: -mark.strength)[:top]),
        between=_between(result, cluster, top),
        inflow=received.neighbours(names, top) if received else (),
        outflow=sent.neighbours(names, top) if sent else (),
        flow=_flow(sent, received) if sent and received else "",
        opposed=against.neighbours(names, top) if against else (),
        opposition=_opposition(against) if against else "",
        note=result.annotated[cluster].note if cluster in result.annotated else "",
        result=result,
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
def _tellings(result: Clustering) -> list[Telling]:
    return telling_traits(result.graph, result.labels)


@_remembered
def _default_names(result: Clustering) -> tuple[str, ...]:
    return tuple(default_names(result.graph.display_names, *_ranking(result), _tellings(result)))


def _trait_marks(result: Clustering, cluster: int) -> list[Mark]:
    """Events and words. `marks` has more to say of attributes."""
    found = []
    for telling in _tellings(result):
        traits = telling.traits
        for at in telling.of(cluster, 0 if traits.kind is VALUES else _TRAITS_ON_A_CARD):
            source, text = traits.sources[telling.found[at]], traits.texts[telling.found[at]]
            here, elsewhere, quoted = (
                float(telling.inside[at]),
                float(telling.outside[at]),
                shortened(text, 60),
            )
            what = f"{percent(here)} of its labels have the word “{quoted}”"
            if traits.kind is EVENTS:
                kinds = result.graph.mode_names
                who = f"“{kinds[0]}” nodes" if kinds and not result.graph.projection else "members"
                what = f"“{quoted}” is linked to {percent(here)} of its {who}"
            sentence = f"{what}, against {percent(elsewhere)} elsewhere."
            found.append(Mark(source, text, here, elsewhere, here - elsewhere, sentence))
    return found


def _between(result: Clustering, cluster: int, top: int) -> tuple[Between, ...]:
    """Members that also belong elsewhere, and outsiders that also belong here, the most divided first."""
    further, labels, shown = result.overlaps, result.labels, result.graph.display_names
    is_member = labels[further.nodes] == cluster
    strongest = further.clusters == further.second[further.nodes]
    rows = np.flatnonzero((is_member & strongest) | (further.clusters == cluster))
    found = []
    for row in rows[np.argsort(-further.shares[rows], kind="stable")[:top]].tolist():
        node, other, share = int(further.nodes[row]), int(labels[further.nodes[row]]), further.shares[row]
        if is_member[row]:
            other, share = int(further.clusters[row]), max(0, 1 - further.shares[further.nodes == node].sum())
        found.append(Between(node, shown[node], other, float(share), bool(is_member[row])))
    return tuple(found)


def _flow(sent: Ties, received: Ties) -> str:
    """In the file's own weights, or as a count of links if they all weigh 1."""
    parts = received.weight, sent.weight, sent.inner
    coming, going, staying = (amount(float(part.sum())) for part in parts)
    what = "Links" if all((part == 1).all() for part in parts) else "Weight"
    return f"{what} coming in from other clusters: {coming}. Going out: {going}. Staying inside: {staying}."


def _opposition(against: Ties) -> str:
    inside, outside = len(against.inner) // 2, len(against.weight)
    if not inside + outside:
        return "It has no negative edges."
    within = f"{inside:,}" if inside else "none"
    return f"It has {counted(outside, 'negative edge')} to other clusters, and {within} inside."


def _sentence(result: Clustering, cluster: int) -> str:
    sums = result.totals
    size, edges = int(sums.size[cluster]), int(sums.edges[cluster])
    inner, volume = float(sums.inner[cluster]), float(sums.volume[cluster])
    links = "links" if result.graph.opposed is None else "positive links"
    if size == 1:
        return (
            "A single node, linked only to other clusters." if volume else f"A single node with no {links}."
        )
    if edges == 0:
        return f"{counted(size, 'node')} with no {links} among them: not a group in its own right."
    return f"{_tightness(size, edges)}, {_separation(result, inner, volume)}."


def _tightness(size: int, edges: int) -> str:
    density, each = 2 * edges / (size * (size - 1)), 2 * edges / size
    if size == 2:
        return "A linked pair"
    if density == 1:
        return f"A clique of {size:,}, in which everyone is linked to everyone"
    kind = "very tight" if density >= 0.6 else "tight" if density >= 0.25 or each >= 8 else "sparse"
    if edges < 1.25 * size and density < 0.6:
        kind = "thinly linked"
    others = counted(round(each), "other")
    return f"A {kind} group of {size:,}, in which the average member is linked to {others}"


def _separation(result: Clustering, inner: float, volume: float) -> str:
    """A large cluster keeps many links by its size alone, so the share kept is judged against chance."""
    kept, by_chance = inner / volume, volume / float(result.totals.volume.sum())
    if kept >= 1 - 1e-12:
        return f"with no {'' if result.graph.opposed is None else 'positive '}links to anything else"
    beyond = (kept - by_chance) / (1 - by_chance)
    steps = ((0.75, "well apart from"), (0.5, "fairly separate from"), (0.25, "much entangled with"))
    verdict = next((words for least, words in steps if beyond >= least), "hardly separate from")
    what = "link weight" if result.graph.is_weighted else "links"
    verb = "stays" if result.graph.is_weighted else "stay"
    return f"and {verdict} the rest: {min(kept, 0.99):.0%} of its members' {what} {verb} inside"
