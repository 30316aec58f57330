"""Auto: try several methods and scales, and keep the clustering that describes the graph most briefly."""

from typing import Any

import numpy as np

from clustering.graph import Graph
from clustering.methods.auto.driver import Choice, choose
from clustering.methods.auto.judge import Candidate
from clustering.methods.auto.verdict import COMPONENTS
from clustering.methods.auto.views import RUNNERS_UP
from clustering.methods.base import Method, Outcome, Returns
from clustering.parameters import Parameter
from clustering.support.progress import Progress
from clustering.support.wording import counted

__all__ = ["AUTO"]


def _auto(graph: Graph, seed: int, progress: Progress, view: str) -> Outcome:
    linked = np.flatnonzero(graph.degrees)
    alone = graph.n_nodes - len(linked)
    choice = graph.derived(
        ("auto", seed), lambda: choose(graph.subgraph(linked) if alone else graph, seed, progress)
    )
    warnings = [_no_structure(graph, choice)] if choice.evidence.grade == "none" else []
    if view not in choice.views:
        warnings.append(f"Auto found no {view} view of this graph, so this is its first choice.")
        view = "best"

    def outcome(name: str) -> Outcome:
        shown = choice.views[name]
        labels = shown.n_clusters + np.arange(graph.n_nodes)
        labels[linked] = shown.labels
        details = {
            "why": _why(choice, name, alone),
            "evidence": choice.evidence.grade,
            "bits": shown.bits,
            "alternatives": _alternatives(choice, name, alone),
        }
        return Outcome(labels, warnings, details=details)

    found, nested = outcome(view), [name for name in ("coarser", "best", "finer") if name in choice.views]
    if view in nested:
        found.coarser = [outcome(name) for name in nested[: nested.index(view)]]
        found.finer = [outcome(name) for name in nested[nested.index(view) + 1 :]]
    return found


def _no_structure(graph: Graph, choice: Choice) -> str:
    pieces = graph.n_components - np.count_nonzero(graph.degrees == 0)
    who = "This graph" if pieces == 1 else "Apart from falling into separate pieces, this graph"
    split = choice.views["best"].n_clusters > pieces
    advice = " A random graph would give clusters as good as these, so don't read much into them."
    return f"{who} has no more structure than chance.{advice if split else ''}"


def _title(candidate: Candidate) -> str:
    return f"{candidate.title}, refined" if candidate.refined else candidate.title


def _why(choice: Choice, view: str, alone: int) -> str:
    best, shown = choice.views["best"], choice.views[view]
    if view == "best" and best.family == COMPONENTS:
        return f"None of {choice.tried} candidates did better than whole components. {choice.evidence.reason}"
    if view == "best":
        how = "did best" if choice.evidence.grade == "strong" else "gave the most plausible clusters"
        found = f"{_title(best)}{',' if best.refined else ''} {how} of {choice.tried} candidates."
        return f"{found} {choice.evidence.reason}"
    role = view if view in RUNNERS_UP else f"{view} view"
    gap = best.bits - shown.bits
    return (
        f"This is Auto's {role}: {_title(shown)}. It describes the graph in {abs(gap):,.0f} "
        f"{'more' if gap >= 0 else 'fewer'} bits than the first choice, "
        f"which has {counted(best.n_clusters + alone, 'cluster')}."
    )


def _alternatives(choice: Choice, view: str, alone: int) -> list[dict[str, Any]]:
    """The other views. Seen from one of those, the first choice is among them."""
    roles = {
        "best": {"coarser": "finer", "finer": "coarser"}.get(view, "runner-up"),
        **dict.fromkeys(RUNNERS_UP, "runner-up"),
    }
    return [
        {
            "role": roles.get(name, name),
            "title": "Auto's first choice" if name == "best" else _title(other),
            "n_clusters": other.n_clusters + int(alone),
            "bits": other.bits,
            "method": "auto",
            "parameters": {"view": name},
        }
        for name, other in choice.views.items()
        if name != view
    ]


AUTO = Method(
    "auto",
    "Auto",
    "Start here. It tries several methods and scales, keeps the best, and says how far to believe it.",
    _auto,
    (
        Parameter(
            "view",
            str,
            "best",
            "View",
            "The best clustering, the same with clusters merged or split, or one that came close.",
            choices=("best", "coarser", "finer", *RUNNERS_UP),
            advanced=True,
        ),
    ),
    returns=Returns(levels=True, verdict=True),
)
