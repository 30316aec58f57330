"""SciPy's npz, and NumPy's npz and npy.

Their own loaders make room for whatever size a file declares, and trust its indices.
"""

import io
import math
import tokenize
import warnings
import zipfile
from collections.abc import Callable

import numpy as np
from numpy.lib import format as npy
from scipy import sparse

from clustering.errors import InputError
from clustering.io.assembly.edges import EdgeTable
from clustering.io.readers.numbered.arrays import array_table
from clustering.io.readers.numbered.numbering import check_count
from clustering.io.reading import Reading, examples, quoted
from clustering.io.source.formats import NPY
from clustering.io.source.unpacking import explaining_damage
from clustering.io.tables.columns import chosen

_Part = Callable[[str], np.ndarray]


def read_npz(data: bytes, reading: Reading) -> EdgeTable:
    if data.startswith(NPY):
        return array_table(_array(data, reading), reading)
    with explaining_damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        keys = [name.removesuffix(".npy") for name in archive.namelist()]
        # Collections of graphs keep several sparse matrices in one file: adj_indptr, attr_indptr.
        prefixes = [k[:-5] for k in keys if k.endswith("shape") and k[:-5] + "data" in keys]
        dense = [key for key in keys if not key.startswith(tuple(prefixes))]
        choice = _choice([*prefixes, *dense], reading)

        def part(key: str) -> np.ndarray:
            if choice + key not in keys:
                raise InputError(f"The sparse matrix lacks its part {quoted(choice + key)}.")
            return _array(archive.read(archive.infolist()[keys.index(choice + key)]), reading)

        own = [key.removeprefix(choice) for key in keys if key.startswith(choice)]
        matrix = _sparse(part, own, reading) if choice in prefixes else part("")
    return array_table(matrix, reading)


def _choice(names: list[str], reading: Reading) -> str:
    if len(names) == 1:
        return names[0]
    likely = [name for name in names if name.lower().startswith(("adj", "edge"))]
    given = reading.settle("member", likely[0] if len(likely) == 1 else None, names)
    if given is None:
        raise InputError(
            f"The file holds several arrays: {examples(names)}. Choose one with member.",
            remedies={f"Read {name}": {"member": name} for name in names[:6]},
        )
    name = given if given in names else names[chosen(given, names, "member")]
    reading.notes.append(f"Read {quoted(name)}, one of {len(names):,} arrays in the file.")
    return name


def _array(data: bytes, reading: Reading) -> np.ndarray:
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            read = (
                npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
            )
            shape, by_columns, kind = read(stream)
    except (ValueError, TypeError, SyntaxError, IndexError, RecursionError, tokenize.TokenError) as error:
        raise InputError("The array is damaged or cut short: its header cannot be read.") from error
    if kind.hasobject:
        raise InputError(
            "The array holds Python objects in a pickle, which can run code and is never opened. "
            "Save a sparse matrix with scipy.sparse.save_npz."
        )
    count = math.prod(shape)
    reading.declared(max(shape, default=0), "rows")
    if (
        min(shape, default=0) < 0
        or not kind.itemsize
        or kind.shape
        or count * kind.itemsize > len(data) - stream.tell()
    ):
        raise InputError(f"The array is damaged or cut short: it declares {count:,} cells.")
    with explaining_damage():
        return np.frombuffer(data, kind, count, stream.tell()).reshape(
            shape, order="F" if by_columns else "C"
        )


def _sparse(part: _Part, keys: list[str], reading: Reading) -> sparse.coo_array:
    """The matrix from the parts that `scipy.sparse.save_npz` writes. A ValueError says how they disagree."""

    def whole(key: str) -> np.ndarray:
        if (numbers := part(key)).dtype.kind not in "iu":
            raise ValueError(f"{key} holds no whole numbers")
        return numbers.astype(np.int64)

    stated = part("format").tobytes().replace(b"\0", b"").decode() if "format" in keys else None
    format = stated or ("csr" if "indptr" in keys else "coo")
    shape, values = tuple(whole("shape").ravel().tolist()), part("data")
    if len(shape) != 2 or values.dtype.kind not in "biuf":
        raise InputError(
            "An adjacency matrix has two dimensions and holds real numbers, and this one does not."
        )
    check_count(max(shape), None, reading)
    reading.limit("max_edges", values.size // 2)
    if values.ndim != {"bsr": 3, "dia": 2}.get(format, 1):
        raise ValueError("its values have the wrong shape")
    values = values.astype(np.float64)
    if format == "coo":
        rows, columns = whole("coords").reshape(2, -1) if "coords" in keys else (whole("row"), whole("col"))
    elif format == "dia":
        diagonals, columns = np.nonzero(values)
        rows = columns - whole("offsets").reshape(len(values))[diagonals]
        inside = (rows >= 0) & (rows < shape[0]) & (columns < shape[1])
        rows, columns, values = rows[inside], columns[inside], values[diagonals, columns][inside]
    elif format in ("csr", "csc", "bsr"):
        starts, columns = whole("indptr").ravel(), whole("indices").reshape(len(values))
        if not len(starts) or starts[0] or starts[-1] != len(values) or (starts[1:] < starts[:-1]).any():
            raise ValueError("its rows do not add up")
        rows = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        if format == "csc":
            rows, columns = columns, rows
        elif format == "bsr":
            blocks, down, across = np.nonzero(values)
            rows, columns = rows[blocks] * values.shape[1] + down, columns[blocks] * values.shape[2] + across
            values = values[blocks, down, across]
    else:
        raise ValueError(f"there is no sparse format {quoted(format)}")
    return sparse.coo_array((values, (rows.ravel(), columns.ravel())), shape=shape)
