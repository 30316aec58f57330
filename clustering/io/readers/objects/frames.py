"""Tables in memory: those of pandas, Polars and Arrow."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import as_text, tidy
from clustering.io.reading import Reading
from clustering.io.tables.shapes import frame_table


def as_frame(source: Any) -> pd.DataFrame | None:
    """`source` as a DataFrame of pandas, or None if it is no table."""
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, pd.Series):  # counts, as groupby gives them for pairs
        return source.to_frame(source.name or "weight") if source.index.nlevels == 2 else None
    if isinstance(source, np.ndarray):
        return pd.DataFrame(source.ravel()) if source.dtype.names else None
    if hasattr(source, "collect") and type(source).__module__.startswith("polars"):
        source = source.collect()
    if hasattr(source, "to_arrow") and hasattr(source, "columns"):
        source = source.to_arrow()
    elif isinstance(source, pa.RecordBatch | pa.RecordBatchReader) or (
        hasattr(source, "__arrow_c_stream__") and hasattr(source, "columns")
    ):
        source = pa.table(source)
    if not isinstance(source, pa.Table):
        return None
    # With a gap among them, whole numbers would become floats, and long ids lose their last digits.
    return source.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype(), pa.uint64(): pd.UInt64Dtype()}.get)


def keyed_table(frame: pd.DataFrame, reading: Reading) -> EdgeTable:
    """The frame's edges, with each node's key as the frame has it: the number 7 for the name "7"."""
    table = frame_table(frame, reading)
    if table.keys is not None:
        return table
    left, found = set(table.names), {}
    for values in _places_of_names(frame, reading):
        if not left:
            break
        for key in _distinct(values):
            if (name := tidy(as_text(key))) in left:
                left.remove(name)
                found[name] = key
    keys = [found.get(name, name) for name in table.names]
    is_useful = keys != list(table.names) and len(set(keys)) == len(keys)
    return replace(table, keys=keys) if is_useful else table


def _places_of_names(frame: pd.DataFrame, reading: Reading) -> list[Any]:
    """Where the nodes' names may have come from, the likeliest first."""
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    columns = [column for _, column in frame.items()]
    ends = {reading.used.get("source"), reading.used.get("target")} - {None}
    chosen = [values for values in (*columns, *levels) if tidy(as_text(values.name)) in ends]
    is_counted = isinstance(frame.index, pd.RangeIndex)
    if reading.used.get("table") == "matrix":
        return [frame.columns, *([] if is_counted else levels), *columns[:1], *levels]
    return [*chosen, *([] if is_counted else levels), *columns, frame.columns, *levels]


def _distinct(values: Any) -> list[Hashable]:
    if pd.api.types.is_object_dtype(values):
        cells = (cell if isinstance(cell, list | set | np.ndarray) else [cell] for cell in values)
        keys = list(dict.fromkeys(key for cell in cells for key in cell if isinstance(key, Hashable)))
    else:
        keys = values.dropna().unique().tolist()
    plain = (key.item() if isinstance(key, np.number | np.str_) else key for key in keys)
    return [int(key) if isinstance(key, float) and key.is_integer() else key for key in plain]
