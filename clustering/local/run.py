"""Run a lookup: check what was asked, give the method a patch to work in, and name what it found."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from clustering.errors import InputError, unknown
from clustering.graph import Graph
from clustering.local.methods import LOCAL_METHODS, LocalMethod
from clustering.local.patch import Patch, plant
from clustering.local.result import LocalCluster
from clustering.local.sources import FunctionSource, GraphSource, Neighbours
from clustering.parameters import SEED, checked
from clustering.support.arrays import Floats
from clustering.support.wording import counted, shortened

_FIRST_ROOM = 4096
_SMALL_PIECE = 50  # a component up to this size may well be one group
_LEAKY = 0.8

_Source = GraphSource | FunctionSource


def local_cluster(
    graph: Graph | Neighbours,
    seeds: Any,
    method: str = "auto",
    seed: int = 0,
    *,
    node_match: str | None = None,
    **parameters: Any,
) -> LocalCluster:
    """Find the cluster around one node or several, reading only their surroundings.

    `graph` is a Graph, or a function from a node to its neighbours (as names, pairs with weights, a mapping,
    rows of a database or a table) that is asked only for the nodes that the lookup needs. `seeds` is a node's
    name or label, or a list of them. Where a seed is one node's name and another's label, the name counts,
    with a warning, unless `node_match` is "id" or "label". Every method takes `budget`, the most nodes to
    read; `auto` takes `width`, for a tighter or wider cluster.

    >>> import clustering, networkx
    >>> ring = networkx.ring_of_cliques(100, 5)
    >>> sorted(local_cluster(clustering.as_graph(ring), ["12"]).members)
    ['10', '11', '12', '13', '14']
    >>> sorted(local_cluster(ring.neighbors, [12], method="fiedler").members)
    [10, 11, 12, 13, 14]
    """
    if node_match not in (None, "id", "label"):
        raise unknown("node_match", node_match, ("id", "label"))
    source = _source_of(graph, node_match)
    if not isinstance(method, str) or method not in LOCAL_METHODS:
        raise unknown("local method", method, LOCAL_METHODS)
    chosen = LOCAL_METHODS[method]
    settings, seed = checked(chosen.parameters, parameters, method), SEED.check(seed)
    is_one = isinstance(seeds, str | bytes) or (isinstance(seeds, tuple) and source.is_node(seeds))
    if is_one or not isinstance(seeds, Iterable):
        seeds = [seeds]
    keys = list(dict.fromkeys(map(source.seed, seeds)))
    if not keys:
        raise InputError("Give at least one node to start from.")

    linked = [key for key in keys if not source.is_isolated(key)]
    names = [source.names[key] for key in keys]
    found: dict[str, Any] = {
        "members": list(names),
        "potentials": dict.fromkeys(names, 0.0),
        "strengths": dict.fromkeys(names, 1.0),
        "conductance": 0.0,
        "curve": [],
        "warnings": _isolated([source.names[key] for key in sorted(set(keys).difference(linked))]),
    }
    if linked:
        budget = max(settings["budget"] - len(keys), 0) + len(linked)
        _describe(found, source, *_explore(source, linked, chosen, seed, settings, budget))
    found["warnings"][:0] = source.warnings()
    return LocalCluster(names, method, settings, seed, visited=len(found["potentials"]), **found)


def _source_of(graph: object, node_match: str | None) -> _Source:
    if isinstance(graph, Graph):
        return GraphSource(graph, node_match)
    if callable(graph):
        return FunctionSource(graph)
    raise InputError(
        f"Expected a Graph or a function from a node to its neighbours, not {type(graph).__name__}. "
        "Use read_graph or as_graph first."
    )


def _explore(
    source: _Source, keys: list[int], method: LocalMethod, seed: int, settings: dict[str, Any], budget: int
) -> tuple[Patch, Floats, Floats]:
    """Run the method in ever larger patches until one is large enough. The last run is most of the work."""
    own = {name: value for name, value in settings.items() if name != "budget"}
    if source.mean_degree and own.get("constraint", 0) is None:
        own["constraint"] = 1 / max(source.mean_degree, 1)
    room = max(_FIRST_ROOM, 2 * len(keys))
    while True:
        patch = source.patch(room, budget)
        plant(patch, np.array(keys, np.int32))
        if not patch.state["cramped"][0]:
            curve, potentials = method.run(patch, np.arange(len(keys), dtype=np.int32), seed, **own)
        source.raise_failure()
        if not patch.state["cramped"][0]:
            return patch, curve, potentials
        room *= 4


def _describe(
    found: dict[str, Any], source: _Source, patch: Patch, curve: Floats, potentials: Floats
) -> None:
    """Add the patch's cluster to what is `found`, under the nodes' own names."""
    state, names = patch.state[0], source.names
    read = patch.nodes.take(patch.visits[: len(potentials)])
    potentials = np.where(read["seed"], 0.0, np.minimum(np.maximum(potentials, 0.0), 1.0))
    found["potentials"].update(
        zip([names[key] for key in read["key"].tolist()], potentials.tolist(), strict=True)
    )

    inside = np.flatnonzero(read["inside"])
    shares = np.minimum(read["links"][inside] / np.maximum(read["strength"][inside], 1e-300), 1.0)
    order = np.lexsort((-shares, potentials[inside]))
    members = [names[key] for key in read["key"][inside[order]].tolist()]
    found["strengths"].update(zip(members, shares[order].tolist(), strict=True))
    found["members"] = list(found["strengths"])
    found["conductance"] = max(0.0, float(1 - state["inner"] / state["volume"]))
    found["curve"] = curve.tolist()

    if state["spent"]:
        found["warnings"].append(
            f"The lookup used up its budget of {counted(len(found['potentials']), 'node')} to read, so the "
            "cluster may be incomplete. Raise the budget to look farther."
        )
    elif found["conductance"] > _LEAKY:
        found["warnings"].append(
            f"{found['conductance']:.0%} of the members' links lead elsewhere, so this is hardly a cluster. "
            "Add a second seed from the group that you have in mind."
        )
    elif found["conductance"] < 1e-9 and len(found["members"]) > _SMALL_PIECE:
        found["warnings"].append(
            "The lookup found no boundary, and took in every node that the seeds are connected to. There may "
            "be no distinct group here: try a seed with fewer links, or cluster the whole graph."
        )


def _isolated(names: list[Any]) -> list[str]:
    if not names:
        return []
    who = repr(shortened(str(names[0]), 80))
    if len(names) == 1:
        return [f"{who} has no edges, so no other node can be in its cluster."]
    return [f"{who} and {counted(len(names) - 1, 'other seed')} have no edges, so they bring no members."]
