"""Orders of events by which a product might keep or get a label that its evidence does not support."""

import pytest

from certification.models import MisuseReport
from certification.queue import review_queue
from certification.services.applications import start_application
from certification.services.misuse import report_misuse, reports_visible_to
from certification.services.products import update_product
from tests.certification.factories import Case, days_before_the_end, make_case, make_label
from tests.factories import join, make_user, refusal_of

pytestmark = pytest.mark.django_db


def apply_again(case):
    again = start_application(actor=case.applicant, product=case.application.product)
    return Case(again, case.applicant, case.laboratory, case.reviewer).submit()


def renewal(case):
    return case.move_label(case.applicant, "renew").submit()


def surveillance(case):
    return case.move_label(case.reviewer, "order_surveillance")


def test_a_product_edited_after_rejection_cannot_be_appealed():
    case = make_case("rejected", (0.01, 0.02))
    update_product(actor=case.applicant, product=case.application.product, name_en="Something else")
    assert refusal_of(case.move, case.applicant, "appeal", reason="Please.") == "product_changed"


def test_an_appealed_old_pass_does_not_outweigh_a_newer_failure():
    case, outsider = make_case("rejected", (0.01, 0.02)), make_user("reviewer")
    later = apply_again(case).upload_rates(0.5)
    later.move(case.applicant, "withdraw")
    case.move(case.applicant, "appeal", reason="Please.")
    assert case.application not in review_queue(case.reviewer)
    case.move(outsider, "uphold_appeal", reason="Look again.")
    assert refusal_of(case.check().move, outsider, "approve") == "failed_retest"


def test_a_waiting_pass_is_blocked_by_a_failure_that_is_not_even_decided():
    case = make_label()
    with days_before_the_end(case.certificate, 60):
        waiting = renewal(case).upload_rates()
        surveillance(case).upload_rates(0.5)
        waiting.upload_rates().send_for_review()  # the same values again are no newer
        assert refusal_of(waiting.move, case.reviewer, "approve") == "failed_retest"
        case.move_label(case.reviewer, "suspend")
        assert refusal_of(case.move_label, case.reviewer, "reinstate") == "failed_retest"


def test_a_failed_renewal_cannot_be_withdrawn():
    case = make_label()
    with days_before_the_end(case.certificate, 60):
        assert refusal_of(renewal(case).upload_rates(0.5).move, case.applicant, "withdraw") == "not_optional"


def test_cases_left_over_from_an_expired_label_bear_on_its_successor():
    case = make_label()
    with days_before_the_end(case.certificate, 10):
        stale, retest = renewal(case).upload_rates().send_for_review(), surveillance(case)
    with days_before_the_end(case.certificate, -10):
        successor = apply_again(case).upload_rates().send_for_review()
        successor.move(case.reviewer, "approve")
        assert refusal_of(stale.move, case.reviewer, "approve") == "replaced"
        retest.upload_rates(0.5).send_for_review().move(case.reviewer, "reject", reason="It failed.")
        assert successor.certificate.status == "suspended"


def test_overturning_a_revocation_leaves_an_earlier_suspension():
    case = make_label()
    for action in ("suspend", "revoke"):
        case.move_label(case.reviewer, action)
    case.move_label(case.applicant, "appeal_revocation")
    case.move_label(make_user("reviewer"), "uphold_label_appeal")
    assert case.certificate.status == "suspended"


def test_whoever_reviewed_the_failed_retest_does_not_hear_the_appeal():
    case = make_label()
    retest = surveillance(case).upload_rates(0.5).send_for_review()
    retest.move(case.reviewer, "recommend", reason="Reject it.")
    retest.move(make_user("reviewer"), "reject", reason="It failed.")
    case.move_label(case.applicant, "appeal_suspension")
    assert refusal_of(case.move_label, case.reviewer, "confirm_suspension") == "own_decision"


def test_a_tie_to_the_first_laboratory_lasts_and_a_stalled_retest_can_move():
    case, tied = make_label(), make_user("reviewer")
    join(tied, case.laboratory.organisations[0])
    stalled = surveillance(case)
    case.laboratory = make_user("laboratory")
    assert refusal_of(surveillance, case) == "already_applied"
    stalled.move(case.reviewer, "cancel", reason="The laboratory has closed.")
    moved = surveillance(case).upload_rates().send_for_review()
    assert refusal_of(moved.move, tied, "approve") == "conflict_of_interest"
    assert not review_queue(tied)


def test_a_company_that_also_reviews_sees_no_report_that_may_be_about_it():
    case, double = make_label(), make_user("reviewer")
    join(double, case.applicant.organisations[0])
    for given in ({"number": f"No. {case.certificate}"}, {"description": f"Marked {case.certificate}."}, {}):
        report_misuse(**{"seen_at": "A shop", "description": "Odd.", **given})
    assert MisuseReport.objects.filter(label=case.certificate).count() == 2
    assert (reports_visible_to(double).count(), reports_visible_to(case.reviewer).count()) == (0, 3)
