"""Orponen and Schaeffer, "Local Clustering of Large Graphs by Approximate Fiedler Vectors"."""

import numpy as np

from clustering.local.annealing import anneal, sweep
from clustering.local.boundary import first_clear_minimum, split_of_component, stands_apart
from clustering.local.descent import descend, mean_degree_around
from clustering.local.membership import gather, keep_connected, members_of
from clustering.local.patch import Patch
from clustering.support.arrays import Floats, Index

# The paper gives no schedule. The sweep's start is close, so a short and mild one is enough.
_TEMPERATURES = np.linspace(0.1, 0, 12)
_PROPOSALS_A_NODE = 10  # at each temperature
_COMPANY = 1 / 3  # of a seed's neighbours: even in a blurred graph, that many are in its group
_MOST_ROUNDS = 100_000


def fiedler(
    patch: Patch, seeds: Index, seed: int, *, on_demand: bool, constraint: float | None, tolerance: float
) -> tuple[Floats, Floats]:
    """Leave the cluster of the seeds in the patch. Returns the curve, and the read nodes' potentials."""
    rng = np.random.default_rng(seed)
    constraint = constraint or 1 / mean_degree_around(patch, len(seeds))
    floor = constraint  # a smaller difference in potential is below what the descent resolves

    gather(patch, seeds)
    descend(patch, constraint, tolerance, on_demand, _MOST_ROUNDS)
    curve = _start_from_sweep(patch, len(seeds), floor)
    state = patch.state[0]
    start, inner, volume = members_of(patch), state["inner"], state["volume"]
    for temperature in _TEMPERATURES:
        if on_demand:
            descend(patch, constraint, tolerance, on_demand, _MOST_ROUNDS)
        draws = rng.random((_PROPOSALS_A_NODE * int(patch.state["visited"][0]), 2))
        anneal(patch, floor, temperature, draws)
    keep_connected(patch)
    # The whole component has ratio 0, so annealing takes it whenever it is within reach.
    # That stands only if the start was most of it anyway, and no part of its own.
    is_whole, share = state["inner"] > (1 - 1e-9) * state["volume"], volume / state["volume"]
    if is_whole and (share < 0.5 or stands_apart(1 - inner / volume, share)):
        gather(patch, start)
        keep_connected(patch)
    return curve, 1 - patch.nodes["level"][patch.visits[: patch.state["visited"][0]]]


def _start_from_sweep(patch: Patch, n_seeds: int, floor: float) -> Floats:
    """Take nodes by rising potential, up to the first clear minimum of the weighted Cheeger ratio."""
    met = patch.nodes[: patch.state["met"][0]]
    reached = np.flatnonzero(met["level"] > 0).astype(np.int32)
    # Edges that only one end lists can lift a node above the seeds, which must stay first.
    order = reached[np.argsort(-np.minimum(met["level"][reached], 1), kind="stable")]
    ratios, volumes = np.empty((2, len(order)))
    sweep(patch, order, floor, ratios, volumes)
    size = first_clear_minimum(ratios, _least_size(patch, order, n_seeds))
    if size == len(order) and ratios[-1] < 1e-9:
        size = max(n_seeds, split_of_component(ratios, volumes))
    gather(patch, order[:size])
    return ratios


def _least_size(patch: Patch, order: Index, n_seeds: int) -> int:
    """The size at which each of several seeds has company, lest the sweep end with the first one's group."""
    if n_seeds == 1:
        return 1
    sizes = np.zeros(patch.state["met"][0], np.int64)
    sizes[order] = np.arange(1, len(order) + 1)
    least = n_seeds
    for first, last in patch.nodes[["first", "last"]][:n_seeds].tolist():
        near = np.sort(sizes[patch.targets[first:last]])
        if len(near := near[near > 0]):
            least = max(least, int(near[int(_COMPANY * len(near))]))
    return least
