"""A laboratory's chambers and instruments."""

from typing import Any, TypeVar

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import Refusal
from laboratory.models import Chamber, Instrument
from laboratory.services.profile import lock_laboratory

VOLUME_RANGE_M3 = (0.00001, 1000)
Item = TypeVar("Item", Chamber, Instrument)


@transaction.atomic
def add_equipment(*, actor: User, laboratory: Organisation, kind: type[Item], **values: Any) -> Item:
    """The same values sent twice give the same item."""
    laboratory = lock_laboratory(actor, laboratory)
    same = kind.objects.filter(laboratory=laboratory, **values).first()
    return same or _save(actor, kind(laboratory=laboratory), values)


@transaction.atomic
def change_equipment(*, actor: User, item: Item, **values: Any) -> Item:
    """What is not given stays as it is."""
    lock_laboratory(actor, item.laboratory)
    item = type(item).objects.get(pk=item.pk)
    if (
        isinstance(item, Chamber)
        and values.get("volume_m3", item.volume_m3) != item.volume_m3
        and item.specimens.filter(commission__is_frozen=True).exists()
    ):
        message = _("A test that has been sent rests on this volume. Retire this chamber and add it afresh.")
        raise Refusal("volume_in_use", message, field="volume_m3")
    return _save(actor, item, values)


def _save(actor: User, item: Item, values: dict[str, Any]) -> Item:
    vars(item).update(values)
    if type(item).objects.filter(laboratory=item.laboratory, name__iexact=item.name).exclude(pk=item.pk).exists():
        raise Refusal("name_taken", _("Another one already has this name."), field="name")
    item.save()
    audit.record(actor=actor, action="save_equipment", subject=item, **values)
    return item
