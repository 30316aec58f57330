"""The grouped layout: discs within discs, from the coarsest level of a clustering down to its nodes.

On each level, the children of every disc are settled by the links among them, spread over it, and turned to
face their outside neighbours. Discs within discs waste room on every level, so the waste is squeezed out
twice: the clusters of the main level are spread evenly over the picture, and the nodes of each over its disc.
A cluster of any other level ends as one patch of whatever shape.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from clustering.graph import Graph
from clustering.layout.packing import ASPECT, levelled, packed, summed
from clustering.layout.spacing import evened, pushed_apart, scaled
from clustering.layout.springs import Bodies, settled
from clustering.levels import parents
from clustering.measures.main_body import in_body
from clustering.measures.quality import as_labels
from clustering.methods.baselines import leiden_labels
from clustering.result import Clustering
from clustering.support.arrays import Csr, Floats, Labels, by_size
from clustering.support.progress import Progress, silent, stage
from clustering.support.structure import contracted, row_of_entries

_NODE = 1.2  # a node's radius, with a little air around it
_FILL = 0.7  # of a disc is covered by its children. Discs jam at about 0.8
_RIM = (1.1, 1.2)  # a cluster's radius is multiplied and added to, which leaves a gap and room for its label
_GRAVITY = 0.6  # strong, so that children fill their disc
_STEPS = 50
_FEW = 10  # up to this many discs are too coarse to spread evenly, and are squeezed together
_SQUEEZES = 30


def grouped_layout(result: Clustering, seed: int = 0, progress: Progress | None = None) -> Floats:
    """An x and a y for each node, with each cluster of each level in a patch of its own, within its parent's.

    Linked clusters lie close, and small pieces lie in rows under the main body. All of `result.levels` give
    the same positions. Nodes are about 2 apart at the least.

    >>> import clustering, networkx
    >>> grouped_layout(clustering.cluster(clustering.as_graph(networkx.karate_club_graph()))).shape
    (34, 2)
    """
    series = result.nested
    levels = [level.labels.copy() for level in series.levels]
    return _nested(result.graph, levels, series.default, seed, progress or silent)


def layout(
    graph: Graph, labels: ArrayLike | None = None, seed: int = 0, progress: Progress | None = None
) -> Floats:
    """An x and a y for each node, with each cluster in a patch of its own and linked clusters close.

    Without `labels`, Leiden's clusters are used. Nodes are about 2 apart at the least.
    """
    if labels is None:
        labels = leiden_labels(graph.csr, 1.0, seed) if graph.n_edges else np.arange(graph.n_nodes)
    clusters = by_size(as_labels(graph, labels) * graph.n_components + graph.components)
    return _nested(graph, [clusters], 0, seed, progress or silent)


def arranged(csr: Csr, radii: Floats, groups: Labels, seed: int = 0, progress: Progress = silent) -> Floats:
    """Centres for discs, each group about the origin, such that linked discs are close and none overlap."""
    gravity = (_GRAVITY / ASPECT**1.3, _GRAVITY)  # the links round a picture off, so gravity must overdo it
    points = settled(_bodies(csr, radii, groups), gravity, 2 * _STEPS, seed, progress)
    return pushed_apart(evened(points, groups, _room(radii), ASPECT), radii, groups)


def _nested(graph: Graph, levels: list[Labels], main: int, seed: int, progress: Progress) -> Floats:
    """Place the discs of each level in turn. The clusters of ``levels[main]`` are kept most clearly apart."""
    if graph.n_nodes == 0:
        return np.zeros((0, 2))
    # The main body is one island, even if it has several components, and so is each small piece.
    body = in_body(graph)
    island_of = np.full(levels[0].max() + 1, graph.n_nodes)
    np.minimum.at(island_of, levels[0], np.where(body, 0, graph.components + 1))
    islands = np.unique(island_of, return_inverse=True)[1][levels[0]]

    levels = [*levels, np.arange(graph.n_nodes)]
    above = [parents(fine, coarse) for fine, coarse in zip(levels, [islands, *levels], strict=False)]
    links, radii = [graph.csr], [np.full(graph.n_nodes, _NODE)]
    for place in range(len(levels) - 1, 0, -1):
        links.insert(0, contracted(links[0], above[place])[0])
        around = np.sqrt(np.bincount(above[place], radii[0] ** 2))
        radii.insert(0, _with_rim(around) if place - 1 == main else around)

    done = 0.95 * np.cumsum([len(discs) for discs in radii]) / sum(map(len, radii))
    centres = homes = arranged(links[0], radii[0], above[0], seed, stage(progress, 0, done[0]))
    if main == 0:
        centres = homes = _squeezed(centres, radii[0], above[0], above[0], seed)
    for place in range(1, len(levels)):
        csr, size, groups, room = links[place], radii[place], above[place], _room(radii[place])
        steps = [stage(progress, *span) for span in pairwise(np.linspace(done[place - 1], done[place], 5))]
        inside = settled(_bodies(csr, size, groups), (_GRAVITY, _GRAVITY), _STEPS, seed, steps[0])
        centres = _facing_outwards(csr, groups, evened(inside, groups, room * _FILL, 1, steps[1]), centres)
        # Down to the main level a disc may go anywhere on its island. Below, it stays in its main cluster.
        frames = parents(levels[place], islands if place <= main else levels[main])
        if place == main + 1:  # each frame is one group, and even already
            centres = scaled(centres, frames, room)
        else:
            centres = evened(centres, frames, room, ASPECT if place <= main else 1, steps[2])
        centres = pushed_apart(centres, size, frames, groups, steps[3])
        if place == main:
            centres = homes = _squeezed(centres, size, frames, groups, seed)
        elif place > main:
            centres += homes[frames]
    centres = pushed_apart(centres, radii[-1], islands, progress=stage(progress, 0.95, 1))
    return packed(centres, islands, int(body.any()))


def _squeezed(centres: Floats, radii: Floats, islands: Labels, families: Labels, seed: int) -> Floats:
    """Press the first island's discs together if they are few, so that a row of them buckles."""
    discs, centres = np.flatnonzero(islands == 0), centres.copy()
    if len(discs) > _FEW:
        return centres
    points, size, one = centres[discs], radii[discs], islands[discs]
    points = points + np.random.default_rng(seed).normal(0, 0.1, points.shape) * size[:, None]
    for _ in range(_SQUEEZES):
        points = levelled(points, one)
        width, height = (points + size[:, None]).max(axis=0) - (points - size[:, None]).min(axis=0)
        press = (0.85, 1.0) if width > ASPECT * height else (0.97, 0.97)
        points = pushed_apart(points * press, size, one, families[discs])
    centres[discs] = levelled(points, one)
    return centres


def _room(radii: Floats) -> Floats:
    """The area that each disc needs, with its share of the gaps."""
    return np.pi * radii**2 / _FILL


def _with_rim(radii: Floats) -> Floats:
    """The radius that a cluster keeps clear, given that of its nodes' area. A single node needs no more."""
    return np.where(radii > 1.01 * _NODE, _RIM[0] * radii / np.sqrt(_FILL) + _RIM[1], radii)


def _bodies(csr: Csr, radii: Floats, groups: Labels) -> Bodies:
    """Discs with the links inside their groups. Each pulls in step with its area, whatever its links."""
    rows, masses = row_of_entries(csr.indptr), radii**2
    inner = groups[rows] == groups[csr.indices]
    rows, indices, weights = rows[inner], csr.indices[inner], csr.weights[inner]
    scale = np.sqrt(masses / np.maximum(np.bincount(rows, weights, len(radii)), 1e-200))
    indptr = np.searchsorted(rows, np.arange(len(radii) + 1)).astype(np.int32)
    return Bodies(Csr(indptr, indices, weights * scale[rows] * scale[indices]), masses, groups)


def _facing_outwards(csr: Csr, groups: Labels, inside: Floats, centres: Floats) -> Floats:
    """Put each group at its centre, turned or mirrored so that its discs face their outside neighbours."""
    local, centre = inside @ np.array([1, 1j]), centres @ np.array([1, 1j])
    rows = row_of_entries(csr.indptr)
    leaving = groups[rows] != groups[csr.indices]
    rows, there = rows[leaving], groups[csr.indices[leaving]]
    way = centre[there] - centre[groups[rows]]
    pull = csr.weights[leaving] * way / np.maximum(np.abs(way), 1e-9)

    # In the complex plane, the turn that best aligns points z with pulls p is the angle of Σ p z̄.
    plain = summed(pull * local[rows].conj(), groups[rows], len(centre))
    mirrored = summed(pull * local[rows], groups[rows], len(centre))
    flip = np.abs(mirrored) > np.abs(plain)
    turn = np.exp(1j * np.angle(np.where(flip, mirrored, plain)))
    placed = centre[groups] + turn[groups] * np.where(flip[groups], local.conj(), local)
    return np.column_stack((placed.real, placed.imag))
