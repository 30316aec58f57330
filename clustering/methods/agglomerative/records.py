"""The engine's records, and the gain of merging two clusters."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from clustering.support.compilation import kernel

Record = Any
Records = NDArray[Any]

# One cache line a cluster. A scan of a neighbour list reads only the first half.
CLUSTER = np.dtype(
    [
        ("volume", np.float64),  # d(C)
        ("nassoc", np.float64),  # w(C, C) / d(C)
        ("born", np.int32),  # when it last merged; a single node has its own number
        ("place", np.int32),  # its place in the list that is being gathered, if it is there
        ("slots", np.int32),  # the size of its table if it is a hub, else 0
        ("length", np.int32),  # entries in its list or table
        ("start", np.int64),  # where those are in the pool
        ("inner", np.float64),  # w(C, C)
        ("room", np.int32),  # how much of the pool is its own
        ("partner", np.int32),  # the best of its older neighbours
        ("wasted", np.int32),  # scans in a row that found its list much as it was
        ("padding", np.int32),
    ]
)

# A neighbouring cluster and the weight to it. In a hub's tournament: a winner and its expiry.
ENTRY = np.dtype([("key", np.int32), ("value", np.float64)])
NOBODY = -1

# These kernels allocate nothing, so they can do without the reference count of every array at every call.
lean_kernel = kernel(_nrt=False)


@lean_kernel
def gain(one: Record, other: Record, weight: float, per_total: float) -> float:
    """What merging two clusters adds to NAssoc or, if `per_total` is 1 / M and not 0, to Q · M / 2.

    The first is equation 4 of Tabatabaei, Coates and Rabbat, over a common denominator.
    """
    if per_total > 0:
        return weight - one.volume * other.volume * per_total
    lost = one.nassoc * other.volume + other.nassoc * one.volume
    return (2 * weight - lost) / (one.volume + other.volume)


@lean_kernel
def safe_growth(
    hub: Record, best: Record, rival: Record, more_weight: float, lead: float, per_total: float
) -> float:
    """How much volume `hub` can take on before `rival` might be a better partner for it than `best`.

    `best` has `more_weight` to the hub than `rival` has, and its gain is higher by `lead`.

    For Q the lead is linear in the hub's volume. For NAssoc the lead, times both denominators, is
    quadratic in the hub's volume and linear in its inner weight, which grows at most twice as fast.
    """
    more_volume = best.volume - rival.volume
    if per_total > 0:
        return lead / (more_volume * per_total) if more_volume > 0 else np.inf
    lead *= (hub.volume + best.volume) * (hub.volume + rival.volume)
    bend = best.nassoc - rival.nassoc
    slope = 2 * (hub.volume * bend + max(more_volume, 0.0) - more_weight)
    slope += best.nassoc * rival.volume - rival.nassoc * best.volume
    root = np.sqrt(slope * slope + 4 * max(bend, 0.0) * lead)
    if slope > 0:
        return 2 * lead / (slope + root)
    return (root - slope) / (2 * bend) if bend > 0 else np.inf
