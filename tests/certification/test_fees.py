"""Fees: the charge, what is recorded against it, the hold, and who sees any of it."""

import csv
import io
from datetime import timedelta
from decimal import Decimal

import openpyxl
import pytest
import time_machine
from django.db import IntegrityError, transaction
from django.utils import timezone

from accounts.audit import history_of
from accounts.dates import day_text
from accounts.models import Membership
from accounts.services.admissions import exclude
from certification.fees.schedules import current_schedule, set_fees
from certification.fees.services import record_entry, strike_entry
from certification.fees.standing import is_held
from certification.models import Charge, ChargeEntry, FeeSchedule
from certification.tasks import remind_of_overdue_fees
from tests.certification.factories import make_case, make_label
from tests.editing import as_opened
from tests.factories import join, make_user, refusal_of

pytestmark = pytest.mark.django_db
PRICES, RATES = "/operations/fees/", (0.01, 0.02)


@pytest.fixture
def operator():
    user = make_user("operator")
    set_fees(actor=user, currency="TWD", fee_new=Decimal(12_345), instructions_en="Account 000-111")
    return user


def charge_of(case):
    return Charge.objects.get(application=case.application)


def enter(operator, case, kind, amount, **more):
    return record_entry(actor=operator, charge=charge_of(case), kind=kind, amount=Decimal(amount), **more)


def standing(case):
    """The balance and status, which the list's filters must agree with."""
    charge = charge_of(case)
    listed = {status for status in Charge.Status if charge in Charge.objects.in_status(status)}
    assert listed == {charge.status} | ({"unpaid"} if charge.status == "overdue" else set())
    return charge.balance, charge.status


def test_nothing_is_charged_until_an_operator_sets_a_price(client):
    case = make_case(run=None)
    client.force_login(operator := make_user("operator"))
    assert client.get("/api/v1/fees/").json()["fee_new"] is None
    opened = as_opened(client.get(PRICES)) | {"on_withdrawal": "keep"}
    for bad, field in (
        ({"currency": "NT$"}, "currency"),
        ({"fee_new": "-1"}, "fee_new"),
        ({"fee_new": "0.001"}, "fee_new"),
        ({"fee_new": "NaN"}, "fee_new"),
        ({"days_to_pay": "0"}, "days_to_pay"),
        ({"fee_new": "1"}, "instructions_zh"),
    ):
        assert list(client.post(PRICES, opened | {"currency": "twd"} | bad).context["form"].errors) == [field]
    client.post(PRICES, opened | {"currency": "twd", "fee_renewal": "5", "instructions_en": "A\r\nB"})
    client.post(PRICES, as_opened(client.get(PRICES)))
    schedule = current_schedule()
    assert (schedule.revision, schedule.currency, schedule.holds_until_paid) == (1, "TWD", False)
    assert history_of(schedule).get(actor=operator).details["changes"]["fee_renewal"] == ["", "5"]
    make_case(run=None)
    assert not Charge.objects.exists()
    client.force_login(case.applicant)
    assert client.get(PRICES).status_code == client.patch("/api/v1/fees/").status_code == 403
    assert refusal_of(set_fees, actor=case.reviewer, currency="USD") == "not_an_operator"


def test_the_price_is_fixed_at_filing_and_a_notice_is_sent(
    client, operator, mailoutbox, django_capture_on_commit_callbacks
):
    case = make_case("draft")
    client.force_login(case.applicant)
    assert "TWD\xa012,345" in client.get(f"/applications/{case.application.pk}/check/").text
    with django_capture_on_commit_callbacks(execute=True):
        case.submit()
    due = timezone.localdate() + timedelta(days=30)
    (mail,) = [one for one in mailoutbox if "Payment notice" in one.subject]
    assert mail.to == [case.applicant.email]
    assert all(text in mail.body for text in ("12,345", "Account 000-111", day_text(due), str(case.application)))

    set_fees(actor=operator, fee_new=Decimal(99), instructions_en="Account 222", days_to_pay=1)
    notice = client.get(charge_of(case).get_absolute_url()).text
    assert all(text in notice for text in ("TWD\xa012,345", day_text(due), "Account 222"))
    assert "Record a payment" not in notice
    assert "A fee is to be paid" in client.get("/workspace/").text
    set_fees(actor=operator, currency="USD", instructions_en="Dollar account")
    charge = client.get(f"/api/v1/charges/{case.application.pk}/").json()
    assert (charge["amount"], charge["currency"], charge["instructions"]) == ("12345.00", "TWD", "Account 000-111")

    for day, status, reminders in ((due, "unpaid", 0), (due + timedelta(days=1), "overdue", 1)):
        with time_machine.travel(f"{day}T12:00+08:00"):
            remind_of_overdue_fees(), remind_of_overdue_fees()
            assert standing(case) == (12_345, status)
        assert sum("overdue" in notice.text for notice in case.applicant.notices.all()) == reminders
    for model in (Charge, FeeSchedule):
        with pytest.raises(IntegrityError), transaction.atomic():
            model.objects.update(id=0)


def test_part_payments_and_a_mistake_on_the_pages(client, operator):
    case = make_case(run=None)
    notice = charge_of(case).get_absolute_url()
    client.force_login(operator)
    opened = as_opened(client.get(f"{notice}record/payment/"))
    assert client.post(f"{notice}record/payment/", opened | {"amount": "123450"}).status_code == 400
    clicks = [client.post(f"{notice}record/payment/", opened | {"amount": "5000"}).status_code for _ in range(2)]
    assert (clicks, standing(case)) == ([302, 409], (7345, "unpaid"))
    strike = f"{notice}entries/{ChargeEntry.objects.get().pk}/strike/"
    assert [client.post(strike, {"reason": why}).status_code for why in ("", "Wrong <case>", "Again")] == [
        400,
        302,
        409,
    ]
    assert standing(case) == (12_345, "unpaid")
    enter(operator, case, "payment", "0.10"), enter(operator, case, "payment", "0.20")
    waiver = as_opened(client.get(f"{notice}record/waiver/"))
    assert client.post(f"{notice}record/waiver/", waiver).status_code == 400
    client.post(f"{notice}record/waiver/", waiver | {"reason": "A charity."})
    assert standing(case) == (0, "settled")
    enter(operator, case, "payment", "50", is_overpayment=True)
    assert standing(case) == (-50, "refund_due")
    client.post(f"{notice}record/refund/", as_opened(client.get(f"{notice}record/refund/")))
    assert standing(case) == (0, "settled")
    page = client.get(notice).text
    assert all(text in page for text in ("Wrong &lt;case&gt;", "No longer counts", "12,344.70", "Refunded"))
    assert [entry.action for entry in history_of(charge_of(case)).order_by("pk")][:3] == [
        "charge_fee",
        "record_payment",
        "strike_fee_entry",
    ]
    with pytest.raises(IntegrityError), transaction.atomic():
        ChargeEntry.objects.update(amount=1)


def test_entries_that_cannot_be_right_are_refused(operator):
    case, today = make_case(run=None), timezone.localdate()
    for kind, amount, more, code in (
        ("payment", "0", {}, "invalid"),
        ("payment", "1.005", {}, "invalid"),
        ("payment", "NaN", {}, "invalid"),
        ("payment", "12345.01", {}, "too_much"),
        ("payment", "1", {"day": today + timedelta(days=1)}, "impossible_date"),
        ("payment", "1", {"day": today.replace(year=115, day=1)}, "impossible_date"),
        ("waiver", "12345.01", {"reason": "Why"}, "too_much"),
        ("waiver", "1", {"reason": " "}, "no_reason"),
        ("refund", "0.01", {}, "too_much"),
        ("cancellation", "1", {}, "invalid"),
    ):
        assert refusal_of(enter, operator, case, kind, amount, **more) == code, (kind, amount)
    entry, tied = enter(operator, case, "payment", "1"), make_user("operator")
    Membership.objects.create(user=tied, organisation=case.application.applicant, is_approved=False)
    for actor, code in ((tied, "conflict_of_interest"), (case.reviewer, "not_an_operator")):
        assert refusal_of(enter, actor, case, "payment", "1") == code
        assert refusal_of(strike_entry, actor=actor, entry=entry, reason="Why") == code
    correction = strike_entry(actor=operator, entry=entry, reason="Why")
    assert refusal_of(strike_entry, actor=operator, entry=correction, reason="Why") == "already_struck"


@pytest.mark.parametrize(
    ("rule", "after", "if_never_paid"),
    [("cancel_unpaid", (0, "settled"), 0), ("refund", (-345, "refund_due"), 0), ("keep", (12_000, "unpaid"), 12_345)],
)
def test_withdrawal_follows_the_rule_of_the_day_of_filing(operator, rule, after, if_never_paid):
    set_fees(actor=operator, on_withdrawal=rule)
    case = make_case(run=None)
    payment = enter(operator, case, "payment", "345")
    set_fees(actor=operator, on_withdrawal="refund" if rule == "keep" else "keep")
    case.move(case.applicant, "withdraw")
    assert standing(case) == after
    assert sum("refund" in notice.text for notice in operator.notices.all()) == (rule == "refund")
    strike_entry(actor=operator, entry=payment, reason="It bounced.")
    assert standing(case)[0] == if_never_paid


def test_a_hold_bars_only_the_approval_and_says_so(client, operator):
    earlier = make_case(run=None)
    set_fees(actor=operator, holds_until_paid=True)
    case, failing = make_case("in_review", RATES), make_case("in_review", (0.5, 0.02))
    assert (is_held(earlier.application), refusal_of(case.move, case.reviewer, "approve")) == (False, "fee_unpaid")
    failing.move(failing.reviewer, "reject", reason="It failed.")
    for user, lists in ((case.applicant, ["/workspace/"]), (case.reviewer, ["/queue/"]), (operator, [])):
        client.force_login(user)
        assert "until its fee is paid" in client.get(case.application.get_absolute_url()).text
        assert all("Waiting for the fee" in client.get(address).text for address in lists)
    assert [one["application"] for one in client.get("/api/v1/charges/?status=holding").json()["results"]] == [
        case.application.pk
    ]
    for holds in (False, True):
        set_fees(actor=operator, holds_until_paid=holds)
        assert is_held(case.application) == holds
    enter(operator, case, "payment", "12344.99")
    assert is_held(case.application)
    enter(operator, case, "waiver", "0.01", reason="Bank charges.")
    assert "no longer waits" in case.reviewer.notices.latest("pk").text
    case.move(case.reviewer, "approve")
    assert case.certificate.status == "valid"


def test_surveillance_is_charged_only_after_its_test_and_is_never_held(operator):
    set_fees(actor=operator, fee_new=None, fee_surveillance=Decimal(700), holds_until_paid=True)
    held = make_label()
    retest = held.move_label(held.reviewer, "order_surveillance")
    set_fees(actor=operator, fee_surveillance=Decimal(900))
    retest.upload_rates()
    assert not Charge.objects.exists()
    retest.send_for_review().move(held.reviewer, "request_retest", reason="Once more.")
    retest.send_for_review().move(held.reviewer, "approve")
    held.move_label(held.reviewer, "suspend")
    assert (standing(retest), held.certificate.status) == ((700, "unpaid"), "suspended")


def test_laboratories_and_strangers_see_no_fee(client, operator):
    set_fees(actor=operator, holds_until_paid=True)
    case, tied = make_case("in_review", RATES), make_user("operator")
    join(tied, case.application.laboratory)
    enter(operator, case, "payment", "1")
    pk = case.application.pk
    for user in (case.laboratory, tied, make_user("manufacturer")):
        client.force_login(user)
        for address in (f"/applications/{pk}/fee/", f"/api/v1/charges/{pk}/"):
            assert client.get(address).status_code in (403, 404)
        for address in (
            *("/workspace/", "/notices/", "/fees/", "/fees/charges.csv", "/fees/entries.csv", "/api/v1/charges/"),
            *(f"/applications/{pk}/", f"/api/v1/applications/{pk}/", "/api/v1/audit-entries/"),
        ):
            text = client.get(address).getvalue().decode()
            signs = (
                "12,34",
                "12345.",
                ",TWD",
                "its fee",
                'warning">Waiting for',
                "Payment notice for",
                "record_payment",
            )
            assert not [sign for sign in signs if sign in text], address


def test_the_api_records_and_the_list_is_filtered_and_exported(client, operator):
    client.force_login(operator)
    assert client.patch("/api/v1/fees/", {"fee_new": "100.50"}, "application/json").json()["currency"] == "TWD"
    paid, owing = make_case(run=None, name_en="=1+1"), make_case(run=None)
    address = f"/api/v1/charges/{paid.application.pk}/"
    wrong = client.post(f"{address}entries/", {"kind": "payment", "amount": "7"}, "application/json").json()
    assert wrong["balance"] == "93.50"
    strike = {"entry": wrong["entries"][0]["id"], "reason": "Mistyped."}
    assert client.post(f"/api/v1/charges/{owing.application.pk}/strike/", strike).status_code == 404
    assert client.post(f"{address}strike/", strike).json()["balance"] == "100.50"
    enter(operator, paid, "payment", "110.50", reference="@SUM(A1)", is_overpayment=True)

    for nowhere in (f"/api/v1/charges/{10**30}/", f"/applications/{10**30}/fee/", "/fees/charges.pdf"):
        assert client.get(nowhere).status_code == 404

    tomorrow = timezone.localdate() + timedelta(days=1)
    for query, found in (
        ("status=unpaid", [owing]),
        (f"q={paid.application}", [paid]),
        ("q=1%2B1", [paid]),
        ("kind=renewal", []),
        (f"since={tomorrow}", []),
        (f"until={tomorrow}&kind=new", [owing, paid]),
    ):
        listed = client.get(f"/fees/?{query}").context["page"]
        assert [charge.application for charge in listed] == [case.application for case in found], query
    (total,) = client.get("/fees/").context["outstanding"]
    assert (total.owed, total.to_refund, client.get("/fees/?status=odd").status_code) == (Decimal("100.5"), 10, 400)

    sheet = openpyxl.load_workbook(io.BytesIO(client.get("/fees/charges.xlsx?status=refund_due").getvalue())).active
    row = {heading.value: cell for heading, cell in zip(*sheet.rows, strict=True)}
    assert (row["product"].value, row["product"].data_type, row["balance"].value) == ("=1+1", "s", -10)
    (entry,) = csv.DictReader(client.get("/api/v1/charges/export/?table=entries").getvalue().decode().splitlines())
    assert (entry["amount"], entry["reference"]) == ("110.50", "'@SUM(A1)")


def test_no_more_than_the_fee_is_ever_cancelled(operator):
    case = make_case(run=None)
    mistyped = enter(operator, case, "payment", 21_345, is_overpayment=True)
    enter(operator, case, "refund", 9_000)
    case.move(case.applicant, "withdraw")
    strike_entry(actor=operator, entry=mistyped, reason="Another company's.")
    assert (charge_of(case).waived, charge_of(case).balance) == (12_345, 9_000)


def test_a_retest_is_charged_though_its_laboratory_is_put_out_before_sending_it(operator):
    set_fees(actor=operator, fee_surveillance=Decimal(500))
    labelled = make_label()
    retest = labelled.move_label(labelled.reviewer, "order_surveillance").upload_rates(0.5, 0.02)
    exclude(actor=operator, subject=retest.application.laboratory, reason="It has closed.")
    assert standing(retest) == (500, "unpaid")
