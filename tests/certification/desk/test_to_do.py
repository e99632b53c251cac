"""What a manufacturer's workspace and a label's page lead with."""

from datetime import timedelta
from decimal import Decimal

import pytest
import time_machine
from django.utils import timezone

from accounts.dates import day_text
from accounts.models import Membership, User
from certification.corrections.documents import withdraw_document
from certification.desk.to_do import to_do_for
from certification.fees.schedules import set_fees
from laboratory.services.correspondence import accept_job
from tests.certification.factories import days_before_the_end, make_case, make_label
from tests.emissions.factories import upload
from tests.factories import join, make_user
from tests.laboratory.reporting import RUN, draft_of, ready_job

pytestmark = pytest.mark.django_db
RATES = (0.01, 0.02)


def tasks(user):
    return [one.task for one in to_do_for(user)]


def test_what_needs_doing_comes_in_order_of_urgency(client, settings):
    settings.EMICERT_ANSWER_DAYS, settings.EMICERT_APPEAL_DAYS = 40, 20
    cases = [make_case("rejected", RATES), make_case("draft"), make_case("declined", None)]
    cases.append(make_case("information_requested", RATES))
    set_fees(actor=make_user("operator"), currency="TWD", fee_new=Decimal(500), instructions_en="Account 000")
    waiting, maker = make_case(run=None), make_user()
    assert tasks(waiting.applicant) == ["fee"]
    accept_job(actor=waiting.laboratory, commission=waiting.application.commission, instructions="Two boards.")
    withdraw_document(actor=waiting.applicant, document=waiting.application.documents.first(), reason="Wrong.")
    for case in (*cases, waiting):
        join(maker, case.applicant.organisations[0])
    maker = User.objects.get(pk=maker.pk)
    client.force_login(maker)

    listed = client.get("/api/v1/to-do/").json()
    assert [one["task"] for one in listed] == ["answer", "document", "laboratory", "specimen", "fee", "draft", "appeal"]
    assert listed[0]["last_day"] == str(timezone.localdate() + timedelta(40))
    page = client.get("/workspace/").text
    for one in listed:
        assert f'href="{one["path"]}"' in page
        assert one["last_day"] or one["since"]
        assert client.get(one["path"], follow=True).status_code == 200
    for days, first, may_appeal in ((10, "appeal", True), (20, "appeal", True), (21, "fee", False)):
        with time_machine.travel(timezone.now() + timedelta(days)):
            assert (tasks(maker)[0], "appeal" in tasks(maker)) == (first, may_appeal)


def test_a_label_leads_with_its_next_step_and_never_with_an_unannounced_retest(client):
    case = make_label()
    label, maker = case.certificate, case.applicant
    manage = f"/labels/{label.number}/manage/"

    def read(address):
        client.force_login(maker)
        return client.get(address).text

    set_fees(actor=make_user("operator"), currency="TWD", fee_surveillance=Decimal(500), instructions_en="Account 000")
    client.force_login(case.reviewer)
    order = {"reason": "A complaint.", "is_unannounced": "on", "laboratory": case.application.laboratory_id}
    client.post(f"/labels/{label.number}/actions/order_surveillance/", order)
    retest = label.cases.get(kind="surveillance")
    accept_job(actor=case.laboratory, commission=retest.commission)
    assert (retest.is_concealed, tasks(maker)) == (True, [])
    for page in (read("/workspace/"), read(manage)):
        assert ("Nothing needs doing now." in page, retest.reference in page, "your fees" in page) == (
            True,
            False,
            False,
        )

    with days_before_the_end(label, (label.valid_until - label.renewal_opens).days + 1):
        assert tasks(maker) == []
    with days_before_the_end(label, (label.valid_until - label.renewal_opens).days):
        assert [(one.task, one.last_day) for one in to_do_for(maker)] == [("renewal", label.valid_until)]
        assert read(manage).count("/actions/renew/") == 1
        renewal = case.move_label(maker, "renew").complete().application
        assert [(one.task, one.last_day) for one in to_do_for(maker)] == [("draft", label.valid_until)]
        check = read(f"/applications/{renewal.pk}/check/")
        assert ("already public" in check, "Until then" in check) == (True, False)
    with days_before_the_end(label, -1):
        assert tasks(maker) == []

    case.move_label(case.reviewer, "suspend")
    appeal = to_do_for(maker)[-1]
    assert (appeal.task, appeal.path) == ("appeal", manage)
    assert f"The last day to appeal is {day_text(appeal.last_day)}." in read(manage)
    case.move_label(maker, "appeal_suspension")
    assert "appeal" not in tasks(maker)


def test_a_laboratory_sees_which_report_awaits_a_signatory(client):
    analyst, commission = ready_job()
    client.force_login(analyst)
    assert not client.get("/commissions/?stage=unsigned").context["page"]
    draft = draft_of(analyst, commission)
    page = client.get("/commissions/?stage=unsigned").text
    assert ("Report awaits a signatory" in page, draft.get_absolute_url() in page) == (True, True)
    upload(commission, analyst, RUN.replace(b"48,0.01,", b"48,0.009,"))
    page = client.get("/commissions/").text
    assert ("Report awaits a signatory" in page, "Out-of-date draft" in page) == (False, True)


def test_a_schemes_count_of_tests_hides_an_unannounced_retest_from_an_operator_tied_to_the_holder(client):
    case, tied = make_label(), make_user("operator")
    Membership.objects.create(user=tied, organisation=case.application.applicant, is_approved=True)
    client.force_login(case.reviewer)
    order = {"reason": "A complaint.", "is_unannounced": "on", "laboratory": case.application.laboratory_id}
    client.post(f"/labels/{case.certificate}/actions/order_surveillance/", order)
    for operator, count in ((tied, 1), (make_user("operator"), 2)):
        client.force_login(operator)
        assert f"Tests: {count}\n" in client.get("/operations/schemes/").text
