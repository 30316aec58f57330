import networkx as nx
import numpy as np
import pytest

from clustering import Clustering, InputError, cluster, edit, local_cluster
from clustering.export.pictures import svg_markup
from clustering.figures.cluster_map import cluster_map
from clustering.figures.draggable import draggable
from clustering.figures.neighbourhood import neighbourhood, surroundings
from clustering.figures.picture import picture
from clustering.figures.scene import build_scene
from clustering.generators import lfr, ring_of_cliques
from clustering.layout import arrange
from tests.graphs import from_nx

MARKUP = '</script><a href="x">Ann</a>'


def test_coherence_is_written_above_one_and_single_nodes_are_dimmed():
    source = nx.disjoint_union_all([nx.complete_graph(8), nx.path_graph(5), nx.empty_graph(1)])
    graph = from_nx(source)
    scene = build_scene(Clustering(graph, graph.components, "components"))
    assert [caption.text for caption in scene.captions] == ["0, 1, 2\ncoherence 4", "9, 11, 10"]
    assert scene.shades[-1] == 0
    assert scene.opacities[-1] < scene.opacities[0]


def test_a_title_stands_over_its_own_cluster_when_another_lies_between_its_halves():
    graph, cliques = ring_of_cliques(3, 10), np.arange(30) // 10
    positions = np.random.default_rng(0).random((30, 2)) + np.outer(10 * cliques, [1, 0])
    result = Clustering(graph, cliques % 2, "outer and inner")
    scene = build_scene(result, positions, titles=["outer", "inner"], measure=None)
    under = {c.text: np.linalg.norm(positions - (c.x, c.y), axis=1).argmin() for c in scene.captions}
    assert {text: result.labels[node] for text, node in under.items()} == {"outer": 0, "inner": 1}


@pytest.mark.parametrize("kind", ["force", "grouped"])
def test_no_title_lies_on_another_cluster_or_title_and_small_pieces_get_none(kind):
    source = nx.disjoint_union(nx.planted_partition_graph(9, 14, 0.6, 0.02, seed=1), nx.path_graph(2))
    result = Clustering(from_nx(source), np.arange(128) // 14, "planted")
    scene = build_scene(result, arrange(result, kind)[0])
    assert len(scene.captions) >= 7
    boxes = np.array([title.box(scene.scale) for title in scene.captions])
    for title, box in zip(scene.captions, boxes, strict=True):
        behind = (np.abs(scene.points * scene.scale - box[:2]) < box[2:]).all(axis=1)
        assert set(result.labels[behind]) <= {result.labels[title.node]} - {9}
        assert result.labels[title.node] != 9
        assert (np.abs(boxes[:, :2] - box[:2]) < boxes[:, 2:] + box[2:]).all(axis=1).sum() == 1


def test_figures_show_the_users_own_name_and_colour():
    result = edit.recolour(edit.rename(cluster(ring_of_cliques(4, 6), "leiden"), 1, "Mine"), 1, "#123456")
    for shown in (picture(result).to_json(), cluster_map(result).to_json(), svg_markup(build_scene(result))):
        assert "Mine" in shown
        assert "#123456" in shown
    assert '"plate": "Mine"' in draggable(build_scene(result))


def test_positions_of_the_wrong_shape_are_refused():
    with pytest.raises(InputError, match="each of the 24 nodes"):
        picture(cluster(ring_of_cliques(4, 6), "leiden"), np.zeros((3, 2)))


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
