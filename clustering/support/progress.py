"""Progress reports. A caller cancels a run by raising an exception from its callback."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share of the work that is done, from 0 to 1, and a few words on the current step."""


def silent(done: float, step: str) -> None:
    """Ignore a progress report."""


def stage(progress: Progress, start: float, stop: float) -> Progress:
    """A callback for the part of the work that lies between `start` and `stop`."""
    return lambda done, step: progress(start + (stop - start) * done, step)
