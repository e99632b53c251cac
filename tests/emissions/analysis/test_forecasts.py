import json
import math

import pytest

from benchmarks import forecast as trial
from emissions.stored import from_stored, to_stored
from fitting.forecast import ABRI_HABITS
from tests.emissions.factories import analyse_abri, analyse_text
from tests.servers.processes import ROOT


def run_of(values, step=2, **conditions):
    rows = "\n".join(f"{step * (n + 1)},{value},{value}" for n, value in enumerate(values))
    return analyse_text(f"Time (h),HCHO (mg/m2/h),TVOC (mg/m2/h)\n{rows}", **conditions)


def hcho_forecast(values, **arguments):
    return run_of(values, **arguments).series_of("HCHO").forecast


def test_the_constants_are_those_learned_and_the_floors_hold_with_each_run_left_out():
    many = trial.finished_series()
    assert trial.habits_of(many) == ABRI_HABITS
    score = trial.left_out(24, many, trial.habits_without_each_run(many))
    assert score["series"] == 22
    assert score["median factor"] <= 1.35
    assert score["90th percentile"] <= 2
    assert 80 <= score["covered %"] <= 97
    assert score["called %"] >= 70
    assert score["wrong passes"] == score["wrong fails"] == 0


def test_the_figure_on_held_out_runs_is_the_one_published():
    score = trial.as_shipped(24, trial.finished_series(held_out=True))
    assert (score["series"], score["wrong passes"], score["wrong fails"]) == (7, 0, 0)
    for page in ("README.md", "docs/methods/forecast.md"):
        assert f"{score['median factor']:.2f}" in (ROOT / page).read_text(encoding="utf-8")


def test_slow_diffusion_near_the_limit_is_never_called_a_pass_wrongly():
    assert trial.simulated(24, 1000)["wrong passes"] == 0


@pytest.mark.parametrize(
    ("values", "call"),
    [
        ([0.01] * 12, "pass"),
        ([5] * 12, "fail"),
        ([0.081] * 12, "continue"),
        ([0.0002 * n**2 * 2.5 for n in range(1, 13)], "continue"),
        (["<0.5"] * 12, "continue"),
        (["N.D."] * 12, "pass"),
        ([0] * 12, "continue"),
        ([0.001, 0.001], "continue"),
        ([0.001] * 4, "continue"),
    ],
)
def test_calls(values, call):
    ahead = hcho_forecast(values)
    assert ahead.call == call
    assert ahead.low < ahead.rate < ahead.high
    json.dumps(run_of(values).to_json(), allow_nan=False)


def test_a_rebound_is_not_called_a_pass_and_a_level_run_is_not_forecast_to_fall():
    rebound = hcho_forecast([round(0.3 * math.exp(-0.4 * t) + 0.1 * t / 48, 5) for t in range(1, 17)], step=1)
    assert (rebound.call, rebound.high > 0.1) == ("continue", True)
    assert hcho_forecast([0.1] * 6).rate == pytest.approx(0.1)


def test_a_failure_is_not_told_that_it_is_about_to_reach_the_limit():
    assert (analyse_abri("92-R1-02").series_of("HCHO").reaches_limit_h or math.inf) >= 72


def test_a_run_that_cannot_pass_is_not_forecast_to():
    assert hcho_forecast([0.01] * 12, temperature_c=15).call == "continue"


def test_a_forecast_does_not_touch_the_verdict_and_ends_with_the_run():
    assert run_of([5] * 12).verdict == "inconclusive"
    assert "forecast" not in run_of([5] * 24).to_json()["series"]["HCHO"]


def test_time_to_the_limit_and_to_steadiness():
    series = run_of([2 * (2 * n) ** -0.7 for n in range(1, 25)]).series_of("HCHO")
    # Its own exponent of 0.7 would get there at 99 h, but a board's formaldehyde is not believed to keep that up.
    assert 25 ** (1 / 0.7) < series.reaches_limit_h < 200
    assert run_of([9, 5, 2, 1, 1, 1, 1, 1, 1]).series_of("HCHO").steady_from_h == 8


def test_a_result_is_stored_whole():
    result = analyse_abri("93-M1-01")
    assert from_stored(type(result), json.loads(json.dumps(to_stored(result)))) == result
