"""An organisation's profile and its people."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.business_numbers import checked_number
from accounts.letters import Letter
from accounts.models import Admission, Invitation, Membership, Organisation, User
from accounts.refusals import Refusal
from accounts.removals import Removal, hand_over
from accounts.services.administrators import (
    administrators_of,
    colleagues_in,
    ensure_administrator,
    lock_administrator_of,
    lock_organisation,
    require_administrator,
)
from accounts.services.admissions import ask_operators
from accounts.services.notices import notify
from accounts.services.organisations import lock_member_of

PROFILE_FIELDS = ("tax_id", "address", "website", "about")
INVITATION_LIFE = timedelta(days=14)


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(created_at__gte=timezone.now() - INVITATION_LIFE).order_by("pk")


def invitations_for(user: User) -> QuerySet[Invitation]:
    return open_invitations().filter(email=user.email.lower()).select_related("organisation")


@transaction.atomic
def update_profile(*, actor: User, organisation: Organisation, **profile: str) -> Organisation:
    organisation = lock_member_of(actor, organisation, organisation.kind)
    if "tax_id" in profile:
        profile["tax_id"] = checked_number(profile["tax_id"], stored=organisation.tax_id)
    for name in set(PROFILE_FIELDS) & set(profile):
        setattr(organisation, name, profile[name])
    organisation.save(update_fields=PROFILE_FIELDS)
    audit.record(actor=actor, action="update_profile", subject=organisation, **profile)
    return organisation


@transaction.atomic
def invite(*, actor: User, organisation: Organisation, email: str, is_administrator: bool = False) -> Invitation:
    """It is tied to the address, so there is no secret link to leak."""
    organisation, email = lock_administrator_of(actor, organisation), email.lower()
    if organisation.memberships.filter(user__email__iexact=email, is_approved=True).exists():
        raise Refusal("already_member", _("That person is already a colleague."), field="email")
    if waiting := open_invitations().filter(organisation=organisation, email=email).first():
        if waiting.is_administrator == is_administrator:
            return waiting
        waiting.delete()
    audit.record(actor=actor, action="invite", subject=organisation, email=email, is_administrator=is_administrator)
    return send_invitation(actor, organisation, email, is_administrator=is_administrator)


def send_invitation(actor: User, organisation: Organisation, email: str, *, is_administrator: bool) -> Invitation:
    invitation = organisation.invitations.create(email=email, invited_by=actor, is_administrator=is_administrator)
    notify(
        [User.objects.filter(email__iexact=email).first() or email],
        lambda: Letter(
            _("You are invited to join %(organisation)s.") % {"organisation": organisation},
            to_do=_("Sign in or sign up with this address to accept. If you did not expect this, ignore it."),
            # The last whole day, since it lapses at the hour that it was sent.
            by=timezone.localdate(invitation.created_at + INVITATION_LIFE - timedelta(days=1)),
        ),
        reverse("accounts:account"),
    )
    return invitation


@transaction.atomic
def cancel_invitation(*, actor: User, invitation: Invitation) -> None:
    organisation = lock_administrator_of(actor, invitation.organisation)
    audit.record(actor=actor, action="cancel_invitation", subject=organisation, email=invitation.email)
    invitation.delete()


@transaction.atomic
def accept_invitation(*, actor: User, invitation: Invitation) -> None:
    """A reviewer still waits for an operator."""
    organisation = lock_organisation(invitation.organisation)
    if not invitations_for(actor).filter(pk=invitation.pk).delete()[0]:
        raise Refusal("no_invitation", _("This invitation is no longer open."))
    membership, _created = organisation.memberships.get_or_create(user=actor)
    if not membership.is_approved:
        membership.is_administrator = invitation.is_administrator
        membership.save(update_fields=["is_administrator"])
        is_reviewer = organisation.kind == Organisation.Kind.CERTIFICATION_BODY
        membership.set_admission(Admission.WAITING if is_reviewer else Admission.APPROVED)
    audit.record(actor=actor, action="join", subject=membership)
    if membership.is_waiting:
        ask_operators(organisation, actor)
    ensure_administrator(organisation)
    actor.__dict__.pop("organisations", None)


def check_may_remove(actor: User, membership: Membership) -> None:
    """Anyone may leave, but only an administrator removes another."""
    if membership.user != actor:
        require_administrator(actor, membership.organisation)
    if not colleagues_in(membership.organisation).exclude(pk=membership.pk).exists():
        raise Refusal("last_member", _("The last person cannot leave. Invite a colleague first."))


@transaction.atomic
def remove_colleague(*, actor: User, membership: Membership, reason: str = "", successor: User | None = None) -> None:
    """Their work is handed on. If they were the only administrator, the longest-standing colleague becomes one."""
    organisation = lock_member_of(actor, membership.organisation, membership.organisation.kind)
    membership.refresh_from_db()
    check_may_remove(actor, membership)
    if membership.exclusion:
        return
    removal = Removal.of(membership)
    membership.set_admission(Admission.ENDED)
    audit.record(actor=actor, action="leave", subject=membership, reason=reason)
    hand_over(removal, actor=actor, successor=successor)
    named = {"person": membership.user, "organisation": organisation}
    for people, path in (
        ({membership.user}, reverse("accounts:account")),
        ({one.user for one in administrators_of(organisation)}, organisation.get_absolute_url()),
    ):
        notify(
            people - {actor}, lambda: Letter(_("%(person)s is no longer with %(organisation)s.") % named, reason), path
        )
    actor.__dict__.pop("organisations", None)
