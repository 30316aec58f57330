"""A timeline in words: names, events and each cluster's story."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.analysis.explain import cluster_names
from clustering.support.arrays import Ints
from clustering.support.wording import counted
from clustering.temporal.identities import Event
from clustering.temporal.steadying import SMALLEST_GROUP

if TYPE_CHECKING:
    from clustering.temporal.story import Timeline

_NOUNS = {"born": "birth", "merged": "merge", "split": "split", "ended": "end"}
_MOST_LISTED = 4
_MOST_EVENTS_TOLD = 12


def automatic_names(story: Timeline) -> list[str]:
    """A distinct name for each cluster, from a window in which it is most itself."""
    usual = _usual_windows(story)
    names = [""] * story.n_clusters
    for window in np.unique(usual).tolist():
        result, lasting = story.clustering_at(window)
        for cluster, name in zip(lasting.tolist(), cluster_names(result), strict=True):
            if usual[cluster] == window:
                names[cluster] = name
    seen: Counter[str] = Counter()
    for cluster, name in enumerate(names):
        seen[name] += 1
        names[cluster] = name if seen[name] == 1 else f"{name} ({seen[name]})"
    return names


def _usual_windows(story: Timeline) -> Ints:
    """Merges and splits cut a life into stretches. In each cluster's smallest, the window of median size."""
    windows, ids, sizes = sparse.find(story.sizes)
    turns = np.array(
        sorted(c * len(story.windows) + e.window for e in story.history for c in e.clusters), np.int64
    )
    lives = pd.DataFrame({"cluster": ids, "window": windows, "size": sizes})
    lives["stretch"] = np.searchsorted(turns, ids.astype(np.int64) * len(story.windows) + windows, "right")
    lives["usual"] = lives.groupby(["cluster", "stretch"])["size"].transform("median")
    lives["gap"] = (lives["size"] - lives["usual"]).abs()
    return (
        lives.sort_values(["cluster", "usual", "gap", "window"])
        .drop_duplicates("cluster")["window"]
        .to_numpy()
    )


def summary(story: Timeline) -> str:
    """Such as "7 clusters in 16 windows of 1 week, with 1 merge and 1 split"."""
    groups = int((story.sizes.max(axis=0).toarray() >= SMALLEST_GROUP).sum())
    kinds = Counter(event.kind for event in story.history)
    events = _listed([counted(kinds[kind], noun) for kind, noun in _NOUNS.items() if kinds[kind]])
    tiny = f" (and {story.n_clusters - groups:,} of one or two nodes)" if groups < story.n_clusters else ""
    return (
        f"{counted(groups, 'cluster')}{tiny} in {counted(len(story.windows), 'window')} of "
        f"{story.windows.length}, with {events or 'no births, ends, merges or splits'}"
    )


def sentence(story: Timeline, event: Event) -> str:
    """What happened, without its date."""
    first, *others = (_quoted(story, cluster) for cluster in event.clusters)
    size = counted(int(story.sizes[event.window, event.clusters[0]]), "member")
    if event.kind == "born":
        return f"{first} formed, with {size}."
    if event.kind == "ended":
        return f"{first} ended."
    if event.kind == "merged":
        return f"{_listed(others)} merged into {first}."
    return (
        f"{_listed(others)} split off from {first}."
        if event.before[0] in event.after
        else f"{first} split into {_listed(others)}."
    )


def dated(story: Timeline, event: Event, text: str) -> str:
    """`text` after the event's time. A plain number alone would look like a place in a list."""
    return f"{'At ' * (story.windows.axis.kind == 'number')}{story.windows.label(event.window)}: {text}"


def story_of(story: Timeline, cluster: int) -> list[str]:
    """When a cluster lived and how large it was, what happened to it, and who came and went."""
    sizes, label = story.sizes[:, [cluster]].toarray().ravel(), story.windows.label
    there = np.flatnonzero(sizes)
    first, last, low, high = there[0], there[-1], int(sizes[there].min()), int(sizes.max())
    when = f"from {label(first)} to {label(last)}" if last > first else f"in one window, {label(first)}"
    size = f"{low:,} to " * (low < high) + counted(high, "active member")
    told = [f"It is seen {when}, with {size}."]
    if len(there) > 1 and high >= _MOST_LISTED:
        stays = story.stays[:, [cluster]].tocoo()
        longest = stays.row[np.lexsort((-story.graph.degrees[stays.row], -stays.data))[: _MOST_LISTED - 1]]
        told.append(
            f"{_listed([story.graph.display_names[node] for node in longest])} are among its regulars."
        )
    events = [event for event in story.history if cluster in event.clusters]
    missed = int((story.records[first:last] > 0)[sizes[first:last] == 0].sum())
    if missed and all(cluster in event.after for event in events if event.kind == "merged"):
        told.append(f"In between, it is not seen in {counted(missed, 'window')} in which others are.")
    told += [dated(story, event, _from_within(story, event, cluster)) for event in events[:_MOST_EVENTS_TOLD]]
    if len(events) > _MOST_EVENTS_TOLD:
        told.append(f"It takes part in {counted(len(events) - _MOST_EVENTS_TOLD, 'later event')}.")
    moves = story.changes
    alone = moves["why"].to_numpy() == "moved"
    traffic = [
        _traffic(story, moves[alone & (moves[own] == cluster)], other, verb)
        for own, other, verb in (("to", "from", "came from"), ("from", "to", "left for"))
    ]
    told += filter(None, traffic)
    if not events and not any(traffic) and last > first:
        told.append("It neither merged nor split, and no member changed group.")
    return told


def _from_within(story: Timeline, event: Event, cluster: int) -> str:
    others = _listed([_quoted(story, other) for other in event.clusters if other != cluster])
    whole, size = (
        _quoted(story, event.clusters[0]),
        counted(int(story.sizes[event.window, cluster]), "member"),
    )
    if event.kind == "born":
        return f"it formed, with {size}."
    if event.kind == "ended":
        return "it had ended."
    if event.kind == "merged":
        return (
            f"it took in {others}, and then had {size}."
            if cluster in event.after
            else f"it merged into {whole}."
        )
    if cluster not in event.before:
        return f"it split off from {whole}, with {size}."
    return (
        f"{others} split off from it, which left {size}."
        if cluster in event.after
        else f"it split into {others}."
    )


def _traffic(story: Timeline, moves: pd.DataFrame, side: str, verb: str) -> str:
    if moves.empty:
        return ""
    nodes, others = moves["node"].unique(), moves[side].value_counts().index.tolist()
    who = [story.graph.display_names[node] for node in nodes] if len(nodes) < _MOST_LISTED else []
    where = _listed([_quoted(story, other) for other in others])
    return f"{_listed(who) or counted(len(nodes), 'node')} {verb} {where}."


def _quoted(story: Timeline, cluster: int) -> str:
    return f"“{story.names[cluster]}”"


def _listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 1], f"{len(items) - _MOST_LISTED + 1:,} others"]
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))
