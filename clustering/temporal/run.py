"""The outline of a timeline: cut, remember, cluster, steady and follow."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.methods.registry import get_method
from clustering.methods.run import cluster
from clustering.parameters import SEED, Parameter, checked
from clustering.prepare.options import DATE_ORDER
from clustering.prepare.records import times_of
from clustering.result import Clustering
from clustering.support.arrays import Ints, Labels
from clustering.support.progress import Progress, silent, stage
from clustering.support.wording import counted
from clustering.temporal.identities import Event, Frame, followed
from clustering.temporal.links import links_by_window
from clustering.temporal.proposals import Proposal, proposals
from clustering.temporal.story import Timeline
from clustering.temporal.windows import Length, Windows, cut, default_length, with_meaning

MEMORY = Parameter(
    "memory",
    float,
    0.75,
    "Memory",
    "The share of the past that is kept from one window to the next. More gives steadier groups. "
    "With 0, each window is clustered on its own.",
    low=0,
    high=0.95,
    usual=(0, 0.95),
)
WINDOW = Parameter(
    "window",
    str,
    None,
    "Window",
    "How long each window is: 30min, 1h, 7D, 2W, 1M, 1Q or 1Y, or a number in the file's own unit. "
    "By default, a round length that gives up to 40 windows.",
)
STEP = Parameter(
    "step", str, None, "Step", "How far apart the windows start. Less than a window makes them overlap."
)

_CROWDED = 0.95  # of the records in one window: a few stray dates have probably stretched the axis
_RESTLESS = 0.25  # events for each cluster and window, above which the story is mostly noise


def timeline(
    graph: Graph,
    window: Any = None,
    step: Any = None,
    method: str = "auto",
    seed: int = 0,
    memory: float = MEMORY.default,
    date_order: str | None = None,
    progress: Progress | None = None,
    **parameters: Any,
) -> Timeline:
    """Cluster each window of time, and follow the clusters as they form, merge, split and end.

    A window is clustered together with a fading memory of the earlier ones, so that noise does not reshuffle
    the groups. Where it contradicts them, and the next window agrees, the past is dropped at once.

    Parameters
    ----------
    graph
        A graph whose records have a time.
    window
        A length such as "1h", "7D" or "1M", a timedelta, or a number in the file's own unit. By default, a
        round length that gives up to 40 windows. One that gives over 1,000 is an `InputError`.
    step
        How far apart the windows start. By default, one window.
    method, seed, progress, parameters
        As for `cluster`. With a `k` or a `level`, each window has the method's clusters without steadying.
    memory
        The share of the past that is kept from one window to the next. With 0, each stands alone.
    date_order
        "dmy", "mdy" or "ymd", for dates such as 03/04/2024. If the column leaves that open, it must be given.

    >>> from clustering.demos import load_demo
    >>> story = timeline(load_demo("reorganisation"), window="1W")
    >>> story.events()["kind"].tolist()
    ['merged', 'born', 'split', 'ended']
    """
    if not isinstance(graph, Graph):
        raise InputError(f"Expected a Graph, not {type(graph).__name__}. Use read_graph or as_graph first.")
    seed, memory, progress = SEED.check(seed), MEMORY.check(memory), progress or silent
    checked(get_method(method).parameters, {n: v for n, v in parameters.items() if n != "level"}, method)
    window = None if window is None else Length.of(window).written
    step = None if step is None else Length.of(step, "step").written
    progress(0.0, "Reading the times")
    times = with_meaning(times_of(graph, DATE_ORDER.check(date_order)), window or step)
    windows = cut(times, window or default_length(times, graph.unprojected.rows).written, step)
    links, records = links_by_window(graph, times, windows, stage(progress, 0, 0.05))
    busy = [place for place, each in enumerate(links) if len(each.weights)]
    if not busy:
        raise InputError("No window has an edge: the rows that have a time join no two nodes.")

    found: list[Proposal] = []

    def report(*_: object) -> None:
        progress(0.05 + 0.9 * len(found) / len(busy), f"{len(found):,} of {counted(len(busy), 'window')}")

    clusterer, rng = _Clusterer(method, seed, parameters, report), np.random.default_rng(seed)
    for proposal in proposals(
        [links[at] for at in busy], graph.n_nodes, clusterer, memory, windows.fresh_share, rng
    ):
        found.append(proposal)
    is_free = all(parameters.get(name) is None for name in ("k", "level"))
    busy_frames, events = followed(found, graph.n_nodes, bool(memory) and is_free, report)

    frames = [Frame(np.zeros(0, np.int64), np.zeros(0, np.int64))] * len(windows)
    for place, frame in zip(busy, busy_frames, strict=True):
        frames[place] = frame
    events = [event._replace(window=busy[event.window]) for event in events]
    warnings = (*clusterer.warnings(), *_doubts(windows, records, busy_frames, events))
    settings = {"window": window, "step": step, "method": method, "seed": seed, "memory": memory}
    settings |= {"date_order": date_order, **parameters}
    progress(1.0, "Done")
    return Timeline(graph, windows, tuple(frames), tuple(events), records, settings, times.notes, warnings)


class _Clusterer:
    """Runs the method on one window after another, and keeps the fullest for a verdict."""

    def __init__(self, method: str, seed: int, parameters: dict[str, Any], progress: Progress) -> None:
        self._run = lambda graph: cluster(graph, method, seed, progress, **parameters)
        self._fullest: Clustering | None = None
        self._refusals: list[InputError] = []

    def __call__(self, graph: Graph) -> Labels:
        try:
            result = self._run(graph)
        except InputError as error:  # such as a k above the nodes of a quiet window
            self._refusals.append(error)
            return graph.components
        if self._fullest is None or graph.n_edges > self._fullest.graph.n_edges:
            self._fullest = result
        return result.labels

    def warnings(self) -> list[str]:
        """What the method says of the fullest window. If it has refused every window, that is raised."""
        if (result := self._fullest) is None:
            raise self._refusals[0]
        found = [f"In the fullest window: {warning}" for warning in result.warnings]
        if not found and result.verdict.evidence != "strong":
            found.append(f"Even in the fullest window, the groups are in doubt. {result.verdict.why}")
        if self._refusals:
            found.append(f"Some windows were only cut into their connected pieces: {self._refusals[0]}")
        return found


def _doubts(windows: Windows, records: Ints, frames: Sequence[Frame], events: Sequence[Event]) -> list[str]:
    if len(frames) == 1:
        return ["All records fall in one window, so nothing can change. Choose a shorter window."]
    if len(windows) > 2 and records.max() > _CROWDED * records.sum():
        return [
            f"Nearly all records fall in one window, that of {windows.label(int(records.argmax()))}. If the "
            "other times are mistakes, leave them out with a start and an end."
        ]
    groups = sum(len(np.unique(frame.ids)) for frame in frames)
    if len(events) > max(_RESTLESS * groups, len(frames)):
        return [
            f"The groups hardly last: there are {counted(len(events), 'event')} in "
            f"{counted(len(frames), 'window')}. Many may be noise. Try a longer window or more memory."
        ]
    return []
