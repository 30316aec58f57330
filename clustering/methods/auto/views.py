"""The `view` parameter, which names a level by where it stands to Auto's first choice."""

import numpy as np

from clustering.methods.auto.driver import Choice
from clustering.methods.auto.merging import merged_to, tidied, without_fragments
from clustering.methods.auto.nesting import Levels
from clustering.support.arrays import Labels
from clustering.support.louvain import Tick, louvain

RUNNERS_UP = ("runner-up", "second runner-up")
VIEWS = ("best", "coarser", "finer", *RUNNERS_UP)


def places_of_views(levels: Levels) -> dict[str, int]:
    """The level that each view is, for those that there are."""
    best, *others = levels.ranking
    places = {
        "best": best,
        **dict(zip(RUNNERS_UP, others, strict=False)),
        "coarser": best - 1,
        "finer": best + 1,
    }
    return {view: place for view, place in places.items() if 0 <= place < len(levels.labels)}


def forced_view(choice: Choice, view: str, seed: int, least: int, tick: Tick) -> Labels | None:
    """A coarser or finer clustering than the first choice, for a graph that has no such level of its own."""
    network, best = choice.found.network, choice.levels.labels[choice.levels.ranking[0]]
    if view == "coarser":
        labels = merged_to(network, best, max(2, 2 * network.body_clusters(best) // 3), tick)
    elif view == "finer":
        # At this resolution a typical cluster is split as if it were a graph of its own.
        fit, rng = network.fit(best), np.random.default_rng(seed)
        parts = louvain(network.csr, network.masses(fit.inside / fit.expected), rng, None, tick)
        labels = tidied(network, without_fragments(network, parts)[0], max(least, 2), best)
    else:
        return None
    return None if labels.max() == best.max() else labels
