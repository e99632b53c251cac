"""A laboratory's jobs, and who may change their data."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.organisations import lock_member_of
from emissions.models import Commission, Material
from emissions.services.schemes import default_scheme_key, open_scheme_version


def lock_commission(commission: Commission) -> Commission:
    return Commission.objects.select_for_update(no_key=True).get(pk=commission.pk)


def set_frozen(commission: Commission, frozen: bool) -> None:
    commission.is_frozen = frozen
    commission.save(update_fields=["is_frozen"])


def end_concealment(commission: Commission) -> None:
    """Once the specimen is in hand, its maker can no longer choose it. The caller holds the commission's lock."""
    if commission.is_concealed:
        commission.is_concealed = False
        commission.save(update_fields=["is_concealed"])


def check_may_change(actor: User, commission: Commission) -> None:
    if commission.laboratory not in actor.organisations:
        raise NotAllowed("not_your_test", _("Only the laboratory that makes this test can change its data."))
    if commission.is_frozen:
        raise Refusal("frozen", _("This data is under a decision, or has had one, so it cannot be changed."))


def describe_material(
    owner: Organisation, *, name_zh: str = "", name_en: str = "", **described: Any
) -> tuple[Material, bool]:
    """The same description sent twice gives the same material. The caller holds the owner's lock."""
    if not (name_zh or name_en):
        raise Refusal("no_name", _("Enter a name in Chinese, in English or in both."), field="name_zh")
    same = Material.objects.filter(owner=owner, name_zh=name_zh, name_en=name_en, **described).first()
    return same or Material.objects.create(owner=owner, name_zh=name_zh, name_en=name_en, **described), not same


@transaction.atomic
def start_standalone_test(*, actor: User, owner: Organisation, scheme: str = "", **described: str) -> Commission:
    """A test that the laboratory keeps for itself, with no application."""
    laboratory = lock_member_of(actor, owner, Organisation.Kind.LABORATORY)
    version = open_scheme_version(scheme or default_scheme_key())
    material, _created = describe_material(laboratory, **described)
    if unused := material.commissions.filter(scheme_version=version, tests=None).first():
        return unused
    commission = Commission.objects.create(material=material, laboratory=laboratory, scheme_version=version)
    audit.record(actor=actor, action="start_test", subject=commission)
    return commission
