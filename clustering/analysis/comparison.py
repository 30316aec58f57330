"""Two clusterings side by side, or one beside known groups."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from clustering.errors import InputError, unknown
from clustering.graph import Graph
from clustering.levels import Step
from clustering.measures.agreement import Overlaps
from clustering.result import Clustering
from clustering.support.arrays import Ints, Labels, Mask, by_size, read_only

KNOWN_GROUPS = "known groups"
NO_GROUP = "(no value)"


@dataclass(frozen=True, eq=False)
class Comparison:
    """How far two clusterings agree, over the `n_nodes` that both have a group for. 1 is full agreement.

    `moved` holds the numbers of the nodes outside the best one-to-one matching of the clusters. `flows` has
    a row for each pair of clusters that share nodes: first, second and nodes. `n_isolated` counts the nodes
    that have a group on both sides, but were left out because they have no edge.
    """

    ami: float
    ari: float
    pair_jaccard: float
    n_nodes: int
    moved: Ints
    flows: pd.DataFrame
    n_isolated: int = 0

    @property
    def misclassified(self) -> int:
        """Cohen's count of errors: two groups of 30 that are wrongly joined make 30."""
        return len(self.moved)

    def __repr__(self) -> str:
        return f"<Comparison: AMI {self.ami:.3f}, ARI {self.ari:.3f}, {self.misclassified:,} misclassified>"


def compare(first: Clustering, second: Clustering | str, isolated: bool = False) -> Comparison:
    """Compare a clustering with another of the same nodes, or with the node attribute of that name.

    Parameters
    ----------
    isolated
        Whether to score nodes without an edge too. No method can place them, so they only blur the scores.
        They always count if there is nothing else to score.

    >>> import clustering, clustering.demos
    >>> result = clustering.cluster(clustering.demos.load_demo("ring-of-cliques"), "ganc", k=23)
    >>> compare(result, "group").misclassified
    5
    """
    if isinstance(second, str):
        second = known_groups(first.graph, second)
    if first.graph.names is not second.graph.names and first.graph.names != second.graph.names:
        raise InputError("Only clusterings of the same nodes, in the same order, can be compared.")
    nodes = np.flatnonzero(_has_group(first) & _has_group(second))
    if not len(nodes):
        raise InputError("No node has a group on both sides, so there is nothing to compare.")
    linked = nodes[(_has_edge(first.graph) | _has_edge(second.graph))[nodes]]
    n_grouped, nodes = len(nodes), nodes if isolated or not len(linked) else linked
    overlaps = Overlaps.of(first.labels[nodes], second.labels[nodes])
    return Comparison(
        ami=overlaps.ami(),
        ari=overlaps.ari(),
        pair_jaccard=overlaps.pair_jaccard(),
        n_nodes=len(nodes),
        moved=nodes[~np.isin(overlaps.of_node, overlaps.matched())],
        flows=pd.DataFrame({"first": overlaps.first, "second": overlaps.second, "nodes": overlaps.shared}),
        n_isolated=n_grouped - len(nodes),
    )


def known_groups(graph: Graph, column: str) -> Clustering:
    """A node attribute as a clustering. ``details["names"]`` has each cluster's value.

    The nodes without a value form the cluster ``details["missing"]``, which comparisons leave out.
    """
    if column not in graph.attributes:
        raise unknown("node attribute", column, map(str, graph.attributes.columns))
    codes, values = pd.factorize(graph.attributes[column].astype("string").replace("", pd.NA))
    labels: Labels = by_size(codes.astype(np.int64) + 1)
    code_of = np.empty(labels.max(initial=-1) + 1, np.int64)
    code_of[labels] = codes
    prefix = f"{column} " if pd.api.types.is_numeric_dtype(graph.attributes[column]) else ""
    names = [*(prefix + value for value in values), NO_GROUP]
    details = {
        "names": [names[code] for code in code_of.tolist()],
        "missing": int(code_of.argmin()) if (codes < 0).any() else None,
    }
    origin = Step(KNOWN_GROUPS, {"column": column})
    return Clustering(
        graph, read_only(labels), KNOWN_GROUPS, {"column": column}, details=details, origin=origin
    )


def group_columns(graph: Graph) -> list[str]:
    """The node attributes that could be known groups: their values repeat, and are not all the same."""
    return [
        str(name)
        for name, column in graph.attributes.items()
        if name not in ("label", "x", "y")
        and 2 <= column.astype("string").nunique() <= max(2, column.count() / 2)
    ]


def _has_edge(graph: Graph) -> Mask:
    """A negative edge counts."""
    return graph.degrees + (0 if graph.opposed is None else np.diff(graph.opposed.indptr)) > 0


def _has_group(result: Clustering) -> Mask:
    return result.labels != (result.details.get("missing") if result.method == KNOWN_GROUPS else None)
