"""What a move on a case does to its fee. The caller holds the applicant's lock."""

from datetime import timedelta

from django.utils import timezone

from accounts import audit
from certification.fees.letters import announce_entry, announce_refund_due, send_payment_notice
from certification.models import Application, Charge, ChargeEntry, FeeSchedule, Kind, State

_TESTED = ("send_for_review", "review_without_laboratory")


def charge_after_move(case: Application, action: str) -> None:
    # A notice would give away an unannounced retest, so that of a surveillance waits until the test is done.
    if action in (_TESTED if case.kind == Kind.SURVEILLANCE else ("submit",)):
        _charge(case)
    elif case.state == State.WITHDRAWN and (charge := Charge.objects.filter(application=case).first()):
        if cancellation := cancel_with_case(charge):
            announce_entry(charge, cancellation)
        if charge.balance < 0:
            announce_refund_due(charge)


def _charge(case: Application) -> None:
    schedule = FeeSchedule.objects.filter(created_at__lte=case.submitted_at).last()
    if schedule is None or not schedule.fee_for(case.kind) or Charge.objects.filter(application=case).exists():
        return
    today = timezone.localdate()
    charge = Charge.objects.create(
        application=case,
        schedule=schedule,
        amount=schedule.fee_for(case.kind),
        issued_on=today,
        due_on=today + timedelta(days=schedule.days_to_pay),
    )
    audit.record(actor=None, action="charge_fee", subject=charge, amount=str(charge.amount), currency=charge.currency)
    send_payment_notice(charge)


def cancel_with_case(charge: Charge) -> ChargeEntry | None:
    """By the rule that the case was filed under."""
    left = charge.amount - charge.waived
    amount = {
        FeeSchedule.OnWithdrawal.CANCEL_UNPAID: min(charge.balance, left),  # a refund made in error is no part of a fee
        FeeSchedule.OnWithdrawal.REFUND: left,
    }.get(FeeSchedule.OnWithdrawal(charge.schedule.on_withdrawal))
    if amount is None or amount <= 0:
        return None
    audit.record(actor=None, action="cancel_fee", subject=charge, amount=str(amount), currency=charge.currency)
    return charge.entries.create(kind=ChargeEntry.Kind.CANCELLATION, amount=amount, day=timezone.localdate())
