"""Auto: groups within groups, the level to look at first, and how far to believe it."""

from typing import Any

import numpy as np

from clustering.evidence import is_chance
from clustering.graph import Graph
from clustering.measures.description_length import bits_saved
from clustering.measures.main_body import main_body
from clustering.methods.auto.driver import Choice, choose
from clustering.methods.auto.nesting import MOST_LEVELS, Levels
from clustering.methods.auto.search import STEADY
from clustering.methods.auto.views import RUNNERS_UP, VIEWS, forced_view, places_of_views
from clustering.methods.base import Method, Outcome, Returns
from clustering.parameters import Parameter
from clustering.support.arrays import Labels
from clustering.support.louvain import ticking
from clustering.support.progress import Progress, stage
from clustering.support.wording import counted

__all__ = ["AUTO"]

_FEW_EDGES = 50_000  # up to here, the views that are no level are made too, to be listed as alternatives
_READINGS = {
    "as given": "",
    "ignored": " The weights were set aside, since the groups are much clearer without them.",
    "ranked": " The weights count by their rank, since the groups are much clearer that way.",
}


def _auto(graph: Graph, seed: int, progress: Progress, k: int | None, min_size: int, view: str) -> Outcome:
    k = k and main_body(graph).feasible(k)
    choice = choose(graph, seed, k, min_size, stage(progress, 0, 0.9))
    forced = {}
    for name in ("coarser", "finer"):
        if name not in places_of_views(choice.levels) and (name == view or graph.n_edges <= _FEW_EDGES):
            labels = forced_view(choice, name, seed, min_size, ticking(progress, 0.9, "Making other views"))
            if labels is not None:
                forced[name] = labels
    if view in forced:
        choice = _with_level(graph, choice, forced.pop(view))
    levels, views = choice.levels.labels, places_of_views(choice.levels)
    place = views.get(view, views["best"])

    asked = {
        each.name: value for each, value in zip(_ASKED, (k, min_size), strict=True) if value != each.default
    }
    outcomes = [Outcome(labels, details=_details(choice, at, asked)) for at, labels in enumerate(levels)]

    outcomes[views["best"]].details["alternatives"] += [
        _alternative(name, f"A {name} view", labels, bits_saved(graph, labels), asked | {"view": name})
        for name, labels in forced.items()
    ]

    shown, checking = outcomes[place], stage(progress, 0.9, 1)
    if is_chance(graph, shown.labels, seed, checking, bits=choice.bits[place], faint=shown.details["faint"]):
        shown.warnings.append(_no_structure(graph, shown.labels))
    if view not in views:
        shown.warnings.append(f"Auto found no {view} view of this graph, so this is its first choice.")
    if k and (reached := choice.found.network.body_clusters(levels[views["best"]])) < k:
        shown.warnings.append(
            f"Auto found only {counted(reached, 'cluster')} of at least {min_size:,} nodes."
        )
    shown.coarser, shown.finer = outcomes[:place], outcomes[place + 1 :]
    return shown


def _with_level(graph: Graph, choice: Choice, labels: Labels) -> Choice:
    """The choice with one more level at one end, and if need be without the level at the other."""
    entries = list(zip(choice.levels.labels, choice.bits, np.argsort(choice.levels.ranking), strict=True))
    added = (labels, bits_saved(graph, labels), MOST_LEVELS)
    is_finer = labels.max() > entries[-1][0].max()
    entries = [*entries, added][-MOST_LEVELS:] if is_finer else [added, *entries][:MOST_LEVELS]
    levels, bits, ranks = map(list, zip(*entries, strict=True))
    return choice._replace(levels=Levels(levels, np.argsort(ranks).tolist()), bits=bits)


def _no_structure(graph: Graph, labels: Labels) -> str:
    pieces = graph.n_components - np.count_nonzero(graph.degrees == 0)
    who = "This graph" if pieces == 1 else "Apart from falling into separate pieces, this graph"
    advice = " A random graph would give clusters as good as these, so don't read much into them."
    return f"{who} has no more structure than chance.{advice if labels.max() >= graph.n_components else ''}"


def _details(choice: Choice, place: int, asked: dict[str, Any]) -> dict[str, Any]:
    """A level's bits, and the other views. Seen from one of those, the first choice is among them."""
    alternatives = [
        _alternative(
            "runner-up" if view in RUNNERS_UP else "coarser" if other < place else "finer",
            "Auto's first choice" if view == "best" else f"Level {other + 1}",
            choice.levels.labels[other],
            choice.bits[other],
            asked | {"view": view},
        )
        for view, other in places_of_views(choice.levels).items()
        if other != place
    ]
    return {
        "evidence": None,  # `Clustering` fills in the verdict when it is first read
        "chosen": _chosen(choice, place, "k" in asked),
        "faint": choice.is_faint and place == choice.levels.ranking[0],
        "bits": choice.bits[place],
        "alternatives": alternatives,
    }


def _alternative(role: str, title: str, labels: Labels, bits: float, asked: dict[str, Any]) -> dict[str, Any]:
    about = {"role": role, "title": title, "n_clusters": int(labels.max()) + 1, "bits": bits}
    return about | {"method": "auto", "parameters": asked}


def _chosen(choice: Choice, place: int, has_k: bool) -> str:
    """How a level came about, without a word on whether it is beyond chance."""
    best = choice.levels.ranking[0]
    if place != best:
        how = f"This level {'joins' if place < best else 'splits'} the clusters of Auto's first choice."
    elif has_k:
        how = "Auto merged the closest groups down to the number that was asked for."
    elif choice.is_faint:
        how = "No single search was sure of these clusters, so Auto averaged over many possible ones."
    elif choice.found.steadiness >= STEADY:
        how = "These are the finest groups that Auto found, and a second search found them again."
    else:
        how = (
            "Of the scales that Auto tried, this one says the most about the edges for its amount of detail."
        )
    return how + _READINGS[choice.found.reading]


_ASKED = (
    Parameter(
        "k", int, None, "Number of clusters", "Leave it empty to take the level that suits the graph.", low=1
    ),
    Parameter(
        "min_size",
        int,
        1,
        "Smallest cluster",
        "A cluster with fewer nodes joins its closest neighbour, unless it is a separate piece of the graph.",
        low=1,
    ),
)

AUTO = Method(
    "auto",
    "Auto",
    "Start here. It finds groups within groups, picks the level to look at first, and says how far to "
    "believe it.",
    _auto,
    (
        *_ASKED,
        Parameter(
            "view",
            str,
            "best",
            "View",
            "Auto's first choice, the level above or below it, or the levels that came closest to it.",
            choices=VIEWS,
            advanced=True,
        ),
    ),
    uses_signs=True,
    returns=Returns(levels=True, verdict=True),
)
