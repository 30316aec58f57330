"""The part of a graph that a lookup has seen, under node numbers of its own.

A node is *met* when it turns up in a neighbour list, *read* when its own list has been looked at, and
*opened* when that list has been copied into the patch. Reading is what the budget counts.

Kernels never allocate. One that runs out of room sets `cramped` and winds down, and the lookup starts
again in a larger patch.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic

from clustering.support.arrays import Csr, Floats, Index
from clustering.support.compilation import kernel

# Without reference counts, handing a whole patch from kernel to kernel costs next to nothing.
patch_kernel = kernel(_nrt=False)

NODE = np.dtype(
    [
        ("strength", np.float64),  # the weight of its edges; known once it is read
        ("links", np.float64),  # the weight of its edges into the cluster
        ("pull", np.float64),  # the method's own measure of what draws it into the cluster
        ("level", np.float64),  # auto: its priority on the frontier. fiedler: 1 − its potential
        ("scratch", np.float64),
        ("key", np.int32),  # its number in the source
        ("first", np.int32),  # its entries in the patch, once it is opened
        ("last", np.int32),
        ("touches", np.int32),  # the number of its edges into the cluster
        ("place", np.int32),  # 1 + its position in the queue; 0 if it is not there
        ("read", np.bool_),
        ("inside", np.bool_),
        ("seed", np.bool_),
        ("barred", np.bool_),
    ],
    align=True,
)
STATE = np.dtype(
    [
        ("callback", np.int64),
        ("budget", np.int64),
        ("met", np.int64),
        ("entries", np.int64),
        ("visited", np.int64),
        ("queued", np.int64),
        ("size", np.int64),  # of the cluster
        ("unit", np.float64),  # the weight that counts as 1
        ("lightest", np.float64),  # the least strength that has been read
        ("volume", np.float64),  # of the cluster
        ("inner", np.float64),  # the part of the volume that stays inside
        ("cramped", np.bool_),
        ("spent", np.bool_),  # a read was refused for the budget's sake
    ],
    align=True,
)
_WEIGHT_RANGE = 1e12


class Patch(NamedTuple):
    """`state[0]` holds the counts. `visits` and `members` list nodes in the order of reading and joining."""

    state: Any
    nodes: Any
    table: Index
    targets: Index
    weights: Floats
    visits: Index
    members: Index
    queue: Index
    source_indptr: Index
    source_indices: Index
    source_weights: Floats  # empty if all are equal


def new_patch(rows: Csr, callback: int, room: int, budget: int) -> Patch:
    """An empty patch with room for that many nodes, on a source's rows. See `sources` for the callback."""
    state = np.array([(callback, budget, 0, 0, 0, 0, 0, 0.0, np.inf, 0.0, 0.0, False, False)], STATE)
    table, targets, weights = np.zeros(2 * room, np.int32), np.empty(2 * room, np.int32), np.empty(2 * room)
    visits, members, queue = np.empty((3, room), np.int32)
    return Patch(state, np.empty(room, NODE), table, targets, weights, visits, members, queue, *rows)


@intrinsic
def _call(context: Any, address: Any, key: Any) -> Any:
    """Call the C function ``int64 (int64)`` at an address. Unlike a function argument, this can be cached."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function = types.ExternalFunctionPointer(types.int64(types.int64), get_pointer=int)
        pointer = builder.inttoptr(arguments[0], context.get_function_pointer_type(function))
        return builder.call(pointer, [arguments[1]])

    return types.int64(types.int64, types.int64), generate


@patch_kernel
def source_row(patch: Patch, node: int) -> tuple[int, int]:
    """Where the node's neighbours are in the source's arrays, until the next row is asked for."""
    state, key = patch.state[0], patch.nodes[node].key
    if state.callback == 0:
        return patch.source_indptr[key], patch.source_indptr[key + 1]
    answer: int = _call(state.callback, key)  # type: ignore[call-arg]
    if answer == 0:
        state.cramped = True
    return 0, max(answer - 1, 0)


@patch_kernel
def source_weight(patch: Patch, entry: int) -> float:
    """An entry's weight in the patch's unit, less the last bits, which depend on the unit that it came in."""
    if len(patch.source_weights) == 0:
        return 1.0
    weight = patch.source_weights[entry] / patch.state[0].unit
    return float(np.float32(min(max(weight, 1 / _WEIGHT_RANGE), _WEIGHT_RANGE)))


@patch_kernel
def slot_of(table: Index, nodes: Any, key: int) -> int:
    """The place in the hash table that holds 1 + the patch's number for a key, or else 0."""
    slot = ((key * 2654435761) & 0xFFFFFFFF) * len(table) >> 32
    while table[slot] != 0 and nodes[table[slot] - 1].key != key:
        slot = slot + 1 if slot + 1 < len(table) else 0
    return slot


@patch_kernel
def _meet(patch: Patch, key: int) -> int:
    slot, state = slot_of(patch.table, patch.nodes, key), patch.state[0]
    if patch.table[slot] == 0:
        node = patch.nodes[state.met]
        node.key = key
        node.strength = node.links = node.pull = node.level = node.scratch = 0.0
        node.first = node.last = node.touches = node.place = 0
        node.read = node.inside = node.seed = node.barred = False
        state.met += 1
        patch.table[slot] = state.met
    return patch.table[slot] - 1


@patch_kernel
def read(patch: Patch, node: int) -> bool:
    """Learn the node's strength, if the budget allows."""
    state, record = patch.state[0], patch.nodes[node]
    if record.read or state.cramped:
        return record.read
    if state.visited >= state.budget:
        state.spent = True
        return False
    first, last = source_row(patch, node)
    strength = float(last - first)
    if len(patch.source_weights):
        if state.unit == 0:
            for entry in range(first, last):
                state.unit += (patch.source_weights[entry] - state.unit) / (entry - first + 1)
        strength = 0.0
        for entry in range(first, last):
            strength += source_weight(patch, entry)
    if strength > 0:
        state.lightest = min(state.lightest, strength)
    record.strength, record.read = strength, True
    patch.visits[state.visited] = node
    state.visited += 1
    return True


@patch_kernel
def open_node(patch: Patch, node: int) -> bool:
    """Read the node and meet its neighbours, if the budget and the room allow."""
    state, record = patch.state[0], patch.nodes[node]
    if record.last > 0:
        return True
    if not read(patch, node):
        return False
    first, last = source_row(patch, node)
    if state.met + last - first > len(patch.nodes) or state.entries + last - first > len(patch.targets):
        state.cramped = True
        return False
    record.first = state.entries
    for entry in range(first, last):
        patch.targets[state.entries] = _meet(patch, patch.source_indices[entry])
        patch.weights[state.entries] = source_weight(patch, entry)
        state.entries += 1
    record.last = state.entries
    return True


@patch_kernel
def plant(patch: Patch, keys: Index) -> None:
    """Open the seeds. They become the patch's first nodes."""
    for key in keys:
        patch.nodes[_meet(patch, key)].seed = True
    for node in range(len(keys)):
        open_node(patch, node)
