"""From a path or an open file to the bytes inside it, through any compression and within the limits."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO, Any

from clustering.errors import InputError
from clustering.io.reading import Reading, examples, quoted
from clustering.io.source.formats import ZIP, zipped_format
from clustering.io.source.memory import START, check_memory, needed, needed_by_parts
from clustering.io.tables.columns import chosen, words
from clustering.support.paths import expanded

_MEGABYTE = 1_000_000
_BLOCK = 1 << 20
_HARMLESS_SIZE = 32 * _MEGABYTE
_KEPT_UNMEASURED = 256 * _MEGABYTE
_MOST_LAYERS = 4
_FORECAST_SAMPLE = 4 * _BLOCK  # several of bzip2's blocks
_BETWEEN_CHECKS = 8 * _BLOCK
_STREAMS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.][^/]*$|(readme|licen[cs]e|thumbs\.db|meta\.)[^/]*$)", re.I)
_GRAPH_NAME = re.compile(
    r"\.(gml|graphml|gexf|net|paj|mtx|graph|sif|dot|gv|cyjs|cx2?|xgmml|gdf|dl|lgl|npz)(\.gz)?$|(^|/)out\.",
    re.I,
)
_TABLE_NAME = re.compile(r"\.(csv|tsv|txt|xlsx?|ods|parquet|json)(\.gz)?$", re.I)

EDGE_WORDS = frozenset(("edges", "edge", "edgelist", "links", "ties", "relations", "connections"))
NODE_WORDS = frozenset(("nodes", "node", "nodelist", "vertices", "vertex"))


@dataclass(frozen=True)
class Content:
    """What a file holds. `name` is that of the innermost file; `typed` says that it was given as text."""

    data: bytes
    name: str
    sha256: str
    typed: bool = False


def opened(file: Any, reading: Reading, wanted: frozenset[str] = EDGE_WORDS) -> Content:
    """The content of `file`. In an archive, a member with one of the `wanted` words in its name is taken."""
    data, typed = _from_object(file, reading) if hasattr(file, "read") else _from_path(file, reading)
    sha256, name, packed = hashlib.sha256(data).hexdigest(), reading.name, len(data)
    for _ in range(_MOST_LAYERS):
        with explaining_damage():
            inner = None if typed else _inner(data, name, packed, reading, wanted)
        if inner is None:
            reading.size = len(data)
            check_memory(_needed(io.BytesIO(data), len(data)), reading, len(data))
            return Content(data, name, sha256, typed)
        data, name = inner
    raise InputError("The file is packed in too many layers, which is past the limit. Unpack it first.")


def check_size(size: int, packed: int, reading: Reading) -> None:
    """Refuse `size` bytes, which came out of `packed` bytes, if that is past a limit."""
    most, expansion = reading.options["max_megabytes"], reading.options["max_expansion"]
    if size > most * _MEGABYTE:
        raise InputError(
            f"The file holds more than {most:,} MB, which is the limit. "
            "If that is as it should be, raise max_megabytes."
        )
    if size > max(_HARMLESS_SIZE, packed * expansion):
        raise InputError(
            f"The file unpacks to more than {expansion:,} times its size, which is the limit. "
            "If that is as it should be, raise max_expansion."
        )


@contextmanager
def explaining_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, ValueError, RuntimeError, OverflowError) as error:
        raise InputError(f"The file cannot be unpacked: it is damaged or cut short ({error}).") from error


def _from_path(file: Any, reading: Reading) -> tuple[bytes, bool]:
    if not isinstance(file, str | os.PathLike):
        raise InputError(
            f"Expected a path or an open file, not {type(file).__name__}. "
            "For a graph or a table in memory, use as_graph."
        )
    try:
        path = expanded(os.fsdecode(file))
        reading.name = path.name
        if path.is_dir():
            raise InputError(f"{file} is a folder. Give the name of a file.")
        with path.open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            if not size:  # a pipe
                return _all_of(stream, reading)[0], False
            _look_ahead(stream, size, reading)
            return stream.read(), False
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        if "\n" in str(file):
            raise InputError("That is text, not the name of a file. Wrap it in io.StringIO.") from error
        if isinstance(error, FileNotFoundError):
            raise InputError(f"There is no file {file}.") from error
        raise InputError(f"Cannot read {file}: {getattr(error, 'strerror', None) or error}.") from error


def _from_object(file: Any, reading: Reading) -> tuple[bytes, bool]:
    name = getattr(file, "name", None)
    if isinstance(name, str | os.PathLike) and name:
        reading.name = re.split(r"[/\\]", os.fsdecode(name))[-1]
    try:
        if isinstance(file, io.BytesIO | io.StringIO):  # an upload is read again at each change of options
            file.seek(0)
        elif isinstance(file, io.BufferedReader) and file.seekable() and not file.tell():
            size, _ = file.seek(0, os.SEEK_END), file.seek(0)
            _look_ahead(file, size, reading)
        return _all_of(file, reading)
    except InputError:
        raise
    except UnicodeError as error:
        raise InputError(
            'The file was opened in the wrong encoding. Give its path, or open it with "rb".'
        ) from error
    except (*_DAMAGE, ValueError) as error:
        raise InputError(f"Cannot read {reading.name}: {error}.") from error


def _look_ahead(file: IO[bytes], size: int, reading: Reading) -> None:
    """Refuse a file that is too large for the limits or the machine, before it is taken in."""
    check_size(size, size, reading)
    need = _needed(file, size)
    if size > _BLOCK:
        with suppress(*_DAMAGE, ValueError, RuntimeError):  # which unpacking will tell
            start, unpacked = _forecast(file, size)
            if unpacked <= size * reading.options["max_expansion"]:  # or else that is the fault to tell
                need = max(need, needed(start, unpacked))
    file.seek(0)
    check_memory(need, reading)


def _needed(file: IO[bytes], size: int) -> int:
    start = file.read(START)
    return max(needed(start, size), needed_by_parts(file, start))


def _forecast(file: IO[bytes], size: int) -> tuple[bytes, int]:
    """The start of what a packed file holds, and its size if it goes on as it starts. Else nothing, and 0."""
    file.seek(0)
    start = file.read(16)
    file.seek(0)
    for magic, opener in _STREAMS.items():
        if re.match(magic, start):
            with opener(file) as stream:
                sample = stream.read(_FORECAST_SAMPLE)
            return sample[:START], len(sample) * size // max(file.tell(), 1)
    if start.startswith(ZIP):
        archive = zipfile.ZipFile(file)
        members = [entry for entry in archive.infolist() if not _CLUTTER.search(entry.filename)]
        if len(members) == 1:
            with archive.open(members[0]) as stream:
                return stream.read(START), members[0].file_size
    return b"", 0


def _all_of(file: Any, reading: Reading) -> tuple[bytes, bool]:
    kept, typed, start = io.BytesIO(), False, b""
    while block := file.read(_BLOCK):
        typed = isinstance(block, str)
        kept.write(block.encode(errors="replace") if typed else block)
        check_size(kept.tell(), kept.tell(), reading)
        start = start or kept.getvalue()[:START]
        _check_so_far(start, kept.tell(), len(block), reading)
    return kept.getvalue(), typed


def _check_so_far(start: bytes, size: int, step: int, reading: Reading) -> None:
    """Now and then, check the memory for a stream that has just grown by `step` to `size` bytes."""
    if size // _BETWEEN_CHECKS > (size - step) // _BETWEEN_CHECKS:
        check_memory(needed(start, size), reading, min(size, _KEPT_UNMEASURED), whole=False)


def _inner(
    data: bytes, name: str, packed: int, reading: Reading, wanted: frozenset[str]
) -> tuple[bytes, str] | None:
    """The data and name one layer further in, or None if `data` is not packed."""
    source = io.BytesIO(data)

    def drained(open_stream: Callable[[], Any]) -> bytes:
        return _drained(open_stream, lambda: packed * source.tell() // len(data), reading)

    for magic, opener in _STREAMS.items():
        if re.match(magic, data):

            def from_start(opener: Callable[[IO[bytes]], Any] = opener) -> Any:
                source.seek(0)
                return opener(source)

            return drained(from_start), re.sub(r"(?i)\.(gz|gzip|bz2|xz)$", "", name)
    if data[:4] in (b"PK\x03\x04", b"PK\x05\x06"):
        archive = zipfile.ZipFile(source)
        if zipped_format(archive):
            check_size(sum(entry.file_size for entry in archive.infolist()), packed, reading)
            return None
        member = _member([n for n in archive.namelist() if not n.endswith("/")], reading, wanted)
        if archive.getinfo(member).flag_bits & 1:
            raise InputError("The archive is locked with a password. Unpack it first.")
        check_size(archive.getinfo(member).file_size, packed, reading)
        return drained(lambda: archive.open(member)), PurePosixPath(member).name
    if data[257:263] in (b"ustar\x00", b"ustar ") and b"\x00" in data[:257]:
        with tarfile.open(fileobj=source, mode="r:") as tar:
            member = _member([entry.name for entry in tar if entry.isfile()], reading, wanted)
            check_size(tar.getmember(member).size, packed, reading)
            return drained(lambda: tar.extractfile(member)), PurePosixPath(member).name
    return None


def _drained(open_stream: Callable[[], Any], consumed: Callable[[], int], reading: Reading) -> bytes:
    """All of a stream. A long one is measured before it is kept, so that a refusal takes little memory."""
    kept, size, start = io.BytesIO(), 0, b""
    with open_stream() as stream:
        while block := stream.read(_BLOCK):
            size += len(block)
            reading.report(0, "Unpacking the file")
            check_size(size, consumed(), reading)
            _check_so_far(start := start or block, size, len(block), reading)
            if size <= _KEPT_UNMEASURED:
                kept.write(block)
    if size <= _KEPT_UNMEASURED:
        return kept.getvalue()
    kept.close()
    with open_stream() as stream:
        return stream.read(size)


def _member(names: list[str], reading: Reading, wanted: frozenset[str]) -> str:
    names = [name for name in names if not _CLUTTER.search(name)] or names
    if not names:
        raise InputError("Found no edges: the archive is empty.")
    unwanted = (EDGE_WORDS | NODE_WORDS) - wanted
    likely = names
    for fits in (
        lambda name: wanted == EDGE_WORDS and _GRAPH_NAME.search(name),
        lambda name: wanted.intersection(words(PurePosixPath(name).name)),
        lambda name: not unwanted.intersection(words(PurePosixPath(name).name)),
        _TABLE_NAME.search,
    ):
        likely = list(filter(fits, likely)) or likely
    if given := reading.options["member"]:
        reading.choices["member"] = tuple(names)
        reading.used["member"] = member = given if given in names else names[chosen(given, names, "member")]
        return member
    if len(names) == 1:
        return names[0]
    reading.settle("member", likely[0], names)
    if len(likely) > 1:
        raise InputError(
            f"The archive holds several files that could be meant: {examples(likely)}. "
            "Choose one with member.",
            remedies={f"Read {name}": {"member": name} for name in likely[:6]},
        )
    reading.notes.append(f"Read {quoted(likely[0])}, one of {len(names):,} files in the archive.")
    return likely[0]
