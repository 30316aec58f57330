"""Correct a clustering: name, colour and annotate its clusters, merge and split them, and move nodes.

Each function leaves its argument as it is, and returns a clustering with one more step in its `edits`.
Clusters are given by their numbers. These follow size and can change with an edit, while `ids` last.

>>> import clustering, networkx
>>> result = clustering.cluster(clustering.as_graph(networkx.ring_of_cliques(4, 5)), "ganc", k=4)
>>> edited = merge(rename(result, 3, "The fourth"), [0, 1])
>>> edited.n_clusters, edited.annotated[2].name, edited.ids.tolist()
(3, 'The fourth', [0, 2, 3])
"""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from clustering.analysis.explain import cluster_names
from clustering.errors import InputError
from clustering.graph import Graph
from clustering.levels import Annotation, Level, Series, Step, parents
from clustering.measures.agreement import Overlaps
from clustering.methods.run import cluster as find_clusters
from clustering.result import Clustering
from clustering.support.arrays import Ints, Labels, by_size, read_only
from clustering.support.progress import Progress
from clustering.support.wording import counted, shortened

__all__ = ["merge", "move", "note", "recolour", "rename", "split"]

_STALE = "Before the edits: "


def rename(result: Clustering, cluster: int, name: str) -> Clustering:
    """Give a cluster your own name. An empty one brings back the automatic name."""
    name, old = " ".join(_text(name, "name").split()), _called(result, cluster)
    sentence = f"Renamed {old} to {_quoted(name)}" if name else f"Took the name off {old}"
    return _annotated(result, "rename", cluster, sentence, name=name)


def recolour(result: Clustering, cluster: int, colour: str) -> Clustering:
    """Give a cluster a colour, as "#RRGGBB". An empty one brings back the automatic colour."""
    if not re.fullmatch("(#[0-9A-Fa-f]{6})?", _text(colour, "colour")):
        raise InputError(f'A colour is written like "#0072B2", not {colour!r}.')
    sentence = f"Recoloured {_called(result, cluster)}"
    return _annotated(result, "recolour", cluster, sentence, colour=colour.upper())


def note(result: Clustering, cluster: int, note: str) -> Clustering:
    """Put a note on a cluster, in place of the one that it had. Cards and the report show it."""
    note = _text(note, "note").strip()
    sentence = f"{'Wrote a note on' if note else 'Took the note off'} {_called(result, cluster)}"
    return _annotated(result, "note", cluster, sentence, note=note)


def merge(result: Clustering, clusters: Iterable[int]) -> Clustering:
    """Join clusters. The largest lends its id, and your name and colour if it has them. All notes stay."""
    chosen = sorted({_checked(result, cluster) for cluster in clusters})
    if len(chosen) < 2:
        raise InputError("Merging takes at least two different clusters.")
    ids = result.ids[result.labels]
    ids[np.isin(result.labels, chosen)] = kept = int(result.ids[chosen[0]])
    listed = ", ".join(_called(result, cluster) for cluster in chosen[:-1][:3])
    last = _called(result, chosen[-1]) if len(chosen) <= 4 else f"{len(chosen) - 3:,} more"
    annotations = dict(result.annotations)
    if theirs := [result.annotated[cluster] for cluster in chosen if cluster in result.annotated]:
        names, colours, notes = (list(filter(None, values)) for values in zip(*theirs, strict=True))
        annotations[kept] = Annotation([*names, ""][0], [*colours, ""][0], "\n\n".join(notes))
    step = Step("merge", {"clusters": chosen}, result.level, f"Merged {listed} and {last}")
    return _regrouped(result, ids, step, annotations)


def split(
    result: Clustering,
    cluster: int,
    method: str = "auto",
    seed: int = 0,
    progress: Progress | None = None,
    **parameters: Any,
) -> Clustering:
    """Cluster one cluster on its own, with the arguments of `cluster`. Its largest part keeps its id.

    What the method has to warn of, such as parts that are no better than chance, joins the warnings.
    """
    called, nodes = _called(result, cluster), np.flatnonzero(result.labels == cluster)
    parts = find_clusters(result.graph.subgraph(nodes), method, seed, progress, **parameters)
    if parts.n_clusters < 2:
        raise InputError(
            f"Found no smaller groups in {called}. Select some of its nodes and move them instead."
        )
    ids = result.ids[result.labels]
    ids[nodes] = np.where(parts.labels, result.nested.next_id + parts.labels - 1, ids[nodes])
    arguments = {"cluster": int(cluster), "method": method, "seed": parts.seed, **parameters}
    step = Step("split", arguments, result.level, f"Split {called} into {parts.n_clusters:,}")
    warnings = [f"On splitting {called}: {warning}" for warning in parts.warnings]
    return _regrouped(result, ids, step, result.annotations, warnings)


def move(result: Clustering, nodes: Iterable[Hashable], to: int | None = None) -> Clustering:
    """Move nodes, given by name or by their own key, to a cluster. Without `to` they form a new one."""
    numbers = _node_numbers(result.graph, [nodes] if isinstance(nodes, str) else nodes)
    ids, where = result.ids[result.labels], "a new cluster" if to is None else _called(result, to)
    ids[numbers] = result.nested.next_id if to is None else result.ids[to]
    if (ids == result.ids[result.labels]).all():
        raise InputError(f"Nothing to move: all of them are in {where} already.")
    who = (
        _quoted(result.graph.display_names[numbers[0]])
        if len(numbers) == 1
        else counted(len(numbers), "node")
    )
    arguments = {"nodes": [result.graph.names[node] for node in numbers], "to": to if to is None else int(to)}
    step = Step("move", arguments, result.level, f"Moved {who} to {where}")
    return _regrouped(result, ids, step, result.annotations)


EDITS: Mapping[str, Callable[..., Clustering]] = {
    edit.__name__: edit for edit in (rename, recolour, note, merge, split, move)
}


def _text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"A {what} must be text, not {value!r}.")
    return value


def _checked(result: Clustering, cluster: object) -> int:
    if not (isinstance(cluster, int | np.integer) and 0 <= cluster < result.n_clusters):
        raise InputError(f"There is no cluster {cluster!r}: they run from 0 to {result.n_clusters - 1}.")
    return int(cluster)


def _quoted(name: str) -> str:
    return f"“{shortened(name, 40)}”"


def _called(result: Clustering, cluster: int) -> str:
    return _quoted(cluster_names(result)[_checked(result, cluster)])


def _node_numbers(graph: Graph, nodes: Iterable[Hashable]) -> list[int]:
    by_key: Mapping[Any, int] = graph.index
    if graph.keys is not graph.names:
        by_key = dict(zip(graph.keys, range(graph.n_nodes), strict=True))
    numbers = set()
    for node in nodes:
        number = graph.index.get(node) if isinstance(node, str) else None
        number = by_key.get(node, graph.index.get(str(node))) if number is None else number
        if number is None:
            raise InputError(f"There is no node {node!r}.")
        numbers.add(number)
    if not numbers:
        raise InputError("Name at least one node to move.")
    return sorted(numbers)


def _annotated(result: Clustering, action: str, cluster: int, sentence: str, **change: str) -> Clustering:
    changed = result.annotated.get(cluster, Annotation())._replace(**change)
    annotations = {**result.annotations, int(result.ids[cluster]): changed}
    step = Step(action, {"cluster": int(cluster), **change}, result.level, sentence)
    kept = {cluster_id: each for cluster_id, each in annotations.items() if any(each)}
    return replace(result, annotations=kept, edits=(*result.edits, step))


def _regrouped(
    result: Clustering,
    ids: Ints,
    step: Step,
    annotations: Mapping[int, Annotation],
    warnings: Iterable[str] = (),
) -> Clustering:
    """The result with each node in the cluster of that id. The other levels follow, and so stay nested."""
    series, here = result.nested, result.level if len(result.nested.levels) > 1 else 0
    levels, next_id = list(series.levels), max(series.next_id, int(ids.max()) + 1)
    levels[here] = _with_ids(levels[here], ids)
    for place in reversed(range(here)):
        fine, old = levels[place + 1].labels, levels[place]
        levels[place] = _with_ids(old, old.ids[Overlaps.of(fine, old.labels).majority()][fine])
    for place in range(here + 1, len(levels)):
        ids = _within(result.graph, levels[place], levels[place - 1].labels, next_id)
        levels[place], next_id = _with_ids(levels[place], ids), max(next_id, int(ids.max()) + 1)
    own = levels[here] = replace(levels[here], warnings=[*levels[here].warnings, *warnings])

    alive = set(np.concatenate([level.ids for level in levels]).tolist())
    return replace(
        result,
        labels=own.labels,
        warnings=own.warnings,
        details=own.details,
        series=Series(tuple(levels), series.default, next_id),
        level=here,
        edits=(*result.edits, step),
        annotations={cluster_id: each for cluster_id, each in annotations.items() if cluster_id in alive},
        palette={cluster_id: each for cluster_id, each in result.palette.items() if cluster_id in alive},
    )


def _with_ids(old: Level, ids: Ints) -> Level:
    """The level in which each node has that id. If it differs, what the method said of it no longer holds."""
    if np.array_equal(old.ids[old.labels], ids):
        return old
    labels = by_size(ids)
    warnings = [_STALE + warning.removeprefix(_STALE) for warning in old.warnings]
    return Level(read_only(labels), read_only(parents(labels, ids)), warnings)


def _within(graph: Graph, fine: Level, coarse: Labels, next_id: int) -> Ints:
    """Each node's id once the clusters of `fine` are cut along those of `coarse`.

    The largest part of each keeps its id. Another part joins the best-linked of those within its coarse
    cluster, or else gets an id of its own.
    """
    parts = Overlaps.of(fine.labels, coarse)
    is_cut_off = parts.majority()[parts.first] != parts.second
    ids = np.where(is_cut_off, next_id + np.cumsum(is_cut_off) - 1, fine.ids[parts.first])
    nodes = np.flatnonzero(is_cut_off[parts.of_node])
    links = graph.adjacency[nodes].tocoo()
    own, other = parts.of_node[nodes[links.row]], parts.of_node[links.col]
    usable = ~is_cut_off[other] & (parts.second[own] == parts.second[other])
    pairs = Overlaps.of(own[usable], other[usable])
    order = np.argsort(np.bincount(pairs.of_node, links.data[usable]), kind="stable")
    ids[pairs.first[order]] = ids[pairs.second[order]]
    return ids[parts.of_node]
