"""The verdicts that there are, in an analyst's words. Each sentence states what a test has measured."""

from typing import Literal, NamedTuple

from clustering.evidence.reruns import LEFT_OUT
from clustering.graph import Graph
from clustering.support.wording import counted

Strength = Literal["strong", "weak", "none"]


class Verdict(NamedTuple):
    """How far to believe a clustering. `kind` names the finding, and `badge` says it in a few words."""

    evidence: Strength
    kind: str
    badge: str
    why: str


class Findings(NamedTuple):
    """How well the clusters come back, and a look-alike's; how many are firm, and their share of nodes."""

    steadiness: float
    groupless_steadiness: float
    firm: int
    firm_share: float


VOUCHED_FOR = Verdict(
    "weak",
    "faint",
    "Faint groups",
    "The groups are beyond chance, but so faint that many nodes could be misplaced.",
)

_SHAPES = {
    "cliques": ("Small cliques", "Each cluster is a clique, though too small a one to rule out chance."),
    "separate": (
        "Separate pieces",
        "No edge joins one cluster to another, but they are too small to rule out chance.",
    ),
    "tree": ("Branches of a tree", "The graph has no cycle, and every tree can be cut into branches."),
    "hubs": (
        "Hubs and followers",
        "Most nodes hang on a hub by a single edge, so the degrees alone give such clusters.",
    ),
}

_AFTER_TESTS = {
    "groups": (
        "Real groups",
        "{beyond}, and are more distinct than those of {similar}. {steadiness}, against {groupless} there.",
    ),
    "small": (
        "Likely groups",
        "{beyond}, and are more distinct than those of {similar}. But there are too few edges or "
        "clusters to be sure. {steadiness}.",
    ),
    "partly": (
        "Some real groups",
        "{firm}, with {firm_share} of the nodes. The others have less clear boundaries, so go by each "
        "cluster's grade.",
    ),
    "others": (
        "Reruns disagree",
        "{beyond}. But when {left_out} of the edges are left out, reruns agree with each other on different "
        "clusters, which match these only {own}. Try another level or method.",
    ),
    "cloud": (
        "Slices of a continuum",
        "Taken together, the clusters are not clearly more distinct than slices of one even cloud of points. "
        "They hold points that are alike, but many of the cuts could as well run elsewhere.",
    ),
    "continuum": (
        "Slices of a continuum",
        "{beyond}. But taken together they are like regions drawn on a map: neighbours belong together, "
        "and many of the cuts could as well run elsewhere. {steadiness}, and {groupless} in {similar}.",
    ),
    "clumps": (
        "Only small clumps",
        "{beyond}, but triangles alone can explain that, as when people work in teams or meet through "
        "friends. {steadiness}, and {groupless} in a graph with about as many triangles and no groups.",
    ),
    "unproven": (
        "Clear, but unproven",
        "{beyond}, and their borders are sharp. But a graph with about as many triangles and no groups falls "
        "into clusters that are nearly as distinct, or more so. {steadiness}.",
    ),
    "faint": (
        "Faint groups",
        "{beyond}, but their boundaries are faint, so many nodes could be misplaced. {steadiness}.",
    ),
}


def without_tests(standing: str, graph: Graph) -> Verdict:
    """The verdict on clusters that are not beyond chance."""
    if standing in _SHAPES:
        return Verdict("weak", standing, *_SHAPES[standing])
    if standing == "missed":
        why = (
            "The clusters hold more edges than groups drawn by lot would, but no more than a search finds "
            f"in {_chance(graph)}. The graph divides more clearly along other lines."
        )
        return Verdict("weak", "loose", "Loosely knit", why)
    if standing == "chance":
        why = f"The clusters are not clearly better than those that {_chance(graph)} would give."
        return Verdict("none", "chance", "No better than chance", why)
    if not graph.n_edges:
        why = "The graph has no edge that could hold a group together."
    elif graph.n_components == 1:
        why = "All nodes are in one cluster."
    else:
        why = "Apart from small separate pieces and nodes without an edge, all nodes are in one cluster."
    return Verdict("none", "undivided", "No groups found", why)


def plain_groups(graph: Graph) -> Verdict:
    why = (
        f"{_beyond(graph)}, and their borders are sharp: the ends of an edge share far fewer neighbours "
        "between clusters than inside them."
    )
    return Verdict("strong", "groups", _AFTER_TESTS["groups"][0], why)


def after_tests(kind: str, findings: Findings, graph: Graph) -> Verdict:
    """The verdict on clusters that are beyond chance."""
    badge, template = _AFTER_TESTS[kind]
    own, left_out = f"{findings.steadiness:.0%}", f"{LEFT_OUT:.0%}"
    why = template.format(
        beyond=_beyond(graph),
        similar="a similar graph without groups" if graph.points is None else "one even cloud of points",
        steadiness=f"With {left_out} of the edges left out, the clusters come back {own} the same",
        own=own,
        left_out=left_out,
        groupless=f"{findings.groupless_steadiness:.0%}",
        firm=f"{counted(findings.firm, 'cluster')} {'is' if findings.firm == 1 else 'are'} firm",
        firm_share=f"{findings.firm_share:.0%}",
    )
    return Verdict("strong" if kind == "groups" else "weak", kind, badge, why)


def _beyond(graph: Graph) -> str:
    return f"The clusters hold together better than {_chance(graph)} would allow"


def _chance(graph: Graph) -> str:
    if graph.projection is not None or graph.modes is not None:
        return "shuffled memberships"
    return "shuffled links" if graph.link == "similarity" else "random wiring"
