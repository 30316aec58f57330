"""Going on with another preparation of the visit's graph."""

import json
from collections.abc import Mapping
from typing import Any

import streamlit as st

from clustering import Graph
from clustering.prepare import PREPARE_OPTIONS, prepare
from clustering.prepare.options import TRIMMINGS
from clustering.prepare.records import with_signs
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background

_DEFAULTS = {option.name: option.default for option in PREPARE_OPTIONS}


def steps(visit: Visit) -> list[Any]:
    """The preparation that leads from the visit's original graph to the one in use."""
    return _steps_to(visit.graph, visit.original)


def _steps_to(graph: Graph, original: Graph) -> list[Any]:
    return list(graph.origin.preparation[len(original.origin.preparation) :])


def applied(visit: Visit) -> dict[str, Any]:
    """Those steps as the settings of one."""
    settings: dict[str, Any] = {}
    for step in steps(visit):
        where = settings.get("where", {}) | step.get("where", {})
        settings |= {**step, "where": where} if where else step
    return settings


def changed(visit: Visit, changes: Mapping[str, Any]) -> dict[str, Any]:
    """The settings in use with `changes`, and without those that are at their default."""
    return {
        name: value for name, value in {**applied(visit), **changes}.items() if value != _DEFAULTS.get(name)
    }


def ask(visit: Visit, changes: Mapping[str, Any], place: str) -> None:
    """Have the `carry_out` of that `place` prepare the original graph anew, with these settings changed."""
    visit.jobs.pop("prepare", None)
    visit.scratch["preparing"] = place, changed(visit, changes)


def start_over(visit: Visit, place: str) -> None:
    ask(visit, _DEFAULTS, place)


def carry_out(visit: Visit, place: str) -> None:
    """Prepare what was asked for here, and rerun the page. A refusal is shown once, and changes nothing."""
    asked_at, settings = visit.scratch.get("preparing", (None, {}))
    if asked_at != place or ((job := visit.jobs.get("prepare")) and job.cancelled):
        return
    original, earlier = visit.original, visit.previous and visit.previous.document.state
    wanted = [settings] if settings else []
    if earlier and earlier.original is original and _steps_to(earlier.graph, original) == wanted:
        visit.go_back()
    elif graph := background(
        visit, "prepare", json.dumps(settings), lambda told: prepare(original, told, **settings), "Preparing"
    ):
        visit.set_graph(graph, original)
    else:
        visit.scratch.pop("preparing", None)
        return
    visit.choices.update({f"prepare.{o.name}": settings.get(o.name, o.default) for o in TRIMMINGS})
    st.rerun()


def use_signs(visit: Visit) -> None:
    """Go on as if the file had been read with negative weights as opposition."""
    settings, original = applied(visit), with_signs(visit.original)
    if visit.source:
        visit.source.options["bad_weights"] = "oppose"
    visit.set_graph(original, original)
    if settings:
        visit.scratch["preparing"] = "meaning", settings
