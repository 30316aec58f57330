from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from clustering import Clustering, cluster, edit
from clustering.figures.palette import coloured, colours_of
from clustering.figures.swatches import HUES, least_distances, nearest_swatches, oklab, swatches
from clustering.generators import ring_of_cliques
from clustering.levels import Level, Series, parents
from clustering.support.arrays import by_size
from tests.graphs import from_nx, random_graph


def by_node(result):
    return np.array(colours_of(result))[result.labels]


@pytest.mark.parametrize("density", [0.05, 0.3, 1.0])
def test_neighbouring_clusters_never_share_a_colour(density):
    graph = random_graph(0, n=160, p=density)
    result = Clustering(graph, np.arange(160) // 2, "pairs")
    (sources, targets, _), tints = graph.edges(), by_node(result)
    apart = result.labels[sources] != result.labels[targets]
    assert (tints[sources] != tints[targets])[apart].all()


def test_colours_carry_over_to_matching_clusters():
    graph, cliques = ring_of_cliques(8, 5), np.arange(40) // 5
    before = Clustering(graph, cliques, "cliques")
    after = coloured(Clustering(graph, by_size(np.minimum(cliques, 6)), "last two joined"), before)
    assert np.array_equal(by_node(after)[:30], by_node(before)[:30])


def test_a_colour_follows_its_cluster_through_an_edit_that_reorders_them():
    before = coloured(cluster(ring_of_cliques(8, 5), "ganc", k=8))
    after = edit.merge(before, [6, 7])
    untouched = before.labels < 6
    assert not np.array_equal(after.labels[untouched], before.labels[untouched])
    assert np.array_equal(by_node(after)[untouched], by_node(before)[untouched])
    assert colours_of(edit.recolour(after, 2, "#123456"))[2] == "#123456"


def test_a_child_is_a_shade_of_its_parent():
    nodes = np.arange(480)
    levels = tuple(Level(nodes // size, size * 100 + np.arange(480 // size)) for size in (40, 10, 5))
    graph = from_nx(nx.ring_of_cliques(96, 5))
    result = Clustering(graph, levels[1].labels, "given", series=Series(levels, 1, 10**6), level=1)
    top, middle, _ = result.levels
    assert sorted(colours_of(top)) == sorted(HUES)
    for level in result.levels[1:]:
        hues = nearest_swatches(colours_of(level)) % len(HUES)
        assert [HUES[hue] for hue in hues] == [
            colours_of(top)[up] for up in parents(level.labels, top.labels)
        ]
    assert len(set(colours_of(middle))) == 48
    assert colours_of(replace(middle, palette={})) == colours_of(coloured(middle))


def test_hues_differ_to_colour_blind_eyes_and_every_swatch_shows_on_both_themes():
    assert least_distances(list(HUES))[np.triu_indices(len(HUES), 1)].min() > 0.06
    assert least_distances(["#D62728", "#2CA02C"])[0, 1] < 0.06  # a red and a green that do not
    lightness = oklab([*swatches().colours, "#0E1117", "#FFFFFF"])[:, 0]
    assert lightness[:-2].min() - lightness[-2] > 0.25
    assert lightness[-1] - lightness[:-2].max() > 0.1
