"""Progress reports. A caller cancels a run by raising an exception from its callback."""

import threading
from collections.abc import Callable
from contextvars import copy_context
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

Progress = Callable[[float, str], None]
"""Called with the share of the work that is done, from 0 to 1, and a few words on the current step."""

COMPILING = "Compiling for this machine, which happens once"
compiling: set[object] = set()
"""The kernels that this process is compiling."""

_Result = TypeVar("_Result")

_SECONDS_A_REPORT = 0.2
_WATCHED = "clustering-watched"


def silent(done: float, step: str) -> None:
    """Ignore a progress report."""


def stage(progress: Progress, start: float, stop: float) -> Progress:
    """A callback for the part of the work that lies between `start` and `stop`."""
    return lambda done, step: progress(start + (stop - start) * done, step)


class _Abandoned(BaseException):
    """Ends work that nobody waits for. No handler may mistake it for a fault of the input."""


def watched(work: Callable[[Progress], _Result], progress: Progress, step: str = "Starting") -> _Result:
    """``work(report)`` on another thread, with its reports passed to `progress` on this one.

    A kernel, the compiler, Arrow and SciPy cannot be interrupted, and one call can take many seconds. So the
    last report is repeated while they run, and Ctrl+C or an exception from `progress` frees the caller at
    once. The work then ends at its next report. Work that is itself watched runs where it is.
    """
    if threading.current_thread().name == _WATCHED:
        return work(progress)
    news: SimpleQueue[tuple[str, Any]] = SimpleQueue()
    answers: SimpleQueue[bool] = SimpleQueue()

    def report(done: float, step: str) -> None:
        news.put(("report", (done, step)))
        if not answers.get():
            answers.put(False)
            raise _Abandoned

    def run() -> None:
        try:
            news.put(("result", work(report)))
        except _Abandoned:
            pass
        except BaseException as error:
            news.put(("error", error))

    done = 0.0
    threading.Thread(target=copy_context().run, args=(run,), name=_WATCHED, daemon=True).start()
    try:
        while True:
            try:
                kind, content = news.get(timeout=_SECONDS_A_REPORT)
            except Empty:
                kind, content = "silence", None
            if kind == "result":
                return content
            if kind == "error":
                raise content
            if kind == "silence":
                progress(done, COMPILING if compiling else step)
            else:
                done, step = content
                progress(done, step)
                answers.put(True)
    finally:
        answers.put(False)
