import pytest

from accounts.models import Notice
from certification.exports.certificate import certificate_pdf
from certification.registry import Search
from certification.services.announcements import remind_of_expiry
from certification.services.products import update_product
from certification.timeline import public_history
from tests.certification.factories import days_before_the_end, make_label
from tests.factories import make_user, refusal_of
from tests.pdf_text import text_of

pytestmark = pytest.mark.django_db


def history(case):
    return [event.kind for event in public_history(case.certificate)]


def renewal_in_review(case, hcho=0.02):
    return case.move_label(case.applicant, "renew").submit().upload_rates(hcho).send_for_review()


def test_a_renewal_opens_six_months_ahead_and_continues_the_same_number():
    case = make_label()
    first = case.certificate
    with days_before_the_end(first, 190):
        assert refusal_of(case.move_label, case.applicant, "renew") == "too_early"
    with days_before_the_end(first, 170):
        renewal_in_review(case).move(case.reviewer, "approve")
    renewed = case.certificate
    assert (renewed.number, renewed.hcho_rate) == (first.number, 0.02)
    assert (renewed.valid_until - first.valid_until).days == 1461
    assert history(case) == ["issued", "renewed"]


def test_a_renewal_decided_late_shows_the_lapse():
    case = make_label()
    first = case.certificate
    with days_before_the_end(first, 5):
        renewal = renewal_in_review(case)
    with days_before_the_end(first, -20):
        assert (case.certificate.status, history(case)) == ("expired", ["issued", "expired"])
        assert refusal_of(case.move_label, case.applicant, "add_models") == "expired"
        renewal.move(case.reviewer, "approve")
        assert (case.certificate.status, history(case)) == ("valid", ["issued", "expired", "renewed"])


def test_a_renewal_cannot_revive_a_revoked_label_and_a_failed_one_suspends_it():
    revoked, failing = make_label(), make_label()
    with days_before_the_end(revoked.certificate, 30):
        renewal = renewal_in_review(revoked)
        revoked.move_label(revoked.reviewer, "revoke")
        assert refusal_of(renewal.move, revoked.reviewer, "approve") == "label_not_valid"
        renewal_in_review(failing, hcho=0.5).move(failing.reviewer, "reject", reason="It failed.")
        assert failing.certificate.status == "suspended"


def test_a_failed_surveillance_suspends_until_another_passes(client):
    case, outsider = make_label(), make_user("reviewer")
    retest = case.move_label(case.reviewer, "order_surveillance")
    assert refusal_of(retest.move, case.applicant, "withdraw") == "not_optional"
    retest.upload_rates(hcho=0.4321).send_for_review().move(case.reviewer, "reject", reason="It failed.")
    assert case.certificate.status == "suspended"
    for address in ("/verify/", "/labels/", "/api/v1/labels/"):
        assert "0.432" not in client.get(f"{address}{case.certificate}/").text
    assert refusal_of(case.move_label, case.reviewer, "reinstate") == "failed_retest"
    case.move_label(case.applicant, "appeal_suspension")
    assert refusal_of(case.move_label, outsider, "uphold_label_appeal") == "failed_retest"
    case.move_label(outsider, "confirm_suspension")
    assert refusal_of(case.move_label, case.applicant, "appeal_suspension") == "already_appealed"
    case.move_label(case.reviewer, "order_surveillance").upload_rates().send_for_review().move(case.reviewer, "approve")
    case.move_label(case.reviewer, "reinstate")
    assert history(case) == ["issued", "suspended", "surveillance_passed", "reinstated"]


def test_added_models_need_their_own_test_at_the_labels_grade():
    case = make_label(0.004, 0.004, scheme="tw-graded", model_names="A-1")
    addition = case.move_label(case.applicant, "add_models").submit(proposal={"model_names": "B-2\nA-1"})
    addition.upload_rates(0.03).send_for_review()
    assert refusal_of(addition.move, case.reviewer, "approve") == "lower_grade"
    assert Search(q="b-2").count() == 0
    addition.move(case.reviewer, "request_retest", reason="Again.")
    addition.upload_rates(0.003, 0.003).send_for_review().move(case.reviewer, "approve")
    assert (case.certificate.product.model_list, Search(q="b-2").count()) == (["A-1", "B-2"], 1)


def test_a_labelled_product_is_renamed_only_through_a_change():
    case = make_label(name_en="Old name")
    assert (
        refusal_of(update_product, actor=case.applicant, product=case.certificate.product, name_en="New")
        == "product_fixed"
    )
    change = case.move_label(case.applicant, "change").submit(
        proposal={"name_en": "Fresh", "company_name_zh": "新公司"}
    )
    assert (change.application.state, case.certificate.product.name_en) == ("in_review", "Old name")
    change.check().move(case.reviewer, "approve")
    assert [Search(q=query).count() for query in ("fresh 新公司", "old name")] == [1, 0]


def test_each_reminder_goes_once():
    case = make_label()
    for days in (200, 180, 179, 90, 60, 30, 0, -1, -2):
        with days_before_the_end(case.certificate, days):
            remind_of_expiry()
    texts = [notice.text for notice in Notice.objects.exclude(once_key="").order_by("pk")]
    assert ["ended on" in text for text in texts] == [False, False, False, True]


def test_the_badge_and_the_verification_page_follow_the_status(client):
    case = make_label()
    case.move_label(case.reviewer, "revoke")
    badge = client.get(f"/labels/{case.certificate}/badge.svg")
    assert ("Revoked" in badge.text, "no-store" in badge["Cache-Control"]) == (True, True)
    assert "has been revoked" in client.get(case.certificate.verification_url).text
    assert client.get("/verify/EMC9999999/").status_code == 404


def test_the_certificate_is_one_bilingual_page_even_with_long_names():
    case = make_label(name_zh="低甲醛µg/m³板" * 20, name_en="Wide " * 39, model_names="MODEL-1\n" * 200)
    case.move_label(case.reviewer, "suspend")
    text = text_of(certificate_pdf(case.certificate))
    for words in ("低逸散建材標章證書", "Not valid: Suspended", case.certificate.verification_url, "民國"):
        assert words in text
    assert (text.count("\f"), text.count("板"), "[U+" in text) == (1, 20, False)
