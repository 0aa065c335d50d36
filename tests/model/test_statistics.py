import numpy as np
import pytest
from scipy import stats

from sumo_platoon.model.statistics import estimate, paired_difference


def test_interval_matches_the_t_table():
    result = estimate([1, 2, 3, 4, 5])
    assert result.mean == 3
    assert result.margin == pytest.approx(2.776 * (2.5 / 5) ** 0.5, abs=1e-3)


def test_one_seed_has_no_interval_and_is_never_significant():
    result = paired_difference({1: 2.0}, {1: 200.0})
    assert (result.mean, result.margin, result.significant) == (-198, None, False)


def test_significance_agrees_with_the_paired_t_test():
    random = np.random.default_rng(0)
    verdicts = set()
    for _ in range(200):
        baseline = random.normal(20, 5, random.integers(2, 8))
        values = baseline + random.normal(1, 1, len(baseline))
        difference = paired_difference(dict(enumerate(values)), dict(enumerate(baseline)))
        assert difference.significant == (stats.ttest_rel(values, baseline).pvalue < 0.05)
        verdicts.add(difference.significant)
    assert verdicts == {True, False}


def test_pairs_are_matched_by_seed_not_by_order():
    difference = paired_difference({1: 11.0, 2: 101.0}, {2: 100.0, 1: 10.0})
    assert (difference.mean, difference.margin) == (1, 0)


def test_equal_results_are_not_a_significant_difference():
    assert not paired_difference({1: 5.0, 2: 7.0}, {1: 5.0, 2: 7.0}).significant


def test_a_missing_seed_is_refused():
    with pytest.raises(ValueError, match=r"\[2\]"):
        paired_difference({1: 1.0}, {1: 1.0, 2: 9.0})
