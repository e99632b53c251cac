import random

import pytest
from scipy import stats

from fitting.proportions import Count, even_split_p_value, stratified_p_value, wilson_interval


def test_intervals_and_tests_agree_with_scipy():
    draw = random.Random(3)
    for _ in range(25):
        own, others = (Count(draw.randint(0, of), of) for of in (draw.randint(1, 60), draw.randint(1, 900)))
        binomial = stats.binomtest(*own)
        assert wilson_interval(own) == pytest.approx(tuple(binomial.proportion_ci(method="wilson")), abs=1e-6)
        assert even_split_p_value(own.hits, own.of - own.hits) == pytest.approx(binomial.pvalue)
        table = [[one.hits, one.of - one.hits] for one in (own, others)]
        tail = min(stats.fisher_exact(table, alternative=side).pvalue for side in ("less", "greater"))
        assert stratified_p_value([(own, others)]) == pytest.approx(min(1, 2 * tail))


def test_strata_add_their_evidence():
    """Each pair falls this way half of the time, and the tail is doubled."""
    assert stratified_p_value([(Count(1, 1), Count(0, 1))] * 6) == pytest.approx(2 / 2**6)
