"""What a reviewer is shown of the corrections in a case."""

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from certification.corrections.words import lines_of
from certification.models import Application, State
from emissions.analysis import Verdict
from emissions.models import Analysis, Commission


def start_review_again(case: Application, *, unticked: str | None = None) -> None:
    """Clears one tick, or all of them. A recommendation was of the case as it stood, so it falls too."""
    case.checked = [] if unticked is None else [item for item in case.checked if item != unticked]
    if case.state == State.AWAITING_DECISION:
        case.state, case.state_since, case.recommended_by = State.IN_REVIEW, timezone.now(), None
    case.save(update_fields=["checked", "state", "state_since", "recommended_by"])


def corrections_checklist(case: Application) -> dict[str, str]:
    """The key changes with each correction, so that no tick given earlier can cover it."""
    if not (made := list(case.corrections.order_by("pk"))):
        return {}
    text = _("These corrections mend typing mistakes only, and bring in no other product or model: %(changes)s")
    return {f"corrections_{len(made)}": text % {"changes": "; ".join(line for one in made for line in lines_of(one))}}


def jobs_left(case: Application) -> QuerySet[Commission]:
    return Commission.objects.filter(left_by__application=case).select_related("laboratory").order_by("pk")


def analyses_left(case: Application) -> list[Analysis]:
    """The last result of each laboratory that the case has left."""
    tests = filter(None, (job.current_test for job in jobs_left(case)))
    return list(filter(None, (test.current_analysis for test in tests)))


def failed_elsewhere(case: Application) -> bool:
    return any(analysis.verdict == Verdict.FAIL for analysis in analyses_left(case))


def earlier_run_warnings(commission: Commission) -> dict[str, str]:
    """Every revision counts, so that saving over a bad result before leaving hides nothing."""
    found = {}
    for job in Commission.objects.filter(left_by__application__commission=commission).order_by("pk"):
        verdicts = set(Analysis.objects.filter(test__commission=job).values_list("verdict", flat=True))
        if Verdict.FAIL in verdicts:
            text = _("Before this test, a run at %(laboratory)s failed. Look at it before you rely on this one.")
        elif verdicts - {Verdict.PASS}:
            text = _("Before this test, a run at %(laboratory)s gave no pass. Look at it before you rely on this one.")
        else:
            continue
        found[f"earlier_run_{job.pk}"] = text % {"laboratory": job.laboratory}
    return found
