"""The last day for each thing that people are asked to do. It counts whole, in the site's time zone."""

from datetime import date, datetime, timedelta

from django.conf import settings
from django.utils import timezone


def last_day_to_appeal(decided_at: datetime) -> date:
    return timezone.localdate(decided_at) + timedelta(days=settings.EMICERT_APPEAL_DAYS)


def last_day_to_answer(asked_at: datetime) -> date:
    """Nothing happens by itself when it passes: a reviewer decides."""
    return timezone.localdate(asked_at) + timedelta(days=settings.EMICERT_ANSWER_DAYS)
