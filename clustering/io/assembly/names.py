"""From columns of names to node numbers. Rows are only hashed; all tidying is done on distinct names."""

import re
import unicodedata
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from clustering.support.arrays import Index, Ints
from clustering.support.compilation import in_parallel

Column: TypeAlias = pa.Array | pa.ChunkedArray

BLANK = -1

_STRETCH = 1 << 16  # rows at a time, so that no temporary is as long as the file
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

    order = _by_appearance(codes[: len(ends)], None if declared is None else codes[-1], size)
    number = np.empty(size, np.int32)
    if spelled is None:
        names = pa.array(order).cast(pa.string())
        number[order] = np.arange(len(order))
    else:
        names, number[order] = _merged(spelled.take(order))

    def renumber(column: Index) -> None:
        for start in range(0, len(column), _STRETCH):
            column[start : start + _STRETCH] = number.take(column[start : start + _STRETCH])

    in_parallel(renumber, codes)
    return names.to_numpy(zero_copy_only=False).tolist(), codes


def _by_appearance(ends: list[Index], declared: Index | None, size: int) -> Ints:
    """The codes that occur, in the order in which they first do."""
    seen, first = np.zeros(size, bool), np.full(size, np.iinfo(np.int32).max, np.int32)
    found = [np.empty(0, np.int32)]
    for columns in ([] if declared is None else [declared], ends):
        for start in range(0, len(columns[0]) if columns else 0, _STRETCH):
            codes = np.column_stack([column[start : start + _STRETCH] for column in columns]).ravel()
            new = codes[~seen.take(codes)]
            places = np.arange(len(new), dtype=np.int32)
            np.minimum.at(first, new, places)
            found.append(new[first.take(new) == places])
            seen[found[-1]] = True
    return np.concatenate(found)


def _whole_numbers(columns: list[Column]) -> tuple[list[Index], int] | None:
    """The columns as numbers, if each name is a small one in its plain spelling. They need no hashing."""

    def parsed(column: Column) -> Index | None:
        if column.null_count or not len(column) or _plain_numbers(column[:100]) is None:
            return None
        codes = np.empty(len(column), np.int32)
        for start in range(0, len(column), 4 * _STRETCH):
            if (numbers := _plain_numbers(column[start : start + 4 * _STRETCH])) is None:
                return None
            codes[start : start + 4 * _STRETCH] = numbers
        return codes

    codes = [code for code in in_parallel(parsed, columns) if code is not None]
    if len(codes) < len(columns):
        return None
    size = 1 + max(int(code.max()) for code in codes)
    return (codes, size) if size <= 1_000 + 2 * sum(map(len, codes)) else None


def _plain_numbers(cells: Column) -> Index | None:
    if pa.types.is_integer(cells.type):
        fits = pc.min(cells).as_py() >= 0 and pc.max(cells).as_py() < 10**9
    else:
        lengths = pc.binary_length(cells)
        padded = pc.any(pc.and_(pc.starts_with(cells, "0"), pc.greater(lengths, 1))).as_py()
        fits = not padded and pc.max(lengths).as_py() <= 9 and pc.all(pc.ascii_is_decimal(cells)).as_py()
    return cells.cast(pa.int32()).to_numpy() if fits else None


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
