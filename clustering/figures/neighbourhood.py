"""The surroundings of lookups, as in Orponen and Schaeffer's Figure 1, and the curve that set a boundary."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from scipy.sparse.csgraph import connected_components

from clustering.figures.captions import Frame, node_captions, uncluttered
from clustering.figures.palette import colour
from clustering.figures.picture import annotations, segments
from clustering.figures.scene import framed, node_diameters
from clustering.figures.theme import CLEAR, GREY, canvas, chart, escape_plotly, translucent
from clustering.graph import Graph
from clustering.layout.ring import ringed
from clustering.local.names import node_number
from clustering.local.result import LocalCluster
from clustering.support.arrays import Floats, Ints, Mask
from clustering.support.wording import counted

_MOST_MEMBERS = 600
_MOST_OTHERS = 60
_MOST_EDGES = 6_000


class Surroundings(NamedTuple):
    """The nodes worth drawing around some lookups. The tables have a row a lookup and a column a node."""

    nodes: Ints
    part: Graph
    potentials: Floats
    inside: Mask
    is_seed: Mask
    note: str  # what is left out, or ""


def surroundings(graph: Graph, lookups: Sequence[LocalCluster]) -> Surroundings:
    """The members, and the outsiders that have the most links to them."""
    room = max(1, _MOST_MEMBERS // len(lookups))
    shown = dict.fromkeys(name for lookup in lookups for name in lookup.members[:room])
    members = np.array([node_number(graph, name) for name in shown], np.int64)
    near, links = np.unique(graph.adjacency[members].indices, return_counts=True)
    near = near[np.argsort(-links, kind="stable")]
    near = near[~np.isin(near, members)]
    nodes = np.concatenate((members, near[: min(_MOST_OTHERS, 30 + len(members))]))
    part = graph.subgraph(nodes)

    left_out = []
    if len(members) < (all_members := len({name for lookup in lookups for name in lookup.members})):
        left_out.append(f"the closest {len(members):,} of {all_members:,} members")
    if len(nodes) - len(members) < len(near):
        left_out.append(f"the {len(nodes) - len(members):,} best-linked of {len(near):,} outside neighbours")
    if part.n_edges > _MOST_EDGES:
        left_out.append(f"a sample of {_MOST_EDGES:,} of {part.n_edges:,} edges")
    seeds = {name for lookup in lookups for name in lookup.seeds}
    return Surroundings(
        nodes,
        part,
        np.array([[lookup.potentials.get(name, 1.0) for name in part.names] for lookup in lookups]),
        np.array([[name in lookup.strengths for name in part.names] for lookup in lookups]),
        np.array([name in seeds for name in part.names]),
        f"Showing {' and '.join(left_out)}." if left_out else "",
    )


def neighbourhood(
    graph: Graph, lookups: Sequence[LocalCluster], size: tuple[int, int] = (700, 560)
) -> go.Figure:
    """Seeds as stars, members ringed, and every node shaded by potential. Lookup i has colour i.

    The last trace holds the nodes, in the order of `surroundings`, with their numbers as customdata.
    """
    around = surroundings(graph, lookups)
    part, member = around.part, around.inside.any(axis=0)
    owner = (around.potentials - around.inside).argmin(axis=0)
    patches = connected_components(around.inside @ around.inside.T)[1]  # overlapping lookups lie together
    points = ringed(part, np.where(member, patches[owner], -1))
    bounds, scale = framed(points, size)
    diameters = np.clip(0.7 * node_diameters(points, part.degrees, scale), 5, 16)
    diameters += 8 * around.is_seed

    potential = around.potentials[owner, np.arange(part.n_nodes)]
    closeness = (1 - potential) / max(1e-9, (1 - potential[~around.is_seed]).max(initial=0))
    fills = [
        translucent(colour(lookup), 0.15 + 0.85 * min(near, 1)) if near > 0 else translucent(GREY, 0.4)
        for lookup, near in zip(owner.tolist(), closeness.tolist(), strict=True)
    ]
    roles = np.where(around.is_seed, "Seed", np.where(member, "Member", "Outside"))
    nodes = _markers(points, size=diameters, color=fills, symbol=np.where(around.is_seed, "star", "circle"))
    nodes |= {
        "name": "nodes",
        "text": [
            f"<b>{escape_plotly(name)}</b><br>{role}<br>Potential {value:.2f}"
            for name, role, value in zip(part.display_names, roles, potential, strict=True)
        ],
        "customdata": around.nodes,
        "hoverinfo": None,
        "hovertemplate": "%{text}<extra></extra>",
    }
    importance = 2_000 * around.is_seed + 1_000 * member + np.minimum(part.degrees, 999)
    names = node_captions(part.display_names, points, diameters + 6, importance, min(60, part.n_nodes))
    traces = [*_edges(around, points, owner), *_rings(around, points, diameters), nodes]
    notes = annotations(uncluttered(names, Frame(bounds, size[0], scale)))
    return canvas(traces, bounds, size[1], annotations=notes)


def boundary_chart(lookup: LocalCluster, height: int = 240) -> go.Figure:
    """The Cheeger ratio as the cluster grows, and the cluster itself, once its edge has been tidied."""
    line = {
        "x": np.arange(1, len(lookup.curve) + 1),
        "y": np.array(lookup.curve),
        "mode": "lines",
        "showlegend": False,
        "line": {"color": colour(0)},
        "hovertemplate": "%{x:,} nodes: %{y:.3f}<extra></extra>",
    }
    figure = chart(
        [line],
        height,
        xaxis={"title": {"text": "Nodes taken in"}, "tickformat": ",d"},
        yaxis={"title": {"text": "Cheeger ratio"}, "rangemode": "tozero"},
    )
    size = len(lookup.members)
    return figure.add_scatter(
        x=[size],
        y=[lookup.conductance],
        name=f"The cluster, once tidied: {counted(size, 'node')}",
        showlegend=True,
        mode="markers",
        marker={"color": colour(5), "size": 11, "symbol": "diamond"},
        hovertemplate=line["hovertemplate"],
    )


def _markers(points: Floats, **marker: Any) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": points[:, 0],
        "y": points[:, 1],
        "hoverinfo": "skip",
        "marker": {"opacity": 1, "line": {"width": 0}} | marker,
        "unselected": {"marker": {"opacity": 1}},
    }


def _rings(around: Surroundings, points: Floats, diameters: Floats) -> list[dict[str, Any]]:
    """A ring for each lookup that holds a node, so that an overlap shows as rings within rings."""
    sizes = diameters + 6 * np.cumsum(around.inside, axis=0)
    return [
        _markers(points[inside], size=size[inside], color=CLEAR, line={"color": colour(number), "width": 1.8})
        for number, (inside, size) in enumerate(zip(around.inside, sizes, strict=True))
    ]


def _edges(around: Surroundings, points: Floats, owner: Ints) -> list[dict[str, Any]]:
    edges = np.column_stack(around.part.edges()[:2])
    edges = np.random.default_rng(0).permutation(edges)[:_MOST_EDGES]
    shared = around.inside[:, edges[:, 0]] & around.inside[:, edges[:, 1]]
    within = np.where(shared.any(axis=0), owner[edges[:, 0]], -1)
    fade = max(1.0, len(edges) / 200) ** -0.4
    tints = {n: translucent(colour(n), 0.45 * fade) for n in range(len(shared))}
    return [
        {"type": "scatter", **segments(points, edges[within == n]), "line": {"color": tint, "width": 1}}
        for n, tint in ({-1: translucent(GREY, 0.3 * fade)} | tints).items()
    ]
