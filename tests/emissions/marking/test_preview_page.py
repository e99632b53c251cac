import re
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emissions.marking.excerpts import excerpts
from emissions.marking.files import MarkedFile
from emissions.marking.grid import grid_of
from emissions.readers import Question
from emissions.readers.marks import MarkedSheet
from emissions.readers.places import Place
from emissions.readers.sheets import Sheet
from tests.emissions.marking.files import ANSWERS, FINALS, HEAD, PLAIN, TITLE, Page, odd, workbook

LOADING = {"loading_m2_m3": "0.4"}


def test_all_questions_come_at_once_and_nothing_else_is_asked_yet(lab):
    page = lab.page().send(file=odd())
    assert (page.response.status_code, page.response.context["form"].errors) == (400, {})
    assert {"D9", "B12"} <= set(page.marked("as-unsure"))
    assert page.text.index('data-at="D11"') < page.text.index('id="question-1"') < page.text.index('id="question-2"')
    page.answer(ANSWERS)
    assert (page.response.context["result"].verdict, page.marked("deciding")) == ("pass", ["B11", "C11"])
    assert page.cells["B12"]["title"] == "Blank or standard · Your answer"


def test_final_results_take_one_click(lab):
    page = lab.page().send(LOADING, file=FINALS).press("confirm")
    assert (page.response.context["result"].analytes["HCHO"].rate, page.marked("deciding")) == (0.02, ["B2", "B3"])


def test_a_role_is_given_and_taken_back(lab):
    page = lab.page().send(LOADING, file=PLAIN).send(new_place=" a4:c4", new_role="blank")
    assert (page.response.context["result"].verdict, page.inputs["new_place"]) == ("inconclusive", "")
    page.send(new_place="B", new_label="µg/m³").press("take_back", "A4")
    assert page.response.context["result"].analytes["HCHO"].rate == pytest.approx(0.03e-3 * 1.25)


@pytest.mark.parametrize(
    "typed",
    [
        {"new_place": "B7x", "new_role": "blank"},
        {"new_role": "blank"},
        {"new_place": "B", "new_role": "blank", "new_label": "HCHO"},
        {"new_place": "Elsewhere!B", "new_role": "blank"},
        {"new_place": "B", "new_label": "\0"},
    ],
)
def test_a_bad_role_is_refused_and_loses_no_answer(lab, typed):
    page = lab.page().send(file=odd()).answer(ANSWERS).send(typed)
    assert (page.response.status_code, "There is a problem" in page.text) == (400, True)
    assert page.inputs["role:A12:D12"] == "blank"


def test_another_file_drops_the_answers_and_what_was_filled_in(lab):
    page = lab.page().send(file=odd(), temperature_c="24").answer(ANSWERS).send(file=PLAIN)
    assert [name for name in page.inputs if name.startswith("role:")] == []
    assert [page.inputs[name] for name in ("loading_m2_m3", "report_number", "temperature_c")] == ["", "", "24"]
    assert list(page.response.context["form"].errors) == ["loading_m2_m3"]


def test_the_file_is_enough_to_start(lab):
    page = lab.page().send(file=TITLE + PLAIN)
    assert "From the file: 0.8 (B3)." in page.text
    page.press("save")
    test = lab.commission.current_test
    assert (test.loading_m2_m3, test.temperature_c, test.report_number) == (0.8, 25.4, "R-77")
    assert (test.started_on, ("Start date", "2026-03-02") in test.facts) == (date(2026, 3, 2), True)


def test_what_was_typed_changed_or_cleared_is_kept(lab):
    page = lab.page().send(LOADING, file=TITLE + PLAIN).send(temperature_c="25", started_on="").send()
    assert [page.inputs[name] for name in ("loading_m2_m3", "temperature_c", "started_on")] == ["0.4", "25", ""]
    assert "The file says 0.8 (B3)." in page.text
    page.press("save")
    assert lab.commission.current_test.started_on is None
    assert lab.page().send(file=TITLE + PLAIN).inputs["loading_m2_m3"] == "0.4"


def test_a_start_date_in_the_future_is_refused(lab):
    assert "has not come yet" in lab.page().send(LOADING, file=PLAIN, started_on="2999-01-01").text
    assert "started_on" in lab.api("tests", PLAIN, started_on="2999-01-01").json()["error"]["fields"]


def test_a_workbook_looks_like_itself(lab):
    name = 'The "A" run!'
    page = lab.page().send(LOADING, file=workbook(name))
    assert (page.cells["A2"]["rowspan"], page.cells["B2"]["colspan"]) == ("2", "2")
    for text in ("4 <em>hidden</em>", "Hidden sheet", "Comment on A1: Checked", "&lt;b&gt;Chamber test"):
        assert text in page.text
    page.send(new_sheet=name, new_place="5", new_role="ignore").send()
    assert page.marked("answered") == ["B5", "C5"]


def test_a_summed_tvoc_picks_out_its_parts(lab):
    head = "Time (h),Benzene (mg/m3),Toluene (mg/m3),Ethylbenzene (mg/m3),Xylenes (mg/m3),Acetaldehyde (mg/m3)"
    rows = "\n24,0.02,0.02,0.02,0.02,0.02\n48,0.01,0.01,0.01,0.01,0.01"
    assert lab.page().send(LOADING, file=head + rows).marked("deciding") == ["B3", "C3", "D3", "E3"]


def test_a_long_file_gives_a_light_page_that_holds_what_matters(lab):
    rows = [f"{step / 20:g},0.03,0.06" for step in range(1, 2001)]
    rows[1500] = "75.05,oops,0.06"
    page = lab.page().send(LOADING, pasted="\n".join([HEAD, *rows]))
    assert ({"A1", "B1502", "C2001"} <= set(page.cells), "B500" in page.cells) == (True, False)
    page.answer({"1502": "ignore"})
    assert (page.marked("deciding"), "B1502" in page.cells, len(page.cells) < 200) == (["B961", "C961"], True, True)
    assert "B100" in page.press("show", "A26").cells


def test_the_self_check_asks_and_fills_in_the_same_way(client, db):
    page = Page(client, "/self-check/").send(pasted=odd()).answer(ANSWERS)
    checked = page.response.context["checked"]
    assert (checked.conditions.loading_m2_m3, page.marked("deciding")) == (0.8, ["B11", "C11"])
    page.send(pasted=PLAIN)
    assert page.response.context["checked"].conditions.loading_m2_m3 == 0.4
    assert ("so the usual value: 0.4" in page.text, page.marked("answered")) == (True, [])


CORNERS = st.tuples(st.integers(0, 139), st.integers(0, 39), st.integers(0, 12), st.integers(0, 12))


@given(
    st.lists(CORNERS, max_size=8),
    st.lists(CORNERS, max_size=20),
    st.lists(st.integers(0, 139), max_size=3, unique=True),
)
def test_whatever_is_merged_each_value_is_drawn_in_its_own_column(merges, filled, asked):
    rows = [[""] * 40 for _ in range(140)]
    for row, column, length, _ in [*filled, *merges, (139, 39, 0, 0)]:
        rows[row][column] = "x" * (1 + 2 * length)
    sheet = Sheet("", rows, merged=tuple((top, left, top + down, left + across) for top, left, down, across in merges))
    questions = tuple(Question("roles", place=Place.cell("", row, 20)) for row in asked)
    file = MarkedFile((MarkedSheet(sheet, [[None] * 40] * 140),), questions, ())
    (shown,) = excerpts(file)
    grid, taken, drawn = grid_of(shown, file, {}), set(), set()
    for index, row in enumerate(grid.rows):
        for box in row.boxes:
            left = next(column for column in range(99) if (index, column) not in taken)
            cells = {(index + down, left + across) for down in range(box.rows) for across in range(box.columns)}
            assert not cells & taken
            assert not any(one.asked or one.heading.gap for one in grid.rows[index : index + box.rows - 1])
            taken |= cells
            if box.text:
                drawn.add(grid.headings[left].text + row.heading.text)
    assert drawn == {str(place) for place, _text, _mark in shown.filled()}
    assert sum(len(row.asked) for row in grid.rows) == len(asked)


def test_questions_are_numbered_down_the_page_and_a_value_takes_no_label(lab):
    page = lab.page().send(file=odd().replace("36,0.04,", "36,>5,"))
    assert re.findall(r'id="question-(\d)"', page.text) == ["1", "2", "3"]
    assert ("label:B10" in page.inputs, "label:D8:D12" in page.inputs) == (False, True)


def test_a_question_that_comes_back_says_so(lab):
    page = lab.page().send(file=odd())
    assert "did not settle" not in page.text
    assert page.answer({"D8:D12": "HCHO"}).text.count("did not settle") == 1
