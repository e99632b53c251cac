"""Founding and joining organisations, and an operator's approval of them."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Admission, Membership, Organisation, User
from accounts.refusals import NotAllowed, Refusal
from accounts.resemblance import check_name_is_free, namesakes_of
from accounts.services.administrators import lock_organisation
from accounts.services.admissions import admit, ask_operators, exclude, how_to_object, require_operator

__all__ = [
    "Kind",
    "create_organisation",
    "lock_member_of",
    "require_operator",
    "set_laboratory_approval",
    "set_reviewer_approval",
]

Kind = Organisation.Kind


def lock_member_of(actor: User, organisation: Organisation | None, kind: str) -> Organisation:
    """Locks the organisation, which puts its members' double clicks in order."""
    if organisation is None or organisation not in actor.organisations or organisation.kind != kind:
        raise NotAllowed("not_your_organisation", _("Only the organisation's own people can do that."))
    return lock_organisation(organisation)


@transaction.atomic
def create_organisation(*, actor: User, kind: str, name_zh: str = "", name_en: str = "") -> Organisation:
    """A manufacturer can start at once. A laboratory and a reviewer wait for an operator."""
    names = {field: name for field, name in (("name_zh", name_zh), ("name_en", name_en)) if name}
    if not names:
        raise Refusal("no_name", _("Enter a name in Chinese, in English or in both."), field="name_zh")
    User.objects.select_for_update(no_key=True).get(pk=actor.pk)
    actor.__dict__.pop("organisations", None)
    namesakes = [one for name in names.values() for one in namesakes_of(name, kind)]
    own = actor.memberships.filter(organisation__in=namesakes).exclude(exclusion=Admission.ENDED).first()
    if own and Admission.DECLINED not in (own.admission, own.organisation.admission):
        if own.exclusion or own.organisation.exclusion:
            message = _("An operator has ended your access to this organisation.")
            raise Refusal("excluded", f"{message} {how_to_object()}")
        return own.organisation
    if kind == Kind.CERTIFICATION_BODY:
        known = next((one for one in namesakes if one.admission != Admission.DISABLED), None)
    else:
        known = own.organisation if own else None
    if known is None or kind != Kind.CERTIFICATION_BODY:
        for field, name in names.items():
            check_name_is_free(name, kind, field=field)
    return _join(actor, lock_organisation(known) if known else Organisation.objects.create(kind=kind, **names))


def _join(actor: User, organisation: Organisation) -> Organisation:
    """As its founder, as one who asks again after being declined, or as one more reviewer of a body."""
    is_in = organisation.kind != Kind.CERTIFICATION_BODY
    membership, _created = organisation.memberships.get_or_create(user=actor, defaults={"is_administrator": is_in})
    membership.set_admission(Admission.APPROVED if is_in else Admission.WAITING)
    audit.record(actor=actor, action="join", subject=membership)
    if organisation.kind == Kind.MANUFACTURER:
        organisation.set_admission(Admission.APPROVED)
        return organisation
    if organisation.admission == Admission.DECLINED:
        organisation.set_admission(Admission.WAITING)
    ask_operators(organisation, actor)
    return organisation


def set_laboratory_approval(*, actor: User, laboratory: Organisation, approved: bool, reason: str = "") -> None:
    (admit if approved else exclude)(actor=actor, subject=laboratory, reason=reason)


def set_reviewer_approval(
    *, actor: User, membership: Membership, approved: bool, reason: str = "", successor: User | None = None
) -> None:
    if approved:
        admit(actor=actor, subject=membership, reason=reason)
    else:
        exclude(actor=actor, subject=membership, reason=reason, successor=successor)
