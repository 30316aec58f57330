"""A timeline in a workspace file. The library's `temporal` is imported only for a file that has one."""

from __future__ import annotations

from dataclasses import asdict
from types import NoneType
from typing import TYPE_CHECKING, Any

import numpy as np

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.workspace.archive import Damaged, Reader, Writer, field, list_field, numbers, require

if TYPE_CHECKING:
    from clustering.temporal import Timeline
    from clustering.temporal.identities import Event
    from clustering.temporal.windows import Windows

_NUMBER = (int, float)
_LENGTH = (str, int, float, NoneType)
_SETTINGS = {"window": _LENGTH, "step": _LENGTH, "method": (str,), "seed": (int,), "memory": _NUMBER}
_DATES = (-62_135_596_800, 253_402_300_800)  # the years 1 to 9999, in seconds from 1970


def write_timeline(out: Writer, folder: str, story: Timeline, graph: Graph) -> dict[str, Any]:
    if story.graph.names is not graph.names and story.graph.names != graph.names:
        raise InputError(
            "The timeline was made on another graph than the workspace's, so it cannot be saved."
        )
    windows = story.windows
    spans = {"start": windows.starts, "end": windows.ends, "records": story.records}
    members = dict(zip(("window", "node", "cluster"), story.entries, strict=True))
    return {
        "settings": story.settings,
        "axis": asdict(windows.axis),
        "length": windows.length.written,
        "step": windows.step.written,
        "windows": out.table(f"{folder}/windows", spans),
        "members": out.table(f"{folder}/members", members),
        "events": [event._asdict() for event in story.history],
        "names": story.own_names,
        "notes": story.notes,
        "warnings": story.warnings,
    }


def read_timeline(source: Reader, record: Any, graph: Graph) -> Timeline:
    from clustering.temporal import Timeline
    from clustering.temporal.identities import Frame

    require(graph.unprojected.rows.times is not None, "it has a timeline, but its records have no time")
    spans, members = (source.table(field(record, name, str)) for name in ("windows", "members"))
    windows = _windows(record, numbers(spans, "start", np.float64), numbers(spans, "end", np.float64))
    places, nodes, ids = (numbers(members, name, np.int64) for name in ("window", "node", "cluster"))
    fits = (places >= 0) & (places < len(windows)) & (nodes >= 0) & (nodes < graph.n_nodes)
    in_order = (np.diff(places * graph.n_nodes + nodes) > 0).all()
    require(len(ids) and fits.all() and in_order, "the timeline does not fit the graph")
    k = len(np.unique(ids))
    require(ids.min() == 0 and ids.max() == k - 1, "the timeline's clusters are numbered wrongly")
    cuts = np.searchsorted(places, np.arange(1, len(windows)))

    settings, given = field(record, "settings", dict), field(record, "names", dict)
    for name, kinds in {**_SETTINGS, "date_order": (str, NoneType)}.items():
        settings[name] = field(settings, name, *kinds)
    names = {int(cluster): field(given, cluster, str) for cluster in given}
    require(all(0 <= cluster < k for cluster in names), "a name belongs to no cluster of the timeline")
    return Timeline(
        graph=graph,
        windows=windows,
        frames=tuple(map(Frame, np.split(nodes, cuts), np.split(ids, cuts))),
        history=tuple(_event(each, len(windows), k) for each in list_field(record, "events", dict)),
        records=numbers(spans, "records", np.int64),
        settings=settings,
        notes=tuple(list_field(record, "notes", str)),
        warnings=tuple(list_field(record, "warnings", str)),
        own_names=names,
    )


def _windows(record: Any, starts: np.ndarray, ends: np.ndarray) -> Windows:
    from clustering.support.times import Axis
    from clustering.temporal.windows import Length, Windows

    fault, given = "the timeline's windows are wrong", field(record, "axis", dict)
    axis = Axis(
        field(given, "kind", str),
        field(given, "unit", *_NUMBER, NoneType),
        field(given, "offset", *_NUMBER),
        field(given, "date_order", str, NoneType),
    )
    require(axis.kind in ("date", "clock", "year", "number") and len(starts), fault)
    require(np.isfinite(starts).all() and (starts < ends).all() and (np.diff(starts) > 0).all(), fault)
    require(axis.kind != "date" or _DATES[0] <= starts[0] <= starts[-1] < _DATES[1], fault)
    try:
        return Windows(axis, starts, ends, *(Length.of(record.get(name)) for name in ("length", "step")))
    except InputError:
        raise Damaged(fault) from None


def _event(record: Any, n_windows: int, k: int) -> Event:
    from clustering.temporal.identities import Event

    before, after = (tuple(list_field(record, side, int)) for side in ("before", "after"))
    event = Event(field(record, "window", int), field(record, "kind", str), before, after)
    sides = {"born": (0, 1), "ended": (1, 0), "merged": (2, 1), "split": (1, 2)}.get(event.kind)
    fits = 0 <= event.window < n_windows and all(0 <= cluster < k for cluster in event.clusters)
    require(fits and sides == (min(len(before), 2), min(len(after), 2)), "an event of the timeline is wrong")
    return event
