"""The canvas's events as corrections. The canvas knows clusters by their ids, and nodes by their numbers."""

from typing import Any

import numpy as np

from clustering import edit
from clustering.errors import InputError
from clustering.result import Clustering

EDITS = ("rename", "recolour", "note", "merge", "split", "move", "make")


def edited(result: Clustering, kind: str, level: int, **arguments: Any) -> Clustering:
    """`result` at `level`, after an event of one of the kinds in `EDITS`."""
    result = result.at_level(level)
    for name in arguments.keys() & {"cluster", "to"}:
        arguments[name] = _number(result, arguments[name])
    if "clusters" in arguments:
        arguments["clusters"] = [_number(result, each) for each in arguments["clusters"]]
    if "nodes" in arguments:
        arguments["nodes"] = [result.graph.names[node] for node in arguments["nodes"]]
    return getattr(edit, "move" if kind == "make" else kind)(result, **arguments)


def _number(result: Clustering, cluster_id: int) -> int:
    found = np.flatnonzero(result.ids == cluster_id)
    if not len(found):
        raise InputError("That cluster is no longer there.")
    return int(found[0])
