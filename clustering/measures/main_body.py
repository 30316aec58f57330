"""The main body of a graph, as against the small pieces around it.

A method that is given a number of clusters spends them all on the main body. Each small piece stays whole,
as one more cluster.
"""

from dataclasses import dataclass

import numpy as np

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.support.arrays import Ints, Labels, Mask
from clustering.support.wording import counted

_SHARE_OF_LARGEST = 0.25


def in_body(graph: Graph) -> Mask:
    """Which nodes are in a component that has edges and at least a quarter of the largest one's nodes."""
    sizes = np.bincount(graph.components)
    return (sizes >= max(2, _SHARE_OF_LARGEST * sizes.max(initial=0)))[graph.components]


@dataclass(frozen=True, eq=False)
class Body:
    """`graph` is the main body, of one component or a few, and `nodes` are its nodes in `whole`."""

    whole: Graph
    graph: Graph
    nodes: Ints

    def labels_of_whole(self, labels: Labels) -> Labels:
        """Extend a clustering of the body with a cluster for each small piece."""
        extended = self.whole.components + labels.max(initial=0) + 1
        extended[self.nodes] = labels
        return extended

    def feasible(self, k: int, name: str = "k") -> int:
        """`k`, raised to a cluster a component. More clusters than nodes are an InputError."""
        if k > self.graph.n_nodes:
            where = "the graph" if self.graph is self.whole else "the graph's main body"
            raise InputError(f"{name} is {k:,}, but {where} has only {counted(self.graph.n_nodes, 'node')}.")
        return max(k, self.graph.n_components)


def main_body(graph: Graph) -> Body:
    """The main body of a graph that has edges."""
    nodes = np.flatnonzero(in_body(graph))
    if len(nodes) == graph.n_nodes:
        return Body(graph, graph, nodes)
    return Body(graph, graph.derived("body", lambda: graph.subgraph(nodes)), nodes)
