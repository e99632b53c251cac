"""What the applicant and the body's people are told about a fee."""

from datetime import timedelta
from functools import partial

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.letters import Letter
from accounts.models import User
from accounts.services.notices import members_of, notify
from certification.fees.money import money
from certification.fees.standing import how_to_pay, is_held, keeps_the_books
from certification.models import Charge, ChargeEntry
from certification.models.applications import REVIEWERS_STATES
from certification.services.announcements import reviewers_of

_REMIND_WITHIN_DAYS = 30


def _words(charge: Charge) -> dict[str, object]:
    return {
        "case": charge.application,
        "product": charge.application.product,
        "kind": charge.application.get_kind_display(),
        "balance": money(abs(charge.balance), charge.currency),
    }


def _letter(charge: Charge, what: str, why: str = "") -> Letter:
    words = _words(charge)
    if charge.balance < 0:
        return Letter(what, why, _("Tell us where to send your refund of %(balance)s.") % words)
    if charge.balance == 0:
        return Letter(what, why, _("Nothing. No more is owed."))
    steps = [_("Pay %(balance)s, and quote %(case)s.") % words, how_to_pay(charge)]
    if is_held(charge.application):
        steps.append(_("The case cannot be approved until its fee is paid or waived."))
    return Letter(what, why, "\n".join(steps), charge.due_on)


def send_payment_notice(charge: Charge) -> None:
    def text() -> Letter:
        what = _("Payment notice for %(product)s (%(case)s): %(balance)s") % _words(charge)
        return _letter(charge, what, _("This kind of case has a fee: %(kind)s.") % _words(charge))

    notify(members_of(charge.application.applicant), text, charge.get_absolute_url())


def announce_entry(charge: Charge, entry: ChargeEntry) -> None:
    def text() -> Letter:
        words = _words(charge) | {"entry": entry.get_kind_display(), "amount": money(entry.amount, charge.currency)}
        return _letter(charge, _("%(entry)s: %(amount)s of the fee for %(product)s (%(case)s)") % words, entry.reason)

    notify(members_of(charge.application.applicant), text, charge.get_absolute_url())


def announce_refund_due(charge: Charge) -> None:
    operators = User.objects.filter(is_operator=True, is_active=True)
    notify(
        [one for one in operators if keeps_the_books(one, charge)],
        lambda: Letter(
            _("A refund of %(balance)s is due for %(product)s (%(case)s)") % _words(charge),
            _("The case was withdrawn or cancelled after its fee was paid."),
            _("Send the refund, and record it on the payment notice."),
        ),
        charge.get_absolute_url(),
    )


def announce_release(charge: Charge) -> None:
    if (case := charge.application).state in REVIEWERS_STATES:
        notify(
            reviewers_of(case),
            lambda: Letter(
                _("%(product)s (%(case)s) no longer waits for its fee") % _words(charge), to_do=_("Finish the review.")
            ),
            case.get_absolute_url(),
        )


def _reminder(charge: Charge) -> Letter:
    what = _("The fee for %(product)s (%(case)s) is overdue") % _words(charge)
    return _letter(charge, what, _("We have no record of full payment. If you have just paid, ignore this."))


def remind_of_overdue_fees() -> None:
    """Once for each charge, however often this runs."""
    lately = timezone.localdate() - timedelta(days=_REMIND_WITHIN_DAYS)
    for charge in Charge.objects.in_status(Charge.Status.OVERDUE).filter(due_on__gte=lately).with_details():
        with transaction.atomic():
            people, key = members_of(charge.application.applicant), f"overdue fee {charge}"
            notify(people, partial(_reminder, charge), charge.get_absolute_url(), once_key=key)
