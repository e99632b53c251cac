"""Who a laboratory is: its heading, its accreditation and its signatories."""

from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.pictures import redrawn
from accounts.refusals import Refusal
from accounts.services.colleagues import update_profile
from accounts.services.notices import members_of
from accounts.services.organisations import lock_member_of
from laboratory.accreditation import ACCREDITATION_FIELDS
from laboratory.models import Accreditation, Profile, Signatory
from laboratory.services.dates import check_year

_LOGO_SIDE = 600


def lock_laboratory(actor: User, laboratory: Organisation) -> Organisation:
    return lock_member_of(actor, laboratory, Organisation.Kind.LABORATORY)


@transaction.atomic
def save_heading(
    *,
    actor: User,
    laboratory: Organisation,
    address: str | None = None,
    contact: str | None = None,
    logo: bytes | None = None,
    remove_logo: bool = False,
) -> Profile:
    """What is not given stays as it is."""
    laboratory = lock_laboratory(actor, laboratory)
    profile, _created = Profile.objects.get_or_create(laboratory=laboratory)
    if logo is not None or remove_logo:
        profile.logo = "" if logo is None else redrawn(logo, side=_LOGO_SIDE, field="logo")
    if address is not None and address != laboratory.address:
        profile.laboratory = update_profile(actor=actor, organisation=laboratory, address=address)
    if contact is not None:
        profile.contact = contact
    profile.save()
    audit.record(
        actor=actor, action="save_heading", subject=laboratory, contact=profile.contact, logo=profile.logo.name or ""
    )
    return profile


def _as_text(accreditation: Accreditation) -> dict[str, str]:
    return {name: str(getattr(accreditation, name)) for name in ACCREDITATION_FIELDS}


def _check_period(period: Accreditation) -> None:
    check_year(period.valid_from, "valid_from")
    check_year(period.valid_until, "valid_until")
    if period.valid_until < period.valid_from:
        raise Refusal("dates_out_of_order", _("It cannot end before it begins."), field="valid_until")


@transaction.atomic
def add_accreditation(
    *, actor: User, laboratory: Organisation, body: str, number: str, scope: str, valid_from: date, valid_until: date
) -> Accreditation:
    """A first period or a renewal. None is ever deleted, or a lapse could be made to look like no entry."""
    laboratory = lock_laboratory(actor, laboratory)
    values = {"body": body, "number": number, "scope": scope, "valid_from": valid_from, "valid_until": valid_until}
    if same := laboratory.accreditations.filter(**values).first():
        return same
    period = Accreditation(laboratory=laboratory, **values)
    _check_period(period)
    period.save()
    audit.record(
        actor=actor, action="add_accreditation", subject=laboratory, accreditation=period.pk, after=_as_text(period)
    )
    return period


@transaction.atomic
def correct_accreditation(
    *, actor: User, accreditation: Accreditation, reason: str, **values: str | date
) -> Accreditation:
    """Reviewers see the old values, the new ones and the reason."""
    laboratory = lock_laboratory(actor, accreditation.laboratory)
    period = Accreditation.objects.get(pk=accreditation.pk)
    before = _as_text(period)
    vars(period).update({name: values[name] for name in ACCREDITATION_FIELDS if name in values})
    _check_period(period)
    if (after := _as_text(period)) != before:
        if not reason.strip():
            raise Refusal("no_reason", _("Say why it is being corrected."), field="reason")
        period.save()
        details = {"accreditation": period.pk, "before": before, "after": after}
        audit.record(actor=actor, action="correct_accreditation", subject=laboratory, reason=reason, **details)
    return period


def signatories_of(laboratory: Organisation) -> QuerySet[Signatory]:
    """Those who may sign today."""
    named = laboratory.signatories.filter(is_in_force=True, user__in=members_of(laboratory))
    return named.select_related("user").order_by("pk")


@transaction.atomic
def name_signatory(*, actor: User, laboratory: Organisation, user: User, title: str) -> Signatory:
    """Naming someone again changes their position."""
    laboratory = lock_laboratory(actor, laboratory)
    if user not in members_of(laboratory):
        raise Refusal("not_a_member", _("A signatory must be one of the laboratory's people."), field="user")
    signatory, _created = laboratory.signatories.update_or_create(
        user=user, defaults={"title": title, "is_in_force": True}
    )
    audit.record(actor=actor, action="name_signatory", subject=laboratory, user=user.pk, title=title)
    return signatory


@transaction.atomic
def end_signatory(*, actor: User, signatory: Signatory) -> None:
    laboratory = lock_laboratory(actor, signatory.laboratory)
    if laboratory.signatories.filter(pk=signatory.pk, is_in_force=True).update(is_in_force=False):
        audit.record(actor=actor, action="end_signatory", subject=laboratory, user=signatory.user_id)
