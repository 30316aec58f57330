"""Microsoft's compound file, in which an xls keeps its workbook as one stream.

The spreadsheet libraries follow a damaged file's chain of sectors round in a circle, until memory runs out.
"""

import struct

import numpy as np

_HEADER = struct.Struct("<30xH16xI4xII4xII")
_ENTRY = struct.Struct("<64sHB49xII4x")
_TABLE_SECTORS_IN_HEADER = 109
_SMALL_SECTOR = 64
_NO_SECTOR = 0xFFFFFFFA  # and above: the end of a chain, or a free sector
_STREAM, _ROOT = 2, 5


def stream_of(data: bytes, names: tuple[str, ...]) -> tuple[str, bytes] | None:
    """The first of these streams that the file has, with its name. Damage is a ValueError."""
    if len(data) < 512:
        raise ValueError("it has no header")
    shift, directory, small_below, small_table, more, _ = _HEADER.unpack_from(data)
    if shift not in (9, 12):
        raise ValueError("its sectors have no known size")
    size = 1 << shift
    body = data[size:] + bytes(-len(data) % size)

    places = _numbers(data[76 : 76 + 4 * _TABLE_SECTORS_IN_HEADER])
    while more < _NO_SECTOR and len(places) * size < len(body):
        *listed, more = _numbers(_sector(body, size, more))
        places += listed
    needed = len(body) // size // (size // 4) + 1
    table = _numbers(b"".join(_sector(body, size, at) for at in places[:needed] if at < _NO_SECTOR))

    entries = list(_ENTRY.iter_unpack(_chain(body, size, table, directory)))
    found = {
        name[: max(length - 2, 0)].decode("utf-16-le", "replace").lower(): (start, count)
        for name, length, kind, start, count in reversed(entries)
        if kind == _STREAM
    }
    name = next((name for name in names if name in found), None)
    if name is None:
        return None
    start, count = found[name]
    if count < small_below and entries[0][2] == _ROOT:
        small = _numbers(_chain(body, size, table, small_table))
        stream = _chain(_chain(body, size, table, entries[0][3]), _SMALL_SECTOR, small, start)
    else:
        stream = _chain(body, size, table, start)
    if len(stream) < count:
        raise ValueError("its workbook is incomplete")
    return name, stream[:count]


def _numbers(data: bytes) -> list[int]:
    return np.frombuffer(data, "<u4").tolist()


def _sector(body: bytes, size: int, at: int) -> bytes:
    if (at + 1) * size > len(body):
        raise ValueError("a sector is missing")
    return body[at * size : (at + 1) * size]


def _chain(body: bytes, size: int, table: list[int], at: int) -> bytes:
    sectors: list[bytes] = []
    while at < _NO_SECTOR:
        if at >= len(table) or len(sectors) * size >= len(body):
            raise ValueError("a chain of sectors has no end")
        sectors.append(_sector(body, size, at))
        at = table[at]
    return b"".join(sectors)
