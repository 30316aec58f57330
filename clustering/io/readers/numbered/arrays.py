"""Arrays of numbers, in memory or from a file: a matrix between nodes, or a list of edges."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from clustering.errors import InputError
from clustering.io.assembly.edges import EdgeTable
from clustering.io.options import NO_WEIGHT
from clustering.io.readers.numbered.numbering import between_two_kinds, check_count, numbered_names
from clustering.io.reading import Reading

_REMEDIES = {
    "Its rows and its columns are two kinds of node": {"table": "matrix"},
    "Each row is an edge": {"table": "edges"},
    "Each row is a point, joined to its nearest": {"table": "points"},
}
_EARLY_UNIX_TIME = 1e8  # in 1973
_ROUNDING = 1e-5  # what sums in single precision may differ by
_EXACT = 2**53  # whole numbers beyond it are not what they seem as floats


def array_table(array: Any, reading: Reading) -> EdgeTable:
    """The edges of a scipy matrix or a numpy array. Its nodes count from 0, as its rows do."""
    if array.ndim != 2:
        raise InputError(f"A matrix or a list of edges has two dimensions, and this array has {array.ndim}.")
    if array.dtype.kind not in "biuf":
        raise InputError(f"An adjacency matrix must hold real numbers, not {array.dtype}.")
    if sparse.issparse(array):
        return _matrix(array, reading)
    array = np.asarray(array.filled(0) if isinstance(array, np.ma.MaskedArray) else array)
    array = array.astype(array.dtype.newbyteorder("="), copy=False)
    kind = reading.options["table"] or _kind(array, reading)
    reading.settle("table", kind, ("edges", "matrix", "points"))
    if kind == "matrix":
        return _matrix(array, reading)
    if kind == "edges" and len(array) == 2 and array.shape[1] > 3:
        reading.notes.append("Read the first row as the sources, and the second as the targets.")
        array = array.T
    if (
        kind == "edges"
        and array.shape[1] in (2, 3)
        and _are_whole(array[:, :2])
        and not may_be_times(array[:, 2:])
    ):
        return _edge_list(array, reading)

    from clustering.io.readers.objects.frames import keyed_table

    return keyed_table(pd.DataFrame(array), reading)


def _kind(array: np.ndarray, reading: Reading) -> str:
    height, width = array.shape
    if reading.options["source"] or reading.options["target"]:
        return "edges"
    only_ticks = bool(((array == 0) | (array == 1)).all())
    if height == width:
        if height <= 3 and not only_ticks and array.diagonal().any() and _are_whole(array[:, :2]):
            reading.notes.append(
                'Read the square array as a matrix. If its rows are edges, set table="edges".'
            )
        return "matrix"
    if only_ticks and min(height, width) > 2 and max(height, width) > 3:
        return "matrix"
    ends = array[:, :2] if width in (2, 3) else array if height == 2 else None
    if ends is not None and _are_whole(ends) and (not only_ticks or height == 1):
        return "edges"
    raise InputError(
        f"An array of {height:,} × {width:,} is not square, and not plainly a list of edges. "
        'Say what it holds: table="matrix" for two kinds of node, table="edges" or table="points".',
        remedies=_REMEDIES,
    )


def may_be_times(numbers: Any) -> bool:
    """Whether a third column is as large as Unix times are. Then it is weighed as a table's would be."""
    return bool(np.size(numbers) and np.min(numbers) > _EARLY_UNIX_TIME)


def _are_whole(numbers: np.ndarray) -> bool:
    return numbers.dtype.kind != "f" or bool(((numbers == np.round(numbers)) & (abs(numbers) < _EXACT)).all())


def _edge_list(array: np.ndarray, reading: Reading) -> EdgeTable:
    ends = array[:, :2].ravel()
    numbers, keys = pd.factorize(ends if ends.dtype.kind in "iu" else ends.astype(np.int64))
    weighted = array.shape[1] == 3 and reading.options["weight"] != NO_WEIGHT
    return EdgeTable(
        list(map(str, keys.tolist())),
        numbers[0::2].astype(np.int32),
        numbers[1::2].astype(np.int32),
        pa.array(array[:, 2].astype(np.float64)) if weighted else None,
        keys=keys.tolist(),
    )


def _evened(entries: sparse.coo_array) -> sparse.coo_array:
    """Halves that differ only by rounding are made equal, or they would be added up as two directions."""
    rows, columns = entries.tocsr(), entries.T.tocsr()
    mirrored = np.array_equal(rows.indptr, columns.indptr) and np.array_equal(rows.indices, columns.indices)
    if not mirrored or np.array_equal(rows.data, columns.data) or not np.isfinite(rows.data).all():
        return entries
    if not np.allclose(rows.data / 2, columns.data / 2, rtol=_ROUNDING, atol=0):
        return entries
    rows.data = rows.data / 2 + columns.data / 2
    return rows.tocoo()


def _matrix(matrix: Any, reading: Reading) -> EdgeTable:
    height, width = matrix.shape
    check_count(height if height == width else height + width, None, reading)
    entries = sparse.coo_array(matrix.astype(np.float64))
    if height == width and matrix.dtype.kind == "f":
        entries = _evened(entries)
    plain = reading.settle("weight", "cells", [NO_WEIGHT, "cells"]) == NO_WEIGHT
    if plain:
        entries.eliminate_zeros()
    ends = entries.row.astype(np.int32), entries.col.astype(np.int32)
    table = EdgeTable(numbered_names(height, 0), *ends, None if plain else pa.array(entries.data))
    if height != width:
        return between_two_kinds(table, height, width, 0, reading)
    table.directed, table.matrix, table.keys = True, True, range(height)
    return table
