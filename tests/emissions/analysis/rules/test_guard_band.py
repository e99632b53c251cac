"""Guarded acceptance: on, just under and just over L − U."""

from dataclasses import replace

import pytest

from emissions.schemes import BUILT_IN
from tests.emissions.analysis.rules.runs import LOW, found, outcome, run, said

PLAIN, GRADED = (replace(BUILT_IN[key], guarded_acceptance=True) for key in ("tw-2005", "tw-graded"))
TRACE = {"HCHO": 0.001, "TVOC": 0.001}


def guarded(columns, scheme=PLAIN, **more):
    return run(TRACE | columns, scheme=scheme, **{"uncertainty_pct": 20} | more)


@pytest.mark.parametrize(
    ("name", "rate", "expected"),
    [
        ("HCHO", 0.063999, "pass"),
        ("HCHO", 0.064, "inconclusive"),
        ("HCHO", 0.064001, "inconclusive"),
        ("HCHO", 0.079999, "inconclusive"),
        ("HCHO", 0.08, "fail"),
        ("HCHO", "<0.063999", "pass"),
        ("HCHO", "<0.064", "inconclusive"),
        ("TVOC", 0.151999, "pass"),
        ("TVOC", 0.152, "inconclusive"),
    ],
)
def test_the_edge_of_a_strict_limit(name, rate, expected):
    assert outcome(guarded({name: rate})) == expected
    assert outcome(run(scheme=PLAIN, reported=TRACE | {name: rate}, uncertainty_pct=20)) == expected


@pytest.mark.parametrize(
    ("name", "edge", "grade"),
    [
        ("HCHO", 0.004, "E1"),
        ("HCHO", 0.016, "E2"),
        ("HCHO", 0.04, "E3"),
        ("TVOC", 0.004, "E1"),
        ("TVOC", 0.048, "E2"),
        ("TVOC", 0.152, "E3"),
    ],
)
def test_the_edge_of_every_grade(name, edge, grade):
    outcomes = [outcome(guarded({name: edge + step}, GRADED)) for step in (-1e-7, 0, 1e-7)]
    assert outcomes == [grade, grade, "inconclusive"]


def test_the_reason_gives_the_band_and_digits_that_show_the_side():
    result = guarded({"HCHO": 0.016001}, GRADED)
    assert str(result.analytes["HCHO"].reason).replace("\xa0", " ") == (
        "The rate is 0.016001 mg/m²·h, which is in the guard band of the limit of ≤ 0.02. With an expanded "
        "uncertainty of 20 %, this scheme accepts only ≤ 0.016."
    )
    assert (result.grade, result.analytes["HCHO"].grade, result.analytes["TVOC"].verdict) == (None, None, "pass")


def test_the_better_analyte_need_clear_only_the_grade_awarded_and_claims_no_more():
    result = guarded({"HCHO": 0.0045, "TVOC": 0.1}, GRADED)
    assert (result.grade, result.analytes["HCHO"].grade) == ("E3", "E2")


@pytest.mark.parametrize(
    ("uncertainty", "expected"),
    [
        ({}, "inconclusive"),
        ({"uncertainty_pct": 15}, "inconclusive"),
        ({"uncertainty_pct": 15, "uncertainty_is_stated": True}, "pass"),
        ({"uncertainty_pct": 98}, "pass"),
        ({"uncertainty_pct": 100}, "inconclusive"),
    ],
)
def test_a_pass_needs_a_stated_uncertainty(uncertainty, expected):
    result = run(TRACE, scheme=PLAIN, **uncertainty)
    assert (outcome(result), found(result, "uncertainty_needed")) == (expected, "" if expected == "pass" else "error")


def test_a_failure_needs_none():
    assert outcome(run(LOW | {"HCHO": 0.5}, scheme=PLAIN)) == "fail"


def test_it_is_off_unless_chosen():
    assert outcome(run(LOW | {"HCHO": 0.079999}, uncertainty_pct=20)) == "pass"


@pytest.mark.parametrize(("first", "expected"), [(0.0639, "pass"), (0.064, "inconclusive")])
def test_an_early_pass_needs_all_its_samples_under_the_band(first, expected):
    assert outcome(guarded({"HCHO": {16: first, 20: 0.06, 24: 0.055}})) == expected


def test_a_sample_at_72_h_is_guarded_too():
    outcomes = [outcome(guarded({"HCHO": {36: 0.14, 42: 0.11, 48: 0.09, 72: last}})) for last in (0.0639, 0.064)]
    assert outcomes == ["pass", "inconclusive"]


def test_no_pass_is_forecast_into_the_band():
    level = {"HCHO": dict.fromkeys(range(2, 21, 2), 0.01)}
    calls = [guarded(level, uncertainty_pct=pct).series_of("HCHO").forecast.call for pct in (5, 90)]
    assert calls == ["pass", "continue"]


@pytest.mark.parametrize(("rate", "graded"), [(0.075, False), (0.019, True)])
def test_only_a_stated_uncertainty_is_called_the_tests(rate, graded):
    assumed, stated = (run({"HCHO": rate}, graded=graded, uncertainty_is_stated=known) for known in (False, True))
    assert "the test's uncertainty (15 %)" in said(stated, "marginal")
    assert "no uncertainty is on record" in said(assumed, "marginal")
    assert "15" not in said(assumed, "marginal")
