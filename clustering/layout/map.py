"""The cluster map of White and Smyth's Figure 6: a disc for each cluster, in levels if there are many."""

from dataclasses import dataclass

import numpy as np

from clustering.layout.grouped import arranged
from clustering.layout.grouping import among, split
from clustering.result import Clustering
from clustering.support.arrays import Csr, Floats, Ints, Labels, Mask, by_size, grouped
from clustering.support.structure import contracted, edge_list

MOST_DISCS = 32
_SMALLEST = 0.3  # of the typical radius, so that every disc can be clicked


@dataclass(frozen=True, eq=False)
class MapLevel:
    """One view of the map. A disc stands for one cluster, or for a region of several that can be opened."""

    discs: list[Ints]  # the clusters in each disc, largest first
    sizes: Ints  # nodes in each disc
    centres: Floats
    radii: Floats
    links: Ints  # pairs of discs
    weights: Floats  # of the links, in the scaled weights of `Graph.csr`


def map_level(result: Clustering, clusters: Ints | None = None) -> MapLevel:
    """Lay out some clusters, or all. Too many for one view are grouped into regions of well-linked ones."""
    between = contracted(result.graph.csr, result.labels.copy())[0]
    clusters = np.arange(result.n_clusters) if clusters is None else clusters
    between = among(between, clusters)
    disc_of = np.arange(len(clusters))
    if len(clusters) > MOST_DISCS:
        disc_of = _regions(between, result.totals.size[clusters], result.is_piece[clusters])
        between = contracted(between, disc_of)[0]

    starts, members = grouped(disc_of)
    sizes = np.bincount(disc_of, result.totals.size[clusters]).astype(np.int64)
    radii = np.maximum(np.sqrt(sizes / sizes.mean()), _SMALLEST)
    sources, targets, weights = edge_list(between)
    return MapLevel(
        discs=np.split(clusters[members], starts[1:-1]),
        sizes=sizes,
        centres=arranged(between, np.maximum(radii + 0.35, 1.0), np.zeros(len(radii), np.int64)),
        radii=radii,
        links=np.column_stack((sources, targets)).astype(np.int64),
        weights=weights,
    )


def _regions(between: Csr, sizes: Ints, is_piece: Mask) -> Labels:
    """A disc for each cluster that is large here, one for all small pieces, and regions for the rest."""
    disc_of = np.arange(len(sizes))
    small = sizes < 4 * sizes.sum() / MOST_DISCS
    room = MOST_DISCS - int(np.count_nonzero(~small))
    if not is_piece.all():
        disc_of[small & is_piece] = len(sizes)
        small, room = small & ~is_piece, room - 1
    if np.count_nonzero(small) > room:
        disc_of[small] = len(sizes) + 1 + split(among(between, np.flatnonzero(small)), room, seed=0)
    return by_size(disc_of)
