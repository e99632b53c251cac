"""What other pages say of imported labels and claims."""

from typing import Any

from django import template
from django.utils import timezone

from accounts.models import Organisation, Role, User
from certification.importing import holders
from certification.importing.gaps import asks_for_description
from certification.models import Certificate, Claim, ImportedHolder
from certification.parties import Party, parties_of

register = template.Library()
register.filter(asks_for_description)


@register.inclusion_tag("certification/importing/invitation.html")
def invitation_to_claim(company: Organisation) -> dict[str, Any]:
    return {"holder": ImportedHolder.objects.filter(organisation=company, claimed_by=None).first()}


@register.inclusion_tag("certification/importing/workspace.html")
def claims_at_hand(user: User) -> dict[str, Any]:
    companies = user.organisations_as(Role.MANUFACTURER)
    may_claim = bool(companies) and holders.unclaimed().exists()
    claims = holders.claims_visible_to(user)
    return {
        "may_claim": may_claim,
        "waiting": claims.filter(state=Claim.State.WAITING)[:20],
        "has_claimed": bool(companies) and claims.exists(),
    }


@register.inclusion_tag("certification/importing/manage.html")
def imported_label_notes(user: User, label: Certificate) -> dict[str, Any]:
    if not label.awaits_first_renewal:
        return {}
    return {
        "certificate": label,
        "is_early": timezone.localdate() < label.renewal_opens,
        "may_describe": not label.is_measured and Party.REVIEWER in parties_of(user, label),
    }
