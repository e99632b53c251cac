import pytest

from accounts.models import AuditEntry
from emissions.models import SavedLayout
from emissions.services.layouts import forget_layout
from emissions.services.rereading import reread
from tests.emissions.factories import make_commission
from tests.emissions.marking.files import ANSWERS, PLAIN, odd
from tests.factories import make_user, refusal_of

STATED = {"loading_m2_m3": 0.8, "air_change_per_h": 0.5, "temperature_c": 25.4, "relative_humidity_pct": 50}


def teach(lab, **more):
    assert lab.api("tests", odd(), STATED, **{"roles": ANSWERS} | more).status_code == 201


def test_the_next_such_file_needs_no_answer_and_reads_the_same_once_the_layout_is_forgotten(lab):
    lab.page().send(file=odd()).answer(ANSWERS).press("save")
    _, lab.commission = make_commission(lab.user, "Next")
    page = lab.page().send(file=odd(0.02))
    assert f"It was taught by {lab.user}" in page.text
    page.press("save")
    layout = SavedLayout.objects.get()
    assert "Column “zorp”" in lab.get("/layouts/").text
    lab.post(f"/layouts/{layout.pk}/forget/")
    assert lab.api("preview", odd(0.02)).status_code == 400
    test = lab.commission.current_test
    (again,) = reread(test, lab.commission.scheme_version.scheme)
    assert (again.result.verdict, again.has_other_values) == ("pass", False)
    assert f"A saved layout, taught by {lab.user}" in lab.get(f"/tests/{test.pk}/sheet/").text
    actions = AuditEntry.objects.filter(subject_type="emissions.savedlayout").values_list("action", flat=True)
    assert sorted(actions) == ["forget_layout", "teach_layout"]


def test_another_laboratory_neither_gets_nor_sees_it(lab):
    teach(lab)
    layout = SavedLayout.objects.get()
    stranger, lab.commission = make_commission()
    lab.force_login(stranger)
    assert lab.api("preview", odd()).status_code == 400
    assert (lab.get("/api/v1/layouts/").json()["count"], "Zorp" in lab.get("/layouts/").text) == (0, False)
    tried = (lab.post(f"/layouts/{layout.pk}/forget/"), lab.delete(f"/api/v1/layouts/{layout.pk}/"))
    assert [response.status_code for response in tried] == [404, 404]
    assert refusal_of(forget_layout, actor=stranger, layout=layout) == "not_your_layout"


def test_a_colleague_adds_to_it_and_both_are_named(lab):
    teach(lab)
    colleague = make_user("laboratory", lab.user.organisations[0])
    colleague.name = "Second shift"
    colleague.save()
    lab.force_login(colleague)
    teach(lab, roles={"D": "summary"})
    (layout,) = lab.get("/api/v1/layouts/").json()["results"]
    assert (sorted(set(layout["answers"].values())), layout["taught_by"]) == (
        ["blank", "summary"],
        [str(lab.user), "Second shift"],
    )
    assert lab.delete(f"/api/v1/layouts/{layout['id']}/").status_code == 204
    assert not SavedLayout.objects.in_use()


@pytest.mark.parametrize("more", [{"save_layout": False}, {"columns": {"B": "HCHO (ppm)"}}])
def test_answers_for_one_file_teach_nothing(lab, more):
    teach(lab, **more)
    assert not SavedLayout.objects.exists()


def test_a_preview_teaches_nothing_and_nor_does_a_page_that_is_told_not_to(lab):
    lab.page().send(file=odd()).answer(ANSWERS).press("save", only_once="on")
    assert (lab.commission.tests.count(), SavedLayout.objects.count()) == (1, 0)


def test_a_layout_that_changes_a_plain_file_warns_and_can_be_skipped(lab):
    lab.api("tests", PLAIN, roles={"B": "µg/m³"})
    page = lab.page().send(file=PLAIN.replace("0.03", "0.3"))
    assert "layout_overrules" in [finding.code for finding in page.response.context["result"].findings]
    assert page.send(skip_layout="on").response.context["result"].analytes["HCHO"].rate == 0.375
    assert lab.api("preview", PLAIN, use_layout=False).json()["layout"] is None


def test_a_layout_that_changed_since_the_preview_is_shown_before_saving(lab):
    page = lab.page().send(file=PLAIN, loading_m2_m3="0.4")
    previewed, lab.commission = lab.commission, make_commission(lab.user, "Other")[1]
    lab.api("tests", PLAIN, roles={"B": "µg/m³"})
    assert (page.press("save").response.status_code, previewed.current_test) == (200, None)
