"""A timeline on the canvas. The slider, the charts and the stories are in the folder js."""

from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from clustering.canvas import Extension, Scene, Section
from clustering.canvas.bundle import link
from clustering.canvas.packing import compact, digest
from clustering.figures.palette import coloured, colours_of
from clustering.graph import Graph
from clustering.layout import force_layout, given_positions
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints
from clustering.support.progress import Progress
from clustering.support.wording import counted
from clustering.temporal import telling
from clustering.temporal.alluvial import Alluvial, alluvial
from clustering.temporal.links import Links
from clustering.temporal.story import Timeline

# The browser holds every window at once, so that scrubbing needs no server. These keep that to about 15 MB.
MOST_NODES = 30_000
MOST_MEMBERSHIPS = 1_500_000
MOST_LINKS = 2_000_000
_MOST_EDGES = 200_000  # of the graph behind the windows, which only sizes the nodes
_MOST_STORIES = 300
_MOST_EVENTS = 500
_MOST_PRINTED = 40  # events, under a report's canvas
_FOLDER = Path(__file__).with_name("js")


def drawn_nodes(story: Timeline) -> Ints:
    """The nodes that are ever active, in order. Past the limits, those that are active most often."""
    active = np.bincount(story.entries[1], minlength=story.graph.n_nodes)
    ranked = np.lexsort((-story.graph.degrees, -active))[: min(MOST_NODES, np.count_nonzero(active))]
    return np.sort(ranked[np.cumsum(active[ranked]) <= MOST_MEMBERSHIPS])


def positions_of(story: Timeline, progress: Progress | None = None) -> Floats:
    """One place for each of `drawn_nodes`: the file's own, or by the links of all windows together."""
    nodes = drawn_nodes(story)
    given = given_positions(story.graph)
    return force_layout(_pooled(story, nodes), progress=progress) if given is None else given[nodes]


def scene_of(story: Timeline, positions: Floats | None = None, renames: bool = False) -> Scene:
    """The canvas with a slider and charts, at the positions that `positions_of` gives.

    With `renames`, the user can type a cluster's name, which is the event "name" with `cluster` and `name`.
    """
    nodes, graph = drawn_nodes(story), story.graph
    positions = positions_of(story) if positions is None else positions
    behind = _heaviest(Links.of(_pooled(story, nodes)), _MOST_EDGES)
    edges = behind.graph(np.arange(len(nodes)), len(nodes)).adjacency
    names = [graph.names[node] for node in nodes.tolist()]
    shown = Graph(edges, names, graph.attributes.iloc[nodes], origin=graph.origin)
    data = _data(story, nodes, positions) | {"renames": renames}
    return Scene(shown, positions, extension=Extension(link(_FOLDER / "timeline.js"), data))


def section_of(story: Timeline) -> Section:
    """A timeline as a part of a report: ``write_report(result, path, sections=[section_of(story)])``."""
    method = story.settings["method"]
    title = get_method(method).title if method in METHOD_NAMES else method
    how = f"Each window was clustered by {title}, with a memory of {story.settings['memory']:g}."
    apart = "These clusters are not those of the rest of this report, which takes all records at once."
    lines = [
        f"{story.summary()}. {how} {apart}",
        *story.notes,
        *(f"Warning: {text}" for text in story.warnings),
    ]
    events = story.sentences()[:_MOST_PRINTED]
    if more := len(story.history) - len(events):
        events.append(f"And {counted(more, 'more event')}.")
    text = "".join(f"<p>{escape(line)}</p>" for line in lines)
    items = "".join(f"<li>{escape(event)}</li>" for event in events)
    return Section("Over time", f"{text}<ul>{items}</ul>", scene_of(story), panel=True)


def _pooled(story: Timeline, nodes: Ints) -> Graph:
    n = story.graph.n_nodes
    return Links.joined(story.links).positive().added_up(n).graph(nodes, n)


def _heaviest(links: Links, most: int) -> Links:
    """At most so many. Ties are drawn by lot, or the nodes that come first in the file would get them all."""
    if len(links.weights) <= most:
        return links
    lot = np.random.default_rng(0).permutation(len(links.weights))
    return links.only(np.sort(lot[np.argsort(-np.abs(links.weights[lot]), kind="stable")[:most]]))


def _data(story: Timeline, nodes: Ints, positions: Floats) -> dict[str, Any]:
    """See the type Story in js/types.js."""
    place = np.full(story.graph.n_nodes, -1)
    place[nodes] = np.arange(len(nodes))
    windows, members, ids = (part[place[story.entries[1]] >= 0] for part in story.entries)
    links = [each.only(~each.touching(place < 0)) for each in story.links]
    share = min(1, MOST_LINKS / max(1, sum(len(each.weights) for each in links)))
    links = [_heaviest(each, int(np.ceil(share * len(each.weights)))) for each in links]
    every, chart, k = Links.joined(links), alluvial(story), story.n_clusters
    by_weight = np.argsort(-story.sizes.sum(axis=0), kind="stable")
    sums = np.column_stack([np.bincount(ids, axis[place[members]], k) for axis in positions.T])
    centres = sums / np.maximum(np.bincount(ids, minlength=k), 1)[:, None]

    limits = []
    if left_out := len(np.unique(story.entries[1])) - len(nodes):
        limits.append(f"The picture and its search leave out the {left_out:,} least active nodes.")
    if share < 1:
        limits.append(f"The picture has the heaviest {share:.0%} of each window's links.")
    if len(story.history) > _MOST_EVENTS:
        limits.append(f"These are the first {_MOST_EVENTS} of {counted(len(story.history), 'event')}.")
    return {
        "style": (_FOLDER / "timeline.css").read_text(encoding="utf-8"),
        "key": digest(*map(np.ascontiguousarray, story.entries)),
        "limits": limits,
        "windows": [story.windows.label(window) for window in range(len(story.windows))],
        "starts": story.windows.starts,
        "records": compact(story.records),
        "memberCuts": np.searchsorted(windows, np.arange(len(story.windows) + 1)),
        "members": compact(place[members]),
        "ids": compact(ids),
        "linkCuts": np.cumsum([0, *(len(each.weights) for each in links)]),
        "sources": compact(place[every.sources]),
        "targets": compact(place[every.targets]),
        "opposed": every.weights < 0 if (every.weights < 0).any() else None,
        "names": story.names,
        "colours": _colours(chart, by_weight, centres),
        "stories": {str(cluster): story.describe(cluster) for cluster in by_weight[:_MOST_STORIES].tolist()},
        "events": [
            {**event._asdict(), "clusters": event.clusters, "sentence": telling.sentence(story, event)}
            for event in story.history[:_MOST_EVENTS]
        ],
        "bands": chart.clusters,
        "sizes": compact(chart.sizes),
        "flows": chart.flows,
    }


def _colours(chart: Alluvial, by_weight: Ints, centres: Floats) -> list[str]:
    """A colour for each cluster, unlike those beside it in the chart and in the picture."""
    k, rank = len(by_weight), np.argsort(by_weight)
    # The palette works on a clustering, so each cluster is a node here, linked to the next in one row.
    row = np.append(rank[chart.clusters[chart.clusters >= 0]], np.arange((chart.clusters >= 0).sum(), k))
    chain = sparse.csr_array((np.ones(k - 1), (row[:-1], row[1:])), shape=(k, k))
    colours = colours_of(
        coloured(Clustering(Graph(chain + chain.T), np.arange(k), ""), None, centres[by_weight])
    )
    return [colours[place] for place in rank.tolist()]
