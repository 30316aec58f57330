"""A layout of discs within discs: nodes in clusters, clusters in components.

Every step arranges a bounded number of discs, so the work grows about linearly with the graph and ends by
itself, and clusters never overlap.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from clustering.graph import Graph
from clustering.layout.discs import MOST_DISCS, arrange_groups
from clustering.layout.grouping import among, split
from clustering.layout.packing import extents, levelled, packed
from clustering.measures.quality import as_labels
from clustering.methods.baselines import leiden_labels
from clustering.result import Clustering
from clustering.support.arrays import Csr, Floats, Labels, by_size, grouped
from clustering.support.compilation import in_parallel
from clustering.support.progress import Progress, silent, stage
from clustering.support.structure import contracted, row_of_entries

_BATCHES = 8
_GIANT = 0.1  # of the area


def layout(
    graph: Graph,
    labels: ArrayLike | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Floats:
    """An x and a y for each node, with each cluster in a patch of its own and linked clusters close.

    Without `labels`, Leiden's clusters are used. Nodes are about 2 apart at the least.
    """
    progress = progress or silent
    if graph.n_nodes == 0:
        return np.zeros((0, 2))
    if labels is None:
        labels = leiden_labels(graph.csr, 1.0, seed) if graph.n_edges else np.arange(graph.n_nodes)
    clusters = by_size(as_labels(graph, labels) * graph.n_components + graph.components)
    component_of = np.zeros(clusters.max() + 1, np.int64)
    component_of[clusters] = graph.components

    inside, radii = _within(graph.csr, np.ones(graph.n_nodes), clusters, seed, stage(progress, 0, 0.7))
    spaced = np.where(np.bincount(clusters) > 1, 1.05 * radii + 0.6, 1.3)
    between = contracted(graph.csr, clusters)[0]
    centres, _ = _within(between, spaced, component_of, seed, stage(progress, 0.7, 1))
    points = _assembled(graph.csr, clusters, inside, centres)
    return packed(levelled(points, graph.components), graph.components, margin=1.8)


def arranged(csr: Csr, radii: Floats, seed: int = 0, tight: bool = False) -> Floats:
    """Centres for discs of the given radii, such that linked discs are close and none overlap."""
    together = np.zeros(len(radii), np.int64)
    return levelled(_within(csr, radii, together, seed, silent, tight)[0], together)


def given_positions(graph: Graph) -> Floats | None:
    """The positions in the attributes x and y, if every node has them and they are not all one point."""
    attributes = graph.attributes
    if not {"x", "y"} <= set(attributes.columns):
        return None
    points = attributes[["x", "y"]].apply(pd.to_numeric, errors="coerce").to_numpy(float, na_value=np.nan)
    return points if np.isfinite(points).all() and np.ptp(points, axis=0).any() else None


def _within(
    csr: Csr, radii: Floats, groups: Labels, seed: int, progress: Progress, tight: bool = False
) -> tuple[Floats, Floats]:
    """Arrange each group about the origin: a centre for each disc, and the radius that each group needs."""
    starts, members = grouped(groups)
    sizes = np.diff(starts)
    rank = np.empty(len(groups), np.int64)
    rank[members] = np.arange(len(groups)) - starts[groups[members]]
    points = np.random.default_rng(seed).random((len(groups), 2))

    small = np.flatnonzero((sizes > 1) & (sizes <= MOST_DISCS))
    in_parallel(
        lambda chosen: arrange_groups(
            chosen.copy(), *csr, groups, starts, members, rank, radii, points, tight
        ),
        [small[first::_BATCHES] for first in range(min(_BATCHES, len(small)))],
    )
    large = np.flatnonzero(sizes > MOST_DISCS)
    for done, group in enumerate(large):
        progress(done / len(large), "Placing the nodes")
        discs = members[starts[group] : starts[group + 1]]
        share = stage(progress, done / len(large), (done + 1) / len(large))
        points[discs] = _in_parts(among(csr, discs), radii[discs], seed, share)

    low, high = extents(points, radii, groups)
    points -= ((low + high) / 2)[groups]
    needed = np.zeros(len(sizes))
    np.maximum.at(needed, groups, np.hypot(*points.T) + radii)
    return points, needed


def _in_parts(csr: Csr, radii: Floats, seed: int, progress: Progress) -> Floats:
    """Arrange more discs than the kernel takes, as parts and then as a whole."""
    giants = radii**2 > _GIANT * (radii @ radii)  # each is a part by itself, or its part would dwarf the rest
    parts = np.cumsum(giants) - 1
    rest, room = among(csr, np.flatnonzero(~giants)), MOST_DISCS - int(giants.sum())
    parts[~giants] = giants.sum() + split(rest, room, seed)
    inside, needed = _within(csr, radii, parts, seed, progress, tight=True)
    centres = arranged(contracted(csr, parts)[0], 1.03 * needed, seed, tight=True)
    return _assembled(csr, parts, inside, centres)


def _assembled(csr: Csr, groups: Labels, inside: Floats, centres: Floats) -> Floats:
    """Put each group at its centre, turned or mirrored so that its discs face their outside neighbours."""
    local, centre = inside @ np.array([1, 1j]), centres @ np.array([1, 1j])
    rows = row_of_entries(csr.indptr)
    leaving = groups[rows] != groups[csr.indices]
    rows, there = rows[leaving], groups[csr.indices[leaving]]
    way = centre[there] - centre[groups[rows]]
    pull = csr.weights[leaving] * way / np.maximum(np.abs(way), 1e-9)

    # In the complex plane, the turn that best aligns points z with pulls p is the angle of Σ p z̄.
    plain, mirrored = np.zeros((2, len(centre)), complex)
    np.add.at(plain, groups[rows], pull * local[rows].conj())
    np.add.at(mirrored, groups[rows], pull * local[rows])
    flip = np.abs(mirrored) > np.abs(plain)
    turn = np.exp(1j * np.angle(np.where(flip, mirrored, plain)))
    placed = centre[groups] + turn[groups] * np.where(flip[groups], local.conj(), local)
    return np.column_stack((placed.real, placed.imag))


def grouped_layout(result: Clustering, seed: int = 0, progress: Progress | None = None) -> Floats:
    """An x and a y for each node, with each cluster in a patch of its own."""
    return layout(result.graph, result.labels, seed, progress)
