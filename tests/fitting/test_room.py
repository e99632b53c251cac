from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from fitting import risk
from fitting.climate import berge_factor
from fitting.room import Airing, Room, Source, concentration, last_over_h, time_grid, with_peaks

TOLUENE = {"ef1": 12703.58207, "k1": 1.277923328, "ef2": 1297.468182, "k2": 0.017014962}
MODELS = {
    "constant": ({"ef": 2}, lambda t: 2),
    "first_order": ({"ef0": 5, "k": 0.5}, lambda t: 5 * np.exp(-0.5 * t)),
    "double_exponential": ({"ef1": 9, "k1": 2, "ef2": 1, "k2": 0.01}, lambda t: 9 * np.exp(-2 * t) + np.exp(-0.01 * t)),
    "power_law": ({"a": 3, "b": 1.3}, lambda t: 3 * max(t, 1) ** -1.3),
}


def hours_to(room, sources, threshold, duration_h=2000):
    def curve(times):
        return concentration(room, sources, times)

    return last_over_h(curve, *with_peaks(curve, time_grid(room, sources, duration_h)), threshold)


@pytest.mark.parametrize(
    ("air_change", "days"),
    [
        (1.5, (8.24, 12.24, 19.57)),
        (1.0, (9.25, 13.25, 20.58)),
        (0.5, (10.99, 14.99, 22.32)),
        (0.25, (12.77, 16.77, 24.11)),
    ],
)
def test_abris_days_to_each_threshold(air_change, days):
    room, source = (
        Room(volume_m3=1, air_change_per_h=air_change),
        Source(area_m2=0.044, model="double_exponential", parameters=TOLUENE),
    )
    assert [hours_to(room, [source], threshold) / 24 for threshold in (1.33, 0.26, 0.013)] == pytest.approx(
        days, abs=0.006
    )


@pytest.mark.parametrize("air_change", [0, 0.01, 0.5, 2])
@pytest.mark.parametrize("airing", [None, Airing(start_h=20, duration_h=30, air_change_per_h=4)])
@pytest.mark.parametrize("tail", [None, (12, 0.7)])
@pytest.mark.parametrize("model", MODELS)
def test_closed_forms_agree_with_an_ode_solver(model, tail, airing, air_change):
    parameters, rate = MODELS[model]
    room = Room(volume_m3=30, air_change_per_h=air_change, airing=airing)
    source = Source(area_m2=12, model=model, parameters=parameters, installed_h=5, tail=tail)

    def slope(t, c):
        age = t - 5
        emitted = rate(12) * (age / 12) ** -0.7 if tail and age > 12 else rate(age)
        return 0.4 * emitted - (4 if airing and 20 <= middle < 50 else air_change) * c

    times, solved = [5, 5.5, 6, 9, 17, 20, 21, 50, 53, 120, 400], [0.0]
    for start, end in pairwise(times):
        middle = (start + end) / 2
        solved.append(solve_ivp(slope, (start, end), solved[-1:], "LSODA", rtol=1e-10, atol=1e-14).y[0, -1])
    assert concentration(room, [source], [0, *times]) == pytest.approx([0, *solved], rel=1e-6, abs=1e-10)


def test_it_is_the_last_crossing_that_counts():
    room, first = (
        Room(volume_m3=30, air_change_per_h=0.5),
        Source(area_m2=12, model="first_order", parameters={"ef0": 5, "k": 0.5}),
    )
    alone = hours_to(room, [first], 0.1)
    assert hours_to(room, [first, replace(first, installed_h=1000)], 0.1) == pytest.approx(1000 + alone, abs=0.01)
    peak = 0.4 * 5 * 2 / np.e
    assert (hours_to(room, [first], peak * 0.9999) > 2, hours_to(room, [first], peak * 1.0001)) == (True, 0)
    assert hours_to(replace(room, air_change_per_h=0), [first], 0.1) is None


@given(st.floats(0.05, 10), st.floats(0, 3), st.floats(0, 500), st.floats(0.001, 1))
def test_after_the_time_given_the_air_stays_under(air_change, b, installed_h, threshold):
    room = Room(volume_m3=30, air_change_per_h=air_change)
    sources = [
        Source(area_m2=12, model="power_law", parameters={"a": 2, "b": b}, installed_h=start)
        for start in (0, installed_h)
    ]
    hours = hours_to(room, sources, threshold)
    later = concentration(room, sources, np.linspace(2000 if hours is None else hours, 2000, 5000))
    assert (later.max() <= threshold * (1 + 1e-6)) == (hours is not None)


def test_berges_correction():
    assert (berge_factor(30, 70), berge_factor(25, 50)) == pytest.approx((2.321, 1), abs=5e-4)


def test_los_health_risk():
    exposure, paint = risk.Exposure(), Source(area_m2=9, model="constant", parameters={"ef": 0.0803})
    assert concentration(Room(volume_m3=22.5, air_change_per_h=0.5), [paint], [500]) == pytest.approx([0.06424])
    assert exposure.factor == pytest.approx(0.37172, abs=5e-6)
    assert risk.cancer_risk(1.33e-3, 1.3e-5, exposure) == pytest.approx(6.43e-6, rel=1e-3)
    assert risk.cancer_risk(0.97e-3, 2.9e-5, exposure) == pytest.approx(1.05e-5, rel=5e-3)
    quotients = [
        risk.hazard_quotient(c / 1000, rfc, exposure) for c, rfc in ((26.77, 0.4), (10.23, 1), (18.25, 0.1), (9.0, 0.1))
    ]
    assert quotients == pytest.approx([0.0535, 0.00818, 0.146, 0.0720], rel=1e-3)
    assert risk.lifetime_daily_dose(1, exposure) == pytest.approx(12 * 350 * 70 / (65 * 78 * 365))
