"""Which candidate to keep, and how far to believe it."""

import numpy as np
from numpy.random import Generator

from clustering.methods.auto.beliefs import Beliefs
from clustering.methods.auto.evidence import Evidence, are_cliques, without_bits
from clustering.methods.auto.judge import CONVINCING_BITS, NO_MODULARITY, Candidate, Judge, ranked
from clustering.methods.auto.walks import by_walks, hides_small_groups
from clustering.support.progress import Progress, stage

COMPONENTS = "Whole components"

_NEAR_THE_HIGHEST = 0.85  # of modularity
_DOMINANT = 2 / 3  # of the nodes, in one component
_FEW = 6  # clusters: where beliefs settle on more, they have usually lumped many small groups together
_CHEAP_EDGES = 20_000  # beyond this, clusters that are down to chance are not worth another search
_CLOSE_BEHIND = 2 / 3  # of the bits

_FAINT = Evidence("weak", "The groups are beyond chance, but so faint that many nodes could be misplaced.")
_SMALL = Evidence("weak", "The groups are beyond chance, but too small or sparse to settle their boundaries.")


def verdict(
    judge: Judge,
    found: list[Candidate],
    faint: list[tuple[Candidate, Beliefs]],
    rng: Generator,
    progress: Progress,
) -> tuple[Candidate, Evidence]:
    """The candidate that saves the most bits, if they convince; otherwise the most plausible split."""
    graph = judge.graph
    whole = judge(graph.components, COMPONENTS)
    # Small pieces around a dominant component say nothing of whether that has groups.
    main = graph.components == 0
    has_pieces = _DOMINANT < main.mean() < 1
    of_pieces = max(whole.bits, 0) if has_pieces else 0

    best = _plainest(judge, ranked([whole, *found]))
    if best.bits > of_pieces + CONVINCING_BITS:
        reason = f"The clusters describe the graph in {best.bits:,.0f} fewer bits than having no groups does"
        evidence = Evidence("strong", f"{reason}, which is far beyond chance.")
    elif of_pieces < CONVINCING_BITS and (settled := _settled(faint)):
        best, evidence = settled, _FAINT
        if len(np.unique(best.labels[main])) > _FEW:
            return _rescaled(judge, best, rng, progress), evidence
    else:
        best, testing = _clearest(judge, found, whole), stage(progress, 0, 0.5)
        if has_pieces and best.n_clusters > whole.n_clusters:
            inner = Judge(graph.largest_component())
            evidence = without_bits(inner, inner(best.labels[main], best.family), rng, testing)
        else:
            evidence = without_bits(judge, best, rng, testing)
        if evidence.grade == "weak" or graph.n_edges <= _CHEAP_EDGES:
            best = _rescaled(judge, best, rng, stage(progress, 0.5, 1))
        return best, evidence

    if hides_small_groups(judge, best):
        rescaled = _rescaled(judge, best, rng, progress)
        if rescaled.n_clusters > 2 * best.n_clusters - graph.n_components:
            return rescaled, _SMALL
    return best, evidence


def _rescaled(judge: Judge, best: Candidate, rng: Generator, progress: Progress) -> Candidate:
    return best if are_cliques(judge, best) else by_walks(judge, best, rng, progress)


def _settled(faint: list[tuple[Candidate, Beliefs]]) -> Candidate | None:
    """The most convincing beliefs that settled, unless another number of groups explains much more."""
    close = (pair for pair in faint if pair[1].bits > _CLOSE_BEHIND * faint[0][1].bits)
    return next((candidate for candidate, beliefs in close if beliefs.settled), None)


def _clearest(judge: Judge, found: list[Candidate], whole: Candidate) -> Candidate:
    """Where nothing saves bits, the score favours splitting little. So only high modularity competes."""
    gain = max(each.fit.modularity for each in found) - whole.fit.modularity
    if gain <= NO_MODULARITY:
        return whole
    least = whole.fit.modularity + _NEAR_THE_HIGHEST * gain
    return _plainest(judge, ranked([each for each in found if each.fit.modularity >= least]))


def _plainest(judge: Judge, in_order: list[Candidate]) -> Candidate:
    """The first; unless one that is not convincingly worse has a clique for every cluster."""
    close = (each for each in in_order if each.bits > in_order[0].bits - CONVINCING_BITS)
    return next((each for each in close if are_cliques(judge, each)), in_order[0])
