"""A grade for each cluster."""

import numpy as np

from clustering.graph import Graph
from clustering.measures.quality import totals
from clustering.support.arrays import Labels

GRADES = {
    "firm": "It has a real boundary, and comes back when the data change a little.",
    "loose": "Its core holds together, but its boundary could be drawn elsewhere.",
    "blur": "It is one of many ways to cut this part of the graph.",
    "tiny": "It has too few nodes or edges to judge.",
}


def grades(graph: Graph, labels: Labels, seed: int = 0) -> list[str]:
    """One of `GRADES` for each cluster."""
    sums = totals(graph, labels)
    tests = [sums.size < 3, sums.nassoc > 0.75, sums.nassoc > 0.5]
    return np.select(tests, ["tiny", "firm", "loose"], "blur").tolist()
