"""What speaks against a case, gathered for the top of its page."""

from dataclasses import dataclass

from accounts.models import User
from certification.models import Application
from certification.requirements import approval_warnings
from emissions.analysis import Verdict
from emissions.findings import Severity
from emissions.models import Analysis, ChamberTest, Commission
from laboratory.quality.concerns import concerns_of

_WORST_FIRST = (Verdict.FAIL, Verdict.INCONCLUSIVE, Verdict.PASS)


@dataclass(frozen=True)
class OtherRuns:
    """The revisions of one job that ended alike. With no verdict, they were never analysed."""

    job: Commission
    verdict: str
    tests: list[ChamberTest]


def errors_of(analysis: Analysis | None) -> list[str]:
    findings = analysis.result.findings if analysis and analysis.result else ()
    return [str(one.message) for one in findings if one.severity == Severity.ERROR]


def warnings_shown(case: Application, analysis: Analysis | None, *, is_insider: bool) -> list[str]:
    """Reviewers read all that an approval must acknowledge. The parties read those about this test alone."""
    if is_insider:
        return list(approval_warnings(case).values())
    if analysis is None:
        return []
    findings = analysis.result.findings if analysis.result else ()
    of_the_data = [str(one.message) for one in findings if one.severity == Severity.WARNING]
    return [*of_the_data, *concerns_of(analysis.test).values()]


def runs_without_a_pass(user: User, case: Application, analysis: Analysis | None) -> list[OtherRuns]:
    """Of the product, in any revision, laboratory or case, apart from the run now judged. Failures come first."""
    jobs = Commission.objects.visible_to(user).filter(material=case.product_id, for_certification=True)
    tests = ChamberTest.objects.filter(commission__in=jobs).exclude(pk=analysis.test_id if analysis else 0)
    verdicts: dict[int, set[str]] = {}
    for test_id, verdict in Analysis.objects.filter(test__in=tests).values_list("test", "verdict"):
        verdicts.setdefault(test_id, set()).add(verdict)
    grouped: dict[tuple[Commission, str], list[ChamberTest]] = {}
    for test in tests.select_related("commission__laboratory").defer("stored_measurements").order_by("pk"):
        worst = next((one for one in _WORST_FIRST if one in verdicts.get(test.pk, ())), "")
        if worst != Verdict.PASS:
            grouped.setdefault((test.commission, worst), []).append(test)
    runs = [OtherRuns(job, verdict, revisions) for (job, verdict), revisions in grouped.items()]
    return sorted(runs, key=lambda one: one.verdict != Verdict.FAIL)
