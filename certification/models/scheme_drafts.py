from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from certification.models.applications import Application
from certification.models.certificates import Certificate
from emissions.messages import Message
from emissions.models import Analysis, SchemeVersion
from emissions.schemes import Scheme
from emissions.stored import from_stored


class SchemeDraft(models.Model):
    """A version that is not yet published. Every operator can work on it."""

    base = models.ForeignKey(SchemeVersion, models.PROTECT, related_name="+")
    definition = models.JSONField()
    starts_on = models.DateField(null=True)  # or else on publication
    has_secondary_limits = models.BooleanField(default=False)
    reason = models.CharField(max_length=500, blank=True)
    revision = models.PositiveIntegerField(default=1)  # counts the saves
    is_previewed = models.BooleanField(default=False)  # a preview of this very definition has been asked for
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"{self.base.key} D{self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("certification:scheme_draft", args=[self.pk])

    @property
    def scheme(self) -> Scheme:
        return from_stored(Scheme, self.definition)

    @property
    def is_stale(self) -> bool:
        return SchemeVersion.objects.filter(key=self.base.key, version__gt=self.base.version).exists()


class PreviewedTest(models.Model):
    """One test, judged under a draft. It waits until `change` is set, and goes when the draft's definition changes."""

    class Change(models.TextChoices):
        """Weightiest first."""

        FAIL_TO_PASS = "fail_to_pass", _("Failed, and would pass")
        INCONCLUSIVE_TO_PASS = "inconclusive_to_pass", _("Was inconclusive, and would pass")
        PASS_TO_FAIL = "pass_to_fail", _("Passed, and would fail")
        PASS_TO_INCONCLUSIVE = "pass_to_inconclusive", _("Passed, and would be inconclusive")
        ERROR = "error", _("Could not be judged")
        GRADE = "grade", _("Would pass with another grade")
        OTHER_VERDICT = "other_verdict", _("Would get another verdict, but still not pass")
        SAME = "same", _("Unchanged")

    draft = models.ForeignKey(SchemeDraft, models.CASCADE, related_name="previewed")
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="+")
    label = models.ForeignKey(Certificate, models.PROTECT, null=True, related_name="+")
    case = models.ForeignKey(Application, models.PROTECT, null=True, related_name="+")  # where no label rests on it
    attempts = models.PositiveIntegerField(default=0)
    started_at = models.DateTimeField(null=True)

    change = models.CharField(max_length=30, choices=Change, blank=True)
    verdict = models.CharField(max_length=12, blank=True)
    grade = models.CharField(max_length=20, blank=True)
    stored_reasons = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["draft", "analysis"], name="one_preview_per_test")]

    def __str__(self) -> str:
        return f"{self.subject}: {self.change}"

    @property
    def subject(self) -> Certificate | Application | None:
        return self.label or self.case

    @property
    def reasons(self) -> list[Message]:
        return from_stored(list[Message], self.stored_reasons)
