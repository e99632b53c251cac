"""Analysing again with today's engine. The earlier analysis is kept, and a decided case is never touched."""

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts import audit
from emissions.analysis import ENGINE_VERSION
from emissions.models import Analysis, ChamberTest
from emissions.services.analyses import run_analysis
from emissions.services.commissions import lock_commission
from emissions.services.listings import publish


def open_tests(*, outdated_only: bool = False) -> QuerySet[ChamberTest]:
    tests = ChamberTest.objects.filter(
        Q(commission__is_frozen=False) | Q(commission__material__owner=None), is_superseded=False
    )
    if outdated_only:
        tests = tests.exclude(Exists(Analysis.objects.filter(test=OuterRef("pk"), engine_version=ENGINE_VERSION)))
    return tests.order_by("pk")


@transaction.atomic
def reanalyse(test_id: int) -> tuple[str, str] | None:
    """The verdicts before and after, or None if the test has meanwhile been frozen or superseded."""
    test = ChamberTest.objects.get(pk=test_id)
    commission = lock_commission(test.commission)
    if not open_tests().filter(pk=test_id).exists():
        return None
    before, made = test.current_analysis, test.analyses.create(scheme_version=commission.scheme_version)
    run_analysis(made.pk)
    after = Analysis.objects.get(pk=made.pk)
    audit.record(actor=None, action="reanalyse", subject=commission, analysis=after.pk)
    if commission.material.owner_id is None and after.result:
        publish(commission.material, after, commission.material.reference_code)
    return (before.verdict or before.status) if before else "", after.verdict or after.status
