"""A run's levels, annotations, colours and history in a workspace file. Each part is optional."""

import re
from dataclasses import replace
from itertools import pairwise
from types import NoneType
from typing import Any

import numpy as np
import pyarrow as pa

from clustering.levels import Annotation, Level, Series, Step, parents
from clustering.methods.registry import METHOD_NAMES
from clustering.result import Clustering
from clustering.support.arrays import Labels, read_only
from clustering.workspace.archive import Reader, Writer, field, list_field, numbers, require, texts

_COLOUR = re.compile("#[0-9A-Fa-f]{6}")


def write_history(out: Writer, folder: str, run: Clustering) -> dict[str, Any]:
    series = run.nested
    palette = {"id": pa.array(run.palette, pa.int64()), "colour": pa.array(run.palette.values(), pa.string())}
    return {
        "levels": [
            {
                "labels": None
                if level.labels is run.labels
                else write_labels(out, f"{folder}/{at}", level.labels),
                "ids": out.table(f"{folder}/{at}/ids", {"id": level.ids}),
                "warnings": level.warnings,
                "details": level.details,
            }
            for at, level in enumerate(series.levels)
        ],
        "default_level": series.default,
        "next_id": series.next_id,
        "origin": run.origin._asdict(),
        "edits": [step._asdict() for step in run.edits],
        "annotations": [{"id": cluster_id, **each._asdict()} for cluster_id, each in run.annotations.items()],
        "palette": out.table(f"{folder}/palette", palette) if run.palette else None,
    }


def read_history(source: Reader, record: Any, run: Clustering) -> Clustering:
    if "levels" not in record:
        return replace(run, origin=Step("cluster" if run.method in METHOD_NAMES else "given", {}))
    levels = [_level(source, each, run) for each in list_field(record, "levels", dict)]
    own = [place for place, level in enumerate(levels) if level.labels is run.labels]
    series = Series(tuple(levels), field(record, "default_level", int), field(record, "next_id", int))
    require(len(own) == 1 and 0 <= series.default < len(levels), "a run is not among its levels")
    ids = np.concatenate([level.ids for level in levels])
    require(len(np.unique(ids)) == len(ids) and ids.min(initial=0) >= 0, "two clusters have the same id")
    require(ids.max(initial=-1) < series.next_id < 2**31, "a cluster's id is out of range")
    for coarse, fine in pairwise(levels):
        is_nested = (parents(fine.labels, coarse.labels)[fine.labels] == coarse.labels).all()
        require(is_nested, "a run's levels are not nested")

    annotations = {
        field(each, "id", int): Annotation(*(field(each, name, str) for name in Annotation._fields))
        for each in list_field(record, "annotations", dict)
    }
    palette = {}
    if entry := field(record, "palette", str, NoneType):
        table = source.table(entry)
        palette = dict(zip(numbers(table, "id", np.int64).tolist(), texts(table, "colour"), strict=True))
    colours = {*palette.values(), *(each.colour for each in annotations.values() if each.colour)}
    require(all(map(_COLOUR.fullmatch, colours)), "a colour is wrong")
    return replace(
        run,
        series=series,
        level=own[0],
        origin=_step(record.get("origin")),
        edits=tuple(map(_step, list_field(record, "edits", dict))),
        annotations=annotations,
        palette=palette,
    )


def write_labels(out: Writer, folder: str, labels: Labels) -> str:
    return out.table(f"{folder}/labels", {"cluster": labels})


def read_labels(source: Reader, entry: str, n_nodes: int) -> Labels:
    labels = numbers(source.table(entry, n_nodes), "cluster", np.int64)
    in_range = ((labels >= 0) & (labels < n_nodes)).all()
    require(in_range and np.bincount(labels).all(), "a run's clusters are misnumbered")
    return read_only(labels)


def _level(source: Reader, record: Any, run: Clustering) -> Level:
    entry = field(record, "labels", str, NoneType)
    labels = run.labels if entry is None else read_labels(source, entry, run.graph.n_nodes)
    ids = numbers(source.table(field(record, "ids", str), int(labels.max(initial=-1)) + 1), "id", np.int64)
    return Level(labels, read_only(ids), list_field(record, "warnings", str), field(record, "details", dict))


def _step(record: Any) -> Step:
    kinds = zip(Step._fields, (str, dict, int, str), strict=True)
    return Step(*(field(record, name, kind) for name, kind in kinds))
