"""Tables whose columns have names and types: Parquet files and DataFrames."""

import json
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pandas.api.types import is_numeric_dtype, is_object_dtype

from clustering.errors import InputError
from clustering.io.assembly.names import Column, as_text, text_column, tidy
from clustering.io.grids.grid import Grid, Table
from clustering.io.reading import Reading
from clustering.io.source.unpacking import check_size
from clustering.io.tables.columns import end_columns


def parquet_table(data: bytes, reading: Reading) -> Table:
    import pyarrow.parquet as pq

    try:
        about = pq.read_metadata(pa.BufferReader(data))
        reading.limit("max_edges", about.num_rows)
        reading.declared(about.num_rows * about.num_columns, "cells")
        groups = map(about.row_group, range(about.num_row_groups))
        check_size(sum(group.total_byte_size for group in groups), len(data), reading)
        # A repeated text is stored only once. Keep it so until its full size is known.
        paths = [about.schema.column(at).path for at in range(about.num_columns)]
        stored = pq.ParquetFile(pa.BufferReader(data), read_dictionary=paths).read()
        stored.validate(full=True)
        check_size(
            sum(_full_size(part) for column in stored.columns for part in column.chunks), len(data), reading
        )
        # pandas stores its index last, and a matrix has its names there.
        index = [at for at, name in enumerate(stored.column_names) if name == "__index_level_0__"]
        order = [*index, *(at for at in range(stored.num_columns) if at not in index)]
        header = ["" if at in index else tidy(stored.column_names[at]) for at in order]
        table = Table(Grid([_plain(stored.column(at)) for at in order]), header)
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(f"The Parquet file is damaged or cut short ({str(error).strip()}).") from error
    table.show(reading)
    return table


def _full_size(part: pa.Array) -> int:
    if pa.types.is_dictionary(part.type) and re.search("string|binary", str(part.type.value_type)):
        return pc.sum(pc.binary_length(part.dictionary).take(part.indices)).as_py() or 0
    if pa.types.is_list(part.type) or pa.types.is_large_list(part.type):
        return _full_size(part.flatten())
    return part.nbytes


def from_frame(frame: pd.DataFrame) -> Table:
    """The index counts as columns if it has names, or if it repeats the columns as in a matrix."""
    header = [tidy(as_text(name)) for name in frame.columns]
    series = [column for _, column in frame.items()]
    index = frame.index
    counted_rows = isinstance(index, pd.RangeIndex) and index.name is None
    if frame.columns.name is not None and index.name is not None and index.nlevels == 1:  # a crosstab
        cells = [_from_series(column) for column in (index.to_series(), *series)]
        return Table(Grid(cells), ["", *header], axes=(as_text(index.name), as_text(frame.columns.name)))
    is_matrix = len(index) == len(header) and not counted_rows and set(index) == set(frame.columns)
    named_rows = index.nlevels == 1 and index.inferred_type == "string" and all(map(is_numeric_dtype, series))
    if (
        is_matrix
        or ((named_rows or any(index.names)) and not end_columns(header))
        or (index.nlevels > 1 and len(header) < 2)
    ):
        header = [*(tidy(as_text(name)) for name in index.names), *header]
        series = [*(index.get_level_values(level).to_series() for level in range(index.nlevels)), *series]
    unnamed = not is_matrix and list(frame.columns) == list(range(len(header)))
    return Table(Grid([_from_series(column) for column in series]), None if unnamed else header)


def _from_series(series: pd.Series) -> Column:
    if not is_object_dtype(series):
        try:
            return _plain(pa.array(series, from_pandas=True))
        except (pa.ArrowException, TypeError, ValueError):
            pass
    return _spelled(None if gap else value for value, gap in zip(series, series.isna(), strict=True))


def _plain(column: Column) -> Column:
    """A column as text, whole numbers or doubles."""
    kind = column.type
    if pa.types.is_dictionary(kind):
        return _plain(column.cast(kind.value_type))
    if pa.types.is_floating(kind):
        column = column.cast(pa.float64())
        return pc.if_else(pc.is_nan(column), None, column)
    if pa.types.is_boolean(kind):
        return column.cast(pa.int8())
    if pa.types.is_integer(kind):
        return column
    try:
        return column.cast(pa.large_string()).fill_null("")
    except pa.ArrowException:
        return _spelled(column.to_pylist())


def _spelled(values: Iterable[Any]) -> Column:
    return text_column(list(map(_cell, values)))


def _cell(value: Any) -> str:
    """A list is written as in JSON, which a column of lists is known by."""
    if isinstance(value, set | frozenset):
        value = sorted(map(as_text, value))
    if isinstance(value, list | tuple | np.ndarray) and getattr(value, "ndim", 1) > 0:
        return json.dumps(
            [as_text(item) for item in value if not (np.isscalar(item) and pd.isna(item))], ensure_ascii=False
        )
    return as_text(value)
