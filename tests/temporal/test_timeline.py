from functools import cache

import numpy as np
import pandas as pd
import pytest

from clustering import InputError, as_graph, timeline
from clustering.measures.agreement import Overlaps
from clustering.methods.registry import METHOD_NAMES
from clustering.planted import merge_and_split, planted_records
from clustering.prepare import prepare
from clustering.temporal.alluvial import alluvial

FOUR = np.repeat(np.arange(4), [24, 20, 18, 16])


def records_of(groups, degree=12, mixing=0.15, seed=0):
    return planted_records(groups, degree, mixing, np.random.default_rng(seed))


def followed(groups, seed=0, **options):
    return timeline(as_graph(records_of(groups, seed=seed)), 1, **options)


def told(story):
    return [(event.window, event.kind) for event in story.history]


def pooled_ami(story, groups):
    table = story.table()
    truth = np.array(groups)[table["window"], table["node"].astype(int)]
    return Overlaps.of(table["cluster"].to_numpy(), truth).ami()


@cache
def eventful():
    """Group 1 is part of 0 in windows 2 and 3. Group 3 ends in 3. In 5, group 4 is born and node 0 moves."""
    groups = np.tile(np.append(FOUR, [4] * 15), (7, 1))
    groups[2:4][groups[2:4] == 1] = 0
    groups[3:][groups[3:] == 3] = -1
    groups[:5][groups[:5] == 4] = -1
    groups[5:, 0] = 2
    return timeline(as_graph(records_of(groups, degree=20, mixing=0.1)), 1), groups


@pytest.mark.parametrize("seed", [1, 2])
def test_a_planted_merge_and_split_are_found_in_their_window_or_the_next(seed):
    (merged, first), (split, second) = told(followed(merge_and_split(4, 24, 6), seed))
    assert (first, second) == ("merged", "split") and merged in (2, 3) and split in (4, 5)


def test_a_steady_graph_has_no_events_and_memory_holds_it_together():
    groups = [FOUR] * 8
    graph = as_graph(records_of(groups, degree=6, mixing=0.25))
    steady, forgetful = timeline(graph, 1), timeline(graph, 1, memory=0)
    assert steady.events().empty and list(steady.events()) == ["window", "kind", "clusters"]
    assert pooled_ami(steady, groups) > 0.95 > pooled_ami(forgetful, groups)


def test_clusters_keep_their_ids_over_empty_windows():
    night = np.full_like(FOUR, -1)
    groups = [FOUR, FOUR, night, night, night, FOUR]
    story = followed(groups)
    assert story.table()["window"].unique().tolist() == [0, 1, 5]
    assert pooled_ami(story, groups) == 1 and not story.history


def test_a_group_that_is_away_for_a_while_neither_ends_nor_is_born():
    groups = [FOUR, FOUR, *[np.where(FOUR == 2, -1, FOUR)] * 3, FOUR]
    story = followed(groups)
    assert pooled_ami(story, groups) == 1 and not story.history


def test_every_kind_of_event_and_an_id_that_comes_back():
    story, groups = eventful()
    assert story.events().to_numpy().tolist() == [
        [2, "merged", [0, 1]],
        [3, "ended", [3]],
        [4, "split", [0, 1]],
        [5, "born", [4]],
    ]
    assert pooled_ami(story, groups) == 1


def test_a_cluster_of_which_few_stay_on_has_ended_and_not_merged():
    later = np.where(FOUR == 3, -1, FOUR)
    later[-4:] = 0
    story = followed([FOUR, FOUR, later, later, later])
    assert told(story) == [(2, "ended")] and story.moves()["why"].tolist() == ["moved"] * 4


def test_the_moves_are_the_differences_in_the_table():
    story, _ = eventful()
    table = story.table().sort_values("window")
    table["from"] = table.groupby("node")["cluster"].shift()
    changed = table.dropna().query("`from` != cluster")
    moves = story.moves()
    assert {*zip(*(moves[c] for c in ("window", "node", "from", "to")), strict=True)} == {
        *zip(*(changed[c] for c in ("window", "node", "from", "cluster")), strict=True)
    }
    assert moves["why"].value_counts().to_dict() == {"merged": 20, "split": 20, "moved": 1}
    assert story.path(0)[["first", "last", "cluster"]].to_numpy().tolist() == [[0, 4, 0], [5, 6, 2]]


def test_a_story_is_told_under_lasting_names():
    story = eventful()[0].renamed(0, "Big").renamed(1, " <b>Small</b> ")
    assert story.describe(1)[2:] == [
        "At 2: it merged into “Big”.",
        "At 4: it split off from “Big”, with 20 members.",
    ]
    assert story.sentences()[0] == "At 2: “<b>Small</b>” merged into “Big”."
    assert "<b>Small" not in story._repr_html_()
    assert story.renamed(0, "").names[0] == eventful()[0].names[0]
    for mistake in (lambda: story.describe(99), lambda: story.path("nobody")):
        with pytest.raises(InputError, match="There is no"):
            mistake()


def test_the_chart_has_the_sizes_and_flows_of_the_table():
    story, _ = eventful()
    chart = alluvial(story)
    sizes = pd.crosstab(story.table()["window"], story.table()["cluster"])
    assert (chart.sizes == sizes[chart.clusters].to_numpy()).all()
    flows = [(window, *chart.clusters[[a, b]], count) for window, a, b, count in chart.flows]
    assert flows == [(2, 1, 0, 20), (4, 0, 1, 20), (5, 0, 2, 1)]
    assert (abs(chart.flows[:, 1] - chart.flows[:, 2]) == 1).all()
    few = alluvial(story, most=2)
    assert few.clusters[-1] == -1 and (few.sizes.sum(axis=1) == sizes.sum(axis=1)).all()


def test_the_unit_of_weight_changes_nothing():
    records = records_of([FOUR] * 3, degree=5, mixing=0.3)
    weights = np.random.default_rng(0).uniform(1, 5, len(records))
    one, other = (timeline(as_graph(records.assign(weight=weights * unit)), 1).table() for unit in (1, 1e-7))
    assert one.equals(other)


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_any_method_labels_every_active_node(method):
    records = records_of([FOUR[::2]] * 2, degree=8)
    table = timeline(as_graph(records), 1, method=method).table()
    ends = records.melt("time")
    assert {*zip(table["window"], table["node"], strict=True)} == {
        *zip(ends["time"].astype(int), ends["value"].astype(str), strict=True)
    }


def test_k_holds_in_every_window():
    table = followed([FOUR] * 3, method="ganc", k=3).table()
    assert table.groupby("window")["cluster"].nunique().tolist() == [3, 3, 3]
    with pytest.raises(InputError):
        followed([FOUR] * 2, method="ganc", k=500)


def test_windows_follow_how_the_graph_was_prepared():
    pairs = ("ab", "ba", "bc", "cd", "dc")
    rows = [(*pair, time) for time in (0, 1) for pair in pairs[: 5 - time]]
    graph = prepare(as_graph(pd.DataFrame(rows, columns=["source", "target", "time"])), link="mutual")
    assert timeline(graph, 1).table().groupby("window")["node"].sum().tolist() == ["abcd", "ab"]


def test_noise_comes_with_a_warning():
    assert followed([np.zeros(80, np.int64)] * 4).warnings


@pytest.mark.parametrize(
    "rows", [[("a", "b", 1)], [("a", "b", 1), ("c", "d", 2)], [("a", "b", 1), ("a", "a", 5)]]
)
def test_the_smallest_graphs_have_a_timeline(rows):
    story = timeline(as_graph(pd.DataFrame(rows, columns=["source", "target", "time"])))
    assert story.tables()["members"]["cluster"].tolist()[:2] == [0, 0] and story.describe(0)


def test_a_run_can_be_cancelled():
    def stop(done, _step):
        if done > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        followed([FOUR] * 4, progress=stop)
