"""An older pass never outweighs a newer failure of the same product, in whichever case that turned up."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from certification.corrections.review import analyses_left
from certification.families.coverage import tests_covered_model
from certification.models import Application, Certificate, Decision, Kind, State
from emissions.analysis import Verdict
from emissions.models import ChamberTest


def _measured(test: ChamberTest) -> int:
    """Orders tests by when their values first came in, so that saving them again does not make them newer."""
    revisions = test.commission.tests.order_by("pk").values_list("pk", "stored_measurements")
    return next(pk for pk, values in revisions if values == test.stored_measurements)


def failures_since(test: ChamberTest) -> Iterator[Refusal]:
    return _failures_after(test.commission.material_id, test)


def _failures_after(product_id: int, test: ChamberTest | None) -> Iterator[Refusal]:
    """With no pass on record, any failure counts. An addition's new model says nothing of the product."""
    cases = Application.objects.filter(product=product_id, commission__isnull=False)
    for case in cases.order_by("pk"):
        if case.kind == Kind.ADDITION and not tests_covered_model(case):
            continue
        failed = [one for one in analyses_left(case) if one.verdict == Verdict.FAIL]
        was_rejected = case.kind == Kind.SURVEILLANCE and case.state in (State.REJECTED, State.APPEALED)
        if (analysis := case.current_analysis) and (analysis.verdict == Verdict.FAIL or was_rejected):
            failed.append(analysis)
        if any(not test or _measured(one.test) > _measured(test) for one in failed):
            message = _("A later test of this product did not pass (%(reference)s). A newer one must pass first.")
            yield Refusal("failed_retest", message % {"reference": case})


def failures_against(label: Certificate) -> Iterator[Refusal]:
    approvals = Decision.objects.filter(application__label=label, outcome=Decision.Outcome.APPROVED)
    tests = [one.analysis.test for one in approvals.exclude(application__kind=Kind.ADDITION)]
    if not tests and label.analysis:
        tests = [label.analysis.test]
    return _failures_after(label.product_id, max(tests, key=_measured, default=None))
