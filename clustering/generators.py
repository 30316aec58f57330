"""Synthetic graphs. The same arguments give the same graph; planted groups are ``attributes["group"]``."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.random import Generator, default_rng
from numpy.typing import NDArray
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph, Origin, Rows
from clustering.support.arrays import Floats, Index, Ints

__all__ = [
    "calls",
    "camps",
    "caveman",
    "documents",
    "groups",
    "hub_and_spokes",
    "lfr",
    "linked_cliques",
    "memberships",
    "nested_groups",
    "no_groups",
    "ring_of_cliques",
    "spirals",
    "supply_chain",
]

_REPAIR_ROUNDS = 8


def groups(
    count: int = 30, size: int = 30, inside: float = 0.9, between: float = 0.01, seed: int = 0
) -> Graph:
    """Equal groups, with an edge at chance `inside` within a group and at chance `between` across.

    The defaults are Figure 5 of Cohen, "Barycentric Graph Clustering". Its text gives 10% between groups,
    but its 15,598 edges need 1%.
    """
    _check(count=(count, 1, None), size=(size, 1, None), inside=(inside, 0, 1), between=(between, 0, 1))
    rng, group = default_rng(seed), np.repeat(np.arange(count), size)
    inner, outer = _cliques(np.full(count, size)), _random_pairs(len(group), between, rng)
    inner = inner[rng.random(len(inner)) < inside]
    return _graph("groups", [inner, outer[group[outer[:, 0]] != group[outer[:, 1]]]], group=group)


def linked_cliques(side: int = 16) -> Graph:
    """Cohen's 4-cliques graph: a square grid of cliques, in which each member links in one direction."""
    _check(side=(side, 1, None))
    first = 4 * np.arange(side * side).reshape(side, side)
    across = np.column_stack([first[:, :-1].ravel(), first[:, 1:].ravel() + 1])
    down = np.column_stack([first[:-1].ravel() + 2, first[1:].ravel() + 3])
    inner = _cliques(np.full(first.size, 4))
    return _graph("linked cliques", [inner, across, down], group=np.repeat(np.arange(first.size), 4))


def ring_of_cliques(count: int = 24, size: int = 5) -> Graph:
    """Cliques in a ring, each joined to the next by one edge. Modularity prefers to merge them in pairs."""
    _check(count=(count, 2, None), size=(size, 2, None))
    first = size * np.arange(count)
    links = np.column_stack([first + size - 1, np.roll(first, -1)])
    inner = _cliques(np.full(count, size))
    return _graph("ring of cliques", [inner, links], group=np.repeat(np.arange(count), size))


def hub_and_spokes(hubs: int = 14, spokes: int = 12, seed: int = 0) -> Graph:
    """A tree of hubs with `spokes` leaves each on average, as in Cohen's Figure 6.

    A hub is joined to an earlier one either directly or through a connector, which is a group by itself.
    """
    _check(hubs=(hubs, 1, None), spokes=(spokes, 2, None))
    rng = default_rng(seed)
    hub_of = np.repeat(np.arange(hubs), rng.integers(spokes // 2, spokes + spokes // 2 + 1, hubs))
    leaves = np.column_stack([hub_of, hubs + np.arange(len(hub_of))])
    later = np.arange(1, hubs)
    tree = np.column_stack([later, (rng.random(hubs - 1) * later).astype(np.int64)])
    indirect = rng.random(hubs - 1) < 0.5
    connectors = np.arange(indirect.sum())
    through = [np.column_stack([ends, hubs + len(hub_of) + connectors]) for ends in tree[indirect].T]
    group = np.concatenate([np.arange(hubs), hub_of, hubs + connectors])
    role = np.repeat(["hub", "spoke", "connector"], [hubs, len(hub_of), len(connectors)])
    return _graph("hub and spokes", [leaves, tree[~indirect], *through], group=group, role=role)


def documents(topics: int = 24, threshold: float = 0.3, seed: int = 0) -> Graph:
    """Made-up documents, joined by the cosine of their word counts where that exceeds `threshold`.

    Each draws its words from its own topic and, to a varying degree, from one other. That gives cliques
    and near cliques with a few documents in between, as in Cohen's Figure 3.
    """
    _check(topics=(topics, 2, None), threshold=(threshold, 0, 1))
    rng, length, vocabulary = default_rng(seed), 60, 40
    group = np.repeat(np.arange(topics), _power_law(3, 12, 1, topics, rng))
    n = len(group)
    second = (group + rng.integers(1, min(topics, 5), n)) % topics
    strays = rng.random((n, length)) < 0.5 * rng.random((n, 1)) ** 2
    words = np.where(strays, second[:, None], group[:, None]) * vocabulary
    words += rng.integers(vocabulary, size=words.shape)
    counts = sparse.csr_array((np.ones(words.size), (np.repeat(np.arange(n), length), words.ravel())))
    unit = sparse.diags_array((counts * counts).sum(axis=1) ** -0.5) @ counts
    cosine = sparse.triu(unit @ unit.T, k=1, format="coo")
    alike = cosine.data > threshold
    pairs = np.column_stack([cosine.row, cosine.col])[alike]
    return _graph("documents", [pairs], weights=cosine.data[alike].round(3), group=group)


def caveman(caves: int = 18, size: int = 8, density: float = 0.75, seed: int = 0) -> Graph:
    """Caves of about `size` nodes in a ring, each a random graph of about that `density`.

    This is the randomised caveman graph of Orponen and Schaeffer, "Local Clustering of Large Graphs by
    Approximate Fiedler Vectors". A path through each cave keeps it connected.
    """
    _check(caves=(caves, 2, None), size=(size, 3, None), density=(density, 0, 1))
    rng = default_rng(seed)
    sizes = rng.integers(size - size // 3, size + size // 3 + 1, caves)
    inner = _cliques(sizes)
    kept = (rng.random(len(inner)) < density) | (inner[:, 1] - inner[:, 0] == 1)
    ring = np.column_stack([np.arange(caves), np.roll(np.arange(caves), -1)])
    group = np.repeat(np.arange(caves), sizes)
    return _graph("caveman", [inner[kept], _members(sizes, ring, rng)], group=group)


def lfr(
    n: int = 1000,
    mixing: float = 0.3,
    degrees: tuple[int, int] = (10, 50),
    sizes: tuple[int, int] = (20, 100),
    weighted: bool = False,
    seed: int = 0,
) -> Graph:
    """A graph in the manner of the benchmark of Lancichinetti, Fortunato and Radicchi.

    Degrees and group sizes follow power laws, of exponents 2 and 1, between the given limits. About the
    share `mixing` of each node's edges leave its group. If `weighted`, the weights are log-normal, and
    twice as heavy inside a group. The defaults give a little under ten edges a node.
    """
    _check(n=(n, 2, None), mixing=(mixing, 0, 0.95))
    _check(degrees=(degrees[0], 1, degrees[1]), sizes=(sizes[0], 2, sizes[1]))
    rng = default_rng(seed)
    group, inner = _dense_groups(n, 1 - mixing, degrees, sizes, rng)
    leaving = _rounded(np.bincount(inner.ravel(), minlength=n) * mixing / (1 - mixing), rng)
    outer = _wired(leaving, np.zeros(n, np.int64), group, rng)
    weights = None
    if weighted:
        weights = np.repeat([2.0, 1.0], [len(inner), len(outer)])
        weights = (weights * rng.lognormal(0, 0.5, len(weights))).round(3)
    return _graph("LFR", [inner, outer], weights=weights, group=group)


def nested_groups(n: int = 100_000, regions: int = 20, seed: int = 0) -> Graph:
    """Groups like those of `lfr`, gathered in regions of unequal size (``attributes["region"]``).

    Each group deals with a few others of its region, and each region with a few other regions, so that
    there is structure at every scale.
    """
    _check(n=(n, 1000, None), regions=(regions, 2, n // 200))
    rng = default_rng(seed)
    group, inner = _dense_groups(n, 0.85, (10, 50), (20, 100), rng)
    sizes = np.bincount(group)
    shares = rng.uniform(1, 4, regions)
    in_region = 1 + rng.multinomial(len(sizes) - regions, shares / shares.sum())
    region_of = np.repeat(np.arange(regions), in_region)

    own = np.repeat(np.arange(len(sizes)), 4)
    partners = np.column_stack([own, _members(in_region, region_of[own], rng)])
    near = np.repeat(partners, rng.poisson(np.sqrt(sizes[partners].prod(axis=1)) * 0.4), axis=0)
    around = np.tile(np.arange(regions), 2)
    steps = np.concatenate([np.ones(regions, np.int64), rng.integers(1, min(regions, 5), regions)])
    routes = np.repeat(np.column_stack([around, (around + steps) % regions]), in_region[around] // 4 + 1, 0)
    far = np.repeat(_members(in_region, routes, rng), 12, axis=0)
    outer = _members(sizes, np.concatenate([near, far]), rng)
    return _graph("nested groups", [inner, outer], group=group, region=region_of[group])


def no_groups(n: int = 300, mean_degree: float = 8, skewed: bool = False, seed: int = 0) -> Graph:
    """A random graph, all in one group. If `skewed`, the expected degrees follow a power law, with hubs."""
    _check(n=(n, 2, None), mean_degree=(mean_degree, 0, n - 1))
    rng = default_rng(seed)
    if skewed:
        pull = np.arange(1, n + 1) ** (-2 / 3)
        pairs = rng.choice(n, (round(n * mean_degree / 2), 2), p=pull / pull.sum())
    else:
        pairs = _random_pairs(n, mean_degree / (n - 1), rng)
    return _graph("no groups", [pairs], group=np.zeros(n, np.int64))


def spirals(n: int = 600, neighbours: int = 10, noise: float = 0.03, seed: int = 0) -> Graph:
    """Points (attributes `x` and `y`) on two intertwined spirals, each joined to its nearest neighbours.

    The arms are 0.5 apart, and `noise` is the standard deviation of a point from its arm.
    """
    from clustering.points import neighbour_graph  # brings in scikit-learn, which is slow to import

    _check(n=(n, 4, None), noise=(noise, 0, None))
    group = np.arange(n) * 2 // n
    turns = np.sqrt(0.06 + 3 * (np.arange(n) * 2 % n) / n)  # the root spaces points evenly along an arm
    arms = turns * np.exp(1j * np.pi * (2 * turns + group))
    points = np.column_stack([arms.real, arms.imag]) + default_rng(seed).normal(0, noise, (n, 2))
    attributes = pd.DataFrame({"x": points[:, 0], "y": points[:, 1], "group": group})
    graph = neighbour_graph(points, neighbours=neighbours)
    return graph.replace(attributes=attributes, origin=Origin(name="spirals"))


def calls(circles: int = 12, size: int = 25, one_way: float = 14, seed: int = 0) -> Graph:
    """A month of directed, timed records of the `kind` "call" or "text".

    Friends in a circle answer each other. Each person also rings `one_way` strangers, who never ring back.
    """
    _check(circles=(circles, 2, None), size=(size, 4, None), one_way=(one_way, 0, None))
    rng, sizes, n = default_rng(seed), np.full(circles, size), circles * size
    group = np.repeat(np.arange(circles), size)
    callers = np.repeat(np.arange(n), 3)
    friends = np.column_stack([callers, _members(sizes, group[callers], rng)])
    pairs = np.concatenate([friends, friends[:, ::-1], rng.integers(n, size=(round(one_way * n), 2))])
    pairs = rng.permutation(pairs[pairs[:, 0] != pairs[:, 1]])
    moments = np.datetime64("2024-03-01", "s") + np.sort(rng.integers(31 * 24 * 3600, size=len(pairs)))
    kinds = pa.DictionaryArray.from_arrays((rng.random(len(pairs)) < 0.4).astype(np.int8), ["call", "text"])
    rows = Rows(*_ends(pairs), None, {"time": pa.array(moments), "kind": kinds}, "time", directed=True)
    return _of_rows("calls", rows, group=group)


def supply_chain(tiers: int = 5, size: int = 40, customers: int = 10, seed: int = 0) -> Graph:
    """Firms in tiers, each selling to about `customers` of the next tier and to one firm anywhere.

    The firms of a tier hardly deal with each other. They are a group because they play the same role.
    """
    _check(tiers=(tiers, 2, None), size=(size, 2, None), customers=(customers, 1, None))
    rng, sizes, n = default_rng(seed), np.full(tiers, size), tiers * size
    group = np.repeat(np.arange(tiers), size)
    sellers = np.repeat(np.arange(n - size), customers)
    onward = np.column_stack([sellers, _members(sizes, group[sellers] + 1, rng)])
    pairs = np.concatenate([onward, np.column_stack([np.arange(n), rng.integers(n, size=n)])])
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    rows = Rows(*_ends(pairs), rng.lognormal(5, 0.6, len(pairs)).round(), directed=True)
    return _of_rows("supply chain", rows, group=group)


def memberships(
    count: int = 6, size: int = 50, events: int = 30, visits: int = 8, mixing: float = 0.2, seed: int = 0
) -> Graph:
    """Two kinds of node: `count` groups of `size` people, each group with `events` of its own.

    A person makes about `visits` visits, and the share `mixing` of them to any event at all. Everyone also
    goes to the last event, which is in no group (-1).
    """
    _check(count=(count, 1, None), size=(size, 1, None), events=(events, 1, None))
    _check(visits=(visits, 1, None), mixing=(mixing, 0, 1))
    rng, n, m = default_rng(seed), count * size, count * events
    people = np.repeat(np.arange(n), visits)
    hosts = np.where(rng.random(len(people)) < mixing, rng.integers(count, size=len(people)), people // size)
    went = np.column_stack([people, n + _members(np.full(count, events), hosts, rng)])
    pairs = np.concatenate([went, np.column_stack([np.arange(n), np.full(n, n + m)])])
    group = np.concatenate([np.arange(n) // size, np.arange(m) // events, [-1]])
    mode = np.repeat(["person", "event"], [n, m + 1])
    return _of_rows("memberships", Rows(*_ends(pairs), directed=None), group=group, mode=mode)


def camps(
    count: int = 3, size: int = 200, mean_degree: float = 20, friendly: float = 0.3, seed: int = 0
) -> Graph:
    """A random graph whose signs alone tell its camps apart.

    Every edge within a camp is positive. Of those between camps, only the share `friendly` is.
    """
    _check(count=(count, 2, None), size=(size, 2, None), friendly=(friendly, 0, 1))
    _check(mean_degree=(mean_degree, 0, count * size - 1))
    rng, group = default_rng(seed), np.repeat(np.arange(count), size)
    pairs = _random_pairs(len(group), mean_degree / (len(group) - 1), rng)
    positive = (group[pairs[:, 0]] == group[pairs[:, 1]]) | (rng.random(len(pairs)) < friendly)
    rows = Rows(*_ends(pairs), np.where(positive, 1.0, -1.0), bad_weights="oppose")
    return _of_rows("camps", rows, group=group)


def _check(**limits: tuple[float, float, float | None]) -> None:
    for name, (value, low, high) in limits.items():
        if not (value >= low and (high is None or value <= high)):
            allowed = f"at least {low:,}" if high is None else f"from {low:,} to {high:,}"
            raise InputError(f"{name} must be {allowed}, not {value!r}.")


def _graph(name: str, parts: list[Ints], weights: Floats | None = None, **attributes: Any) -> Graph:
    """A graph from rows of two nodes. Loops are dropped; without `weights`, a repeated pair counts once."""
    pairs, n = np.concatenate(parts), len(attributes["group"])
    kept = pairs[:, 0] != pairs[:, 1]
    values = np.ones(kept.sum(), bool) if weights is None else weights[kept]
    half = sparse.csr_array((values, (pairs[kept, 0], pairs[kept, 1])), shape=(n, n))
    return Graph((half + half.T).astype(float), None, pd.DataFrame(attributes), origin=Origin(name=name))


def _ends(pairs: Ints) -> tuple[Index, Index]:
    return pairs[:, 0].astype(np.int32), pairs[:, 1].astype(np.int32)


def _of_rows(name: str, rows: Rows, **attributes: Any) -> Graph:
    pairs, nodes = rows.pairs(len(attributes["group"])), pd.DataFrame(attributes)
    return Graph(pairs.adjacency, None, nodes, origin=Origin(name=name), rows=rows, opposed=pairs.opposed)


def _cliques(sizes: Ints) -> Ints:
    """Every pair within each run of consecutive nodes."""
    first = np.cumsum(sizes) - sizes
    alike = (
        first[sizes == size, None, None] + np.column_stack(np.triu_indices(size, 1))
        for size in np.unique(sizes)
    )
    return np.concatenate([pairs.reshape(-1, 2) for pairs in alike])


def _random_pairs(n: int, chance: float, rng: Generator) -> Ints:
    """Each pair of nodes with that chance, without listing them all."""
    total = n * (n - 1) // 2
    picks = rng.choice(total, rng.binomial(total, chance), replace=False, shuffle=False)
    before = np.arange(n) * np.arange(-1, n - 1) // 2
    higher = np.searchsorted(before, picks, side="right") - 1
    return np.column_stack([picks - before[higher], higher])


def _members(sizes: Ints, of: Ints, rng: Generator) -> Ints:
    """A random member of each group in `of`, where groups are runs of consecutive numbers."""
    return (np.cumsum(sizes) - sizes)[of] + rng.integers(sizes[of])


def _power_law(low: int, high: int, exponent: float, count: int, rng: Generator) -> Ints:
    values = np.arange(low, high + 1)
    odds = values ** -float(exponent)
    return rng.choice(values, count, p=odds / odds.sum())


def _rounded(values: NDArray[np.floating], rng: Generator) -> Ints:
    """Rounded up or down at random, so that the mean is kept."""
    return (values + rng.random(len(values))).astype(np.int64)


def _dense_groups(
    n: int, share: float, degrees: tuple[int, int], sizes: tuple[int, int], rng: Generator
) -> tuple[Ints, Ints]:
    """Each node's group, and edges within the groups that make up that `share` of the degrees."""
    ends = np.cumsum(_power_law(*sizes, 1, n // sizes[0] + 1, rng))
    group = np.searchsorted(ends[ends <= n - sizes[0]], np.arange(n), side="right")
    room = np.bincount(group)[group] - 1
    wanted = _rounded(share * _power_law(*degrees, 2, n, rng), rng)
    for _ in range(_REPAIR_ROUNDS):  # a degree too high for its group is traded for another node's
        cramped = wanted > room
        traders = np.flatnonzero(cramped | (rng.random(n) < cramped.mean()))
        wanted[traders] = rng.permutation(wanted[traders])
    return group, _wired(np.minimum(wanted, room), group, np.arange(n), rng)


def _wired(degrees: Ints, together: Ints, apart: Ints, rng: Generator) -> Ints:
    """Distinct random edges whose ends agree in `together` and differ in `apart`, with nearly these degrees.

    Loose ends are paired at random, and those of a forbidden or repeated pair are thrown back.
    """
    n = len(degrees)
    loose, made = np.repeat(np.arange(n), degrees), np.array([n * n])
    for _ in range(_REPAIR_ROUNDS):
        loose = loose[np.argsort(together[loose] + rng.random(len(loose)))][: len(loose) // 2 * 2]
        one, other = loose[::2], loose[1::2]
        codes, first = np.unique(np.minimum(one, other) * n + np.maximum(one, other), return_index=True)
        allowed = (together[one] == together[other]) & (apart[one] != apart[other])
        new = allowed[first] & (made[np.searchsorted(made, codes)] != codes)
        made = np.sort(np.concatenate([made, codes[new]]), kind="stable")
        loose = np.delete(loose.reshape(-1, 2), first[new], axis=0).ravel()
    return np.column_stack(np.divmod(made[:-1], n))
