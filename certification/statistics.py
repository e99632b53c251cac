"""The operator's figures."""

from datetime import timedelta
from statistics import median
from typing import Any

from django.conf import settings
from django.db.models import Count, Q
from django.utils import timezone

from accounts.models import User
from certification.models import Application, Certificate, Decision, State
from certification.models.applications import REVIEWERS_STATES
from certification.models.certificates import months_after
from emissions.models import Category


def overview(viewer: User) -> dict[str, Any]:
    """Times and pass rates are of the decisions of the last 365 days."""
    today = timezone.localdate()
    cases = Application.objects.exclude(submitted_at=None).not_concealed_from(viewer)
    stages = dict(cases.values_list("state").annotate(Count("pk")))
    decisions = Decision.objects.filter(
        application__in=cases,
        outcome__in=[Decision.Outcome.APPROVED, Decision.Outcome.REJECTED],
        created_at__gte=timezone.now() - timedelta(days=365),
    )
    spans = decisions.values_list("application__submitted_at", "created_at")
    days = [(decided - filed) / timedelta(days=1) for filed, decided in spans if filed]
    rates = decisions.values_list("application__product__category").annotate(
        decided=Count("pk"),
        passed=Count("pk", filter=Q(analysis__verdict="pass")),
        approved=Count("pk", filter=Q(outcome=Decision.Outcome.APPROVED)),
    )
    ending = Certificate.objects.current().filter(valid_until__lte=months_after(today, settings.EMICERT_RENEWAL_MONTHS))
    return {
        "stages": [
            {"state": state.value, "name": state.label, "cases": stages.get(state, 0)} for state in list(State)[1:]
        ],
        "overdue": cases.filter(state__in=REVIEWERS_STATES, due_on__lt=today).count(),
        "median_days_to_decision": median(days) if days else None,
        "longest_days_to_decision": max(days, default=None),
        "categories": [
            {"category": key, "name": Category(key).label, "decided": decided, "passed": passed, "approved": approved}
            for key, decided, passed, approved in sorted(rates)
        ],
        "valid_labels": Certificate.objects.valid().count(),
        "valid_without_measurements": Certificate.objects.valid().filter(analysis=None).count(),
        "ending_soon": ending.count(),
        "next_to_end": [
            {"number": label.number, "name": label.product.name, "valid_until": label.valid_until}
            for label in ending.select_related("product").order_by("valid_until")[:20]
        ],
    }
