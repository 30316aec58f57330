"""A colour for each cluster, different from its neighbours' and steady from one run to the next."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from clustering.result import Clustering
from clustering.support.arrays import Floats, Index, Ints, Labels
from clustering.support.compilation import kernel
from clustering.support.structure import contracted

# Okabe and Ito's seven hues, then the five that lie farthest from them in OKLab under simulated protanopia,
# deuteranopia and tritanopia. All of them show on white and on near-black.
HUES = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#9175F3",
    "#E8DC4A",
    "#A42E6F",
    "#13EABC",
    "#8A5818",
    "#94B87D",
)

# For values from 0 to 1, such as confidence: orange for doubt, blue for certainty.
SCALE = ("#C44E00", "#D96F0E", "#E69F00", "#E8C860", "#A9CFE0", "#56B4E9", "#2B8FCB", "#0072B2")

_NEAREST = 5


@lru_cache(maxsize=4096)
def colour(number: int) -> str:
    """Colour `number` as "#RRGGBB": the hues, and after them ever finer lighter and darker shades."""
    shade, hue = divmod(number, len(HUES))
    rgb = np.array(list(bytes.fromhex(HUES[hue][1:])), float)
    if shade:
        # Steps of irrational length never land on the same shade twice.
        amount = 0.18 + 0.22 * (shade * 0.618034 % 1)
        rgb += amount * (255 - rgb if shade % 2 else -0.8 * rgb)
        rgb += 24 * (shade * np.array([0.819173, 0.671044, 0.549700]) % 1 - 0.5)
    return "#" + bytes(np.clip(rgb, 0, 255).round().astype(np.uint8)).hex().upper()


def hex_colours(numbers: Iterable[int]) -> list[str]:
    """The "#RRGGBB" of each colour number."""
    return [colour(int(number)) for number in numbers]


def cluster_colours(
    result: Clustering, positions: Floats | None = None, previous: tuple[Labels, Ints] | None = None
) -> Ints:
    """A colour number for each cluster. Clusters joined by an edge never share one.

    Clusters that are strongly linked, or close by in `positions`, get different hues where that can be.
    `previous` is the labels and colours of an earlier run on the same nodes: matching clusters keep theirs.
    """
    k, sizes = result.n_clusters, result.totals.size
    between = contracted(result.graph.csr, result.labels.copy())[0]
    links = sparse.csr_array((between.weights, between.indices, between.indptr), shape=(k, k))
    if positions is not None and k > 1:
        links = links + _nearby(result, positions) * (1 + between.weights.max(initial=0))
    wanted = np.full(k, -1) if previous is None else _inherited(result.labels, *previous)
    order = np.argsort(2 * (sizes == 1) + (wanted < 0), kind="stable")
    return _colour_greedily(
        links.indptr.astype(np.int32), links.indices.astype(np.int32), links.data, order, wanted, len(HUES)
    )


def _nearby(result: Clustering, positions: Floats) -> sparse.csr_array:
    """1 for each pair of clusters of which one is among the other's closest in the picture."""
    k, sizes = result.n_clusters, result.totals.size
    centres = np.column_stack([np.bincount(result.labels, axis) / sizes for axis in positions.T])
    nearest = KDTree(centres).query(centres, min(k, _NEAREST + 1))[1][:, 1:]
    rows = np.repeat(np.arange(k), nearest.shape[1])
    near = sparse.csr_array((np.ones(len(rows)), (rows, nearest.ravel())), shape=(k, k))
    return near + near.T


def _inherited(labels: Labels, old_labels: Labels, old_colours: Ints) -> Ints:
    """The colour of the old cluster that each new one takes after, or -1. The largest overlap wins."""
    pairs, overlap = np.unique(labels * len(old_colours) + old_labels, return_counts=True)
    new, old = np.divmod(pairs[np.argsort(-overlap, kind="stable")], len(old_colours))
    wanted, taken = [-1] * (labels.max() + 1), set()
    for heir, parent in zip(new.tolist(), old.tolist(), strict=True):
        if wanted[heir] < 0 and parent not in taken:
            wanted[heir] = old_colours[parent]
            taken.add(parent)
    return np.array(wanted, np.int64)


@kernel
def _colour_greedily(
    indptr: Index, indices: Index, weights: Floats, order: Ints, wanted: Ints, hues: int
) -> Ints:
    colours = np.full(len(order), -1, np.int64)
    largest = len(order) + hues
    for number in wanted:
        largest = max(largest, number)
    barred = np.full(largest + 1, -1, np.int64)
    clash, uses = np.zeros(hues), np.zeros(hues)
    for cluster in order:
        for hue in range(hues):
            clash[hue] = 1e-12 * uses[hue]
        for entry in range(indptr[cluster], indptr[cluster + 1]):
            theirs = colours[indices[entry]]
            if theirs >= 0:
                barred[theirs] = cluster
                clash[theirs % hues] += weights[entry]
        number = wanted[cluster]
        if number < 0 or barred[number] == cluster:
            number = 0
            for hue in range(hues):
                if clash[hue] < clash[number]:
                    number = hue
            while number < len(barred) and barred[number] == cluster:
                number += hues
            if number >= len(barred):
                number = 0
                while barred[number] == cluster:
                    number += 1
        colours[cluster] = number
        uses[number % hues] += 1
    return colours
