"""The prices: which are in force, and an operator's change of them."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from accounts.services.organisations import require_operator
from body.services import first_of_its_number
from certification.models import FeeSchedule, Kind

PRICE_FIELDS = tuple(f"fee_{kind}" for kind in Kind.values)
SCHEDULE_FIELDS = (
    "currency", *PRICE_FIELDS, "instructions_zh", "instructions_en", "days_to_pay", "on_withdrawal", "holds_until_paid",
)  # fmt: skip


def current_schedule() -> FeeSchedule:
    """An unsaved one, without prices, until an operator has set some."""
    return FeeSchedule.objects.last() or FeeSchedule()


def rows_to_lock() -> list[FeeSchedule]:
    """The first revision stands for all of them, since the last is about to be replaced."""
    return list(FeeSchedule.objects.all()[:1])


def values_of(schedule: FeeSchedule) -> dict[str, Any]:
    return {name: getattr(schedule, name) for name in SCHEDULE_FIELDS}


def _check(schedule: FeeSchedule) -> None:
    try:
        schedule.clean_fields()
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise Refusal("invalid", messages[0], field=field) from None
    if any(map(schedule.fee_for, Kind)) and not schedule.instructions.strip():
        raise Refusal(
            "no_instructions", _("Say how to pay, in Chinese, in English or in both."), field="instructions_zh"
        )


def _for_the_trail(value: object) -> str | bool:
    if isinstance(value, bool):
        return value
    return "" if value is None else str(value)


@transaction.atomic
def set_fees(*, actor: User, **fields: Any) -> FeeSchedule:
    """What is not given stays as it is. Cases that have been filed keep their price."""
    require_operator(actor)
    FeeSchedule.objects.select_for_update(no_key=True).first()
    current = current_schedule()
    before = values_of(current)
    schedule = FeeSchedule(**(before | fields), revision=current.revision + 1, created_by=actor)
    schedule.currency = schedule.currency.upper()
    for name in ("instructions_zh", "instructions_en"):
        setattr(schedule, name, "\n".join(getattr(schedule, name).splitlines()))
    _check(schedule)
    changes = {
        name: [_for_the_trail(before[name]), _for_the_trail(new)]
        for name, new in values_of(schedule).items()
        if new != before[name]
    }
    if not changes:
        return current
    with first_of_its_number():
        schedule.save()
    audit.record(actor=actor, action="set_fees", subject=schedule, changes=changes)
    return schedule
