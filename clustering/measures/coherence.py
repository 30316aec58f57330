"""The four coherence measures of Cohen, "Barycentric Graph Clustering", section 4."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from clustering.graph import Graph
from clustering.measures.quality import as_labels
from clustering.support.arrays import Floats, Singles

COHERENCE_TITLES = {
    "coherence": "Density coherence",
    "weighted_coherence": "Weighted coherence",
    "score_coherence": "Score coherence",
    "length_coherence": "Length coherence",
}


class EdgeLengths(NamedTuple):
    """Each edge's mean length a and score S, in the order of `Graph.edges()`. NaN for an ignored edge."""

    length: Singles
    score: Singles


def coherence(graph: Graph, labels: ArrayLike, lengths: EdgeLengths | None = None) -> pd.DataFrame:
    """A row a cluster, a column a measure. A single node has none, which shows as NaN.

    With V and E a cluster's nodes and inner edges: density coherence is |E| / (|V| − 1), and weighted
    coherence is Σw / (|V| − 1) in the graph's own weights. Given `lengths`, score coherence is
    −ΣS / (|V| − 1) and length coherence is ln(|E| / ((|V| − 1) Σa)).
    """
    labels = as_labels(graph, labels)
    sources, targets, weights = graph.edges()
    inside = labels[sources] == labels[targets]
    owner, size = labels[sources[inside]], np.bincount(labels)
    others = np.where(size > 1, size - 1, np.nan)

    def summed(values: NDArray[np.floating]) -> Floats:
        return np.bincount(owner, values[inside], len(size)).astype(np.float64)

    dense = np.bincount(owner, minlength=len(size)) / others
    table = pd.DataFrame({"coherence": dense, "weighted_coherence": summed(weights) / others})
    if lengths is not None:
        # The nodes of a clique land on one spot. Lengths below rounding error count as that, not as zero.
        total = np.maximum(summed(lengths.length), np.finfo(np.float32).eps)
        table["score_coherence"] = -summed(lengths.score) / others
        table["length_coherence"] = np.log(np.where(dense > 0, dense, np.nan) / total)
    return table
