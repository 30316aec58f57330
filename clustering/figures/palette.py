"""A colour for each cluster: unlike its neighbours', akin to its parent's, and steady from run to run."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from clustering.errors import InputError
from clustering.figures.swatches import HUES, nearest_swatches, swatches
from clustering.levels import Series, parents
from clustering.measures.agreement import Overlaps, best_matching
from clustering.result import Clustering
from clustering.support.arrays import Floats, Index, Ints
from clustering.support.compilation import kernel
from clustering.support.structure import contracted

__all__ = ["HUES", "SCALE", "colour", "coloured", "colours_of", "hex_colours"]

Colours = Sequence[str] | Ints
"""For each cluster, a "#RRGGBB" or the number of a swatch."""

# For values from 0 to 1, such as confidence: orange for doubt, blue for certainty.
SCALE = ("#C44E00", "#D96F0E", "#E69F00", "#E8C860", "#A9CFE0", "#56B4E9", "#2B8FCB", "#0072B2")

_NEAREST = 5  # clusters that count as neighbours in a picture: about as many as can touch a disc
_HEIR = 0.25  # of a cluster must come from an earlier one, for it to be seen as that one and get its colour

# What counts against a swatch, beside 1 for each other cluster that looks the same.
_NEIGHBOUR = 3.0  # looking like the closest neighbour
_SHADE = 0.3  # being a shade, since the hues are the most distinct
_UNLIKE_PARENT = 0.5  # lying opposite the parent on the colour wheel
_LATER_HUE = 0.025  # for each place down the list of hues
_DECISIVE = 1000.0  # being a neighbour's very colour: more than all else together
_N_HUES = len(HUES)

_computed: WeakKeyDictionary[Series, dict[int, str]] = WeakKeyDictionary()


def colours_of(result: Clustering) -> list[str]:
    """Each cluster's "#RRGGBB": the user's own, else the one in `result.palette`, else a new one.

    >>> import clustering, networkx
    >>> colours_of(clustering.cluster(clustering.as_graph(networkx.barbell_graph(4, 0)), "ganc", k=2))
    ['#0072B2', '#E69F00']
    """
    ids, palette = result.ids.tolist(), result.palette
    if not palette:
        if result.nested not in _computed:
            _computed[result.nested] = _filled(result, {}, None)
        palette = _computed[result.nested]
    elif not all(map(palette.__contains__, ids)):
        palette = coloured(result).palette
    colours = [palette[lasting] for lasting in ids]
    for cluster, annotation in result.annotated.items():
        colours[cluster] = annotation.colour or colours[cluster]
    return colours


def coloured(
    result: Clustering, previous: Clustering | None = None, positions: Floats | None = None
) -> Clustering:
    """`result` with a colour in its `palette` for every cluster of every level. Those that have one keep it.

    A cluster's largest child has its colour, and the other children get shades of its hue. While there are
    hues to spare, down to the default level at most, they get those next to it on the colour wheel instead.

    Parameters
    ----------
    previous
        An earlier clustering of the same nodes. Clusters that match one of its clusters take that colour.
    positions
        An x and a y for each node. Clusters that lie close get unlike colours, as linked ones always do.
    """
    palette = dict(result.palette)
    if all(lasting in palette for level in result.nested.levels for lasting in level.ids.tolist()):
        return result
    if previous is not None and previous.graph.n_nodes == result.graph.n_nodes:
        palette = _inherited(result, previous) | palette
    return replace(result, palette=_filled(result, palette, positions))


def colour(number: int) -> str:
    """Swatch `number` as "#RRGGBB": the hues, then their shades, and round again."""
    colours = swatches().colours
    return colours[number % len(colours)]


def hex_colours(colours: Iterable[int] | Iterable[str]) -> list[str]:
    """Colours as "#RRGGBB", whether they come as such or as numbers of swatches."""
    return [str(given) if isinstance(given, str) else colour(int(given)) for given in colours]


def chosen_colours(result: Clustering, colours: Colours | None) -> list[str]:
    """The colours that a caller asked for, or else the result's own."""
    if colours is not None and len(colours) < result.n_clusters:
        raise InputError(f"colours must hold one for each of the {result.n_clusters:,} clusters.")
    return colours_of(result) if colours is None else hex_colours(colours)


def _inherited(result: Clustering, previous: Clustering) -> dict[int, str]:
    """By id, the colour of the earlier cluster that each one of the level on show takes after."""
    if _is_shaded(previous) and not _is_shaded(result):
        previous = previous.levels[_last_with_hues(previous)]
    overlaps = Overlaps.of(result.labels, previous.labels)
    fair = overlaps.shared >= _HEIR * overlaps.first_sizes[overlaps.first]
    new, old = overlaps.first[fair], overlaps.second[fair]
    pairs, before = best_matching(new, old, overlaps.shared[fair]), colours_of(previous)
    heirs = zip(result.ids[new[pairs]].tolist(), old[pairs].tolist(), strict=True)
    return {heir: before[cluster] for heir, cluster in heirs}


def _is_shaded(level: Clustering) -> bool:
    return level.nested is level.series and level.level > _last_with_hues(level)


def _last_with_hues(result: Clustering) -> int:
    """Of the levels down to the default, the one that has most nearly a cluster for each hue."""
    counts = [level.n_clusters - level.n_pieces for level in result.levels[: result.nested.default + 1]]
    return int(np.abs(np.log(np.maximum(counts, 1) / _N_HUES)).argmin())


def _filled(result: Clustering, palette: dict[int, str], positions: Floats | None) -> dict[int, str]:
    """`palette` with the missing colours, which are handed down from the coarsest level."""
    levels = result.levels
    colours = [np.array([palette.get(i, "") for i in level.ids.tolist()], object) for level in levels]
    above = [np.zeros(0, np.int64)]
    above += [parents(fine.labels, coarse.labels) for coarse, fine in pairwise(levels)]
    for place in range(len(levels) - 1, 0, -1):  # a level with no colours yet follows the one below it
        if not colours[place - 1].any():
            colours[place - 1] = colours[place][np.unique(above[place], return_index=True)[1]]

    for place, (level, own) in enumerate(zip(levels, colours, strict=True)):
        if own.all():
            continue
        kin = np.full(len(own), -1)
        if place:
            wanted = colours[place - 1][above[place]]
            kin, free = nearest_swatches(wanted.tolist()), np.flatnonzero(own == "")
            free = free[~np.isin(above[place][free], above[place][own == wanted])]
            eldest = free[np.unique(above[place][free], return_index=True)[1]]
            own[eldest] = wanted[eldest]
        chosen = _chosen(level, nearest_swatches(own.tolist()), kin, positions)
        own[own == ""] = np.array(swatches().colours, object)[chosen[own == ""]]
    for level, own in zip(levels, colours, strict=True):
        palette.update(zip(level.ids.tolist(), own.tolist(), strict=True))
    return palette


def _chosen(level: Clustering, given: Ints, kin: Ints, positions: Floats | None) -> Ints:
    """`given`, a swatch for each cluster, with one chosen for each −1. `kin` has the parents' swatches."""
    k, table = level.n_clusters, swatches()
    between = contracted(level.graph.csr, level.labels.copy())[0]
    links = sparse.csr_array((between.weights, between.indices, between.indptr), shape=(k, k))
    if positions is not None and k > 1:
        links = links + _nearby(level, positions) * (1 + between.weights.max(initial=0))

    shade, hue = np.divmod(np.arange(len(table.colours)), len(HUES))
    plain = _SHADE * (shade > 0) + _LATER_HUE * hue
    if _is_shaded(level):
        costs = np.where(hue[:, None] == hue, _LATER_HUE * shade, np.inf)
    else:
        costs = plain + _UNLIKE_PARENT * table.turn
    # Small pieces choose last, and the colours that they already have are still free for the main body.
    uses = np.bincount(given[(given >= 0) & ~level.is_piece], minlength=len(hue))
    order = np.argsort(level.is_piece, kind="stable")
    indptr, indices = links.indptr.astype(np.int32), links.indices.astype(np.int32)
    _choose(indptr, indices, links.data, order, given, kin, np.vstack((costs, plain)), table.alike, uses)
    return given


def _nearby(result: Clustering, positions: Floats) -> sparse.csr_array:
    """1 for each pair of clusters of which one is among the other's closest in the picture."""
    k, sizes = result.n_clusters, np.bincount(result.labels)
    centres = np.column_stack([np.bincount(result.labels, axis) / sizes for axis in positions.T])
    from scipy.spatial import KDTree  # slow to import

    nearest = KDTree(centres).query(centres, min(k, _NEAREST + 1))[1][:, 1:]
    rows = np.repeat(np.arange(k), nearest.shape[1])
    near = sparse.csr_array((np.ones(len(rows)), (rows, nearest.ravel())), shape=(k, k))
    return near + near.T


@kernel
def _choose(
    indptr: Index,
    indices: Index,
    weights: Floats,
    order: Ints,
    chosen: Ints,
    kin: Ints,
    costs: Floats,
    alike: Floats,
    uses: Ints,
) -> None:
    """Give each cluster in turn its cheapest swatch.

    `costs` has a row for each swatch that a parent may have, and a last one for no parent. A hue that nobody
    `uses` comes first, and such a shade next. `crowd` counts the clusters that look like each swatch. It is
    capped, above its least, so that in a long run it never outweighs a neighbour.
    """
    n = len(uses)
    near, cost, crowd = np.zeros(n), np.zeros(n), np.zeros(n)
    for used in range(n):
        for swatch in range(n):
            crowd[swatch] += uses[used] * alike[used, swatch]
    for cluster in order:
        if chosen[cluster] >= 0:
            continue
        strongest, least = 0.0, np.inf
        for entry in range(indptr[cluster], indptr[cluster + 1]):
            theirs = chosen[indices[entry]]
            if theirs >= 0:
                near[theirs] = max(near[theirs], weights[entry])
                strongest = max(strongest, weights[entry])
        for swatch in range(n):
            cost[swatch] = costs[kin[cluster], swatch]
            least = min(least, crowd[swatch]) if cost[swatch] < np.inf else least
        for swatch in range(n):
            cost[swatch] += min(crowd[swatch] - least, _NEIGHBOUR / 2)
            cost[swatch] -= (_DECISIVE if swatch < _N_HUES else _NEIGHBOUR) * (uses[swatch] == 0)
        for theirs in range(n):
            if near[theirs] > 0:
                closeness, near[theirs] = _NEIGHBOUR * np.sqrt(near[theirs] / strongest), 0.0
                cost[theirs] += _DECISIVE
                for swatch in range(n):
                    cost[swatch] += closeness * alike[theirs, swatch]
        best = 0
        for swatch in range(n):
            best = swatch if cost[swatch] < cost[best] else best
        chosen[cluster] = best
        uses[best] += 1
        for swatch in range(n):
            crowd[swatch] += alike[best, swatch]
