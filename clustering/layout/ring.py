"""A layout for lookups: each group in the middle of a ring of its outside neighbours."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from clustering.graph import Graph
from clustering.layout.grouped import layout
from clustering.layout.packing import packed
from clustering.support.arrays import Floats, Labels

_GAP = 3.0  # between a group and its ring
_SPACING = 1.8  # along the ring


def ringed(graph: Graph, groups: Labels) -> Floats:
    """Positions for groups numbered from 0, and for outsiders (−1), each near the members it is linked to."""
    adjacency, outsiders = graph.adjacency, np.flatnonzero(groups < 0)
    links = adjacency[outsiders] @ (groups[:, None] == np.arange(groups.max() + 1))
    host, z = groups.copy(), np.zeros(graph.n_nodes, complex)
    host[outsiders] = links.argmax(axis=1)
    for group in np.unique(host):
        members, guests = np.flatnonzero(groups == group), outsiders[host[outsiders] == group]
        inside = layout(graph.subgraph(members), np.zeros(len(members), np.int64)) @ np.array([1, 1j])
        z[members] = inside - inside.mean()
        radius = max(np.abs(z[members]).max() + _GAP, _SPACING * len(guests) / (2 * np.pi))
        # A ring that is crowded has to be wide, and the group may as well fill it.
        z[members] *= min(2.0, (radius - _GAP) / max(np.abs(z[members]).max(), 1e-9))
        n_seats = max(len(guests), int(2 * np.pi * radius / _SPACING))
        seats = radius * np.exp(2j * np.pi * np.arange(n_seats) / n_seats)
        pull = (adjacency[guests][:, members] > 0) @ z[members]
        z[guests] = seats[linear_sum_assignment((pull.conj()[:, None] * seats).real, maximize=True)[1]]
    return packed(np.column_stack((z.real, z.imag)), np.unique(host, return_inverse=True)[1])
