"""The default lookup: greedy growth to the first clear minimum of the Cheeger ratio."""

import math

import numpy as np

from clustering.local.boundary import split_of_component
from clustering.local.growth import BELONGS, grow, tidy
from clustering.local.membership import gather, members_of
from clustering.local.patch import Patch
from clustering.support.arrays import Floats, Index

_ATTEMPTS = 3
_LEEWAY = 1.2  # the factor by which a wider cluster may miss the size asked for, to end at a better boundary


def auto(patch: Patch, seeds: Index, seed: int, *, width: float) -> tuple[Floats, Floats]:
    """Leave the cluster of the seeds in the patch. Returns the curve, and the read nodes' potentials."""
    curve = _natural_cluster(patch, seeds)
    if width != 1:
        curve = _resized(patch, seeds, width)
    visits = patch.visits[: patch.state["visited"][0]]
    links, strengths = patch.nodes["links"][visits], patch.nodes["strength"][visits]
    # One more edge that leads away keeps 0 for the seeds, and ranks a core member before a pendant.
    return curve, 1 - links / (strengths + 1)


def _natural_cluster(patch: Patch, seeds: Index) -> Floats:
    """Grow from all seeds together. Those that end up as mere hangers-on get a growth of their own."""
    curve, loose = _best_attempt(patch, seeds)
    found = []
    while 0 < len(loose) < len(seeds):
        found.append(members_of(patch))
        seeds = loose
        _, loose = _best_attempt(patch, seeds)
    if found:
        gather(patch, np.concatenate([*found, members_of(patch)]))
    return curve


def _best_attempt(patch: Patch, seeds: Index) -> tuple[Floats, Index]:
    """Grow a cluster; returns its curve and the seeds that it does not hold.

    Growth can slip into a dense group next door. If no seed belongs to what it found, it tries again with
    that group barred, except for the seeds' own neighbours. The attempt with most of the seeds' weight wins.
    """
    nodes = patch.nodes
    attempts: list[tuple[float, Index, Floats, Index]] = []
    for _ in range(_ATTEMPTS):
        curve = _grown(patch, seeds)
        state, links = patch.state[0], nodes["links"][seeds]
        loose = seeds[links * state["volume"] < BELONGS * state["inner"] * nodes["strength"][seeds]]
        if len(loose) < len(seeds) and not attempts:
            return curve, loose
        members = members_of(patch)
        attempts.append((links.sum(), members, curve, loose))
        if len(loose) < len(seeds):
            break
        gather(patch, seeds)
        nodes["barred"][members[nodes["touches"][members] == 0]] = True
    nodes["barred"][: patch.state["met"][0]] = False
    _, members, curve, loose = max(attempts, key=lambda attempt: attempt[0])
    gather(patch, members)
    return curve, loose


def _grown(patch: Patch, seeds: Index) -> Floats:
    ratios = np.empty(len(patch.nodes))
    size = grow(patch, seeds, 0, ratios)
    curve = ratios[: patch.state["size"][0]]
    if curve[-1] < 1e-9:
        volumes = np.cumsum(patch.nodes["strength"][members_of(patch)])
        size = max(len(seeds), split_of_component(curve, volumes))
    tidy(patch, size)
    return curve


def _resized(patch: Patch, seeds: Index, width: float) -> Floats:
    """Move the boundary to the lowest ratio near `width` times the size: within the cluster, or around it."""
    start = members_of(patch)
    size = max(len(seeds), round(width * len(start)))
    if width < 1:
        met = patch.nodes[: patch.state["met"][0]]
        met["barred"] = ~met["inside"]
        start, least, most = seeds, size, size
    else:
        least, most = max(len(start), math.ceil(size / _LEEWAY)), int(size * _LEEWAY)
    ratios = np.empty(len(patch.nodes))
    grow(patch, start, most if width > 1 else int(patch.state["size"][0]), ratios)
    curve = ratios[: patch.state["size"][0]]
    least = min(least, len(curve))
    gather(patch, patch.members[: least + int(np.argmin(curve[least - 1 : most]))])
    return curve
