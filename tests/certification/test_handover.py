"""Whatever removes someone shows what it will touch, and hands their work on."""

import pytest

from accounts.services import admissions, colleagues, people
from accounts.services.organisations import set_laboratory_approval, set_reviewer_approval
from certification.models import Application
from certification.services.case_file import assign
from certification.services.labels import move_label
from laboratory.services.profile import name_signatory
from tests.certification.factories import make_case, make_label
from tests.factories import join, make_user, refusal_of

pytestmark = pytest.mark.django_db
PASSING, FAILING = (0.01, 0.02), (0.5, 0.02)


def now(case):
    case.application = Application.objects.get(pk=case.application.pk)
    return case.application


def touched(client, path):
    return {one["code"]: one["count"] for one in client.get(f"/api/v1/{path}/removal/").json()["touched"]}


def told(person):
    return " ".join(notice.text for notice in person.notices.all())


def test_a_withdrawn_laboratorys_cases_go_on_with_their_results_in_view(client):
    labelled, operator = make_label(), make_user("operator")
    laboratory = labelled.laboratory.organisations[0]
    retest, passed, failed, draft = (
        labelled.move_label(labelled.reviewer, "order_surveillance"),
        *(make_case("draft") for _ in range(3)),
    )
    for case in (passed, failed, draft):
        case.laboratory = labelled.laboratory
    draft.complete()
    passed.submit().upload_rates(*PASSING).send_for_review()
    failed.submit().upload_rates(*FAILING)
    client.force_login(operator)
    assert touched(client, f"directory/organisations/{laboratory.pk}") == {
        "cases": 2, "failed_cases": 1, "drafts": 1, "labels": 1, "people": 1
    }  # fmt: skip
    address = f"/operations/organisations/{laboratory.pk}/exclude/"
    page = client.get(address).text
    assert passed.application.reference in page and labelled.certificate.number in page
    assert draft.application.reference not in page

    client.post(address, {"reason": "Forged calibrations."})
    assert [now(case).state for case in (retest, passed, failed)] == ["declined", "declined", "in_review"]
    assert labelled.certificate.status == "valid" and "labels rest on its tests" in told(labelled.reviewer)
    assert all("can no longer test" in told(case.applicant) for case in (retest, passed, failed, draft))
    client.force_login(passed.applicant)
    assert "Forged" not in client.get("/notices/").text + client.get(passed.application.get_absolute_url()).text

    failed.move(failed.reviewer, "request_retest", reason="Elsewhere.")
    assert now(failed).state == "declined"
    first_job, failed.laboratory = failed.application.commission, make_user("laboratory")
    other = failed.laboratory.organisations[0]
    retest.move(retest.reviewer, "assign_laboratory", laboratory=other)
    failed.move(failed.applicant, "choose_laboratory", laboratory=other)
    failed.upload_rates(*PASSING).send_for_review()
    client.force_login(failed.reviewer)
    seen = client.get(f"/api/v1/applications/{failed.application.pk}/").json()
    assert seen["earlier_jobs"] == [first_job.pk]
    assert refusal_of(failed.move, failed.reviewer, "approve") == "unacknowledged"
    failed.move(failed.reviewer, "approve", acknowledged=seen["warnings"])


def test_an_unannounced_retest_is_not_given_away(client):
    labelled = make_label()
    laboratory, colleague = labelled.application.laboratory, make_user("manufacturer", labelled.application.applicant)
    order = {"reason": "By lot.", "laboratory": laboratory, "instructions": "Buy it in a shop.", "is_unannounced": True}
    retest = move_label(actor=labelled.reviewer, label=labelled.certificate, action="order_surveillance", **order)
    admissions.exclude(actor=make_user("operator"), subject=laboratory)
    assert retest.reference in told(labelled.reviewer) and retest.reference not in told(labelled.applicant)
    client.force_login(labelled.applicant)
    assert touched(client, f"colleagues/{colleague.memberships.get().pk}") == {}


def test_the_releases_calls_hand_over_by_default():
    case, operator = make_case("in_review", PASSING), make_user("operator")
    assign(actor=operator, application=case.application, assignee=case.reviewer)
    set_reviewer_approval(actor=operator, membership=case.reviewer.memberships.get(), approved=False)
    assert (now(case).assignee, case.application.checked) == (None, [])
    set_laboratory_approval(actor=operator, laboratory=case.application.laboratory, approved=False)
    assert now(case).state == "declined"


@pytest.mark.parametrize("way", ["withdrawn", "disabled", "removed"])
def test_a_reviewers_cases_go_to_a_colleague_who_had_no_part(client, way):
    recommended, tied, operator = make_case("awaiting_decision", PASSING), make_case(run=None), make_user("operator")
    going = recommended.reviewer
    heir, tie = make_user("reviewer", going.organisations[0]), going.memberships.get()
    join(heir, tied.applicant.organisations[0])
    for case in (recommended, tied):
        assign(actor=operator, application=case.application, assignee=going)
    actor, page, api = {
        "withdrawn": (operator, f"/operations/reviewers/{tie.pk}/exclude/", f"reviewers/{tie.pk}"),
        "disabled": (operator, f"/operations/people/{going.pk}/disable/", f"directory/people/{going.pk}"),
        "removed": (heir, f"/memberships/{tie.pk}/end/", f"colleagues/{tie.pk}"),
    }[way]
    client.force_login(actor)
    assert touched(client, api) == {"assignments": 2, "recommendations": 1, "checklists": 1}
    assert refusal_of(admissions.exclude, actor=operator, subject=tie, successor=operator) == "not_eligible"
    assert client.post(page, {"reason": "Moved on.", "successor": heir.pk}).status_code == 302
    case = now(recommended)
    assert (case.state, case.assignee, case.recommended_by, case.checked) == ("in_review", heir, None, [])
    assert now(tied).assignee is None and "back in the queue" in told(tied.reviewer)
    assert f"({case}) is assigned to you" in told(heir)
    assert refusal_of(assign, actor=operator, application=case, assignee=type(going).objects.get(pk=going.pk))


def test_a_disabled_company_keeps_its_labels_but_wins_no_case(client):
    labelled, operator = make_label(), make_user("operator")
    company = labelled.application.applicant
    retest = labelled.move_label(labelled.reviewer, "order_surveillance").upload_rates().send_for_review()
    client.force_login(operator)
    assert touched(client, f"directory/organisations/{company.pk}") == {"labels": 1, "cases": 1, "people": 1}
    address = f"/api/v1/directory/organisations/{company.pk}/"
    assert client.post(f"{address}exclude/", {"reason": "Dissolved."}).json()["admission"] == "disabled"
    assert labelled.certificate.status == "valid" and "Its current labels: 1" in told(labelled.reviewer)
    assert refusal_of(retest.move, retest.reviewer, "approve") == "applicant_disabled"
    client.post(f"{address}admit/", {"reason": "It was another company."})
    retest.move(retest.reviewer, "approve")


def test_a_laboratorys_jobs_stay_until_its_last_person_goes(client):
    case, operator = make_case(run=None), make_user("operator")
    laboratory = case.application.laboratory
    signer = make_user("laboratory", laboratory)
    signatory = name_signatory(actor=signer, laboratory=laboratory, user=signer, title="Head")
    client.force_login(case.laboratory)
    assert touched(client, f"colleagues/{signer.memberships.get().pk}") == {"jobs": 1, "signatories": 1}
    colleagues.remove_colleague(actor=case.laboratory, membership=signer.memberships.get())
    signatory.refresh_from_db()
    assert (now(case).state, signatory.is_in_force) == ("testing", False)
    people.disable_person(actor=operator, person=case.laboratory, reason="Left.")
    assert now(case).state == "declined"


def test_no_case_goes_to_a_laboratory_that_has_nobody_left():
    sent, draft = make_case("in_review", PASSING), make_case("draft")
    draft.laboratory = sent.laboratory
    draft.complete()
    people.disable_person(actor=make_user("operator"), person=sent.laboratory, reason="Gone.")
    assert refusal_of(draft.move, draft.applicant, "submit") == "laboratory_deserted"
    sent.move(sent.reviewer, "request_retest", reason="The blank is missing.")
    assert now(sent).state == "declined" and "can no longer test" in told(sent.applicant)
