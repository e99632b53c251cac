"""Mistakes that were mended. Each row stands beside what it mends, which stays on record."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.append_only import ALWAYS
from accounts.models import User
from certification.models.applications import Application
from certification.models.case_file import Document
from certification.models.certificates import Certificate
from emissions.models import Commission


class Correction(models.Model):
    """Typing mistakes in a sent application or in a label. Only one that a label's holder asks for has to wait."""

    immutable_when = "OLD.state <> 'waiting'"

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting for a reviewer")
        MADE = "made", _("Corrected")
        REFUSED = "refused", _("Refused")

    application = models.ForeignKey(Application, models.PROTECT, null=True, related_name="corrections")
    label = models.ForeignKey(Certificate, models.PROTECT, null=True, related_name="corrections")
    state = models.CharField(max_length=10, choices=State)
    changes = models.JSONField(default=dict)  # by field, [before, after]
    respelt_models = models.JSONField(default=dict)  # by old spelling, the new one
    reason = models.TextField()
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="correction_has_one_subject",
                condition=models.Q(application__isnull=True, label__isnull=False)
                | models.Q(application__isnull=False, label__isnull=True),
            )
        ]

    def __str__(self) -> str:
        return f"{self.application or self.label}: {self.state}"


class DocumentWithdrawal(models.Model):
    immutable_when = ALWAYS

    document = models.OneToOneField(Document, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()
    withdrawn_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.document)


class EarlierJob(models.Model):
    """A commission that its case left for another laboratory. Its results still count."""

    immutable_when = ALWAYS

    application = models.ForeignKey(Application, models.PROTECT, related_name="earlier_jobs")
    commission = models.OneToOneField(Commission, models.PROTECT, related_name="left_by")

    def __str__(self) -> str:
        return f"{self.application}: {self.commission.laboratory}"
