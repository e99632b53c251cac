import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emissions.analysis import AnalysisResult
from emissions.compounds import TVOC_PARTS
from emissions.measurements import TvocDefinition
from emissions.stored import from_stored, to_stored
from tests.emissions.factories import RUNS, analyse_abri, analyse_text

TAIWAN_12 = TvocDefinition.TAIWAN_12


def hcho(samples, unit="mg/m2/h", **conditions):
    rows = "".join(f"{time},{value}\n" for time, value in (samples.items() if isinstance(samples, dict) else samples))
    return analyse_text(f"Time (h),HCHO ({unit})\n{rows}", **conditions).analytes["HCHO"]


def flat(value):
    return dict.fromkeys((36, 40, 44, 48), value)


def run_of(scheme="tw-2005", conditions=None, **columns):
    heading = ",".join(f'"{name} (mg/m2/h)"' for name in columns)
    rows = "".join(f"{time},{','.join(map(str, columns.values()))}\n" for time in flat(0))
    return analyse_text(f"Time (h),{heading}\n{rows}", scheme, **conditions or {})


@pytest.mark.parametrize(
    ("code", "verdict", "failing"),
    [
        *[(code, "pass", []) for code in ("94-GR-01", "94-GR-03")],
        ("93-M1-02", "fail", ["HCHO"]),
        *[(code, "fail", ["TVOC"]) for code in ("94-M1-01", "94-M1-02", "94-M1-03", "93-R1-03")],
        *[(code, "inconclusive", []) for code in ("92-R1-01", "93-M1-01", "93-R1-01", "93-R1-02")],
    ],
)
@pytest.mark.parametrize("folder", ["concentration", "emission-factor"])
def test_real_runs(code, verdict, failing, folder):
    result = analyse_abri(code, folder)
    assert result.verdict == verdict
    assert [name for name, analyte in result.analytes.items() if analyte.verdict == "fail"] == failing
    assert (result.analytes["TVOC"].verdict == "pass") == (verdict == "pass" or failing == ["HCHO"])


def test_check_values():
    result = analyse_abri("93-M1-02")
    assert result.analytes["HCHO"].rate_text == "0.529"
    assert result.series_of("HCHO").emission_factor[0] == pytest.approx(3.9609, abs=1e-4)
    assert result.series_of("TVOC").emission_factor[19] == pytest.approx(0.0829, abs=2e-4)


def test_btex_alone_cannot_pass_the_graded_scheme_but_can_fail_it():
    assert analyse_abri("94-GR-01", scheme="tw-graded").verdict == "inconclusive"
    assert analyse_abri("94-M1-03", scheme="tw-graded").verdict == "fail"


@pytest.mark.parametrize(
    ("value", "unit", "verdict", "shown"),
    [
        (0.0799, "mg/m2/h", "pass", "0.0799"),
        (0.079996, "mg/m2/h", "pass", "0.079996"),
        (0.08, "mg/m2/h", "fail", "0.08"),
        (0.0801, "mg/m2/h", "fail", "0.0801"),
        (0.064, "mg/m3", "fail", "0.08"),
        (64, "µg/m3", "fail", "0.08"),
        ("<0.07", "mg/m2/h", "pass", "< 0.07"),
        ("<0.1", "mg/m2/h", "inconclusive", "< 0.1"),
        ("ND", "mg/m3", "pass", "< 0.0025"),
        (-0.01, "mg/m2/h", "inconclusive", "-0.01"),
    ],
)
def test_on_under_and_over_the_limit(value, unit, verdict, shown):
    result = hcho(flat(value), unit)
    assert (result.verdict, result.rate_text) == (verdict, shown)


FALLING = {36: 0.3, 42: 0.17, 48: 0.1}


@pytest.mark.parametrize(
    ("samples", "verdict"),
    [
        ({46: 0.01}, "pass"),
        ({50: 0.01}, "pass"),
        ({45.9: 0.01}, "inconclusive"),
        ({50.1: 0.01}, "inconclusive"),
        ({47: 0.01, 49: 0.5}, "inconclusive"),
        ([(48, 0.5), (48, 0.01)], "inconclusive"),
        ({44: 0.5, 48: 0.5}, "inconclusive"),
        (FALLING, "inconclusive"),
        (FALLING | {70: 0.05}, "pass"),
        (FALLING | {74: 0.08}, "fail"),
        (FALLING | {74.1: 0.05}, "inconclusive"),
        ({40: 0.5, 44: 0.5, 48: 0}, "inconclusive"),
        ({20: 0.03, 22: 0.03, 24: 0.02}, "pass"),
        ({20: 0.03, 22: 0.03, 23.9: 0.02}, "inconclusive"),
        ({20: 0.01, 22: 0.02, 24: 0.03}, "inconclusive"),
        ({20: 0.08, 22: 0.03, 24: 0.02}, "inconclusive"),
        ({22: 0.03, 24: 0.02}, "inconclusive"),
        ({20: 0.03, 22: 0.03, 24: 0.02, 60: 0.5}, "inconclusive"),
        ({1: 0.03, 2: 0.03, 3: 0.02, 100: 0.01}, "inconclusive"),
    ],
)
def test_which_samples_decide(samples, verdict):
    assert hcho(samples).verdict == verdict


@pytest.mark.parametrize(
    ("hcho_rate", "tvoc_rate", "grade"),
    [(0.005, 0.005, "E1"), (0.0051, 0.005, "E2"), (0.001, 0.06, "E2"), (0.05, 0.19, "E3"), (0.0501, 0.001, None)],
)
def test_the_worse_analyte_sets_the_grade(hcho_rate, tvoc_rate, grade):
    assert run_of("tw-graded", {"tvoc_definition": TAIWAN_12}, HCHO=hcho_rate, TVOC=tvoc_rate).grade == grade


BTEX = dict.fromkeys(TVOC_PARTS[TvocDefinition.BTEX], 0.01)


@pytest.mark.parametrize(
    ("columns", "verdict", "rate"),
    [
        (BTEX, "pass", 0.05),
        ({"toluene": 0.01}, "inconclusive", 0.01),
        ({"toluene": 0.5}, "fail", 0.5),
        (BTEX | {"benzene": "--"}, "inconclusive", 0.04),
        (BTEX | {"benzene": "<0.1"}, "pass", 0.14),
        (BTEX | {"xylenes": 0.02}, "pass", 0.05),
        (BTEX | {"toluene": 0.3, "benzene": -0.3}, "fail", 0.33),
        ({"TVOC": 0.05, "toluene": 0.3}, "fail", 0.3),
        ({"TVOC": "ND", "m-xylene": 0.3}, "fail", 0.3),
        ({"TVOC": 0.09, "toluene": 0.1}, "pass", 0.09),
    ],
)
def test_tvoc_and_its_parts(columns, verdict, rate):
    analyte = run_of(**columns).analytes["TVOC"]
    assert (analyte.verdict, analyte.rate) == (verdict, pytest.approx(rate))


@pytest.mark.parametrize(
    ("name", "edge", "beyond"),
    [("temperature_c", 26, 26.01), ("relative_humidity_pct", 45, 44.9), ("air_change_per_h", 0.55, 0.551)],
)
def test_off_method_conditions_never_pass(name, edge, beyond):
    assert run_of(conditions={name: edge}, HCHO=0.01, TVOC=0.01).verdict == "pass"
    assert run_of(conditions={name: beyond}, HCHO=0.01, TVOC=0.01).verdict == "inconclusive"


def test_single_results_are_judged_as_given_and_marked():
    result = analyse_text("Time (h),HCHO (mg/m2/h),TVOC (mg/m2/h)\nreported,ND,0.186")
    assert (result.verdict, result.analytes["TVOC"].single_result, result.analytes["TVOC"].marginal) == (
        "pass",
        True,
        True,
    )


def test_a_reported_result_and_the_samples_must_both_allow_a_pass():
    head = "Time (h),HCHO (mg/m2/h),TVOC (mg/m2/h),toluene (mg/m2/h)\n"
    assert analyse_text(head + "48,0.01,0.01,\nreported,0.09,0.01,").verdict == "inconclusive"
    assert analyse_text(head + "48,0.01,,0.5\nreported,,0.01,").verdict == "inconclusive"


@given(st.dictionaries(st.integers(0, 80), st.sampled_from([0, 0.01, 0.079, 0.08, 3, "ND", "<0.5", -1]), min_size=1))
def test_a_pass_always_stands_on_a_late_sample_under_the_limit(samples):
    result = hcho(samples)
    assert result.verdict != "pass" or (result.time_h >= 24 and samples[result.time_h] in (0, 0.01, 0.079, "ND"))


@pytest.mark.parametrize("code", RUNS)
def test_a_result_is_stored_whole(code):
    result = analyse_abri(code)
    assert from_stored(AnalysisResult, json.loads(json.dumps(to_stored(result), allow_nan=False))) == result
