"""Checks on the samples themselves, each just inside and just outside its threshold."""

import pytest

from tests.emissions.analysis.rules.runs import BTEX, LOW, each, found, run, said

METHOD_HCHO = (*range(2, 25, 2), *range(28, 49, 4))
METHOD_TVOC = (*range(1, 25), *range(26, 49, 2))
DECAY = {time: round(0.1 * time**-0.3, 4) for time in METHOD_HCHO}
PARTS = each(BTEX, 0.01)


def of_hcho(samples, code, **arguments):
    return found(run({"HCHO": samples}, **arguments), code)


def without(times, *missed):
    return each([time for time in times if time not in missed], 0.01)


def test_a_clean_run_has_no_findings():
    assert run({"HCHO": DECAY, "TVOC": {time: 0.2 * time**-0.3 for time in METHOD_TVOC}}).findings == ()


HIGH = {12: 0.55, 24: 0.5, 30: 0.48}


@pytest.mark.parametrize(
    ("samples", "severity"),
    [
        (HIGH | {48: "ND"}, "error"),
        (HIGH | {42: "ND", 48: "ND"}, "error"),
        (HIGH | {48: 0.018}, "error"),
        (HIGH | {48: 0.019}, "warning"),
        (HIGH | {48: 0.062}, "warning"),
        (HIGH | {48: 0.063}, ""),
        (HIGH | {48: "<0.063"}, "warning"),
        (HIGH | each((36, 42, 48), 0.002), "warning"),
        (HIGH | each((36, 42, 48), "<0.002"), "error"),
        (HIGH | each((36, 42, 48), 0.0005), ""),
        ({12: 1, 24: 0.125, 30: 0.38} | each((36, 42, 48), 0.01), ""),
        ({12: 1, 24: 0.125, 30: 0.375} | each((36, 42, 48), 0.01), "warning"),
        ({24: 0.01, 30: 0.5, 48: 0.01}, "error"),
        ({24: 0.3, 30: 0.48, 48: 0.018}, "error"),
        ({24: 0.9, 30: 0.48, 48: 0.002}, "warning"),
        ({24: 0.9, 30: 0.48, 48: 0.025}, ""),
        ({24: 0.9, 30: 0.48, 48: 0.024}, "warning"),
        ({6: 99, 24: 0.5, 29: 0.3, 30: 0.48, 48: 0.002}, "error"),
        ({6: 0.5, 12: 99, 30: 0.48, 48: 0.002}, ""),
        ({24: "<0.5", 30: 0.48, 48: "ND"}, "warning"),
        ({30: 0.48, 48: "ND"}, "warning"),
        ({12: 0.3, 24: 0.3, 48: "ND"}, "warning"),
        ({24: 0.3, 48: 0.026}, ""),
        ({24: 0.3, 48: 0.024}, "warning"),
        ({36: 0.1, 48: 0.033}, "warning"),
        ({35.9: 0.1, 48: 0.033}, ""),
        ({36: 0.1, 48: 0.034}, ""),
        ({36: 0.1, 42: 0.03, 48: 0.03}, ""),
        ({42: 0.079, 48: "ND"}, ""),
        ({42: "<0.5", 48: 0.01}, ""),
        ({6: 3, 12: 3, 18: "ND", 48: "ND"}, "error"),
        ({6: 3, 11.9: 3, 18: "ND", 48: "ND"}, ""),
        ({6: 3, 11.9: 3, 48: "ND"}, "warning"),
        ({42: 0.1875, 48: 0.0625}, ""),
        ({24: 0.5, 30: "<0.5", 48: 0.01}, "warning"),
        ({30: 0.48, 42: "<0.2", 48: 0.01}, "warning"),
        ([(42, 0.1), (42, "<0.9"), (48, 0.05)], ""),
        ({24: 0.5, 36: 0.5, 48: 0.028125}, "warning"),
        ({18: 0.5, 24: 0.5, 29: 0.9, 30: 0.48, 48: 0.002}, "error"),
        ({6: 0.5, 8: 0.5, 12: 99, 30: 0.48, 48: 0.002}, ""),
        ({6: 99, 8: 99, 12: 0.5, 30: 0.48, 48: 0.002}, "error"),
        ({0.5: 3, 48: 0.00005}, "warning"),
        ({12: "<9", 24: 0.5, 30: 0.48, 48: 0.002}, "error"),
        ([*HIGH.items(), (42, 0.03), (42, "<0.5"), (48, 0.002)], "error"),
        ([(24, 0.5), (24, "<99"), (30, 0.48), (48, 0.002)], "error"),
        ({0: 3, 48: 0.001}, ""),
        ({48: 0.01, 60: 0.5}, ""),
        ({36: 0.9, 42: 0.7, 48: 0.2, 72: "ND"}, "warning"),
    ],
)
def test_a_pass_through_a_sudden_drop(samples, severity):
    assert of_hcho(samples, "sudden_drop") == severity


def test_a_drop_is_named_by_its_time_and_measured_against_the_grade():
    assert "to < 0.0025 mg/m²·h at 42 h" in said(run({"HCHO": HIGH | each((42, 48), "ND")}), "sudden_drop")
    assert "from 0.48 to 0.01 mg/m²·h at the deciding" in said(run({"HCHO": HIGH | {48: 0.01}}), "sudden_drop")
    assert of_hcho({36: 0.04, 42: 0.04, 48: "ND"}, "sudden_drop", graded=True) == "error"
    assert of_hcho({36: 0.04, 42: 0.04, 48: "ND"}, "sudden_drop") == ""


@pytest.mark.parametrize(
    ("columns", "severity"),
    [
        (PARTS | {"benzene": 0.09, "toluene": {36: 0.1, 42: 0.1, 48: "ND"}}, "error"),
        (PARTS | {"benzene": 0.09, "toluene": {36: 0.08, 42: 0.08, 48: "ND"}}, "warning"),
        (PARTS | {"benzene": 0.09, "toluene": {36: 0.069, 42: 0.069, 48: "<0.02"}}, ""),
        (PARTS | {"benzene": 0.15, "toluene": {36: 0.04, 42: 0.04, 48: "ND"}}, ""),
        (PARTS | {"toluene": {36: 0.9, 42: 0.9, 48: "ND"}, "TVOC": {42: 0.94, 48: 0.1}}, "error"),
        ({"TVOC": {24: 1, 30: 1, 48: 0.002}, "toluene": each((34, 38, 42), 0.001)}, "error"),
        ({"TVOC": HIGH | {48: 0.1}, "toluene": {31: 0}}, ""),
        ({"TVOC": {48: 0.02}, "toluene": {24: 0.001, 30: 0.18} | each((36, 42, 48), 0.0001)}, "warning"),
        ({"TVOC": {48: 0.18}, "toluene": {36: "<0.1", 42: "<0.1", 48: 0.001}}, ""),
        ({"TVOC": {48: 0.01}, "toluene": {42: 0.2, 48: "<0.05"}}, "warning"),
        ({"TVOC": {24: 0.1, 48: 0.01}, "toluene": {12: 0.9}}, ""),
        ({"TVOC": {24: 1, 30: 1, 48: 0.002}, "toluene": {30: 0.001, 48: 0.001}}, "error"),
        ({"TVOC": HIGH | {48: 0.1}, "toluene": {40: 0.001}}, ""),
        ({"TVOC": {48: 0.05}, "toluene": {42: 0.18, 48: 0.01}, "benzene": {42: 0.01}}, "warning"),
    ],
)
def test_a_drop_in_any_part(columns, severity):
    assert found(run(columns), "sudden_drop") == severity


def test_an_earlier_sum_of_parts_does_not_hide_a_drop():
    columns = {"TVOC": {24: 0.15, 30: 0.15, 48: 0.002}, "toluene": {12: 0.07}}
    assert found(run(columns, graded=True), "sudden_drop") == "error"


def test_a_duplicate_with_a_high_detection_limit_does_not_hide_a_drop():
    toluene = [(24, 0.15), (30, 0.15), (42, 0.03), (42, "<0.5"), (48, 0.001)]
    assert found(run({"TVOC": {48: 0.17}, "toluene": toluene}), "sudden_drop") == "error"


def test_a_part_of_tvoc_says_nothing_of_formaldehyde():
    assert found(run({"HCHO": 0.01, "toluene": HIGH | {48: "ND"}}), "sudden_drop") == ""


@pytest.mark.parametrize(
    ("samples", "graded", "severity", "words"),
    [
        ({46: 0.08, 48: 0.07}, False, "warning", "over the limit"),
        ({45.9: 0.08, 48: 0.07}, False, "", ""),
        ({48: 0.07, 60: "<0.5"}, False, "", ""),
        ([(48, 0.07), (50, 0.09), (50, "<0.9"), (60.1234, 0.1)], False, "warning", "at 60.12 h give 0.1 "),
        ([(48, 0.07), (50, 0.09), (50, "<0.9")], False, "warning", "give 0.09 "),
        ([(48, 0.004), (50, 0.006), (50, "<0.9")], True, "warning", "that grade"),
        ({48: 0.0625, 60: 0.1875}, False, "warning", "at 60 h"),
        ({48: 0.0625, 50: 0.09, 60: 0.19}, False, "error", "at 60 h give 0.19"),
        ({46: 0.006, 48: 0.004}, True, "warning", "that grade's limit"),
        ({46: 0.04, 48: 0.004, 49: 0.045}, True, "error", "that grade's limit"),
        ({36: 0.3, 42: 0.17, 48: 0.1, 72: 0.05}, False, "", ""),
    ],
)
def test_a_pass_that_other_samples_contradict(samples, graded, severity, words):
    result = run({"HCHO": samples}, graded=graded)
    assert found(result, "contradicted_pass") == severity
    assert words in said(result, "contradicted_pass")


def test_parts_that_are_over_the_grade_between_the_totals_bar_it():
    columns = LOW | {"TVOC": {48: 0.05, 49: 0.061}}
    assert found(run(columns, graded=True), "contradicted_pass") == "warning"
    assert found(run(columns | {"toluene": {47: 0.061}}, graded=True), "contradicted_pass") == "error"


@pytest.mark.parametrize(
    ("rate", "graded", "words"),
    [
        (0.068, False, "of the limit"),
        (0.0679, False, ""),
        (0.092, False, "of the limit"),
        (0.0921, False, ""),
        ("<0.07", False, "of the limit"),
        (0.019, True, "its grade's limit"),
        (0.0169, True, ""),
        (0.017, True, "its grade"),
        (0.021, True, ""),
        (0.051, True, "of the limit"),
    ],
)
def test_marginal(rate, graded, words):
    result = run({"HCHO": rate}, graded=graded)
    assert found(result, "marginal") == ("warning" if words else "")
    assert words in said(result, "marginal")


@pytest.mark.parametrize(
    ("samples", "reported", "words"),
    [
        (8, {}, ""),
        (8.08, {}, "is 101 times"),
        ({}, {"HCHO": 40}, "is 500 times"),
        ({12: 80, 24: 40}, {}, "still 500 times the limit when the run ended, at 24 h"),
        ({48: 40}, {}, "still 500 times"),
        ({12: 80, 24: 7}, {}, ""),
        ({24: "<40"}, {}, ""),
    ],
)
def test_unfit(samples, reported, words):
    result = run({"HCHO": samples}, reported=reported)
    assert found(result, "unfit_for_indoor_use") == ("warning" if words else "")
    assert words in said(result, "unfit_for_indoor_use")


@pytest.mark.parametrize(
    ("columns", "severity"),
    [
        ({"HCHO": without(METHOD_HCHO, 44, 48)}, ""),
        ({"HCHO": without((*METHOD_HCHO, 72))}, ""),
        ({"HCHO": without((*METHOD_HCHO, 3.9, 31.9), 2, 28)}, ""),
        ({"HCHO": without(METHOD_HCHO, 2)}, "info"),
        ({"HCHO": without(METHOD_HCHO, 22)}, "info"),
        ({"HCHO": without(METHOD_HCHO, 28)}, "info"),
        ({"HCHO": without((*METHOD_HCHO, 23, 27), 24)}, "info"),
        ({"HCHO": without((*METHOD_HCHO, 50), 44, 48)}, "info"),
        ({"TVOC": without(METHOD_TVOC, 10)}, "info"),
        ({"TVOC": without(METHOD_TVOC, 30)}, "info"),
        ({"TVOC": without((*METHOD_TVOC, 1.9, 31.9), 1, 30)}, ""),
        ({"HCHO": without((24, 48))}, "info"),
        ({"HCHO": without((24, 30, 36))}, "info"),
        ({"HCHO": without((72,))}, "info"),
        (each(BTEX, without(METHOD_TVOC)) | {"toluene": without((24, 48))}, "info"),
        ({"toluene": without((24, 48))}, "info"),
    ],
)
def test_off_the_sampling_schedule(columns, severity):
    assert found(run(columns), "off_schedule") == severity


@pytest.mark.parametrize(
    ("times", "code"),
    [
        ((48,), "few_samples"),
        ((8, 16, 24, 40, 48), "few_samples"),
        ((4, 8, 16, 24, 40, 48), None),
        ((16, 20, 24, 30, 40, 48, 100), None),
        ((16.1, 20, 24, 30, 40, 48), "sparse_samples"),
        ((4, 8, 16, 23.9, 40, 48), "sparse_samples"),
        ((4, 8, 16, 24, 40, 48, 72), "sparse_samples"),
        ((80, 81, 82, 83, 84, 85), None),
    ],
)
def test_too_few_samples(times, code):
    for columns in ({"HCHO": without(times)}, {"TVOC": without(times), "HCHO": {48: 0.01}}):
        result = run(columns)
        name = next(iter(columns))
        assert [(f.code, f.severity) for f in result.findings if "samples" in f.code and name in str(f.message)] == (
            [(code, "warning")] if code else []
        )


LEVEL = each(range(1, 9), 0.03125)


@pytest.mark.parametrize(
    ("samples", "severity", "times"),
    [
        (LEVEL | {4: 0.094}, "warning", "at 4 h"),
        (LEVEL | {4: 0.09375}, "", ""),
        (LEVEL | {3: 0.5}, "", ""),
        (LEVEL | {5: 0.0104}, "warning", "at 5 h"),
        (LEVEL | {5: 0.0105}, "", ""),
        (each(LEVEL, 0.09375) | {5: 0.03125}, "", ""),
        (LEVEL | {5: "<0.001"}, "", ""),
        (LEVEL | {5: 0.1, 6: 0.05}, "", ""),
        (LEVEL | {5: 0.01, 6: 0.02}, "", ""),
        (LEVEL | {8: 0.001}, "warning", "at 8 h"),
        (LEVEL | {6: 0.0625, 8: 0.001}, "", ""),
        (LEVEL | {6: 0.06, 8: 0.001}, "warning", "at 8 h"),
        (LEVEL | {6: 0.09, 7: 0.001}, "warning", "at 7 h"),
        (each(range(1, 6), 0.001) | {4: 0.019}, "info", "at 4 h"),
        (each(range(1, 9), 0.001) | {4: 0.02, 7: 0.004}, "warning", "at 4, 7 h"),
        (each(range(1, 5), 0.001) | {4: 0.5}, "", ""),
    ],
)
def test_outliers(samples, severity, times):
    result = run({"benzene": 0.001, "HCHO": samples})
    assert found(result, "outlier") == severity
    assert times in said(result, "outlier")


@pytest.mark.parametrize(
    ("columns", "graded", "severity"),
    [
        ({"HCHO": LEVEL | {9: 0.001}}, False, "warning"),
        ({"HCHO": LEVEL | each(range(9, 20), 0.001)}, False, "warning"),
        ({"HCHO": LEVEL | {1: 0.04}}, False, ""),
        ({"HCHO": each(LEVEL, "<0.03")}, False, ""),
        ({"HCHO": each(METHOD_HCHO, 0.004)}, False, "info"),
        ({"HCHO": each(METHOD_HCHO, 0.004)}, True, "warning"),
        ({"toluene": each(LEVEL, 1)}, False, "info"),
    ],
)
def test_repeated_values(columns, graded, severity):
    assert found(run(columns, graded=graded), "repeated_values") == severity


def test_zeros_are_named():
    assert of_hcho(0, "all_zero") == "warning"
    assert of_hcho("ND", "all_zero") == of_hcho({42: 0.001, 48: 0}, "all_zero") == ""
    assert of_hcho({42: 0.001, 48: 0}, "zero_value") == "warning"


def test_an_assumed_detection_limit_is_noted():
    code = "assumed_detection_limit"
    assert of_hcho("ND", code) == found(run(reported=LOW | {"HCHO": "ND"}), code) == "info"
    assert of_hcho("<0.01", code, reported=LOW) == ""


FINE = {36: 0.00123, 42: 0.00124, 48: 0.00125}


@pytest.mark.parametrize(
    ("samples", "arguments", "severity"),
    [
        (0.0001220703125, {"reported": {"TVOC": 0.1, "HCHO": 0.03662109375}}, ""),
        (0.0001, {"reported": {"HCHO": 0.0301}}, "error"),
        (30, {"reported": {"HCHO": "<0.0101"}}, "error"),
        (46.875, {"reported": {"HCHO": 0.015625}}, ""),
        (0.01, {"reported": {"HCHO": 0}}, ""),
        ({0: 500, 48: 500}, {"specimen_mass_g": 12, "specimen_area_m2": 0.5, "category": "sealant"}, ""),
        ({0: 500, 48: 500}, {"specimen_mass_g": 11.995, "specimen_area_m2": 0.5}, "error"),
        ({0: "<500", 48: 0.01}, {"specimen_mass_g": 1, "specimen_area_m2": 0.5}, ""),
        ({0: 50000, 40: 50000}, {"category": "adhesive", "specimen_mass_g": 1}, ""),
        ({0: 50010, 40: 50010}, {"category": "adhesive", "specimen_area_m2": 1}, "warning"),
        (10, {}, ""),
        (10.1, {"loading_m2_m3": 0.11}, "warning"),
        (10.1, {"loading_m2_m3": 0.1}, ""),
        ({24: 11}, {}, "warning"),
        ({23.9: 11}, {}, ""),
        ({}, {"reported": {"HCHO": 11}}, "warning"),
        (0.000099, {"concentrations": True}, "warning"),
        (0.0001, {"concentrations": True}, ""),
        ({42: 0.00001, 48: 0.00001}, {}, ""),
        ("<0.00001", {}, ""),
        (FINE, {"concentrations": True}, "warning"),
        (FINE | {36: 0.0012, 42: 0.0012}, {"concentrations": True}, ""),
        (FINE | {24: 0.0012, 36: 0.0012}, {"concentrations": True}, ""),
        (FINE | {24: "ND", 36: 0.0012}, {"concentrations": True}, "warning"),
        ({36: 0.00199, 42: 0.002, 48: 0.00201}, {"concentrations": True}, "warning"),
        (0.00201, {"concentrations": True}, ""),
        ({6.1: 5, 14: 0.005, 20: 5}, {}, "error"),
        ({6.1: 0.005, 10: "<1", 14: 5}, {}, "warning"),
        ({7: 5, 10: "<0.005", 20: 1}, {}, ""),
        (2999.5 / 1024, {"reported": {"HCHO": 1 / 1024}}, "error"),
        ([(7, 5), (7, "<90"), (10, 0.005), (10, "<9")], {}, "error"),
        ([(7, 0.005), (7, "<90"), (10, 5)], {}, "warning"),
        ({36: "<9", 42: "<9"} | each((44, 46, 48), 0.00001), {}, "warning"),
        ({6: 5, 13: 0.005}, {}, ""),
        ({7: 5, 15: 0.005}, {}, ""),
    ],
)
def test_unit_slips(samples, arguments, severity):
    assert of_hcho(samples, "unit_slip", **arguments) == severity


def test_each_analyte_is_checked_for_slips_by_its_own_values():
    assert found(run({"TVOC": 11}), "unit_slip") == "warning"
    assert found(run({"HCHO": 0.0012, "toluene": 0.123, "benzene": 0.123}), "unit_slip") == ""


@pytest.mark.parametrize(
    ("columns", "severity"),
    [
        ({"TVOC": 0.01, "o-xylene": 0.021}, "warning"),
        ({"TVOC": 0.01, "o-xylene": 0.02}, ""),
        ({"TVOC": 0.01, "o-xylene": 0.021, "toluene": 0.021}, "warning"),
        ({"TVOC": 0.01, "styrene": 0.021}, ""),
        ({"TVOC": "<0.1", "toluene": 0.021}, ""),
        ({"TVOC": 0.01, "toluene": "<0.1"}, ""),
        ({"TVOC": 0.01, "toluene": {24: 1, 42: 1, 48: 1}}, ""),
        ({"TVOC": 0.01, "toluene": {36: 0.001, 42: 1, 48: 1}}, "warning"),
        ({"TVOC": each(range(4), 0.01), "toluene": {0: 1, 1: 1, 2: 0.01, 3: 0.01}}, ""),
    ],
)
def test_shifted_columns(columns, severity):
    assert found(run(columns), "shifted_columns") == severity


def test_a_copied_column():
    five, four = ({time: time / 100 for time in range(1, end)} for end in (6, 5))
    assert found(run({"HCHO": five, "TVOC": five, "toluene": five | {1: 1}}), "copied_column") == "warning"
    assert found(run({"HCHO": four, "TVOC": four}), "copied_column") == ""
    assert found(run({"HCHO": five | {6: "<1"}, "TVOC": five | {6: "<2"}}), "copied_column") == "warning"


def test_negative_emission_factors():
    code, dip = "negative_emission_factor", DECAY | {10: -0.01}
    assert of_hcho(dip, code) == "warning"
    assert of_hcho(DECAY | {10: 0}, code) == ""
    assert found(run({"HCHO": DECAY, "toluene": dip}), code) == "info"
    assert of_hcho(DECAY | {8: 5}, code, concentrations=True) == "info"


def test_each_analyte_gets_its_own_warnings():
    assert said(run({"HCHO": 0.01, "TVOC": 0.18}), "marginal").startswith("TVOC")
    assert said(run({"HCHO": 0.01, "TVOC": 40}), "unfit_for_indoor_use").startswith("TVOC")


def test_the_longest_gap_is_named():
    samples = without((1, 2, 3, 20, 48, 50))
    assert "between 20 h and 48 h" in said(run({"HCHO": samples}), "sparse_samples")


def test_a_gap_in_one_part_is_a_gap_in_the_sum():
    assert found(run(each(BTEX, without(METHOD_TVOC)) | {"toluene": {48: 0.01}}), "few_samples") == "warning"
