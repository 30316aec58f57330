"""The container of a workspace: a ZIP file of one JSON manifest and Parquet tables."""

import json
import math
import zipfile
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from clustering.errors import InputError

MANIFEST = "workspace.json"
_NOT_FINITE = "$number"
_BYTES_A_CELL = 8
_BYTES_A_JSON_CHARACTER = 32  # "[]," becomes a Python list and a pointer to it


class Damaged(Exception):
    """The file is not what the format says. The text tells how."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Damaged(fault)


def field(record: Any, name: str, *kinds: type) -> Any:
    """One entry of a JSON object, which must be of one of `kinds`."""
    require(isinstance(record, dict) and type(record.get(name)) in kinds, f"{name!r} is missing or wrong")
    return record.get(name)


def list_field(record: Any, name: str, kind: type) -> list[Any]:
    """One entry of a JSON object, which must be a list of `kind`."""
    items = field(record, name, list)
    require(all(type(item) is kind for item in items), f"{name!r} has a wrong entry")
    return items


def to_json(value: Any) -> str:
    """Strict JSON. A value that JSON has no type for becomes its text."""
    return json.dumps(_plain(value), allow_nan=False)


def from_json(text: str | bytes) -> Any:
    return json.loads(
        text, object_hook=lambda item: float(item[_NOT_FINITE]) if item.keys() == {_NOT_FINITE} else item
    )


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return {_NOT_FINITE: str(value)}
    return value if value is None or isinstance(value, str | int | float) else str(value)


class Writer:
    """Adds entries to an archive. They carry no date, so the same work gives the same bytes."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def manifest(self, content: Mapping[str, Any]) -> None:
        self._archive.writestr(zipfile.ZipInfo(MANIFEST), to_json(content), zipfile.ZIP_DEFLATED)

    def table(self, name: str, columns: pa.Table | Mapping[str, Any]) -> str:
        """Store a table, and return the name of its entry."""
        import pyarrow.parquet as pq  # slow to import

        buffer = pa.BufferOutputStream()
        pq.write_table(
            pa.table(columns) if isinstance(columns, Mapping) else columns, buffer, compression="zstd"
        )
        return self._store(f"{name}.parquet", memoryview(buffer.getvalue()).cast("B"))

    def once(self, thing: object, write: Callable[[], Any]) -> Any:
        """The record that `write` gives for something that never changes. A folder may have it already."""
        return write()

    def _store(self, entry: str, content: memoryview) -> str:
        self._archive.writestr(zipfile.ZipInfo(entry), content)
        return entry


class Reader:
    """Reads entries, and refuses before unpacking any that would take the total past `max_bytes`."""

    def __init__(self, archive: zipfile.ZipFile, max_bytes: int) -> None:
        self._archive = archive
        self._max_bytes = self._left = max_bytes

    def manifest(self) -> Any:
        return from_json(self._entry(MANIFEST, _BYTES_A_JSON_CHARACTER))

    def table(self, entry: str, rows: int | None = None) -> pa.Table:
        """A table of flat columns, with exactly `rows` rows if that is given."""
        import pyarrow.parquet as pq

        content = pa.py_buffer(self._entry(entry))
        file = pq.ParquetFile(pa.BufferReader(content))
        layout, schema = file.metadata, file.schema_arrow
        groups = [layout.row_group(group) for group in range(layout.num_row_groups)]
        length = sum(group.num_rows for group in groups)
        require(rows in (None, length), f"{entry} has the wrong number of rows")
        require(all(_is_flat(kind) for kind in schema.types), f"{entry} has a nested column")
        self._spend(length * layout.num_columns * _BYTES_A_CELL)
        self._spend(sum(group.total_byte_size for group in groups))

        # One long text, repeated on every row, is tiny in the file: measure it before spelling it out.
        table = pq.ParquetFile(pa.BufferReader(content), read_dictionary=schema.names).read()
        for column in table.columns:
            for chunk in column.chunks if pa.types.is_dictionary(column.type) else ():
                self._spend(pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0)
        table = table.cast(schema)
        table.validate(full=True)
        return table

    def made(self, thing: Any, record: Any) -> Any:
        """`thing`, which was read from `record`. A folder notes that, so as not to write it again."""
        return thing

    def _entry(self, name: str, growth: int = 1) -> bytes:
        try:
            info = self._archive.getinfo(name)
        except KeyError:
            raise Damaged(f"{name} is missing") from None
        require(info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED), f"{name} is packed oddly")
        self._spend(info.file_size * growth)
        with self._archive.open(info) as entry:
            return entry.read(info.file_size + 1)

    def _spend(self, size: int) -> None:
        self._left -= max(size, 0)
        if self._left < 0:
            raise InputError(
                f"This workspace would take more than {self._max_bytes / 1e6:,.0f} MB once unpacked, "
                "which is the limit. If you trust the file, load it with a higher max_bytes."
            )


def _is_flat(kind: pa.DataType) -> bool:
    return not (pa.types.is_nested(kind) or pa.types.is_fixed_size_binary(kind))


def numbers(table: pa.Table, name: str, kind: type[np.generic]) -> NDArray[Any]:
    """A column that has no gaps, as an array of its own. Whole numbers must fit `kind`."""
    require(name in table.column_names and not table[name].null_count, f"the column {name!r} is incomplete")
    return np.array(table[name].cast(pa.from_numpy_dtype(kind)).to_numpy())


def texts(table: pa.Table, name: str) -> list[str]:
    """A column of text that has no gaps."""
    require(name in table.column_names and not table[name].null_count, f"the column {name!r} is incomplete")
    return table[name].cast(pa.large_string()).to_numpy().tolist()
