"""Any part of a file can be given another role, and a layout carries the answers to the next file."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emissions.readers import ReadError
from emissions.readers.answers import ROLES
from emissions.readers.places import Place
from tests.emissions.readers.reading import HEAD, PASSING, questions, rates, read
from tests.emissions.readers.test_reading import workbook

ODD = f"{HEAD},Zweitwert,Tube / 24,0.04,0.1,0.11,T1 / 48,0.03,0.08,0.09,T2 / 72,0.001,0.002,0.002,Qozexxa"


def warnings(reading):
    return {finding.code for finding in reading.findings if finding.severity == "warning"}


@pytest.mark.parametrize(
    ("text", "roles", "expected"),
    [
        (ODD, {"D": "duplicate", "4": "blank"}, [0.0375, 0.1125]),
        (ODD, {"D1": "ignore", "A4:E4": "ignore"}, [0.0375, 0.1]),
        ("Time (h),HCHO,TVOC / 48,30,80", {"A1:C2": "µg/m³"}, [0.0375, 0.1]),
        ("Compound,Result,Unit / HCHO,0.03,mg/m2h / TVOC,0.08,mg/m2h", {"A1:C3": "reported"}, [0.03, 0.08]),
        ("Compound,Result,Unit / HCHO,0.03,mg/m3 / TVOC,0.08,mg/m3", {"A1:C3": "48 h"}, [0.0375, 0.1]),
        (f"Product,{HEAD} / Pine,48,0.3,0.8 / Tile,48,0.03,0.08", {"A": "only:Tile"}, [0.0375, 0.1]),
        (f"{HEAD} / 1,>3,0.2 / 48,0.03,0.08", {"B2": "ignore"}, [0.0375, 0.1]),
        (f"{PASSING} / Dilution factor,10", {"B4": "ignore"}, [0.0375, 0.1]),
        ("Time (h),24,48 / Ch1 (mg/m3),0.04,0.03 / TVOC (mg/m3),0.1,0.08", {"2": "HCHO (mg/m3)"}, [0.0375, 0.1]),
        (f"{HEAD} / 24,0.04,0.1 / late,0.03,0.08", {"3": "48 h"}, [0.0375, 0.1]),
    ],
)
def test_an_answer_settles_its_question(text, roles, expected):
    assert questions(text)
    assert (questions(text, roles=roles), rates(text, roles=roles)) == ((), expected)


def test_what_a_person_sets_aside_or_changes_is_put_before_the_reviewer():
    assert warnings(read(PASSING)) == set()
    assert warnings(read(PASSING, roles={"3": "ignore"})) == {"set_aside"}
    assert warnings(read(PASSING, roles={"B": "µg/m³"})) == {"overruled"}
    assert warnings(read(PASSING, roles={"2": "48 h"})) == {"overruled"}


def test_a_layout_answers_by_label_whatever_the_rows():
    layout = read(ODD, roles={"D": "duplicate", "4": "blank"}).layout
    longer = ODD.replace(" / 24,", " / 2,0.1,0.2,0.2,T0 / 24,")
    reading = read(longer, layouts=(layout,))
    assert [sample.time_h for sample in reading.measurements.series[0].samples] == [2, 24, 48]
    assert (reading.sheets[0].marks[4][1].author, warnings(reading)) == ("layout", {"set_aside"})
    assert [one.code for one in questions(longer.replace("Qozexxa", "Zuqixxo"), layouts=(layout,))] == ["odd_row"]
    assert questions(longer.replace("Zweitwert", "Drittwert"), layouts=(layout,))


def test_a_layout_forgets_a_row_that_was_left_out_for_its_value():
    layout = read(f"{HEAD},Tube / 24,0.04,0.1,T1 / 48,0.03,0.08,T2", roles={"3": "ignore"}).layout
    assert layout.answers == {}


def test_a_layout_remembers_a_sheet_that_is_not_the_run():
    content = workbook(Run=[HEAD.split(","), [48, 0.03, 0.08]], Qozexxa=[HEAD.split(","), [48, 0.001, 0.002]])
    layout = read(content, roles={"Qozexxa!": "blank"}).layout
    assert questions(content)
    assert rates(content, layouts=(layout,)) == [0.0375, 0.1]


def test_a_layouts_decimal_mark_gives_way_to_the_files_own_numbers():
    head = "Time (h);HCHO (µg/m3)"
    layout = read(f"{head} / 48;1,234", decimal_mark="point").layout
    values = [read(f"{head} / 24;{early} / 48;1,234", layouts=(layout,)) for early in ("25", "2,5")]
    assert [one.measurements.series[0].samples[1].value for one in values] == [1.234, 0.001234]


def test_a_place_that_is_not_in_the_file_is_refused():
    with pytest.raises(ReadError, match="Nowhere"):
        read(PASSING, roles={"Nowhere!B2": "ignore"})


@given(st.from_regex(r"(A sheet!)?([A-C]{1,2}[1-9][0-9]?|[A-C]|[1-9]|A1:[B-D][2-9]|A:[B-D]|1:[2-9])", fullmatch=True))
def test_a_place_is_written_as_it_was_read(text):
    assert str(Place.parse(text)) == text


places = st.from_regex(r"[A-F]|[1-5]|[A-F][1-5]|[A-C][1-3]:[C-F][3-5]", fullmatch=True)
answers = st.sampled_from([role for role, _ in ROLES] + ["48 h", "ppm", "HCHO", "only:T1", "Time (min)", "?"])


@given(
    st.sampled_from([ODD, "Time (h),24,48 / HCHO (mg/m3),0.04,ND / LOD,0.1,0.1"]),
    st.dictionaries(places, answers, max_size=3),
)
def test_any_answers_give_a_run_or_a_read_error(text, roles):
    try:
        measurements = read(text, roles=roles).measurements
    except ReadError as error:
        assert str(error)
    else:
        assert measurements.series or measurements.reported


@pytest.mark.parametrize("answer", ["mean", "Temperature", "%", "Pass mark", "ng/m3", "blank"])
def test_no_answer_makes_a_failing_value_go_away_in_silence(answer):
    text = f"{HEAD} / 40,0.04,0.1 / 42,0.04,0.1 / 44,0.04,0.1 / 48,0.5,0.08"
    assert warnings(read(text, roles={"5": answer})) & {"set_aside", "overruled"}


def test_a_layout_asks_again_when_what_it_leaves_out_has_risen_above_the_run():
    def two_tables(first, second):
        return f"{HEAD} / 48,{first},0.08 /  / {HEAD} / 48,{second},0.001"

    low = read(two_tables(0.03, 0.001), roles={"A4:C5": "blank"}).layout
    high = read(two_tables(0.03, 0.5), roles={"A4:C5": "blank"}).layout
    asked = [questions(two_tables(0.003, 0.3), layouts=(layout,)) for layout in (low, high)]
    assert [[one.code for one in found] for found in asked] == [["layout_hides_values"], []]


def test_a_layout_knows_a_long_note_by_all_of_it():
    note = "Zuqixxo qozexxa " * 20
    layout = read(f"{PASSING} / {note}.", roles={"A4": "ignore"}).layout
    assert [bool(questions(f"{PASSING} / {note}{end}", layouts=(layout,))) for end in (".", "times 10.")] == [
        False,
        True,
    ]


def test_the_choices_for_one_place_add_up():
    text, roles = "Time (h),Zweitwert / 48,30", {}
    for wanted in ("result", "result µg/m³"):
        (question,) = questions(text, roles=roles)
        assert wanted in dict(question.choices)
        roles[str(question.place)] = wanted
    assert read(text, roles=roles).measurements.series[0].samples[0].value == 0.03
    assert rates("Time (h),Zweitwert (µg/m3) / 48,30", roles={"B": "HCHO"})[0] == 0.0375
