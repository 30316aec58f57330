"""Waiting for long work on a page: a progress bar, and a Cancel button."""

from collections.abc import Callable, Hashable
from typing import TypeVar

import streamlit as st

from clustering.errors import InputError
from clustering.support.progress import Progress
from clustering.support.wording import duration
from pages.parts.state.jobs import Job
from pages.parts.state.visit import Visit
from pages.parts.ui.widgets import escape_markdown, show_error

_Value = TypeVar("_Value")

_QUICK_SECONDS = 0.4  # work that ends sooner shows no progress bar
_POLL_SECONDS = 0.2
_SLOW_SECONDS = 60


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
            visit.jobs.pop(slot, job).cancel()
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
            visit.jobs.pop(slot, None)
            st.rerun()
        return None
    if isinstance(job.error, InputError):
        show_error(job.error, place)
    elif job.error:
        raise job.error
    return job.value


def quietly(
    visit: Visit, slot: str, key: Hashable, work: Callable[[Progress], _Value], caption: str
) -> _Value | None:
    """Like `background`, for what the user has not asked for: the page goes on, and reruns once it is there.

    A script that waited would hold up the canvas, since Streamlit runs fragments only between scripts.
    """
    job = visit.jobs.get(slot)
    if job is None or job.key != key:
        if job:
            job.cancel()
        job = visit.jobs[slot] = Job(key, work)

    @st.fragment(run_every=_QUICK_SECONDS)
    def waiting() -> None:
        if job.finished.is_set():
            st.rerun()
        st.caption(f"{caption}…", width="content")

    if not job.finished.wait(_POLL_SECONDS):
        waiting()
        return None
    if job.error and not isinstance(job.error, InputError):
        raise job.error
    return job.value


def cancel(visit: Visit, slot: str) -> None:
    """Drop a slot's job. This takes the place of `background` on the page, so that what follows stays put."""
    if job := visit.jobs.pop(slot, None):
        job.cancel()
    st.empty()


def slow_warning(seconds: float) -> str | None:
    """The `warning` for work that is expected to take this long."""
    return f"This may take about {duration(seconds)}." if seconds > _SLOW_SECONDS else None
