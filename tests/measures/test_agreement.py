from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from sklearn import metrics

from clustering.measures.agreement import Overlaps


def similar_labels(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(5, 120)
    first = rng.integers(rng.integers(1, 12), size=n)
    return first, np.where(rng.random(n) < rng.random(), first, rng.integers(15, size=n))


@pytest.mark.parametrize("seed", range(25))
def test_scores_equal_scikit_learns_and_a_count_of_pairs(seed):
    first, second = similar_labels(seed)
    overlaps = Overlaps.of(first, second)
    assert overlaps.ami() == pytest.approx(metrics.adjusted_mutual_info_score(first, second), abs=1e-9)
    assert overlaps.ari() == pytest.approx(metrics.adjusted_rand_score(first, second))
    one, other = (
        {pair for pair in combinations(range(len(labels)), 2) if labels[pair[0]] == labels[pair[1]]}
        for labels in (first, second)
    )
    assert overlaps.pair_jaccard() == pytest.approx(len(one & other) / len(one | other))


@pytest.mark.parametrize("labels", [[0], [0, 0, 0], [0, 1, 2]])
def test_trivial_clusterings_agree_with_themselves(labels):
    overlaps = Overlaps.of(np.array(labels), np.array(labels))
    assert overlaps.ami() == overlaps.ari() == overlaps.pair_jaccard() == 1


def test_opposite_extremes_do_not_agree():
    overlaps = Overlaps.of(np.zeros(6, int), np.arange(6))
    assert [overlaps.ami(), overlaps.ari(), overlaps.pair_jaccard()] == pytest.approx([0, 0, 0])


def test_the_matching_is_the_best_one_to_one_choice():
    """Taking the largest overlap first, 3, would keep 3 nodes of the first table together, not 4."""
    rng = np.random.default_rng(0)
    for table in [
        np.array([[3, 2], [2, 0]]),
        *(rng.integers(0, 4, rng.integers(2, 6, 2)) for _ in range(40)),
    ]:
        first, second = (np.repeat(side.ravel(), table.ravel()) for side in np.indices(table.shape))
        overlaps = Overlaps.of(first, second)
        assert overlaps.shared[overlaps.matched()].sum() == table[linear_sum_assignment(-table)].sum()
