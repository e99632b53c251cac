"""Which samples decide, and what the guards on a pass require of them."""

import pytest

from emissions.findings import Finding, Severity
from emissions.messages import say
from tests.emissions.analysis.rules.runs import LOW, each, outcome, run

FALLING = {36: 0.3, 42: 0.17, 48: 0.1}


def hcho(samples, **arguments):
    return run({"HCHO": samples}, **arguments).analytes["HCHO"]


@pytest.mark.parametrize(
    ("samples", "verdict", "time_h", "why"),
    [
        (0.0799, "pass", 48, "which meets"),
        (0.08, "fail", 48, "stays over"),
        ("<0.07", "pass", 48, "< 0.07"),
        ("<0.1", "inconclusive", 48, "detection limit is too high"),
        ({46: 0.01}, "pass", 46, "which meets"),
        ({50: 0.01}, "pass", 50, "which meets"),
        ({45.9: 0.01}, "inconclusive", 45.9, "needs 3 samples"),
        ({50.1: 0.01, 60: 0.02}, "inconclusive", 60, "needs 3 samples"),
        ({46: 0.1, 47.5: 0.07, 50: 0.1}, "pass", 47.5, "which meets"),
        ({47: 0.01, 49: 0.5}, "inconclusive", 49, "continue to 72 h"),
        ({47: 0.01, 49: "<0.5"}, "inconclusive", 49, "too high"),
        ({47: "<0.5", 49: 0.5}, "inconclusive", 49, "continue to 72 h"),
        ({47.9: 0.01, 48.1: 0.02}, "pass", 48.1, "0.02"),
        ([(48, 0.5), (48, 0.01)], "inconclusive", 48, "is 0.5 "),
        ([(48, 0.01), (48, "<0.5")], "inconclusive", 48, "too high"),
        ([(48, "<0.5"), (48, 0.01)], "inconclusive", 48, "too high"),
        ([(48, 0.5), (48.0000001, 0.01)], "inconclusive", 48, "is 0.5 "),
        ([(24, 0.01), (20, 0.03), (22, 0.02)], "pass", 24, "An early pass"),
        (FALLING, "inconclusive", 48, "continue to 72 h"),
        (FALLING | {70: 0.05}, "pass", 70, "which meets"),
        (FALLING | {74: 0.08}, "fail", 74, "does not meet"),
        (FALLING | {72: "<0.1"}, "inconclusive", 72, "too high"),
        (FALLING | {74.1: 0.05}, "inconclusive", 48, "continue to 72 h"),
        ({48: "<0.5", 72: 0.05}, "pass", 72, "which meets"),
        ({46: 0.01, 50.0000001: 0.02}, "pass", 50, "0.02"),
        ({50.000001: 0.01}, "inconclusive", 50.000001, "needs 3 samples"),
        ([(48, 0.5), (48.000001, 0.01)], "inconclusive", 48, "is 0.5 "),
        ([(48, 0.01), (48.000001, 0.02)], "pass", 48, "is 0.01 "),
        ([(48, 0.01), (48.0000004, 0.02)], "pass", 48, "is 0.02 "),
        ({47.12341: 0.01}, "pass", 47.12341, "At 47.1234 h"),
        ([(48, 0.5), (48, "<0.01")], "inconclusive", 48, "continue to 72 h"),
        ({}, "inconclusive", None, "not measured"),
    ],
)
def test_the_deciding_sample(samples, verdict, time_h, why):
    result = hcho(samples)
    assert (result.verdict, result.time_h, result.single_result) == (verdict, time_h, False)
    assert why in str(result.reason)


@pytest.mark.parametrize(
    ("samples", "verdict"),
    [
        (each((44, 46, 48), 0.5), "fail"),
        (each((44.1, 46, 48), 0.5), "inconclusive"),
        (each((44, 47.25, 48), 0.5), "fail"),
        (each((44, 47.26, 48), 0.5), "inconclusive"),
        (each((35.9, 42, 48), 0.5), "inconclusive"),
        (each((44, 48), 0.5), "inconclusive"),
        (each((44, 48, 52), 0.5), "inconclusive"),
        ({24: 0.2, 47: 0.09, 47.5: 0.088, 48: 0.09, 72: 0.05}, "pass"),
        (each((44, 48, 48.9), 0.5), "inconclusive"),
        ({36: 0.5, 42: "<0.5", 48: 0.5}, "inconclusive"),
        ({36: 0.5, 40: 0.5, 44: 0.5, 48: "<0.5"}, "inconclusive"),
        ({36: 0.64, 42: 0.46, 48: 0.33}, "fail"),
        ({36: 0.64, 42: 0.44, 48: 0.31}, "inconclusive"),
        ({36: 1e-200, 42: 1e-100, 48: 1}, "fail"),
        ([(36, 0.5), (42, 0.5), (48, 0.1), (48, "<0.5")], "inconclusive"),
    ],
)
def test_a_failure_needs_a_trend_over_hours(samples, verdict):
    assert hcho(samples).verdict == verdict


def test_a_concentration_typed_at_the_limit_is_at_the_limit():
    assert hcho(0.064, concentrations=True).verdict == "fail"
    assert hcho(0.064, concentrations=True).rate == 0.08
    assert hcho(0.044, concentrations=True, air_change_per_h=0.55, loading_m2_m3=0.3025).verdict == "fail"


def test_an_unstated_detection_limit_is_the_blank_limit():
    analytes = run(each(LOW, "ND")).analytes
    assert [analyte.rate_text for analyte in analytes.values()] == ["< 0.0025", "< 0.0125"]


@pytest.mark.parametrize(
    ("samples", "why"),
    [
        ({20: 0.03, 22: 0.03, 24: 0.02}, "An early pass"),
        ({12: 0.5, 20: 0.03, 22: 0.03, 24: 0.02, 60: 0.07}, "An early pass"),
        (each((20, 22, 24), "<0.07"), "An early pass"),
        ({20: 0.3 / 10, 22: 0.03, 24: 0.1 * 0.3 + 1e-17}, "An early pass"),
        (each(range(1, 25), 0.07) | {20: 0.069}, "An early pass"),
        ({20: 0.03, 22: 0.03, 23.9: 0.02}, "needs 3 samples"),
        ({22: 0.03, 24: 0.02}, "needs 3 samples"),
        ({1: 0.03, 2: 0.03, 3: 0.02, 100: 0.01}, "needs 3 samples"),
        (each((23.8, 23.9, 24), 0.02), "too close together"),
        (each((22, 23, 24), 0.02), "too close together"),
        (each((12, 12.1, 24), 0.02), "too close together"),
        (each((12, 23.9, 24), 0.02), "too close together"),
        ({6: 0.5, 12: 0.05} | each((23.8, 23.9, 24), 0.02), "not all shown"),
        ({2: 0.001} | each((20, 22, 24), 0.05), "An early pass"),
        ({20: 0.1 * 0.7 - 1e-17, 22: 0.07, 24: 0.07}, "An early pass"),
        ({20: 0.08, 22: 0.03, 24: 0.02}, "not all shown"),
        ({20: "<0.1", 22: 0.03, 24: 0.02}, "not all shown"),
        ({20: 0.03, 22: 0.03, 24: 0.02, 60: 0.5}, "not all shown"),
        ({6: 0.5, 12: 0.3} | each((23.8, 23.9, 24), 0.02), "not all shown"),
        ({20: 0.01, 22: 0.02, 24: 0.02}, "rising"),
        ({20: 0.03, 22: 0.01, 24: "<0.02"}, "rising"),
        ({6: 0.03, 12: 0.03, 23.8: 0.01, 23.9: 0.01, 24: 0.02}, "rising"),
        ({6: 0.01, 12: 0.02} | each((23.8, 23.9, 24), 0.02), "rising"),
        ({12: 0.035} | each((22, 23, 24), 0.05), "rising"),
        ({12: 0.036} | each((22, 23, 24), 0.05), "An early pass"),
        ({12: "<0.05"} | each((22, 23, 24), 0.05), "An early pass"),
        ({12: 0.035} | each((22, 23, 24), "<0.05"), "rising"),
        ({20: 0.03, 22: 0.03, 24: 0}, "not a believable"),
    ],
)
def test_an_early_pass(samples, why):
    result = hcho(samples)
    assert why in str(result.reason)
    assert result.verdict == ("pass" if why == "An early pass" else "inconclusive")


@pytest.mark.parametrize(
    ("samples", "tvoc", "expected"),
    [
        ({20: 0.005, 22: 0.005, 24: 0.004}, 0.004, "E1"),
        ({20: 0.04, 22: 0.01, 24: 0.004}, 0.004, "inconclusive"),
        ({20: 0.04, 22: 0.01, 24: 0.004}, 0.1, "E3"),
        ({20: 0.004, 22: 0.004, 24: 0.004, 60: 0.006}, 0.004, "inconclusive"),
        ({12: 0.002} | each((22, 23, 24), 0.004), 0.004, "inconclusive"),
        ({42: 0.011, 48: 0}, 0.004, "inconclusive"),
        ({42: 0.001, 48: 0}, 0.004, "E1"),
        ({42: 0.011, 48: 0}, 0.1, "E3"),
    ],
)
def test_the_guards_defend_the_grade_that_is_awarded(samples, tvoc, expected):
    assert outcome(run({"HCHO": samples, "TVOC": tvoc}, graded=True)) == expected


def test_no_grade_is_at_stake_once_an_analyte_fails():
    falling = {20: 0.04, 22: 0.01, 24: 0.004}
    assert run({"HCHO": falling, "TVOC": 1}, graded=True).analytes["HCHO"].verdict == "pass"
    assert run({"HCHO": falling}, graded=True).analytes["HCHO"].verdict == "inconclusive"


@pytest.mark.parametrize(
    ("samples", "verdict"),
    [
        ({24: 0.5, 42: 0.0199, 48: 0}, "pass"),
        ({24: 0.001, 42: 0.02, 48: 0}, "inconclusive"),
        ({24: 0.5, 42: 0, 48: 0}, "inconclusive"),
        ({42: "<0.05", 48: 0}, "inconclusive"),
        ({42: "<0.005", 48: 0}, "pass"),
        ({42: 0.5, 46: 0.079, 48: "<0.07"}, "pass"),
        ({42: 0.001, 48: -0.001}, "inconclusive"),
        ({48: 0, 60: 0.001}, "inconclusive"),
        (0, "inconclusive"),
        (FALLING | {72: 0}, "inconclusive"),
    ],
)
def test_a_zero_is_believed_only_after_the_values_have_dwindled(samples, verdict):
    assert hcho(samples).verdict == verdict


@pytest.mark.parametrize(
    ("rate", "verdict", "why"),
    [
        (0.0799, "pass", "which meets"),
        ("ND", "pass", "< 0.0025"),
        (0.08, "fail", "does not meet"),
        ("<0.1", "inconclusive", "too high"),
        (0, "inconclusive", "not a measurement"),
        (-0.01, "inconclusive", "not a measurement"),
    ],
)
def test_a_single_result(rate, verdict, why):
    result = run(reported={"HCHO": rate}).analytes["HCHO"]
    assert (result.verdict, result.single_result, result.time_h) == (verdict, True, None)
    assert why in str(result.reason)


def test_samples_outrank_a_single_result_unless_they_are_only_some_parts():
    assert run({"HCHO": {24: 0.01}}, reported=LOW).analytes["HCHO"].verdict == "inconclusive"
    assert run({"toluene": 0.001}, reported=LOW).analytes["TVOC"].single_result
    assert not run({"TVOC": 0.001}, reported=LOW, graded=True, tvoc="btex").analytes["TVOC"].single_result
    whole = each(("benzene", "toluene", "ethylbenzene", "xylenes"), 0.001)
    assert not run(whole | {"toluene": {48: 0.001}}, reported=LOW).analytes["TVOC"].single_result


@pytest.mark.parametrize(
    ("hcho_rate", "tvoc_rate", "grades"),
    [
        (0.005, 0.005, ["E1", "E1", "E1"]),
        (0.0051, 0.005, ["E2", "E2", "E1"]),
        (0.001, "<0.06", ["E2", "E1", "E2"]),
        (0.05, 0.19, ["E3", "E3", "E3"]),
        (0.0501, 0.001, [None, None, "E1"]),
        (0.001, {24: 0.001}, [None, "E1", None]),
    ],
)
def test_the_worse_analyte_sets_the_grade(hcho_rate, tvoc_rate, grades):
    result = run({"HCHO": hcho_rate, "TVOC": tvoc_rate}, graded=True)
    assert [result.grade, *(analyte.grade for analyte in result.analytes.values())] == grades


@pytest.mark.parametrize(
    ("columns", "verdict", "why"),
    [
        (LOW, "pass", "meets the limits"),
        ({"HCHO": 1, "TVOC": 1}, "fail", "for formaldehyde and TVOC."),
        ({"HCHO": 1}, "fail", "for formaldehyde."),
        (LOW | {"TVOC": 1}, "fail", "for TVOC."),
        ({"HCHO": 0.01}, "inconclusive", "settle TVOC."),
    ],
)
def test_the_overall_verdict(columns, verdict, why):
    result = run(columns)
    assert (result.verdict, why in str(result.reason)) == (verdict, True)


def test_any_error_bars_a_pass_and_leaves_a_failure():
    findings = [Finding(severity, severity, say("Cause.")) for severity in Severity]
    assert run(LOW, findings=findings[:2]).verdict == "pass"
    barred = run(LOW, graded=True, findings=findings)
    assert (outcome(barred), str(barred.reason)) == ("inconclusive", "This test cannot give a pass. Cause.")
    assert {(analyte.verdict, analyte.grade) for analyte in barred.analytes.values()} == {("inconclusive", None)}
    assert (barred.findings[0].severity, barred.findings[-1].severity) == ("error", "info")
    assert run(LOW | {"HCHO": 1}, findings=findings).verdict == "fail"


def test_a_run_that_cannot_pass_is_not_forecast_to():
    early = each(LOW, each(range(2, 25, 2), 0.01))
    calls = [run(early, temperature_c=degrees).series_of("HCHO").forecast.call for degrees in (25, 30)]
    assert calls == ["pass", "continue"]


def test_rates_are_given_without_floating_point_dust():
    assert hcho(0.035, concentrations=True).rate == 0.04375
    assert hcho(0.1 * 0.7).rate == 0.07
    assert hcho(0.08 - 1e-14 * 4).verdict == "fail"
    assert hcho({42: 0.001, 48: 0}).rate_text == "0"
