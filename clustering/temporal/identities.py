"""Which cluster of a window is which of the past, and what has happened to it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from clustering.measures.agreement import Overlaps, best_matching
from clustering.support.arrays import Ints, Labels
from clustering.temporal.proposals import Proposal, last_windows
from clustering.temporal.steadying import LOOK_AHEAD, SMALLEST_GROUP, steadied

_FORMER_IDS = 3  # kept for each node, so that groups which merged in several steps can all come back
_REMNANT = 1 / 3  # if less of a cluster stays and joins another, it has ended rather than merged
_MISSED = 8.0  # members that would have shown up in a silence, before it counts: by chance, e⁻⁸ of the time


class Event(NamedTuple):
    """`before` are the ids of the clusters that went into it, and `after` of those that came out."""

    window: int
    kind: str  # born, ended, merged or split
    before: tuple[int, ...]
    after: tuple[int, ...]

    @property
    def clusters(self) -> tuple[int, ...]:
        """All that took part, with the one that goes on first."""
        first = self.after if self.kind == "merged" else self.before
        return tuple(dict.fromkeys((*first, *self.before, *self.after)))


class Frame(NamedTuple):
    """A window's active nodes, in order, and the id of each one's cluster."""

    nodes: Ints
    ids: Ints


def followed(
    found: Sequence[Proposal], n: int, steady: bool, tick: Callable[[], None]
) -> tuple[list[Frame], list[Event]]:
    """The clusters of each window under lasting ids, and the events."""
    last_seen = last_windows([each.nodes for each in found], n)
    register, frames, events = _Register(n), [], []
    for window, proposal in enumerate(found):
        tick()
        with_leavers = register.sizes()
        register.ids[last_seen < window] = -1
        sizes = register.sizes()
        # A cluster that is mostly out of sight is not judged by the few who are remembered as neighbours.
        before = register.ids[proposal.nodes]
        in_sight = 2 * np.bincount(before + 1, minlength=len(sizes) + 1) > np.append(np.inf, sizes)
        proposal = proposal.only(proposal.active | in_sight[before + 1])
        labels = proposal.labels
        if steady:
            later = found[window + 1 : window + 1 + LOOK_AHEAD]
            labels = steadied(register.ids[proposal.nodes], sizes, proposal, later)
        events += register.enter(
            window, proposal.nodes, np.unique(labels, return_inverse=True)[1], with_leavers
        )
        active = proposal.nodes[proposal.active]
        frames.append(Frame(active, register.ids[active]))
    return _renumbered(frames, events + _births_and_ends(frames, events))


class _Register:
    """Each node's cluster when it was last seen, and the clusters that it was in until they were absorbed."""

    def __init__(self, n: int) -> None:
        self.ids = np.full(n, -1)
        self.former = np.full((n, _FORMER_IDS), -1)
        self.former_sizes = np.zeros(0, np.int64)  # by id; 0 while a cluster lives

    def sizes(self) -> Ints:
        return np.bincount(self.ids[self.ids >= 0], minlength=len(self.former_sizes))

    def enter(self, window: int, nodes: Ints, labels: Labels, with_leavers: Ints) -> list[Event]:
        """Give ids to a window's clusters, and return its merges and splits.

        `with_leavers` are the old clusters' sizes, counting those who have just left for good.
        """
        sizes, new_sizes, known = self.sizes(), np.bincount(labels), self.ids[nodes] >= 0
        flows = Overlaps.of(self.ids[nodes[known]], labels[known])
        old, new, shared = flows.first, flows.second, flows.shared
        most_of_old, most_of_new = 2 * shared > sizes[old], 2 * shared > new_sizes[new]
        # An id goes to a cluster with most of its members, or else to one that mostly consists of them.
        heir = most_of_old | (most_of_new & (2 * flows.first_sizes[old] > sizes[old]))
        heir |= (2 * shared > flows.first_sizes[old]) & (2 * shared > flows.second_sizes[new])
        likeness = shared / (flows.first_sizes[old] + new_sizes[new] - shared)
        living = (old[heir], new[heir], likeness[heir])
        returning = self._returns(nodes, labels)
        whose, which = np.append(living[0], returning[0]), np.append(living[1], returning[1])
        pairs = best_matching(whose, which, np.append(living[2], returning[2]))

        ids = np.full(len(new_sizes), -1)
        ids[which[pairs]] = whose[pairs]
        fresh = np.flatnonzero(ids < 0)
        ids[fresh] = len(sizes) + np.arange(len(fresh))
        self.former_sizes = np.append(self.former_sizes, np.zeros(len(fresh), np.int64))
        self.former_sizes[ids] = 0
        goes_on = np.isin(old, ids)
        absorbed = most_of_old & ~goes_on
        self._retire(old[absorbed], ids[new[absorbed]], sizes)
        self.ids[nodes] = ids[labels]

        same, is_group = old == ids[new], shared >= SMALLEST_GROUP
        is_offshoot = most_of_new & ~np.isin(ids[new], old)
        merges = _gathered(
            ids[new], old, ((absorbed & (shared >= _REMNANT * with_leavers[old])) | same) & is_group
        )
        splits = _gathered(old, ids[new], (is_offshoot | same) & is_group)
        return [Event(window, "merged", parts, (whole,)) for whole, parts in merges.items()] + [
            Event(window, "split", (whole,), parts) for whole, parts in splits.items()
        ]

    def _returns(self, nodes: Ints, labels: Labels) -> tuple[Ints, Ints, np.ndarray]:
        """The absorbed clusters that one of `labels` is much like: their ids, its label, and how alike."""
        former = self.former[nodes]
        rows, depths = np.nonzero(np.append(self.former_sizes, 0)[former])
        flows = Overlaps.of(former[rows, depths], labels[rows])
        either = self.former_sizes[flows.first] + np.bincount(labels)[flows.second] - flows.shared
        alike = 2 * flows.shared > either
        return flows.first[alike], flows.second[alike], (flows.shared / either)[alike]

    def _retire(self, absorbed: Ints, into: Ints, sizes: Ints) -> None:
        """Move the members of these clusters, the absent ones too, and remember where they were."""
        if not len(absorbed):
            return
        heirs = np.full(len(sizes) + 1, -1)
        heirs[absorbed] = into
        members = np.flatnonzero(heirs[self.ids] >= 0)
        self.former[np.isin(self.former, absorbed)] = -1
        self.former[members] = np.column_stack((self.ids[members], self.former[members, :-1]))
        self.former_sizes[absorbed] = sizes[absorbed]
        self.ids[members] = heirs[self.ids[members]]


def _gathered(wholes: Ints, parts: Ints, chosen: np.ndarray) -> dict[int, tuple[int, ...]]:
    """The chosen parts of each whole that has several."""
    chosen = chosen & (np.bincount(wholes, chosen)[wholes] > 1)
    found: dict[int, tuple[int, ...]] = {}
    for whole, part in zip(wholes[chosen].tolist(), parts[chosen].tolist(), strict=True):
        found[whole] = (*found.get(whole, ()), part)
    return found


def _births_and_ends(frames: Sequence[Frame], events: Sequence[Event]) -> list[Event]:
    """A cluster is born when it is first seen, and has ended once it is never seen again.

    Neither is said if a merge or split explains it, or if so little else happened before or after that the
    cluster may just have been quiet.
    """
    count = max(int(frame.ids.max()) for frame in frames) + 1
    first, last = np.full(count, len(frames)), np.full(count, -1)
    seen, peak = np.zeros(count), np.zeros(count, np.int64)
    for window, frame in enumerate(frames):
        ids, sizes = np.unique(frame.ids, return_counts=True)
        first[ids], last[ids] = np.minimum(first[ids], window), window
        seen[ids] += sizes
        peak[ids] = np.maximum(peak[ids], sizes)
    activity = np.cumsum([0, *(len(frame.nodes) for frame in frames)])
    offshoots = {i for event in events for i in event.after if i < count and event.window <= first[i]}
    absorbed = {i for event in events for i in event.before if i < count and event.window > last[i]}
    found = []
    for cluster in np.flatnonzero(peak >= SMALLEST_GROUP).tolist():
        begin, end = int(first[cluster]), int(last[cluster]) + 1
        share = seen[cluster] / (activity[end] - activity[begin])
        enough = min(_MISSED, peak[cluster] / 2)
        if cluster not in offshoots and share * activity[begin] >= enough:
            found.append(Event(begin, "born", (), (cluster,)))
        if cluster not in absorbed and share * (activity[-1] - activity[end]) >= enough:
            found.append(Event(end, "ended", (cluster,), ()))
    return found


def _renumbered(frames: Sequence[Frame], events: Sequence[Event]) -> tuple[list[Frame], list[Event]]:
    """With ids from 0, by first appearance and then by size. Clusters that were never active drop out."""
    number: dict[int, int] = {}
    renumbered = []
    for frame in frames:
        ids, places, sizes = np.unique(frame.ids, return_inverse=True, return_counts=True)
        for cluster in ids[np.argsort(-sizes, kind="stable")].tolist():
            number.setdefault(cluster, len(number))
        renumbered.append(Frame(frame.nodes, np.array([number[i] for i in ids.tolist()], np.int64)[places]))
    kept = []
    for window, kind, *sides in events:
        before, after = (tuple(sorted(number[i] for i in side if i in number)) for side in sides)
        if kind in ("born", "ended") or (before and after and len(before) + len(after) > 2):
            kept.append(Event(window, kind, before, after))
    return renumbered, sorted(kept)
