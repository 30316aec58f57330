"""One way in to every format that a clustering can be written in."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from clustering.analysis.explain import cluster_names
from clustering.errors import InputError, unknown
from clustering.export import networks, spreadsheets
from clustering.export.tables import cluster_table, membership_table
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints
from clustering.support.paths import Place, atomically
from clustering.support.progress import Progress, silent, watched

TABLE_FORMATS = ("csv", "xlsx", "parquet")
FORMATS = (*TABLE_FORMATS, "graphml", "gexf", "png", "svg")
TABLES = {"nodes": membership_table, "clusters": cluster_table}

_PICTURE_SIZE = (1200, 900)
_MOST_EDGES = 60_000


def export(result: Clustering, path: Place, progress: Progress = silent, **options: Any) -> None:
    """Write a clustering to a file, whose extension gives the format. The options are `export_bytes`'s.

    The file appears whole or not at all. The graph's own file and its node table are never overwritten.
    `progress` is called while this goes on, and an exception raised there cancels it.
    """
    job = _Job(result, format_of(path), **options)
    with atomically(path, result.graph.origin) as file:
        watched(lambda _: job.write(file), progress, f"Writing {Path(path).name}")


def export_bytes(result: Clustering, format: str, **options: Any) -> bytes:
    """A clustering as "csv", "xlsx", "parquet", "graphml", "gexf", "png" or "svg".

    - `table`: "nodes" for the memberships, or "clusters". A workbook has both, with this one first.
    - `names`: the user's own names for some clusters, by number.
    - `positions` and `colours` (from `cluster_colours`): how to draw it. By default it is laid out anew.
    - `verbatim`: in CSV, put no apostrophe before text that a spreadsheet would run as a formula.
    """
    buffer = io.BytesIO()
    _Job(result, format, **options).write(buffer)
    return buffer.getvalue()


def format_of(path: Place, formats: tuple[str, ...] = FORMATS) -> str:
    """The one of `formats` that a file's extension stands for."""
    extension = Path(path).suffix.lower().removeprefix(".")
    if extension not in formats:
        choices = ", ".join(f".{known}" for known in formats)
        raise InputError(f"Cannot tell what to write to {path}. End its name with one of: {choices}.")
    return extension


def write_tables(tables: Mapping[str, pd.DataFrame], format: str, file: BinaryIO, verbatim: bool) -> None:
    """All the tables as a workbook, or the first as CSV or Parquet."""
    first = next(iter(tables.values()))
    if format == "xlsx":
        spreadsheets.write_xlsx(tables, file)
    elif format == "parquet":
        spreadsheets.write_parquet(first, file)
    else:
        file.write(spreadsheets.csv_bytes(first, verbatim=verbatim))


@dataclass(frozen=True)
class _Job:
    result: Clustering
    format: str
    table: str = "nodes"
    names: Mapping[int, str] | None = None
    positions: Floats | None = None
    colours: Ints | None = None
    verbatim: bool = False

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise unknown("format", self.format, FORMATS)
        if self.table not in TABLES:
            raise unknown("table", self.table, TABLES)

    def write(self, file: BinaryIO) -> None:
        if self.format in TABLE_FORMATS:
            wanted = dict.fromkeys([self.table, *(TABLES if self.format == "xlsx" else ())])
            tables = {name.title(): TABLES[name](self.result, self.names) for name in wanted}
            write_tables(tables, self.format, file, self.verbatim)
        elif self.format in ("graphml", "gexf"):
            self._write_graph(file)
        else:
            self._write_picture(file)

    def _write_graph(self, file: BinaryIO) -> None:
        from clustering.figures.palette import hex_colours  # slow to import, and tables do without
        from clustering.figures.scene import drawing

        positions, colours = drawing(self.result, self.positions, self.colours)
        looks = networks.Drawing(positions, np.array(hex_colours(colours))[self.result.labels].tolist())
        write = networks.write_graphml if self.format == "graphml" else networks.write_gexf
        write(self.result, self.names, looks, file)

    def _write_picture(self, file: BinaryIO) -> None:
        from clustering.export.pictures import write_png, write_svg
        from clustering.figures.scene import build_scene, drawing

        scene = build_scene(
            self.result,
            *drawing(self.result, self.positions, self.colours),
            measure=None,
            titles=cluster_names(self.result, self.names),
            size=_PICTURE_SIZE,
            most_edges=_MOST_EDGES,
        )
        (write_png if self.format == "png" else write_svg)(scene, file)
