"""The force layout, which knows nothing of any clustering."""

import numpy as np

from clustering.graph import Graph
from clustering.layout.packing import packed
from clustering.layout.springs import settled
from clustering.support.arrays import Csr, Floats
from clustering.support.progress import Progress, silent


def force_layout(graph: Graph, seed: int = 0, progress: Progress | None = None) -> Floats:
    """An x and a y for each node, from the edges alone."""
    if graph.n_nodes == 0:
        return np.zeros((0, 2))
    indptr, indices, weights = graph.csr
    csr = Csr(indptr, indices, np.sqrt(weights))
    points = settled(csr, graph.components, seed, progress or silent, 2.5)
    return packed(points, graph.components, margin=1.8)
