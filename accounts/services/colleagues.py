"""An organisation's profile and its people."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Invitation, Membership, Organisation, User
from accounts.refusals import Refusal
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
    for name in set(PROFILE_FIELDS) & set(profile):
        setattr(organisation, name, profile[name])
    organisation.save(update_fields=PROFILE_FIELDS)
    audit.record(actor=actor, action="update_profile", subject=organisation, **profile)
    return organisation


@transaction.atomic
def invite(*, actor: User, organisation: Organisation, email: str) -> Invitation:
    """It is tied to the address, so there is no secret link to leak."""
    organisation, email = lock_member_of(actor, organisation, organisation.kind), email.lower()
    if organisation.memberships.filter(user__email__iexact=email, is_approved=True).exists():
        raise Refusal("already_member", _("That person is already a colleague."), field="email")
    if waiting := open_invitations().filter(organisation=organisation, email=email).first():
        return waiting
    invitation = organisation.invitations.create(email=email, invited_by=actor)
    audit.record(actor=actor, action="invite", subject=organisation, email=email)
    notify(
        [User.objects.filter(email__iexact=email).first() or email],
        lambda: (
            _("You are invited to join %(organisation)s. Sign in or sign up with this address to accept.")
            % {"organisation": organisation}
        ),
        reverse("accounts:account"),
    )
    return invitation


@transaction.atomic
def cancel_invitation(*, actor: User, invitation: Invitation) -> None:
    organisation = lock_member_of(actor, invitation.organisation, invitation.organisation.kind)
    audit.record(actor=actor, action="cancel_invitation", subject=organisation, email=invitation.email)
    invitation.delete()


@transaction.atomic
def accept_invitation(*, actor: User, invitation: Invitation) -> None:
    """A reviewer still waits for an operator."""
    if not invitations_for(actor).filter(pk=invitation.pk).delete()[0]:
        raise Refusal("no_invitation", _("This invitation is no longer open."))
    organisation = invitation.organisation
    membership, _created = organisation.memberships.get_or_create(user=actor)
    if organisation.kind != Organisation.Kind.CERTIFICATION_BODY:
        membership.is_approved = True
        membership.save(update_fields=["is_approved"])
    audit.record(actor=actor, action="join", subject=membership)
    actor.__dict__.pop("organisations", None)


@transaction.atomic
def remove_colleague(*, actor: User, membership: Membership) -> None:
    organisation = lock_member_of(actor, membership.organisation, membership.organisation.kind)
    if not organisation.memberships.filter(is_approved=True).exclude(pk=membership.pk).exists():
        raise Refusal("last_member", _("The last person cannot leave. Invite a colleague first."))
    membership.is_approved = False
    membership.save(update_fields=["is_approved"])
    # Or the one who leaves could come back through an invitation sent beforehand.
    organisation.invitations.filter(invited_by=membership.user).delete()
    audit.record(actor=actor, action="leave", subject=membership)
