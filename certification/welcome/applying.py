"""What each kind of case needs, costs and takes, from the rules and the record themselves."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from statistics import median

from django.conf import settings
from django.db.models import Min
from django.utils import timezone

from certification.fees.schedules import current_schedule
from certification.models import Application, Decision, FeeSchedule, Kind
from certification.requirements import DocumentToPrepare, documents_to_prepare

FEWEST_FOR_A_MEDIAN = 10


@dataclass(frozen=True)
class KindOfCase:
    kind: Kind
    documents: list[DocumentToPrepare]
    fee: Decimal | None  # none: no fees have been set
    decided: int
    median_days: int | None


@dataclass(frozen=True)
class Guide:
    kinds: list[KindOfCase]
    schedule: FeeSchedule
    review_days: int
    appeal_days: int
    label_years: int
    renewal_months: int


def _days_to_decision() -> dict[str, list[float]]:
    """By kind, from sending to the first decision, for the cases that got theirs in the last 365 days."""
    decided = Application.objects.filter(decisions__outcome__in=[Decision.Outcome.APPROVED, Decision.Outcome.REJECTED])
    recent = decided.annotate(first=Min("decisions__created_at")).filter(
        first__gte=timezone.now() - timedelta(days=365)
    )
    days = defaultdict(list)
    for kind, sent, first in recent.values_list("kind", "submitted_at", "first"):
        if sent:
            days[kind].append((first - sent) / timedelta(days=1))
    return days


def guide() -> Guide:
    schedule, days = current_schedule(), _days_to_decision()
    return Guide(
        kinds=[
            KindOfCase(
                kind=kind,
                documents=documents_to_prepare(kind),
                fee=schedule.fee_for(kind) if schedule.pk else None,
                decided=len(days[kind]),
                median_days=round(median(days[kind])) if len(days[kind]) >= FEWEST_FOR_A_MEDIAN else None,
            )
            for kind in Kind
        ],
        schedule=schedule,
        review_days=settings.EMICERT_REVIEW_DAYS,
        appeal_days=settings.EMICERT_APPEAL_DAYS,
        label_years=settings.EMICERT_LABEL_YEARS,
        renewal_months=settings.EMICERT_RENEWAL_MONTHS,
    )
