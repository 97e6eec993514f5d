from dataclasses import astuple

import pytest
import scipy.stats

from hts_cli.evaluation.statistics import Estimate, binomial_p, mean_estimate, percent_estimate


@pytest.mark.parametrize(("wins", "total"), [(0, 1), (0, 10), (5, 10), (9, 10), (10, 10), (411, 720)])
def test_binomial_test_and_interval_agree_with_scipy(wins, total):
    expected = scipy.stats.binomtest(wins, total)
    assert binomial_p(wins, total - wins) == pytest.approx(expected.pvalue)
    percents = [100 * share for share in (wins / total, *expected.proportion_ci())]
    assert astuple(percent_estimate(wins, total)) == pytest.approx(percents)


def test_mean_interval_agrees_with_scipy():
    values = [3, 4, 4, 5, 2, 4, 1]
    expected = scipy.stats.ttest_1samp(values, 0).confidence_interval()
    assert astuple(mean_estimate(values)) == pytest.approx((23 / 7, *expected))


def test_too_little_data_gives_none():
    assert mean_estimate([]) == percent_estimate(0, 0) == Estimate()
    assert mean_estimate([4]) == Estimate(4)
    assert binomial_p(0, 0) is None
