"""Time and peak memory of one contender, in a process of its own so that nothing else counts."""

import ctypes
import gc
import multiprocessing
import os
import re
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from clustering import Graph, generators
from clustering.support.arrays import Labels

Load = Callable[[], tuple[Graph, Labels | None]]
"""Gives a graph, and its planted groups if it has any."""

Prepare = Callable[[Graph], Callable[[], Any]]
"""Converts a graph for a contender, off the clock, and gives the call to be timed."""

Judge = Callable[[Graph, Labels | None, Any], str]
"""Says how good the call's result is."""

_THREAD_SETTINGS = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS")
_ENOUGH_SECONDS = 20


class Measurement(NamedTuple):
    seconds: float  # the best of the repeats
    memory: float  # bytes at the peak, beyond the graph; NaN except on Linux
    edges: int
    quality: str


def measure(
    load: Load, prepare: Prepare, judge: Judge, threads: int, repeats: int, limit: float
) -> Measurement | str:
    """A measurement, or why there is none. `limit` is in seconds, and covers loading too."""
    os.environ.update(dict.fromkeys(_THREAD_SETTINGS, str(threads)))
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure_here, args=(sender, load, prepare, judge, repeats))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(limit) else f"stopped after {limit:g} s"
    except EOFError:
        return "failed"
    finally:
        process.kill()
        process.join()


def _measure_here(sender: Connection, load: Load, prepare: Prepare, judge: Judge, repeats: int) -> None:
    try:
        prepare(generators.lfr(2000))()  # imports, and compiles or loads the kernels
    except ImportError as error:
        sender.send(f"needs {error.name}")
        return
    graph, planted = load()
    times: list[float] = []
    peaks = []
    while len(times) < repeats and sum(times) < _ENOUGH_SECONDS:
        result = None
        run = prepare(graph.replace())  # a graph with no hierarchy, spectrum or components remembered
        before = _reset_peak()
        started = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - started)
        peaks.append(_peak() - before)
    quality = judge(graph, planted, result)
    sender.send(Measurement(min(times), peaks[-1], graph.n_edges, quality))


def _reset_peak() -> float:
    """Hand freed memory back, so that reusing it counts, and let the peak start from here."""
    gc.collect()
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)
    try:
        Path("/proc/self/clear_refs").write_text("5")
    except OSError:
        return float("nan")
    return _peak()


def _peak() -> float:
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text()):
            return 1024.0 * int(found[1])
    return float("nan")
