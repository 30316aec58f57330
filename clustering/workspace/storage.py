"""Saving and opening a workspace. docs/workspace.md defines the format, and old versions must always open."""

import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from types import NoneType
from typing import Any, BinaryIO

import numpy as np
import psutil
import pyarrow as pa

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.result import Clustering
from clustering.support.arrays import Floats
from clustering.support.paths import Place, atomically, expanded
from clustering.version import __version__
from clustering.workspace.archive import (
    MANIFEST,
    Damaged,
    Reader,
    Writer,
    field,
    list_field,
    numbers,
    require,
)
from clustering.workspace.graphs import read_graph, write_graph
from clustering.workspace.lookups import read_lookup, write_lookup
from clustering.workspace.model import Workspace, check_positions, names_of, with_names
from clustering.workspace.runs import read_run, write_run
from clustering.workspace.timelines import read_timeline, write_timeline

EXTENSION = "atlas"
_FORMAT = "cluster-atlas-workspace"
_VERSION = 1
_SHARE_OF_MEMORY = 0.25  # the arrays and names built from the tables take a few times their size

# What zipfile, json, Arrow and pandas raise on bytes that are not what they claim to be.
_DECODING_FAULTS = (
    *(zipfile.BadZipFile, zlib.error, pa.ArrowException, EOFError, OSError, RuntimeError),
    *(ValueError, TypeError, LookupError, AttributeError, ArithmeticError),
)


def save_workspace(workspace: Workspace, file: Place | BinaryIO) -> None:
    """Write a workspace to a binary file, or to a path, where it appears whole or not at all."""
    is_path = isinstance(file, str | os.PathLike)
    opened: Any = atomically(file, workspace.graph.origin) if is_path else nullcontext(file)  # type: ignore[arg-type]
    with opened as target, zipfile.ZipFile(target, "w") as archive:
        out = Writer(archive)
        out.manifest(write_workspace(out, workspace))


def load_workspace(file: Place | BinaryIO, max_bytes: int | None = None) -> Workspace:
    """Open a saved workspace. A damaged or newer file is an InputError.

    So is one that would unpack to more than `max_bytes`, by default a quarter of this machine's memory.
    """
    if max_bytes is None:
        max_bytes = int(_SHARE_OF_MEMORY * psutil.virtual_memory().total)
    with _opened(file) as stream:
        if not is_workspace(stream):
            raise InputError("This is not a Cluster Atlas workspace, or only a part of one was copied.")
        with explained(), zipfile.ZipFile(stream) as archive:
            source = Reader(archive, max_bytes)
            return read_workspace(source, source.manifest())


def is_workspace(file: Place | BinaryIO) -> bool:
    """Whether a file is a ZIP archive with a workspace's manifest in it. An open file keeps its position."""
    try:
        with _opened(file) as stream:
            position = stream.tell()
            try:
                return MANIFEST in zipfile.ZipFile(stream).namelist()
            finally:
                stream.seek(position)
    except _DECODING_FAULTS:
        return False


def _opened(file: Place | BinaryIO) -> Any:
    if not isinstance(file, str | os.PathLike):
        return nullcontext(file)
    try:
        return expanded(file).open("rb")
    except OSError as error:
        raise InputError(f"Cannot open {file}: {error.strerror}.") from error


@contextmanager
def explained() -> Iterator[None]:
    """Turn whatever goes wrong with reading into an InputError."""
    try:
        yield
    except InputError:
        raise
    except (Damaged, *_DECODING_FAULTS) as error:
        fault = error if isinstance(error, Damaged) else "a part of it cannot be decoded"
        raise InputError(f"This workspace is damaged: {fault}. Try another copy of the file.") from error


def _check_version(manifest: Any) -> None:
    require(field(manifest, "format", str) == _FORMAT, f"{MANIFEST} belongs to another program")
    version = field(manifest, "version", int)
    if version > _VERSION:
        raise InputError(
            f"This workspace was saved by a newer Cluster Atlas, in format version {version}. This one "
            f"({__version__}) reads up to version {_VERSION}. Upgrade Cluster Atlas to open it."
        )
    require(version >= 1, "its version is wrong")


def write_workspace(out: Writer, workspace: Workspace) -> dict[str, Any]:
    """Store a workspace's tables, and return its manifest."""
    graphs: list[Graph] = []

    def number_of(graph: Graph) -> int:
        if graph not in graphs:
            graphs.append(graph)
        return graphs.index(graph)

    def part(write: Callable[..., Any], folder: str, thing: object, *more: object) -> Any:
        return None if thing is None else out.once(thing, lambda: write(out, folder, thing, *more))

    graph, runs = workspace.graph, zip(workspace.run_numbers(), workspace.named_runs(), strict=True)
    return {
        "format": _FORMAT,
        "version": _VERSION,
        "written_by": __version__,
        "graph": number_of(graph),
        "original": None if workspace.original is None else number_of(workspace.original),
        "current": workspace.current,
        "positions": part(_write_positions, "positions", workspace.positions, graph),
        "layout": workspace.layout,
        "runs": [
            part(write_run, f"runs/{at}", run)
            | {"graph": number_of(run.graph), "number": number, "names": names_of(run) or None}
            for at, (number, run) in enumerate(runs)
        ],
        "lookups": [
            part(write_lookup, f"lookups/{at}", each, graph) for at, each in enumerate(workspace.lookups)
        ],
        "timeline": part(write_timeline, "timeline", workspace.timeline, graph),
        "graphs": [part(write_graph, f"graphs/{at}", each) for at, each in enumerate(graphs)],
    }


def read_workspace(source: Reader, manifest: Any) -> Workspace:
    """The workspace that a manifest describes. Call it within `explained`."""
    _check_version(manifest)
    graphs = [source.made(read_graph(source, each), each) for each in list_field(manifest, "graphs", dict)]

    def graph_of(record: Any, name: str = "graph") -> Graph:
        require(0 <= field(record, name, int) < len(graphs), "it refers to a graph that it does not hold")
        return graphs[record[name]]

    graph, records = graph_of(manifest), list_field(manifest, "runs", dict)
    runs = [source.made(_named(read_run(source, each, graph_of(each)), each), each) for each in records]
    current = field(manifest, "current", int, NoneType)
    require(current is None or 0 <= current < len(runs), "the current run is missing")
    numbers = [field(record, "number", int) for record in records if "number" in record]
    require(len(set(numbers)) == len(numbers), "two runs have the same number")
    timeline = field(manifest, "timeline", dict, NoneType) or None
    return Workspace(
        graph=graph,
        runs=runs,
        current=current,
        positions=_read_positions(source, field(manifest, "positions", str, NoneType), graph),
        lookups=[read_lookup(source, record, graph) for record in list_field(manifest, "lookups", dict)],
        original=None if manifest.get("original") is None else graph_of(manifest, "original"),
        layout=field(manifest, "layout", str, NoneType),
        timeline=timeline and source.made(read_timeline(source, timeline, graph), timeline),
        numbers=numbers,
    ).mirror_names()


def _named(run: Clustering, record: Any) -> Clustering:
    given = field(record, "names", dict, NoneType) or {}
    names = {int(cluster): field(given, cluster, str) for cluster in given}
    require(all(0 <= cluster < run.n_clusters for cluster in names), "a name belongs to no cluster")
    return with_names(run, names, 0)


def _write_positions(out: Writer, name: str, positions: Floats, graph: Graph) -> str:
    check_positions(positions, graph)
    x, y = np.array(positions.T, np.float64, order="C")
    return out.table(name, {"x": x, "y": y})


def _read_positions(source: Reader, entry: str | None, graph: Graph) -> Floats | None:
    if entry is None:
        return None
    table = source.table(entry, graph.n_nodes)
    positions = np.column_stack([numbers(table, axis, np.float64) for axis in "xy"])
    require(np.isfinite(positions).all(), "a position is not a number")
    return positions
