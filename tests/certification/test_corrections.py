"""Mistakes mended with a reason and on the record."""

import io
import zipfile

import pytest

from certification.corrections.applications import correct_application
from certification.corrections.documents import withdraw_document
from certification.corrections.labels import correct_label, decide_correction
from certification.failures import failures_against
from certification.issuing.facts import facts_in
from certification.issuing.services import latest_issue
from certification.models import Application, Certificate, Correction
from certification.parties import reviewers
from certification.registry import Search
from certification.requirements import checklist, missing_documents, warnings_of
from certification.services.case_file import add_document
from certification.timeline import public_history, timeline
from tests.certification.factories import PDF, days_before_the_end, make_case, make_label
from tests.editing import as_opened
from tests.factories import make_user, refusal_of

pytestmark = pytest.mark.django_db
RATES = (0.01, 0.02)


def post(client, user, path, **body):
    client.force_login(user)
    return client.post(f"/api/v1/{path}", body, "application/json")


def last_notice(user):
    return str(vars(user.notices.order_by("pk").last()))


def history(label):
    return [event.kind for event in public_history(label)]


def test_a_typo_in_a_sent_application_restarts_the_review(client):
    case = make_case("awaiting_decision", RATES, name_en="Oak flor", model_names="A-1\nB-@")
    address = f"{case.application.get_absolute_url()}correction/"
    client.force_login(case.applicant)
    assert address in client.get(case.application.get_absolute_url()).text
    typed = as_opened(client.get(address)) | {"name_en": "Oak floor", "reason": "A secret slip."}
    assert "cannot change that" in client.post(address, typed | {"models": "A-1\nB-2\nC-3"}).text
    assert client.post(address, typed | {"models": "B-2\nA-1"}).status_code == 302

    now = Application.objects.get()
    assert (now.state, now.checked, now.recommended_by) == ("in_review", [], None)
    assert (now.product.name_en, now.product.model_list) == ("Oak floor", ["A-1", "B-2"])
    assert "“B-@” → “B-2”" in checklist(now)["corrections_1"]
    for person, reads_reason in ((case.reviewer, True), (case.laboratory, False)):
        for text in (timeline(person, now)[-1].text, last_notice(person)):
            assert ("“Oak flor” → “Oak floor”" in text, "secret" in text) == (True, reads_reason)
    assert refusal_of(case.move, case.reviewer, "approve") == "checklist"


def test_nothing_that_bears_on_the_test_is_a_typo(client):
    case = make_case("in_review", RATES, model_names="A-1")

    def refused(user=case.applicant, reason="A slip.", **values):
        return refusal_of(correct_application, actor=user, application=case.application, reason=reason, **values)

    assert refused(material_class="wet") == "not_correctable"
    assert refused(models={"A-1": "Z-9"}) == "already_tested"
    assert refused(models={"New": "Z-9"}) == "unknown_model"
    assert refused(name_en="") == "no_name"
    assert refused(name_en="Other", reason=" ") == "no_reason"
    assert refused(case.reviewer, name_en="Other") == "not_your_move"
    sent = {"application": case.application.pk, "reason": "A slip.", "name_en": "Other"}
    assert (
        "category" in post(client, case.applicant, "corrections/", category="paint", **sent).json()["error"]["fields"]
    )
    assert post(client, make_user("manufacturer"), "corrections/", **sent).status_code == 404
    assert not Correction.objects.exists()


def test_a_typo_in_a_label_waits_for_a_reviewer(client):
    case = make_label(name_en="Oak flor", model_names="QX-!")
    label, tied = case.certificate, make_user("reviewer")
    tied.memberships.create(organisation=label.holder, is_approved=False)
    asked = {"label": label.number, "reason": "A slip.", "name_en": "Oak floor", "models": {"QX-!": "QX-7"}}
    waiting = post(client, case.applicant, "corrections/", **asked).json()
    assert (waiting["state"], case.certificate.product.name_en) == ("waiting", "Oak flor")
    for person, status in ((case.applicant, 403), (tied, 404)):
        assert post(client, person, f"corrections/{waiting['id']}/decision/", accepted=True).status_code == status

    client.force_login(case.reviewer)
    address = f"/corrections/{waiting['id']}/"
    assert address in client.get("/queue/").text
    assert "“Oak flor” → “Oak floor”" in client.get(address).text
    assert client.post(address, {"accepted": "no"}).status_code == 400
    assert client.post(address, {"accepted": "yes"}).status_code == 302
    issue = latest_issue(label)
    assert (issue.serial, facts_in(issue).product.en, facts_in(issue).tested_model) == (2, "Oak floor", "QX-7")
    assert (Search(q="qx-7").count(), history(label)) == (1, ["issued", "corrected"])
    assert "QX-7" in last_notice(case.applicant)
    assert client.post(address, {"accepted": "yes"}).status_code == 409


def test_a_reviewer_corrects_an_imported_label_and_a_stale_request_falls():
    case = make_label(model_names="A\nB")
    Certificate.objects.update(listed_number="X", analysis=None, hcho_rate=None, tvoc_rate=None, grade="", level="")
    label = case.certificate
    waiting = correct_label(actor=case.applicant, label=label, reason="A slip.", company_name_en="Wrong again")
    correct_label(actor=case.reviewer, label=label, reason="As registered.", company_name_en="Right name")
    assert (Search(q="right name").count(), latest_issue(label).serial) == (1, 1)
    assert refusal_of(decide_correction, actor=case.reviewer, correction=waiting, accepted=True) == "superseded"
    assert decide_correction(actor=case.reviewer, correction=waiting, accepted=False, reason="Done.").state == "refused"
    assert refusal_of(correct_label, actor=case.reviewer, label=label, reason="?", models={"A": "b"}) == "model_listed"


def test_a_wrong_document_stays_on_record_and_stops_counting(client):
    case = make_case("awaiting_decision", RATES)
    wrong, ticked = case.application.documents.get(kind="declaration"), set(case.application.checked)
    assert post(client, case.laboratory, f"documents/{wrong.pk}/withdrawal/", reason="No.").status_code == 404
    withdrawn = post(client, case.applicant, f"documents/{wrong.pk}/withdrawal/", reason="Another product's.")
    now = Application.objects.get()
    assert (withdrawn.json()["status"], now.state, ticked - set(now.checked)) == (
        "withdrawn",
        "in_review",
        {"declaration"},
    )
    assert (missing_documents(now), "Another product" in last_notice(case.reviewer)) == (["declaration"], True)
    assert refusal_of(case.check().move, case.reviewer, "approve") == "missing_document"
    dossier = zipfile.ZipFile(io.BytesIO(client.get(f"{now.get_absolute_url()}dossier.zip").getvalue()))
    assert "withdrawn-documents/declaration/v1-a.pdf" in dossier.namelist()

    upload = {"actor": case.applicant, "application": now, "content": PDF, "name": "a.pdf"}
    assert refusal_of(add_document, kind="conformity", **upload) == "wrong_state"
    assert add_document(kind="declaration", **upload).version == 2
    assert refusal_of(case.move, case.reviewer, "approve") == "checklist"
    case.check().move(case.reviewer, "approve")
    right = now.documents.get(kind="declaration", version=2)
    assert refusal_of(withdraw_document, actor=case.applicant, document=right, reason="Late.") == "wrong_state"


def test_other_documents_stand_side_by_side(client):
    case = make_case("draft")
    for kind, name in (("other", "a"), ("other", "b"), ("other", "a"), ("conformity", "a"), ("conformity", "b")):
        add_document(actor=case.applicant, application=case.application, kind=kind, content=PDF, name=f"{name}.pdf")
    client.force_login(case.applicant)
    page = case.application.get_absolute_url()
    listed = [(one["version"], one["status"]) for one in client.get(f"/api/v1{page}").json()["documents"]]
    assert listed == [(1, "current"), (2, "current"), (1, "replaced"), (2, "current")]
    assert client.get(f"{page}documents/").text.count("· v2") == 1


def test_a_second_person_undoes_a_revocation_back_to_the_standing_before():
    case, second = make_label(), make_user("reviewer")
    case.move_label(case.reviewer, "revoke")
    assert refusal_of(case.move_label, case.reviewer, "undo_revocation") == "own_decision"
    case.move_label(second, "undo_revocation")
    assert (case.certificate.status, history(case.certificate)) == ("valid", ["issued", "revoked", "revocation_undone"])
    assert "undone your revocation" in last_notice(case.reviewer)

    for actor, action in ((case.reviewer, "suspend"), (case.applicant, "appeal_suspension"), (case.reviewer, "revoke")):
        case.move_label(actor, action)
    with days_before_the_end(case.certificate, -5):
        case.move_label(second, "undo_revocation")
        assert (case.certificate.state, case.certificate.status) == ("suspension_appealed", "expired")
        assert history(case.certificate)[-4:] == ["revoked", "revocation_undone", "expired", "suspended"]


def test_a_failure_or_a_later_label_stops_the_undoing():
    case, second = make_label(), make_user("reviewer")
    case.move_label(case.reviewer, "order_surveillance").upload_rates(0.5, 0.02)
    case.move_label(case.reviewer, "revoke")
    assert refusal_of(case.move_label, second, "undo_revocation") == "failed_retest"

    case = make_label()
    case.move_label(case.reviewer, "revoke")
    later = case.certificate
    later.pk, later.number, later.state = None, "LATER", "active"
    later.save()
    assert refusal_of(case.move_label, second, "undo_revocation") == "replaced"


def test_an_applicant_changes_laboratory_until_there_are_results(client):
    case, analyst = make_case(run=None), make_user("laboratory")
    first, old = case.laboratory, case.application.commission
    change = {"reason": "Too slow.", "laboratory": analyst.organisations[0]}
    same = {**change, "laboratory": old.laboratory}
    assert refusal_of(case.move, case.applicant, "change_laboratory", **same) == "same_laboratory"
    case.move(case.applicant, "change_laboratory", **change)
    assert ("gone to another" in last_notice(first), "slow" in last_notice(first)) == (True, False)
    assert analyst.notices.exists()
    assert f"“{old.laboratory}” → " in timeline(case.reviewer, case.application)[-1].text
    client.force_login(first)
    assert "This job is closed" in client.get(old.get_absolute_url()).text
    assert client.get(case.application.get_absolute_url()).status_code == 404
    case.laboratory = analyst
    assert refusal_of(case.upload_rates().move, case.applicant, "change_laboratory", **same) == "already_tested"


def test_a_failing_run_follows_its_case_to_the_next_laboratory(client):
    case, analyst, tied = make_label(), make_user("laboratory"), make_user("reviewer")
    successor = make_user("laboratory")
    tied.memberships.create(organisation=analyst.organisations[0], is_approved=False)
    with days_before_the_end(case.certificate, 30):
        renewal = case.move_label(case.applicant, "renew")
        renewal.laboratory = analyst
        old = renewal.submit().upload_rates(0.5, 0.02).application.commission
        renewal.move(case.reviewer, "reassign_laboratory", reason="In doubt.", laboratory=successor.organisations[0])
        assert [one.code for one in failures_against(case.certificate)] == ["failed_retest"]
        assert refusal_of(renewal.move, case.applicant, "withdraw") == "not_optional"
        assert tied not in reviewers(renewal.application)
        assert not Application.objects.free_of(tied).exists()
        for person in (analyst, case.reviewer):
            client.force_login(person)
            assert client.get(old.get_absolute_url()).status_code == 200
        assert old.get_absolute_url() in client.get(renewal.application.get_absolute_url()).text

        renewal.laboratory = successor
        warnings = warnings_of(renewal.upload_rates().send_for_review().application.current_analysis)
        assert "failed" in warnings[f"earlier_run_{old.pk}"]
        assert refusal_of(renewal.move, case.reviewer, "approve") == "unacknowledged"
        renewal.move(case.reviewer, "approve", acknowledged=warnings)
        assert list(failures_against(case.certificate)) == []


def test_two_people_keep_each_others_work_on_a_product_profile_draft_and_checklist(client):
    case = make_case("draft", model_names="A; 1")
    product, page = case.application.product, case.application.get_absolute_url()
    client.force_login(case.applicant)
    for address, first, second in (
        (f"/products/{product.pk}/edit/", {"description": "Oak."}, {"name_zh": "橡木"}),
        (f"/organisations/{product.owner_id}/profile/", {"address": "1 Road"}, {"about": "Boards."}),
        (f"{page}details/", {"laboratory": case.laboratory.organisations[0].pk}, {"scheme": "tw-graded"}),
    ):
        opened = as_opened(client.get(address))
        assert [client.post(address, opened | typed).status_code for typed in (first, second)] == [302, 302]
    now = Application.objects.get()
    assert (now.product.description, now.product.name_zh, now.product.model_list) == ("Oak.", "橡木", ["A; 1"])
    assert (now.applicant.address, now.applicant.about) == ("1 Road", "Boards.")
    assert (now.laboratory, now.scheme) == (case.laboratory.organisations[0], "tw-graded")

    case.submit().upload_rates().move(case.laboratory, "send_for_review")
    client.force_login(case.reviewer)
    opened, tag = as_opened(client.get(page), "checklist_form"), client.get(f"/api/v1{page}")["ETag"]
    for item in ("specimen", "test_report"):
        client.post(f"{page}checklist/", opened | {"checked": [item]})
    stale = client.post(f"/api/v1{page}checklist/", {"checked": []}, "application/json", headers={"If-Match": tag})
    assert (stale.status_code, Application.objects.get().checked) == (412, ["specimen", "test_report"])
