"""The first pass: cluster each window together with what still holds of the past."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clustering.graph import Graph
from clustering.support.arrays import Floats, Ints, Labels, Mask
from clustering.temporal.change import changed_nodes
from clustering.temporal.links import ENOUGH, Links, faded

_REACH = 3  # windows, at most, that are looked ahead: further on, the next change may have come


class Proposal(NamedTuple):
    """What the method makes of one window. It covers the active nodes and their remembered neighbours."""

    nodes: Ints
    labels: Labels
    active: Mask
    changed: Mask  # the window contradicts the node's past
    links: Links  # the window's own

    def only(self, keep: Mask) -> "Proposal":
        return Proposal(
            self.nodes[keep], self.labels[keep], self.active[keep], self.changed[keep], self.links
        )


def proposals(
    windows: Sequence[Links],
    n: int,
    method: Callable[[Graph], Labels],
    memory: float,
    fresh_share: float,
    rng: Generator,
) -> Iterator[Proposal]:
    """A proposal for each window, none of which may be empty.

    The first has no past, and its errors would later look like change. So it is reached by running backwards
    from a few windows on. A node that is new, or whose past no longer holds, borrows from the next windows.
    """
    last_seen = last_windows([np.concatenate(links[:2]) for links in windows], n)
    run_up = range(min(_REACH, len(windows) - 1) if memory else 0, 0, -1)
    past, labels, changed = Links.none(), np.full(n, -1), np.zeros(n, bool)
    for turn, place in enumerate([*run_up, *range(len(windows))]):
        now = windows[place]
        strengths = now.strengths(n)
        active = strengths > 0
        if memory:
            reach = int(np.clip(ENOUGH // strengths[active].mean(), 1, _REACH))
            later = (windows[:place][::-1] if turn <= len(run_up) else windows[place + 1 :])[:reach]
            changed = changed_nodes(past, [now, *later], labels, rng)
            past = past.only(~past.touching(changed | (last_seen < place - _REACH)))
            borrowed = _borrowed(Links.joined(later), changed | (active & (labels < 0)), strengths)
            past = Links.joined((faded(past, strengths * fresh_share, memory), borrowed))
        evidence = Links.joined((past, now._replace(weights=now.weights * fresh_share))).added_up(n)
        near = active.copy()
        near[past.sources[active[past.targets]]] = near[past.targets[active[past.sources]]] = True
        nodes = np.flatnonzero(near)
        found = method(evidence.graph(nodes, n))
        if memory:
            past = evidence
            labels[nodes] = found + labels.max() + 1
        if turn >= len(run_up):
            yield Proposal(nodes, found, active[nodes], changed[nodes], now)


def _borrowed(coming: Links, needy: Mask, own: Floats) -> Links:
    """The coming links of the `needy`, too light to move one with enough of its `own` ahead of time."""
    wanted = np.maximum(ENOUGH - own, own / 2)
    shares = needy * np.minimum(wanted / np.maximum(coming.strengths(len(own)), 1e-9), 1)
    coming = coming.only(coming.touching(needy))
    return coming._replace(
        weights=coming.weights * np.maximum(shares[coming.sources], shares[coming.targets])
    )


def last_windows(nodes_of: Sequence[Ints], n: int) -> Ints:
    """For each node, the last of the windows that has it, or −1."""
    last = np.full(n, -1)
    for place, nodes in enumerate(nodes_of):
        last[nodes] = place
    return last
