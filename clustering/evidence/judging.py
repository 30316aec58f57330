"""The verdict on a clustering: is it beyond chance, and has it real boundaries? Only both are strong."""

from numpy.typing import ArrayLike

from clustering.evidence import texture, wording
from clustering.evidence.grades import firm
from clustering.evidence.trial import MARGIN, STEADY, Trial
from clustering.evidence.wording import Findings, Verdict
from clustering.graph import Graph
from clustering.measures.quality import as_labels
from clustering.support.progress import Progress, silent

_DEAR_EDGES = 150_000  # from here on, a rerun is worth avoiding
_SOME = 0.1  # of the nodes, in firm clusters
_OTHERS_AGREE = 0.7  # the reruns' steadiness among themselves
_MUCH_BETTER = 0.2
_FEW_TRIANGLES = 0.08  # overlap
_SMOOTH = 0.65  # of a look-alike's detours
_HUBS = 0.7  # the degrees' deviation over their mean. Neighbours of points have up to 0.6.
_MOSTLY_INSIDE = 0.75
_SHARP = 0.7


def verdict(
    graph: Graph,
    labels: ArrayLike,
    seed: int = 0,
    progress: Progress = silent,
    *,
    bits: float | None = None,
    faint: bool = False,
) -> Verdict:
    """How far to believe that `labels`, a group for each node, are groups of `graph`.

    A method that knows the `bits` that its clusters save can pass them. `faint` says that it has found them
    beyond chance by a test of its own.

    >>> import clustering, networkx
    >>> grid = clustering.as_graph(networkx.grid_2d_graph(24, 24))
    >>> verdict(grid, clustering.cluster(grid, "leiden").labels).badge
    'Slices of a continuum'
    """
    trial = Trial(graph, as_labels(graph, labels), seed, progress)
    standing = trial.standing(bits)
    if standing == "chance" and faint:
        return wording.VOUCHED_FOR
    if standing not in ("proven", "likely"):
        return wording.without_tests(standing, graph)
    if standing == "proven" and _is_plainly_planted(trial):
        return wording.plain_groups(graph)

    marks, is_real = trial.marks(), trial.has_real_borders()
    is_firm = firm(trial) & (marks.shares > 0)
    findings = Findings(
        marks.mean(marks.steadiness), trial.baseline().steadiness, int(is_firm.sum()), marks.mean(is_firm)
    )
    if is_real:
        kind = "groups" if standing == "proven" else "small"
    elif (
        findings.steadiness >= STEADY
        and marks.mean(marks.distinctness) >= trial.baseline().distinctness + MARGIN
    ):
        kind = "small"
    elif marks.mutual >= max(_OTHERS_AGREE, findings.steadiness + _MUCH_BETTER):
        kind = "others"
    else:
        kind = "partly" if findings.firm_share >= _SOME else _explanation(trial)
    return wording.after_tests(kind, findings, graph)


def is_chance(
    graph: Graph,
    labels: ArrayLike,
    seed: int = 0,
    progress: Progress = silent,
    *,
    bits: float | None = None,
    faint: bool = False,
) -> bool:
    """Whether the `verdict` is "none". This needs none of the tests of boundaries."""
    standing = Trial(graph, as_labels(graph, labels), seed, progress).standing(bits)
    return standing == "undivided" or (standing == "chance" and not faint)


def _is_plainly_planted(trial: Trial) -> bool:
    """Whether a sample of a large graph's edges settles the matter."""
    graph = trial.graph
    is_bare = graph.points is None and graph.opposed is None
    return (
        graph.n_edges > _DEAR_EDGES and is_bare and texture.is_plain(trial.network, trial.labels, trial.rng())
    )


def _explanation(trial: Trial) -> str:
    """What else than groups makes the clusters better than chance."""
    network, marks, rng = trial.network, trial.marks(), trial.rng()
    if trial.graph.points is not None:
        return "cloud"
    degrees = network.degrees[trial.judged]
    has_hubs = degrees.std() > _HUBS * degrees.mean()
    if texture.overlap(network, rng) < _FEW_TRIANGLES:
        return "continuum" if marks.mean(marks.kept) >= _MOSTLY_INSIDE and not has_hubs else "faint"
    if not has_hubs and texture.detours(network, rng) >= _SMOOTH * texture.detours(
        trial.lookalike().draw(rng), rng
    ):
        return "continuum"
    return "unproven" if marks.mean(marks.sharpness) >= _SHARP else "clumps"
