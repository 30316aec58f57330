"""Drawing one level of the cluster map."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from clustering.analysis.explain import cluster_names
from clustering.figures.captions import Caption, Frame, uncluttered
from clustering.figures.palette import Colours, chosen_colours
from clustering.figures.picture import annotations, segments
from clustering.figures.scene import framed
from clustering.figures.theme import GREY, canvas, escape_plotly, translucent
from clustering.layout.map import MapLevel, map_level
from clustering.result import Clustering
from clustering.support.arrays import Ints
from clustering.support.wording import counted, shortened

_LINKS_A_DISC = 3
_WIDTHS = (1, 2, 3.5, 5.5, 8)


def cluster_map(
    result: Clustering,
    level: MapLevel | None = None,
    colours: Colours | None = None,
    titles: Sequence[str] | None = None,
    size: tuple[int, int] = (760, 620),
) -> go.Figure:
    """A disc for each cluster, sized by its members, named, and joined by the weight between clusters.

    A dotted rim marks a region of several clusters. The last trace holds the discs, in the level's order.
    """
    level = level or map_level(result)
    own = chosen_colours(result, colours)
    titles = cluster_names(result) if titles is None else titles
    reach = level.radii[:, None]
    bounds, scale = framed(np.vstack((level.centres - reach, level.centres + reach)), size)

    names = [_disc_name(result, clusters, titles) for clusters in level.discs]
    tints = [GREY if _is_rest(result, disc) else own[disc[0]] for disc in level.discs]
    shapes, captions, hovers = [], [], []
    for disc in np.argsort(-level.sizes, kind="stable"):
        (x, y), radius, many = level.centres[disc].tolist(), level.radii[disc], len(level.discs[disc])
        shapes.append(
            {
                "type": "circle",
                "x0": x - radius,
                "x1": x + radius,
                "y0": y - radius,
                "y1": y + radius,
                "fillcolor": translucent(tints[disc], 0.15 if tints[disc] == GREY else 0.6),
                "line": {"color": tints[disc], "width": 2.5, "dash": "dot" if many > 1 else "solid"},
            }
        )
        lines = names[disc].split("; " if "; " in names[disc] else ", ")[
            : 3 if many == 1 and radius * scale > 30 else 1
        ]
        lines = [shortened(line, 16) for line in lines] + [f"{many:,} clusters"] * (many > 1)
        captions.append(Caption(x, y, "\n".join(lines), plate=False))
    for name, clusters, nodes in zip(names, level.discs, level.sizes.tolist(), strict=True):
        what = (
            f"Cluster {clusters[0]}" if len(clusters) == 1 else f"The largest of {len(clusters):,} clusters"
        )
        hovers.append(f"<b>{escape_plotly(name)}</b><br>{what}<br>{counted(nodes, 'node')} in all")

    targets = {
        "type": "scatter",
        "name": "discs",
        "mode": "markers",
        "x": level.centres[:, 0],
        "y": level.centres[:, 1],
        "text": hovers,
        "hovertemplate": "%{text}<extra></extra>",
        "marker": {"size": 1.7 * level.radii * scale, "color": "rgba(0,0,0,0)", "line": {"width": 0}},
    }
    notes = annotations(uncluttered(captions, Frame(bounds, size[0], scale)))
    return canvas([*_link_traces(level), targets], bounds, size[1], shapes=shapes, annotations=notes)


def _disc_name(result: Clustering, clusters: Ints, titles: Sequence[str]) -> str:
    """The title of a disc's largest cluster, unless it holds all of the small pieces."""
    return "Small pieces" if _is_rest(result, clusters) else titles[clusters[0]]


def _is_rest(result: Clustering, clusters: Ints) -> bool:
    return len(clusters) == result.n_pieces > 1 and bool(result.is_piece[clusters].all())


def _strongest_links(level: MapLevel) -> Ints:
    """Each disc's strongest link, and the strongest of all the others."""
    order = np.argsort(-level.weights, kind="stable")
    first_of_a_disc = np.unique(level.links[order].ravel(), return_index=True)[1] // 2
    return np.union1d(order[first_of_a_disc], order[: _LINKS_A_DISC * len(level.discs) // 2])


def _link_traces(level: MapLevel) -> list[dict[str, Any]]:
    """Lines from rim to rim, a trace for each width."""
    shown = _strongest_links(level)
    links, weights = level.links[shown], level.weights[shown]
    ends = level.centres[links]
    way = ends[:, ::-1] - ends
    ends += way / np.linalg.norm(way, axis=2, keepdims=True) * level.radii[links][..., None]
    pairs = np.arange(2 * len(links)).reshape(-1, 2)
    steps = np.ceil(len(_WIDTHS) * weights / weights.max(initial=0)) - 1
    return [
        {
            "type": "scatter",
            **segments(ends.reshape(-1, 2), pairs[steps == step]),
            "line": {"color": translucent(GREY, 0.4), "width": width},
        }
        for step, width in enumerate(_WIDTHS)
    ]
