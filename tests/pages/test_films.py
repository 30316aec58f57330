"""The tour's films show what their captions claim."""

import numpy as np
import pytest

from clustering import cluster, local_cluster
from clustering.demos import load_demo
from clustering.layout import given_positions
from pages.parts.tour.films import barycentric_film, coarsening_film, potential_film
from tests.graphs import partition


def test_groups_shrink_and_every_link_between_them_is_cut():
    result = cluster(load_demo("caveman"), "barycentric")
    shots, edges = barycentric_film(result), np.column_stack(result.graph.edges()[:2])
    inside = result.edge_table()["inside"].to_numpy()
    moves = [scene.positions for caption, scene in shots if caption.startswith(("The nodes", "Pulled"))]
    lengths = [np.linalg.norm(at[edges[:, 0]] - at[edges[:, 1]], axis=1) for at in moves]
    ratios = [length[inside].mean() / length[~inside].mean() for length in lengths]
    assert len(ratios) == 1 + result.parameters["iterations"]
    assert ratios == sorted(ratios, reverse=True)
    assert ratios[-1] < 0.1 < 0.7 < ratios[0]

    cut = shots[-2].scene
    sources, targets, _ = cut.graph.edges()
    assert 0 < len(sources) < len(edges)
    assert (cut.result.labels[sources] == cut.result.labels[targets]).all()


def test_the_potential_grows_and_the_members_come_last():
    graph = load_demo("les-miserables")
    near = local_cluster(graph, ["Fantine"], "fiedler")
    stages = [scene.lookup for _, scene in potential_film(graph, near)]
    warmth = [sum(1 - stage.potentials.get(name, 1) for name in near.members) for stage in stages[:-1]]
    assert (np.diff(warmth) > 0).all()
    assert [list(stage.members) for stage in stages[-2:]] == [["Fantine"], list(near.members)]


@pytest.mark.parametrize("seed", [0, 1])
def test_coarsening_goes_through_the_runs_own_levels(seed):
    graph = load_demo("spirals")
    result = cluster(graph, "multilevel", seed, k=2)
    shots, levels = coarsening_film(result, given_positions(graph)), result.details["levels"]
    assert [len(np.unique(scene.positions, axis=0)) for _, scene in shots[: len(levels)]] == levels
    assert partition(shots[-1].scene.result.labels) == partition(graph.attributes["group"])
