"""Running a method for a visit, and other long work that ends in a command."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from clustering import InputError, cluster
from clustering.methods.advice import forecast
from clustering.methods.registry import get_method
from clustering.result import Clustering
from clustering.support.progress import Progress
from clustering.workspace.commands import Command, Run
from pages.parts.state.requests import Request
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background, cancel
from pages.parts.ui.widgets import show_error


class Errand(NamedTuple):
    """Work that is too slow for a callback, such as a split or a layout. It gives the command to apply."""

    caption: str
    work: Callable[[Progress], Command]


def compute(visit: Visit, request: Request, slot: str = "cluster") -> Clustering | None:
    """The result for a request: an earlier run's, or a new one from the background. It is not adopted."""
    if run := visit.find(request):
        cancel(visit, slot)
        return run.result
    graph, method, parameters = visit.graph, get_method(request.method), dict(request.parameters)
    try:
        warning = forecast(graph, method, parameters)
    except InputError as error:
        show_error(error)
        return None
    return background(
        visit,
        slot,
        request,
        lambda progress: cluster(graph, method.name, request.seed, progress, **parameters),
        f"Running {method.title}",
        warning,
    )


def current_run(visit: Visit) -> Run | None:
    """The run on show, brought up to date with the controls first. None if no run has ever finished."""
    request = visit.request
    if request == visit.work.answered:
        cancel(visit, "cluster")
    elif result := compute(visit, request):
        visit.adopt(result)
    _run_errand(visit)
    return visit.state.current


def _run_errand(visit: Visit) -> None:
    if not (errand := visit.scratch.get("errand")):
        st.empty()
        return
    command = background(visit, "errand", errand, errand.work, errand.caption)
    visit.scratch.pop("errand", None)
    visit.jobs.pop("errand", None)
    if command:
        try:
            visit.apply(command)
        except InputError as error:
            show_error(error)
