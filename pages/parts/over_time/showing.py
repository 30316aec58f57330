"""Making the timeline that the controls ask for, and showing it."""

from dataclasses import replace
from functools import partial
from io import BytesIO
from typing import Any

import streamlit as st

from clustering import InputError, timeline
from clustering.canvas import Scene
from clustering.export.formats import write_tables
from clustering.support.progress import Progress
from clustering.temporal import Timeline
from clustering.temporal.view import drawn_nodes, positions_of, scene_of
from clustering.workspace.commands import NameInTimeline, SetTimeline
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_title
from pages.parts.ui.background import background, cancel
from pages.parts.ui.canvas import canvas
from pages.parts.ui.downloads import download
from pages.parts.ui.frame import show_heading
from pages.parts.ui.picture import Events
from pages.parts.ui.widgets import escape_markdown, show_warning

_ABOUT_TABLES = {
    "members": "Each node's cluster in each window",
    "events": "Births, ends, merges and splits",
    "moves": "The nodes that changed cluster",
    "clusters": "Each cluster's name, life and size",
}


def current_timeline(visit: Visit, settings: dict[str, Any]) -> Timeline | None:
    """The document's timeline, brought up to date with the controls first."""
    graph, key, scratch = visit.graph, tuple(sorted(settings.items())), visit.scratch
    if visit.state.timeline and (scratch.get("time.answered") or key) == key:
        scratch["time.answered"] = key
        cancel(visit, "timeline")
    elif story := background(
        visit,
        "timeline",
        key,
        lambda progress: timeline(graph, progress=progress, **settings),
        "Following the clusters",
    ):
        # The first comes by itself, and would only come again if it were undone.
        visit.apply(SetTimeline(story), undoable=visit.state.timeline is not None)
        scratch |= {"time.answered": key, "time.followed": story.frames}
    elif (job := visit.jobs.get("timeline")) and isinstance(job.error, InputError):
        for caption, remedy in job.error.remedies.items():
            choices = {f"time.{name}": str(value) for name, value in remedy.items()}
            st.button(
                escape_markdown(caption), type="primary", on_click=visit.choices.update, args=(choices,)
            )
    return visit.state.timeline


def show_headline(visit: Visit, story: Timeline | None) -> None:
    show_heading("Over time", " · ".join([graph_title(visit.graph), *([story.summary()] if story else [])]))
    if story:
        with st.popover("Tables", icon=":material/download:"):
            download(
                visit, "All four, for Excel", "timeline.xlsx", partial(_file, story, "xlsx", *_ABOUT_TABLES)
            )
            for name, about in _ABOUT_TABLES.items():
                download(
                    visit,
                    f"{about} (CSV)",
                    f"timeline-{name}.csv",
                    partial(_file, story, "csv", name),
                    type="tertiary",
                )


def _file(story: Timeline, kind: str, *names: str) -> bytes:
    file, tables = BytesIO(), story.tables()
    write_tables({name.title(): tables[name] for name in names}, kind, file, verbatim=False)
    return file.getvalue()


def show_remarks(story: Timeline) -> None:
    """What not to trust, how the times were read, and which rows had none."""
    for warning in story.warnings:
        show_warning(warning)
    if story.notes:
        st.caption(escape_markdown(" ".join(story.notes)))


def show_timeline(visit: Visit, story: Timeline, status: Any) -> None:
    """The canvas, with the slider, the charts and the stories. `status` is the place for a progress bar."""
    memo, document = visit.memo, visit.work.document

    def draw(progress: Progress) -> Scene:
        # Kept by the nodes alone, so that they stay in their places under another window or method too.
        positions = memo(
            ("time.positions", drawn_nodes(story).tobytes()), lambda: positions_of(story, progress)
        )
        return scene_of(story, positions, renames=True)

    with status:
        scene = background(visit, "time.scene", story, draw, "Drawing the timeline")
    if scene is None:
        return

    def name(cluster: int, name: str) -> None:
        visit.apply(NameInTimeline(cluster, name))

    steps = Events(visit, 0)  # undo and redo belong to the document, whichever run is on show
    canvas(
        replace(
            scene, undo=document.to_undo or "", redo=document.to_redo or "", title=graph_title(visit.graph)
        ),
        key="time-canvas",
        on={"name": name, "undo": steps.undo, "redo": steps.redo},
    )
