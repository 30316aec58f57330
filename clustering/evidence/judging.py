"""The verdict on a clustering."""

from numpy.typing import ArrayLike

from clustering.evidence import wording
from clustering.evidence.wording import Verdict
from clustering.graph import Graph
from clustering.measures.description_length import bits_saved
from clustering.measures.quality import as_labels
from clustering.support.progress import Progress, silent

_CONVINCING_BITS = 10.0  # odds of a thousand to one


def verdict(
    graph: Graph,
    labels: ArrayLike,
    seed: int = 0,
    progress: Progress = silent,
    *,
    bits: float | None = None,
    faint: bool = False,
) -> Verdict:
    """How far to believe that `labels` are groups of `graph`."""
    labels = as_labels(graph, labels)
    if (bits_saved(graph, labels) if bits is None else bits) > _CONVINCING_BITS:
        return wording.GROUPS
    return wording.FAINT if faint else wording.CHANCE
