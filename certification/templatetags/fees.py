"""The parts about fees on the pages of cases."""

from collections.abc import Iterable
from typing import Any

from django import template

from accounts.models import Role, User
from certification.fees.money import money
from certification.fees.schedules import current_schedule
from certification.fees.standing import is_held, visible_charge
from certification.models import Application, Charge

register = template.Library()
register.filter("money", money)


@register.inclusion_tag("certification/fees/of_case.html")
def fee_of_case(user: User, case: Application) -> dict[str, Any]:
    charge = visible_charge(user, case)
    return {"charge": charge, "is_held": charge and is_held(case)}


@register.inclusion_tag("certification/fees/of_draft.html")
def fee_of_draft(case: Application) -> dict[str, Any]:
    schedule = current_schedule()
    return {"schedule": schedule, "fee": schedule.fee_for(case.kind)}


@register.simple_tag
def has_had_fees(user: User) -> bool:
    own = Application.objects.visible_to(user).filter(applicant__in=user.organisations_as(Role.MANUFACTURER))
    return Charge.objects.filter(application__in=own).exists()


@register.simple_tag
def held_among(user: User, cases: Iterable[Application]) -> set[int]:
    """The ids of those that wait for a fee which this person may know of."""
    held = Charge.objects.visible_to(user).holding().filter(application__in=[case.pk for case in cases])
    return set(held.values_list("application", flat=True))
