"""A file as it was understood, whether or not that came to a graph."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import pandas as pd

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.io.files import read, started
from clustering.io.reading import Offer
from clustering.support.progress import Progress

_FIRST_LINES = 8
_AROUND_A_FAULT = 2
_LONGEST_LINE = 300


@dataclass(frozen=True)
class Preview:
    """One of `graph` and `error` is None.

    `used` has the value, guessed or given, of each option that mattered for this file, and `choices` has
    the values to offer for some of them. `rows` are a table's first rows, as text. `lines` are the first
    lines of a text file, or those around the fault, each with its number. `offers` are the ways in which a
    table could be read, the likeliest first, and `roles` says which column was taken for what.
    `lookalikes` are sets of names that may each be one node.
    """

    graph: Graph | None = None
    error: InputError | None = None
    used: Mapping[str, Any] = field(default_factory=dict)
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    rows: pd.DataFrame | None = None
    lines: list[tuple[int, str]] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)
    roles: Mapping[str, str] = field(default_factory=dict)
    lookalikes: list[list[str]] = field(default_factory=list)


def preview(file: Any, /, *, progress: Progress | None = None, **options: Any) -> Preview:
    """Read `file` as `read_graph` does, and tell how. A fault is returned, not raised.

    >>> preview(io.StringIO("from;to\\nann;bo")).used["separator"]
    'semicolon'
    """
    try:
        reading, nodes = started(options)
    except InputError as error:
        return Preview(error=error)
    graph, fault, reading.previewing = None, None, True
    try:
        graph = read(file, reading, nodes, progress)
    except InputError as error:
        # A fresh error, since the traceback of the old one holds on to the whole file.
        fault = InputError(str(error), line=error.line, remedies=error.remedies)
    lines = _lines(reading.text, fault.line if fault else None)
    return Preview(
        graph,
        fault,
        reading.used,
        reading.choices,
        reading.rows,
        lines,
        reading.offers,
        reading.roles,
        reading.lookalikes,
    )


def _lines(text: bytes, line: int | None) -> list[tuple[int, str]]:
    start, stop = (max(line - 1 - _AROUND_A_FAULT, 0), line + _AROUND_A_FAULT) if line else (0, _FIRST_LINES)
    shown = []
    for number, raw in enumerate(islice(io.BytesIO(text), start, stop), start + 1):
        content = raw[: 4 * _LONGEST_LINE + 4].decode(errors="ignore").rstrip("\n")
        shown.append((number, content if len(content) <= _LONGEST_LINE else content[:_LONGEST_LINE] + "…"))
    return shown
