"""Long work on a thread of its own, so that the page stays alive and the work can be cancelled."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from clustering.errors import InputError
from clustering.support.progress import Progress
from clustering.support.wording import duration
from pages.parts.state.visit import Visit
from pages.parts.ui.widgets import escape_markdown, show_error

_Value = TypeVar("_Value")

_QUICK_SECONDS = 0.4  # work that ends sooner shows no progress bar
_POLL_SECONDS = 0.2
_SLOW_SECONDS = 60


class _CancelledError(Exception):
    pass


class Job:
    """One call of ``work(progress)``. Cancelling takes effect at its next progress report."""

    def __init__(self, key: Hashable, work: Callable[[Progress], Any]) -> None:
        self.key = key
        self.value: Any = None
        self.error: Exception | None = None
        self.share, self.step = 0.0, ""
        self.cancelled = False
        self.finished = threading.Event()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def cancel(self) -> None:
        self.cancelled = not self.finished.is_set() or self.cancelled

    def _report(self, share: float, step: str) -> None:
        if self.cancelled:
            raise _CancelledError
        self.share, self.step = min(max(share, 0.0), 1.0), step

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.value = work(self._report)
        except MemoryError:
            self.error = InputError("This needs more memory than the machine has. Try a smaller graph.")
        except Exception as error:
            self.error = error
        finally:
            self.finished.set()


def background(
    visit: Visit,
    slot: str,
    key: Hashable,
    work: Callable[[Progress], _Value],
    caption: str,
    warning: str | None = None,
) -> _Value | None:
    """The value of ``work(progress)``, or None if it was cancelled, refused or not yet confirmed.

    The page waits here, but any click interrupts the wait and leaves the work running. A slot holds one job:
    asking again with the same `key` rejoins it, or gives its value, and a new `key` cancels it. With a
    `warning`, the user confirms first. An InputError is shown in place. `work` must not call Streamlit.
    """
    place = st.empty()
    job = visit.jobs.get(slot)
    if job is None or job.key != key:
        if job:
            visit.jobs.pop(slot).cancel()
        if warning:
            asking = place.container()
            asking.warning(escape_markdown(warning), icon=":material/hourglass_top:")
            if not asking.button("Run it anyway", key=f"confirm {slot}"):
                return None
            place.empty()
        job = visit.jobs[slot] = Job(key, work)

    if not job.cancelled and not job.finished.wait(_QUICK_SECONDS):
        row = place.container(horizontal=True, vertical_alignment="center")
        bar = row.progress(job.share, caption)
        row.button("Cancel", key=f"cancel {slot}", on_click=job.cancel)
        while not job.finished.wait(_POLL_SECONDS):
            bar.progress(job.share, f"{caption} · {escape_markdown(job.step)}" if job.step else caption)
        place.empty()

    if job.cancelled:
        row = place.container(horizontal=True, vertical_alignment="center")
        row.info(f"{caption}: cancelled.")
        if row.button("Start again", key=f"restart {slot}"):
            del visit.jobs[slot]
            st.rerun()
        return None
    if isinstance(job.error, InputError):
        show_error(job.error, place)
    elif job.error:
        raise job.error
    return job.value


def slow_warning(seconds: float) -> str | None:
    """The `warning` for work that is expected to take this long."""
    return f"This may take about {duration(seconds)}." if seconds > _SLOW_SECONDS else None
