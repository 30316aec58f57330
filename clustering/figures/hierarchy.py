"""Charts of a hierarchy: the top of its dendrogram, and the quality of the clusters at one level."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from clustering.errors import InputError
from clustering.figures.palette import Colours, chosen_colours, hex_colours
from clustering.figures.theme import GREY, chart, escape_plotly
from clustering.result import Clustering
from clustering.support.wording import counted, shortened

_MOST_DOTS = 3_000


def dendrogram(result: Clustering, chosen: int | None = None, branches: int = 24) -> go.Figure:
    """The last merges, on their side. A branch is named by its best-linked node; a fork has its k as x."""
    hierarchy, graph = result.hierarchy, result.graph
    if hierarchy is None:
        raise InputError(f"The method {result.method} builds no hierarchy. GANC and Newman's method do.")
    k = int(np.clip(branches, hierarchy.k[-1], hierarchy.k[0]))
    labels, level = hierarchy.cut(k), hierarchy.level(k)
    branch_of = np.zeros(hierarchy.leaves.max() + 1, np.int64)
    branch_of[hierarchy.leaves] = labels
    merges = branch_of[hierarchy.merges[level:]].tolist()

    below = {branch: [branch] for branch in range(k)}
    for kept, gone in merges:
        below[kept] += below.pop(gone)
    order = [branch for tree in below.values() for branch in tree]
    tips = {branch: (k + 0.8, float(row)) for row, branch in enumerate(order)}
    path: list[tuple[float | None, float | None]] = []
    forks = []
    for step, (kept, gone) in enumerate(merges):
        one, other, x = tips[kept], tips.pop(gone), k - step
        path += [one, (x, one[1]), (x, other[1]), other, (None, None)]
        tips[kept] = (x, (one[1] + other[1]) / 2)
        forks.append(tips[kept])
    for root in tips.values():
        path += [root, (len(tips), root[1]), (None, None)]

    best = np.zeros(labels.max() + 1, np.int64)
    by_degree = np.argsort(graph.degrees, kind="stable")
    best[labels[by_degree]] = by_degree
    sizes = np.bincount(labels)
    names = [escape_plotly(f"{shortened(graph.display_names[best[b]], 20)} ({sizes[b]:,})") for b in order]
    lines = {"x": [p[0] for p in path], "y": [p[1] for p in path], "mode": "lines", "hoverinfo": "skip"}
    dots = {"x": [p[0] for p in forks], "y": [p[1] for p in forks], "mode": "markers"}
    dots_look = {
        "marker": {"size": 9, "color": hex_colours([0])[0]},
        "unselected": {"marker": {"opacity": 1}},
    }
    figure = chart(
        [
            lines | {"line": {"color": GREY, "width": 1.5}},
            dots | dots_look | {"hovertemplate": "This split makes k = %{x}<extra></extra>"},
        ],
        70 + 17 * min(k, 2 * branches),
        showlegend=False,
        margin={"l": 8, "r": 8, "t": 26, "b": 8},
        xaxis={"title": {"text": "Number of clusters, k"}, "showgrid": False, "zeroline": False},
        yaxis={
            "tickvals": list(range(k)),
            "ticktext": names,
            "side": "right",
            "showgrid": False,
            "zeroline": False,
        },
    )
    if chosen is not None and chosen <= k:
        figure.add_vline(chosen + 0.5, line={"color": hex_colours([5])[0], "dash": "dot"})
    return figure


def size_chart(result: Clustering, titles: Sequence[str], colours: Colours | None = None) -> go.Figure:
    """Each cluster's NAssoc against its size, as in the GANC paper. Small separate pieces are left out."""
    tints = chosen_colours(result, colours)
    sums, clusters = result.totals, np.flatnonzero(~result.is_piece)
    shown = clusters[:: -(-len(clusters) // _MOST_DOTS) or 1]
    sizes = sums.size[shown]
    dots = {
        "x": sizes,
        "y": sums.nassoc[shown],
        "mode": "markers",
        "marker": {"color": [tints[cluster] for cluster in shown], "size": 11 if len(shown) < 100 else 5},
        "text": [escape_plotly(titles[cluster]) for cluster in shown],
        "hovertemplate": "<b>%{text}</b><br>%{x:,} nodes, NAssoc %{y:.2f}<extra></extra>",
    }
    title = "Nodes in the cluster"
    if len(shown) < len(clusters):
        title += f" (a sample of {len(shown):,} of {counted(len(clusters), 'cluster')})"
    wide = len(shown) and sizes.max() > 30 * sizes.min()
    return chart(
        [dots],
        xaxis={"title": {"text": title}} | ({"type": "log", "dtick": 1} if wide else {"rangemode": "tozero"}),
        yaxis={"title": {"text": "NAssoc of the cluster"}, "range": [-0.04, 1.06]},
    )
