"""Nodes and edges that come together: in several files, in one archive, or as two parts of one text."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.io.options import LIMITS
from clustering.io.reading import Reading, examples
from clustering.io.source.decoding import decoded
from clustering.io.source.unpacking import EDGE_WORDS, NODE_WORDS, Content, opened
from clustering.io.tables import columns

ALL_MEMBERS = "*"

_MOST_TRIED = 8  # files, each of which is read to see whether it holds nodes or edges
_LARGEST_IN_PARTS = 20_000_000  # bytes; two tables in one text are typed, or saved from one sheet
_PART_TITLE = "|".join(sorted(EDGE_WORDS | NODE_WORDS)).encode()
_BREAK = re.compile(rb"(?im)^(?:[#*\[ ]*+(?:%s)[\]:]?)?[,;\t ]*+\n" % _PART_TITLE)


def bundled(files: Sequence[Any]) -> Any:
    """Several paths or open files as one: an archive in memory, which is the same for the same files."""
    if len(files) < 2:
        if not files:
            raise InputError("Found no edges: the list of files is empty.")
        return files[0]
    bundle = io.BytesIO()
    with zipfile.ZipFile(bundle, "w") as archive:
        for file in files:
            reading = Reading()
            content = opened(file, reading)
            # A workbook is a zip itself, and stays whole.
            name, taken = content.name, archive.namelist()
            archive.writestr(
                zipfile.ZipInfo(f"{len(taken) + 1} {name}" if name in taken else name), content.data
            )
        bundle.name = " + ".join(archive.namelist()[:3]) + " …" * (len(files) > 3)
    return bundle


class Bundle:
    """A file that may be an archive, and can be opened again at any of its members."""

    def __init__(self, file: Any, reading: Reading, graph_of: Callable[[Content, Reading], Graph]) -> None:
        self._file, self._reading, self._graph_of = file, reading, graph_of
        self._start = None
        with suppress(OSError, ValueError, AttributeError):
            self._start = (
                0 if isinstance(file, str | os.PathLike) else file.tell() if file.seekable() else None
            )
        self._taken: list[str] = []

    def content(self) -> Content:
        """What holds the edges. Where the members' names leave that open, their contents decide."""
        reading = self._reading
        everything = reading.options["member"] == ALL_MEMBERS
        try:
            content = opened(self._file, reading) if not everything else self._member(None, reading)
            self._taken = [reading.used.get("member", "")]
            return content
        except InputError as error:
            members = reading.choices.get("member", ())
            if self._start is None or not error.remedies or len(members) < 2:
                raise
            likely = [remedy["member"] for remedy in error.remedies.values()]
            remedies = error.remedies
        tables = self._node_tables(likely) if len(members) <= _MOST_TRIED else ()
        self._taken = [
            name for name in (members if len(members) > _MOST_TRIED else likely) if name not in tables
        ]
        if everything or len(self._taken) == 1:
            return self._joined_up()
        together = {"Read them all as one table": {"member": ALL_MEMBERS}} if self._are_alike() else {}
        raise InputError(
            f"There are several files that could be meant: {examples(self._taken)}. Choose one with member"
            + (f', or all with member="{ALL_MEMBERS}".' if together else "."),
            remedies=together
            | {caption: way for caption, way in remedies.items() if way["member"] not in tables},
        )

    def with_nodes(self, graph: Graph) -> Graph:
        """`graph` with the attributes in every other member that describes its nodes."""
        from clustering.io.nodes import joined

        others = [name for name in self._reading.choices.get("member", ()) if name not in self._taken]
        named = [name for name in others if NODE_WORDS.intersection(columns.words(name))]
        for name in (others if len(others) < _MOST_TRIED else named[:1]) if self._start is not None else ():
            if found := self._describing(name, graph, any_share=name in named):
                graph = joined(graph, *found)
        return graph

    def _side(self, member: str | None) -> Reading:
        options = self._reading.options
        shared = [*(limit.name for limit in LIMITS), "node_key", "node_match"]
        side = Reading({**{name: options[name] for name in shared}, "member": member})
        side.progress = lambda done, step: self._reading.report(0, "Looking through the files")
        return side

    def _rewound(self) -> Any:
        if hasattr(self._file, "seek") and self._start is not None:
            self._file.seek(self._start)
        return self._file

    def _member(self, name: str | None, reading: Reading) -> Content:
        side = self._side(name)
        try:
            return opened(self._rewound(), side)
        finally:
            reading.name, reading.size = side.name, max(side.size, reading.size)
            reading.choices |= side.choices

    def _node_tables(self, names: list[str]) -> set[str]:
        """The members that describe the nodes of another."""
        tables: set[str] = set()
        for name in names:
            with suppress(InputError):
                if name not in tables:
                    side = self._side(name)
                    side.options["weight"] = "none"
                    graph = self._graph_of(opened(self._rewound(), side), side)
                    tables |= {other for other in names if other != name and self._describing(other, graph)}
        return tables

    def _describing(self, name: str, graph: Graph, any_share: bool = False) -> tuple[Any, Reading] | None:
        """A member's table and its reading, if it has a row for most nodes and holds no edges itself."""
        from clustering.io.nodes import heads_nodes, node_table
        from clustering.io.tables.profiles import Sample, kinship

        side = self._side(name)
        try:
            table = node_table(self._rewound(), side, heads_nodes(graph))
        except InputError:
            return None
        side.name, known, profiles = name, {*graph.names, *graph.display_names}, Sample(table).columns[:10]
        for key in profiles:
            matches = sum(cell in known for cell in key.counts)
            if any_share and matches:
                return table, side
            most = (
                matches > 0.5 * min(graph.n_nodes, len(key.counts)) and len(table.grid) > 0.3 * graph.n_nodes
            )
            if most and len(key.counts) > 0.95 * len(key.filled):
                edges = columns.end_columns((table.header or [])[:100]) or any(
                    other is not key and kinship(key, other) > 0.7 for other in profiles[:2]
                )
                return None if edges else (table, side)
        return None

    def _texts(self) -> list[bytes]:
        contents = [self._member(name, self._reading) for name in self._taken]
        return [decoded(content.data, self._side(None)) for content in contents]

    def _are_alike(self) -> bool:
        """Whether the members are parts of one table, going by their first lines."""
        with suppress(InputError):
            lines = {text.partition(b"\n")[0] for text in self._texts()}
            numbers = all(re.fullmatch(rb"\d+[-\d.,;\t ]+", line) for line in lines)
            return numbers or (len(lines) == 1 and bool(re.match(rb'[\w"#,;][^{]*[,;\t]', min(lines))))
        return False

    def _joined_up(self) -> Content:
        reading, content = self._reading, self._member(self._taken[0], self._reading)
        reading.notes.append(f"Read the edges in {examples(self._taken, 12)}.")
        if len(self._taken) == 1:
            reading.used["member"] = self._taken[0]
            return content
        reading.used["member"], texts = ALL_MEMBERS, self._texts()
        headers = {text.partition(b"\n")[0] for text in texts}
        named = any(columns.end_columns(re.split("[,;\t]", line.decode()), strictly=True) for line in headers)
        if named and len(headers) > 1:
            raise InputError(
                f"The files have different columns: {examples(sorted(map(bytes.decode, headers)))}."
            )
        reading.size = sum(map(len, texts))
        return replace(content, data=b"\n".join(texts), typed=True)


def in_parts(text: bytes) -> tuple[bytes, bytes] | None:
    """The edges and the nodes of a text that has a table of each, with every line where it was."""
    if len(text) > _LARGEST_IN_PARTS:
        return None
    start = re.split(rb"[,;\t\n]", text[:300].lstrip(b"#*[ \n"))
    if not any(
        columns.is_heading(cell := word.decode(errors="ignore")) or _is_title(cell) for word in start[:2]
    ):
        return None
    cuts = [0, *(at for match in _BREAK.finditer(text) for at in match.span()), len(text)]
    parts = [(start, stop) for start, stop in zip(cuts[::2], cuts[1::2], strict=True) if stop > start]
    if len(parts) != 2:
        return None
    texts = [b"\n" * text.count(b"\n", 0, start) + text[start:stop] for start, stop in parts]
    headers = [re.split("[,;\t]", part.lstrip().partition(b"\n")[0].decode())[:100] for part in texts]
    for edges, nodes in ((0, 1), (1, 0)):
        is_edges = [columns.end_columns(header, strictly=True) for header in headers]
        if is_edges[edges] and not is_edges[nodes] and columns.key_column(headers[nodes][:1]) == 0:
            return texts[edges], texts[nodes]
    return None


def _is_title(cell: str) -> bool:
    return columns.plain(cell) in {*EDGE_WORDS, *NODE_WORDS, "source", "from"}
