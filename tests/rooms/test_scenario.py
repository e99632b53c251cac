import copy
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emicert.cli import main
from rooms.scenario import BadScenario, read_scenario, run_scenario

SOURCE = {"compound": "toluene", "area_m2": 12, "model": "first_order", "parameters": {"ef0": 5, "k": 0.05}}
SCENARIO = {
    "volume_m3": 30,
    "air_change_per_h": 0.5,
    "duration_h": 720,
    "thresholds": {"toluene": [1.33, 0.26]},
    "sources": [SOURCE],
}


def room(capsys, tmp_path, text, *flags, encoding="utf-8"):
    (tmp_path / "s.json").write_text(text, encoding=encoding)
    return main(["room", str(tmp_path / "s.json"), *flags]), *capsys.readouterr()


def outcome(**changes):
    return run_scenario(read_scenario(SCENARIO | changes))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_command_keeps_the_contract(capsys, tmp_path, encoding):
    found = json.loads(room(capsys, tmp_path, json.dumps(SCENARIO), "--json", encoding=encoding)[1])["compounds"][
        "toluene"
    ]
    assert (round(found["peak"], 1), [round(days, 1) for days in found["days_to"]]) == (3.1, [1.0, 2.4])
    assert (found["time_h"][0], found["time_h"][-1], len(found["time_h"])) == (0, 720, len(found["concentration"]))
    assert "under for good after 1.005 days" in room(capsys, tmp_path, json.dumps(SCENARIO))[1]


def test_never_exceeded_and_never_reached():
    steady = SOURCE | {"model": "constant", "parameters": {"ef": 1}}
    assert outcome(sources=[steady])["compounds"]["toluene"]["days_to"] == [0, None]


def test_the_ways_out_meet_the_mass_balance():
    steady = SOURCE | {"model": "constant", "parameters": {"ef": 1}}
    found = outcome(sources=[steady], wanted_h=100, outdoor={"toluene": 0.06})["compounds"]["toluene"]
    assert found["air_change_needed"] == pytest.approx([0.5, 2], rel=0.006)
    assert found["air_change_needed"][1] >= 2
    assert found["largest_area_m2"][1] == pytest.approx([3])


def test_risk_adds_the_xylenes_and_shows_both_cases():
    sources = [
        SOURCE | {"compound": name, "model": "constant", "parameters": {"ef": 0.0125}}
        for name in ("m,p-xylene", "o-Xylene")
    ]
    risk = outcome(sources=[*sources, SOURCE | {"compound": "formaldehyde"}], thresholds={})["risk"]
    assert risk["held"]["compounds"]["xylenes"]["hazard_quotient"] == pytest.approx(0.8 * 0.02 / 0.1)
    assert risk["held"]["cancer_risk"] == pytest.approx(800 * 5 * math.exp(-2.4) * 1.3e-5 * 0.37172, rel=1e-4)
    assert risk["decaying"]["compounds"]["HCHO"]["concentration"] == pytest.approx(0.8 * 100 / (70 * 8760), rel=0.002)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("30", "-1", "volume_m3"),
        ("0.5", "NaN", "air_change_per_h"),
        ("12", "1e400", "sources.0.area_m2"),
        ("12", "true", "sources.0.area_m2"),
        ("first_order", "linear", "sources.0.model"),
        ('"k"', '"k1"', "sources.0.parameters.k1"),
        ("0.26", '"low"', "thresholds.toluene.1"),
        ('{"toluene"', '{"benzene"', "unknown"),
        ('"duration_h"', '"volume_m3"', "twice"),
        ("]}", "", "not usable JSON"),
    ],
)
def test_bad_input_names_its_field(capsys, tmp_path, old, new, cause):
    status, out, error = room(capsys, tmp_path, json.dumps(SCENARIO).replace(old, new))
    assert (status, out, error.count("\n"), cause in error) == (2, "", 1, True)


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=3) | st.floats(0, 10),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=3,
)


@given(st.sampled_from([*SCENARIO, *SOURCE, "k", "ef0", "airing", "wanted_h", "installed_h"]), JSON)
def test_any_value_anywhere_gives_finite_json_or_a_named_error(key, value):
    scenario = copy.deepcopy(SCENARIO)
    source = scenario["sources"][0]
    (source["parameters"] if key in ("k", "ef0") else source if key in (*SOURCE, "installed_h") else scenario)[key] = (
        value
    )
    try:
        assert json.dumps(run_scenario(read_scenario(scenario)), allow_nan=False)
    except BadScenario as error:
        assert error.field


def test_a_compound_adds_up_however_it_is_spelt():
    halves = [SOURCE | {"compound": name, "area_m2": 6} for name in ("toluene", "ＴＯＬＵＥＮＥ ")]
    ((name, found),) = outcome(sources=halves, thresholds={"甲苯": [1.33]})["compounds"].items()
    assert (name, round(found["peak"], 1), round(found["days_to"][0], 1)) == ("toluene", 3.1, 1.0)


def test_a_cool_room_earns_no_credit_and_a_cut_off_rise_is_noted():
    steady = SOURCE | {"compound": "HCHO", "model": "constant", "parameters": {"ef": 0.3}}
    cool = outcome(sources=[steady], thresholds={}, temperature_c=20)
    assert (cool["compounds"]["HCHO"]["peak"], cool["notes"]) == (pytest.approx(0.24), [])
    assert "may go higher" in outcome(sources=[steady], thresholds={}, air_change_per_h=0)["notes"][0]
