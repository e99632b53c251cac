"""Whether a laboratory was accredited on the days of a test."""

from datetime import date

from accounts.models import Organisation
from laboratory.models import Accreditation


def in_force(laboratory: Organisation, day: date) -> Accreditation | None:
    """The period that covers the day. Of two that overlap, it is the later."""
    return laboratory.accreditations.filter(valid_from__lte=day, valid_until__gte=day).order_by("valid_from").last()
