"""Reading beside a caller who wants progress, and may cancel at any moment."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from clustering.io.reading import Reading
from clustering.support.progress import Progress

_Result = TypeVar("_Result")

_SECONDS_A_REPORT = 0.1


class _Abandoned(BaseException):
    """Ends a reading that nobody waits for. No reader may mistake it for a fault of the file."""


def watched(work: Callable[[], _Result], reading: Reading, progress: Progress) -> _Result:
    """Do `work` on another thread, and report on this one.

    Arrow and SciPy cannot be interrupted, and one of their steps takes many seconds on a large file. This way
    the caller is free at once, and the work ends at its next report.
    """
    outcome: Future[_Result] = Future()
    latest, abandoned = [(0.0, "Opening the file")], []

    def note(done: float, step: str) -> None:
        if abandoned:
            raise _Abandoned
        latest[0] = (done, step)

    def run() -> None:
        try:
            outcome.set_result(work())
        except _Abandoned:
            pass
        except BaseException as error:
            outcome.set_exception(error)

    progress(*latest[0])
    reading.progress = note
    threading.Thread(target=run, name="reading", daemon=True).start()
    try:
        while not wait([outcome], _SECONDS_A_REPORT).done:
            progress(*latest[0])
    finally:
        abandoned.append(True)
    result = outcome.result()
    progress(1.0, "Read")
    return result
