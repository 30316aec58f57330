"""Where to cut an ordering of nodes, given the Cheeger ratio of each of its beginnings."""

import math

import numpy as np

from clustering.local.patch import patch_kernel
from clustering.support.arrays import Floats

_CLEAR_RISE = 0.05  # in the units of `is_clear`: less stops at chance dips, more runs into the next group
_PATIENCE = 10  # nodes beyond the doubling, since a tiny set doubles in no time
_BEYOND_CHANCE = 0.25  # of a set's weight: two such halves have a modularity of 0.25


@patch_kernel
def is_clear(lowest: float, at: int, ratio: float, size: int) -> bool:
    """Whether the minimum `lowest`, at size `at`, is a boundary, now that the curve has reached `ratio`.

    Chance moves the ratio by about 1 / √size, so the rise is measured against that, and it counts for more
    the more of its weight the set keeps inside. A minimum that has stood while the set doubled is clear too.
    """
    rise = (ratio - lowest) * (1 - lowest) * math.sqrt(at)
    return at > 2 and (rise > _CLEAR_RISE or size > 2 * at + _PATIENCE)


def split_of_component(ratios: Floats, volumes: Floats) -> int:
    """The size at which an ordering of a whole component is best cut; all of it, if no cut is any good.

    A component has ratio 0, and any set's ratio falls as it takes up more of it, which hides the minima. But
    now the whole volume is known: so that trend is divided out, and modularity judges the cut.
    """
    share = volumes / volumes[-1]
    size = first_clear_minimum(np.minimum(ratios[:-1] / np.maximum(1 - share[:-1], 1e-12), 1), 1)
    if not stands_apart(ratios[size - 1], share[size - 1]):
        size = int(np.argmax(share * (1 - ratios - share))) + 1
    return size if stands_apart(ratios[size - 1], share[size - 1]) else len(ratios)


def stands_apart(ratio: float, share: float) -> bool:
    """Whether a set with that share of its component's volume keeps clearly more inside than chance would."""
    return 1 - ratio - share > _BEYOND_CHANCE


@patch_kernel
def first_clear_minimum(ratios: Floats, least: int) -> int:
    """The size, of at least `least`, at the first clear minimum, or else at the lowest ratio."""
    best = least
    for size in range(least + 1, len(ratios) + 1):
        if ratios[size - 1] < ratios[best - 1]:
            best = size
        elif is_clear(ratios[best - 1], best, ratios[size - 1], size):
            break
    return best
