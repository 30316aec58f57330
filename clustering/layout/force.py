"""The force layout, which knows nothing of any clustering."""

import numpy as np

from clustering.graph import Graph
from clustering.layout.packing import ASPECT, packed
from clustering.layout.spacing import pushed_apart, scaled
from clustering.layout.springs import Bodies, settled
from clustering.measures.main_body import in_body
from clustering.support.arrays import Csr, Floats, summed
from clustering.support.progress import Progress, silent, stage
from clustering.support.structure import row_of_entries

_GRAVITY = 0.08  # enough to curl up the long chains of a sparse graph, and too little to close its gaps
_STEPS = 250
_ROOM = (7.0, 45.0)  # area a node: a tiny piece is drawn compactly, and a large one has room for its gaps
_HALFWAY = 100  # nodes in a component whose room is halfway between the two
_STRAYS = 0.01  # the share of nodes on each side that may not widen the picture by much
_STRAY_ROOM = 0.1  # of the width or height of the rest


def force_layout(graph: Graph, seed: int = 0, progress: Progress | None = None) -> Floats:
    """An x and a y for each node, from the edges alone: linked nodes pull together, and all push apart.

    Groups that show in this picture are in the graph, since no clustering goes into it. Each component is
    drawn on its own, with the small ones in rows under the main body. Nodes are about 2 apart at the least.

    Parameters
    ----------
    seed
        The same graph and seed give the same positions, on any number of threads.
    progress
        Called with the share that is done and a few words. It may raise an exception to cancel.

    >>> import clustering, networkx
    >>> force_layout(clustering.as_graph(networkx.karate_club_graph())).shape
    (34, 2)
    """
    if graph.n_nodes == 0:
        return np.zeros((0, 2))
    (indptr, indices, weights), components = graph.csr, graph.components
    weights = np.sqrt(weights)  # or the heaviest edges would fold their ends into one point
    weights /= weights.mean() if graph.n_edges else 1
    masses = 1.0 + summed(row_of_entries(indptr), weights, graph.n_nodes)
    bodies = Bodies(Csr(indptr, indices, weights), masses, components)
    settling, spacing = stage(progress or silent, 0, 0.9), stage(progress or silent, 0.9, 1)
    points = settled(bodies, (_GRAVITY / ASPECT, _GRAVITY), _STEPS, seed, settling)

    points[components == 0] = _reined_in(points[components == 0])
    sizes = np.bincount(components)[components]
    room = _ROOM[0] + (_ROOM[1] - _ROOM[0]) * sizes / (sizes + _HALFWAY)
    points = pushed_apart(scaled(points, components, room), np.ones(graph.n_nodes), components, None, spacing)
    return packed(points, components, components[in_body(graph)].max(initial=-1) + 1)


def _reined_in(points: Floats) -> Floats:
    """Draw the few farthest nodes closer, in their order, so that they do not shrink all the others."""
    kept = np.clip(points, *np.quantile(points, [_STRAYS, 1 - _STRAYS], axis=0))
    room = _STRAY_ROOM * np.ptp(kept, axis=0) + 1e-12
    return kept + room * np.tanh((points - kept) / room)
