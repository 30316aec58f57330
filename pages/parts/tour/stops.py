"""What each stop of the tour says and shows. Every number and picture is computed, once for the server."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from clustering import Clustering, cluster, local_cluster
from clustering.canvas import Scene
from clustering.demos import load_demo
from clustering.figures.curves import curvature_chart, modularity_chart
from clustering.figures.palette import coloured
from clustering.layout import force_layout, given_positions, grouped_layout
from clustering.support.arrays import Floats, by_size
from clustering.support.wording import counted
from pages.parts.tour.films import barycentric_film, coarsening_film, potential_film
from pages.parts.tour.over_time import over_time
from pages.parts.tour.panels import Panel, Stop

_HEIGHT = 440
_MOST_K = 25

_demo = st.cache_resource(show_spinner=False)(load_demo)
_computed = st.cache_resource(show_spinner="Working it out. The very first time takes a little while.")


@_computed
def pulling() -> Stop:
    result = cluster(_demo("caveman"), "barycentric")
    return Stop(
        "Groups pull themselves together",
        "Scatter the nodes at random, then move each to the middle of its neighbours, a few times over. "
        "Tight groups shrink almost to a point, while the links between groups stay long. Cut the long "
        f"links, and the {result.n_clusters} pieces that remain are the clusters: this is the barycentric "
        "method.",
        [Panel("", barycentric_film(result))],
        result,
    )


@_computed
def ring() -> Stop:
    graph = _demo("ring-of-cliques")
    merged, apart = cluster(graph, "newman"), cluster(graph, "ganc")
    clique = graph.attributes["group"].to_numpy()
    count, size = clique.max() + 1, np.count_nonzero(clique == 0)
    member = (np.arange(graph.n_nodes) % size + 0.5) / size
    places = np.exp(2j * np.pi * clique / count) * (14 - 1j * np.exp(2j * np.pi * member))
    positions = np.column_stack([places.real, places.imag])
    return Stop(
        "The usual score can miss small groups",
        f"This ring has {count} groups of {size}, each joined to the next by a single link. Between groups "
        "so small, even one link is more than chance would give, so the usual score, modularity, prefers "
        f"them merged: {merged.modularity:.3f} against {apart.modularity:.3f}. Curvature instead asks at "
        f"what number one more cluster stops helping, and peaks at {apart.n_clusters}.",
        [
            Panel(f"By modularity: **{merged.n_clusters} clusters**", Scene(merged, positions, labels=False)),
            Panel(f"By curvature: **{apart.n_clusters} clusters**", Scene(apart, positions, labels=False)),
            Panel("The peak gives the number", curvature_chart(apart, apart.n_clusters, _HEIGHT)),
        ],
        apart,
        "How many clusters?",
        {"curves.view": "Curvature"},
        positions=positions,
    )


@_computed
def _words() -> tuple[Clustering, Floats]:
    best = cluster(_demo("wordnet-science"), "spectral-1", k_max=_MOST_K)
    positions = force_layout(best.graph)
    return coloured(best, None, positions), positions


@_computed
def reading_q(k: int | None = None) -> Stop:
    """At `k` clusters, or at the top of the curve."""
    best, positions = _words()
    result = (
        best if k is None else coloured(cluster(best.graph, best.method, k_min=k, k_max=k), best, positions)
    )
    curve = modularity_chart({"Q": best}, result.n_clusters, _HEIGHT).update_layout(showlegend=False)
    return Stop(
        "How many clusters are there?",
        "These are the words around “science”, linked by meaning. Modularity Q is the share of links "
        "inside clusters, less what chance would give: it rises while real topics come apart, and falls "
        f"once they are cut up. Its top is at {best.n_clusters} clusters, but a flat top means that nearby "
        "numbers are about as good.",
        [
            Panel("**Click a point** to see its clusters", curve, 0.8, clickable=True),
            Panel(
                f"**{counted(result.n_clusters, 'cluster')}**, Q = {result.modularity:.3f}",
                Scene(result, positions, layout="force"),
            ),
        ],
        result,
        "How many clusters?",
        {"curves.view": "Modularity Q", "curves.spectral-1.k_max": _MOST_K},
        positions=positions,
    )


@_computed
def spreading() -> Stop:
    graph, seed = _demo("les-miserables"), "Fantine"
    near = local_cluster(graph, [seed], "fiedler")
    return Stop(
        "The group around one node",
        f"Who belongs with {seed} in Les Misérables? A “potential” spreads from her along the links like "
        "heat, and the boundary is drawn where few links lead out of the warm region. That finds "
        f"{len(near.members)} members by reading only {near.visited} of the {graph.n_nodes} characters, "
        "which is why a lookup stays quick in a huge graph.",
        [Panel("", potential_film(graph, near))],
        cluster(graph, "leiden"),
        "Lookup",
        {"lookup.method": near.method},
        (seed,),
    )


@_computed
def spirals() -> Stop:
    from sklearn.cluster import KMeans  # slow to import, and no other stop needs it

    graph = _demo("spirals")
    result, points = cluster(graph, "multilevel", k=2), given_positions(graph)
    assert points is not None
    halves = Clustering(
        graph, by_size(KMeans(2, random_state=0).fit_predict(points).astype(np.int64)), "k-means"
    )
    return Stop(
        "Follow the links, whatever the shape",
        "Grouping these points by distance alone slices through both spirals. Link each point to its "
        f"nearest ones instead, merge neighbours until only {result.details['levels'][-1]} are left, split "
        "that small graph, and undo the merges. This coarsening is how the multilevel method handles "
        "millions of links.",
        [
            Panel("By distance alone: **both arms are cut**", Scene(halves, points, labels=False), 0.8),
            Panel("", coarsening_film(result, points)),
        ],
        result,
    )


@_computed
def chance() -> Stop:
    graph = _demo("no-groups")
    result = cluster(graph, "leiden")
    return Stop(
        "Clusters can be an illusion",
        f"Every link here was placed at random, yet a method still finds {result.n_clusters} clusters, and "
        "a layout that sets them apart makes them look real. One that knows nothing of them shows a single "
        f"tangle. Every result is tested against chance, and the verdict here is “{result.verdict.badge}”.",
        [
            Panel(
                "**Grouped** by cluster",
                Scene(result, grouped_layout(result), layout="grouped", labels=False),
            ),
            Panel(
                "The same clusters, placed **by the links alone**",
                Scene(result, force_layout(graph), layout="force", labels=False),
            ),
        ],
        result,
    )


# By the name on its button.
STOPS: dict[str, Callable[[], Stop]] = {
    "1 Pull and cut": pulling,
    "2 Small groups": ring,
    "3 How many?": reading_q,
    "4 One node": spreading,
    "5 Spirals": spirals,
    "6 No groups": chance,
    "7 Over time": over_time,
}
