"""Founding and joining organisations, and an operator's approval of them."""

from collections.abc import Iterable

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Membership, Organisation, User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.notices import members_of, notify

Kind = Organisation.Kind


def require_operator(actor: User) -> None:
    if not actor.is_operator:
        raise NotAllowed("not_an_operator", _("Only an operator can do that."))


def lock_member_of(actor: User, organisation: Organisation | None, kind: str) -> Organisation:
    """Locks the organisation, which puts its members' double clicks in order."""
    if organisation is None or organisation not in actor.organisations or organisation.kind != kind:
        raise NotAllowed("not_your_organisation", _("Only the organisation's own people can do that."))
    return Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)


@transaction.atomic
def create_organisation(*, actor: User, kind: str, name_zh: str = "", name_en: str = "") -> Organisation:
    """A manufacturer can start at once. A laboratory and a reviewer wait for an operator."""
    if not (name_zh or name_en):
        raise Refusal("no_name", _("Enter a name in Chinese, in English or in both."), field="name_zh")
    User.objects.select_for_update(no_key=True).get(pk=actor.pk)
    namesakes = Organisation.objects.filter(kind=kind, name_zh=name_zh, name_en__iexact=name_en)
    if own := namesakes.filter(memberships__user=actor).first():
        return own
    organisation = namesakes.first()
    if organisation and kind != Kind.CERTIFICATION_BODY:
        message = _("This organisation is already here. Ask a colleague there to invite you.")
        raise Refusal("name_taken", message, field="name_zh" if name_zh else "name_en")
    organisation = organisation or Organisation.objects.create(
        kind=kind, name_zh=name_zh, name_en=name_en, is_approved=kind == Kind.MANUFACTURER
    )
    membership = organisation.memberships.create(user=actor, is_approved=kind != Kind.CERTIFICATION_BODY)
    audit.record(actor=actor, action="join", subject=membership)
    if kind != Kind.MANUFACTURER:
        notify(
            User.objects.filter(is_operator=True, is_active=True),
            lambda: _("A request from %(organisation)s waits for your approval.") % {"organisation": organisation},
            reverse("accounts:approvals"),
        )
    actor.__dict__.pop("organisations", None)
    return organisation


def _check_approver(actor: User, is_own: bool) -> None:
    require_operator(actor)
    if is_own:
        raise NotAllowed("own_request", _("Another operator must decide on you and your own organisation."))


@transaction.atomic
def set_laboratory_approval(*, actor: User, laboratory: Organisation, approved: bool) -> None:
    _check_approver(actor, laboratory.memberships.filter(user=actor).exists())
    laboratory.is_approved = approved
    laboratory.save(update_fields=["is_approved"])
    audit.record(actor=actor, action="approve" if approved else "withdraw_approval", subject=laboratory)
    _tell(members_of(laboratory), approved)


@transaction.atomic
def set_reviewer_approval(*, actor: User, membership: Membership, approved: bool) -> None:
    _check_approver(actor, membership.user == actor)
    membership.is_approved = approved
    membership.save(update_fields=["is_approved"])
    if approved:
        Organisation.objects.filter(pk=membership.organisation_id).update(is_approved=True)
    audit.record(actor=actor, action="approve" if approved else "withdraw_approval", subject=membership)
    _tell([membership.user], approved)


def _tell(people: Iterable[User], approved: bool) -> None:
    notify(
        people,
        lambda: (
            _("An operator has approved you. You can start work.")
            if approved
            else _("An operator has withdrawn your approval.")
        ),
        reverse("workspace"),
    )
