"""The text written on a picture, thinned out so that none of it overlaps."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints, grouped
from clustering.support.wording import shortened

_MOST_TITLES = 40
_TITLE_LETTERS = 34
_GAP = 3  # pixels between a title and the nodes beside it
_STRAYS = 0.1  # the share of the nodes behind a title that may be other clusters', as on a crowded picture
_MOST_NAMED_NODES = 400  # past this, names would hide the picture
_COMPANY = 5  # the nodes nearest to a title, most of which must be its cluster's
_MEASURES = {"nassoc": "share of links inside"}  # the columns whose own name says nothing
_LETTER_WIDTH = 0.56  # of the font size


class Frame(NamedTuple):
    """A picture of `width` pixels around `bounds` (left, right, bottom, top), at `scale` pixels a unit."""

    bounds: Sequence[float]
    width: int
    scale: float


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

    @property
    def height(self) -> float:
        return 1.3 * self.font_size * (1 + self.text.count("\n")) + 5

    def box(self, scale: float) -> Floats:
        """Its centre, and half of its width and height, in pixels."""
        return np.array([self.x * scale, self.y * scale + self.lift, self.width / 2, self.height / 2])

    def within(self, frame: Frame) -> "Caption":
        """Moved, if need be, to lie inside the picture."""
        left, right, bottom, top = frame.bounds
        reach, half = (frame.width - self.width) / 2 / frame.scale, self.height / 2
        low, high = bottom + (half - self.lift) / frame.scale, top - (half + self.lift) / frame.scale
        middle = (left + right) / 2
        x = min(max(self.x, middle - reach), middle + reach)
        return self._replace(x=x, y=min(max(self.y, low), high) if self.plate else self.y)


def cluster_titles(
    result: Clustering, titles: Sequence[str], measure: str | None, highlight: int | None
) -> dict[int, list[str]]:
    """For the largest clusters of the main body, or the one highlighted, ever shorter ways to say each."""
    column = result.table(grades=False).get(measure) if measure else None
    wanted = np.flatnonzero((result.totals.size > 1) & ~result.is_piece)[:_MOST_TITLES].tolist()
    found = {}
    for cluster in wanted if highlight is None else [highlight]:
        joint = "; " if "; " in titles[cluster] else ", "
        parts = titles[cluster].split(joint)
        wordings = [joint.join(parts[:count]) for count in range(len(parts), 1, -1)]
        wordings = [shortened(text, _TITLE_LETTERS) for text in wordings if len(text) <= _TITLE_LETTERS]
        wordings.append(shortened(parts[0], _TITLE_LETTERS))
        said = _measured(measure, float(column.iloc[cluster])) if measure and column is not None else ""
        found[cluster] = [f"{text}\n{said}" for text in wordings if said] + wordings
    return found


def _measured(measure: str, value: float) -> str:
    """As in Cohen's Figure 18, a density coherence that rounds to 1 says nothing and is left off."""
    if not np.isfinite(value) or (measure == "coherence" and value < 1.5):
        return ""
    number = f"{np.floor(value + 0.5):,.0f}" if abs(value) >= 1 else f"{value:.2g}"
    return f"{_MEASURES.get(measure, measure.replace('_', ' '))} {number}"


def placed_titles(
    titles: dict[int, list[str]], clusters: Ints, points: Floats, diameters: Floats, frame: Frame
) -> list[Caption]:
    """Each cluster's longest wording that fits beside it or on it, and hides no other cluster or title.

    A cluster that is scattered among others has no such place, and gets no title.
    """
    pixels, (starts, members) = points * frame.scale, grouped(clusters)
    tree = KDTree(pixels)
    placed: list[Caption] = []
    for cluster, wordings in titles.items():
        nodes = members[starts[cluster] : starts[cluster + 1]] if cluster + 1 < len(starts) else members[:0]
        if not len(nodes):
            continue
        for wanted in _places(wordings, points[nodes], float(diameters[nodes].max()), frame.scale):
            title = wanted._replace(node=int(nodes[0])).within(frame)
            box = title.box(frame.scale)
            if any(_overlap(box, other.box(frame.scale)) for other in placed):
                continue
            near = np.array(tree.query_ball_point(box[:2], np.hypot(*box[2:]) + diameters.max()), int)
            gaps = np.abs(pixels[near] - box[:2]) - box[2:] - diameters[near, None] / 2
            own = clusters[near[(gaps < 0).all(axis=1)]] == cluster
            company = clusters[tree.query(box[:2], range(1, 1 + min(_COMPANY, len(nodes))))[1]] == cluster
            if (~own).sum() <= _STRAYS * len(own) and 2 * own.sum() <= len(nodes) and company.mean() > 0.5:
                placed.append(title)
                break
    return placed


def _places(wordings: list[str], points: Floats, diameter: float, scale: float) -> Iterator[Caption]:
    """Above a cluster, below, to either side and on it. A few far members are not counted."""
    points = points[:: 1 + len(points) // 200]
    middle = points[np.linalg.norm(points - np.median(points, axis=0), axis=1).argmin()]
    distances = np.linalg.norm(points - middle, axis=1)
    core = points[distances <= 2.5 * np.median(distances)]
    (left, bottom), (right, top), (x, y) = core.min(axis=0), core.max(axis=0), np.median(core, axis=0)
    for text in wordings:
        title = Caption(float(x), float(y), text, plate=True)
        lift, aside = (title.height + diameter) / 2 + _GAP, ((title.width + diameter) / 2 + _GAP) / scale
        yield title._replace(y=float(top), lift=lift)
        yield title._replace(y=float(bottom), lift=-lift)
        yield title._replace(x=float(right + aside))
        yield title._replace(x=float(left - aside))
        yield title


def _overlap(box: Floats, others: Floats) -> bool:
    return bool((np.abs(others[..., :2] - box[:2]) < others[..., 2:] + box[2:]).all(axis=-1).any())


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


def uncluttered(captions: Sequence[Caption], frame: Frame) -> list[Caption]:
    """Keep each caption that leaves the earlier ones clear. Those that would stick out are moved in."""
    kept: list[Caption] = []
    boxes = np.empty((len(captions), 4))
    for caption in (wanted.within(frame) for wanted in captions):
        boxes[len(kept)] = caption.box(frame.scale)
        if not _overlap(boxes[len(kept)], boxes[: len(kept)]):
            kept.append(caption)
    return kept
