"""How much memory reading a file will take, judged from its size and its start, and how much there is."""

import re
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import IO

from clustering.errors import InputError
from clustering.io.reading import Reading
from clustering.io.source.formats import NPY, ZIP, marked_format, zipped_format

START = 1 << 16

_MEGABYTE = 1_000_000
_ALWAYS_THERE = 20 * _MEGABYTE  # less than the libraries take, so the machine is not asked
# The peak of reading, as measured, and rounded down so that a refusal is deserved.
BYTES_A_NODE = 70
_BYTES_A_ROW = 60
_TIMES_A_TABLE = 2.5
_TIMES_THE_SIZE = {"gml": 5, "graphml": 5, "gexf": 5, "xgmml": 3, "json": 8, "dot": 15, "gdf": 15}
_TIMES_UNZIPPED = {"xlsx": 3, "ods": 2, "npz": 5}
_GROUPS = {  # where Linux keeps a container's limit and use, in each version of its control groups
    "": ("memory.max", "memory.current", "inactive_file"),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
}


def needed(start: bytes, size: int) -> int:
    """The bytes that it takes to read `size` bytes that begin with `start`."""
    start = start[:START]
    if start.startswith(NPY):
        return 2 * size
    if b"\0" in start and not start.startswith((b"\xff\xfe", b"\xfe\xff")):  # packed, or of a binary format
        return size
    format = None
    with suppress(InputError):  # which comes again when the file is read
        format = marked_format(start.removeprefix(b"\xef\xbb\xbf"))
    if format in _TIMES_THE_SIZE:
        return _TIMES_THE_SIZE[format] * size
    end = start[len(start) // 2 :]  # a sorted file's first names are its shortest
    rows = size * max(end.count(b"\n"), end.count(b"\r")) / max(len(end), 1)
    return int(_TIMES_A_TABLE * size + _BYTES_A_ROW * rows)


def needed_by_parts(file: IO[bytes], start: bytes) -> int:
    """The same for a format that lists its parts, or else 0. A fault is left for its reader to tell."""
    with suppress(Exception):
        if start.startswith(b"PAR1"):
            import pyarrow.parquet as pq

            about = pq.read_metadata(file)
            return about.num_rows * (_BYTES_A_ROW + 8 * about.num_columns)
        if start.startswith(ZIP) and (format := zipped_format(archive := zipfile.ZipFile(file))):
            return _TIMES_UNZIPPED[format] * max(part.file_size for part in archive.infolist())
    return 0


def check_memory(need: int, reading: Reading, held: int = 0, whole: bool = True) -> None:
    """Refuse to go on if `need` bytes, of which `held` are taken already, are more than there is room for.

    `whole` is False if the file's end has not been seen yet.
    """
    most = reading.options["max_memory"]
    if most is None and need < _ALWAYS_THERE:
        return
    room = free_memory() + held if most is None else most * _MEGABYTE
    if need <= room:
        return
    cause = f"this machine has {_amount(room)} free" if most is None else f"{_amount(room)} is the limit"
    way = f"to lift this limit and try all the same, set max_memory to {2 * need // _MEGABYTE + 1}"
    raise InputError(
        f"Reading this file would take {'about' if whole else 'at least'} {_amount(need)} of memory, "
        f"and {cause}. Read a part of it or use a larger machine; {way}."
    )


def free_memory() -> int:
    """The bytes that this process can still take: on the machine, in its container and under its limits."""
    import psutil

    rooms = [psutil.virtual_memory().available, *_room_in_containers()]
    with suppress(ImportError, AttributeError):  # these limits are Linux's
        import resource

        used = psutil.Process().memory_info()
        for kind, taken in ((resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, used.data)):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                rooms.append(limit - taken)
    return max(min(rooms), 0)


def _room_in_containers(system: Path = Path("/")) -> list[int]:
    rooms, groups = [], ""
    with suppress(OSError):
        groups = (system / "proc/self/cgroup").read_text()
    for controller, group in re.findall(r"(?m)^\d+:(|memory):/(.*)$", groups):
        limit, use, cache = _GROUPS[controller]
        for folder in (Path(group), *Path(group).parents):
            place = system / "sys/fs/cgroup" / controller / folder
            with suppress(OSError, ValueError, KeyError):  # no such group here, or no limit
                counts = dict(map(str.split, (place / "memory.stat").read_text().splitlines()))
                taken = int((place / use).read_text()) - int(counts[cache])
                rooms.append(int((place / limit).read_text()) - taken)
    return rooms


def _amount(size: int) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / _MEGABYTE:,.0f} MB"
