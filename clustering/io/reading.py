"""One reading of one file: its options, and what it has guessed and noted so far."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from numbers import Integral
from typing import Any, NamedTuple

import pandas as pd

from clustering.errors import InputError
from clustering.io.options import READ_OPTIONS
from clustering.parameters import checked
from clustering.support.progress import Progress, silent
from clustering.support.wording import shortened

_BY_NAME_OR_NUMBER = ("sheet", "source", "target", "weight", "time", "node_key")
_LIMITED = {"max_edges": "edges", "max_nodes": "nodes", "max_depth": "levels of nesting"}
_HARMLESS_COUNT = 1_000_000
_SECONDS_A_REPORT = 0.1


class Offer(NamedTuple):
    """One way to read a table, with the options that take it and the graph that it gives.

    The counts are None if it gives none. They are those of the first `rows`, or of all if that is None.
    """

    caption: str
    options: Mapping[str, Any]
    nodes: int | None = None
    edges: int | None = None
    examples: Sequence[tuple[str, str]] = ()
    rows: int | None = None


class Reading:
    """The state that all readers share. It outlives a failure, so that a preview can show how far it got."""

    def __init__(self, options: Mapping[str, Any] | None = None) -> None:
        given = dict(options or {})
        for name in _BY_NAME_OR_NUMBER:
            if isinstance(given.get(name), Integral):
                given[name] = str(given[name])
        if isinstance(given.get("header"), bool):
            given["header"] = int(given["header"])
        self.options = checked(READ_OPTIONS, given, "read_graph")
        self.name = "graph"
        self.size = 0  # in bytes, once unpacked
        self.notes: list[str] = []
        self.used: dict[str, Any] = {}
        self.choices: dict[str, tuple[str, ...]] = {}
        self.rows: pd.DataFrame | None = None
        self.direction_implied = False  # by headings such as from and to, which needs no note
        self.text = b""  # the file in UTF-8, if it is text
        self.previewing = False  # and so in need of `offers`
        self.offers: list[Offer] = []
        self.roles: dict[str, str] = {}  # of a table's columns: source, target, weight or time
        self.lookalikes: list[list[str]] = []  # the first sets of names that may be one node each
        self.title = ""  # what stands above a table
        self.progress: Progress = silent
        self._step = (0.0, "Opening the file")
        self._next_report = 0.0

    def report(self, done: float, step: str) -> None:
        """Tell how far reading is. The caller may cancel it here."""
        self._step = (max(done, self._step[0]), step)
        self.progress(*self._step)

    def settle(self, option: str, guess: Any, choices: Iterable[str] = ()) -> Any:
        """The value that the user gave for `option`, or else `guess`. Either is kept for the preview."""
        given = self.options[option]
        self.used[option] = guess if given is None else given
        if listed := tuple(choices):
            self.choices[option] = listed
        return self.used[option]

    def changed_options(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        return {p.name: self.options[p.name] for p in READ_OPTIONS if self.options[p.name] != p.default}

    def limit(self, option: str, count: int, line: int | None = None) -> None:
        """Refuse a number of edges, nodes or levels that is past its limit."""
        if (now := time.monotonic()) > self._next_report:  # every reader's loop comes by here
            self._next_report = now + _SECONDS_A_REPORT
            self.progress(*self._step)
        if count > self.options[option]:
            raise InputError(
                f"The file has more than {self.options[option]:,} {_LIMITED[option]}, which is the limit. "
                f"If that is as it should be, raise {option}.",
                line=line,
            )

    def declared(self, count: int, noun: str, line: int | None = None) -> None:
        """Refuse to make room for far more nodes or cells than a file of this size can describe."""
        if count > max(_HARMLESS_COUNT, self.size * self.options["max_expansion"]):
            raise InputError(
                f"The file declares {count:,} {noun} in only {self.size:,} bytes, which is past the limit. "
                "If that is as it should be, raise max_expansion.",
                line=line,
            )


def fault(line: int | None, problem: str, remedies: Mapping[str, Any] | None = None) -> InputError:
    """The error for a problem, given as a clause in lower case, on a line that may be unknown."""
    message = f"On line {line}, {problem}" if line else problem[0].upper() + problem[1:]
    return InputError(message, line=line, remedies=remedies)


def quoted(text: object) -> str:
    """A piece of the user's file, short enough for a message."""
    return f"“{shortened(str(text), 60)}”"


def examples(texts: Iterable[object], most: int = 3) -> str:
    """The first few of `texts`, quoted."""
    shown = [quoted(text) for text, _ in zip(texts, range(most + 1), strict=False)]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


@contextmanager
def within_memory() -> Iterator[None]:
    """A file that is within the limits can still be too much for the machine."""
    try:
        yield
    except MemoryError:
        raise InputError("There is not enough memory to read this file.") from None
