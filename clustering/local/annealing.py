"""The boundary of a Fiedler cluster: a minimum of the weighted Cheeger ratio, the paper's equation 6.

An edge counts for its weight / (|u(j) − u(k)| + floor); the floor keeps that finite between equal potentials.
A node's `pull` is what its edges into the cluster count for.
"""

import math

from clustering.local.membership import gather
from clustering.local.patch import Patch, open_node, patch_kernel
from clustering.support.arrays import Floats, Index

_SMALL = 10  # members: so few that all their neighbours can be read


@patch_kernel
def _mass(patch: Patch, node: int, floor: float, sign: int) -> float:
    """What all of a node's edges count for. On the way it joins the cluster (sign 1) or leaves it (-1)."""
    record, mass = patch.nodes[node], 0.0
    for entry in range(record.first, record.last):
        other = patch.nodes[patch.targets[entry]]
        weight = patch.weights[entry] / (abs(record.level - other.level) + floor)
        mass += weight
        other.pull += sign * weight
        other.touches += sign
    if sign != 0:
        record.inside = sign > 0
    return mass


@patch_kernel
def _empty(patch: Patch) -> None:
    for node in range(patch.state[0].met):
        record = patch.nodes[node]
        record.pull, record.scratch, record.touches, record.inside = 0.0, 0.0, 0, False


@patch_kernel
def sweep(patch: Patch, order: Index, floor: float, ratios: Floats, volumes: Floats) -> None:
    """Note the ratio and the volume of each beginning of `order`."""
    _empty(patch)
    inner, volume = 0.0, 0.0
    for index in range(len(order)):
        inner += 2 * patch.nodes[order[index]].pull
        volume += _mass(patch, order[index], floor, 1)
        ratios[index], volumes[index] = max(0.0, 1 - inner / volume), volume


@patch_kernel
def anneal(patch: Patch, floor: float, temperature: float, draws: Floats) -> None:
    """Propose, for each pair of random draws, that a node join the cluster or leave it.

    A step uphill is taken with Metropolis's chance; `temperature` is in units of one average member's share
    of the volume. Unless the cluster is small, a node at potential 1 needs two edges into it to be proposed.
    """
    state, nodes = patch.state[0], patch.nodes
    _empty(patch)
    inner, volume, size, count = 0.0, 0.0, state.size, 0
    for node in patch.members[:size]:
        inner += 2 * nodes[node].pull
        volume += _mass(patch, node, floor, 1)
    for node in range(state.met):
        record = nodes[node]
        near = record.inside or record.touches > (0 if record.level > 0 or size <= _SMALL else 1)
        if near and not record.seed and open_node(patch, node):
            record.scratch = _mass(patch, node, floor, 0)
            patch.queue[count] = node
            count += 1
    for draw in range(len(draws) if count else 0):
        node = patch.queue[int(draws[draw, 0] * count)]
        record = nodes[node]
        sign = -1 if record.inside else 1
        new_inner, new_volume = inner + 2 * sign * record.pull, volume + sign * record.scratch
        if not record.inside and record.touches == 0:
            continue
        rise = (inner / volume - new_inner / new_volume) * size
        if rise < 0 or (rise < 10 * temperature and draws[draw, 1] < math.exp(-rise / temperature)):
            _mass(patch, node, floor, sign)
            inner, volume, size = new_inner, new_volume, size + sign
    size = 0
    for node in patch.visits[: state.visited]:
        nodes[node].scratch = 0.0
        if nodes[node].inside:
            patch.members[size] = node
            size += 1
    gather(patch, patch.members[:size])
