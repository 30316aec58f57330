"""Newman's greedy modularity, as White and Smyth describe it beside their spectral methods."""

import numpy as np
import pandas as pd

from clustering.graph import Graph
from clustering.measures.main_body import main_body
from clustering.methods.agglomerative.levels import modularity_hierarchy, with_levels
from clustering.methods.base import Method, Outcome, Returns
from clustering.parameters import Parameter
from clustering.support.progress import Progress

_ROUNDING = 1e-12
_STEPS = (1 / 2, 3, 1 / 4, 9, 1 / 8, 1 / 16)  # the other levels' numbers of clusters, over k
_GOOD = 0.8  # of the highest Q, which such a level must have


def newman(graph: Graph, seed: int, progress: Progress, *, k: int | None) -> Outcome:
    """Merge the pair that raises Q most until none is left, then go back to the level with the highest Q."""
    k = k and main_body(graph).feasible(k)
    hierarchy = modularity_hierarchy(graph, progress)
    ks, modularity = hierarchy.k[::-1], hierarchy.values[::-1]
    k = k or int(ks[np.argmax(modularity >= modularity.max() - _ROUNDING)])
    curves = pd.DataFrame({"k": ks, "modularity": modularity})
    outcome = Outcome(hierarchy.cut(k), curves=curves, hierarchy=hierarchy, details={"k": k})
    good = ks[modularity >= max(_GOOD * modularity.max(), _ROUNDING)]
    return with_levels(
        graph, outcome, (other for other in (round(k * each) for each in _STEPS) if other in good)
    )


NEWMAN = Method(
    name="newman",
    title="Newman",
    when="The classic greedy search for modularity: fast, with Q at every number of clusters, but it "
    "favours a few large ones.",
    run=newman,
    parameters=(
        Parameter(
            "k",
            int,
            None,
            "Number of clusters",
            "Leave it empty to take the number with the highest modularity.",
            low=1,
        ),
    ),
    uses_seed=False,
    returns=Returns(("modularity",), hierarchy=True, levels=True),
)
