"""A graph in a workspace file."""

from collections.abc import Callable
from types import NoneType
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from clustering.graph import Graph, Origin, Points, Projection
from clustering.graph.modes import SIDES
from clustering.support.arrays import Floats, Index
from clustering.workspace.archive import (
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
from clustering.workspace.records import read_keys, read_rows, read_shaping, write_keys, write_rows

_ONE_TYPE = ("string", "boolean", "date", "time", "bytes", "empty")


def write_graph(out: Writer, folder: str, graph: Graph) -> dict[str, Any]:
    origin, projection, points = graph.origin, graph.projection, graph.points
    foes = None if graph.opposed is None else sparse.triu(graph.opposed, format="coo")
    return {
        "nodes": out.table(f"{folder}/nodes", {"name": pa.array(graph.names, pa.large_string())}),
        "edges": _write_edges(out, f"{folder}/edges", *graph.edges()),
        "attributes": write_frame(out, f"{folder}/attributes", graph.attributes),
        "notes": graph.notes,
        "origin": {
            "kind": origin.kind,
            "name": origin.name,
            "sha256": origin.sha256,
            "options": origin.options,
            "preparation": origin.preparation,
        },
        "keys": write_keys(out, f"{folder}/keys", graph),
        "records": write_rows(out, f"{folder}/records", graph.rows) if graph.has_records else None,
        "opposed": None
        if foes is None
        else _write_edges(out, f"{folder}/opposed", foes.row, foes.col, foes.data),
        "projection": projection and _write_projection(out, f"{folder}/projection", projection),
        "points": points and _write_points(out, f"{folder}/points", points),
    }


def read_graph(source: Reader, record: Any) -> Graph:
    names = texts(source.table(field(record, "nodes", str)), "name")
    require(len(set(names)) == len(names), "two nodes have the same name")
    adjacency = _read_edges(source, field(record, "edges", str), len(names))
    attributes = read_frame(source, field(record, "attributes", dict, NoneType), len(names))

    def optional(name: str, kind: type, read: Callable[[Reader, Any, int], Any]) -> Any:
        """A part that earlier releases did not write."""
        entry = field(record, name, kind, NoneType)
        return None if entry is None else read(source, entry, len(names))

    return Graph(
        adjacency,
        names,
        attributes,
        list_field(record, "notes", str),
        _origin(record.get("origin")),
        optional("keys", str, read_keys),
        optional("records", dict, read_rows),
        optional("opposed", str, _read_edges),
        optional("projection", dict, _read_projection),
        optional("points", dict, _read_points),
    )


def write_frame(out: Writer, name: str, frame: pd.DataFrame | None) -> dict[str, Any] | None:
    """Store a DataFrame. A column of mixed or nested values goes in as JSON text."""
    if frame is None or frame.columns.empty:
        return None
    frame = frame.rename(columns=str)
    mixed = [
        title
        for title, column in frame.items()
        if pd.api.types.is_object_dtype(column) and pd.api.types.infer_dtype(column) not in _ONE_TYPE
    ]
    for title in mixed:
        frame[title] = [to_json(None if value is pd.NA else value) for value in frame[title]]
    return {"table": out.table(name, pa.Table.from_pandas(frame, preserve_index=False)), "json": mixed}


def read_frame(source: Reader, record: Any, rows: int | None = None) -> pd.DataFrame | None:
    if record is None:
        return None
    frame = source.table(field(record, "table", str), rows).to_pandas().reset_index(drop=True)
    require(frame.columns.is_unique, "a table has two columns of the same name")
    for title in list_field(record, "json", str):
        frame[title] = pd.Series([from_json(text) for text in frame[title]], dtype=object)
    return frame


def _write_edges(out: Writer, name: str, sources: Index, targets: Index, weights: Floats) -> str:
    return out.table(name, {"source": sources, "target": targets, "weight": weights})


def _read_edges(source: Reader, entry: str, n_nodes: int) -> sparse.csr_array:
    """Kernels do not check their indices, so all that `Graph` takes on trust is checked here."""
    edges = source.table(entry)
    sources, targets = numbers(edges, "source", np.int32), numbers(edges, "target", np.int32)
    weights = numbers(edges, "weight", np.float64)
    require(((sources >= 0) & (sources < targets) & (targets < n_nodes)).all(), "an edge has a wrong end")
    require((np.isfinite(weights) & (weights > 0)).all(), "a weight is not a positive number")
    upper = sparse.csr_array((weights, (sources, targets)), shape=(n_nodes, n_nodes))
    require(upper.nnz == len(weights), "an edge is listed twice")
    return upper + upper.T


def _write_projection(out: Writer, folder: str, projection: Projection) -> dict[str, Any]:
    return {
        "whole": write_graph(out, f"{folder}/whole", projection.whole),
        "side": projection.side,
        "members": out.table(f"{folder}/members", {"node": projection.members}),
        "events": out.table(f"{folder}/events", {"node": projection.events}),
        "nearest": projection.nearest,
        "shaping": projection.shaping,
    }


def _read_projection(source: Reader, record: Any, n_nodes: int) -> Projection:
    require(field(record, "whole", dict).get("projection") is None, "a projection is projected again")
    whole = read_graph(source, record["whole"])
    members = numbers(source.table(field(record, "members", str), n_nodes), "node", np.int64)
    events = numbers(source.table(field(record, "events", str)), "node", np.int64)
    nodes = np.concatenate([members, events])
    require(((nodes >= 0) & (nodes < whole.n_nodes)).all(), "a projection has a wrong node")
    require(
        field(record, "side", str) in SIDES and field(record, "nearest", int) > 0, "a projection is wrong"
    )
    return Projection(whole, record["side"], members, events, record["nearest"], read_shaping(record))


def _write_points(out: Writer, name: str, points: Points) -> dict[str, Any]:
    """One long column, since points may have thousands of coordinates."""
    values, dimensions = points.coordinates.ravel(), points.coordinates.shape[1]
    table = out.table(name, {"value": values})
    return {"table": table, "dimensions": dimensions, "neighbours": points.neighbours}


def _read_points(source: Reader, record: Any, n_nodes: int) -> Points:
    dimensions, neighbours = field(record, "dimensions", int), field(record, "neighbours", int)
    values = numbers(source.table(field(record, "table", str), n_nodes * dimensions), "value", np.float64)
    require(min(dimensions, neighbours) > 0 and np.isfinite(values).all(), "the points are wrong")
    return Points(values.reshape(n_nodes, dimensions), neighbours)


def _origin(record: Any) -> Origin:
    require(field(record, "kind", str) in ("file", "demo", "memory"), "the graph's origin is unknown")
    return Origin(
        kind=record["kind"],
        name=field(record, "name", str),
        sha256=field(record, "sha256", str, NoneType),
        options=field(record, "options", dict),
        preparation=tuple(list_field(record, "preparation", dict)),
    )
