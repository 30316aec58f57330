"""GANC's choice of the number of clusters (section 4.2): the k at which NAssoc bends most sharply."""

import numpy as np
import pandas as pd

from clustering.graph import Graph
from clustering.hierarchy import Hierarchy
from clustering.methods.agglomerative.refinement import refined
from clustering.support.arrays import Floats, Ints
from clustering.support.compilation import in_parallel, n_threads
from clustering.support.progress import Progress

_NEARLY_ALL = 0.9  # of the nodes, in one cluster
_TIGHT = 2 / 3  # NAssoc a cluster
_SMALLEST_LOOSE = 10  # nodes a cluster
_ALWAYS_SEARCHED = 50
_PEAKS = 5
_DIGITS = 9  # curvature beyond these is rounding error


def loose_limit(n_nodes: int) -> int:
    """Up to how many clusters are searched by default, however loosely they hold together."""
    return max(_ALWAYS_SEARCHED, n_nodes // _SMALLEST_LOOSE)


def search_range(hierarchy: Hierarchy, k_min: int | None, k_max: int | None) -> tuple[int, int]:
    """The range to look for k in, with a default for each end that is not given.

    The sharpest bends of all are useless. At the top of the hierarchy a few small outliers face one cluster
    with nearly everything, so the range starts below that. At the bottom are steps between one kind of tiny
    cluster and the next. So the range ends where NAssoc peaks, since up to there merging still pays, or
    earlier if the clusters there are both small and loose.
    """
    k, nassoc = hierarchy.k, hierarchy.values
    n, fewest = int(k[0]), int(k[-1])
    if k_max is None:
        tight = int(k[np.argmax(nassoc >= _TIGHT * k)])
        k_max = max(min(int(k[nassoc.argmax()]), max(tight, loose_limit(n))), fewest)
        if k_min is not None and k_min > k_max:
            k_max = min(2 * k_min, n)
    if k_min is None:
        lopsided = hierarchy.sizes() > _NEARLY_ALL * n
        k_min = int(k[lopsided.argmax()]) if lopsided.any() else fewest
        if k_min > k_max:
            k_min = min(max(2, fewest), k_max)
    return k_min, k_max


def plain_curves(hierarchy: Hierarchy) -> pd.DataFrame:
    """NAssoc and curvature at every level of the hierarchy."""
    return _curves(hierarchy, hierarchy.k[::-1], hierarchy.values[::-1])


def refined_curves(
    graph: Graph, hierarchy: Hierarchy, k_min: int, k_max: int, progress: Progress
) -> pd.DataFrame:
    """NAssoc and curvature over a range, with each level refined first (section 5.3)."""
    ks = np.arange(max(k_min - 1, hierarchy.k[-1]), min(k_max + 1, hierarchy.k[0]) + 1)
    known: dict[int, float] = graph.derived("nassoc of refined levels", dict)

    def refine(k: int) -> None:
        known[k] = refined(graph.csr, hierarchy.cut(k))[1][:k].sum()

    missing, batch = [k for k in ks.tolist() if k not in known], 4 * n_threads()
    for done in range(0, len(missing), batch):
        progress(done / len(missing), f"Refining level {done + 1:,} of {len(missing):,}")
        in_parallel(refine, missing[done : done + batch])
    curves = _curves(hierarchy, ks, np.array([known[k] for k in ks.tolist()]))
    return curves[curves["k"].between(k_min, k_max)].reset_index(drop=True)


def _curves(hierarchy: Hierarchy, ks: Ints, nassoc: Floats) -> pd.DataFrame:
    """Equation 6 at each of the ascending `ks` that has a level on both sides."""
    if ks[0] == hierarchy.k[-1] > 1:
        # Every cluster is a whole component. Joining two of them would lose exactly 1.
        ks, nassoc = np.insert(ks, 0, ks[0] - 1), np.insert(nassoc, 0, ks[0] - 1)
    curvature = 2 * nassoc[1:-1] - nassoc[:-2] - nassoc[2:]
    return pd.DataFrame({"k": ks[1:-1], "nassoc": nassoc[1:-1], "curvature": curvature})


def peaks(curves: pd.DataFrame, k_min: int, k_max: int) -> list[int]:
    """The few k in a range with the highest positive curvature, highest first. Ties go to the lower k."""
    within = curves[curves["k"].between(k_min, k_max)]
    height = within["curvature"].round(_DIGITS)
    return within["k"][height[height > 0].nlargest(_PEAKS).index].tolist()
