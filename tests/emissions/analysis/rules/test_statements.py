"""What was typed, and what the file says of itself, held against the result."""

import pytest

from tests.emissions.analysis.rules.runs import BTEX, LOW, each, found, outcome, run, said

AIR, LOADING, FLOW, AREA = "air_change_per_h", "loading_m2_m3", "flow_m_h", "specimen_area_m2"
TEMPERATURE, HUMIDITY, MASS = "temperature_c", "relative_humidity_pct", "specimen_mass_g"


def chamber(hcho=0.04, **arguments):
    """Concentrations: the rates are 1.25 times as high."""
    return run({"HCHO": hcho, "TVOC": 0.003}, concentrations=True, **arguments)


@pytest.mark.parametrize(
    ("name", "edge", "beyond"),
    [
        (TEMPERATURE, 26, 26.01),
        (AIR, 0.55, 0.5502),
        (TEMPERATURE, 24, 0),
        (HUMIDITY, 45, 44.9),
        (AIR, 0.55, 0.551),
        (AIR, 0.45, 0.449),
    ],
)
def test_off_the_method_as_typed_or_as_stated(name, edge, beyond):
    assert chamber(**{name: edge}).verdict == chamber(says=[(name, edge)]).verdict == "pass"
    typed, stated = chamber(**{name: beyond}), chamber(says=[(name, edge), (name, beyond)])
    assert (typed.verdict, found(typed, "off_method")) == ("inconclusive", "error")
    assert (stated.verdict, found(stated, "off_method")) == ("inconclusive", "error")
    assert "at B2" in said(stated, "off_method")


@pytest.mark.parametrize(
    ("hcho", "says", "typed", "severity"),
    [
        (0.04, [(LOADING, 0.4), (AIR, 0.5), (FLOW, 1.25), (TEMPERATURE, 25), (MASS, 3), (AREA, 1)], {}, ""),
        (0.04, [(LOADING, 0.2)], {}, "error"),
        (0.04, [(LOADING, 0.4), (LOADING, 0.8), (LOADING, 0.2)], {}, "error"),
        (0.04, [(LOADING, 1e-9)], {}, "error"),
        (0.04, [(LOADING, 0.26)], {}, "warning"),
        (0.04, [(LOADING, 0.4), (LOADING, 0.8)], {}, "warning"),
        (0.04, [(LOADING, 0)], {}, "warning"),
        (0.04, [(LOADING, 0.315)], {LOADING: 0.301}, ""),
        (0.04, [(LOADING, 0.317)], {LOADING: 0.301}, "warning"),
        (0.04, [(LOADING, 0.4)], {LOADING: 0.35}, ""),
        (0.04, [(LOADING, 0.4)], {LOADING: 0.349}, "warning"),
        (0.04, [(LOADING, 0.44)], {}, ""),
        (0.04, [(LOADING, 1)], {LOADING: 0.9}, "warning"),
        (0.06, [(LOADING, 0.37)], {}, "error"),
        (0.04, [(FLOW, 2)], {}, "error"),
        (0.04, [(FLOW, 1.25), (FLOW, 1), (FLOW, 2)], {}, "error"),
        (0.04, [(FLOW, 1.9)], {}, "warning"),
        (0.04, [(FLOW, 1.3)], {}, ""),
        (0.04, [(AREA, 0.045)], {AREA: 0.09}, "error"),
        (0.04, [(AREA, 0.18)], {AREA: 0.09}, "warning"),
        (0.04, [(MASS, 3)], {MASS: 30}, "warning"),
        (0.04, [(AIR, 0.54)], {}, ""),
        (0.06, [(AIR, 0.54)], {}, "error"),
        (0.06, [(AIR, 0.5), (AIR, 0.54)], {}, ""),
        (0.06, [(AIR, 0.52), (LOADING, 0.385)], {}, "error error"),
        (0.06, [(AIR, 0.54), (LOADING, 0.43)], {}, ""),
        (0.04, [(AIR, 0.5), (LOADING, 0.2), (FLOW, 1)], {}, "error warning"),
        (0.06, [(AIR, 0.52), (LOADING, 0.42)], {}, ""),
        (0.06, [(AIR, 0.5), (AIR, 0.545)], {}, ""),
        (0.04, [(HUMIDITY, 54)], {HUMIDITY: 50}, ""),
        (0.04, [(LOADING, 0.3)], {LOADING: 0.35}, ""),
        (0.04, [(AREA, 0.0003)], {AREA: 0.00035}, ""),
        (0.04, [(LOADING, 0.30000000000000004)], {LOADING: 0.26}, ""),
        (0.04, [(AIR, 0.54)], {AIR: 0.46}, "warning"),
        (0.04, [(TEMPERATURE, 25), (TEMPERATURE, 25.9)], {TEMPERATURE: 24.5}, ""),
        (0.04, [(TEMPERATURE, 25.9)], {TEMPERATURE: 24.5}, "warning"),
        (1, [(LOADING, 0.2)], {}, "warning"),
    ],
)
def test_stated_conditions(hcho, says, typed, severity):
    result = chamber(hcho, says=says, **typed)
    assert found(result, "conditions_disagree") == severity
    assert (result.verdict == "pass") == ("error" not in severity and hcho < 1)


def test_stated_conditions_defend_the_grade_and_name_their_cell():
    result = chamber(0.003, graded=True, says=[(AIR, 0.5), (LOADING, 0.2)])
    assert outcome(result) == "inconclusive"
    assert "0.2 m²/m³ in the file, at B2, but 0.4 m²/m³ as typed" in str(result.reason)
    assert outcome(chamber(0.03, graded=True, says=[(LOADING, 0.31)])) == "E3"


def test_given_emission_factors_do_not_depend_on_the_loading():
    assert found(run(LOW, says=[(LOADING, 0.004)]), "conditions_disagree") == "warning"


@pytest.mark.parametrize(
    ("hcho", "loading", "severity"),
    [
        (0.5, 40, "error"),
        (0.1, 3.01, "error"),
        (0.1, 3, "warning"),
        (0.065, 0.43, "warning"),
        (0.065, 0.419, ""),
        (0.063, 3, ""),
        (0.01, 4, "warning"),
    ],
)
def test_a_loading_that_is_typed_too_high(hcho, loading, severity):
    assert found(chamber(hcho, loading_m2_m3=loading), "unusual_loading") == severity


def test_a_loading_that_only_wins_a_grade():
    assert outcome(chamber(0.03, graded=True, loading_m2_m3=4)) == "inconclusive"


@pytest.mark.parametrize(
    ("samples", "reported", "graded", "severity"),
    [
        (0.07, 0.079, False, ""),
        (0.07, 0.08, False, "error"),
        (0.07, "<0.1", False, ""),
        (0.02, 0.03, False, ""),
        (0.02, 0.0301, False, "warning"),
        (0.03, 0.02, False, ""),
        (0.0301, 0.02, False, "warning"),
        (0.0301, "<0.02", False, "warning"),
        (0.001, "<0.02", False, ""),
        (0.1, 0.11, False, ""),
        ({}, 0.11, False, ""),
        (0.0045, 0.0051, True, "error"),
        (0.0045, 0.005, True, ""),
    ],
)
def test_the_reported_result(samples, reported, graded, severity):
    result = run({"HCHO": samples}, reported={"HCHO": reported}, graded=graded)
    assert found(result, "reported_disagrees") == severity


def test_a_reported_total_is_compared_once():
    assert found(run(LOW, reported={"TVOC": 0.2}), "reported_disagrees") == "error"
    assert found(run(LOW | {"toluene": 0.001}, reported={"TVOC": "<0.2"}), "reported_disagrees") == ""


@pytest.mark.parametrize(
    ("columns", "reported", "graded", "severity"),
    [
        ({"TVOC": 0.05}, {"toluene": 0.19}, False, "error"),
        ({"TVOC": 0.05}, {"toluene": 0.189}, False, ""),
        ({"TVOC": 0.05}, {"toluene": "<0.5"}, False, ""),
        ({"TVOC": 0.05, "toluene": 0.01}, {"toluene": 0.5}, False, "error"),
        ({"TVOC": 0.15, "toluene": 0.1}, {"toluene": "<0.5", "xylenes": 0.1}, False, "error"),
        ({"TVOC": "<0.15"}, {"toluene": 0.2}, False, "error"),
        (each(BTEX, 0.01), {"toluene": 0.16}, False, "error"),
        ({"TVOC": 0.004, "benzene": 0.0001}, {"styrene": 0.006}, True, "error"),
        ({"TVOC": 0.2}, {"toluene": 0.5}, False, ""),
        ({}, {"TVOC": 0.01, "toluene": 0.1}, False, ""),
        ({"TVOC": 0.05}, {"TVOC": "<0.5", "toluene": 0.2}, False, "error"),
        ({"TVOC": {48: 0.15}, "toluene": {47: 0.1}, "benzene": {49: 0.1}}, {}, False, ""),
        (each(BTEX, 0.01), {"TVOC": "<0.5", "toluene": 0.2}, False, "error"),
        ({"TVOC": 1}, {"toluene": 0.5}, False, ""),
    ],
)
def test_reported_parts(columns, reported, graded, severity):
    assert found(run(columns, reported=reported, graded=graded), "reported_disagrees") == severity


def test_a_single_result_never_outvotes_the_samples_of_its_parts():
    assert run({"toluene": {48: 0.5}}, reported=LOW).verdict == "inconclusive"
    assert outcome(run({"toluene": {48: 0.15}}, reported=LOW, graded=True)) == "inconclusive"


def test_the_file_says_that_it_fails():
    says_so = {"failures": ("E2", "E3")}
    assert "at E2, E3" in str(run(LOW, stated=says_so).reason)
    assert run(LOW, stated=says_so).verdict == "inconclusive"
    assert found(run(LOW | {"HCHO": 1}, stated=says_so), "stated_failure") == ""


STEADY = each((2, 6, 12, 24, 36, 48), 0.04)
DECAY = {12: 0.24, 24: 0.12, 48: 0.04}
LATE = {36: 0.24, 42: 0.136, 48: 0.08, 72: 0.04}
EARLY = each((12, 20, 22, 24), 0.04)


@pytest.mark.parametrize(
    ("samples", "own", "severity"),
    [
        (STEADY, each(STEADY, 0.05), ""),
        (STEADY, each(STEADY, 0.05) | {2: 0.5, 6: 0.2}, ""),
        (STEADY, each(STEADY, 0.05) | {12: 0.2}, ""),
        (STEADY, {12: 0.2, 24: 0.2, 36: 0.05, 48: 0.05}, ""),
        (STEADY, {12: 0.2, 24: 0.2, 48: 0.05}, "warning"),
        (STEADY, each(STEADY, 0.05) | {48: 0.02}, "warning"),
        (STEADY, {48: 0.074}, ""),
        (STEADY, {48: 0.076}, "warning"),
        (STEADY, {48: 0.08}, "error"),
        (STEADY, {48: "<0.5"}, ""),
        (STEADY, {48: "<0.02"}, "warning"),
        (0.063, {46: 0.08}, "error"),
        (0.063, {48: 0.08}, "error"),
        (0.063, {46: 0.09, 48: 0.079}, ""),
        (0.004, 0.01, ""),
        ("<0.04", 0.01, ""),
        ("<0.004", 0.03, "warning"),
        (STEADY, {46: 0.08, 48: 0.05}, "error"),
        (STEADY, {45: 0.08, 48: 0.05}, ""),
        (STEADY, {48: 0.05, 72: 0.08}, "error"),
        (STEADY, {48: 0.05, 72: 0.079}, ""),
        (STEADY, {48: 0.05, 72: "<0.5"}, ""),
        (STEADY | {72: 0.08}, {48: 0.05, 72: 0.1}, ""),
        (STEADY, {2: 0.12}, ""),
        (STEADY, {2: 0.13}, "error"),
        (STEADY | {0: 0}, {0: 5}, ""),
        (DECAY, {12: 0.3, 24: 0.15}, ""),
        (DECAY, {24: 0.25}, "error"),
        (DECAY, {24: 0.23}, "warning"),
        (DECAY, {36: 0.15}, ""),
        (DECAY, {36: 0.25}, "error"),
        (DECAY, {12: 0.3, 24: "<2"}, ""),
        ({24: 0.008, 48: 0.04}, {36: 0.05}, ""),
        ({24: 0.008, 48: 0.04}, {24: 0.02}, "error"),
        ({24: 0, 48: 0.04}, {24: 0.02}, "error"),
        ({24: "<0.04", 48: 0.04}, {24: 0.05}, ""),
        ({24: 0.12, 48: 0.063}, {24: 0.164}, ""),
        ({24: 0.12, 48: 0.063}, {24: 0.166}, "error"),
        ({48: 0.001}, {12: 0.45, 24: 0.4}, "error"),
        ({48: 0.001, 72: 0.4}, {24: 0.4}, "error"),
        (LATE, {36: 0.3, 42: 0.17, 48: 0.1, 72: 0.05}, ""),
        (LATE, {36: 0.12, 42: 0.12, 48: 0.12, 72: 0.05}, "error"),
        (EARLY, {48: 0.2}, "error"),
        (EARLY, {12: 0.2, 24: 0.05}, "error"),
        (EARLY, {11: 0.2, 24: 0.05}, ""),
        ({36: 0.04, 46: 0.04}, {36: 0.2, 46: 0.05}, ""),
        ({24: 0.008, 46: 0.04, 48: 0.04}, {12: 0.01}, ""),
        ({24: 0.04, 48: 0.008}, {36: 0.08}, ""),
        ({48: 0.04, 72: 0.008}, {24: 0.05}, ""),
        ({48: 0.04, 72: 0.01}, {48: 0.05, 60: "<0.5"}, ""),
        ("<0.04", "<0.004", ""),
        ("<0.04", 0.07, ""),
        (0.0032, "<0.002", "warning"),
        (STEADY, {12: 0.2, 24: 0.05, 36: 0.05, 48: 0.2 / 3}, ""),
        (STEADY, {12: 0.2, 24: 0.05, 36: 0.05, 48: 0.02}, "warning"),
        (STEADY | {1: 0.04}, {1: 0.5}, "error"),
        (1, 0.05, "warning"),
    ],
)
def test_the_files_own_rates(samples, own, severity):
    assert found(chamber(samples, own={"HCHO": own}), "rates_disagree") == severity


def test_a_time_series_factor_is_no_disagreement():
    falling = {time: 40 * 0.75**time for time in range(8, 21)}
    factors = chamber(falling).series_of("HCHO").emission_factor
    assert factors[-1] < 1.25 * falling[20] / 1.5
    assert found(chamber(falling, own={"HCHO": dict(zip(falling, factors, strict=True))}), "rates_disagree") == ""


def test_own_rates_are_compared_from_four_changes_of_air():
    def severity(time):
        return found(chamber({time: 0.04}, own={"HCHO": {time: 0.01}}), "rates_disagree")

    assert (severity(7.9), severity(8)) == ("", "warning")


def test_own_rates_defend_the_grade_and_a_single_result():
    assert outcome(chamber(0.0039, graded=True, own={"HCHO": 0.005})) == "E1"
    assert outcome(chamber(0.0039, graded=True, own={"HCHO": 0.0051})) == "inconclusive"
    assert run(reported=LOW, own={"HCHO": {24: 0.4}}).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("own", "arguments", "severity"),
    [
        ({"TVOC": 0.19}, {}, "error"),
        ({"toluene": 0.14}, {}, "error warning"),
        ({"toluene": 0.139}, {}, "warning"),
        ({"benzene": 0.04}, {}, ""),
        ({"benzene": 0.05}, {}, "warning"),
        ({"TVOC": 0.06}, {}, ""),
        ({"benzene": {36: 0.06, 48: 0.03}}, {}, ""),
        ({"benzene": {36: 0.03, 48: 0.06}}, {}, "warning"),
        ({"styrene": 0.5}, {}, ""),
        ({"styrene": 0.5}, {"tvoc": "taiwan-12"}, "error"),
    ],
)
def test_own_rates_of_tvoc_and_its_parts(own, arguments, severity):
    result = run(each(BTEX, 0.01), concentrations=True, own=own, **arguments)
    assert found(result, "rates_disagree") == severity


def test_a_disagreement_in_a_part_is_weighed_against_the_grade():
    columns, own = {"HCHO": 0.001, "TVOC": 0.003, "toluene": 0.0008}, {"toluene": 0.003}
    assert found(run(columns, concentrations=True, own=own, graded=True), "rates_disagree") == "warning"
    assert found(run(columns, concentrations=True, own=own), "rates_disagree") == ""


def test_own_rates_are_compared_with_whole_samples_of_the_same_compound():
    columns = {"HCHO": 0.001, "toluene": {24: 0.4}, "TVOC": {12: 0.08, 48: 0.08}}
    assert "error" in found(run(columns, concentrations=True, own={"TVOC": {24: 0.5}}), "rates_disagree")
    columns = {"HCHO": 0.008, "TVOC": 0.08}
    assert found(run(columns, concentrations=True, own={"TVOC": 0.01}), "rates_disagree") == "warning"


def test_own_rates_count_every_compound_that_tvoc_is_claimed_to_hold():
    columns = each(BTEX, 0.01) | {"TVOC": 0.05}
    assert found(run(columns, tvoc="taiwan-12", own={"styrene": 0.5}), "rates_disagree") == "error"


def test_kinder_conditions_in_the_file_bar_nothing():
    """At the file's loading this would be E1, which its zero could not earn."""
    columns = {"HCHO": {42: 0.008, 48: 0}, "TVOC": 0.08}
    says = [(AIR, 0.52), (LOADING, 1), (FLOW, 0.52)]
    result = run(columns, concentrations=True, graded=True, says=[*says, (AREA, 2)], specimen_area_m2=1)
    assert outcome(result) == "E3"
