"""The text written on a picture, thinned out so that none of it overlaps."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints, grouped
from clustering.support.wording import shortened

_MOST_CLUSTERS = 120
_MOST_TITLES = 16
_PLATE_PIXELS = 22  # a cluster narrower than this would vanish behind its caption
_MOST_NAMED_NODES = 400  # past this, names would hide the picture
_COMPANY = 5  # a node and those nearest to it
_LETTER_WIDTH = 0.56  # of the font size


class Caption(NamedTuple):
    """Text centred `lift` pixels above a point. A cluster's caption sits on a plate; a node's does not."""

    x: float
    y: float
    text: str
    plate: bool
    lift: float = 0.0
    node: int = 0  # the drawn node that it names, or one in the cluster that it names
    rim: str | None = None  # the colour that ties a title to its cluster

    @property
    def font_size(self) -> int:
        return 12 if self.plate else 11

    @property
    def width(self) -> float:
        """About how many pixels it takes."""
        return _LETTER_WIDTH * self.font_size * max(map(len, self.text.split("\n"))) + 10

    def within(self, left: float, right: float, scale: float) -> "Caption":
        """Moved sideways, if need be, to lie between two edges."""
        half = self.width / 2 / scale
        return self._replace(x=min(max(self.x, left + half), right - half))


def cluster_captions(
    result: Clustering,
    clusters: Ints,
    points: Floats,
    scale: float,
    measure: str | None,
    titles: Sequence[str] | None,
    highlight: int | None,
) -> list[Caption]:
    """Captions for the largest clusters, best first: a title above it, or else the bare measure on it.

    As in Cohen's Figure 18, a density coherence that rounds to 1 says nothing and is left off.
    """
    table = result.table() if measure else None
    column = table[measure].to_numpy() if table is not None and measure in table else None
    starts, members = grouped(clusters)
    drawn = np.flatnonzero(np.diff(starts) > 1)
    drawn = drawn[:_MOST_CLUSTERS] if highlight is None else drawn[drawn == highlight]
    tree = KDTree(points) if titles else None
    titled, bare = [], []
    for place, cluster in enumerate(drawn.tolist()):
        nodes = members[starts[cluster] : starts[cluster + 1]]
        ordered = np.sort(points[nodes], axis=0)
        x, y = ordered[len(nodes) // 2].tolist()
        number = "" if column is None else _rounded(column[cluster], measure)
        if titles and place < _MOST_TITLES and (len(drawn) <= 2 * _MOST_TITLES or column is None):
            title = shortened(titles[cluster], 34 if len(drawn) <= 8 else 20)
            if len(drawn) > 8 and title != titles[cluster]:
                title = shortened(titles[cluster].split(", ")[0], 20)
            text = f"{title} · {number}" if number else title
            caption = Caption(*_summit(tree, clusters, nodes), text, True, 19, int(nodes[0]))
            if not _hides_a_cluster(caption, clusters, points, scale):
                titled.append(caption)
        if number and (place < _MOST_TITLES or (ordered[-1] - ordered[0]).max() * scale > _PLATE_PIXELS):
            bare.append(Caption(x, y, number, True, 0, int(nodes[0])))
    return titled + bare


def _summit(tree: KDTree, clusters: Ints, nodes: Ints) -> tuple[float, float]:
    """The top of a cluster, over its own members even where it is scattered among other clusters."""
    nodes = nodes[:: 1 + len(nodes) // 200]
    nearest = tree.query(tree.data[nodes], min(_COMPANY, tree.n))[1]
    at_home = (clusters[nearest] == clusters[nodes[0]]).mean(axis=1) > 0.5
    points = tree.data[nodes[at_home] if at_home.any() else nodes]
    summit = np.array([np.median(points[:, 0]), np.sort(points[:, 1])[-1 - len(points) // 20]])
    if clusters[tree.query(summit)[1]] != clusters[nodes[0]]:
        summit = points[np.linalg.norm(points - summit, axis=1).argmin()]
    return float(summit[0]), float(summit[1])


def _hides_a_cluster(caption: Caption, clusters: Ints, points: Floats, scale: float) -> bool:
    """Whether most nodes of some cluster of several would lie behind the caption."""
    pixels = np.abs((points - (caption.x, caption.y)) * scale - (0, caption.lift))
    hidden = np.bincount(clusters, (pixels < (caption.width / 2, _PLATE_PIXELS / 2)).all(axis=1))
    return bool((2 * hidden > np.maximum(np.bincount(clusters), 4)).any())


def _rounded(value: float, measure: str | None) -> str:
    if not np.isfinite(value) or (measure == "coherence" and value < 1.5):
        return ""
    return (
        f"{np.floor(value + 0.5):.0f}" if abs(value) >= 1 or measure == "length_coherence" else f"{value:.2g}"
    )


def node_captions(
    names: Sequence[str], points: Floats, diameters: Floats, importance: Ints, among: int
) -> list[Caption]:
    """Names under their nodes, the most important first. `among` is how many nodes stand out."""
    if among > _MOST_NAMED_NODES:
        return []
    (xs, ys), lifts = points.T.tolist(), (-diameters / 2 - 6).tolist()
    return [
        Caption(xs[node], ys[node], shortened(names[node], 22), False, lifts[node], node)
        for node in np.argsort(-importance, kind="stable")[:among].tolist()
    ]


def uncluttered(
    captions: Sequence[Caption], bounds: Sequence[float], width: int, scale: float
) -> list[Caption]:
    """Keep each caption that leaves the earlier ones clear at `scale` pixels per unit, and one a cluster.

    Those that would stick out of a picture of `width` pixels around `bounds` are moved in.
    """
    middle, reach = (bounds[0] + bounds[1]) / 2, width / 2 / scale
    kept: list[Caption] = []
    boxes = np.empty((len(captions), 4))
    captioned: set[int] = set()
    for caption in (wanted.within(middle - reach, middle + reach, scale) for wanted in captions):
        if caption.plate and caption.node in captioned:
            continue
        height = 1.3 * caption.font_size * (1 + caption.text.count("\n")) + 5
        box = np.array([caption.x * scale, caption.y * scale + caption.lift, caption.width / 2, height / 2])
        others = boxes[: len(kept)]
        if not (np.abs(others[:, :2] - box[:2]) < others[:, 2:] + box[2:]).all(axis=1).any():
            boxes[len(kept)] = box
            kept.append(caption)
            captioned |= {caption.node} if caption.plate else set()
    return kept
