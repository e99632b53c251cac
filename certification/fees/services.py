"""An operator's record of payments, waivers and refunds, and the correction of a mistaken one."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.organisations import require_operator
from certification.fees.charging import cancel_with_case
from certification.fees.letters import announce_entry, announce_release
from certification.fees.money import money
from certification.fees.standing import is_held, keeps_the_books
from certification.models import Charge, ChargeEntry, State
from certification.refusals import no_reason
from certification.services.applications import lock_case
from laboratory.services.dates import check_year

RECORDED_KINDS = (ChargeEntry.Kind.PAYMENT, ChargeEntry.Kind.WAIVER, ChargeEntry.Kind.REFUND)
CENT = Decimal("0.01")


def check_bookkeeper(actor: User, charge: Charge) -> None:
    require_operator(actor)
    if not keeps_the_books(actor, charge):
        message = _("You or your organisation had a part in this case, so another operator must record this.")
        raise NotAllowed("conflict_of_interest", message)


def _locked(actor: User, charge: Charge) -> Charge:
    lock_case(charge.application)
    charge = Charge.objects.get(pk=charge.pk)
    check_bookkeeper(actor, charge)
    return charge


def _check_amount(charge: Charge, kind: str, amount: Decimal, is_overpayment: bool) -> None:
    if not amount.is_finite() or amount < CENT or amount % CENT:
        raise Refusal("invalid", _("Enter an amount above zero, with at most two decimals."), field="amount")
    if kind == ChargeEntry.Kind.WAIVER:
        most, message = charge.amount - charge.waived, _("Only %(amount)s of the fee is left to waive.")
    elif kind == ChargeEntry.Kind.REFUND:
        most, message = charge.refund_due, _("Only %(amount)s is due back. To refund more, first waive that much.")
    else:
        most = amount if is_overpayment else charge.balance
        message = _("Only %(amount)s is owed. Check the amount, or confirm that too much was paid.")
    if amount > most:
        raise Refusal("too_much", message % {"amount": money(max(most, Decimal(0)), charge.currency)}, field="amount")


def _put_on_record(actor: User, entry: ChargeEntry, action: str) -> None:
    charge = entry.charge
    details = {"amount": str(entry.amount), "currency": charge.currency, "entry": entry.pk}
    audit.record(actor=actor, action=action, subject=charge, reason=entry.reason, **details)


@transaction.atomic
def record_entry(
    *,
    actor: User,
    charge: Charge,
    kind: str,
    amount: Decimal,
    day: date | None = None,
    reference: str = "",
    reason: str = "",
    is_overpayment: bool = False,
    balance_seen: Decimal | None = None,
) -> ChargeEntry:
    """`balance_seen` stops a part payment from being entered twice, by a double click or by two people."""
    charge, today = _locked(actor, charge), timezone.localdate()
    if kind not in RECORDED_KINDS:
        raise Refusal("invalid", _("Record a payment, a waiver or a refund."), field="kind")
    if balance_seen not in (None, charge.balance):
        message = _("Something has been recorded since you opened this page. Look at the payment notice first.")
        raise Refusal("out_of_date", message)
    _check_amount(charge, kind, amount, is_overpayment)
    check_year(day, "day")
    if day and day > today:
        raise Refusal("impossible_date", _("That day has not come yet."), field="day")
    if kind == ChargeEntry.Kind.WAIVER and not reason.strip():
        raise no_reason()
    was_held = is_held(charge.application)
    entry = charge.entries.create(
        kind=kind, amount=amount, day=day or today, reference=reference, reason=reason, actor=actor
    )
    _put_on_record(actor, entry, f"record_{kind}")
    announce_entry(charge, entry)
    if was_held and not is_held(charge.application):
        announce_release(charge)
    return entry


@transaction.atomic
def strike_entry(*, actor: User, entry: ChargeEntry, reason: str) -> ChargeEntry:
    """Returns the correction. A label that was granted meanwhile stands, and its fee is owed again."""
    charge = _locked(actor, entry.charge)
    if entry not in charge.standing_entries:
        raise Refusal("already_struck", _("This entry no longer counts, so it cannot be struck out."))
    if not reason.strip():
        raise no_reason()
    correction = charge.entries.create(
        kind=ChargeEntry.Kind.CORRECTION,
        amount=entry.amount,
        day=timezone.localdate(),
        reason=reason,
        strikes=entry,
        actor=actor,
    )
    _put_on_record(actor, correction, "strike_fee_entry")
    if charge.application.state == State.WITHDRAWN and entry.kind != ChargeEntry.Kind.CANCELLATION:
        cancel_with_case(charge)
    announce_entry(charge, correction)
    return correction
