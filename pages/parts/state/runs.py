"""Running a method for a visit, and what pages need to draw the result."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from clustering import InputError, cluster
from clustering.analysis.reruns import Stability
from clustering.figures.palette import cluster_colours
from clustering.figures.picture import draw
from clustering.figures.scene import Scene, build_scene
from clustering.layout import given_positions, layout
from clustering.methods.advice import forecast
from clustering.methods.registry import get_method
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints
from pages.parts.state.jobs import background
from pages.parts.state.visit import Request, Run, Visit
from pages.parts.ui.widgets import show_error


def compute(visit: Visit, request: Request, slot: str = "cluster") -> Clustering | None:
    """The result for a request: an earlier run's, or a new one from the background. It is not adopted."""
    if run := visit.find(request):
        if job := visit.jobs.pop(slot, None):
            job.cancel()
        st.empty()  # stands in for the progress bar, so that what follows keeps its place on the page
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
    if request == visit.answered:
        if job := visit.jobs.pop("cluster", None):
            job.cancel()
        st.empty()
    elif result := compute(visit, request):
        visit.adopt(result)
    return visit.current


def positions(visit: Visit, run: Run) -> Floats | None:
    """Where the nodes are drawn: laid out once, around the first run that asks. None if cancelled."""
    graph = visit.graph
    if visit.positions is None and visit.choices.get("picture.file positions", True):
        visit.positions = given_positions(graph)
    if visit.positions is not None:
        st.empty()
        return visit.positions
    labels = run.result.labels
    visit.positions = background(
        visit,
        "layout",
        run.number,
        lambda progress: layout(graph, labels, 0, progress),
        "Laying out the graph",
    )
    return visit.positions


def colours(visit: Visit, run: Run) -> Ints:
    """The run's colour numbers, carried over from the run that was on show before it."""
    if run.colours is None:
        run.colours = cluster_colours(run.result, visit.positions, run.colours_before)
        run.colours_before = None
    return run.colours


def run_scene(
    visit: Visit, run: Run, named: bool = False, trust: Stability | None = None, **options: Any
) -> Scene | None:
    """The run's scene on the visit's positions. The options are `build_scene`'s, and must be hashable.

    With `trust`, the nodes are coloured by their confidence.
    """
    points = positions(visit, run)
    if points is None:
        return None
    key = ("scene", points[:4].tobytes(), named and tuple(run.renamed.items()), trust, *options.items())
    return run.memo(
        key,
        lambda: build_scene(
            run.result,
            points,
            colours(visit, run),
            titles=run.titles if named else None,
            values=trust.nodes if trust else None,
            **options,
        ),
    )


def scene_figure(run: Run, scene: Scene) -> go.Figure:
    """The Plotly figure of one of the run's scenes. It is shared between reruns: do not change it."""
    return run.memo(scene, lambda: draw(scene))
