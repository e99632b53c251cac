"""What must hold for any run."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from emissions.measurements import CONDITION_RANGES, TvocDefinition
from tests.emissions.analysis.rules.runs import BTEX, TWELVE, outcome, run

GRADES = ["E1", "E2", "E3", "pass", "inconclusive", "fail"]
NAMES = st.sampled_from(["HCHO", "TVOC", "toluene", "xylenes", "styrene", "dichloromethane", "nonanal", "hexanal"])
TIMES = st.sampled_from([0, 2, 12, 20, 22, 23.9, 24, 36, 42, 46, 47, 48, 50, 60, 72])
NUMBERS = st.sampled_from([0.0001, 0.001, 0.004, 0.005, 0.015, 0.03, 0.055, 0.08, 0.15, 0.5, 40])
VALUES = NUMBERS | st.sampled_from([0, -0.01, "ND", "<0.003", "<0.1"])
COLUMNS = st.dictionaries(NAMES, st.dictionaries(TIMES, VALUES, min_size=1, max_size=5), max_size=3)
REPORTED = st.dictionaries(NAMES, VALUES, max_size=2)
LEVEL = st.sampled_from([0.002, 0.004, 0.015, 0.04])
PASSING = st.fixed_dictionaries({"HCHO": LEVEL, "TVOC": LEVEL})
SETTINGS = st.fixed_dictionaries({"graded": st.booleans(), "tvoc": st.sampled_from(TvocDefinition)})
SAYS = st.lists(
    st.tuples(st.sampled_from([*CONDITION_RANGES, "flow_m_h"]), st.sampled_from([-1, 0, 0.2, 0.5, 0.8, 25, 1e300])),
    max_size=3,
)
thorough = settings(max_examples=300)


def standing(result):
    """Lower is better. Every result that is no pass stands equal."""
    return min(GRADES.index(outcome(result)), GRADES.index("inconclusive"))


@thorough
@given(PASSING, COLUMNS, SETTINGS, COLUMNS, SAYS, st.sampled_from([None, *TvocDefinition]))
def test_what_a_file_says_of_itself_never_gives_a_pass_or_a_better_grade(base, more, given_as, own, says, definition):
    plain = run(base | more, concentrations=True, **given_as)
    stated = {"tvoc_definition": definition} if definition == TvocDefinition.BTEX and given_as["graded"] else {}
    result = run(base | more, concentrations=True, own=own, says=says, stated=stated, **given_as)
    assert standing(result) >= standing(plain)
    json.dumps(result.to_json(), allow_nan=False)


@thorough
@given(PASSING, SETTINGS, REPORTED)
def test_a_reported_result_never_improves_on_the_samples(columns, given_as, reported):
    assert standing(run(columns, reported=reported, **given_as)) >= standing(run(columns, **given_as))


@thorough
@given(PASSING, COLUMNS, REPORTED, SETTINGS)
def test_a_grade_is_never_better_than_a_reported_result_or_a_deciding_part(base, more, reported, given_as):
    columns = base | more
    result = run(columns, reported=reported, **given_as | {"graded": True})
    if result.verdict != "pass":
        return
    hcho, tvoc = {"E1": (0.005, 0.005), "E2": (0.02, 0.06), "E3": (0.05, 0.19)}[result.grade]
    for name, limit in (("HCHO", hcho), ("TVOC", tvoc), *((part, tvoc) for part in (*TWELVE, "xylenes"))):
        time_h = result.analytes["HCHO" if name == "HCHO" else "TVOC"].time_h
        values = [reported.get(name), more.get(name, {}).get(time_h)]
        assert all(value <= limit for value in values if isinstance(value, int | float))


@thorough
@given(st.fixed_dictionaries(dict.fromkeys(("HCHO", *TWELVE), st.sampled_from([0.0001, 0.0003, 0.004]))), st.data())
def test_raising_a_value_or_removing_one_never_improves_a_summed_run(levels, data):
    columns = {name: dict.fromkeys((36, 42, 48), level) for name, level in levels.items()}
    name, time = data.draw(st.sampled_from(list(columns))), data.draw(st.sampled_from([36, 42, 48]))
    higher = levels[name] + data.draw(NUMBERS)
    before = standing(run(columns, graded=True))
    for changed in ({time: higher}, {time: f"<{higher}"}):
        assert standing(run(columns | {name: columns[name] | changed}, graded=True)) >= before
    assert standing(run(columns | {name: {t: v for t, v in columns[name].items() if t != time}}, graded=True)) >= before
    assert run({key: value for key, value in columns.items() if key != name}, graded=True).verdict != "pass"


@thorough
@given(PASSING, st.dictionaries(st.sampled_from(BTEX), NUMBERS), SETTINGS)
def test_listing_parts_never_improves_a_total(columns, parts, given_as):
    assert standing(run(columns | parts, **given_as)) >= standing(run(columns, **given_as))
