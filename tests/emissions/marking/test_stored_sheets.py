"""Revisions with their answers, and what a reviewer sees of them."""

import pytest

from emissions.readers import read_run
from emissions.services.analyses import run_analysis
from emissions.services.rereading import reread
from tests.certification.earlier_engine import ASKS, CLEAN, DIRTY, old_label, overwrite
from tests.certification.factories import make_case
from tests.emissions.marking.files import ANSWERS, HEAD, MISDATED, PLAIN, TITLE, Page, odd

LATER = f"{HEAD}\n60,0.02,0.05\n"


def verdicts(lab):
    """As stored, and as a recheck finds it."""
    test = lab.commission.current_test
    run_analysis(test.current_analysis.pk)
    again = reread(test, lab.commission.scheme_version.scheme)
    return {test.current_analysis.verdict, *(one.result.verdict for one in again)}


def test_each_party_sees_what_was_set_aside_and_by_whom(lab):
    case = make_case(run=None)
    lab.commission = case.application.commission
    lab.force_login(case.laboratory)
    test = lab.api("tests", odd(), roles=ANSWERS).json()["id"]
    corrected = lab.api("tests", None, report_number="R-78").json()["id"]
    for user in (case.reviewer, case.applicant, case.laboratory):
        lab.force_login(user)
        assert f"/tests/{corrected}/sheet/" in lab.get(case.application.get_absolute_url()).text
        assert lab.get(f"/tests/{corrected}/sheet/").url == f"/tests/{test}/sheet/"
        page = Page(lab, f"/tests/{test}/sheet/")
        assert page.cells["D9"]["title"] == f"Set aside · Left out · An answer by {case.laboratory}"
        assert (page.marked("deciding"), "change a role" in page.text) == (["B11", "C11"], user == case.laboratory)
    stored = lab.get(f"/api/v1/tests/{test}/sheet/").json()
    assert (stored["roles"], stored["answered_by"], stored["caveat"]) == (ANSWERS, str(case.laboratory), None)
    assert (stored["set_aside"][0]["role"], stored["set_aside"][0]["author"]) == ("blank", "answer")
    lab.logout()
    assert (lab.get(f"/tests/{test}/sheet/").status_code, lab.get(f"/api/v1/tests/{test}/sheet/").status_code) == (
        302,
        401,
    )


@pytest.mark.parametrize(
    ("file", "words", "is_explained"),
    [(CLEAN, "give the same values", True), (DIRTY, "other values", False), (ASKS, "cannot be read today", False)],
)
def test_a_revision_of_an_earlier_engine_says_whether_the_marks_explain_it(lab, file, words, is_explained):
    case = old_label(file)
    lab.force_login(case.reviewer)
    page = Page(lab, f"/tests/{case.application.commission.tests.get(revision=1).pk}/sheet/")
    assert (words in page.text, "A1" in page.cells, bool(page.marked("deciding"))) == (True, True, is_explained)


@pytest.mark.parametrize(("content", "words"), [(None, "missing from the file store"), (b"x", "not what was uploaded")])
def test_a_lost_file_is_named(lab, content, words):
    case = old_label()
    overwrite(case, content)
    lab.force_login(case.reviewer)
    assert words in lab.get(f"/tests/{case.application.commission.tests.get(revision=1).pk}/sheet/").text


def test_the_same_upload_twice_is_one_revision_but_another_answer_is_not(lab):
    def revision(**more):
        return lab.api("tests", odd(), **more).json()["revision"]

    assert [revision(roles=ANSWERS), revision(roles=ANSWERS)] == [1, 1]
    assert revision(roles=ANSWERS | {"A12:D12": "standard"}) == 2


def test_what_a_file_states_outlives_a_correction_and_more_samples(lab):
    stated = read_run((TITLE + PLAIN).encode()).measurements.stated
    lab.api("tests", TITLE + PLAIN)
    for text, more in ((None, {"report_number": "R-78"}), (LATER, {"append": True})):
        assert lab.api("tests", text, **more).json()["started_on"] == "2026-03-02"
        assert lab.commission.current_test.measurements.stated == stated


@pytest.mark.parametrize("later", [None, LATER])
def test_an_open_question_bars_a_pass_until_it_is_answered(lab, later):
    lab.api("tests", MISDATED)
    lab.api("tests", later, append=True, report_number="R-1")
    assert verdicts(lab) == {"inconclusive"}
    assert "upload/?revision=1" in lab.get(lab.commission.get_absolute_url()).text
    lab.page("?revision=1").answer({"B2": "ignore"}).press("save")
    test = lab.commission.current_test
    assert (verdicts(lab), test.report_number) == ({"pass"}, "R-1")
    assert len(test.measurements.series[0].samples) == (4 if later else 3)


def test_answering_one_file_leaves_the_same_question_about_another_open(lab):
    lab.api("tests", MISDATED)
    lab.api("tests", MISDATED.replace("24,0.05", "20,0.05"), append=True)
    lab.api("tests", MISDATED, append=True, roles={"B2": "ignore"})
    assert verdicts(lab) == {"inconclusive"}


@pytest.mark.parametrize("roles", [{"4": "blank"}, {"4": "12 h"}, {"B": "HCHO (ppm)"}])
def test_a_sample_cannot_be_taken_back_by_appending(lab, roles):
    lab.api("tests", PLAIN)
    lab.api("tests", LATER, append=True)
    assert lab.api("tests", PLAIN, append=True, roles=roles).json()["error"]["code"] == "samples_taken_back"
    page = lab.page("?revision=1").answer(roles)
    assert "adding cannot do that" in page.text
    page.send(append="").press("save")
    test = lab.commission.current_test
    assert (test.revision, test.options.roles) == (3, roles)


def test_the_sheet_of_an_appended_file_points_to_the_others(lab):
    first = lab.api("tests", odd(), roles=ANSWERS).json()["id"]
    assert "other files" not in lab.get(f"/tests/{first}/sheet/").text
    second = lab.api("tests", LATER, append=True).json()["id"]
    page = lab.get(f"/tests/{second}/sheet/")
    assert ("other files" in page.text, [one.pk for one in page.context["other_files"]]) == (True, [first])


def test_what_a_person_set_aside_is_quoted_to_the_end(lab):
    rows = "".join(f"{hour},0.05,0.09\n" for hour in range(1, 5))
    text = f"{HEAD}\n{rows}48,0.77,0.06\n48,0.03,0.06\n"
    test = lab.api("tests", text, roles={"2:6": "ignore"}).json()["id"]
    item, _role, _author = lab.get(f"/tests/{test}/sheet/").context["set_aside"][0]
    assert "0.77" in item.begins
