from __future__ import annotations

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from certification.models.applications import Application, State
from certification.models.certificates import Certificate
from emissions.analysis import ENGINE_VERSION
from emissions.messages import Message
from emissions.models import Analysis
from emissions.stored import from_stored


class RecheckQuerySet(models.QuerySet["Recheck"]):
    def by_this_engine(self) -> RecheckQuerySet:
        return self.filter(engine_version=ENGINE_VERSION)

    def found(self) -> RecheckQuerySet:
        """Those that need a reviewer, worst first, and then those that one has closed."""
        rank = models.Case(*(models.When(outcome=one, then=place) for place, one in enumerate(Recheck.Outcome)))
        found = self.by_this_engine().exclude(outcome__in=["", Recheck.Outcome.SAME])
        related = found.select_related("analysis", "case__label", "case__product", "case__applicant", "closed_by")
        return related.order_by("is_closed", rank, "pk")

    def open_for(self, user: User) -> RecheckQuerySet:
        return self.found().visible_to(user).filter(is_closed=False)

    def visible_to(self, user: User) -> RecheckQuerySet:
        return self.filter(case__in=Application.objects.free_of(user)) if user.oversees else self.none()


class Recheck(models.Model):
    """One engine's second look at a case's test, from its original files. It waits until `checked_at` is set."""

    class Outcome(models.TextChoices):
        """Worst first."""

        FAIL = "fail", _("Would now fail")
        INCONCLUSIVE = "inconclusive", _("Would now be inconclusive")
        QUESTION = "question", _("The file now raises a question")
        UNREADABLE = "unreadable", _("The file is now refused")
        ALTERED = "altered", _("The file has been altered")
        MISSING = "missing", _("The file is missing")
        ERROR = "error", _("The recheck could not finish")
        LOWER_GRADE = "lower_grade", _("Would get a lower grade")
        HARMLESS = "harmless", _("Differs, but does no harm")
        SAME = "same", _("Unchanged")

    case = models.ForeignKey(Application, models.PROTECT, related_name="rechecks")
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="rechecks")
    engine_version = models.CharField(max_length=20)
    attempts = models.PositiveIntegerField(default=0)
    started_at = models.DateTimeField(null=True)
    checked_at = models.DateTimeField(null=True)

    outcome = models.CharField(max_length=20, choices=Outcome, blank=True)
    # Blank where the files could not be judged.
    verdict = models.CharField(max_length=12, blank=True)
    grade = models.CharField(max_length=20, blank=True)
    hcho_text = models.CharField(max_length=40, blank=True)
    tvoc_text = models.CharField(max_length=40, blank=True)
    stored_reasons = models.JSONField(default=list)

    is_closed = models.BooleanField(default=False)
    resolution = models.TextField(blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    objects = RecheckQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["analysis", "engine_version"], name="one_recheck_per_engine")]

    def __str__(self) -> str:
        return f"R{self.pk:06d}"

    @property
    def subject(self) -> Application | Certificate:
        """What a reviewer would act on: the label that the test supports, or the case until it is approved."""
        return self.case.label if self.case.label and self.case.state == State.APPROVED else self.case

    @property
    def reasons(self) -> list[Message]:
        return from_stored(list[Message], self.stored_reasons)

    @property
    def before(self) -> dict[str, str]:
        assert self.analysis.result
        rates = {f"{name.lower()}_text": one.rate_text for name, one in self.analysis.result.analytes.items()}
        return {"verdict": self.analysis.verdict, "grade": self.analysis.grade, **rates}

    @property
    def now(self) -> dict[str, str] | None:
        names = ("verdict", "grade", "hcho_text", "tvoc_text")
        return {name: getattr(self, name) for name in names} if self.verdict else None
