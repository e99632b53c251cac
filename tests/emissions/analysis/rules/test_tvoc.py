"""TVOC against its own compounds, and against what it is declared to be."""

from dataclasses import replace

import pytest

from emissions.findings import TVOC_IS_BTEX, Finding, Severity
from emissions.measurements import TvocDefinition
from emissions.messages import say
from emissions.schemes import BUILT_IN
from tests.emissions.analysis.rules.runs import BTEX, EXTRAS, LOW, TWELVE, each, found, outcome, run, said

PARTS = each(BTEX, 0.01)
NO_XYLENES = each(BTEX[:3], 0.01)
NO_EXTRAS = each(EXTRAS, "<0.001")


def tvoc(columns, **arguments):
    analyte = run(columns, **arguments).analytes["TVOC"]
    return f"{analyte.grade or analyte.verdict} {analyte.rate_text}"


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (PARTS, "pass 0.05"),
        (PARTS | {"styrene": 1, "acetone": 1}, "pass 0.05"),
        ({"toluene": 0.01}, "inconclusive ≥ 0.01"),
        ({"toluene": 0.5}, "fail ≥ 0.5"),
        (PARTS | {"benzene": {36: 0.01}}, "inconclusive ≥ 0.04"),
        (PARTS | {"benzene": "<0.1"}, "pass 0.14"),
        (PARTS | {"benzene": "<0.2"}, "inconclusive 0.24"),
        (PARTS | {"xylenes": 0.03}, "pass 0.06"),
        (PARTS | {"xylenes": 0.001}, "pass 0.05"),
        (NO_XYLENES | {"xylenes": 0.02}, "pass 0.05"),
        (NO_XYLENES | {"xylenes": 0.02, "o-xylene": 0.03}, "pass 0.06"),
        (NO_XYLENES | {"xylenes": 0.02, "o-xylene": "<0.1", "m,p-xylene": "<0.1"}, "inconclusive 0.23"),
        (NO_XYLENES | each(("m-xylene", "p-xylene", "o-xylene"), 0.01), "pass 0.06"),
        (NO_XYLENES | each(("m-xylene", "o-xylene"), 0.01), "inconclusive ≥ 0.05"),
        (PARTS | {"toluene": 0.3, "benzene": -0.3}, "fail ≥ 0.33"),
        (PARTS | {"benzene": -0.001}, "inconclusive ≥ 0.04"),
        ({"TVOC": 0.1 * 0.7 * 0.9 - 1e-16, "toluene": 0.07}, "pass 0.063"),
        (NO_XYLENES | {"m,p-xylene": 0.01, "o-xylene": 0.01, "xylenes": "<0.2"}, "inconclusive 0.23"),
        (PARTS | {"benzene": 0}, "pass 0.04"),
        ({"TVOC": 0.05, "toluene": 0.3}, "fail 0.3"),
        ({"TVOC": "ND", "m-xylene": 0.3}, "fail 0.3"),
        ({"TVOC": "<0.1", "toluene": 0.05}, "pass < 0.1"),
        ({"TVOC": 0.09, "toluene": 0.1}, "pass 0.09"),
        ({"TVOC": 0.0899, "toluene": 0.1}, "pass 0.1"),
        ({"TVOC": 0.18, "toluene": 0.19}, "fail 0.19"),
        ({"TVOC": -0.01}, "inconclusive -0.01"),
        ({"TVOC": -0.01, "toluene": "ND"}, "inconclusive -0.01"),
        ({"TVOC": 0.05, "toluene": {48: 0.1}}, "pass 0.1"),
        ({"TVOC": {46: 0.1}} | each(BTEX, {48: 0.01}), "pass 0.05"),
        ({"TVOC": {46: 0.1}, "toluene": {48: 0.01}}, "pass 0.1"),
        ({"TVOC": {46: 0.1}, "toluene": {48: 0.19}}, "inconclusive ≥ 0.19"),
    ],
)
def test_the_sum_and_the_column(columns, expected):
    assert tvoc(columns) == expected


@pytest.mark.parametrize(
    ("columns", "declared", "expected"),
    [
        ({"TVOC": 0.05}, "taiwan-12", "E2 0.05"),
        ({"TVOC": 0.05}, "c6-c16", "E2 0.05"),
        ({"TVOC": 0.05}, "btex", "inconclusive ≥ 0.05"),
        ({"TVOC": "<0.05"}, "btex", "inconclusive ≥ 0"),
        ({"TVOC": 0.05, "styrene": 0.3}, "btex", "fail ≥ 0.3"),
        (each(TWELVE, 0.001), "btex", "E2 0.013"),
        (each(TWELVE, 0.005) | {"TVOC": 0.06}, "taiwan-12", "E3 0.065"),
        (each(TWELVE, 0.004) | {"TVOC": 0.05}, "taiwan-12", "E2 0.05"),
        ({"TVOC": 0.004, "dichloromethane": 0.5}, "c6-c16", "fail 0.504"),
        ({"TVOC": 0.15, "dichloromethane": 0.1}, "c6-c16", "fail 0.25"),
        ({"TVOC": 0.15, "dichloromethane": 0.1}, "taiwan-12", "E3 0.15"),
        ({"TVOC": 0.15, "dichloromethane": "<0.1"}, "c6-c16", "E3 0.15"),
        ({"TVOC": 0.15, "acetaldehyde": 0.1}, "c6-c16", "E3 0.15"),
        (each(TWELVE, 0.001) | {"TVOC": 0.15, "dichloromethane": 0.1}, "c6-c16", "E3 0.15"),
        ({"TVOC": "<0.15", "dichloromethane": 0.1}, "c6-c16", "E3 < 0.15"),
        ({"TVOC": "<0.05", "toluene": 0.04}, "taiwan-12", "E2 < 0.05"),
        ({"TVOC": "<0.05", "toluene": 0.052}, "taiwan-12", "E2 < 0.05"),
        ({"TVOC": 0.01, "toluene": 0.1, "nonanal": 0.1}, "c6-c16", "fail ≥ 0.2"),
        ({"TVOC": 0.004, "nonanal": 0.4}, "c6-c16", "fail ≥ 0.4"),
        ({"TVOC": 0.004, "nonanal": 0.4}, "taiwan-12", "E1 0.004"),
    ],
)
def test_tvoc_is_never_judged_under_the_schemes_compounds(columns, declared, expected):
    assert tvoc(columns, graded=True, tvoc=declared) == expected


def test_a_wider_tvoc_is_judged_as_it_stands_but_not_under_its_own_parts():
    assert tvoc({"TVOC": 0.004, "styrene": 0.5, "nonanal": 0.4}, tvoc="c6-c16") == "fail 0.9"
    assert tvoc({"TVOC": 0.004, "styrene": 0.5}, tvoc="taiwan-12") == "fail 0.5"
    assert tvoc({"TVOC": 0.1, "dichloromethane": 0.5}, tvoc="c6-c16") == "pass 0.1"
    assert found(run({"TVOC": 0.1}, tvoc="c6-c16"), "wider_tvoc") == "info"
    assert found(run(reported={"TVOC": 0.1}, tvoc="c6-c16"), "wider_tvoc") == "info"
    assert found(run({"TVOC": 0.1}), "wider_tvoc") == found(run(PARTS, tvoc="c6-c16"), "wider_tvoc") == ""
    assert found(run(PARTS | {"TVOC": 0.05}, tvoc="c6-c16"), "wider_tvoc") == ""


def test_no_list_of_compounds_stands_for_a_retention_window():
    scheme = replace(BUILT_IN["tw-2005"], tvoc_definition=TvocDefinition.C6_C16)
    everything = each((*TWELVE, "nonanal", "tetradecane"), 0.001)
    assert tvoc(everything, scheme=scheme) == "inconclusive ≥ 0.014"
    assert tvoc(everything | {"TVOC": 0.014}, scheme=scheme) == "inconclusive ≥ 0.014"
    assert tvoc(everything | {"TVOC": 0.1}, scheme=scheme) == "pass 0.1"


@pytest.mark.parametrize("declared", ["taiwan-12", "c6-c16"])
@pytest.mark.parametrize(
    ("columns", "reported", "is_narrowed"),
    [
        (PARTS | {"TVOC": 0.05}, {}, True),
        (PARTS | {"TVOC": 0.052}, {}, True),
        (PARTS | {"TVOC": 0.053}, {}, False),
        (PARTS | {"TVOC": 0.02}, {}, True),
        ({"toluene": 0.05, "TVOC": 0.05}, {}, True),
        (PARTS | {"styrene": 0.005, "TVOC": 0.055}, {}, True),
        (PARTS | {"hexanal": 0.009, "TVOC": 0.059}, {}, True),
        (PARTS | {"hexanal": 0.009, "TVOC": 0.052}, {}, True),
        (PARTS | {"hexanal": "<0.009", "TVOC": 0.059}, {}, False),
        (PARTS | {"benzene": "<0.02", "TVOC": 0.05}, {}, True),
        (PARTS | {"benzene": "<0.02", "TVOC": 0.06}, {}, True),
        (PARTS | {"benzene": "<0.02", "TVOC": 0.055}, {}, False),
        (PARTS | {"TVOC": "<0.05"}, {}, False),
        (PARTS | {"TVOC": {42: 0.05, 48: 0.059}}, {}, True),
        (PARTS | {"TVOC": {36: 0.05, 42: 0.059, 48: 0.059}}, {}, False),
        (PARTS | {"TVOC": {2: 0.5, 4: 0.2, 6: 0.1, 48: 0.05}, "HCHO": each((2, 4, 6, 48), 0.004)}, {}, True),
        (PARTS | NO_EXTRAS | {"TVOC": 0.05}, {}, False),
        (PARTS | each(EXTRAS, {2: "ND", 24: "ND"}) | {"TVOC": 0.05}, {}, False),
        (PARTS | each(EXTRAS, {2: "ND", 23: "ND"}) | {"TVOC": 0.05}, {}, True),
        (PARTS | each(EXTRAS[1:], "ND") | {"TVOC": 0.05}, {}, True),
        (PARTS | each(EXTRAS, {2: "ND", 4: "ND", 48: "ND"}) | {"TVOC": 0.05}, {}, False),
        (PARTS | each(EXTRAS, {2: "ND", 48: -0.001}) | {"TVOC": 0.05}, {}, True),
        (PARTS | {"TVOC": [(48, 0.05), (48, "<0.059")]}, {}, True),
        (PARTS | {"TVOC": 0.05}, NO_EXTRAS, False),
        (PARTS, {"TVOC": 0.05}, True),
        ({"TVOC": 0.05}, PARTS, True),
        ({}, PARTS | {"TVOC": 0.05}, True),
        ({}, PARTS | NO_EXTRAS | {"TVOC": 0.05}, False),
    ],
)
def test_a_total_that_is_only_its_listed_parts_vouches_for_no_others(columns, reported, is_narrowed, declared):
    result = run({"HCHO": 0.004} | columns, reported=reported, graded=True, tvoc=declared)
    assert outcome(result) == ("inconclusive" if is_narrowed else "E2")
    assert (found(result, "tvoc_definition") == "warning") == is_narrowed


def test_a_narrowing_that_changes_nothing_is_only_a_note():
    result = run(LOW | PARTS | {"TVOC": 0.05}, tvoc="taiwan-12")
    assert (result.verdict, found(result, "tvoc_definition")) == ("pass", "info")
    assert found(run(PARTS | NO_EXTRAS | {"TVOC": 0.05}), "tvoc_definition") == ""


@pytest.mark.parametrize(
    ("declared", "stated", "expected", "severity"),
    [
        ("taiwan-12", "btex", "inconclusive", "warning"),
        ("btex", "taiwan-12", "inconclusive", "warning"),
        ("c6-c16", "taiwan-12", "E1", "info"),
        ("taiwan-12", "taiwan-12", "E1", ""),
    ],
)
def test_the_narrower_of_the_declared_and_the_stated_definition_holds(declared, stated, expected, severity):
    result = run(LOW, graded=True, tvoc=declared, stated={"tvoc_definition": TvocDefinition(stated)})
    assert (outcome(result), found(result, "tvoc_definition")) == (expected, severity)


def test_what_the_file_says_of_a_total_bears_on_nothing_else():
    assert found(run(PARTS, stated={"tvoc_definition": TvocDefinition.C6_C16}), "tvoc_definition") == ""
    window = {"tvoc_definition": TvocDefinition.C6_C16}
    assert tvoc({"TVOC": 0.15, "dichloromethane": 0.1}, graded=True, stated=window) == "fail 0.25"


def test_the_readers_note_narrows_the_definition():
    notes = [Finding(code, Severity.INFO, say("Note.")) for code in ("other", TVOC_IS_BTEX)]
    assert outcome(run(LOW, graded=True, findings=notes[:1])) == "E1"
    assert outcome(run(LOW, graded=True, findings=notes)) == "inconclusive"


@pytest.mark.parametrize(
    ("columns", "arguments", "severity", "words"),
    [
        ({"TVOC": 0.001, "toluene": 0.0189}, {}, "info", "well under"),
        ({"TVOC": 0.001, "toluene": {36: 0.019, 48: 0.002}}, {}, "warning", "in 2 of 3 samples. At 48 h"),
        ({"TVOC": "<0.001", "toluene": 0.02}, {}, "warning", "gives 0.001 "),
        ({"TVOC": 0.18, "toluene": 0.19}, {}, "warning", "bring it to 0.19"),
        ({"TVOC": "<0.18", "toluene": 0.19}, {}, "warning", "bring it to 0.19"),
        ({"TVOC": 0.004, "styrene": 0.5}, {"tvoc": "c6-c16"}, "warning", "well under"),
        (each(TWELVE, 0.0003) | {"TVOC": 0.001}, {"graded": True}, "warning", "well under"),
        ({"TVOC": 0.05, "styrene": 0.1}, {"graded": True, "tvoc": "btex"}, "", ""),
        ({"TVOC": 0.05, "styrene": 0.1}, {"graded": True}, "warning", "well under"),
        ({"TVOC": 0.05, "toluene": 0.1}, {"graded": True, "tvoc": "btex"}, "warning", "well under"),
        ({}, {"reported": {"TVOC": 0.05, "toluene": 0.1}}, "warning", "well under"),
        ({"TVOC": 0.05, "hexanal": 0.03, "pinene": 0.03}, {"tvoc": "c6-c16"}, "warning", "hexanal, pinene"),
        ({"TVOC": 0.05}, {"tvoc": "c6-c16", "reported": {"hexanal": 0.1}}, "warning", "hexanal"),
        ({"TVOC": 0.05, "hexanal": 0.055, "pinene": "<1", "acetaldehyde": 1}, {"tvoc": "c6-c16"}, "", ""),
        ({"TVOC": 0.05, "hexanal": 1}, {}, "", ""),
        (PARTS | {"hexanal": 1}, {"tvoc": "c6-c16"}, "", ""),
    ],
)
def test_a_total_under_its_parts_is_a_finding(columns, arguments, severity, words):
    result = run(columns, **arguments)
    assert found(result, "tvoc_below_parts") == severity
    assert words in said(result, "tvoc_below_parts")


@pytest.mark.parametrize(
    ("columns", "severity"),
    [
        ({}, "warning"),
        ({"dichloromethane": "<0.001"}, ""),
        ({"dichloromethane": "<0.02"}, "warning"),
        ({"dichloromethane": 0.009}, ""),
        ({"TVOC": 1}, ""),
    ],
)
def test_a_window_says_nothing_of_dichloromethane(columns, severity):
    assert found(run({"TVOC": 0.05} | columns, graded=True, tvoc="c6-c16"), "outside_tvoc") == severity


GONE = {24: 0.9, 48: 0}


@pytest.mark.parametrize(
    ("columns", "arguments", "severity"),
    [
        *[(PARTS | {part: GONE}, {}, "error") for part in BTEX],
        (PARTS | {"toluene": GONE, "TVOC": 0.04}, {}, "error"),
        (PARTS | {"toluene": {24: 0.9, 42: 0, 48: 0}}, {}, "error"),
        (PARTS | {"toluene": {24: 0.9, 42: 0.047, 48: 0}, "TVOC": 0.06}, {}, ""),
        (PARTS | {"toluene": {42: 0.048, 48: 0}}, {}, "error"),
        (PARTS | {"toluene": {42: 0.047, 48: 0}}, {}, "warning"),
        (PARTS | each(BTEX[:2], {42: 0.03, 48: 0}), {}, "error"),
        (PARTS | {"toluene": 0.13, "benzene": {42: 0.03, 48: 0}}, {}, "error"),
        (PARTS | {"benzene": {48: 0, 60: 0.05}}, {}, "warning"),
        (PARTS | {"benzene": 0}, {}, "warning"),
        (PARTS | {"benzene": "ND"}, {}, ""),
        (PARTS | {"benzene": 0, "TVOC": 0.04}, {}, ""),
        (PARTS | each(BTEX[2:4], 0) | {"toluene": 0.164}, {}, "warning"),
        (PARTS | each(BTEX[2:4], 0) | {"toluene": 0.165}, {}, "error"),
        ({}, {"reported": PARTS | {"benzene": 0}}, "warning"),
        ({}, {"reported": PARTS | {"benzene": 0, "TVOC": 0.04}}, ""),
        ({"toluene": {24: 0.9}}, {"reported": {"toluene": 0, "TVOC": 0.04}}, "error"),
        (each(TWELVE, 0) | {"toluene": 0.004}, {"graded": True}, "error"),
        (each(TWELVE, 0.0001) | {"styrene": {42: 0.002, 48: 0}, "TVOC": 0.004}, {"graded": True}, "error"),
        (PARTS | {"toluene": {24: "<0.9", 48: 0}}, {}, "warning"),
        (PARTS | {"toluene": {24: 0.9, 42: "ND", 48: 0}}, {}, "warning"),
        ({"TVOC": 0.05}, {"reported": {"toluene": 0.5}}, ""),
        (PARTS | {"toluene": GONE, "benzene": 1}, {}, ""),
    ],
)
def test_a_zero_in_any_part(columns, arguments, severity):
    assert found(run(columns, **arguments), "zero_value") == severity


@pytest.mark.parametrize(
    ("columns", "arguments", "severity"),
    [
        (PARTS | {"toluene": {24: 0.15}, "TVOC": 0.04}, {}, "error"),
        (PARTS | {"toluene": {24: 0.149}, "TVOC": 0.04}, {}, ""),
        (PARTS | {"toluene": {24: "<0.9"}, "TVOC": 0.04}, {}, ""),
        (PARTS | {"toluene": {24: 0.9, 48: -0.1}, "TVOC": 0.04}, {}, "error"),
        (PARTS | {"toluene": {24: 0.9, 46: 0.01}, "TVOC": 0.05}, {}, ""),
        (PARTS | {"toluene": {24: 0.9}, "TVOC": {24: 1, 48: 0.04}}, {}, "error"),
        ({"toluene": {24: 0.9}, "TVOC": {24: 1, 48: 0.1}}, {}, ""),
        ({"toluene": {24: 0.9}, "TVOC": {24: "<1", 48: 0.1}}, {}, ""),
        ({"toluene": {24: 0.9}, "TVOC": {24: 0.2, 48: 0.1}}, {}, "error"),
        ({"toluene": {24: 0.9}, "benzene": {24: 0.001}, "TVOC": {48: 0.1}}, {}, "error"),
        ({"toluene": {24: 0.9}}, {"reported": {"TVOC": 0.1}}, "error"),
        ({"toluene": {24: 0.9}}, {"reported": {"TVOC": 0.1, "toluene": 0.05}}, ""),
        ({"toluene": {24: 0.05}, "TVOC": 0.004}, {"graded": True}, "error"),
        ({"toluene": {24: "<0.9"}, "TVOC": {24: 0.1, 48: 0.1}}, {}, ""),
        ({"toluene": {24: 0.9}, "benzene": {24: "<2"}, "TVOC": 0.1}, {}, "error"),
        ({"toluene": {24: 0.9, 48: "ND"}, "TVOC": 0.1}, {}, ""),
        ({"toluene": {24: 0.9}, "TVOC": 1}, {}, ""),
    ],
)
def test_a_gap_in_any_part(columns, arguments, severity):
    result = run(columns, **arguments)
    assert found(result, "missing_part") == severity
    assert said(result, "missing_part").startswith("toluene was") == bool(severity)


@pytest.mark.parametrize(
    ("total", "toluene", "severity"),
    [(0.05, "<0.06", ""), (0.05, "<0.061", "warning"), (0.05, "<0.2", "error"), (1, "<0.2", "")],
)
def test_a_part_with_a_high_detection_limit(total, toluene, severity):
    assert found(run({"TVOC": total, "toluene": toluene}, graded=True), "high_detection_limit") == severity


def test_a_narrower_sum_says_why_it_cannot_pass():
    result = run({"TVOC": 0.05}, reported={"toluene": 0.5})
    assert found(result, "high_detection_limit") == ""
    assert "only part of this scheme's TVOC" in str(run({"toluene": 0.01}).analytes["TVOC"].reason)


def test_parts_are_summed_in_order_of_time():
    columns = each(BTEX, each((22, 24), 0.01)) | {"toluene": each((20, 22, 24), 0.01)}
    assert run(columns).series_of("TVOC").time_h == [20, 22, 24]
