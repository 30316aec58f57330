import networkx as nx
import numpy as np
import pytest

from clustering import Clustering, cluster, local_cluster
from clustering.figures.cluster_map import cluster_map
from clustering.figures.draggable import draggable
from clustering.figures.neighbourhood import neighbourhood, surroundings
from clustering.figures.palette import cluster_colours, hex_colours
from clustering.figures.picture import picture
from clustering.figures.scene import build_scene
from clustering.generators import lfr, ring_of_cliques
from clustering.support.arrays import by_size
from tests.graphs import from_nx, random_graph

MARKUP = '</script><a href="x">Ann</a>'


@pytest.mark.parametrize("density", [0.05, 0.3, 1.0])
def test_neighbouring_clusters_never_share_a_colour(density):
    graph = random_graph(0, n=160, p=density)
    result = Clustering(graph, np.arange(160) // 2, "pairs")
    tints = np.array(hex_colours(cluster_colours(result)))[result.labels]
    sources, targets, _ = graph.edges()
    apart = result.labels[sources] != result.labels[targets]
    assert (tints[sources] != tints[targets])[apart].all()


def test_colours_carry_over_to_matching_clusters():
    graph, cliques = ring_of_cliques(8, 5), np.arange(40) // 5
    before = cluster_colours(Clustering(graph, cliques, "cliques"))
    after = Clustering(graph, by_size(np.minimum(cliques, 6)), "last two joined")
    kept = cluster_colours(after, previous=(cliques, before))[after.labels]
    assert np.array_equal(kept[:30], before[cliques][:30])


def test_coherence_is_written_above_one_and_single_nodes_are_dimmed():
    source = nx.disjoint_union_all([nx.complete_graph(8), nx.path_graph(5), nx.empty_graph(1)])
    graph = from_nx(source)
    scene = build_scene(Clustering(graph, graph.components, "components"))
    assert [caption.text for caption in scene.captions] == ["4"]
    assert scene.shades[-1] == 0
    assert scene.opacities[-1] < scene.opacities[0]


def test_a_title_stands_over_its_own_cluster_when_another_lies_between_its_halves():
    graph, cliques = ring_of_cliques(3, 10), np.arange(30) // 10
    positions = np.random.default_rng(0).random((30, 2)) + np.outer(10 * cliques, [1, 0])
    result = Clustering(graph, cliques % 2, "outer and inner")
    scene = build_scene(result, positions, titles=["outer", "inner"], measure=None)
    under = {c.text: np.linalg.norm(positions - (c.x, c.y), axis=1).argmin() for c in scene.captions}
    assert {text: result.labels[node] for text, node in under.items()} == {"outer": 0, "inner": 1}


def test_a_title_that_would_hide_another_cluster_is_left_off():
    graph, cliques = ring_of_cliques(3, 5), np.arange(15) // 5
    centres = np.array([[0, 0], [0, 4], [100, 100]])
    positions = centres[cliques] + np.random.default_rng(0).random((15, 2))
    scene = build_scene(Clustering(graph, cliques, "cliques"), positions, titles="abc", measure=None)
    assert [caption.text for caption in scene.captions] == ["b", "c"]


def test_a_thinned_picture_says_so():
    result = cluster(lfr(), "leiden")
    scene = build_scene(result, most_edges=800)
    assert len(scene.edges) <= 800
    assert f"of {result.graph.n_edges:,} edges" in scene.note


def test_markup_in_a_name_reaches_no_figure_as_markup():
    graph = from_nx(nx.relabel_nodes(nx.ring_of_cliques(3, 4), {1: MARKUP}))
    result = cluster(graph, "leiden")
    near = local_cluster(graph, [MARKUP])
    for figure in (picture(result, node_names=True), cluster_map(result), neighbourhood(graph, [near])):
        texts = " ".join([*figure.data[-1].text, *(note.text for note in figure.layout.annotations)])
        assert "&lt;/script&gt;" in texts
        assert "<a " not in texts
    assert MARKUP not in draggable(build_scene(result))


def test_a_neighbourhood_holds_the_members_and_their_neighbours_only():
    source = nx.ring_of_cliques(50, 5)
    graph = from_nx(source)
    near = local_cluster(graph, ["12"])
    members = {int(name) for name in near.members}
    assert set(surroundings(graph, [near]).nodes) == members | nx.node_boundary(source, members)
