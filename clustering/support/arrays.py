"""Array types. Kernels keep to one dtype for each role, so that each is compiled only once."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Labels = NDArray[np.int64]
Ints = NDArray[np.int64]
Index = NDArray[np.int32]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Mask = NDArray[np.bool_]

_Scalar = TypeVar("_Scalar", bound=np.generic)


class Csr(NamedTuple):
    """A symmetric graph as kernels take it: ``kernel(*csr)``. The arrays are shared: never write to them."""

    indptr: Index
    indices: Index
    weights: Floats


def read_only(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """A view that refuses writes."""
    view = array.view()
    view.flags.writeable = False
    return view


def summed(labels: Labels | Index, values: ArrayLike, k: int = 0) -> Floats:
    """The sum of the values for each label, and for at least `k` labels."""
    return np.bincount(labels, np.asarray(values), k).astype(np.float64, copy=False)


def by_size(labels: Labels) -> Labels:
    """Renumber non-negative labels so that 0 is the largest cluster. Ties go to the earlier first node."""
    if len(labels) and labels.max() > 4 * len(labels):
        labels = np.unique(labels, return_inverse=True)[1]
    sizes = np.bincount(labels)
    first = np.full(len(sizes), len(labels))
    np.minimum.at(first, labels, np.arange(len(labels)))
    used = np.flatnonzero(sizes)
    rank = np.zeros(len(sizes), dtype=np.int64)
    rank[used[np.lexsort((first[used], -sizes[used]))]] = np.arange(len(used))
    return rank[labels]


def grouped(labels: Labels) -> tuple[Ints, Ints]:
    """`(starts, nodes)` such that cluster c holds ``nodes[starts[c]:starts[c + 1]]``, in node order."""
    return np.concatenate(([0], np.cumsum(np.bincount(labels)))), np.argsort(labels, kind="stable")
