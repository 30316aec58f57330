"""A grade for each cluster."""

import numpy as np
from numpy.typing import ArrayLike

from clustering.evidence.trial import MARGIN, Trial
from clustering.graph import Graph
from clustering.measures.quality import as_labels, totals
from clustering.support.arrays import Mask
from clustering.support.progress import Progress, silent

GRADES = {
    "firm": "It has a real boundary, and comes back when the data change a little.",
    "loose": "Most of it comes back when the data change a little, but its boundary could run elsewhere.",
    "blur": "However tight it looks, it is one of many ways to cut this part of the graph.",
    "tiny": "It has too few nodes or edges to judge.",
}

_FEWEST_NODES = 3
_FIRM = 0.75  # steadiness
_LOOSE = 0.5


def grades(graph: Graph, labels: ArrayLike, seed: int = 0, progress: Progress = silent) -> list[str]:
    """One of `GRADES` for each cluster, in the order of their labels.

    >>> import clustering, networkx
    >>> graph = clustering.as_graph(networkx.ring_of_cliques(4, 8))
    >>> grades(graph, [node // 8 for node in range(32)])
    ['firm', 'firm', 'firm', 'firm']
    """
    trial = Trial(graph, as_labels(graph, labels), seed, progress)
    sums = totals(graph, trial.labels)
    tiny = (sums.size < _FEWEST_NODES) | (sums.volume == 0)
    if tiny.all():
        return ["tiny"] * len(tiny)
    if trial.standing() == "undivided":  # the one large cluster is all there is, and has no boundary to test
        apart = (trial.marks().kept == 1) & (trial.marks().shares == 0)
        return np.select([tiny, apart], ["tiny", "firm"], "loose").tolist()
    tests = [tiny, firm(trial), trial.marks().steadiness >= _LOOSE]
    return np.select(tests, ["tiny", "firm", "loose"], "blur").tolist()


def firm(trial: Trial) -> Mask:
    """Which clusters come back, and are more distinct than slices of a groupless look-alike.

    Some slices stand out by luck. So unless the clusters pass as a whole, each must beat the best slice.
    """
    marks = trial.marks()
    candidates = (marks.steadiness >= _FIRM) & (np.bincount(trial.labels) >= _FEWEST_NODES)
    apart = candidates & (marks.sharpness == 1) & (marks.shares == 0)
    if not candidates.any() or trial.standing() == "chance":
        return apart
    baseline = trial.baseline()
    bar = baseline.distinctness + MARGIN
    if not trial.has_real_borders():
        bar = max(baseline.bar, baseline.best + MARGIN / 2)
    return apart | (candidates & (marks.distinctness >= bar))
