"""Which tests must be rechecked, how far that has got, and what an approval must be told of it."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from certification.models import Decision, Kind, Recheck, Standing, State
from certification.models.applications import REVIEWERS_STATES
from emissions.analysis import ENGINE_VERSION
from emissions.models import Analysis


def behind_labels() -> QuerySet[Decision, Any]:
    """A renewal ends the part of the tests before it, except those of added models. An appeal may undo a revocation."""
    approvals = Decision.objects.filter(outcome=Decision.Outcome.APPROVED)
    renewals = approvals.filter(application__kind=Kind.RENEWAL, application__label=OuterRef("application__label"))
    return (
        approvals.filter(application__label__valid_until__gte=timezone.localdate())
        .exclude(application__label__state=Standing.REVOKED)
        .exclude(application__kind=Kind.CHANGE)
        .filter(Q(application__kind=Kind.ADDITION) | ~Exists(renewals.filter(pk__gt=OuterRef("pk"))))
        .values("analysis")
    )


def _before_reviewers() -> QuerySet[Analysis]:
    return Analysis.objects.filter(
        ~Exists(Analysis.objects.filter(test=OuterRef("test"), pk__gt=OuterRef("pk"))),
        status=Analysis.Status.DONE,
        test__is_superseded=False,
        test__commission__application__state__in=[*REVIEWERS_STATES, State.INFORMATION_REQUESTED],
    )


def relied_on() -> QuerySet[Analysis]:
    """Whichever engine made them: today's engine may have judged samples that an earlier one read."""
    return Analysis.objects.filter(pk__in=_before_reviewers().values("pk").union(behind_labels()))


def _unchecked(analyses: QuerySet[Analysis]) -> QuerySet[Analysis]:
    return analyses.filter(
        ~Exists(Recheck.objects.by_this_engine().filter(analysis=OuterRef("pk")).exclude(checked_at=None))
    )


def _begun_by_an_earlier_engine(analyses: QuerySet[Analysis]) -> QuerySet[Analysis]:
    """Any revision counts, since its samples pass into later ones without being read again."""
    earlier = Analysis.objects.exclude(engine_version__in=["", ENGINE_VERSION])
    return analyses.filter(Exists(earlier.filter(test__commission=OuterRef("test__commission"))))


def labels_not_rechecked() -> int:
    """Current labels that rest on an earlier engine's work, and that this one has not looked at."""
    waiting = _begun_by_an_earlier_engine(_unchecked(Analysis.objects.filter(pk__in=behind_labels())))
    return waiting.values("test__commission__application__label").distinct().count()


@dataclass(frozen=True)
class Progress:
    checked: int
    total: int

    @property
    def finished(self) -> bool:
        return self.checked >= self.total


def progress() -> Progress:
    total = relied_on().count()
    return Progress(total - _unchecked(relied_on()).count(), total)


def recheck_warnings(analysis: Analysis) -> dict[str, str]:
    """By code. The outcome is part of it, so that acknowledging one does not cover a worse one found meanwhile."""
    rechecks = Recheck.objects.filter(analysis=analysis)
    if found := rechecks.found().first():
        text = _("This test was checked again with today's rules: %(outcome)s. %(reasons)s")
        values = {"outcome": found.get_outcome_display(), "reasons": " ".join(map(str, found.reasons))}
        return {f"recheck_{found.outcome}": text % values}
    if _begun_by_an_earlier_engine(_unchecked(Analysis.objects.filter(pk=analysis.pk))).exists():
        return {
            "not_rechecked": _(
                "The test was read by an earlier engine, and has not been rechecked yet. Wait for the "
                "recheck, or compare the result with the original file."
            )
        }
    return {}
