import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from fitting.chamber import steady_state_emission_factor, time_series_emission_factor
from fitting.decay import chamber_concentration, emission_factor

CHAMBER = {"loading_m2_m3": 0.4, "air_change_per_h": 0.5}


def test_first_order_agrees_with_contam():
    found = chamber_concentration("first_order", {"ef0": 0.5, "k": 0.05}, [1, 5, 24, 72], **CHAMBER)
    assert found == pytest.approx([0.1531, 0.3096, 0.1339, 0.01214], rel=1e-3)


@pytest.mark.parametrize("air_change", [0, 0.05, 0.5, 6])
@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("constant", {"ef": 2}),
        ("first_order", {"ef0": 3, "k": 0.5}),
        ("first_order", {"ef0": 3, "k": 0.5 + 1e-12}),
        ("double_exponential", {"ef1": 30, "k1": 1.3, "ef2": 2, "k2": 0.01}),
        *[("power_law", {"a": 5, "b": b}) for b in (-0.2, 0.5, 1, 2.5)],
    ],
)
def test_closed_forms_agree_with_an_ode_solver(model, parameters, air_change):
    times = [0.3, 1, 2.5, 24, 59, 200]

    def change(t, c):
        return 0.4 * emission_factor(model, parameters, t, hold_until_h=1) - air_change * c

    solved = solve_ivp(change, (0, 200), [0], "LSODA", times, rtol=1e-10, atol=1e-14).y[0]
    found = chamber_concentration(model, parameters, times, loading_m2_m3=0.4, air_change_per_h=air_change)
    assert found == pytest.approx(solved, rel=1e-5, abs=1e-10)


def test_the_slope_is_the_plain_mean_of_both_differences():
    found = time_series_emission_factor([1, 2, 6], [1, 3, 5], loading_m2_m3=1, air_change_per_h=1)
    assert found == pytest.approx([1.5 + 1, 1.25 + 3, 0.5 + 5])


@given(st.floats(1e-6, 1e6), st.lists(st.floats(0.1, 5), min_size=3, max_size=20))
def test_both_formulas_agree_once_the_concentration_is_steady(level, steps):
    times, flat = np.cumsum(steps), np.full(len(steps), level)
    assert time_series_emission_factor(times, flat, **CHAMBER)[1:] == pytest.approx(
        steady_state_emission_factor(flat, **CHAMBER)[1:]
    )
