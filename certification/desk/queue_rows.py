"""What the queue shows of each case's result, in the same few queries however long the page is."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from accounts.models import User
from certification.desk.nearness import AgainstLimit, nearest
from certification.models import Application, Charge, Recheck
from emissions.analysis import Verdict
from emissions.analysis.result import AnalyteResult
from emissions.findings import Severity
from emissions.models import Analysis, ChamberTest, Commission
from emissions.stored import from_stored
from laboratory.quality.concerns import touched_by_failed_checks


@dataclass(frozen=True, kw_only=True)
class QueueRow:
    case: Application
    waits_for_fee: bool
    has_other_failure: bool  # in any revision, laboratory or case of the product
    has_open_recheck: bool
    verdict: str = ""
    grade: str = ""
    nearest: AgainstLimit | None = None
    data_warnings: int = 0  # the case's own page adds those about the company, the laboratory and the specimen
    lacks_quality_control: bool = False
    has_failed_check: bool = False  # of an instrument, with no good one between it and the test


def queue_rows(user: User, listed: Iterable[Any]) -> list[QueueRow]:
    """Of cases from `review_queue`."""
    cases = list(listed)
    held = Charge.objects.visible_to(user).holding().filter(application__in=[case.pk for case in cases])
    unpaid = set(held.values_list("application", flat=True))
    jobs = Commission.objects.visible_to(user).filter(
        material__in=[case.product_id for case in cases], for_certification=True
    )
    failed = Analysis.objects.filter(test__commission__in=jobs, verdict=Verdict.FAIL)
    failures = list(failed.values_list("test__commission__material", "pk"))
    judged = [case.analysis_id for case in cases]
    rechecked = set(Recheck.objects.open_for(user).filter(analysis__in=judged).values_list("analysis", flat=True))
    results = _results(judged)
    return [
        QueueRow(
            case=case,
            waits_for_fee=case.pk in unpaid,
            has_other_failure=any(product == case.product_id and pk != case.analysis_id for product, pk in failures),
            has_open_recheck=case.analysis_id in rechecked,
            **results.get(case.analysis_id, {}),
        )
        for case in cases
    ]


def _results(analysis_ids: list[int]) -> dict[int, dict[str, Any]]:
    """The series and their fits, which are most of a stored result, stay in the database."""
    done = Analysis.objects.filter(pk__in=analysis_ids, status=Analysis.Status.DONE)
    rows = list(
        done.values_list("pk", "test", "verdict", "grade", "stored_result__analytes", "stored_result__findings")
    )
    tests = ChamberTest.objects.select_related("commission__scheme_version").in_bulk([row[1] for row in rows])
    touched = touched_by_failed_checks([test.commission_id for test in tests.values()])
    return {
        pk: {
            "verdict": verdict,
            "grade": grade,
            "nearest": nearest(from_stored(dict[str, AnalyteResult], analytes)),
            "data_warnings": len({one["code"] for one in findings if one["severity"] != Severity.INFO}),
            "lacks_quality_control": bool(tests[test].quality_report.shortcomings),
            "has_failed_check": tests[test].commission_id in touched,
        }
        for pk, test, verdict, grade, analytes, findings in rows
    }
