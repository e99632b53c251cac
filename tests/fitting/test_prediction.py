import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fitting.decay import chamber_concentration
from fitting.prediction import FitCheck, fit_prediction

TIMES = np.array([*range(1, 25), *range(26, 49, 2)], dtype=float)
TRUTHS = {
    "constant": {"ef": 0.3},
    "power_law": {"a": 2.0, "b": 0.6},
    "first_order": {"ef0": 5.0, "k": 0.08},
    "double_exponential": {"ef1": 40.0, "k1": 0.35, "ef2": 2.0, "k2": 0.03},
}


def measured(model, seed=0, noise=0.05):
    clean = chamber_concentration(model, TRUTHS[model], TIMES, loading_m2_m3=0.5, air_change_per_h=0.5)
    return clean * np.random.default_rng(seed).lognormal(0, noise, TIMES.size)


def fit(rates, detected=None):
    return fit_prediction(TIMES, rates, np.ones(TIMES.size) if detected is None else detected, air_change_per_h=0.5)


@pytest.mark.parametrize("model", TRUTHS)
def test_the_true_model_is_chosen_and_its_intervals_cover_about_nine_times_in_ten(model):
    predictions = [fit(measured(model, seed)) for seed in range(40)]
    assert sum(prediction.model == model for prediction in predictions) >= 34
    covered = [
        low <= TRUTHS[model][name] <= high
        for prediction in predictions
        if prediction.model == model
        for name, (low, high) in prediction.curve.intervals().items()
    ]
    assert 0.8 <= np.mean(covered) <= 0.99


def test_one_wild_sample_barely_moves_the_curve():
    rates = measured("power_law")
    rates[20] *= 30
    assert fit(rates).curve.parameters == pytest.approx(TRUTHS["power_law"], rel=0.08)


def test_non_detects_are_censored_not_taken_at_their_limit():
    rates = measured("first_order")
    curve = fit(np.maximum(rates, 1.0), rates > 1.0).curve
    assert curve.rate(48) == pytest.approx(5 * np.exp(-0.08 * 48), rel=0.25)


def test_no_model_is_chosen_when_none_follows_the_tail():
    rates = measured("first_order")
    rates[-4:] *= 50
    prediction = fit(rates)
    assert prediction.curve is None
    assert all(FitCheck.FOLLOWS_TAIL in candidate.failed for candidate in prediction.candidates[1:])


@pytest.mark.parametrize("model", TRUTHS)
def test_the_band_has_width_on_perfect_data_and_widens_beyond_it(model):
    low, high = fit(measured(model, noise=0)).curve.band([24, 48, 96, 672])
    assert (high / low).min() > 1.001
    assert np.all(np.diff((high / low)[1:]) > 0)


@given(st.lists(st.tuples(st.floats(0, 1e6), st.booleans()), min_size=1, max_size=14), st.floats(0.01, 20))
def test_any_series_gives_the_same_finite_curve_twice_or_none(samples, step):
    rates, detected = zip(*samples, strict=True)
    first, second = (
        fit_prediction(step * np.arange(len(rates)), np.round(rates, 9), detected, air_change_per_h=0.5)
        for _ in range(2)
    )
    assert first == second
    if first.curve:
        low, high = first.curve.band([step, 1000])
        assert np.all(np.isfinite(high) & (low <= high))


@pytest.mark.parametrize("k", [0.05, 0.1, 0.3])
@pytest.mark.parametrize("seed", range(5))
def test_a_source_that_levels_off_is_not_predicted_to_vanish(k, seed):
    rates = (0.3 + np.exp(-k * TIMES)) * np.random.default_rng(seed).lognormal(0, 0.02, TIMES.size)
    curve = fit_prediction(TIMES, rates, np.ones(TIMES.size), air_change_per_h=None).curve
    assert curve.model == "double_exponential"
    assert curve.band([672])[1][0] > 0.15
    assert curve.intervals()["k2"][1] < 0.1
