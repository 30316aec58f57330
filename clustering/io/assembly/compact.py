"""The other columns of a file's rows, in the least room that gives each cell back."""

from contextlib import suppress

import pyarrow as pa
import pyarrow.compute as pc

from clustering.io.assembly.names import Column, as_text, text_column, trimmed

_SAMPLE = 20_000
# Only spellings that a number gives back: 007, +49 and a twenty-digit id stay text.
_WHOLE = r"^(0|-?[1-9][0-9]{0,17})$"
_NUMBER = r"^-?(0|[1-9][0-9]{0,14}|(0|[1-9][0-9]*)?\.[0-9]+([eE][+-]?[0-9]+)?|[1-9][eE][+-][0-9]+)$"


def compacted(column: Column, decimal_comma: bool = False) -> pa.Array:
    """Numbers as numbers, repeated text as a dictionary, and blank cells as null."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if _is_typed(column.type):
        return _in_one_piece(column)
    if not (pa.types.is_string(column.type) or pa.types.is_large_string(column.type)):
        column = _spelled_out(column)
    sample = column[:: max(1, len(column) // _SAMPLE)] if len(column) > _SAMPLE else column
    if len(pc.unique(sample)) > 0.9 * len(sample) > 0:
        return _in_one_piece(_cells(column, decimal_comma))
    encoded = _in_one_piece(column.dictionary_encode())
    cells = _cells(encoded.dictionary, decimal_comma)
    if _is_typed(cells.type):
        return cells.take(encoded.indices)
    distinct = cells.dictionary_encode()
    small = next(kind for kind in (8, 16, 32) if len(distinct.dictionary) < 2 ** (kind - 1))
    codes = distinct.indices.cast(f"int{small}").take(encoded.indices)
    return pa.DictionaryArray.from_arrays(codes, distinct.dictionary)


def _is_typed(kind: pa.DataType) -> bool:
    tests = (pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean, pa.types.is_temporal)
    return any(test(kind) for test in tests)


def _spelled_out(column: Column) -> Column:
    with suppress(pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return column.cast(pa.large_string())
    return text_column(list(map(as_text, column.to_pylist())))


def _cells(texts: Column, decimal_comma: bool) -> Column:
    """The texts as numbers if all of them are, and else trimmed."""
    texts = trimmed(texts).cast(pa.large_string())
    texts = pc.if_else(pc.equal(texts, ""), None, texts)
    if _all_match(texts, _WHOLE):
        return texts.cast(pa.int64())
    digits = pc.replace_substring(texts, ",", ".") if decimal_comma else texts
    if _all_match(digits, _NUMBER) and not (decimal_comma and pc.any(pc.match_substring(texts, ".")).as_py()):
        return digits.cast(pa.float64())
    return texts


def _all_match(texts: Column, pattern: str) -> bool:
    """The first cells are tried first, so that a column of words costs nothing."""
    return all(
        pc.all(pc.match_substring_regex(part, pattern), min_count=least).as_py()
        for part, least in ((texts[:100], 0), (texts, 1))
    )


def _in_one_piece(column: Column) -> pa.Array:
    return column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
