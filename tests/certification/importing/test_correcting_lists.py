"""A reviewer corrects what a list said of a label."""

import pytest

from certification.corrections.labels import correct_label
from certification.services.applications import start_application
from certification.timeline import timeline
from tests.certification.factories import Case, make_label
from tests.certification.importing.lists import day, hand_to_new_maker, imported_label
from tests.certification.importing.test_unmeasured_labels import describe, is_verified, renewal_of
from tests.editing import as_opened
from tests.factories import make_user, refusal_of

pytestmark = pytest.mark.django_db


def refused(actor, label, reason="A slip.", **values):
    values = {name: str(value) for name, value in values.items()}
    return refusal_of(correct_label, actor=actor, label=label, reason=reason, **values)


def test_a_reviewer_corrects_the_dates_and_category(client):
    label, reviewer = imported_label("OLD1", end=-1, category="塗料類"), make_user("reviewer")
    client.force_login(reviewer)
    typed = {"valid_from": day(-300), "valid_until": f"{day(90):%d %B %Y}", "category": "wall", "reason": "As issued."}
    page = "/labels/OLD1/correction/"
    assert client.post(page, as_opened(client.get(page)) | typed).status_code == 302
    label.refresh_from_db()
    assert (label.status, label.valid_from, label.valid_until) == ("valid", day(-300), day(90))
    assert (label.category, label.product.category, label.issues.exists()) == ("wall", "wall", False)
    assert f"“{day(-1)}” → “{day(90)}”" in timeline(reviewer, label)[-1].text and is_verified()
    body = {"label": "OLD1", "valid_until": str(day(-2)), "reason": "It has ended after all."}
    assert client.post("/api/v1/corrections/", body, "application/json").status_code == 201
    assert client.get("/api/v1/labels/OLD1/").json()["status"] == "expired" and is_verified()

    assert refused(reviewer, label, " ", valid_until=day(9)) == "no_reason"
    assert refused(reviewer, label, valid_until="01/02/2027") == "bad_date"
    assert refused(reviewer, label, valid_until=day(-301)) == "ends_before_start"
    assert refused(reviewer, label, valid_until=day(6 * 365)) == "too_long"
    assert refused(reviewer, label, category="cheese") == "not_correctable"
    assert refused(hand_to_new_maker(label), label, valid_until=day(9)) == "not_correctable"


def test_never_on_a_label_granted_or_renewed_here():
    renewed = describe(renewal_of(imported_label())).submit()
    assert refused(renewed.reviewer, renewed.certificate, category="paint") == "already_tested"
    renewed.upload_rates().send_for_review().move(renewed.reviewer, "approve")
    for case in (renewed, make_label()):
        for values in ({"valid_until": day(9)}, {"valid_from": day(-9)}, {"category": "paint"}):
            assert refused(case.reviewer, case.certificate, **values) == "not_correctable"


def test_it_never_revives_a_label_whose_product_has_failed():
    label = imported_label(end=-1)
    maker = hand_to_new_maker(label)
    draft = start_application(actor=maker, product=label.product)
    case = describe(Case(draft, maker, make_user("laboratory"), make_user("reviewer"))).submit()
    assert refused(case.reviewer, label, valid_until=day(9)) == "already_applied"
    case.upload_rates(hcho=5).move(maker, "withdraw")
    assert refused(case.reviewer, label, valid_until=day(9)) == "failed_retest"
