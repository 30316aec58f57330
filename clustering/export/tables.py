"""A clustering as tables."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from clustering.analysis.explain import centrality, cluster_names
from clustering.result import Clustering


def membership_table(result: Clustering, names: Mapping[int, str] | None = None) -> pd.DataFrame:
    """A row a node: node, cluster, cluster_name, degree and centrality, then the graph's own attributes.

    Last come second_cluster and second_share, for the nodes between clusters, and, if the clustering has
    several levels, cluster_level_0 (the coarsest), cluster_level_1 and so on.
    """
    graph = result.graph
    ours = pd.DataFrame(
        {
            "node": graph.names,
            "cluster": result.labels,
            "cluster_name": pd.Series(cluster_names(result, names)).take(result.labels).array,
            "degree": graph.degrees,
            "centrality": np.array(centrality(result), np.float32),
        }
    )
    second, share = result.overlaps[:2]
    further = pd.DataFrame(
        {
            "second_cluster": pd.arrays.IntegerArray(second.copy(), second < 0),
            "second_share": np.where(second < 0, np.nan, share),
        }
    )
    if len(result.levels) > 1:
        further = further.assign(**{f"cluster_level_{each.level}": each.labels for each in result.levels})
    attributes = without_clashes(graph.attributes, [*ours.columns, *further.columns])
    return pd.concat([ours, attributes, further], axis=1)


def cluster_table(result: Clustering, names: Mapping[int, str] | None = None) -> pd.DataFrame:
    """`result.table()` with each cluster's name."""
    table = result.table()
    table.insert(1, "name", cluster_names(result, names))
    return table


def without_clashes(attributes: pd.DataFrame, taken: Iterable[str]) -> pd.DataFrame:
    """Add "_input" to each title that is taken. Case is ignored, since Gephi and most databases ignore it."""
    used, titles = {title.casefold() for title in taken}, []
    for title in map(str, attributes.columns):
        while title.casefold() in used:
            title += "_input"
        used.add(title.casefold())
        titles.append(title)
    return attributes.set_axis(titles, axis=1)
