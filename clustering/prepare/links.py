"""Three ways to make undirected edges of directed rows."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.graph.rows import same_entries
from clustering.prepare.nearest import most_alike, usual_nearest
from clustering.support.arrays import Floats
from clustering.support.progress import Progress, silent

LINKS = ("mutual", "flow", "similarity")

_JUMP = 0.15  # PageRank's usual chance that the walk starts afresh
_SETTLED = 1e-9  # the share of the walkers that may still move in a round
_MOST_ROUNDS = 140  # each shrinks the change by 1 - _JUMP at least, so this many reach _SETTLED


def check_link(graph: Graph, link: str) -> None:
    """Refuse a link that means nothing for this graph."""
    if graph.projection is not None or graph.link is not None:
        made = "a projection" if graph.link is None else f'link="{graph.link}"'
        raise InputError(f"This graph's edges come from {made}. Start again from the graph as it was read.")
    if link == "similarity" or graph.arcs is not None:
        return
    if graph.modes is not None:
        raise InputError(
            f'link="{link}" needs direction, and these rows only join two kinds of node. '
            'Cluster them together, or use project="source" or project="target".'
        )
    if graph.rows.directed is False:
        raise InputError(f'link="{link}" needs direction, and this graph is undirected.')
    if graph.rows.directed:
        raise InputError(f'link="{link}" needs direction, and every edge here is the same both ways.')


def linked(graph: Graph, link: str, nearest: int | None, progress: Progress = silent) -> Graph:
    """`graph` with its edges made anew, on the same nodes."""
    rows, arcs, against = graph.rows, _arcs(graph, 1), _arcs(graph, -1)
    step: dict[str, object] = {"link": link}
    if link == "mutual":
        adjacency = graph.adjacency * _both_ways(arcs)
        opposed = None if graph.opposed is None else graph.opposed * _both_ways(against)
    elif link == "flow":
        adjacency, opposed = flows(arcs, progress), graph.opposed
        if opposed is not None and adjacency.nnz:
            opposed = opposed * (adjacency.sum() / graph.adjacency.sum())
    else:
        step["nearest"] = nearest = nearest or usual_nearest(graph.n_nodes)
        roles = _roles(arcs - against if against.nnz else arcs)
        adjacency, opposed = most_alike(roles, nearest, progress), None
    return graph.with_edges(adjacency, opposed, replace(rows, shaping=(*rows.shaping, step)))


def flows(arcs: sparse.csr_array, progress: Progress = silent) -> sparse.csr_array:
    """How often a random walk crosses each pair, in either direction, at the same total weight as `arcs`.

    This is ΠP + PᵀΠ, the graph behind Chung's "Laplacians and the Cheeger inequality for directed graphs".
    Jumps get the walk out of dead ends. They land in proportion to a node's outgoing weight and are not
    counted as crossings, so the weights of an undirected graph come back as they were.
    """
    if not arcs.nnz:
        return sparse.csr_array(arcs.shape)
    heaviest = arcs.data.max()
    steps = sparse.csr_array(
        (np.maximum(arcs.data / heaviest, 1e-150), arcs.indices, arcs.indptr), arcs.shape
    )
    out, counts = steps.sum(axis=1), np.diff(steps.indptr)
    steps.data /= np.repeat(out, counts)
    steps.data *= np.repeat(_visits(steps, out / out.sum(), progress), counts)
    steps.data *= out.sum() / steps.data.sum()
    steps.data *= heaviest
    return steps + steps.T


def _visits(steps: sparse.csr_array, landings: Floats, progress: Progress) -> Floats:
    """The share of its time that the walk spends at each node."""
    visits, arriving = landings, steps.T
    for done in range(_MOST_ROUNDS):
        progress(done / _MOST_ROUNDS, "Following the links")
        walked = (1 - _JUMP) * (arriving @ visits)
        visits, before = walked + (1 - walked.sum()) * landings, visits
        if np.abs(visits - before).sum() < _SETTLED:
            break
    return visits


def _arcs(graph: Graph, sign: int) -> sparse.csr_array:
    """The rows of one sign with their direction, as far as earlier steps have left them."""
    rows, edges = graph.rows, graph.adjacency if sign > 0 else graph.opposed
    if edges is None:
        return sparse.csr_array((graph.n_nodes, graph.n_nodes))
    if rows.directed is False:
        return edges
    arcs = graph.arcs if sign > 0 and graph.arcs is not None else rows.arcs(graph.n_nodes, sign)
    if any("min_weight" in step for step in rows.shaping):
        arcs = arcs * (edges > 0)
    return (arcs > 0).astype(np.float64) if any("ignore_weights" in step for step in rows.shaping) else arcs


def _both_ways(arcs: sparse.csr_array) -> sparse.csr_array:
    present = sparse.csr_array((np.ones(arcs.nnz, bool), arcs.indices, arcs.indptr), arcs.shape)
    return present * present.T


def _roles(arcs: sparse.csr_array) -> sparse.csr_array:
    """A row a node: what it sends to each node, then what it gets from each."""
    incoming = arcs.T.tocsr()
    return arcs if same_entries(arcs, incoming) else sparse.hstack([arcs, incoming], format="csr")
