"""From columns of names to node numbers. Rows are only hashed; all tidying is done on distinct names."""

import re
import unicodedata
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.support.arrays import Index
from clustering.support.compilation import in_parallel

Column: TypeAlias = pa.Array | pa.ChunkedArray

BLANK = -1

_INVISIBLE = "\ufeff\u200b"
_PADDING = "".join(filter(str.isspace, map(chr, range(0x3001)))) + _INVISIBLE
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def tidy(name: str) -> str:
    """A name as it is kept: trimmed, in NFC."""
    name = name.strip(_PADDING)
    return name if name.isascii() else unicodedata.normalize("NFC", _LONE_SURROGATE.sub("\ufffd", name))


def trimmed(column: Column) -> Column:
    return pc.utf8_trim(column, _PADDING)


def as_text(value: object) -> str:
    """A value as a person would type it: the number 7.0 is "7", and nothing is ""."""
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        return str(int(value)) if value.is_integer() and abs(float(value)) < 1e21 else str(value)
    return "" if value is None else str(value)


def is_plain_number(name: str) -> bool:
    return name.isascii() and name.isdigit()


def text_column(texts: Sequence[str]) -> pa.Array:
    try:
        return pa.array(texts, pa.string())
    except UnicodeError:
        return pa.array(map(tidy, texts), pa.string())


def numbered(ends: Sequence[Column], declared: Column | None = None) -> tuple[list[str], list[Index]]:
    """The distinct names, and each column as node numbers, with BLANK for an empty cell.

    Nodes are in order of appearance: first those `declared`, whose numbers come back as a last column, then
    row by row through `ends`.
    """
    columns = [*ends, *([] if declared is None else [declared])]
    spelled = None
    if whole := _whole_numbers(columns):
        codes, size = whole
    else:
        spelled, codes = _hashed(columns)
        size = len(spelled)

    never = np.iinfo(np.int64).max
    first = np.full(size, never)
    for offset, column in enumerate(codes[: len(ends)]):
        np.minimum.at(first, column, np.arange(offset, len(column) * len(ends) + offset, len(ends)))
    if declared is not None:
        np.minimum.at(first, codes[-1], np.arange(-len(declared), 0))
    order = np.flatnonzero(first < never)
    order = order[np.argsort(first[order])]

    number = np.empty(size, np.int32)
    if spelled is None:
        names = pa.array(order).cast(pa.string())
        number[order] = np.arange(len(order))
    else:
        names, number[order] = _merged(spelled.take(order))
    return names.to_numpy(zero_copy_only=False).tolist(), in_parallel(number.take, codes)


def _whole_numbers(columns: list[Column]) -> tuple[list[Index], int] | None:
    """The columns as numbers, if each name is a small one in its plain spelling. They need no hashing."""

    def parsed(column: Column) -> Index | None:
        if column.null_count or not len(column) or not pc.all(pc.ascii_is_decimal(column[:100])).as_py():
            return None
        lengths = pc.binary_length(column)
        padded = pc.and_(pc.starts_with(column, "0"), pc.greater(lengths, 1))
        if not pc.all(pc.ascii_is_decimal(column)).as_py() or pc.any(padded).as_py():
            return None
        return column.cast(pa.int32()).to_numpy() if pc.max(lengths).as_py() <= 9 else None

    codes = [code for code in in_parallel(parsed, columns) if code is not None]
    if len(codes) < len(columns):
        return None
    size = 1 + max(int(code.max()) for code in codes)
    return (codes, size) if size <= 1_000 + 2 * sum(map(len, codes)) else None


def _hashed(columns: list[Column]) -> tuple[pa.Array, list[Index]]:
    chunks = [
        chunk.cast(pa.large_string()).fill_null("")
        for column in columns
        for chunk in (column.chunks if isinstance(column, pa.ChunkedArray) else [column])
    ]
    encoded = pa.chunked_array(chunks, pa.large_string()).dictionary_encode()
    if not len(encoded):
        return pa.array([], pa.string()), [np.empty(0, np.int32) for _ in columns]
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    return encoded.chunks[-1].dictionary, np.split(codes, np.cumsum([len(c) for c in columns])[:-1])


def _merged(spelled: pa.Array) -> tuple[pa.Array, Index]:
    """The names that remain after tidying, and which of them each spelling is."""
    names = trimmed(spelled)
    accented = pc.invert(pc.string_is_ascii(names))
    if pc.any(accented).as_py():  # Arrow's own utf8_normalize does not compose in every version
        composed = [unicodedata.normalize("NFC", name) for name in names.filter(accented).to_pylist()]
        names = pc.replace_with_mask(names, accented, pa.array(composed, names.type))
    blank = pc.equal(names, "")
    if names.equals(spelled) and not pc.any(blank).as_py():
        return names, np.arange(len(names), dtype=np.int32)
    encoded = pc.if_else(blank, None, names).dictionary_encode()
    return encoded.dictionary, encoded.indices.fill_null(BLANK).to_numpy()
