"""A clustering in a workspace file."""

from types import NoneType
from typing import Any

import numpy as np

from clustering.graph import Graph
from clustering.hierarchy import Hierarchy
from clustering.measures.coherence import EdgeLengths
from clustering.result import Clustering
from clustering.support.arrays import Labels
from clustering.workspace.archive import Reader, Writer, field, list_field, numbers, require
from clustering.workspace.graphs import read_frame, write_frame
from clustering.workspace.history import read_history, read_labels, write_history, write_labels


def write_run(out: Writer, folder: str, run: Clustering) -> dict[str, Any]:
    lengths = run.lengths and {"length": run.lengths.length, "score": run.lengths.score}
    return {
        "method": run.method,
        "parameters": run.parameters,
        "seed": run.seed,
        "seconds": float(run.seconds),
        "warnings": run.warnings,
        "details": run.details,
        "labels": write_labels(out, folder, run.labels),
        "curves": write_frame(out, f"{folder}/curves", run.curves),
        "lengths": lengths and out.table(f"{folder}/lengths", lengths),
        "hierarchy": run.hierarchy and _write_hierarchy(out, folder, run.hierarchy),
        **write_history(out, folder, run),
    }


def read_run(source: Reader, record: Any, graph: Graph) -> Clustering:
    labels = read_labels(source, field(record, "labels", str), graph.n_nodes)
    curves = read_frame(source, field(record, "curves", dict, NoneType))
    require(
        curves is None or ("k" in curves and all(kind.kind in "biuf" for kind in curves.dtypes)),
        "a run's curves are wrong",
    )
    run = Clustering(
        graph=graph,
        labels=labels,
        method=field(record, "method", str),
        parameters=field(record, "parameters", dict),
        seed=field(record, "seed", int),
        warnings=list_field(record, "warnings", str),
        curves=curves,
        hierarchy=_read_hierarchy(source, field(record, "hierarchy", dict, NoneType), graph.n_nodes),
        lengths=_read_lengths(source, field(record, "lengths", str, NoneType), graph.n_edges),
        details=field(record, "details", dict),
        seconds=float(field(record, "seconds", float, int)),
    )
    return read_history(source, record, run)


def _within(values: Labels, stop: int) -> bool:
    return bool(((values >= 0) & (values < stop)).all())


def _read_lengths(source: Reader, entry: str | None, n_edges: int) -> EdgeLengths | None:
    if entry is None:
        return None
    table = source.table(entry, n_edges)
    return EdgeLengths(numbers(table, "length", np.float32), numbers(table, "score", np.float32))


def _write_hierarchy(out: Writer, folder: str, hierarchy: Hierarchy) -> dict[str, str]:
    kept, gone = hierarchy.merges.T.copy()
    return {
        "leaves": out.table(f"{folder}/leaves", {"leaf": hierarchy.leaves}),
        "merges": out.table(f"{folder}/merges", {"kept": kept, "gone": gone}),
        "levels": out.table(f"{folder}/levels", {"k": hierarchy.k, "value": hierarchy.values}),
    }


def _read_hierarchy(source: Reader, record: Any, n_nodes: int) -> Hierarchy | None:
    if record is None:
        return None
    leaves = numbers(source.table(field(record, "leaves", str), n_nodes), "leaf", np.int64)
    pairs = source.table(field(record, "merges", str))
    kept, gone = numbers(pairs, "kept", np.int32), numbers(pairs, "gone", np.int32)
    levels = source.table(field(record, "levels", str), len(kept) + 1)
    k, steps = numbers(levels, "k", np.int64), np.arange(len(kept))

    fault = "a hierarchy's merges do not fit its nodes"
    require(_within(leaves, 2 * n_nodes) and (k == k[0] - np.arange(len(k))).all(), fault)
    require(np.isin(kept, leaves).all() and np.isin(gone, leaves).all(), fault)
    gone_at = np.full(2 * n_nodes, len(kept))
    gone_at[gone] = steps
    require((gone_at[gone] == steps).all() and (gone_at[kept] > steps).all(), fault)
    return Hierarchy(leaves, np.column_stack((kept, gone)), k, numbers(levels, "value", np.float64))
