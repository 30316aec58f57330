"""A graph's records and its nodes' own keys in a workspace file."""

from collections.abc import Hashable, Mapping, Sequence
from types import NoneType
from typing import Any

import numpy as np
import pyarrow as pa

from clustering.errors import InputError
from clustering.graph import Graph, Rows
from clustering.io.options import READ_OPTIONS
from clustering.parameters import checked
from clustering.prepare import PREPARE_OPTIONS
from clustering.workspace.archive import (
    Damaged,
    Reader,
    Writer,
    field,
    from_json,
    list_field,
    numbers,
    require,
    texts,
    to_json,
)

_SHAPING = {"link", "nearest", "min_weight", "ignore_weights"}


def write_rows(out: Writer, name: str, rows: Rows) -> dict[str, Any]:
    """The file's own titles go in the manifest, since they may be "source", or anything else."""
    table: dict[str, Any] = {"source": rows.sources, "target": rows.targets}
    if rows.weights is not None:
        table["weight"] = rows.weights
    table |= {f"column {at}": column for at, column in enumerate(rows.columns.values())}
    return {
        "table": out.table(name, table),
        "columns": list(rows.columns),
        # Parquet knows no unit as coarse as a second.
        "seconds": [title for title, column in rows.columns.items() if _in_seconds(column.type)],
        "time": rows.time,
        "directed": rows.directed,
        "bad_weights": rows.bad_weights,
        "count_repeats": rows.count_repeats,
        "weight_name": rows.weight_name,
        "shaping": rows.shaping,
    }


def read_rows(source: Reader, record: Any, n_nodes: int) -> Rows:
    table = source.table(field(record, "table", str))
    sources, targets = (numbers(table, end, np.int32) for end in ("source", "target"))
    require(all(((end >= 0) & (end < n_nodes)).all() for end in (sources, targets)), "a row has a wrong end")
    titles = list_field(record, "columns", str)
    columns = {title: table[f"column {at}"].combine_chunks() for at, title in enumerate(titles)}
    for title in list_field(record, "seconds", str):
        columns[title] = columns[title].cast(pa.timestamp("s", columns[title].type.tz))
    time, policy = field(record, "time", str, NoneType), field(record, "bad_weights", str)
    require(time is None or time in columns, "the column of times is missing")
    policies = next(option.choices for option in READ_OPTIONS if option.name == "bad_weights")
    require(policy in policies, "'bad_weights' is wrong")
    return Rows(
        sources,
        targets,
        numbers(table, "weight", np.float64) if "weight" in table.column_names else None,
        columns,
        time,
        field(record, "directed", bool, NoneType),
        policy,
        field(record, "count_repeats", bool),
        field(record, "weight_name", str),
        read_shaping(record),
    )


def _in_seconds(kind: pa.DataType) -> bool:
    return pa.types.is_timestamp(kind) and kind.unit == "s"


def read_shaping(record: Any) -> tuple[Mapping[str, Any], ...]:
    """These steps are run again on parts of the records, so they are checked as `prepare` checks them."""
    steps = tuple(list_field(record, "shaping", dict))
    for step in steps:
        require(step.keys() <= _SHAPING and None not in step.values(), "a step of preparation is unknown")
        try:
            checked(PREPARE_OPTIONS, step, "prepare")
        except InputError:
            raise Damaged("a step of preparation is wrong") from None
    return steps


def write_keys(out: Writer, name: str, graph: Graph) -> str | None:
    """Keys that JSON cannot give back, such as a program's own objects, are left to their names."""
    keys = graph.keys
    if keys is graph.names or not all(map(_is_plain, keys)):
        return None
    spelled = [str(key) if type(key) is int else to_json(key) for key in keys]
    return out.table(name, {"key": pa.array(spelled, pa.large_string())})


def read_keys(source: Reader, entry: str, n_nodes: int) -> Sequence[Hashable]:
    keys = _with_tuples(from_json(f"[{','.join(texts(source.table(entry, n_nodes), 'key'))}]"))
    require(len(set(keys)) == len(keys) == n_nodes, "two nodes have the same key")
    return keys


def _is_plain(key: object) -> bool:
    if isinstance(key, tuple):
        return all(map(_is_plain, key))
    return key is None or isinstance(key, str | int | float | np.integer | np.floating)


def _with_tuples(value: Any) -> Any:
    return tuple(map(_with_tuples, value)) if isinstance(value, list) else value
