"""Numbering and dating a label."""

from datetime import date, timedelta

from django.conf import settings
from django.utils import timezone

from accounts import audit
from certification.models import Certificate, Decision, LabelCounter


def last_valid_day(first_day: date, years: int) -> date:
    # Counted from the first of the month, so that 29 February needs no special case.
    return first_day.replace(year=first_day.year + years, day=1) + timedelta(days=first_day.day - 2)


def _next_number() -> str:
    counter, _ = LabelCounter.objects.select_for_update().get_or_create(prefix=settings.EMICERT_LABEL_PREFIX)
    counter.last += 1
    while Certificate.objects.filter(number=str(counter)).exists():
        counter.last += 1
    counter.save()
    return str(counter)


def issue_certificate(decision: Decision) -> Certificate:
    """Called inside the transaction that records the approval."""
    today = timezone.localdate()
    certificate = Certificate.objects.create(
        number=_next_number(),
        decision=decision,
        holder=decision.application.applicant,
        product=decision.application.product,
        analysis=decision.analysis,
        valid_from=today,
        valid_until=last_valid_day(today, settings.EMICERT_LABEL_YEARS),
    )
    audit.record(actor=decision.decided_by, action="issue", subject=certificate)
    return certificate
