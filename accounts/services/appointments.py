"""An operator's way back into an organisation that has nobody left to run it."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Invitation, Organisation, User
from accounts.refusals import Refusal
from accounts.services.administrators import administrators_of, lock_organisation
from accounts.services.admissions import check_approver, check_may_decide, check_reason
from accounts.services.colleagues import send_invitation


def needs_administrator(organisation: Organisation) -> bool:
    """An imported label's holder never had anyone, and is claimed instead."""
    has_had_people = organisation.memberships.exists()
    return organisation.is_approved and has_had_people and not administrators_of(organisation).exists()


@transaction.atomic
def appoint_administrator(*, actor: User, organisation: Organisation, email: str, reason: str) -> Invitation:
    """By invitation, since nobody is tied to an organisation without agreeing to it."""
    organisation = lock_organisation(organisation)
    check_may_decide(actor, organisation)
    check_approver(actor, email.lower() == actor.email.lower())
    if not needs_administrator(organisation):
        raise Refusal("not_needed", _("An operator appoints an administrator only when none is left."))
    check_reason(reason)
    if User.objects.filter(email__iexact=email, is_active=False).exists():
        raise Refusal("disabled", _("That account is disabled."), field="email")
    organisation.invitations.all().delete()  # an earlier appointment may have gone to the wrong address
    audit.record(actor=actor, action="appoint_administrator", subject=organisation, reason=reason, email=email)
    return send_invitation(actor, organisation, email.lower(), is_administrator=True)
