"""Corrections, against plain sets of nodes."""

import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import clustering
from clustering import InputError, edit
from clustering.analysis.explain import cluster_names
from clustering.reproduce import recipe
from tests.edits import nested_result, random_edit


@pytest.fixture(scope="module")
def ring():
    return clustering.cluster(clustering.as_graph(nx.ring_of_cliques(4, 5)), "leiden")


def groups(result):
    return {int(result.ids[number]): set(result.members(number)) for number in range(result.n_clusters)}


def test_merging_keeps_the_ids_names_and_notes(ring):
    noted = edit.note(edit.note(edit.rename(ring, 3, "Last"), 3, "one"), 2, "two")
    merged = edit.merge(edit.recolour(noted, 0, "#aa00ff"), [3, 2])
    before = groups(ring)
    assert groups(merged) == {0: before[0], 1: before[1], 2: before[2] | before[3]}
    assert merged.ids.tolist() == [2, 0, 1]
    assert merged.annotated == {0: ("Last", "", "two\n\none"), 1: ("", "#AA00FF", "")}
    assert cluster_names(merged)[0] == "Last"
    assert "4 edits" not in ring.summary() and "5 edits" in merged.summary()


def test_a_split_undoes_a_merge_with_a_new_id(ring):
    parts = edit.split(edit.merge(ring, [0, 1]), 0)
    assert sorted(map(sorted, groups(parts).values())) == sorted(map(sorted, groups(ring).values()))
    assert sorted(parts.ids) == [0, 2, 3, 4]


def test_measures_follow_a_move(ring):
    moved = edit.move(ring, ["0", 1], to=2)
    communities = [set(map(int, members)) for members in groups(moved).values()]
    assert {0, 1} <= next(members for members in communities if 10 in members)
    assert moved.modularity == pytest.approx(nx.community.modularity(nx.ring_of_cliques(4, 5), communities))
    assert moved.table()["size"].tolist() == [7, 5, 5, 3]
    assert groups(edit.move(ring, "7"))[4] == {"7"}


def test_what_the_method_said_does_not_pass_for_a_word_on_the_edit():
    result = clustering.cluster(clustering.as_graph(nx.gnm_random_graph(200, 800, seed=1)))
    assert edit.rename(result, 0, "A").details == result.details
    moved = edit.move(result, ["0"])
    assert "evidence" not in moved.details
    assert moved.warnings == [f"Before the edits: {warning}" for warning in result.warnings] != []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda result: edit.rename(result, 4, "A"), "no cluster 4"),
        (lambda result: edit.rename(result, 0, None), "must be text"),
        (lambda result: edit.recolour(result, 0, "red;}"), "#0072B2"),
        (lambda result: edit.merge(result, [1, 1]), "two different"),
        (lambda result: edit.split(result, 0), "no smaller groups"),
        (lambda result: edit.move(result, ["nobody"], 0), "no node 'nobody'"),
        (lambda result: edit.move(result, [], 0), "at least one"),
        (lambda result: edit.move(result, result.members(0), 0), "already"),
    ],
)
def test_mistakes(ring, change, message):
    with pytest.raises(InputError, match=message):
        change(ring)


def test_a_moved_node_joins_a_finer_cluster_of_its_new_one():
    result = nested_result().levels[0]
    node = result.members(0)[0]
    moved = edit.move(result, [node], to=1)
    assert [level.n_clusters for level in moved.levels] == [level.n_clusters for level in result.levels]


@pytest.mark.parametrize("seed", range(12))
def test_levels_stay_nested_and_ids_are_never_reused(seed):
    rng, result = random.Random(seed), nested_result()
    retired = set()
    for _ in range(12):
        before = {int(each) for level in result.levels for each in level.ids}
        result = random_edit(rng.choice(result.levels), rng)
        ids = [int(each) for level in result.levels for each in level.ids]
        assert len(set(ids)) == len(ids) and not retired & set(ids)
        assert result.annotations.keys() <= set(ids)
        retired |= before - set(ids)
        assert result.levels[result.level] is result
        assert (np.diff(np.bincount(result.labels)) <= 0).all()
        for coarse, fine in pairwise(result.levels):
            assert len(set(zip(fine.labels, coarse.labels, strict=True))) == fine.n_clusters


@pytest.mark.parametrize("seed", range(4))
def test_the_python_lines_reproduce_the_edits(seed):
    rng, graph = random.Random(seed), clustering.demos.load_demo("les-miserables")
    result = clustering.cluster(graph)
    for _ in range(8):
        result = random_edit(rng.choice(result.levels), rng)
    result = rng.choice(result.levels)
    python, command = recipe(result)
    exec(python, made := {})
    assert groups(made["result"]) == groups(result)
    assert made["result"].annotations == result.annotations
    assert command is None
