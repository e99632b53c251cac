from django import template

from accounts.models import User
from emissions.models import SchemeVersion

register = template.Library()


@register.simple_tag
def jobs_under(version: SchemeVersion, user: User) -> int:
    """An unannounced retest is kept from everyone tied to the holder, even as a count."""
    ties = user.memberships.values("organisation")
    return version.commissions.exclude(is_concealed=True, material__owner__in=ties).count()
