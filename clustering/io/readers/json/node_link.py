"""Node-link JSON (networkx, d3, vis.js, graphology, Cytoscape, VOSviewer), and plain lists."""

import json
from collections.abc import Iterator
from typing import Any

from clustering.errors import InputError
from clustering.io.assembly.attributes import truth
from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.assembly.names import as_text, tidy
from clustering.io.grids.grid import Grid, Table
from clustering.io.reading import Reading, examples, quoted
from clustering.io.tables import columns
from clustering.io.tables.shapes import edges_of

_Object = dict[str, Any]

_NODE_LISTS = ("nodes", "vertices")
_EDGE_LISTS = ("links", "edges", "relationships", "connections")
_WRAPPERS = ("elements", "graph", "graphs", "network", "data")
_INNER_VALUES = ("data", "attributes", "properties", "metadata", "position", "weights", "scores")
_IDS = ("id", "key", "_id", "node", "name", "label")


def node_link_table(document: Any, reading: Reading) -> EdgeTable:
    graph = _unwrapped(document, reading)
    if isinstance(graph, list):
        if graph and all(isinstance(row, list) and not any(map(_is_nested, row)) for row in graph):
            return _from_rows(graph, reading)
        graph = _from_elements(graph)
    if not isinstance(graph, dict):
        raise InputError("Found no edges: the JSON holds a single value.")
    if not _holds_graph(graph):
        graph = _from_neighbours(graph)

    records = Records(reading)
    options = graph.get("options")
    kind = options.get("type") if isinstance(options, dict) else None
    records.directed = kind != "undirected" if kind else truth(graph.get("directed"))
    nodes = list(_nodes(_first(graph, _NODE_LISTS) or _items(graph)))
    ids = _ids(nodes)
    for name, node in zip(ids, nodes, strict=True):
        records.node(name, node)
    edges = [*_edges(_first(graph, _EDGE_LISTS), reading), *_adjacent(graph.get("adjacency"), ids)]
    if _by_position(edges, ids, nodes):
        edges = [(ids[source], ids[target], values) for source, target, values in edges]
        reading.notes.append("The edges name their nodes by position in the list of nodes.")
    for edge in edges:
        undirected = edge[2].pop("undirected", None) is True  # graphology's mark in a mixed graph
        records.edge(*edge, directed=False if undirected else None)
    return records.table()


def _is_nested(value: Any) -> bool:
    return isinstance(value, list | dict)


def _first(graph: _Object, keys: tuple[str, ...]) -> Any:
    return next((value for key, value in graph.items() if key.lower() in keys and _is_nested(value)), [])


def _items(graph: _Object) -> list[Any]:
    """VOSviewer's nodes. Any JSON may have “items”, so they count only as objects with ids."""
    items = graph.get("items")
    are_nodes = isinstance(items, list) and all(isinstance(item, dict) and "id" in item for item in items)
    return items if items and are_nodes else []


def _holds_graph(value: Any) -> bool:
    keys = (*_NODE_LISTS, *_EDGE_LISTS)
    return isinstance(value, dict) and any(k.lower() in keys and _is_nested(v) for k, v in value.items())


def _unwrapped(value: Any, reading: Reading) -> Any:
    """The graph inside any wrappers."""
    if isinstance(value, list) and value and all(map(_holds_graph, value)):
        if all(len(part) == 1 for part in value):  # one part for the nodes and one for the edges
            return {key: inner for part in value for key, inner in part.items()}
        if len(value) > 1:
            reading.notes.append(f"The file holds {len(value):,} graphs. Read the first.")
        return value[0]
    if isinstance(value, dict) and not _holds_graph(value):
        if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):  # from pandas
            return [value["columns"], *value["data"]]
        for key in _WRAPPERS:
            inner = _unwrapped(value.get(key), reading)
            if _holds_graph(inner) or (isinstance(inner, list) and inner and all(map(_is_nested, inner))):
                return inner
        if columns.end_columns(list(value)[:100], strictly=True):
            return _from_columns(value)
    return value


def _from_columns(table: _Object) -> list[_Object]:
    """Edges from an object of columns, as pandas writes them, or from the object of one edge."""
    if not all(map(_is_nested, table.values())):
        return [table]
    rows: dict[Any, _Object] = {}
    for name, column in table.items():
        for row, cell in column.items() if isinstance(column, dict) else enumerate(column):
            rows.setdefault(row, {})[name] = cell
    return list(rows.values())


def _from_rows(rows: list[list[Any]], reading: Reading) -> EdgeTable:
    cells = [as_text(cell) for row in rows for cell in row]
    grid = Grid(Grid.of_rows(cells, list(map(len, rows)), []).cells)
    named = columns.end_columns(grid.row(0)[:100], strictly=True)
    table = Table(grid.between(1), grid.row(0)) if named else Table(grid)
    table.show(reading)
    return edges_of(table, reading)


def _from_elements(elements: list[Any]) -> _Object:
    """Cytoscape's single list of nodes and edges, or a list of edges alone."""
    graph: dict[str, list[Any]] = {"nodes": [], "edges": []}
    for element in elements:
        data = element.get("data") if isinstance(element, dict) else None
        is_node = isinstance(data, dict) and "source" not in element and not {"source", "target"} <= set(data)
        graph["nodes" if is_node else "edges"].append(element)
    return graph


def _from_neighbours(lists: _Object) -> _Object:
    """An object with each node's neighbours: as a list, or as an object with their weights or values."""
    edges: list[Any] = []
    for source, neighbours in lists.items():
        if isinstance(neighbours, dict) and not any(isinstance(v, list | str) for v in neighbours.values()):
            edges += [[source, target, value] for target, value in neighbours.items()]
        elif isinstance(neighbours, list) and not any(isinstance(v, dict) for v in neighbours):
            edges += [[source, *(end if isinstance(end, list) else [end])] for end in neighbours]
        else:
            raise InputError(
                f"Found no edges: the JSON has {examples(lists)}, but no “nodes” with “links” or “edges”."
            )
    return {"nodes": list(lists), "edges": edges}


def _flattened(record: _Object) -> _Object:
    """A record's own values with those it keeps in `data`, `attributes` and the like."""
    values = {
        key: value for key, value in record.items() if key not in _INNER_VALUES or not isinstance(value, dict)
    }
    for key in _INNER_VALUES:
        if isinstance(inner := record.get(key), dict):
            values = values | inner if key == "position" else inner | values
    return values


def _nodes(listed: Any) -> Iterator[_Object]:
    if isinstance(listed, dict):
        listed = [{**(node if isinstance(node, dict) else {}), "id": name} for name, node in listed.items()]
    for node in listed:
        if isinstance(node, list) and len(node) == 2 and isinstance(node[1], dict):
            node = {**node[1], "id": node[0]}
        values = _flattened(node) if isinstance(node, dict) else {"id": node}
        if isinstance(node, dict) and "key" in node and "id" not in node:  # graphology's key goes first
            if "id" in values:
                values["id attribute"] = values["id"]
            values["id"] = values.pop("key")
        position = values.get("pos")
        if isinstance(position, list) and len(position) == 2 and "x" not in values:
            values["x"], values["y"] = values.pop("pos")
        yield values


def _ids(nodes: list[_Object]) -> list[str]:
    """Each node's id, taken out of its values. Without ids, unique names serve, or else positions."""
    keys = {key.lower(): key for key in reversed(nodes[0])} if nodes else {}
    for key in (keys[wanted] for wanted in _IDS if wanted in keys):
        if key.lower() not in ("name", "label"):
            return [_name(node.pop(key, None)) for node in nodes]
        names = [tidy(_name(node.get(key))) for node in nodes]
        if len(set(names) - {""}) == len(nodes):
            return names
    return list(map(str, range(len(nodes))))


def _name(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False) if _is_nested(value) else as_text(value)


def _end(value: Any) -> Any:
    """d3 puts the node itself in the place of its id once a simulation has run."""
    if isinstance(value, dict):
        value = next((value[key] for key in (*_IDS[:4], "index", "name") if key in value), value)
    return _name(value) if _is_nested(value) else value


def _edges(listed: Any, reading: Reading) -> Iterator[tuple[Any, Any, _Object]]:
    keys: list[str] = []
    for number, edge in enumerate(listed.values() if isinstance(listed, dict) else listed, 1):
        if isinstance(edge, list) and len(edge) >= 2:
            extra = edge[-1] if len(edge) > 2 else {}
            yield _end(edge[0]), _end(edge[1]), extra if isinstance(extra, dict) else {"weight": edge[2]}
        elif isinstance(edge, dict):
            values = _flattened(edge)
            keys = keys or _end_keys(list(values), reading)
            yield _end(values.pop(keys[0], None)), _end(values.pop(keys[1], None)), values
        else:
            raise InputError(
                f"Edge number {number:,} is {quoted(json.dumps(edge))}, and not a pair of nodes."
            )


def _end_keys(keys: list[str], reading: Reading) -> list[str]:
    named = columns.end_columns(keys[:100]) or (
        (keys.index("s"), keys.index("t")) if {"s", "t"} <= set(keys) else None
    )
    ends = []
    for at, role in enumerate(("source", "target")):
        key = reading.settle(role, keys[named[at]] if named else None, keys)
        if key is not None:
            ends.append(keys[columns.chosen(key, keys, "key")])
    if len(ends) < 2:
        raise InputError(
            f"Found no edges: the records have {examples(keys, 6) or 'no keys'}, but no source and target. "
            "Name the two keys with source and target."
        )
    return ends


def _adjacent(lists: Any, ids: list[str]) -> Iterator[tuple[Any, Any, _Object]]:
    """The edges of networkx's adjacency form."""
    if lists is None:
        return
    if (
        not isinstance(lists, list)
        or len(lists) != len(ids)
        or not all(isinstance(row, list) for row in lists)
    ):
        raise InputError("The JSON's “adjacency” must hold a list of neighbours for each node.")
    for source, neighbours in zip(ids, lists, strict=True):
        for neighbour in neighbours:
            values = dict(neighbour) if isinstance(neighbour, dict) else {"id": neighbour}
            yield source, _end(values.pop("id", None)), values


def _by_position(edges: list[tuple[Any, Any, _Object]], ids: list[str], nodes: list[_Object]) -> bool:
    """Whether the ends count the nodes from 0, as in d3, and do not name them."""
    if not edges or not all(type(end) is int and 0 <= end < len(ids) for edge in edges for end in edge[:2]):
        return False
    without_ids = all(
        name == _name(node.get("name", node.get("label"))) for name, node in zip(ids, nodes, strict=True)
    )
    return without_ids or not {str(end) for edge in edges for end in edge[:2]} <= set(ids)
