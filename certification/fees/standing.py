"""Where a charge stands, for pages, letters and the guard on approval."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.models import User
from accounts.refusals import Refusal
from certification.fees.schedules import current_schedule
from certification.models import Application, Charge
from certification.parties import had_a_part


def visible_charge(user: User, case: Application) -> Charge | None:
    return Charge.objects.visible_to(user).with_details().filter(application=case).first()


def is_held(case: Application) -> bool:
    return Charge.objects.holding().filter(application=case).exists()


def fee_unpaid(case: Application) -> Iterator[Refusal]:
    """It bars only an approval: a result must always be able to reach a reviewer, and to be acted on."""
    if is_held(case):
        yield Refusal("fee_unpaid", _("The case cannot be approved until its fee is paid or waived."))


def keeps_the_books(user: User, charge: Charge) -> bool:
    return user.is_operator and not had_a_part(user, charge.application)


def how_to_pay(charge: Charge) -> str:
    """Today's instructions, since a bank account may have closed, unless they are for another currency."""
    today = current_schedule()
    return (today.instructions if today.currency == charge.currency else "") or charge.schedule.instructions
